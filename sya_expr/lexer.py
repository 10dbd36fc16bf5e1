"""Stage 1: arguments become tokens.

The shell has already cut the line into words, so all that is left is to classify each one by its
spelling. Whether `=` really is an operator depends on where it stands, and `positions` decides that.
"""

from sya_expr.operators import KEYWORD_PRECEDENCE, operators_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence
    from typing import Any

    from sya_expr.dialects import Dialect
    from sya_expr.operators import Operator

OPERAND = "operand"
OPERATOR = "operator"
KEYWORD = "keyword"
OPEN = "open"
CLOSE = "close"
# Only in formulas.
PREFIX = "prefix"
POSTFIX = "postfix"
FUNCTION = "function"
COMMA = "comma"
# Only on the way to the yard.
MARKER = "marker"  # the place where `|` or `&` may skip its right side
COMPLETE = "complete"  # the end of a keyword's last operand
STRAY = "stray"  # a token that cannot stand where it does

_PUNCTUATION = {"(": OPEN, ")": CLOSE}


class Token:
    """One argument: its `text`, its `index` among the arguments (from 0), and its `kind`."""

    __slots__ = ("column", "index", "kind", "operator", "text", "value")
    operator: "Operator"  # only on a token that is one
    column: int  # only in a formula, from 1

    def __init__(self, text: str, index: int, kind: str, operator: "Operator | None" = None) -> None:
        self.text = text
        self.index = index
        self.kind = kind
        self.value: Any = text  # what the machine pushes for an operand
        if operator:
            self.operator = operator

    def in_role(self, kind: str, operator: "Operator | None" = None) -> "Token":
        """A copy of another kind."""
        copy = Token(self.text, self.index, kind, operator or getattr(self, "operator", None))
        if hasattr(self, "column"):
            copy.column = self.column
        return copy

    def __str__(self) -> str:
        return self.text

    def __repr__(self) -> str:
        return f"Token({self.text!r}, {self.index}, {self.kind!r})"


def lex(args: "Sequence[str]", dialect: "Dialect") -> "Iterator[Token]":
    operators = operators_of(dialect)
    for index, text in enumerate(args):
        if operator := operators.get(text):
            kind = KEYWORD if operator.precedence == KEYWORD_PRECEDENCE else OPERATOR
            yield Token(text, index, kind, operator)
        elif index == 0 and text == "--" and dialect.drops_double_dash:
            continue  # it ends the options, and is no part of the expression
        else:
            yield Token(text, index, _PUNCTUATION.get(text, OPERAND))
