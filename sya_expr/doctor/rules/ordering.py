"""Versions and decimals, which expr orders as text."""

import re
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from sya_expr.doctor.calls.call import Call
from sya_expr.doctor.calls.edits import as_one_word, edit
from sya_expr.doctor.calls.queries import COMPARISONS, Operand, Operation, operations
from sya_expr.doctor.findings import NOTE, WARNING, Code, Finding, Suggestion, cite, suggest
from sya_expr.doctor.hosts.source_map import NO_FIX, Fix
from sya_expr.doctor.shell.syntax import Variable

TEXT_COMPARISON = Code(
    "text-comparison",
    "Versions or decimals are ordered as text. Only a note where the answer happens to be right",
    r"expr 10.2 \> 9.1",
    r"""expr "$(printf '%s\n' 10.2 9.1 | sort -V | head -n 1)" != 10.2""",
)

VERSIONS, DECIMALS = "versions", "decimals"

_LONGEST = 200
_DECIMAL = re.compile(r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)")
_VERSION = re.compile(r"[vV]?([0-9]+(?:\.[0-9]+)*)(?:[-+_~a-zA-Z][-+_~.\w]*)?")
# Words that tell what a script compares.
_OF_QUANTITIES = re.compile(
    r"(?i)avg|average|usage|threshold"
    r"|(?<![a-z])(?:load|price|cost|temp|rate|ratio|cpu|mem|perc|pct|time|secs?(?![a-z])|size|score|limit)"
)
_OF_VERSIONS = re.compile(
    r"(?i)version|release|kernel|uname|upgrade"
    r"|(?<!ser)(?<![aeo])vers?(?![a-z])"  # but not server or over
    r"|(?<![a-z])(?:py|python|gcc|tag)(?![a-z])"
)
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

        if finding := _judge(call, operation, _readings(left, right, _meaning(call, operation.operands))):
            yield finding


def _judge(call: Call, operation: Operation, readings: dict[str, int]) -> Finding | None:
    left, right = (operand.value for operand in operation.operands)
    start, span = f"{cite(left)} and {cite(right)} are compared as text", call.span_of(operation.index)
    wrong = [reading for reading, order in readings.items() if differs(call, operation, order)]
    if not wrong:
        if not readings or operation.symbol[0] not in "<>":
            return None
        message = f"{start}, which is right for these values, but puts 10 before 9"
        ways = ways_to_order(call, operation.index, operation.operands)
        return Finding(TEXT_COMPARISON, NOTE, message, span, _ADVICE, suggestions=ways)

    start += f", which gives {operation.value}"
    if right_as := [reading for reading in readings if reading not in wrong]:
        message = f"{start}; that is right if they are {right_as[0]}, and wrong if they are {wrong[0]}"
        ways = ways_to_order(call, operation.index, operation.operands)
        return Finding(TEXT_COMPARISON, WARNING, message, span, _ADVICE, suggestions=ways)
    fix = _fix(call, operation.index, operation.operands, as_versions=VERSIONS in wrong)
    return Finding(
        TEXT_COMPARISON, WARNING, f"{start}; as {wrong[0]} the answer is the opposite", span, _ADVICE, fix
    )


def ways_to_order(call: Call, index: int, operands: list[Operand]) -> tuple[Suggestion, ...]:
    """For the comparison at `index`: as versions, as decimals, or both if the text does not say."""
    meaning = _meaning(call, operands)
    ways: tuple[Suggestion, ...] = ()
    if meaning != DECIMALS:
        ways += suggest(_fix(call, index, operands, as_versions=True), "if they are versions")
    if meaning != VERSIONS:
        ways += suggest(_fix(call, index, operands, as_versions=False), "if they are decimals")
    return ways


def order_of(left: Any, right: Any) -> int:
    """-1, 0 or 1."""
    if left == right:
        return 0
    return 1 if left > right else -1


def differs(call: Call, comparison: Operation, order: int) -> bool:
    """Whether the comparison would have come out otherwise, had its sides been in this order."""
    return call.answer_to([str(order), comparison.symbol, "0"]).value != comparison.value


def _meaning(call: Call, operands: list[Operand]) -> str:
    """VERSIONS or DECIMALS, if the values or the words around them say which. Otherwise empty."""
    fields = [operand.field for operand in operands if operand.field]
    values = [field.text for field in fields if field.known]
    if any(_as_version(value) and not _DECIMAL.fullmatch(value) for value in values):  # 1.2.3, or v2
        return VERSIONS
    names = [part.name for field in fields for part in field.expansions if isinstance(part, Variable)]
    function = call.inventory.commands.get(call.command, "")  # that the call is in
    words = [call.assigned_to, function]
    words += [field.word.source for field in fields if field.expansions]
    words += [given.word.source for name in names for given in call.inventory.values.get(name, [])[:3]]
    if _OF_VERSIONS.search(" ".join(words)):
        return VERSIONS
    if _OF_QUANTITIES.search(" ".join(words)) or any(map(_LIKELY_FRACTION.match, values)):
        return DECIMALS
    return ""


def _readings(left: str, right: str, meaning: str) -> dict[str, int]:
    """The order of the two sides under each way in which both can be read, and may be meant."""
    if "." not in left + right and not left.startswith(("v", "V")):
        return {}
    orders = {}
    if _DECIMAL.fullmatch(left) and _DECIMAL.fullmatch(right):
        orders[DECIMALS] = order_of(Decimal(left), Decimal(right))
    first, second = _as_version(left), _as_version(right)
    looks_like_version = len(first + second) > 2 or left.startswith(("v", "V"))
    if first and second and first != second and looks_like_version:
        orders[VERSIONS] = order_of(first, second)
    return {meaning: orders[meaning]} if meaning in orders else orders


def _as_version(text: str) -> list[int]:
    found = _VERSION.fullmatch(text)
    return [int(part) for part in found[1].split(".")] if found else []


def _fix(call: Call, index: int, operands: list[Operand], as_versions: bool) -> Fix:
    """A comparison with the same kind of value and status, where another program does the ordering."""
    fields = [each.field for each in operands if each.field and each.field.is_whole_word]
    are_adjacent = [each.index - index for each in operands] == [-1, 1]
    if len(fields) != 2 or not are_adjacent:
        return NO_FIX
    symbol = call.texts[index]
    left, right = map(as_one_word, fields)
    if as_versions and symbol[0] in "<>":
        # a >= b if a is the last of the two, and a <= b if it is the first. `<` and `>` are their opposites.
        end = "tail" if symbol in (">=", "<") else "head"
        extreme = f"printf '%s\\n' {left} {right} | sort -V | {end} -n 1"
        text = f'"$({extreme})" {"=" if "=" in symbol else "!="} {left}'
    else:
        test = f"ARGV[1] + 0 {'==' if symbol == '=' else symbol} ARGV[2] + 0"
        text = f""""$(awk 'BEGIN {{ print ({test}) }}' {left} {right})\""""
    return edit(call.command, (fields[0].word.span[0], fields[1].word.span[1]), text)
