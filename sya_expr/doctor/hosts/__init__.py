"""Finds the shell in a file or a paste. A host is what reads a text before the shell does, such as make.

    a paste ─► pastes/ ─┐
    a file ─► kinds ────┴─► a Source ─► its host's module ─► Pieces

`kinds` is the table of hosts, and says how to add one. A host's module gives a `Piece` for each text that it
hands to a shell. That has an `Excerpt` (the text, with the offset of each character in the file), a `Launch`
(which shell, with which options) and `Layer`s (how an edit is spelled there, as `$$` for `$`).

What the host fills in, such as `$(CC)`, becomes a hole: one unknown value, which no edit touches. It is the
character `HOLE`, which `shell/syntax.py` defines, as it does `Launch` and `Layer`. So a piece may be:

    command = file.cut(start, end).replacing(PLACEHOLDER, HOLE)
    Piece(command, Launch("sh", options=frozenset({"nounset"}), stops="the build"))
"""
