"""Shows where in a formula its fault is."""

import re
import unicodedata

from sya_expr.errors import ExprError
from sya_expr.formulas.formula import Formula
from sya_expr.visible import escape

_SHOWN_BEFORE, _SHOWN_AFTER = 50, 20


def cell_len(text: str) -> int:
    """In columns. The rich library can count them too, but the page has to be drawn without it."""
    return len(text) if text.isascii() else sum(map(_columns, text))


def _columns(char: str) -> int:
    if unicodedata.combining(char):
        return 0
    return 2 if unicodedata.east_asian_width(char) in ("W", "F") else 1


def place_of(error: ExprError, formula: Formula) -> str:
    """What goes before the error's message. Empty if it has no column."""
    return "" if error.index is None else f"column {formula.tokens()[error.index].column}: "


def pointer(error: ExprError, formula: Formula) -> list[str]:
    """The stretch of a formula around its fault, and a caret under that. Empty if there is no such place."""
    if error.index is None and error.kind == "limit":
        return []
    text = re.sub(r"\s", " ", formula.text.rstrip())
    start, culprit = len(text), ""
    if error.index is not None:
        token = formula.tokens()[error.index]
        start, culprit = token.column - 1, token.text[:_SHOWN_AFTER]
    before = escape(text[max(start - _SHOWN_BEFORE, 0) : start])
    after = escape(text[start : start + _SHOWN_AFTER])
    if start > _SHOWN_BEFORE:
        before = "..." + before
    if len(text) > start + _SHOWN_AFTER:
        after += "..."
    return [before + after, " " * cell_len(before) + "^" * max(cell_len(escape(culprit)), 1)]
