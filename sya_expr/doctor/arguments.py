"""Diagnoses a call from its arguments alone, when the line that made them is gone.

The arguments are quoted into a line for the usual rules. What the shell did can only be guessed
from the traces that it left, so these findings say "probably".
"""

import os
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from sya_expr.context import Context
from sya_expr.doctor.calls.call import Call
from sya_expr.doctor.calls.queries import INFIX, KEYWORDS, parses
from sya_expr.doctor.explainer import Explainer, Explanation
from sya_expr.doctor.findings import ERROR, WARNING, Finding, cite
from sya_expr.doctor.hosts.source_map import Edit
from sya_expr.doctor.hosts.sources import Source
from sya_expr.doctor.rules import Rule
from sya_expr.doctor.rules.expansions import EMPTY_VARIABLE, GLOB, WORD_SPLIT
from sya_expr.operators import operators_of
from sya_expr.quoting import quote
from sya_expr.text import UTF8
from sya_expr.tracing.record import MOST_ARGUMENTS

_SYNTAX = {*INFIX, *KEYWORDS, "(", ")"}
_INTEGER = re.compile("-?[0-9]+")
_QUOTE_IT = 'put the variable in double quotes: "$name"'
_VANISHES = "an empty variable with no quotes makes no argument"
_MOST_WILDCARDS = 10


class _Expanded(NamedTuple):
    """A stretch of arguments that the shell probably made of one wildcard."""

    start: int
    end: int
    wildcard: str


def line_of(args: Sequence[str]) -> str:
    return " ".join(["expr", *map(quote, args)])


def diagnose_received(args: Sequence[str], context: Context, folder: str = ".") -> Explanation:
    args = [context.locale.to_unicode(arg) for arg in args]
    if first := _expanded_files(args, folder):
        after = _diagnose(_with_wildcards(args, folder), context)
        is_fully_fixed = after.is_fully_fixed or not after.faults
        return Explanation(
            line_of(args),
            [_glob(args, first)],
            fixed=after.fixed or after.text,
            is_fully_fixed=is_fully_fixed,
        )
    explanation = _diagnose(args, context, last_resort=[_split_or_empty])
    return Explanation(explanation.text) if explanation.is_unreadable else explanation


def _diagnose(args: Sequence[str], context: Context, last_resort: Sequence[Rule] = ()) -> Explanation:
    return Explainer(context, last_resort=last_resort).explain(Source(line_of(args)))


# Wildcards, where the folder is at hand.


def _glob(args: Sequence[str], expanded: _Expanded) -> Finding:
    start, end, wildcard = expanded
    files = f"{end - start:,} file names, starting with" if end - start > 1 else "the file name"
    message = f"the shell probably replaced a {wildcard} with {files} {cite(args[start])}"
    span = len(line_of(args[:start])) + 1, len(line_of(args[:end]))
    return Finding(GLOB, ERROR if wildcard == "*" else WARNING, message, span, f"write {quote(wildcard)}")


def _with_wildcards(args: Sequence[str], folder: str) -> Sequence[str]:
    for _ in range(_MOST_WILDCARDS):
        found = _expanded_files(args, folder)
        if not found:
            break
        args = [*args[: found.start], found.wildcard, *args[found.end :]]
    return args


def _expanded_files(args: Sequence[str], folder: str) -> _Expanded | None:
    """The first stretch of arguments that are files where a `*` or a `.*` belongs."""
    for start in range(1, len(args)):
        if _may_be_from_pattern(args, start):
            wildcard = ".*"
            end = _end_of_files(args, start, folder, are_hidden=True)
        elif _may_be_from_product(args, start):
            wildcard = "*"
            end = _end_of_files(args, start, folder, are_hidden=False)
            if end == len(args) or args[end] in INFIX:
                end -= 1  # the right side of the product happens to name a file too
        else:
            continue
        if end > start:
            return _Expanded(start, end, wildcard)
    return None


def _may_be_from_pattern(args: Sequence[str], index: int) -> bool:
    if args[index - 1] != ":":
        return False
    is_hidden_file = args[index].startswith(".") and args[index] not in (".", "..")
    return is_hidden_file or list(args[index : index + 2]) == [".", ".."]


