"""Values that look like numbers to people, and are text to expr."""

import re
from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from sya_expr.calls.call import Call
from sya_expr.calls.edits import as_one_word, edit
from sya_expr.calls.probes import (
    ARITHMETIC,
    COMPARISONS,
    Operand,
    Operation,
    forms,
    operations,
    tests_for_integer,
)
from sya_expr.doctor.findings import ERROR, NOTE, WARNING, Code, Finding, cite, severity_of
from sya_expr.hosts.edited import Edit
from sya_expr.shell.fields import Field

NOT_INTEGER = Code(
    "not-integer",
    "A fraction, padding, a carriage return, `+5`, hex, a unit, separators, or a name without its `$`",
    "n=2; expr n + 1",
    'n=2; expr "$n" + 1',
)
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
_VARIABLE = re.compile(r"\$?([A-Za-z_]\w*)|\$\{([A-Za-z_]\w*)\}", re.ASCII)


class Shape(NamedTuple):
    """A way in which a value fails to be an integer."""

    pattern: str
    cause: str
    advice: str
    means_an_integer: bool = False
    for_variable: str = ""  # the cure, with NAME for the variable that holds it


_SHAPES = [
    Shape(
        r"-?[0-9]+\r",
        "it ends in a carriage return, as lines from Windows do",
        "remove it",
        True,
        r"""$(printf %s "$NAME" | tr -d '\r')""",
    ),
    Shape(
        r"[ \t\n]*-?[0-9]+[ \t\n]*",
        "it is padded with white space",
        "let the shell drop the padding",
        True,
        "$NAME",
    ),
    Shape(r"\+[0-9]+", "expr takes no plus sign", "remove it", True, '"${NAME#+}"'),
    Shape(
        r"0[xX][0-9a-fA-F]+", "expr reads only decimal digits", "convert it with $((...)) or printf %d", True
    ),
    Shape(r"-?[0-9]{1,3}(?:[,_' ][0-9]{3})+", "it has separators between its digits", "remove them", True),
    Shape(r"[-+]?[0-9]*[.,][0-9]+|[0-9]+\.|[0-9.]+[eE][-+]?[0-9]+", "expr has no fractions", "use bc or awk"),
    Shape(r"[$€£]?-?[0-9.]+ ?[A-Za-z%°]+|[$€£][0-9.,]+", "it has a unit or a suffix", "cut that off first"),
    Shape("", "it is empty", "give it a value, or a default such as ${name:-0}"),
]
_WITH_UNIT = re.compile(r"([0-9]{1,20}) ?[A-Za-z%]{1,3}")


def _shape_of(text: str) -> Shape | None:
    return next(
        (shape for shape in _SHAPES if len(text) <= _LONGEST and re.fullmatch(shape.pattern, text)), None
    )


def _is_integer(call: Call, text: str) -> bool:
    return call.context.integer(text) is not None


def _number_in(text: str) -> int | None:
    """The one integer that a badly spelled `text` can mean."""
    if not (shape := _shape_of(text)) or not shape.means_an_integer:
        return None
    return int(text, 16) if text[:2] in ("0x", "0X") else int(re.sub(r"[,_'\s]", "", text))


def _forgotten_variable(call: Call, operand: Operand) -> str | None:
    """The name, if the operand was typed as one and the variable may hold an integer."""
    found = _VARIABLE.fullmatch(operand.value)
    name = found and (found[1] or found[2])
    if not name or not operand.field or operand.field.expansions:
        return None
    value = call.variables.get(name)
    is_number = (
        (call.survey.writes[name] or operand.value[0] == "$") if value is None else _is_integer(call, value)
    )
    return name if is_number else None


def _diagnose(call: Call, operand: Operand, consequence: str) -> Finding:
    text, field, span = operand.value, operand.field, call.span_of(operand.index)
    edits: tuple[Edit, ...] = ()
    cause, advice = "", "an integer is ASCII digits, with an optional - before them"
    if name := _forgotten_variable(call, operand):
        cause = "single quotes or a backslash kept it from expanding" if text[0] == "$" else "it lacks its $"
        advice, edits = f'write "${name}"', edit(call.command, span, f'"${name}"')
    elif shape := _shape_of(text):
        cause, advice, trimmed = shape.cause, shape.advice, shape.for_variable
        number = _number_in(text)
        if field and field.known and field.is_whole_word and number is not None:
            variable = field.expansions[0] if field.expansions else None
            if not variable:
                edits = edit(call.command, span, str(number))
            elif len(field.word.parts) == 1 and trimmed == "$NAME" and variable.quoted:
                edits = edit(call.command, span, variable.source)
            elif len(field.word.parts) == 1 and trimmed and variable.name and not variable.operator:
                edits = edit(call.command, span, trimmed.replace("NAME", variable.name))
    elif field and not field.expansions and _VARIABLE.fullmatch(text):
        advice = f'if it names a variable, write "${text.strip("${}")}"'
    elif not field and _is_integer(call, text):
        cause, advice = (
            "in this dialect a capture is always a string",
            "capture it in one call, and add in another",
        )
    what = cite(text) if not field or field.known else "whatever its variables hold, this"
    message = f"{what} is not an integer{consequence}" + (f": {cause}" if cause else "")
    is_safe = not consequence and bool(field and not field.expansions)  # as it stands, it can only fail
    return Finding(
        NOT_INTEGER, severity_of(call) if consequence else ERROR, message, span, advice, edits, is_safe
    )


def _is_never_an_integer(call: Call, field: Field) -> bool:
    if field.known:
        return not _is_integer(call, field.text)
    return (
        any(atom.known and atom.text not in "0123456789-" for atom in field.chars) and field not in call.globs
    )


