"""`sya-expr check`: every call of expr in whole scripts and build files."""

from __future__ import annotations

import argparse
import json
from collections import Counter
from dataclasses import dataclass
from functools import partial
from textwrap import fill
from typing import TYPE_CHECKING

from sya_expr.cli import process, scripts
from sya_expr.cli.common import CommandError, put, say
from sya_expr.context import Context
from sya_expr.doctor.hosts.kinds import HOSTS
from sya_expr.errors import INVALID
from sya_expr.visible import count, escape, listed

if TYPE_CHECKING:
    from sya_expr.doctor.check import Checked

SUMMARY = "check the expr calls in scripts and build files, without a run"
_SEARCHED = listed([host.title for host in HOSTS if host.title], "and")
DESCRIPTION = fill(
    f"Check the files, or search the folders (default: this one) for {_SEARCHED}. "
    "The comment `# sya-expr: ignore[CODE]` silences a code on its line, or if it stands alone on the next. "
    "The status is 0, 1 if a fault is left, or 2 if a call cannot be read.",
    width=79,
    break_on_hyphens=False,
)
EXAMPLES = ["sya-expr check build.sh", "sya-expr check --diff --unsafe scripts/"]

_NAMES_SHOWN = 3


@dataclass
class Outcome:
    path: str
    checked: Checked
    fixed: int = 0
    diff: bytes = b""
    trouble: str = ""
    status: int = 0


def add_arguments(parser: argparse.ArgumentParser) -> None:
    scripts.add_paths(parser)
    parser.add_argument(
        "--format", choices=("text", "gcc", "json"), default="text", help="gcc is for editors"
    )
    parser.add_argument("--notes", action="store_true", help="list the notes, and not only count them")
    fixes = parser.add_mutually_exclusive_group()
    fixes.add_argument("--diff", action="store_true", help="show the safe fixes, in place of the findings")
    fixes.add_argument("--fix", action="store_true", help="apply the safe fixes")
    parser.add_argument(
        "--unsafe", action="store_true", help="add the fixes that may change a run that worked"
    )


def _check_one(options: argparse.Namespace, context: Context, path: str) -> Outcome:
    from sya_expr.doctor.check import Checked, Located, check

    try:
        script = scripts.load(path, context.locale)
    except CommandError as error:
        reason = str(error).rpartition(": ")[2]
        return Outcome(
            path,
            Checked([], [Located("unreadable", "error", reason, "", None, 1, 1, "", (0, 0))]),
            status=INVALID,
        )
    source = script.as_source(options.shell, context.locale)
    before, after = check(source, context, options.diff or options.fix, options.unsafe)
    outcome = Outcome(path, before)
    if before.fixed and options.diff:
        outcome.diff = script.diff(before.fixed)
    elif before.fixed:
        try:
            script.replace(before.fixed, context.locale)
            outcome = Outcome(path, after, len(before.faults) - len(after.faults))
        except CommandError as error:
            return Outcome(path, before, trouble=str(error), status=error.status)
    faults = outcome.checked.faults
    outcome.status = INVALID if any(each.code == "unreadable" for each in faults) else int(bool(faults))
    return outcome


def run(options: argparse.Namespace, context: Context) -> int:
    locale = context.locale
    found = scripts.find(options.paths + (options.rest or []) or ["."], options, locale)
    paths = found.paths
    if options.fix and "-" in paths:
        raise CommandError("--fix needs a file to replace; use --diff with stdin")
    if options.diff and options.format == "json":
        raise CommandError("--diff prints a diff, and has no --format json")
    outcomes = scripts.each_of(paths, partial(_check_one, options, context), "check", locale)

    if options.format == "json":
        put(json.dumps({"files": [_as_data(each, context) for each in outcomes]}).encode() + b"\n")
    elif options.diff:
        scripts.put_diff(b"".join(each.diff for each in outcomes))
    _show([each for each in outcomes if not options.diff or each.status == INVALID], options, context)
    for trouble in filter(None, (each.trouble for each in outcomes)):
        say(f"sya-expr check: {trouble}", locale)
    if options.format == "text":
        unread = [each.path for each in outcomes if each.status == INVALID] + found.passed_over
        lines = _summary(outcomes, options) + _about_unread([locale.to_unicode(path) for path in unread])
        _write(locale.encode(locale.from_unicode("\n".join(lines) + "\n")), options)
    return max((each.status for each in outcomes), default=0)


def _as_data(outcome: Outcome, context: Context) -> dict[str, object]:
    fields = ("code", "severity", "message", "help", "line", "column")
    findings = [
        {name: getattr(each, name) for name in fields} | {"cure": each.safety}
        for each in outcome.checked.findings
    ]
    return {
        "path": context.locale.to_unicode(outcome.path),
        "calls": outcome.checked.calls,
        "findings": findings,
    }


def _show(outcomes: list[Outcome], options: argparse.Namespace, context: Context) -> None:
    locale, descriptor = context.locale, 2 if options.diff else 1
    shown = [
        (escape(locale.to_unicode(each.path)), finding)
        for each in outcomes
        for finding in (each.checked.findings if options.notes else each.checked.faults)
    ]
    if options.format == "json" or not shown:
        return
    if options.format == "gcc":
        lines = (
            f"{path}:{at.line}:{at.column}: {at.severity}: {at.message} [{at.code}]\n" for path, at in shown
        )
        data = locale.encode(locale.from_unicode("".join(lines)))
    else:
        from sya_expr.doctor.report import located_parts
        from sya_expr.tracing.views.terminal.screen import render, width_of

        data = render(
            (part for each in shown for part in located_parts(*each, width_of(descriptor))),
            locale,
            descriptor,
        )
    _write(data, options)


def _write(data: bytes, options: argparse.Namespace) -> None:
    """A diff has stdout to itself."""
    if options.diff:
        process.write_aside(data)
    else:
        put(data)


def _summary(outcomes: list[Outcome], options: argparse.Namespace) -> list[str]:
    findings = [finding for each in outcomes for finding in each.checked.findings]
    severities, fixes = Counter(each.severity for each in findings), Counter(each.safety for each in findings)
    totals = ", ".join(count(severities[name], name) for name in ("error", "warning", "note"))
    calls = count(sum(len(each.checked.calls) for each in outcomes), "call")
    lines = [f"{calls} of expr in {count(len(outcomes), 'file')}: {totals}"]
    if severities["note"] and not options.notes:
        lines[0] += " (--notes lists them)"
    if options.fix:
        lines.append(f"Fixed {count(sum(max(each.fixed, 0) for each in outcomes), 'fault')}.")
    elif fixes["safe"] and not options.diff:
        lines.append(f"{count(fixes['safe'], 'safe fix')}: --diff shows, and --fix applies.")
    if fixes["unsafe"] and not options.unsafe:
        lines.append(f"--unsafe adds {count(fixes['unsafe'], 'fix')} that may change a run that worked.")
    return lines


def _about_unread(paths: list[str]) -> list[str]:
    if not paths:
        return []
    names = [escape(path) for path in paths[:_NAMES_SHOWN]]
    if len(paths) > _NAMES_SHOWN:
        names.append("...")
    files = f"{len(paths):,} files that seem to call expr were"
    if len(paths) == 1:
        files = "1 file that seems to call expr was"
    return [f"{files} not read, or not in full: {', '.join(names)}"]
