"""Observes a real run, and keeps it as plain data."""
