"""Notes on values that are not known: what would go wrong if they were empty, split, or no integers."""

from collections.abc import Iterator

from sya_expr.calls.call import Call
from sya_expr.calls.probes import ARITHMETIC, COMPARISONS, KEYWORDS, forms
from sya_expr.doctor.findings import NOTE, Code, Finding, name_of
from sya_expr.doctor.rules.expansions import EMPTY_VARIABLE, WORD_SPLIT
from sya_expr.doctor.rules.numbers import NOT_INTEGER, TEXT_COMPARISON
from sya_expr.shell.fields import Field
from sya_expr.shell.syntax import Expansion

UNKNOWN = Code(
    "unknown",
    "A note: a value cannot be known without running something",
    'expr "X$(date)" : X',
    advice="Give a sample value with `--var`",
)


def _unknown_part(field: Field) -> Expansion | None:
    return next(
        (atom.part for atom in field.atoms if not atom.known and isinstance(atom.part, Expansion)), None
    )


def _is_always_an_integer(field: Field) -> bool:
    parts = field.expansions
    return all(
        part.operator in ("arithmetic", "length") or part.name in ("?", "#", "$", "RANDOM") for part in parts
    )


def _note(code: Code, fields: list[Field], consequence: str) -> Iterator[Finding]:
    if parts := [
        part for field in fields if not _is_always_an_integer(field) and (part := _unknown_part(field))
    ]:
        names = " or ".join(list(dict.fromkeys(map(name_of, parts)))[:3])
        how = f"--var {parts[0].name}=VALUE tries one" if parts[0].name else "put a sample in its place"
        yield Finding(
            code,
            NOTE,
            f"if {names} {consequence}",
            parts[0].span,
            f"sya-expr audit shows the real value; {how}",
        )


def risks(call: Call) -> Iterator[Finding]:
    if call.known or call.is_vague:
        return

    def unknown(*symbols: str) -> list[Field]:
        return [
            each.field
            for _, operands in forms(call, *symbols)
            for each in operands
            if each.field and not each.field.known
        ]

    numbers, texts = unknown(*ARITHMETIC), unknown(":", "|", "&", *KEYWORDS, *COMPARISONS)
    bare = [field for field in texts if field.may_split]
    with_default = [
        field
        for field in numbers + bare
        if any(part.operator in (":-", ":=", ":?") for part in field.expansions)
    ]
    may_be_empty = [field for field in numbers + bare if field.is_blank and field not in with_default]
    yield from _note(EMPTY_VARIABLE, may_be_empty, "is empty, an operand is missing")
    yield from _note(NOT_INTEGER, numbers, "is a fraction, or has a unit or a carriage return, expr fails")
    if call.site.shell != "zsh" or any(part.script for field in call.fields for part in field.expansions):
        bare += [
            field for field in numbers if field.may_split and any(part.script for part in field.expansions)
        ]
        yield from _note(
            WORD_SPLIT, bare, "holds a space or several lines, the shell splits it into several arguments"
        )
    consequence = "is a version or a fraction, it is compared as text, which puts 10.1 before 9.1"
    for _, operands in forms(call, "<", "<=", ">", ">="):
        if any("." in each.value and each.field and each.field.known for each in operands):
            consequence = "has a part with more or fewer digits, comparing it as text can go wrong"
    yield from _note(TEXT_COMPARISON, unknown("<", "<=", ">", ">="), consequence)


def unknown_values(call: Call) -> Iterator[Finding]:
    """A variable is left to `risks`, which has more to say."""
    for field in call.fields if call.starts else ():
        part = _unknown_part(field)
        if part and not (part.name and not call.is_vague):
            what = "the output of a command" if part.script else "a value"
            yield Finding(
                UNKNOWN, NOTE, f"this is {what} that cannot be known without running the line", part.span
            )
        elif not part and (not field.known or call.globs.get(field, []) is None):
            yield Finding(UNKNOWN, NOTE, "what this word expands to is not worked out", field.word.span)
