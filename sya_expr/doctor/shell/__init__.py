"""Reads shell, expands it and follows it dry. It knows nothing of `expr`."""

SHELLS = ("sh", "bash", "zsh")  # what a user may name as the reader of a text


def can_be_supplied(name: str) -> bool:
    """Whether a user may give it a value: it is the name of a variable, or the number of an argument."""
    return name.isascii() and (name.isidentifier() or name.isdigit())
