"""Notes on values that are not known: what would go wrong if they were empty, split, or no integers."""

from collections.abc import Iterator

from sya_expr.calls.call import Call
from sya_expr.calls.probes import ARITHMETIC, COMPARISONS, KEYWORDS, forms
from sya_expr.doctor.findings import NOTE, Code, Finding, name_of
from sya_expr.doctor.rules.expansions import EMPTY_VARIABLE, WORD_SPLIT
from sya_expr.doctor.rules.numbers import NOT_INTEGER
from sya_expr.doctor.rules.ordering import TEXT_COMPARISON
from sya_expr.shell.fields import Field
from sya_expr.shell.syntax import Arithmetic, Expansion, Length, Substitution, Variable

UNKNOWN = Code(
    "unknown",
    "A note: a value cannot be known without running something",
    'expr "X$(date)" : X',
    advice="Give a sample value with `--var`",
)


_ORDERINGS = ("<", "<=", ">", ">=")


def unknown_values(call: Call) -> Iterator[Finding]:
    if not call.starts:
        return
    for field in call.fields:
        part = _unknown_part(field)
        if isinstance(part, Variable | Length) and not call.is_vague:
            continue  # `risks` has more to say of a variable
        if part:
            what = "the output of a command" if isinstance(part, Substitution) else "a value"
            message = f"this is {what} that cannot be known without running the line"
            yield Finding(UNKNOWN, NOTE, message, part.span)
        elif not field.known or call.globs.get(field, []) is None:
            yield Finding(UNKNOWN, NOTE, "what this word expands to is not worked out", field.word.span)


def risks(call: Call) -> Iterator[Finding]:
    if call.known or call.is_vague:
        return
    numbers = _unknown_operands(call, *ARITHMETIC)
    texts = _unknown_operands(call, ":", "|", "&", *KEYWORDS, *COMPARISONS)
    unquoted_texts = [field for field in texts if field.may_split]

    may_be_empty = [field for field in numbers + unquoted_texts if _may_be_empty(call, field)]
    yield from _note(EMPTY_VARIABLE, may_be_empty, "is empty, an operand is missing")
    yield from _note(NOT_INTEGER, numbers, "is a fraction, or has a unit or a carriage return, expr fails")

    splits = call.shell != "zsh" or any(field.runs_command for field in call.fields)
    if splits:
        outputs = [field for field in numbers if field.may_split and field.runs_command]
        consequence = "holds a space or several lines, the shell splits it into several arguments"
        yield from _note(WORD_SPLIT, unquoted_texts + outputs, consequence)

    if _is_ordered_against_version(call):
        consequence = "has a part with more or fewer digits, comparing it as text can go wrong"
    else:
        consequence = "is a version or a fraction, it is compared as text, which puts 10.1 before 9.1"
    yield from _note(TEXT_COMPARISON, _unknown_operands(call, *_ORDERINGS), consequence)


def _note(code: Code, fields: list[Field], consequence: str) -> Iterator[Finding]:
    parts = [part for field in fields if (part := _unknown_part(field))]
    if not parts:
        return
    names = list(dict.fromkeys(map(name_of, parts)))
    first = parts[0]
    how = (
        f"--var {first.name}=VALUE tries one" if isinstance(first, Variable) else "put a sample in its place"
    )
    message = f"if {' or '.join(names[:3])} {consequence}"
    yield Finding(code, NOTE, message, first.span, f"sya-expr audit shows the real value; {how}")


def _operands(call: Call, *symbols: str) -> list[Field]:
    return [each.field for _, operands in forms(call, *symbols) for each in operands if each.field]


def _unknown_operands(call: Call, *symbols: str) -> list[Field]:
    """Without those that are sure to be integers."""
    proven = {
        field for field, argument in zip(call.fields, call.proven_arguments, strict=True) if argument.range
    }
    return [
        field
        for field in _operands(call, *symbols)
        if not field.known and field not in proven and not all(map(_is_always_an_integer, field.expansions))
    ]


def _is_always_an_integer(part: Expansion) -> bool:
    if isinstance(part, Variable):
        return part.name in ("?", "#", "$", "RANDOM")
    return isinstance(part, Arithmetic | Length)


def _unknown_part(field: Field) -> Expansion | None:
    for atom in field.atoms:
        if not atom.known and isinstance(atom.part, Expansion):
            return atom.part
    return None


def _may_be_empty(call: Call, field: Field) -> bool:
    variables = [part for part in field.expansions if isinstance(part, Variable)]
    if not field.is_blank or any(part.operator in (":-", ":=", ":?") for part in variables):
        return False
    value = call.site.evaluator.value_of(field.word, call.site.state) if call.site else None
    return value is None or "" in value.texts


def _is_ordered_against_version(call: Call) -> bool:
    return any(field.known and "." in field.text for field in _operands(call, *_ORDERINGS))
