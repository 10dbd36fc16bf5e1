"""Reads shell, expands it and follows it dry. It knows nothing of `expr`."""
