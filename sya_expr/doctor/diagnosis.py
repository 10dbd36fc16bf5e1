"""Examines a line, mends what has one clear cure, and examines the result again."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from sya_expr.context import Context
from sya_expr.doctor.calls import Call, expr_position
from sya_expr.doctor.dry_run import DryRun
from sya_expr.doctor.findings import ERROR, NOTE, Code, Edit, Finding
from sya_expr.doctor.rules import COMMAND_RULES, Rule, examine
from sya_expr.doctor.rules.results import UNKNOWN
from sya_expr.doctor.rules.tokens import FOREIGN_OPERATOR
from sya_expr.shell.reader import read
from sya_expr.shell.syntax import Simple, Span, Unreadable
from sya_expr.visible import escape

UNREADABLE = Code(
    "unreadable", "The line is malformed, or beyond the reader", 'expr "1', advice="Mend or shorten it"
)

LONGEST_LINE = 20_000
_MOST_PASSES = 12
_ROUNDS_EXAMINED = 20


@dataclass
class Diagnosis:
    line: str
    calls: list[Call] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    fixed: str | None = None
    is_cured: bool = False  # whether `fixed` has no fault left

    @property
    def faults(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.severity != NOTE]

    @property
    def status(self) -> int:
        return 2 if any(finding.code == UNREADABLE for finding in self.findings) else int(bool(self.faults))


def _examine_once(
    line: str, variables: Mapping[str, str], context: Context, last_resort: Sequence[Rule]
) -> Diagnosis:
    try:
        if len(line) > LONGEST_LINE:
            raise Unreadable(f"the line is longer than the limit of {LONGEST_LINE:,} characters", (0, 0))
        if "\0" in line:
            raise Unreadable("a shell line cannot hold a NUL", (line.index("\0"), line.index("\0") + 1))
        script, commands = read(line, lambda names: expr_position(names) is not None)
    except Unreadable as error:
        return Diagnosis(line, findings=[Finding(UNREADABLE, ERROR, escape(str(error)), error.span)])

    run = DryRun(variables, context)
    calls = run.follow(script, commands)
    # These faults can hide a call, or garble all its words, so they come before all others.
    findings = [found for command in commands for rule in COMMAND_RULES for found in rule(command)]
    disguised = bool(findings)
    rounds: Counter[Simple] = Counter()
    last_calls = {call.command: call for call in calls}
    for call in calls:
        rounds[call.command] += 1
        # In a long loop, trouble shows at the start or ends it.
        if not disguised and (rounds[call.command] <= _ROUNDS_EXAMINED or last_calls[call.command] is call):
            findings += examine(call, last_resort)
    if run.gave_up:
        findings.append(
            Finding(UNKNOWN, NOTE, "the line does more than is followed, so later calls are missing", (0, 0))
        )
    return Diagnosis(line, [call for call in calls if call.starts], _distinct(findings))


def _distinct(findings: list[Finding]) -> list[Finding]:
    """One finding of each kind at each place, a fault in preference to a note."""
    chosen: dict[tuple[str, Span], Finding] = {}
    for finding in findings:
        earlier = chosen.get((finding.code, finding.span))
        if not earlier or (earlier.severity == NOTE and finding.severity != NOTE):
            chosen[finding.code, finding.span] = finding
    return list(chosen.values())


def _compatible_edits(findings: list[Finding]) -> list[Edit]:
    edits: list[Edit] = []
    for finding in findings:
        spans = [change.span for change in finding.edits]
        if not any(start < old.span[1] and old.span[0] < end for start, end in spans for old in edits):
            edits += finding.edits
    return edits


def _apply(line: str, origins: list[Span], edits: list[Edit]) -> tuple[str, list[Span]]:
    """The edited line, and for each of its characters the span of the first line that it came from."""
    for change in reversed(sorted(edits, key=lambda change: change.span)):  # noqa: C413 (ties must swap too)
        start, end = change.span
        origins = [*origins[:start], *[_origin(origins, change.span)] * len(change.text), *origins[end:]]
        line = line[:start] + change.text + line[end:]
    return line, origins


def _origin(origins: list[Span], span: Span) -> Span:
    start = origins[span[0]][0]
    return start, origins[span[1] - 1][1] if span[1] > span[0] else start


def diagnose(
    line: str, variables: Mapping[str, str], context: Context, last_resort: Sequence[Rule] = ()
) -> Diagnosis:
    """Faults that come to light only once others are mended are reported too, at their first place."""
    first = latest = _examine_once(line, variables, context, last_resort)
    origins = [(offset, offset + 1) for offset in range(len(line))] + [(len(line), len(line))]
    findings = first.findings
    for _ in range(_MOST_PASSES):
        mended, new_origins = _apply(latest.line, origins, _compatible_edits(latest.findings))
        if mended == latest.line:
            break
        again = _examine_once(mended, variables, context, last_resort)
        if again.status == 2:
            break
        latest, origins = again, new_origins
        findings = findings + [replace(fault, span=_origin(origins, fault.span)) for fault in latest.faults]
    # Quoting an operator that expr does not have would only look like a cure.
    is_futile = any(fault.code == FOREIGN_OPERATOR for fault in latest.faults)
    fixed = None if latest is first or is_futile else latest.line
    return Diagnosis(
        line, first.calls, _distinct(findings), fixed, is_cured=bool(fixed) and not latest.faults
    )
