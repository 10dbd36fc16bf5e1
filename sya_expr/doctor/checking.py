"""`check`: the findings in one file as plain data, and the file once it is mended."""

import re
from bisect import bisect_right
from dataclasses import dataclass, field, replace

from sya_expr.context import Context
from sya_expr.doctor.diagnosis import Diagnosis, mend, survey_once
from sya_expr.doctor.findings import NOTE, Finding
from sya_expr.hosts.sources import Source, has_lone_returns

_SURROUNDINGS = 300
# After code it holds for that line, and alone for the next.
_SILENCER = re.compile(r"#[ \t]*sya-expr:[ \t]*ignore\b[ \t]*[\[=]?([\w \t,-]*)")


def mentions_expr(text: str) -> bool:
    return bool(re.search(r"expr(?![\w=])", text))


@dataclass
class Located:
    """A finding with its place, counted from 1, and the `row` of text around that."""

    code: str
    severity: str
    message: str
    help: str
    cure: str | None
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


class Lines:
    def __init__(self, text: str) -> None:
        self.text = text
        line_end = "\r" if has_lone_returns(text) else "\n"
        self.starts = [0, *(found.end() for found in re.finditer(line_end, text)), len(text) + 1]

    def number_of(self, offset: int) -> int:
        return bisect_right(self.starts, offset)

    def row(self, number: int) -> str:
        return self.text[self.starts[number - 1] : self.starts[number] - 1].removesuffix("\r")

    def locate(self, finding: Finding) -> Located:
        start, end = finding.span
        number = self.number_of(start)
        column = start - self.starts[number - 1] + 1
        about = str(finding.code), finding.severity, finding.message, finding.help, finding.cure
        first = max(start - _SURROUNDINGS, self.starts[number - 1])
        row = self.text[first : min(start + _SURROUNDINGS, self.starts[number] - 1)].removesuffix("\r")
        return Located(*about, number, column, row, (start - first, end - first))

    def is_silenced(self, finding: Finding) -> bool:
        number = self.number_of(finding.span[0])
        above = self.row(number - 1) if number > 1 else ""
        for row in self.row(number), above * above.lstrip().startswith("#"):
            if found := _SILENCER.search(row):
                codes = re.findall(r"[\w-]+", found[1])
                if finding.code in codes or not codes:
                    return True
        return False


def check(
    source: Source, context: Context, mends: bool = False, unsafe: bool = False
) -> tuple[Checked, Checked]:
    """The file as it is, and as it is once `fixed`."""
    if not mentions_expr(source.text):
        return Checked(), Checked()

    def examine(source: Source) -> Diagnosis:
        diagnosis = survey_once(source, context)
        if "sya-expr:" not in source.text:
            return diagnosis
        lines = Lines(source.text)
        return replace(
            diagnosis, findings=[each for each in diagnosis.findings if not lines.is_silenced(each)]
        )

    if not mends:
        return (checked := _as_data(examine(source))), checked
    before, after = mend(source, examine, only_safe=not unsafe)
    checked = _as_data(before)
    return checked, _as_data(after) if before.fixed else checked


def _as_data(diagnosis: Diagnosis) -> Checked:
    lines = Lines(diagnosis.line)
    calls = sorted(lines.number_of(call.name.span[0]) for call in diagnosis.unreached)
    findings = sorted(diagnosis.findings, key=lambda finding: finding.span)
    return Checked(calls, [lines.locate(finding) for finding in findings], diagnosis.fixed)
