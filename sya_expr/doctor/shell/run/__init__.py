"""Follows one run of a script."""
