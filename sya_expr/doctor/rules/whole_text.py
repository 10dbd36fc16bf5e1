"""Faults of a text, and not of one call: how it was saved, and what in it could not be checked."""

import re
from bisect import bisect_left
from collections.abc import Iterator

from sya_expr.doctor.calls.call import Call
from sya_expr.doctor.calls.reading import Analysed
from sya_expr.doctor.findings import ERROR, NOTE, Code, Finding
from sya_expr.doctor.hosts.source_map import Edit, has_lone_returns
from sya_expr.doctor.hosts.sources import BOM, Source
from sya_expr.doctor.shell.syntax import Simple
from sya_expr.visible import count, escape

CARRIAGE_RETURN = Code(
    "carriage-return",
    "The lines end as on Windows, and the shell keeps the carriage return in each last word",
    "expr a = a\r\n",
    "expr a = a\n",
)
BYTE_ORDER_MARK = Code(
    "byte-order-mark",
    "An editor put invisible bytes before the first line, and the shell reads them as text",
    "\ufeffexpr 1 + 2",
    "expr 1 + 2",
)
NOT_PLACED = Code(
    "not-placed",
    "A note: the word `expr` is there, but not as a call that can be checked",
    "xargs expr 1 +",
    advice="Explain that call alone, or use `audit`",
)
UNREADABLE = Code(
    "unreadable",
    "Some text is malformed, or is not sh, bash or zsh. Only a note, unless a call is lost in it",
    'expr "1',
    advice="Correct it, or explain the call alone",
)

_ABOUT_THE_WORD = ("not-called", "make-dollar")
_WORD = re.compile(r"(?<![\w$.{-])expr(?![\w.=:}/-])")


def faults_of_saving(source: Source, end_of_code: int | None = None) -> Iterator[Finding]:
    """What follows the `end_of_code` may be data, with any bytes at all."""
    is_beyond_its_host = source.is_wide or has_lone_returns(source.text.removesuffix("\r"))
    if source.host.passes_returns_on or (is_beyond_its_host and not source.host.takes_any_encoding):
        yield from _byte_order_mark(source)
        yield from _carriage_returns(source.text[:end_of_code])


def _byte_order_mark(source: Source) -> Iterator[Finding]:
    span, advice = (0, 1), "save it as UTF-8 without a mark"
    if source.is_wide:
        message = "the file is saved as UTF-16 or UTF-32, which no shell can read"
        yield Finding(BYTE_ORDER_MARK, ERROR, message, span, advice)
    elif source.text.startswith(BOM):
        message = "the text starts with a byte-order mark, which the shell reads as part of the first word"
        yield Finding(BYTE_ORDER_MARK, ERROR, message, span, advice, fix=(Edit(span, ""),))


def _carriage_returns(text: str) -> Iterator[Finding]:
    if "\r" not in text:
        return
    if has_lone_returns(text.removesuffix("\r")):
        fix = tuple(Edit(found.span(), "\n") for found in re.finditer(r"\r", text))
    else:
        fix = tuple(Edit(found.span(), "") for found in re.finditer(r"\r+(?=\n|\Z)", text))
    if fix:
        message = "lines end in a carriage return, which the shell takes for a part of the last word"
        yield Finding(CARRIAGE_RETURN, ERROR, message, fix[0].span, "save it with Unix line ends", fix)


def unchecked(
    text: str, analysed: Analysed, commands: list[Simple], calls: list[Call], findings: list[Finding]
) -> list[Finding]:
    """`commands` are those that hold the word `expr`."""
    if analysed.lost:
        return list(_gaps(analysed))
    return [*_gaps(analysed), *_not_placed(text, commands, calls, findings)]


def _gaps(analysed: Analysed) -> Iterator[Finding]:
    """An error for each call that is lost, or else one note for them all."""
    for trouble in analysed.lost:
        yield Finding(UNREADABLE, ERROR, f"this call could not be read: {escape(str(trouble))}", trouble.span)
    if analysed.parse_errors and not analysed.lost:
        first, *others = analysed.parse_errors
        more = f", here and in {count(len(others), 'more place')}" if others else ""
        message = f"some text could not be read{more}: {escape(str(first))}"
        yield Finding(UNREADABLE, NOTE, message, first.span, "the rest was still checked")


def commands_with_expr(text: str, commands: list[Simple]) -> list[Simple]:
    places = [found.start() for found in re.finditer("expr", text)] + [len(text)]
    return [command for command in commands if places[bisect_left(places, command.span[0])] < command.span[1]]


def _not_placed(
    text: str, commands: list[Simple], calls: list[Call], findings: list[Finding]
) -> list[Finding]:
    placed = {call.name.span[1] for call in calls}
    blamed = {place for each in findings if each.code in _ABOUT_THE_WORD for place in range(*each.span)}
    if not calls and not commands:  # nothing else would say that it was seen
        stretches = [found.span() for found in re.finditer(r"(?m)^[ \t]*[^#\s].*", text)]
    else:
        stretches = [command.span for command in commands]
    words = {found.span() for stretch in stretches for found in _WORD.finditer(text, *stretch)}
    message = "this word expr is no call that can be placed, so it was not checked"
    advice = "if it is run, explain that call alone, or use sya-expr audit"
    notes = []
    for start, end in sorted(words):
        is_call = end in placed or end + 1 in placed  # a quote may close it
        if not is_call and start not in blamed:
            notes.append(Finding(NOT_PLACED, NOTE, message, (start, end), advice))
    return notes
