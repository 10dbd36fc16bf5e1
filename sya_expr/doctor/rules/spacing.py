"""Operators that share an argument with their operands.

Each argument has a few ways to be cut. The rule looks for the fewest cuts that make the call work.
"""

import re
from collections.abc import Iterator
from enum import Enum, auto
from itertools import combinations, islice, permutations, product

from sya_expr.doctor.calls.call import Call
from sya_expr.doctor.calls.edits import BREAK, edit, respell
from sya_expr.doctor.calls.queries import (
    ARITHMETIC,
    COMPARISONS,
    INFIX,
    KEYWORDS,
    is_only_text,
    neighbours,
    operations,
    parses,
)
from sya_expr.doctor.findings import Code, Finding, cite, severity_of
from sya_expr.doctor.hosts.source_map import NO_FIX, Fix
from sya_expr.doctor.rules.tokens import NO_EQUIVALENT, SAME_AS
from sya_expr.doctor.shell.fields import Field
from sya_expr.doctor.shell.syntax import Expansion, Variable

MISSING_SPACES = Code("missing-spaces", "Operators and operands share an argument", "expr 1+2", "expr 1 + 2")

_ADVICE = "give each operator and operand an argument of its own"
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


# By the index of an argument, a replacement for each of its characters.
Cuts = dict[int, list[str]]


class _Verdict(Enum):
    WORKS = auto()
    IS_ARITHMETIC = auto()  # it fails, but it is an expression of numbers
    IS_NONSENSE = auto()


def missing_spaces(call: Call) -> Iterator[Finding]:
    cuts = _best_cuts(call)
    for index, replacements in cuts.items():
        field = call.fields[index]
        what = cite(field.text) if field.known else "this word"
        message = f"{what} is one argument, so expr sees no operator in it"
        fix = respell(call, field, replacements)
        yield Finding(MISSING_SPACES, severity_of(call), message, field.word.span, _ADVICE, fix, call.fails)
    if not cuts:
        yield from _expression_in_a_variable(call)


def _expression_in_a_variable(call: Call) -> Iterator[Finding]:
    if len(call.fields) != 1 or not call.known:
        return
    field = call.fields[0]
    variable = field.word.sole_part
    if not isinstance(variable, Expansion):
        return
    words = field.text.split()
    works_if_split = len(words) > 1 and _judge(call, words) is _Verdict.WORKS
    if not works_if_split and not _is_sum(field):
        return
    message = f"the whole expression {cite(field.text)} is one argument, so expr only prints it"
    has_wildcard = bool(set(field.text) & set("*?["))
    fix = _unquoted(call, field, variable) if works_if_split and not has_wildcard else NO_FIX
    yield Finding(MISSING_SPACES, severity_of(call), message, field.word.span, _ADVICE, fix)


def _unquoted(call: Call, field: Field, variable: Expansion) -> Fix:
    if call.shell == "zsh" and isinstance(variable, Variable):
        return edit(call.command, field.word.span, f"${{={variable.name}}}")
    return edit(call.command, field.word.span, variable.source)


def _best_cuts(call: Call) -> Cuts:
    ways = {index: found for index in _suspects(call) if (found := _ways_to_cut(call.fields[index]))}
    second_best: Cuts = {}
    for cuts in islice(_combinations_of(ways), _MOST_TRIES):
        args = []
        for index, text in enumerate(call.texts):
            args += _words(cuts[index]) if index in cuts else [text]
        verdict = _judge(call, args)
        if verdict is _Verdict.WORKS and _is_plausible(call, args):
            return cuts
        if verdict is _Verdict.IS_ARITHMETIC and not second_best:
            second_best = cuts
    return second_best


def _combinations_of(ways: dict[int, list[list[str]]]) -> Iterator[Cuts]:
    """One or two arguments first. Then all of them, since a long line may have no spaces at all."""
    for size in [1, 2, *range(len(ways), 2, -1)]:
        for indexes in combinations(ways, size):
            for choice in product(*(ways[index] for index in indexes)):
                yield dict(zip(indexes, choice, strict=True))


