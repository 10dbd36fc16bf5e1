"""How tokens, values and trees are spelled, the same in every format."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator
from fractions import Fraction
from itertools import groupby
from typing import TYPE_CHECKING

from sya_expr.formulas.formula import MOST_CHARACTERS
from sya_expr.formulas.recursion import FRAME
from sya_expr.lexer import MARKER, OPERAND, PREFIX, Token
from sya_expr.operators import KEYWORD_PRECEDENCE, OPERATORS, operators_of
from sya_expr.tracing.patterns import Study
from sya_expr.tracing.reasons import spelled
from sya_expr.tracing.record import MOST_ARGUMENTS, Record
from sya_expr.tree import Node, walk
from sya_expr.visible import count, escape, show

if TYPE_CHECKING:
    from sya_expr.values import Value

LONGEST = 24
DETOUR = "expr evaluates while it parses, so the machine got here before the syntax error"
PARSER_NAMES = {"descent": "Recursive descent", "pratt": "Pratt parser"}
_NOT_OPERANDS = {operator.spelling for operator in OPERATORS} | {"(", ")", "|?", "&?"}


def cell_len(text: str) -> int:
    """In columns. Not rich's, so that the page can be drawn where rich is not installed."""
    return sum(
        0 if unicodedata.combining(char) else 1 + (unicodedata.east_asian_width(char) in "WF")
        for char in text
    )


def of_token(token: Token, most: int = LONGEST) -> str:
    """An operand that spells an operator is quoted, and a sign is marked, so that RPN reads one way only."""
    if token.kind == MARKER:
        return token.text + "?"
    if token.kind in (FRAME, PREFIX):
        return spelled(token)
    return show(token.text, most, quoted=token.kind == OPERAND and token.text in _NOT_OPERANDS)


def of_value(value: Value | None, most: int = LONGEST) -> str:
    """A string is quoted, and a number is not."""
    if value is None:
        return "?"
    return show(str(value), most, quoted=isinstance(value, str))


def of_conversion(before: Value, after: Value | None) -> str:
    if after is None:
        return f"{of_value(before)} is no integer"
    return f"{of_value(before)} becomes {of_value(after)}"


def of_arguments(record: Record) -> str:
    if record.formula:
        return escape(re.sub(r"\s", " ", record.formula.text[:MOST_CHARACTERS]))
    shown = [show(arg, 200) for arg in record.args[:MOST_ARGUMENTS]]
    rest = len(record.args) - len(shown)
    return " ".join(shown) + (f" ... and {rest:,} more" if rest else "")


def of_command(record: Record) -> str:
    """What a picture says before the arguments."""
    return "" if record.formula else "expr "


def of_parser(record: Record) -> str:
    return PARSER_NAMES.get(record.formula.parser if record.formula else "", "Shunting yard")


def of_stack(record: Record) -> str:
    return "calls" if record.formula and record.formula.parser in PARSER_NAMES else "stack"


def of_status(record: Record) -> str:
    return "" if record.formula else f" (status {record.status})"


def pointer(record: Record) -> list[str]:
    """The stretch of a formula around its fault, and a caret under that. Empty if there is no such place."""
    error, formula = record.error, record.formula
    if not (error and formula) or (error.index is None and error.kind == "limit"):
        return []
    text = re.sub(r"\s", " ", formula.text.rstrip())
    token = None if error.index is None else record.tokens[error.index]
    start = token.column - 1 if token else len(text)
    before = "..." * (start > 50) + escape(text[max(start - 50, 0) : start])
    size = cell_len(escape(token.text[:20])) if token else 1
    return [
        before + escape(text[start : start + 20]) + "..." * (len(text) > start + 20),
        " " * cell_len(before) + "^" * max(size, 1),
    ]


def _of_number(record: Record) -> str:
    value: object = record.value
    if value is None:
        return "none, since a name or an operator has no value"
    if isinstance(value, Fraction) and value.denominator > 1 and 1e-300 < abs(value) < 1e300:
        decimal = f"{float(value):.10g}"
        return f"{value} ({'' if Fraction(decimal) == value else 'about '}{decimal})"
    return str(value)


def of_dialect(record: Record) -> str:
    """Empty for a formula, which has none."""
    if record.formula:
        return ""
    return f"{record.context.dialect.name} dialect"


def result_parts(record: Record) -> tuple[str, str]:
    """The word "Value" or "Error", and what it is."""
    if record.error:
        return "Error", escape(record.error.summary)[:300]
    if record.formula:
        return "Value", _of_number(record)
    return "Value", show(str(record.value), 300)


def of_grammar(record: Record) -> str:
    """The table of precedence, loosest first, as a grammar file would have it."""
    if record.formula:
        return str(record.formula.grammar)
    levels = groupby(operators_of(record.context.dialect).values(), lambda row: row.precedence)
    return "".join(
        " ".join(["keyword" if precedence == KEYWORD_PRECEDENCE else "left", *(row.spelling for row in rows)])
        + "\n"
        for precedence, rows in levels
    )


def of_result(record: Record) -> str:
    word, text = result_parts(record)
    return f"{word}: {text}{of_status(record)}"


def of_outcome(record: Record, node: Node) -> str:
    """What became of an inner node: its value, "skipped" or "fails". Empty if nothing did."""
    index = node.token.index
    if index in record.skipped:
        return "skipped"
    if not node.children:
        return ""
    if record.values.get(index) is not None:
        return "-> " + of_value(record.values[index])
    return "fails" if record.fails(node.token) else ""


def of_match(study: Study) -> str:
    if study.problem:
        return escape(study.problem)
    if study.end is not None:
        capture = show(study.subject[slice(*study.capture)], 40, quoted=True) if study.capture else None
        return f"matched {count(study.end, 'character')}" + (
            f"; group 1 captured {capture}" if capture else ""
        )
    rest = study.subject[study.reach : study.reach + 1]
    expected = " or ".join(show(text, 30) for text in study.expected[:6])
    found = show(rest, quoted=True) if rest else "the end"
    return f"no match: after {count(study.reach, 'character')}, expected {expected} and found {found}"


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