def _may_be_from_product(args: Sequence[str], index: int) -> bool:
    follows_operand = args[index - 1] == ")" or bool(_INTEGER.fullmatch(args[index - 1]))
    return follows_operand and args[index] not in _SYNTAX


def _end_of_files(args: Sequence[str], start: int, folder: str, are_hidden: bool) -> int:
    end = start
    while end < len(args) and _is_file(args[end], folder) and args[end].startswith(".") == are_hidden:
        end += 1
    return end


def _is_file(name: str, folder: str) -> bool:
    return name != "" and "/" not in name and os.path.lexists(UTF8.encode(f"{folder}/{name}"))


# Rules that guess.


def _split_or_empty(call: Call) -> Iterator[Finding]:
    if len(call.texts) > MOST_ARGUMENTS:
        return
    finding = (_missing_operand(call) or _split_value(call)) if call.syntax_error else _lone_plus(call)
    if finding:
        yield finding


def _lone_plus(call: Call) -> Finding | None:
    """GNU takes the `+` of `expr + 1` for a quote, and prints 1."""
    texts = call.texts
    starts_like_a_sum = len(texts) > 1 and texts[0] == "+" and texts[1].isdigit()
    if not starts_like_a_sum or ":" in texts or "=" in texts:
        return None
    message = f"the left side of this + is probably missing: {_VANISHES}"
    advice = "give the variable a value, or ${name:-0}"
    return Finding(EMPTY_VARIABLE, WARNING, message, call.span_of(0), advice)


def _missing_operand(call: Call) -> Finding | None:
    texts = call.texts
    for index in range(len(texts) + 1):
        if parses(call, [*texts[:index], "1", *texts[index:]]):
            span = call.span_of(min(index, len(texts) - 1) if texts else None)
            message = f"an operand is missing here, probably because {_VANISHES}"
            return Finding(EMPTY_VARIABLE, ERROR, message, span, _QUOTE_IT)
    return None


def _split_value(call: Call) -> Finding | None:
    error = call.syntax_error
    if not error or error.kind not in ("extra-argument", "unclosed-before"):
        return None
    start, end = _plain_arguments_around(call, error.index or 1)
    if end - start < 2:
        return None
    pieces = call.texts[start:end]
    span = call.span_of(start)[0], call.span_of(end - 1)[1]
    if all(piece.lstrip("-").isdigit() for piece in pieces):
        message = "an operator is missing between these numbers, or the shell split a value with no quotes"
        return Finding(WORD_SPLIT, ERROR, message, span, _QUOTE_IT)
    message = f"these {len(pieces)} arguments are probably one value, which the shell split at its spaces"
    return Finding(WORD_SPLIT, ERROR, message, span, _QUOTE_IT, fix=(Edit(span, quote(" ".join(pieces))),))


def _plain_arguments_around(call: Call, culprit: int) -> tuple[int, int]:
    """After a keyword, its last operands stay apart."""
    texts = call.texts
    start = end = culprit - 1
    while start and texts[start - 1] not in _SYNTAX:
        start -= 1
    while end < len(texts) and texts[end] not in _SYNTAX:
        end += 1
    operator = operators_of(call.context.dialect).get(texts[start - 1]) if start else None
    if operator and operator.spelling in KEYWORDS:
        end -= operator.arity - 1
    return start, end


def _file_names(call: Call) -> Iterator[Finding]:
    """In a trace from another machine, words between two numbers are all that is left of a `*`."""
    found = re.search("n(w+)n", "".join(map(_letter_for, call.texts)))
    if not call.syntax_error or not found:
        return
    start, end = found.span(1)
    if end - start == 1 and "." not in call.texts[start]:
        return
    span = call.span_of(start)[0], call.span_of(end - 1)[1]
    message = f"the shell probably replaced a * with file names, starting with {cite(call.texts[start])}"
    yield Finding(GLOB, ERROR, message, span, r"write \*", fix=(Edit(span, r"\*"),))


def _letter_for(arg: str) -> str:
    """o for an operator, n for a number, and w for any other word."""
    if arg in _SYNTAX:
        return "o"
    return "n" if _INTEGER.fullmatch(arg) else "w"


GUESSES = [_file_names, _split_or_empty]
