"""A diagnosis for people, with rich, and for programs, as plain data."""

from collections.abc import Iterator
from typing import Any

from rich.cells import cell_len
from rich.console import RenderableType
from rich.padding import Padding
from rich.text import Text

from sya_expr.doctor.calls import Call
from sya_expr.doctor.diagnosis import Diagnosis
from sya_expr.doctor.findings import Finding
from sya_expr.doctor.rules.results import EXPR_ERROR
from sya_expr.visible import escape, show

Parts = Iterator[RenderableType]

_MOST_SHOWN = 12


def _excerpt(line: str, finding: Finding, width: int) -> Parts:
    """The row of `line` that the finding starts in, cut to `width`, with carets under the span."""
    start, end = finding.span
    before = escape(line[:start].rpartition("\n")[2])
    rest = line[start:].partition("\n")[0]
    marked, after = escape(rest[: end - start]), escape(rest[end - start :])
    if cell_len(before + marked + after) > width and len(before) > width // 3:
        before = "..." + before[-width // 4 :]
    row = Text.assemble(before, (marked, finding.severity), after)
    if row.cell_len > width:
        row.truncate(width - 3, overflow="crop")
        row.append("...")
    yield Text("    ") + row
    carets = "^" * max(min(cell_len(marked), width - cell_len(before)), 1)
    yield Text(" " * (4 + cell_len(before)) + carets, finding.severity)


def _hanging(label: Text, text: str) -> RenderableType:
    return Padding(Text.assemble(label, text), (0, 0, 0, 2), expand=False)


def finding_parts(line: str, finding: Finding, width: int) -> Parts:
    yield Text.assemble(
        (f"{finding.severity}[{finding.code}]", finding.severity), (f": {finding.message}", "heading")
    )
    if finding.span != (0, 0):
        yield from _excerpt(line, finding, width - 4)
    if finding.help:
        yield _hanging(Text("help: ", "value"), finding.help)


def fix_parts(diagnosis: Diagnosis) -> Parts:
    if diagnosis.fixed:
        yield Text(
            "Corrected:" if diagnosis.is_cured else "Corrected as far as the cure is clear:", "heading"
        )
        yield from _unbroken(diagnosis.fixed, "value")


def _unbroken(line: str, style: str = "") -> Parts:
    """A line to copy must not gain a line break."""
    for row in line.split("\n"):
        yield Text("    " + escape(row), style, no_wrap=True, overflow="ignore")


def _call_parts(number: int, call: Call) -> Parts:
    title = Text(
        f"Call {number} receives:" if call.is_certain else f"Call {number}, if it is reached, receives:",
        "heading",
    )
    yield title
    shown = [
        Text("[?]", "aside") if arg is None else Text(f"[{show(arg, 60)}]", "operand")
        for arg in call.args[:40]
    ]
    if len(call.args) > len(shown):
        shown.append(Text(f"and {len(call.args) - len(shown):,} more", "aside"))
    yield Padding(Text(" ").join(shown) or Text("no arguments", "aside"), (0, 0, 0, 4), expand=False)
    answer, text = call.answer, call.context.locale.to_unicode
    if not answer:
        yield Text("    the result cannot be known", "aside")
    elif answer.error:
        yield Text(f"    fails with status {answer.status}: {call.complaint}", "error")
    else:
        printed = f"the text of {answer.option}" if answer.value is None else show(text(answer.value), 200)
        yield Text(f"    prints {printed}, with status {answer.status}")


def explanation(diagnosis: Diagnosis, width: int) -> Parts:
    yield Text("Line:", "heading")
    yield from _unbroken(diagnosis.line[:2000])
    for number, call in enumerate(diagnosis.calls[:_MOST_SHOWN], 1):
        yield from _call_parts(number, call)
    if diagnosis.calls[_MOST_SHOWN:]:
        yield Text(f"... and {len(diagnosis.calls) - _MOST_SHOWN:,} more calls", "aside")
    if not diagnosis.calls and diagnosis.status != 2:
        yield Text("The shell starts no expr.", "heading")
    for finding in diagnosis.findings:
        yield ""
        yield from finding_parts(diagnosis.line, finding, width)
    if diagnosis.fixed or not diagnosis.faults:
        yield ""
    yield from fix_parts(diagnosis)
    if not diagnosis.faults:
        yield (
            Text("No fault found.", "value")
            if diagnosis.calls
            else Text("So there is little to check.", "aside")
        )


def advice(diagnosis: Diagnosis, width: int) -> Parts:
    """What follows expr's own error line, which need not be said twice."""
    for finding in diagnosis.faults[:3]:
        if finding.code == EXPR_ERROR:
            yield from _excerpt(diagnosis.line, finding, width - 4)
        else:
            yield from finding_parts(diagnosis.line, finding, width)
    yield from fix_parts(diagnosis)


def finding_data(finding: Finding) -> dict[str, Any]:
    return {
        "code": finding.code,
        "severity": finding.severity,
        "message": finding.message,
        "help": finding.help,
    }


def _call_data(call: Call) -> dict[str, Any]:
    answer, text = call.answer, call.context.locale.to_unicode
    return {
        "args": call.args,
        "value": text(answer.value) if answer and answer.value is not None else None,
        "status": answer and answer.status,
        "error": text(answer.error) if answer and answer.error else None,
        "certain": call.is_certain,
    }


def as_data(diagnosis: Diagnosis) -> dict[str, Any]:
    return {
        "calls": [_call_data(call) for call in diagnosis.calls],
        "findings": [finding_data(finding) | {"span": list(finding.span)} for finding in diagnosis.findings],
        "fixed": diagnosis.fixed,
    }
