"""Operators that share an argument with their operands.

Each argument has a few ways to be cut. The rule looks for the fewest cuts that make the call work.
"""

import re
from collections.abc import Iterator
from itertools import combinations, islice, product

from sya_expr.calls.call import Call
from sya_expr.calls.edits import BREAK, edit, rewrite
from sya_expr.calls.probes import (
    ARITHMETIC,
    COMPARISONS,
    INFIX,
    KEYWORDS,
    is_only_text,
    operations,
    parses,
)
from sya_expr.doctor.findings import Code, Finding, cite, severity_of
from sya_expr.doctor.rules.tokens import NO_EQUIVALENT, SAME_AS
from sya_expr.shell.fields import Field

MISSING_SPACES = Code("missing-spaces", "Operators and operands share an argument", "expr 1+2", "expr 1 + 2")

_MOST_TRIES = 600
_LONGEST = 500
_SYMBOL = r"\*\*|&&|\|\||[<>!=]=|[-+*/%<>=|&^]"
_SIGN = r"(?:^|(?<=[-+*/%<>=|&(\s]))-(?=[0-9])"
# A match with a group is a token to set apart. One with none is a blank to drop, or a sign to keep.
_CUTS = [
    re.compile(pattern)
    for pattern in (
        r"\s",
        rf"{_SIGN}|({_SYMBOL}|[()])|\s",
        rf"({_SYMBOL}|[()])|\s",
        r"((?:^|(?<=\())\(|\)(?=\)*$))",
        rf"(^(?:{_SYMBOL}|:))",
        rf"((?:{_SYMBOL}|:)$)",
        r"^[^:]*(:)",
        r"^[^<>!=]*([<>!=]=|[<>=])",
    )
]
_NUMBER = re.compile(r"-?[0-9.]+")
_SUM = re.compile(rf"[\s(]*-?[0-9.]+(?:[\s)]*(?:{_SYMBOL})[\s(]*-?[0-9.]+)+[\s)]*|\(+\s*-?[0-9]+\s*\)+")
_DATE = re.compile(r"[0-9]{4}([-/])[0-9]{2}(\1[0-9]{2})?|[0-9]{2}([-/])[0-9]{2}\3[0-9]{4}")


def _typed(field: Field) -> str:
    """The text, with a digit for each character of a variable, so that no cut falls inside one."""
    return "".join(atom.text if atom.is_literal else "9" for atom in field.chars)


def _words(replacements: list[str]) -> list[str]:
    return [word for word in "".join(replacements).split(BREAK) if word]


def _ways_to_cut(field: Field) -> list[list[str]]:
    ways: dict[tuple[str, ...], list[str]] = {}
    if field.text in (*INFIX, *SAME_AS, *NO_EQUIVALENT) or len(field.text) > _LONGEST:
        return []
    for cut in _CUTS:
        replacements = list(field.text)
        for found in cut.finditer(_typed(field)):
            if found.lastindex:
                replacements[found.start(1)] = BREAK + replacements[found.start(1)]
                replacements[found.end(1) - 1] += BREAK
            elif found[0].isspace():
                replacements[found.start()] = BREAK
        if len(words := _words(replacements)) > 1:
            ways.setdefault(tuple(words), replacements)
    return list(ways.values())


def _is_sum(field: Field) -> bool:
    return (
        len(field.text) <= _LONGEST and bool(_SUM.fullmatch(field.text)) and not _DATE.fullmatch(field.text)
    )


def _suspects(call: Call) -> list[int]:
    """The arguments that may need cutting."""
    if not parses(call, call.texts):
        return list(range(len(call.fields)))
    operands = [token.index for token in call.record.tokens if token.kind == "operand"]
    if len(operands) == 1 and not set(call.texts) & {*KEYWORDS, call.context.dialect.quote}:
        return [] if _DATE.fullmatch(call.texts[operands[0]]) else operands
    compared = {
        operand.index
        for operation in operations(call, *COMPARISONS)
        for operand, other in (operation.operands, operation.operands[::-1])
        if _NUMBER.fullmatch(other.value)
    }
    return [
        index
        for index in operands
        if not is_only_text(call, index)
        and (_is_sum(call.fields[index]) or call.texts[index].strip("()") != call.texts[index])
        and (index in compared or set(call.texts[max(index - 1, 0) : index + 2]) & set(ARITHMETIC))
    ]


