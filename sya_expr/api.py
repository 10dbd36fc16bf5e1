"""The library. It counts in characters, orders text by code point, and never reads the locale."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from sya_expr.context import Context
from sya_expr.dialects import dialect_named
from sya_expr.errors import ExprError
from sya_expr.lexer import MARKER, Token, lex
from sya_expr.machine import run
from sya_expr.positions import parse
from sya_expr.text import UTF8
from sya_expr.tree import Node, grow

if TYPE_CHECKING:
    from sya_expr.values import Value

__all__ = ["ExprError", "Node", "Result", "Token", "build_ast", "evaluate", "to_rpn", "tokenize", "trace"]


class Result:
    """A value. `text` is what the command prints, and `status` is 0 if it is true and 1 if not."""

    __slots__ = ("_value", "status", "text")

    def __init__(self, value: Value, status: int) -> None:
        self._value = str(value) if isinstance(value, str) else value
        self.text = str(value)
        self.status = status

    @property
    def value(self) -> int | str:
        """An `int` if an operator computed a number, and otherwise the text."""
        if not isinstance(self._value, int | str):
            from sya_expr import bignum

            self._value = bignum.to_int(self.text)
        return self._value

    def __bool__(self) -> bool:
        return self.status == 0

    def __str__(self) -> str:
        return self.text

    def __repr__(self) -> str:
        return f"Result(text={self.text!r}, status={self.status})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Result) and (self.text, self.status) == (other.text, other.status)

    def __hash__(self) -> int:
        return hash((self.text, self.status))


def evaluate(args: Iterable[str], *, dialect: str = "gnu") -> Result:
    """The value of the expression whose arguments are `args`. Raises ExprError if it has none."""
    context = Context(dialect_named(dialect), UTF8)
    value = run(parse(_checked(args), context), context)
    return Result(value, int(context.is_false(value)))


def tokenize(args: Iterable[str], *, dialect: str = "gnu") -> list[Token]:
    """A token for each argument, classified by its spelling alone."""
    return list(lex(_checked(args), dialect_named(dialect)))


def to_rpn(args: Iterable[str], *, dialect: str = "gnu") -> list[Token]:
    """The tokens in reverse Polish order. Evaluates nothing, so it raises only for a syntax error."""
    context = Context(dialect_named(dialect), UTF8)
    return [token for token in parse(_checked(args), context) if token.kind != MARKER]


def build_ast(args: Iterable[str], *, dialect: str = "gnu") -> Node:
    """The root of the syntax tree. Evaluates nothing, so it raises only for a syntax error."""
    return grow(to_rpn(args, dialect=dialect))[0]


def trace(args: Iterable[str], *, dialect: str = "gnu") -> dict[str, Any]:
    """The record of a run as plain data. A fault of the expression is in it, and is not raised."""
    from sya_expr.tracing.data import as_data
    from sya_expr.tracing.record import record_whole

    return as_data(record_whole(_checked(args), Context(dialect_named(dialect), UTF8)))


def _checked(args: Iterable[str]) -> list[str]:
    if isinstance(args, str | bytes):
        raise TypeError(
            "expected a list of arguments, such as ['1', '+', '2'], not one string; shlex.split() makes one"
        )
    words = list(args)
    for index, word in enumerate(words):
        if not isinstance(word, str):
            raise TypeError(f"argument {index} must be a str, not {type(word).__name__}")
    return words
