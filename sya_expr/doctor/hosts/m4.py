"""Autoconf's input is shell among macros. We expand none of them, so all of it is a gap."""

import re
from collections.abc import Iterator

from sya_expr.doctor.hosts.pieces import Piece
from sya_expr.doctor.hosts.source_map import Edit, Excerpt
from sya_expr.doctor.shell.syntax import HOLE

_COMMENT = re.compile(r"\bdnl\b.*")
_PROTECTED_BRACKETS = re.compile(r"\[\[\^?[\w./=-]+\]\]")  # `[[0-9]]` is how to write `[0-9]`
_BRACKET = re.compile(r"[][]")
# A quoted text or a quadrigraph may spell a `$`, as in `[$]{v}`, and then the name after it goes with it.
_QUOTED = rf"(?:\$?{HOLE}+|@S\|@)(?:\{{[^{{}}\n]*\}}|[\w#?*@]*)"
_ARGUMENT = r"\$\d"
_QUADRIGRAPH = r"@(?:<:|:>|%:|\{:|:\}|&t)@"
_MACRO = r"(?<![\w${#])(?:m4_\w+|_?[A-Z][A-Z\d]*_\w+)(?![\w=])(?:\([^()\n`]*\))?"  # by its name alone
_FILLED_IN = re.compile(f"(?:{_QUOTED}|{_ARGUMENT}|{_QUADRIGRAPH}|{_MACRO})+")
_SIGN_OF_M4 = re.compile(r"^[ \t]*(?:A[CMSX]_[A-Z_]+\(|dnl )", re.M)


def looks_like_one(text: str) -> bool:
    return bool(_SIGN_OF_M4.search(text))


def pieces(excerpt: Excerpt) -> Iterator[Piece]:
    excerpt = excerpt.replacing(_COMMENT, "")
    excerpt = excerpt.with_changes(sorted((each.span, each.text) for each in _quotes(excerpt.text)))
    yield Piece(excerpt.replacing(_FILLED_IN, HOLE), is_shell=False)


def _quotes(text: str) -> list[Edit]:
    """How many pairs of brackets m4 takes off depends on the macros, so a quoted text becomes a hole.

    Quotes around a call, or around several lines, hold commands. Those brackets become line ends, since
    a recovered call starts and ends with its line.
    """
    changes: list[Edit] = []
    openings = []
    for bracket in _BRACKET.finditer(text):
        if bracket[0] == "[":
            openings.append(bracket.start())
        elif openings:
            start, end = openings.pop(), bracket.end()
            if text.find("\n", start, end) >= 0 or text.find("expr ", start, end) >= 0:
                changes += [Edit((start, start + 1), "\n"), Edit((end - 1, end), "\n")]
                continue
            while changes and changes[-1].span[0] > start:  # the holes inside this one
                changes.pop()
            if _PROTECTED_BRACKETS.fullmatch(text, start, end):
                changes += [Edit((start, start + 1), ""), Edit((end - 1, end), "")]
            else:
                changes.append(Edit((start, end), HOLE))
    return changes
