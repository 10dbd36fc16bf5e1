"""Reads a teacher's own list of formulas, one to a line."""

import re

from sya_expr.formulas.grammar import Grammar, numbered_lines

_NUMBER = r"(?:Q?[0-9]{1,4}|[A-Za-z]|[ivx]{2,5})"
# What a list is numbered with: `1.`, `Q2:`, `iii)` or a bullet.
_LABEL = re.compile(rf"(?:{_NUMBER}\)|{_NUMBER}\.\s|Q[0-9]{{1,4}}:|•)\s*")
# `(a)` may be a label, or the first operand.
_BRACKETED_LABEL = re.compile(rf"\({_NUMBER}\)\s+")


def formulas_in(text: str, grammar: Grammar) -> dict[int, str]:
    """By the number of their line. Blank lines, comments and the labels of a list are passed over."""
    has_comments = not any(spelling.startswith("#") for spelling in grammar.spellings)
    lines = {}
    for number, line in numbered_lines(text):
        line = line.strip()
        if line and not (has_comments and line.startswith("#")):
            lines[number] = line
    label = _BRACKETED_LABEL if _has_bracketed_labels(list(lines.values())) else _LABEL
    return {number: _without(label, line) for number, line in lines.items()}


def _has_bracketed_labels(lines: list[str]) -> bool:
    """They are labels if an operand follows one, or if there are several lines and each has one."""
    labels = [label for label in map(_BRACKETED_LABEL.match, lines) if label]
    following = [label.string[label.end()] for label in labels]
    operand_follows_one = any(char.isalnum() or char == "(" for char in following)
    each_of_several_has_one = len(lines) > 1 and len(labels) == len(lines)
    return operand_follows_one or each_of_several_has_one


def _without(label: re.Pattern[str], line: str) -> str:
    found = label.match(line)
    return line[found.end() :] if found else line
