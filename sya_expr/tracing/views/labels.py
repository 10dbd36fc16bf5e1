"""How tokens, values and trees are spelled, the same in every format."""

from __future__ import annotations

import re
from collections.abc import Iterator
from fractions import Fraction
from itertools import groupby
from typing import TYPE_CHECKING

from sya_expr.formulas.conversion import in_each_notation, why_no_value
from sya_expr.formulas.formula import MOST_CHARACTERS
from sya_expr.formulas.grammar import Level
from sya_expr.formulas.recursion import FRAME
from sya_expr.formulas.writing import NOTATIONS
from sya_expr.lexer import MARKER, OPERAND, Token
from sya_expr.operators import KEYWORD_PRECEDENCE, OPERATORS, operators_of
from sya_expr.tracing.formulas import greatest_depths
from sya_expr.tracing.patterns import Study
from sya_expr.tracing.reasons import spelled
from sya_expr.tracing.record import MOST_ARGUMENTS, Instruction, Record
from sya_expr.tracing.terms import TERM
from sya_expr.tracing.views.pointer import pointer
from sya_expr.tree import Node, walk
from sya_expr.visible import count, escape, show

if TYPE_CHECKING:
    from sya_expr.values import Value

LONGEST = 24
DETOUR = "expr evaluates while it parses, so the machine got here before the syntax error"
_METHOD_NAMES = {
    "descent": "Recursive descent",
    "pratt": "Pratt parser",
    "two-stack": "Two stacks",
    "reversal": "Shunting yard, by reversal",
}
_NUMBER = re.compile(r"-?[0-9]+[./]?[0-9]*")
_NOT_OPERANDS = {operator.spelling for operator in OPERATORS} | {"(", ")", "|?", "&?"}


def of_token(token: Token, most: int = LONGEST) -> str:
    """An operand that spells an operator is quoted, and a sign is marked, so that RPN reads one way only."""
    if token.kind == MARKER:
        return token.text + "?"
    if token.kind == TERM:
        return of_term(token.text, most)
    is_marked = spelled(token) != token.text
    if is_marked or token.kind == FRAME:
        return spelled(token)
    return show(token.text, most, quoted=token.kind == OPERAND and token.text in _NOT_OPERANDS)


def of_term(text: str, most: int = LONGEST) -> str:
    """One item of a stack. A long number is cut, but a formula is the answer, and stays whole."""
    if _NUMBER.fullmatch(text):
        return show(text, most)
    return escape(f"[{text}]" if " " in text else text)


def of_value(value: Value, most: int = LONGEST) -> str:
    """A string is quoted, and a number is not."""
    return show(str(value), most, quoted=isinstance(value, str))


def of_values(done: Instruction, most: int = LONGEST) -> list[str]:
    """The machine's stack after an instruction."""
    if done.terms:
        return [of_term(term.text, most) for term in done.terms]
    return [of_value(value, most) for value in done.stack]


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
    if record.formula and record.method == "polish":
        goal = "value" if record.formula.computes_as_it_reads else record.formula.written_goal
        return f"{record.formula.notation.title()} to {goal}"
    return _METHOD_NAMES.get(record.method, "Shunting yard")


def of_direction(record: Record) -> str:
    """What a reader of the steps has to know."""
    if record.method == "reversal":
        return "read from the right, with ( and ) exchanged"
    if record.is_read_backwards:
        return "read from the right"
    return "the top of the stack is on the right"


def of_status(record: Record) -> str:
    return "" if record.formula else f" (status {record.status})"


def of_place(record: Record) -> list[str]:
    """A formula with a caret under its fault, if it has one."""
    return pointer(record.error, record.formula) if record.error and record.formula else []


def _of_number(record: Record) -> str:
    value: object = record.value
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
    """The word "Value" or "Error", and what it is. For letters, the name of a notation and its text."""
    if record.error:
        return "Error", escape(record.error.summary)[:300]
    if record.formula and record.value is None and record.formula.goal == "value":
        return "Value", f"none, since {why_no_value(record.formula)}"
    if record.formula and record.value is None:
        goal = record.formula.written_goal
        return goal.capitalize(), escape(NOTATIONS[goal].write(record.trees[0], record.formula.grammar))
    if record.formula:
        return "Value", _of_number(record)
    return "Value", show(str(record.value), 300)


def summary(record: Record) -> dict[str, list[str]]:
    """How the trace of a formula ends: the lines of each notation, and the greatest depth of each stack."""
    if not (record.formula and record.is_parsed):
        return {}
    notations = in_each_notation(record.trees[0], record.formula)
    rows = {name: [escape(line) for line in text.split("\n")] for name, text in notations.items()}
    return rows | {"greatest depth": [of_greatest_depths(record)]}


def of_greatest_depths(record: Record) -> str:
    return ", ".join(f"{depth} on the stack of {name}" for name, depth in greatest_depths(record).items())


def levels_of(record: Record) -> list[Level]:
    """The table of precedence, loosest first."""
    if record.formula:
        return record.formula.grammar.levels
    levels = []
    for precedence, rows in groupby(
        operators_of(record.context.dialect).values(), lambda row: row.precedence
    ):
        kind = "keyword" if precedence == KEYWORD_PRECEDENCE else "left"
        levels.append(Level(kind, tuple(row.spelling for row in rows)))
    return levels


def of_grammar(record: Record) -> str:
    """As a grammar file would have it."""
    return "".join(f"{level}\n" for level in levels_of(record))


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
