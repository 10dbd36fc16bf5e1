"""How tokens, values and trees are spelled, the same in every format."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from sya_expr.lexer import MARKER, OPERAND, Token
from sya_expr.operators import OPERATORS
from sya_expr.tracing.record import MOST_ARGUMENTS, Record
from sya_expr.tree import Node, walk
from sya_expr.visible import escape, show

if TYPE_CHECKING:
    from sya_expr.values import Value

LONGEST = 24
_NOT_OPERANDS = {operator.spelling for operator in OPERATORS} | {"(", ")", "|?", "&?"}


def of_token(token: Token, most: int = LONGEST) -> str:
    """An operand that spells an operator is quoted, so that RPN reads one way only."""
    if token.kind == MARKER:
        return token.text + "?"
    return show(token.text, most, quoted=token.kind == OPERAND and token.text in _NOT_OPERANDS)


def of_value(value: Value, most: int = LONGEST) -> str:
    """A string is quoted, and an integer is not."""
    return show(str(value), most, quoted=isinstance(value, str))


def of_conversion(before: Value, after: Value | None) -> str:
    if after is None:
        return f"{of_value(before)} is no integer"
    return f"{of_value(before)} becomes {of_value(after)}"


def of_arguments(record: Record) -> str:
    shown = [show(arg, 200) for arg in record.args[:MOST_ARGUMENTS]]
    rest = len(record.args) - len(shown)
    return " ".join(shown) + (f" ... and {rest:,} more" if rest else "")


def of_dialect(record: Record) -> str:
    return f"{record.context.dialect.name} dialect"


def result_parts(record: Record) -> tuple[str, str]:
    """The word "Value" or "Error", and what it is."""
    if record.error:
        return "Error", escape(record.error.summary)[:300]
    return "Value", show(str(record.value), 300)


def of_result(record: Record) -> str:
    word, text = result_parts(record)
    return f"{word}: {text} (status {record.status})"


def of_outcome(record: Record, node: Node) -> str:
    """What became of an inner node: its value, "skipped" or "fails". Empty if nothing did."""
    index = node.token.index
    if index in record.skipped:
        return "skipped"
    if not node.children:
        return ""
    if index in record.values:
        return "-> " + of_value(record.values[index])
    return "fails" if record.fails(node.token) else ""


def outline(root: Node, deepest: int, fancy: bool = True) -> Iterator[tuple[str, Node, int]]:
    """A line for each node: its guides, the node, and how many nodes below it are too deep to show."""
    through, past, fork, last = ("│  ", "   ", "├─ ", "└─ ") if fancy else ("|  ", "   ", "|- ", "`- ")
    guides: list[str] = []
    for node, depth, is_last in walk(root):
        if depth > deepest:
            continue
        del guides[depth:]
        prefix = "".join(guides[1:]) + (last if is_last else fork) if depth else ""
        guides.append(past if is_last else through)
        yield prefix, node, sum(1 for _ in walk(node)) - 1 if depth == deepest else 0
