"""Versions and decimals, which expr orders as text."""

import re
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from sya_expr.calls.call import Call
from sya_expr.calls.edits import as_one_word, edit
from sya_expr.calls.probes import COMPARISONS, Operation, operations
from sya_expr.doctor.findings import NOTE, WARNING, Code, Finding, cite
from sya_expr.hosts.edited import NO_FIX, Fix
from sya_expr.shell.syntax import Variable

TEXT_COMPARISON = Code(
    "text-comparison",
    "Versions or decimals are ordered as text. Only a note where the answer happens to be right",
    r"expr 10.2 \> 9.1",
    r"""expr "$(printf '%s\n' 10.2 9.1 | sort -V | head -n 1)" != 10.2""",
)

_LONGEST = 200
_DECIMAL = re.compile(r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)")
_VERSION = re.compile(r"[vV]?([0-9]+(?:\.[0-9]+)*)(?:[-+_~a-zA-Z][-+_~.\w]*)?")
_QUANTITY = re.compile("(?i)load|price|cost|temp|rat[ei]|avg|cpu|mem|per|pct|time|sec|size|score|limit")
# 0.25 and 1.05 are fractions far more often than they are versions.
_LIKELY_FRACTION = re.compile(r"0\.(?!10$|[0-9]$)|.*\.0[0-9]")
_ADVICE = "use sort -V for versions, and awk or bc for decimals"


def text_comparison(call: Call) -> Iterator[Finding]:
    for operation in operations(call, *COMPARISONS):
        left, right = (operand.value for operand in operation.operands)
        is_ordering = operation.symbol[0] in "<>"
        if left == right or len(left + right) > _LONGEST:
            continue
        if not is_ordering and re.search(r"\.10\b", f"{left} {right}"):
            continue  # as versions, 3.1 and 3.10 do differ

        names = _variable_names(operation)
        readings = _readings(left, right, is_named_as_version="ver" in names.lower())
        wrong = [reading for reading, order in readings.items() if differs(call, operation, order)]
        start, span = f"{cite(left)} and {cite(right)} are compared as text", call.span_of(operation.index)
        if wrong:
            message = f"{start}, which gives {operation.value}; as {wrong[0]} the answer is the opposite"
            are_quantities = "decimals" in wrong and _QUANTITY.search(names)
            fix = _fix(call, operation, as_versions="versions" in wrong and not are_quantities)
            yield Finding(TEXT_COMPARISON, WARNING, message, span, _ADVICE, fix)
        elif readings and is_ordering:
            message = f"{start}, which is right for these values, but puts 10 before 9"
            yield Finding(TEXT_COMPARISON, NOTE, message, span, _ADVICE)


def order_of(left: Any, right: Any) -> int:
    """-1, 0 or 1."""
    if left == right:
        return 0
    return 1 if left > right else -1


def differs(call: Call, comparison: Operation, order: int) -> bool:
    """Whether the comparison would have come out otherwise, had its sides been in this order."""
    return call.answer_to([str(order), comparison.symbol, "0"]).value != comparison.value


def _variable_names(operation: Operation) -> str:
    fields = [operand.field for operand in operation.operands if operand.field]
    return " ".join(part.name for field in fields for part in field.expansions if isinstance(part, Variable))


def _readings(left: str, right: str, is_named_as_version: bool) -> dict[str, int]:
    """The order of the two sides under each way in which both can be read."""
    if "." not in left + right and not left.startswith(("v", "V")):
        return {}
    orders = {}
    if _DECIMAL.fullmatch(left) and _DECIMAL.fullmatch(right):
        orders["decimals"] = order_of(Decimal(left), Decimal(right))
        if not is_named_as_version and (_LIKELY_FRACTION.match(left) or _LIKELY_FRACTION.match(right)):
            return orders
    first, second = _as_version(left), _as_version(right)
    looks_like_version = len(first + second) > 2 or left.startswith(("v", "V"))
    if first and second and first != second and looks_like_version:
        orders["versions"] = order_of(first, second)
    return orders


def _as_version(text: str) -> list[int]:
    found = _VERSION.fullmatch(text)
    return [int(part) for part in found[1].split(".")] if found else []


def _fix(call: Call, operation: Operation, as_versions: bool) -> Fix:
    """A comparison with the same kind of value and status, where another program does the ordering."""
    fields = [each.field for each in operation.operands if each.field and each.field.is_whole_word]
    are_adjacent = [each.index - operation.index for each in operation.operands] == [-1, 1]
    if len(fields) != 2 or not are_adjacent:
        return NO_FIX
    symbol = operation.symbol
    left, right = map(as_one_word, fields)
    if as_versions and symbol[0] in "<>":
        end = "tail" if symbol in (">=", "<") else "head"
        extreme = f"printf '%s\\n' {left} {right} | sort -V | {end} -n 1"
        text = f'"$({extreme})" {"=" if "=" in symbol else "!="} {left}'
    else:
        test = f"ARGV[1] + 0 {'==' if symbol == '=' else symbol} ARGV[2] + 0"
        text = f""""$(awk 'BEGIN {{ print ({test}) }}' {left} {right})\""""
    return edit(call.command, (fields[0].word.span[0], fields[1].word.span[1]), text)
