"""Values that look like numbers to people, and are text to expr."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from sya_expr.doctor.calls.call import Call
from sya_expr.doctor.calls.edits import edit
from sya_expr.doctor.calls.queries import (
    ARITHMETIC,
    COMPARISONS,
    Operand,
    Operation,
    forms,
    operations,
    tests_for_integer,
)
from sya_expr.doctor.findings import ERROR, Code, Finding, cite, severity_of
from sya_expr.doctor.hosts.source_map import NO_FIX, Fix
from sya_expr.doctor.rules.awk import with_fractions
from sya_expr.doctor.rules.ordering import differs, order_of
from sya_expr.doctor.shell.fields import Field
from sya_expr.doctor.shell.syntax import Expansion, Variable

NOT_INTEGER = Code(
    "not-integer",
    "An operand is no plain integer, such as `1.5`, `' 5'`, `+5`, `0x1F`, `5k` or a name without its `$`",
    "n=2; expr n + 1",
    'n=2; expr "$n" + 1',
)

_LONGEST = 200
_VARIABLE = re.compile(r"\$?([A-Za-z_]\w*)|\$\{([A-Za-z_]\w*)\}", re.ASCII)


class Shape(NamedTuple):
    """A way in which a value fails to be an integer."""

    pattern: str
    cause: str
    advice: str
    means_an_integer: bool = False
    for_variable: str = ""  # the fix, with NAME for the variable that holds it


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


def not_integer(call: Call) -> Iterator[Finding]:
    error = None if tests_for_integer(call) else call.record.error
    if error and not call.answer:
        for operand in _never_integers(call):
            yield _finding(call, operand)

    for operation in operations(call, *ARITHMETIC, *COMPARISONS, "substr"):
        texts = [operand for operand in operation.operands if not _is_integer(call, operand.value)]
        is_culprit = error and error.kind == "not-integer" and error.index == operation.index
        if operation.symbol in ARITHMETIC and is_culprit:
            computed = [operand for operand in operation.operands if not operand.field]
            for operand in texts or computed[:1]:
                yield _finding(call, operand)
        elif operation.symbol == "substr" and not error:  # else these may be the pieces of a split word
            for operand in texts:
                if operand is not operation.operands[0]:
                    yield _finding(call, operand, ", so substr gives nothing")
        elif operation.symbol in COMPARISONS and texts and _misjudges_integers(call, operation):
            for operand in texts:
                yield _finding(call, operand, ", so it is compared as text")


def _is_integer(call: Call, text: str) -> bool:
    return call.context.integer(text) is not None


def _never_integers(call: Call) -> Iterator[Operand]:
    """The operands of arithmetic that are text, whatever their variables hold."""
    for _, operands in forms(call, *ARITHMETIC):
        for operand in operands:
            if operand.field and _is_never_an_integer(call, operand.field):
                yield operand


def _is_never_an_integer(call: Call, field: Field) -> bool:
    if field.known:
        return not _is_integer(call, field.text)
    has_other_character = any(atom.known and atom.text not in "0123456789-" for atom in field.chars)
    return has_other_character and field not in call.globs


def _misjudges_integers(call: Call, comparison: Operation) -> bool:
    """Whether numbers were meant, and comparing them as text gave the other answer."""
    texts = [operand.value for operand in comparison.operands]
    if any(call.variables.get(_forgotten_variable(call, operand)) for operand in comparison.operands):
        return any(_is_integer(call, text) for text in texts)
    left, right = map(_number_in, texts)
    if left is None and right is None:
        return False
    if comparison.symbol[0] in "<>":  # `73%` is above 9, but it is not equal to 73
        left, right = map(_quantity_in, texts)
    if left is None or right is None:
        return False
    return differs(call, comparison, order_of(left, right))


def shape_of(text: str) -> Shape | None:
    if len(text) > _LONGEST:
        return None
    return next((shape for shape in _SHAPES if re.fullmatch(shape.pattern, text)), None)


def _number_in(text: str) -> int | None:
    """The one integer that a badly spelled `text` can mean."""
    shape = shape_of(text)
    if not shape or not shape.means_an_integer:
        return None
    if text.startswith(("0x", "0X")):
        return int(text, 16)
    return int(re.sub(r"[,_'\s]", "", text))


def _quantity_in(text: str) -> int | None:
    found = _WITH_UNIT.fullmatch(text)
    return int(found[1]) if found else _number_in(text)


def _forgotten_variable(call: Call, operand: Operand) -> str:
    """The name, if the operand was typed as one and the variable may hold an integer."""
    found = _VARIABLE.fullmatch(operand.value)
    if not found or not operand.field or operand.field.expansions:
        return ""
    name = found[1] or found[2]
    value = call.variables.get(name)
    if value is not None:
        return name if _is_integer(call, value) else ""
    return name if name in call.inventory.assigned or operand.value.startswith("$") else ""


class _Explanation(NamedTuple):
    cause: str
    advice: str
    fix: Fix = NO_FIX


def _finding(call: Call, operand: Operand, consequence: str = "") -> Finding:
    """With no `consequence`, expr fails."""
    field = operand.field
    cause, advice, fix = _explain(call, operand)
    what = "whatever its variables hold, this" if field and not field.known else cite(operand.value)
    message = f"{what} is not an integer{consequence}"
    if cause:
        message += f": {cause}"
    can_only_fail = not consequence and field is not None and not field.expansions
    severity = severity_of(call) if consequence else ERROR
    is_fraction = not consequence and bool(re.fullmatch(r"-?[0-9]*\.[0-9]+", operand.value))
    suggestions = with_fractions(call, keeps_whole_quotients=False) if is_fraction else ()
    span = call.span_of(operand.index)
    return Finding(NOT_INTEGER, severity, message, span, advice, fix, can_only_fail, suggestions)


def _explain(call: Call, operand: Operand) -> _Explanation:
    text, field = operand.value, operand.field
    if name := _forgotten_variable(call, operand):
        was_quoted = text.startswith("$")
        cause = "single quotes or a backslash kept it from expanding" if was_quoted else "it lacks its $"
        fix = edit(call.command, call.span_of(operand.index), f'"${name}"')
        return _Explanation(cause, f'write "${name}"', fix)
    if shape := shape_of(text):
        return _Explanation(shape.cause, shape.advice, _fix_for_shape(call, operand, shape))
    if field and not field.expansions and _VARIABLE.fullmatch(text):
        return _Explanation("", f'if it names a variable, write "${text.strip("${}")}"')
    if not field and _is_integer(call, text):
        cause = "in this dialect a capture is always a string"
        return _Explanation(cause, "capture it in one call, and add in another")
    return _Explanation("", "an integer is ASCII digits, with an optional - before them")


def _fix_for_shape(call: Call, operand: Operand, shape: Shape) -> Fix:
    field, number = operand.field, _number_in(operand.value)
    if not field or not field.known or not field.is_whole_word or number is None:
        return NO_FIX
    if not field.expansions:
        return edit(call.command, field.word.span, str(number))
    match field.word.sole_part:
        case Expansion(quoted=True) as part if shape.for_variable == "$NAME":
            return edit(call.command, field.word.span, part.source)
        case Variable(name, operator="") if shape.for_variable:
            return edit(call.command, field.word.span, shape.for_variable.replace("NAME", name))
    return NO_FIX