def not_integer(call: Call) -> Iterator[Finding]:
    error = None if tests_for_integer(call) else call.record.error
    if not call.answer and error:
        for _, operands in forms(call, *ARITHMETIC):
            yield from (
                _diagnose(call, each, "")
                for each in operands
                if each.field and _is_never_an_integer(call, each.field)
            )
    for operation in operations(call, *ARITHMETIC, *COMPARISONS, "substr"):
        texts = [operand for operand in operation.operands if not _is_integer(call, operand.value)]
        if operation.symbol in ARITHMETIC:
            if error and error.kind == "not-integer" and error.index == operation.index:
                computed = [operand for operand in operation.operands if not operand.field]
                yield from (_diagnose(call, operand, "") for operand in texts or computed[:1])
        elif error and operation.symbol == "substr":
            continue  # its operands may be the pieces of a split word
        elif operation.symbol == "substr":
            wrong = [operand for operand in texts if operand is not operation.operands[0]]
            yield from (_diagnose(call, operand, ", so substr gives nothing") for operand in wrong)
        elif texts and _misjudges_integers(call, operation):
            yield from (_diagnose(call, operand, ", so it is compared as text") for operand in texts)


def _misjudges_integers(call: Call, operation: Operation) -> bool:
    """Whether numbers were meant, and comparing them as text gave the other answer."""
    texts = [operand.value for operand in operation.operands]
    if any(call.variables.get(_forgotten_variable(call, operand) or "") for operand in operation.operands):
        return any(_is_integer(call, text) for text in texts)
    left, right = (_number_in(text) for text in texts)
    if left is None and right is None:
        return False
    if operation.symbol[0] in "<>":  # `73%` is above 9, but it is not equal to 73
        left, right = (
            int(unit[1]) if (unit := _WITH_UNIT.fullmatch(text)) else _number_in(text) for text in texts
        )
    if left is None or right is None:
        return False
    return _is_wrong(call, operation, (left > right) - (left < right))


def _is_wrong(call: Call, operation: Operation, order: int) -> bool:
    """Whether the comparison would have come out otherwise, had its sides been in this order."""
    return call.answer_to([str(order), operation.symbol, "0"]).value != operation.value


def _readings(left: str, right: str, named_as_version: bool) -> dict[str, int]:
    """The order of the two sides under each way in which both can be read."""
    orders = {}
    if _DECIMAL.fullmatch(left) and _DECIMAL.fullmatch(right):
        orders["decimals"] = (Decimal(left) > Decimal(right)) - (Decimal(left) < Decimal(right))
    versions = [_VERSION.fullmatch(left), _VERSION.fullmatch(right)]
    first, second = ([int(part) for part in found[1].split(".")] if found else [] for found in versions)
    # 0.25 and 1.05 are fractions far more often than they are versions.
    is_fraction = (
        orders
        and not named_as_version
        and any(re.match(r"0\.(?!10$|[0-9]$)|.*\.0[0-9]", text) for text in (left, right))
    )
    if (
        first
        and second
        and first != second
        and not is_fraction
        and (len(first + second) > 2 or left[0] in "vV")
    ):
        orders["versions"] = (first > second) - (first < second)
    return orders


def _as_numbers(call: Call, operation: Operation, as_versions: bool) -> tuple[Edit, ...]:
    """A comparison with the same kind of value and status, where another program does the ordering."""
    fields = [
        operand.field for operand in operation.operands if operand.field and operand.field.is_whole_word
    ]
    if [operand.index - operation.index for operand in operation.operands] != [-1, 1] or len(fields) != 2:
        return ()
    symbol, (left, right) = operation.symbol, map(as_one_word, fields)
    if as_versions and symbol[0] in "<>":
        end = "tail" if symbol in (">=", "<") else "head"
        extreme = f"printf '%s\\n' {left} {right} | sort -V | {end} -n 1"
        text = f'"$({extreme})" {"=" if "=" in symbol else "!="} {left}'
    else:
        test = f"ARGV[1] + 0 {'==' if symbol == '=' else symbol} ARGV[2] + 0"
        text = f""""$(awk 'BEGIN {{ print ({test}) }}' {left} {right})\""""
    return edit(call.command, (fields[0].word.span[0], fields[1].word.span[1]), text)


def text_comparison(call: Call) -> Iterator[Finding]:
    for operation in operations(call, *COMPARISONS):
        left, right = (operand.value for operand in operation.operands)
        if (
            left == right
            or len(left + right) > _LONGEST
            or ("." not in left + right and left[:1] not in ("v", "V"))
        ):
            continue
        names = [part.name for side in operation.operands if side.field for part in side.field.expansions]
        readings = _readings(left, right, named_as_version="ver" in " ".join(names).lower())
        wrong = [reading for reading, order in readings.items() if _is_wrong(call, operation, order)]
        orders = operation.symbol[0] in "<>"
        if not orders and re.search(r"\.10\b", f"{left} {right}"):
            continue  # as versions, 3.1 and 3.10 do differ
        start = f"{cite(left)} and {cite(right)} are compared as text"
        advice = "use sort -V for versions, and awk or bc for decimals"
        if wrong:
            message = f"{start}, which gives {operation.value}; as {wrong[0]} the answer is the opposite"
            as_versions = "versions" in wrong and (
                "decimals" not in wrong or not _QUANTITY.search(" ".join(names))
            )
            edits = _as_numbers(call, operation, as_versions)
            yield Finding(TEXT_COMPARISON, WARNING, message, call.span_of(operation.index), advice, edits)
        elif readings and orders:
            message = f"{start}, which is right for these values, but puts 10 before 9"
            yield Finding(TEXT_COMPARISON, NOTE, message, call.span_of(operation.index), advice)
