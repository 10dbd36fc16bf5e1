"""Finds the shell in a file or a paste. A module for each kind of text that holds some."""
