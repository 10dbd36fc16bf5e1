"""Runs the rules over a text. `check` gives it each call once, and `explain` the calls of one run."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from sya_expr.doctor.calls.call import Call
from sya_expr.doctor.calls.reading import Analysed
from sya_expr.doctor.findings import ERROR, Finding
from sya_expr.doctor.hosts.source_map import NO_FIX
from sya_expr.doctor.rules import Rule, examine, examine_command, host_syntax, whole_text
from sya_expr.doctor.rules.whole_text import UNREADABLE
from sya_expr.doctor.shell.syntax import Span, Unreadable
from sya_expr.doctor.verify_edit import harmless
from sya_expr.visible import escape


@dataclass
class Diagnosis:
    text: str
    findings: list[Finding] = field(default_factory=list)
    call_spans: list[Span] = field(default_factory=list)  # a Call itself would keep the whole tree alive
    gaps: int = 0

    @property
    def faults(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.is_fault]


def diagnose(
    analysed: Analysed, calls: list[Call], to_examine: Iterable[Call], last_resort: Sequence[Rule] = ()
) -> Diagnosis:
    """All the `calls` are counted, but the rules see only those `to_examine`: a long loop has too many.

    The rules of `last_resort` guess, and so are tried only on a call in which no other finds a fault.
    """
    source = analysed.source
    mentions = whole_text.commands_with_expr(source.text, analysed.commands)
    findings = []
    garbled = set()  # the commands whose words make no sense as they stand, as in `n=expr 1 + 2`
    suspects = analysed.commands if source.is_paste else mentions  # in a paste, a look-alike may hide `expr`
    for command in suspects:
        if found := examine_command(command, analysed):
            findings += found
            garbled.add(command)
    for call in to_examine:
        if call.command not in garbled:
            findings += examine(call, last_resort)

    # These fixes are there to change how the host reads the text, so they are not verified.
    of_host = list(host_syntax.taken_by_host(source, calls))
    spoiled_by_host = {each.call for each in of_host if each.call}
    findings = of_host + [each for each in _verified(findings, analysed) if each.call not in spoiled_by_host]

    findings += whole_text.unchecked(source.text, analysed, mentions, calls, findings)
    findings = [*whole_text.faults_of_saving(source, analysed.start_of_data), *findings]
    spans = [call.name.span for call in calls]
    return Diagnosis(source.text, distinct(findings), spans, gaps=len(analysed.parse_errors))


def unreadable(error: Unreadable) -> Finding:
    return Finding(UNREADABLE, ERROR, escape(str(error)), error.span)


def _verified(findings: list[Finding], analysed: Analysed) -> list[Finding]:
    """Without the fixes and the suggestions that the host would misread."""
    fixes = [each.fix for each in findings if each.fix]
    fixes += [suggestion.fix for each in findings for suggestion in each.suggestions]
    kept = harmless(fixes, analysed)
    return [
        each._replace(
            fix=each.fix if each.fix in kept else NO_FIX,
            suggestions=tuple(suggestion for suggestion in each.suggestions if suggestion.fix in kept),
        )
        for each in findings
    ]


def distinct(findings: list[Finding]) -> list[Finding]:
    """One finding of each kind at each place, a fault in preference to a note."""
    chosen: dict[tuple[str, Span], Finding] = {}
    for finding in findings:
        earlier = chosen.get((finding.code, finding.span))
        if not earlier or (finding.is_fault and not earlier.is_fault):
            chosen[finding.code, finding.span] = finding
    return list(chosen.values())
