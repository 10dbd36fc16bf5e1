"""Diagnoses a call from its arguments alone, when the line that made them is gone.

The arguments are quoted into a line for the usual rules. What the shell did can only be guessed
from the traces that it left, so these findings say "probably".
"""

import os
import re
from collections.abc import Iterator, Sequence

from sya_expr.calls.call import Call
from sya_expr.calls.probes import INFIX, KEYWORDS, parses
from sya_expr.context import Context
from sya_expr.doctor.diagnosis import Diagnosis, diagnose
from sya_expr.doctor.findings import ERROR, WARNING, Finding, cite
from sya_expr.doctor.rules.expansions import EMPTY_VARIABLE, GLOB, WORD_SPLIT
from sya_expr.hosts.edited import Edit
from sya_expr.operators import operators_of
from sya_expr.shell.quoting import quote
from sya_expr.text import UTF8
from sya_expr.tracing.record import MOST_ARGUMENTS

_SYNTAX = {*INFIX, *KEYWORDS, "(", ")"}
_QUOTE_IT = 'put the variable in double quotes: "$name"'


def line_of(args: Sequence[str]) -> str:
    return " ".join(["expr", *map(quote, args)])


def _span(args: Sequence[str], start: int, end: int) -> tuple[int, int]:
    return len(line_of(args[:start])) + 1, len(line_of(args[:end]))


def _expanded_files(args: Sequence[str], folder: str) -> tuple[int, int, str] | None:
    """The first stretch of arguments that are files where a `*` or a `.*` belongs."""

    def is_file(index: int) -> bool:
        return (
            args[index] != ""
            and "/" not in args[index]
            and os.path.lexists(UTF8.encode(f"{folder}/{args[index]}"))
        )

    for start in range(1, len(args)):
        is_pattern = args[start - 1] == ":" and args[start].startswith(".") and args[start] not in (".", "..")
        is_pattern = is_pattern or list(args[start - 1 : start + 2]) == [":", ".", ".."]
        follows_operand = args[start - 1] == ")" or re.fullmatch("-?[0-9]+", args[start - 1])
        if not (is_pattern or (follows_operand and args[start] not in _SYNTAX)) or not is_file(start):
            continue
        end = start
        while end < len(args) and is_file(end) and args[end].startswith(".") == is_pattern:
            end += 1
        if is_pattern:
            return start, end, ".*"
        if end == len(args) or (args[end] in INFIX):
            end -= 1  # the right side of the product happens to name a file too
        if end > start:
            return start, end, "*"
    return None


def _split_or_empty(call: Call) -> Iterator[Finding]:
    texts = call.texts
    if len(texts) > MOST_ARGUMENTS:
        return
    error = call.syntax_error_in(texts)
    lost = "an empty variable with no quotes makes no argument"
    if not error:
        if texts[0] == "+" and "".join(texts[1:2]).isdigit() and not {":", "="} & set(texts):
            message = f"the left side of this + is probably missing: {lost}"
            yield Finding(
                EMPTY_VARIABLE,
                WARNING,
                message,
                call.span_of(0),
                "give the variable a value, or ${name:-0}",
            )
        return
    for index in range(len(texts) + 1):
        if parses(call, [*texts[:index], "1", *texts[index:]]):
            place = call.span_of(min(index, len(texts) - 1) if texts else None)
            yield Finding(
                EMPTY_VARIABLE,
                ERROR,
                f"an operand is missing here, probably because {lost}",
                place,
                _QUOTE_IT,
            )
            return
    if error.kind not in ("extra-argument", "unclosed-before") or not (
        run := _split_run(call, error.index or 1)
    ):
        return
    pieces = texts[slice(*run)]
    span = call.span_of(run[0])[0], call.span_of(run[1] - 1)[1]
    if all(piece.lstrip("-").isdigit() for piece in pieces):
        message = "an operator is missing between these numbers, or the shell split a value with no quotes"
        yield Finding(WORD_SPLIT, ERROR, message, span, _QUOTE_IT)
    else:
        message = f"these {len(pieces)} arguments are probably one value, which the shell split at its spaces"
        yield Finding(WORD_SPLIT, ERROR, message, span, _QUOTE_IT, (Edit(span, quote(" ".join(pieces))),))


def _split_run(call: Call, culprit: int) -> tuple[int, int] | None:
    """The plain arguments around `culprit` that were one. After a keyword, its last operands stay apart."""
    texts = call.texts
    start = end = culprit - 1
    while start and texts[start - 1] not in _SYNTAX:
        start -= 1
    while end < len(texts) and texts[end] not in _SYNTAX:
        end += 1
    if (
        start
        and (keyword := operators_of(call.context.dialect).get(texts[start - 1]))
        and keyword.spelling in KEYWORDS
    ):
        end -= keyword.arity - 1
    return (start, end) if end - start > 1 else None


def _file_names(call: Call) -> Iterator[Finding]:
    """In a trace from another machine, words between two numbers are all that is left of a `*`."""
    if call.syntax_error and (found := re.search("n(w+)n", "".join(map(_kind, call.texts)))):
        start, end = found.span(1)
        if end - start > 1 or "." in call.texts[start]:
            span = call.span_of(start)[0], call.span_of(end - 1)[1]
            message = (
                f"the shell probably replaced a * with file names, starting with {cite(call.texts[start])}"
            )
            yield Finding(GLOB, ERROR, message, span, r"write \*", (Edit(span, r"\*"),))


def _kind(arg: str) -> str:
    return "o" if arg in _SYNTAX else "n" if re.fullmatch("-?[0-9]+", arg) else "w"


GUESSES = [_file_names, _split_or_empty]


def diagnose_received(args: Sequence[str], context: Context, folder: str = ".") -> Diagnosis:
    args = [context.locale.to_unicode(arg) for arg in args]
    mended, first = args, None
    for _ in range(10):
        if not (found := _expanded_files(mended, folder)):
            break
        start, end, wildcard = found
        mended, first = [*mended[:start], wildcard, *mended[end:]], first or found
    if first:
        start, end, wildcard = first
        after = diagnose(line_of(mended), {}, context)
        files = f"{end - start:,} file names, starting with" if end - start > 1 else "the file name"
        message = f"the shell probably replaced a {wildcard} with {files} {cite(args[start])}"
        finding = Finding(
            GLOB,
            ERROR if wildcard == "*" else WARNING,
            message,
            _span(args, start, end),
            f"write {quote(wildcard)}",
        )
        is_cured = after.is_cured or not after.faults
        return Diagnosis(line_of(args), [], [finding], after.fixed or after.line, is_cured)
    diagnosis = diagnose(line_of(args), {}, context, last_resort=[_split_or_empty])
    return Diagnosis(diagnosis.line) if diagnosis.status == 2 else diagnosis
