"""Characters that were meant for the shell, and that make or cron took first."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import TYPE_CHECKING

from sya_expr.doctor.calls.call import Call, Confidence
from sya_expr.doctor.findings import ERROR, Code, Finding, cite
from sya_expr.doctor.hosts.kinds import CRON, MAKE
from sya_expr.doctor.hosts.source_map import NO_FIX, Edit
from sya_expr.doctor.hosts.sources import Source, as_meant
from sya_expr.doctor.shell.syntax import NO_EDITS, Hole, expansions_in

if TYPE_CHECKING:
    from sya_expr.doctor.hosts.make.variables import Dollars

MAKE_DOLLAR = Code(
    "make-dollar",
    "In a Makefile, a single `$` is make's own",
    "all:\n\t@i=3; expr $i + 1",
    "all:\n\t@i=3; expr $$i + 1",
)
CRON_PERCENT = Code(
    "cron-percent",
    "In a crontab, a bare `%` ends the command",
    "0 4 * * * expr 9 % 2",
    r"0 4 * * * expr 9 \% 2",
)

_SHORT_REFERENCE = re.compile(r"\$([A-Za-z_]\w*)")
_LONG_REFERENCE = re.compile(r"\$[({]([^\s$(){}:]+)(\s|[)}])")
_COMMANDS_WITHOUT_ARGUMENTS = ("nproc", "pwd")
_ADVICE = "write $$ for a $ of the shell"


def taken_by_host(source: Source, calls: list[Call]) -> Iterator[Finding]:
    if source.host is CRON:
        yield from _bare_percents(source)
    elif source.host is MAKE:
        from sya_expr.doctor.hosts.make.variables import Dollars  # only a Makefile pays for it

        dollars = Dollars(as_meant(source))
        yield from _calls_that_make_takes(dollars)
        for call in calls:
            if call.confidence is Confidence.CERTAIN:
                yield from _operands_that_make_takes(call, source.text, dollars)


def _bare_percents(source: Source) -> Iterator[Finding]:
    from sya_expr.doctor.hosts import crontab

    message = "cron ends the command at a bare %, and gives it the rest of the line as input"
    for offsets in crontab.stray_percents(source.text):
        fix = tuple(Edit((offset, offset), "\\") for offset in offsets)
        yield Finding(CRON_PERCENT, ERROR, message, (offsets[0], offsets[0] + 1), r"write \%", fix)


def _calls_that_make_takes(dollars: Dollars) -> Iterator[Finding]:
    message = "make takes this for a variable of its own, which is empty, so expr never runs"
    for start, is_for_shell in dollars.calls_as_variables():
        span, opening = (start, start + len("$(expr")), "$$(" if is_for_shell else "$(shell "
        fix = (Edit((start, start + len("$(")), opening),)
        yield Finding(MAKE_DOLLAR, ERROR, message, span, f"write {opening}expr ...)", fix)


def _operands_that_make_takes(call: Call, text: str, dollars: Dollars) -> Iterator[Finding]:
    holes = [part for word in call.words for part in expansions_in(word.parts) if isinstance(part, Hole)]
    for hole in holes:
        start = hole.span[0]
        if short := _SHORT_REFERENCE.match(text, start):
            finding = _short_reference(call, hole, short[1], dollars)
        elif long := _LONG_REFERENCE.match(text, start):
            finding = _long_reference(call, hole, long, dollars)
        else:
            finding = None
        if finding and NO_EDITS in call.command.layers:
            finding = finding._replace(fix=NO_FIX)
        if finding:
            yield finding._replace(call=call.name.span)


def _short_reference(call: Call, hole: Hole, name: str, dollars: Dollars) -> Finding | None:
    """`$i` or `$count`. Of that, make takes one letter."""
    if dollars.is_defined(name[0]):
        return None
    if name[1:].strip("0123456789"):
        return _doubled(hole, f"make reads ${name} as its own empty ${name[0]}, and then {name[1:]}")
    if name in call.inventory.assigned:
        return _doubled(hole, f"make takes ${name[0]} for a variable of its own, which is empty")
    return None  # it may come from the command line, as in `make N=3`


def _long_reference(call: Call, hole: Hole, found: re.Match[str], dollars: Dollars) -> Finding | None:
    """`$(date +%s)`, `${i}` or `$(i)`."""
    name, has_arguments = found[1], found[2].isspace()
    if dollars.is_defined(name) or name == "expr":
        return None
    if has_arguments or (name in _COMMANDS_WITHOUT_ARGUMENTS and not dollars.has_includes):
        return _doubled(hole, f"make has no function or variable {cite(name)}, so this gives nothing")
    if name.islower() and name in call.inventory.assigned and not dollars.has_includes:
        message = f"make takes {cite(name)} for a variable of its own, which is empty"
        fix = (Edit(found.span(), "$${" + name + "}"),)  # to the shell, `$(i)` would be a command
        return Finding(MAKE_DOLLAR, ERROR, message, hole.span, _ADVICE, fix)
    return None


def _doubled(hole: Hole, message: str) -> Finding:
    start = hole.span[0]
    return Finding(MAKE_DOLLAR, ERROR, message, hole.span, _ADVICE, fix=(Edit((start, start), "$"),))
