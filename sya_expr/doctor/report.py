"""Draws findings and corrected texts with rich."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from rich.cells import cell_len
from rich.console import RenderableType
from rich.padding import Padding
from rich.text import Text

from sya_expr.doctor import wording
from sya_expr.doctor.calls.call import Call
from sya_expr.doctor.findings import NOWHERE, Finding, line_around
from sya_expr.doctor.rules.errors import EXPR_ERROR
from sya_expr.doctor.shell.syntax import Span
from sya_expr.tracing.views.terminal.screen import Exact, heading
from sya_expr.visible import disarm, escape, show

if TYPE_CHECKING:
    from sya_expr.doctor.check import Located
    from sya_expr.doctor.explainer import Explanation

Parts = Iterator[RenderableType]

_MOST_SHOWN = 12
_MOST_ROWS_REPEATED = 8


def _excerpt(
    line: str, span: Span, severity: str, width: int, margins: tuple[str, str] = ("    ", "    ")
) -> Parts:
    """The row of `line` that the span starts in, cut to `width`, with carets under it."""
    before, marked, after = line_around(line, span)
    before, marked, after = escape(before.replace("\t", "    ")), escape(marked), escape(after)
    if cell_len(before + marked + after) > width and len(before) > width // 3:
        before = "..." + before[-width // 4 :]
    row = Text.assemble(before, (marked, severity), after)
    if row.cell_len > width:
        row.truncate(width - 3, overflow="crop")
        row.append("...")
    yield Text.assemble((margins[0], "aside"), row)
    carets = "^" * max(min(cell_len(marked), width - cell_len(before)), 1)
    yield Text.assemble((margins[1], "aside"), " " * cell_len(before), (carets, severity))


def _hanging(label: Text, text: str) -> RenderableType:
    return Padding(Text.assemble(label, text), (0, 0, 0, 2), expand=False)


def _headline(finding: Finding | Located) -> Text:
    return Text.assemble(
        (f"{finding.severity}[{finding.code}]", finding.severity), (f": {finding.message}", "heading")
    )


def located_parts(path: str, finding: Located, width: int) -> Parts:
    gutter = " " * len(str(finding.line))
    yield _headline(finding)
    yield Exact(f"{gutter}--> {path}:{finding.line}:{finding.column}")
    if finding.span != NOWHERE:
        yield Text(f"{gutter} |", "aside")
        yield from _excerpt(
            finding.row,
            finding.span,
            finding.severity,
            width - len(gutter) - 3,
            (f"{finding.line} | ", f"{gutter} | "),
        )
    if finding.help:
        safety = f" ({finding.safety} fix)" if finding.safety else ""
        yield Text.assemble((f"{gutter} = ", "aside"), ("help: ", "value"), finding.help, (safety, "aside"))
    yield ""


def finding_parts(line: str, finding: Finding, width: int, shown: set[str] | None = None) -> Parts:
    """`shown` are the suggested texts that have been printed already."""
    yield _headline(finding)
    if finding.span != NOWHERE:
        yield from _excerpt(line, finding.span, finding.severity, width - 4)
    if any(suggestion.text for suggestion in finding.suggestions):
        if finding.is_fault:
            yield _hanging(Text("help: ", "value"), finding.help)
        yield from _suggestion_parts(line, finding, set() if shown is None else shown)
    elif finding.help:
        yield _hanging(Text("help: ", "value"), finding.full_help)


def _suggestion_parts(line: str, finding: Finding, shown: set[str]) -> Parts:
    for suggestion in finding.suggestions:
        if suggestion.text in shown:
            yield _hanging(Text(f"{suggestion.purpose}: ", "value"), "as above")
            continue
        shown.add(suggestion.text)
        rows = suggestion.text.removesuffix("\n").split("\n")
        remark = ""
        if len(rows) > _MOST_ROWS_REPEATED:
            unchanged = set(line.split("\n"))
            rows, remark = [row for row in rows if row not in unchanged], " (the changed lines)"
        yield _hanging(Text(f"{suggestion.purpose}{remark}:", "value"), "")
        yield _exactly("\n".join(rows))


def fix_parts(explanation: Explanation) -> Parts:
    if explanation.fixed:
        caution = "" if explanation.is_safe else "(unsafe: a run that worked may change)"
        yield heading(wording.title_of_fix(explanation) + ":", caution)
        yield _exactly(explanation.fixed.removesuffix("\n"), "value")


def _exactly(text: str, style: str = "") -> Exact:
    """Text to copy. Several lines get no margin, which would change a here-document or a Makefile."""
    margin = "" if "\n" in text or text.startswith("\t") else "    "
    return Exact(margin + disarm(text), style)


def _call_parts(number: int, call: Call) -> Parts:
    proviso = "" if call.is_certain else ", if it is reached,"
    yield Text(f"Call {number}{proviso} receives:", "heading")
    shown = [
        Text("[?]", "aside") if arg is None else Text(f"[{show(arg, 60)}]", "operand")
        for arg in call.args[:40]
    ]
    if len(call.args) > len(shown):
        shown.append(Text(f"and {len(call.args) - len(shown):,} more", "aside"))
    yield Padding(Text(" ").join(shown) or Text("no arguments", "aside"), (0, 0, 0, 4), expand=False)
    outcome = "    " + wording.outcome(call)
    if not call.answer:
        yield Text(outcome, "aside")
    else:
        yield Text(outcome, "error" if call.answer.error else "")


def explanation_parts(explanation: Explanation, width: int) -> Parts:
    if explanation.text:
        yield Text("Line:", "heading")
        yield _exactly(explanation.text[:2000])
    for number, call in enumerate(explanation.calls[:_MOST_SHOWN], 1):
        yield from _call_parts(number, call)
    if explanation.calls[_MOST_SHOWN:]:
        yield Text(f"... and {len(explanation.calls) - _MOST_SHOWN:,} more calls", "aside")
    if remark := wording.why_no_calls(explanation):
        yield Text(remark, "heading")
    shown: set[str] = set()
    for finding in explanation.findings:
        yield ""
        yield from finding_parts(explanation.text, finding, width, shown)
    if explanation.fixed or not explanation.faults:
        yield ""
    yield from fix_parts(explanation)
    if not explanation.faults:
        yield _verdict(explanation)


def _verdict(explanation: Explanation) -> Text:
    words = wording.verdict(explanation, how_to_try="--var NAME=VALUE tries one.")
    if not explanation.text:
        return Text(words, "aside")
    return Text(words, "value" if explanation.calls or explanation.unreached else "warning")


def advice(explanation: Explanation, width: int) -> Parts:
    """What follows expr's own error line, which need not be said twice."""
    for finding in explanation.faults[:3]:
        if finding.code == EXPR_ERROR:
            yield from _excerpt(explanation.text, finding.span, finding.severity, width - 4)
        else:
            yield from finding_parts(explanation.text, finding, width)
    yield from fix_parts(explanation)
