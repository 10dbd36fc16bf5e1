"""Stage 1: arguments become tokens.

The shell has already cut the line into words, so all that is left is to classify each one by its
spelling. Whether `=` really is an operator depends on where it stands, and the yard decides that.
"""

from sya_expr.operators import KEYWORD_PRECEDENCE, operators_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence

    from sya_expr.dialects import Dialect
    from sya_expr.operators import Operator

OPERAND = "operand"
OPERATOR = "operator"
KEYWORD = "keyword"
OPEN = "open"
CLOSE = "close"
# Only in RPN: the place where `|` or `&` may skip its right side.
MARKER = "marker"

_PUNCTUATION = {"(": OPEN, ")": CLOSE}


class Token:
    """One argument: its `text`, its `index` among the arguments (from 0), and its `kind`."""

    __slots__ = ("index", "kind", "operator", "text")
    # Set only where the kind is OPERATOR, KEYWORD or MARKER.
    operator: "Operator"

    def __init__(self, text: str, index: int, kind: str, operator: "Operator | None" = None) -> None:
        self.text = text
        self.index = index
        self.kind = kind
        if operator:
            self.operator = operator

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
