"""Finds the calls of `expr` in a text, asks questions of them, and spells edits to them."""
