"""Draws a record with rich."""
