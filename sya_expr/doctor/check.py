"""`check`: the findings in one file as plain data, and the file once it is fixed."""

import gc
import re
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from sya_expr.context import Context
from sya_expr.doctor.calls.reading import analyse
from sya_expr.doctor.calls.search import calls_among
from sya_expr.doctor.diagnosis import Diagnosis, diagnose, unreadable
from sya_expr.doctor.findings import NOTE, Finding
from sya_expr.doctor.fixing import examine_and_fix, examine_and_judge
from sya_expr.doctor.hosts.source_map import Lines
from sya_expr.doctor.hosts.sources import Source
from sya_expr.doctor.shell.syntax import Unreadable

_SURROUNDINGS = 300
# After code it holds for that line, and alone for the next.
_SILENCER = re.compile(r"#[ \t]*sya-expr:[ \t]*ignore\b[ \t]*[\[=]?([\w \t,-]*)")


def mentions_expr(text: str) -> bool:
    return bool(re.search(r"expr(?![\w=])", text))


class Located(NamedTuple):
    """A finding with its place, counted from 1, and the `row` of text around that."""

    code: str
    severity: str
    message: str
    help: str
    safety: str | None
    line: int
    column: int
    row: str
    span: tuple[int, int]  # in the row


@dataclass
class Checked:
    calls: list[int] = field(default_factory=list)
    findings: list[Located] = field(default_factory=list)
    fixed: str | None = None

    @property
    def faults(self) -> list[Located]:
        return [finding for finding in self.findings if finding.severity != NOTE]


def check(
    source: Source, context: Context, fixes: bool = False, unsafe: bool = False
) -> tuple[Checked, Checked]:
    """The file as it is, and as it is once `fixed`."""
    if not mentions_expr(source.text):
        return Checked(), Checked()

    def examine(source: Source) -> Diagnosis:
        diagnosis = _examine_each_call(source, context)
        gc.collect(0)  # the tree has cycles, and must go before that of the fixed text is built
        return _without_silenced(diagnosis)

    if not fixes:
        checked = _as_data(examine_and_judge(source, examine))
        return checked, checked
    before, after, _ = examine_and_fix(source, examine, only_safe=not unsafe)
    checked = _as_data(before)
    if after.text == before.text:
        return checked, checked
    return replace(checked, fixed=after.text), _as_data(after)


def _examine_each_call(source: Source, context: Context) -> Diagnosis:
    """Each call once, with what the whole text says of it."""
    try:
        analysed = analyse(source, context)
    except Unreadable as error:
        return Diagnosis(source.text, [unreadable(error)], gaps=1)
    calls = calls_among(analysed.commands, analysed)
    return diagnose(analysed, calls, to_examine=calls)


def _without_silenced(diagnosis: Diagnosis) -> Diagnosis:
    if "sya-expr:" not in diagnosis.text:
        return diagnosis
    lines = Lines(diagnosis.text)
    return replace(diagnosis, findings=[each for each in diagnosis.findings if not _is_silenced(each, lines)])


def _is_silenced(finding: Finding, lines: Lines) -> bool:
    number = lines.number_of(finding.span[0])
    rows = [lines.row(number)]
    if number > 1 and lines.row(number - 1).lstrip().startswith("#"):
        rows.append(lines.row(number - 1))
    for row in rows:
        if found := _SILENCER.search(row):
            codes = re.findall(r"[\w-]+", found[1])
            if finding.code in codes or not codes:
                return True
    return False


def _as_data(diagnosis: Diagnosis) -> Checked:
    lines = Lines(diagnosis.text)
    calls = sorted(lines.number_of(start) for start, _ in diagnosis.call_spans)
    findings = sorted(diagnosis.findings, key=lambda finding: finding.span)
    return Checked(calls, [_locate(finding, lines) for finding in findings])


def _locate(finding: Finding, lines: Lines) -> Located:
    start, end = finding.span
    number = lines.number_of(start)
    line_start, line_end = lines.starts[number - 1], lines.starts[number] - 1
    row_start, row_end = max(start - _SURROUNDINGS, line_start), min(start + _SURROUNDINGS, line_end)
    return Located(
        str(finding.code),
        finding.severity,
        finding.message,
        finding.full_help,
        finding.safety,
        line=number,
        column=start - line_start + 1,
        row=lines.text[row_start:row_end].removesuffix("\r"),
        span=(start - row_start, end - row_start),
    )