def _suspects(call: Call) -> list[int]:
    """The arguments that may need cutting."""
    if call.syntax_error:
        return list(range(len(call.fields)))
    operands = [token.index for token in call.record.tokens if token.kind == "operand"]
    if len(operands) == 1 and not set(call.texts) & {*KEYWORDS, call.context.dialect.quote}:
        return [] if _DATE.fullmatch(call.texts[operands[0]]) else operands
    return [index for index in operands if _holds_arithmetic(call, index) and _stands_for_number(call, index)]


def _holds_arithmetic(call: Call, index: int) -> bool:
    text = call.texts[index]
    return _is_sum(call.fields[index]) or text.strip("()") != text


def _stands_for_number(call: Call, index: int) -> bool:
    if is_only_text(call, index):
        return False
    if neighbours(call.texts, index) & set(ARITHMETIC):
        return True
    for comparison in operations(call, *COMPARISONS):
        for operand, other in permutations(comparison.operands):
            if operand.index == index and _NUMBER.fullmatch(other.value):
                return True
    return False


def _is_sum(field: Field) -> bool:
    if len(field.text) > _LONGEST:
        return False
    return bool(_SUM.fullmatch(field.text)) and not _DATE.fullmatch(field.text)


def _ways_to_cut(field: Field) -> list[list[str]]:
    if field.text in (*INFIX, *SAME_AS, *NO_EQUIVALENT) or len(field.text) > _LONGEST:
        return []
    # With a digit for each character of a variable, no cut falls inside one.
    typed = "".join(atom.text if atom.is_literal else "9" for atom in field.chars)
    ways: dict[tuple[str, ...], list[str]] = {}
    for cut in _CUTS:
        replacements = list(field.text)
        for found in cut.finditer(typed):
            if found.lastindex:
                replacements[found.start(1)] = BREAK + replacements[found.start(1)]
                replacements[found.end(1) - 1] += BREAK
            elif found[0].isspace():
                replacements[found.start()] = BREAK
        words = _words(replacements)
        if len(words) > 1:
            ways.setdefault(tuple(words), replacements)
    return list(ways.values())


def _words(replacements: list[str]) -> list[str]:
    return [word for word in "".join(replacements).split(BREAK) if word]


def _judge(call: Call, args: list[str]) -> _Verdict:
    args = [_in_terms_of_expr(arg) for arg in args]
    if not parses(call, args) or any(arg in INFIX for arg in _operands(args)):
        return _Verdict.IS_NONSENSE
    if call.answer_to(args).error is None:
        return _Verdict.WORKS
    if all(_may_be_number(call, arg) for arg in _operands(args)):
        return _Verdict.IS_ARITHMETIC
    return _Verdict.IS_NONSENSE


def _in_terms_of_expr(arg: str) -> str:
    """Another rule sees to an operator that expr lacks."""
    if arg in NO_EQUIVALENT:
        return "+"
    return arg if arg.isalpha() else SAME_AS.get(arg, arg)


def _operands(args: list[str]) -> list[str]:
    """Of an expression that parses."""
    words = [arg for arg in args if arg not in ("(", ")")]
    if set(words) & set(KEYWORDS):
        return [word for word in words if word not in INFIX]
    return words[::2]


def _may_be_number(call: Call, arg: str) -> bool:
    """Or the name of a variable that holds one, or an argument that was not cut."""
    if _NUMBER.fullmatch(arg) or arg in call.texts or arg in call.inventory.assigned:
        return True
    value = call.variables.get(arg.strip("${}")) or ""
    return value.lstrip("-").isdigit()


def _is_plausible(call: Call, args: list[str]) -> bool:
    """A lone `12:30` or `http://host` is no match that has lost its spaces."""
    if len(call.texts) > 1 or args[1:2] != [":"] or " " in call.texts[0]:
        return True
    field = call.fields[0]
    ends_in_quoted_pattern = bool(field.expansions) and field.chars[-1].quoted
    return ends_in_quoted_pattern or any(char in args[-1] for char in "*[\\")
