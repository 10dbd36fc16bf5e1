"""Reads a teacher's own list of formulas, one to a line."""

import re

from sya_expr.formulas.grammar import Grammar

# What a list is numbered with: `1.`, `2)`, `c)` or a bullet. Not `(d)`, which may be an operand.
_LABEL = re.compile(r"(?:[0-9]{1,4}[.)]|[a-z][.)]|•)\s+")


def formulas_in(text: str, grammar: Grammar) -> dict[int, str]:
    """By the number of their line. Blank lines, comments and the labels of a list are passed over."""
    has_comments = not any(spelling.startswith("#") for spelling in grammar.spellings)
    formulas = {}
    for number, line in enumerate(re.split(r"\r\n?|\n", text.removeprefix("\ufeff")), 1):
        line = line.strip()
        if line and not (has_comments and line.startswith("#")):
            label = _LABEL.match(line)
            formulas[number] = line[label.end() :] if label else line
    return formulas
