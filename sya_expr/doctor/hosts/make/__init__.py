"""Finds the shell in a Makefile. `recipes` is the way in."""