def _rank(call: Call, args: list[str]) -> int:
    """2 for arguments that work, 1 for ones that are at least an expression of numbers, else 0."""
    native = [
        "+" if arg in NO_EQUIVALENT else SAME_AS.get(arg, arg) if not arg.isalpha() else arg for arg in args
    ]
    if not parses(call, native) or any(arg in INFIX for arg in _operands(native)):
        return 0
    if call.answer_to(native).error is None:
        return 2
    return int(
        all(
            _NUMBER.fullmatch(arg)
            or arg in call.texts
            or call.survey.writes[arg]
            or str(call.variables.get(arg.strip("${}"))).lstrip("-").isdigit()
            for arg in _operands(native)
        )
    )


def _operands(args: list[str]) -> list[str]:
    """Of an expression that parses."""
    words = [arg for arg in args if arg not in ("(", ")")]
    return [arg for arg in words if arg not in INFIX] if set(words) & set(KEYWORDS) else words[::2]


def _best_cuts(call: Call, suspects: list[int]) -> dict[int, list[str]]:
    ways = {index: found for index in suspects if (found := _ways_to_cut(call.fields[index]))}
    # Cutting every argument is tried early too, since a long line may have no spaces at all.
    sizes = sorted(range(1, len(ways) + 1), key=lambda size: (size > 2, size if size <= 2 else -size))
    tries = (
        dict(zip(indexes, choice, strict=True))
        for size in sizes
        for indexes in combinations(ways, size)
        for choice in product(*(ways[index] for index in indexes))
    )
    fallback: dict[int, list[str]] = {}
    for cuts in islice(tries, _MOST_TRIES):
        args = [
            word for i, text in enumerate(call.texts) for word in (_words(cuts[i]) if i in cuts else [text])
        ]
        rank = _rank(call, args)
        if rank == 2 and _is_plausible(call, args):
            return cuts
        if rank == 1:
            fallback = fallback or cuts
    return fallback


def _is_plausible(call: Call, args: list[str]) -> bool:
    """A lone `12:30` or `http://host` is no match that has lost its spaces."""
    if len(call.texts) > 1 or args[1:2] != [":"] or " " in call.texts[0]:
        return True
    return any(char in args[-1] for char in "*[\\") or bool(
        call.fields[0].expansions and call.fields[0].chars[-1].quoted
    )


def missing_spaces(call: Call) -> Iterator[Finding]:
    advice = "give each operator and operand an argument of its own"
    cuts = _best_cuts(call, _suspects(call))
    for index, replacements in cuts.items():
        field = call.fields[index]
        what = cite(field.text) if field.known else "this word"
        message = f"{what} is one argument, so expr sees no operator in it"
        yield Finding(
            MISSING_SPACES,
            severity_of(call),
            message,
            field.word.span,
            advice,
            rewrite(call, field, replacements),
            is_safe=call.fails,
        )

    if not cuts and len(call.fields) == 1 and call.known and len((field := call.fields[0]).word.parts) == 1:
        words = field.text.split()
        works_split = len(words) > 1 and _rank(call, words) == 2
        if field.expansions and (works_split or _is_sum(field)):
            can_unquote = works_split and not set(field.text) & set("*?[")
            variable = field.expansions[0]
            bare = f"${{={variable.name}}}" if call.site.shell == "zsh" and variable.name else variable.source
            edits = edit(call.command, field.word.span, bare) if can_unquote else ()
            message = f"the whole expression {cite(field.text)} is one argument, so expr only prints it"
            yield Finding(MISSING_SPACES, severity_of(call), message, field.word.span, advice, edits)
