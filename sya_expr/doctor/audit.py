"""The findings of many calls, grouped and counted."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from rich.text import Text

from sya_expr.context import Context
from sya_expr.doctor import report
from sya_expr.doctor.arguments import diagnose_received, line_of
from sya_expr.doctor.calls.queries import ARITHMETIC
from sya_expr.doctor.explainer import Explanation
from sya_expr.doctor.findings import ERROR, NOTE, WARNING, Finding
from sya_expr.doctor.json_report import finding_data
from sya_expr.doctor.rules.statuses import ZERO_STATUS
from sya_expr.portability import answer_in
from sya_expr.visible import count

_SEVERITIES = (ERROR, WARNING, NOTE)
_EXAMPLES = 3


@dataclass
class Entry:
    """A finding, the first call that had it, and how many did."""

    finding: Finding
    explanation: Explanation
    args: list[str]
    folder: str
    calls: int = 0


def _is_counting(args: Iterable[str], context: Context) -> bool:
    """Most calls of a build are sums like `41 + 1`, and no rule has anything to say of those."""
    match list(args):
        case [left, "+" | "-" | "*" | "/" | "%", right] as words if left.isdigit() and right.isdigit():
            return len(left + right) < 18 and answer_in(context.dialect, words, context.locale).error is None
    return False


def tally(calls: Mapping[tuple[str, ...], int], context: Context) -> list[Entry]:
    """`calls` counts each folder with its arguments. The gravest and commonest findings come first."""
    entries: dict[tuple[str, str, str], Entry] = {}
    for (folder, *args), times in calls.items():
        if _is_counting(args, context):
            continue
        folder = context.locale.to_unicode(folder)
        explanation = diagnose_received(args, context, folder)
        for finding in explanation.findings:
            entry = Entry(finding, explanation, [context.locale.to_unicode(arg) for arg in args], folder)
            entries.setdefault((finding.severity, finding.code, finding.message), entry).calls += times
    return sorted(
        entries.values(), key=lambda e: (_SEVERITIES.index(e.finding.severity), e.finding.code, -e.calls)
    )


def call_before_failure(call: tuple[str, ...], status: int, context: Context) -> list[Entry]:
    """The command failed right after this call. Its status of 1 may be why."""
    answer = answer_in(context.dialect, call[1:], context.locale)
    if answer.status != 1:
        return []
    folder, *args = map(context.locale.to_unicode, call)
    message = f"the command failed right after this call gave {answer.value or 'nothing'}, with status 1"
    advice = "if set -e or && stopped there, add || [ $? -eq 1 ] to the call"
    # A failed test is commonplace, so it is suspect only where its very status came out.
    severity = WARNING if status == 1 or set(args) & set(ARITHMETIC) else NOTE
    line = line_of(args)
    finding = Finding(ZERO_STATUS, severity, message, (0, len(line)), advice)
    return [Entry(finding, Explanation(line), args, folder, calls=1)]


def as_data(total: int, entries: list[Entry]) -> dict[str, Any]:
    findings = [
        finding_data(entry.finding)
        | {"count": entry.calls, "args": entry.args, "folder": entry.folder, "fixed": entry.explanation.fixed}
        for entry in entries
    ]
    return {"calls": total, "findings": findings}


def summary(total: int, entries: list[Entry], width: int) -> report.Parts:
    totals: Counter[str] = Counter()
    for (severity, code), group in groupby(
        entries, lambda entry: (entry.finding.severity, entry.finding.code)
    ):
        members = list(group)
        calls = sum(entry.calls for entry in members)
        totals[severity] += calls
        yield Text(f"--- {code}: {count(calls, 'call')}", "aside")
        for entry in members[:_EXAMPLES]:
            yield from report.finding_parts(entry.explanation.text, entry.finding, width)
            yield from report.fix_parts(entry.explanation)
        if rest := sum(entry.calls for entry in members[_EXAMPLES:]):
            yield Text(f"... and {rest:,} more, which --json lists", "aside")
        yield ""
    counts = ", ".join(count(totals[severity], severity) for severity in _SEVERITIES)
    yield Text(f"sya-expr audit: {count(total, 'call')} of expr; {counts}", "heading")
