"""Examines a text once: each call by itself for `check`, or along one run for `explain`."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from sya_expr.context import Context
from sya_expr.doctor.calls.call import Call
from sya_expr.doctor.calls.dry_run import DryRun
from sya_expr.doctor.calls.reading import Analysed, analyse
from sya_expr.doctor.calls.search import calls_among
from sya_expr.doctor.calls.vetting import harmless
from sya_expr.doctor.findings import ERROR, NOTE, NOWHERE, Finding
from sya_expr.doctor.hosts.pastes.picking import Paste
from sya_expr.doctor.hosts.source_map import NO_FIX, origin_through
from sya_expr.doctor.hosts.sources import Host, Source
from sya_expr.doctor.rules import Rule, examine, examine_command, host_syntax, whole_text
from sya_expr.doctor.rules.numbers import NOT_INTEGER
from sya_expr.doctor.rules.unknown_values import UNKNOWN
from sya_expr.doctor.rules.whole_text import UNREADABLE
from sya_expr.doctor.shell.syntax import Simple, Span, Unreadable
from sya_expr.visible import escape

LONGEST_TEXT = 50_000
_ROUNDS_EXAMINED = 20


@dataclass
class Diagnosis:
    text: str
    calls: list[Call] = field(default_factory=list)  # that the run starts
    findings: list[Finding] = field(default_factory=list)
    fixed: str | None = None
    is_fully_fixed: bool = False  # whether `fixed` has no fault left
    is_safe: bool = True  # whether it is made of safe fixes alone
    unreached: list[Call] = field(default_factory=list)  # that it does not start
    # `check` has no run. It keeps only the place of each call, since a Call holds the whole script's tree.
    call_spans: list[Span] = field(default_factory=list)
    paste: Paste | None = None  # that `text` was picked out of
    gaps: int = 0
    fixed_calls: list[Call] = field(default_factory=list)  # that a run of `fixed` starts

    @property
    def faults(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.is_fault]

    @property
    def pasted_messages(self) -> list[str]:
        return self.paste.messages if self.paste else []

    def span_in_paste(self, finding: Finding) -> Span:
        if self.paste and finding.span != NOWHERE:
            return origin_through(self.paste.cuts, finding.span)
        return finding.span

    @property
    def is_unreadable(self) -> bool:
        return any(finding.code == UNREADABLE for finding in self.faults)

    @property
    def status(self) -> int:
        if self.is_unreadable:
            return 2
        return 1 if self.faults else 0


def _unreadable(source: Source, message: str, span: Span) -> Diagnosis:
    return Diagnosis(source.text, findings=[Finding(UNREADABLE, ERROR, escape(message), span)], gaps=1)


def too_long(text: str) -> Diagnosis:
    return _unreadable(
        Source(text), f"over the limit of {LONGEST_TEXT:,} characters; use sya-expr check", NOWHERE
    )


def examine_each_call(source: Source, context: Context) -> Diagnosis:
    """Each call once, with what the whole text says of it."""
    try:
        analysed = analyse(source, context)
    except Unreadable as error:
        return _unreadable(source, str(error), error.span)
    commands = whole_text.commands_with_expr(source.text, analysed.commands)
    calls = calls_among(commands, analysed)

    findings = []
    garbled = set()
    for command in commands:
        if found := examine_command(command, analysed):
            findings += found
            garbled.add(command)
    for call in calls:
        if call.command not in garbled:
            findings += examine(call)
    findings = _with_slips_of_host(_vetted(findings, source, analysed), source, calls)
    findings += whole_text.unchecked(source.text, analysed, commands, calls, findings)
    findings = [*whole_text.as_saved(source, analysed.start_of_data), *findings]
    spans = [call.name.span for call in calls]
    return Diagnosis(source.text, findings=distinct(findings), call_spans=spans, gaps=len(analysed.troubles))


def _with_slips_of_host(findings: list[Finding], source: Source, calls: list[Call]) -> list[Finding]:
    """Their fixes are there to change how the host reads, so they are not vetted."""
    slips = list(host_syntax.slips(source, calls))
    calls_with_slips = {slip.call for slip in slips if slip.call}
    return slips + [each for each in findings if each.call not in calls_with_slips]


def _vetted(findings: list[Finding], source: Source, analysed: Analysed) -> list[Finding]:
    """Without the fixes and the suggestions that the host would misread."""
    fixes = [each.fix for each in findings if each.fix]
    fixes += [suggestion.fix for each in findings for suggestion in each.suggestions]
    kept = harmless(fixes, source, analysed)
    return [
        replace(
            each,
            fix=each.fix if each.fix in kept else NO_FIX,
            suggestions=tuple(suggestion for suggestion in each.suggestions if suggestion.fix in kept),
        )
        for each in findings
    ]


@dataclass
class Follower:
    """Examines a text by following it with its values."""

    context: Context
    variables: Mapping[str, str] = field(default_factory=dict)
    supplied: Mapping[str, str] = field(default_factory=dict)
    last_resort: Sequence[Rule] = ()
    ends_by_set_e: bool = False  # the text is a trace, which shows `set -e` and ends at its last call
    sees_files: bool = True

    def __call__(self, source: Source) -> Diagnosis:
        diagnosis = self.follow(source)
        faults_of_saving = list(whole_text.as_saved(source))
        if diagnosis.is_unreadable or not faults_of_saving:
            return diagnosis
        # The rules saw what was meant. The calls are what the shell makes of the file as it is.
        as_saved = self.follow(replace(source, as_saved=True))
        symptoms = [replace(each, fix=NO_FIX) for each in as_saved.faults if each.code == NOT_INTEGER]
        findings = distinct(faults_of_saving + diagnosis.findings + symptoms)
        return replace(diagnosis, calls=as_saved.calls, findings=findings)

    def follow(self, source: Source) -> Diagnosis:
        if len(source.text) > LONGEST_TEXT:
            return too_long(source.text)
        try:
            analysed = analyse(source, self.context, self.sees_files)
        except Unreadable as error:
            return _unreadable(source, str(error), error.span)

        run = self._dry_run(source, analysed)
        reached = {call.command for call in run.calls}
        others = [command for command in analysed.commands if command not in reached]
        unreached = calls_among(others, analysed, knows_files=self.sees_files)

        findings = [
            finding for command in analysed.commands for finding in examine_command(command, analysed)
        ]
        if not any(finding.is_fault for finding in findings):
            for call in [*_worth_examining(run.calls), *unreached]:
                findings += examine(call, self.last_resort)
        if run.gave_up:
            message = "the text does more than is followed, so later calls are missing"
            findings.append(Finding(UNKNOWN, NOTE, message, NOWHERE))
        calls = [*run.calls, *unreached]
        findings = _with_slips_of_host(_vetted(findings, source, analysed), source, calls)
        mentions = whole_text.commands_with_expr(source.text, analysed.commands)
        findings += whole_text.unchecked(source.text, analysed, mentions, calls, findings)
        started = [call for call in run.calls if call.starts]
        gaps = len(analysed.troubles)
        return Diagnosis(source.text, started, distinct(findings), unreached=unreached, gaps=gaps)

    def _dry_run(self, source: Source, analysed: Analysed) -> DryRun:
        mentioned = {name: value for name, value in self.variables.items() if name in source.text}
        run = DryRun(analysed, mentioned, self.supplied)
        for number, script in enumerate(analysed.scripts):
            is_sure_to_start = number == 0 and source.host is Host.SCRIPT and not script.is_lone
            run.follow(script, is_sure_to_start)
        if self.ends_by_set_e and run.calls and _has_untested_status_1(run.calls[-1]):
            run.calls[-1] = replace(run.calls[-1], stops="set -e")
        return run


def _has_untested_status_1(call: Call) -> bool:
    return call.answer is not None and call.answer.status == 1 and not call.is_tested


def _worth_examining(calls: list[Call]) -> Iterable[Call]:
    """In a long loop, trouble shows at the start or ends it."""
    last_calls = {call.command: call for call in calls}
    rounds: Counter[Simple] = Counter()
    for call in calls:
        rounds[call.command] += 1
        if rounds[call.command] <= _ROUNDS_EXAMINED or last_calls[call.command] is call:
            yield call


def distinct(findings: list[Finding]) -> list[Finding]:
    """One finding of each kind at each place, a fault in preference to a note."""
    chosen: dict[tuple[str, Span], Finding] = {}
    for finding in findings:
        earlier = chosen.get((finding.code, finding.span))
        if not earlier or (finding.is_fault and not earlier.is_fault):
            chosen[finding.code, finding.span] = finding
    return list(chosen.values())
