"""Examines a text, applies the fixes that are clear, and examines the result again."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from sya_expr.calls.call import Call
from sya_expr.calls.dry_run import DryRun
from sya_expr.calls.reading import analyse
from sya_expr.calls.search import calls_among
from sya_expr.context import Context
from sya_expr.doctor.findings import ERROR, NOTE, NOWHERE, Code, Finding
from sya_expr.doctor.rules import Rule, examine, examine_command, whole_text
from sya_expr.doctor.rules.numbers import NOT_INTEGER
from sya_expr.doctor.rules.tokens import FOREIGN_OPERATOR
from sya_expr.doctor.rules.unknowns import UNKNOWN
from sya_expr.hosts.edited import NO_FIX, Edited, compatible
from sya_expr.hosts.pastes.picking import Paste
from sya_expr.hosts.sources import Source
from sya_expr.shell.syntax import Simple, Span, Unreadable
from sya_expr.visible import escape

UNREADABLE = Code(
    "unreadable", "The text is malformed, or is not sh, bash or zsh", 'expr "1', advice="Fix or shorten it"
)

LONGEST_LINE = 50_000
_MOST_PASSES = 12
_ROUNDS_EXAMINED = 20


@dataclass
class Diagnosis:
    line: str
    calls: list[Call] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    fixed: str | None = None
    is_fully_fixed: bool = False  # whether `fixed` has no fault left
    is_safe: bool = True  # whether it is made of safe fixes alone
    unreached: list[Call] = field(default_factory=list)
    paste: Paste | None = None  # that `line` was picked out of

    @property
    def faults(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.is_fault]

    @property
    def is_unreadable(self) -> bool:
        return any(finding.code == UNREADABLE for finding in self.findings)

    @property
    def status(self) -> int:
        if self.is_unreadable:
            return 2
        return 1 if self.faults else 0


def _unreadable(source: Source, message: str, span: Span) -> Diagnosis:
    return Diagnosis(source.text, findings=[Finding(UNREADABLE, ERROR, escape(message), span)])


def examine_each_call(source: Source, context: Context) -> Diagnosis:
    """Each call once, with what the whole text says of it."""
    try:
        analysed = analyse(source, context)
    except Unreadable as error:
        return _unreadable(source, str(error), error.span)
    commands = whole_text.commands_with_expr(source.text, analysed.commands)
    calls = calls_among(commands, analysed)

    findings = list(whole_text.as_saved(source))
    garbled = set()
    for command in commands:
        if found := examine_command(command, analysed.inventory):
            findings += found
            garbled.add(command)
    for call in calls:
        if call.command not in garbled:
            findings += examine(call)
    findings += whole_text.not_placed(source.text, commands, calls, findings)
    return Diagnosis(source.text, findings=_distinct(findings), unreached=calls)


@dataclass
class Follower:
    """Examines a text by following it with its values."""

    context: Context
    variables: Mapping[str, str] = field(default_factory=dict)
    supplied: Mapping[str, str] = field(default_factory=dict)
    last_resort: Sequence[Rule] = ()

    def __call__(self, source: Source) -> Diagnosis:
        diagnosis = self.follow(source)
        faults_of_saving = list(whole_text.as_saved(source))
        if diagnosis.is_unreadable or not faults_of_saving:
            return diagnosis
        # The rules saw what was meant. The calls are what the shell makes of the file as it is.
        as_saved = self.follow(replace(source, as_saved=True))
        symptoms = [replace(each, fix=NO_FIX) for each in as_saved.faults if each.code == NOT_INTEGER]
        findings = _distinct(faults_of_saving + diagnosis.findings + symptoms)
        return replace(diagnosis, calls=as_saved.calls, findings=findings)

    def follow(self, source: Source) -> Diagnosis:
        if len(source.text) > LONGEST_LINE:
            message = f"over the limit of {LONGEST_LINE:,} characters; use sya-expr check"
            return _unreadable(source, message, NOWHERE)
        try:
            analysed = analyse(source, self.context)
        except Unreadable as error:
            return _unreadable(source, str(error), error.span)

        run = DryRun(analysed, self.variables, self.supplied)
        for script in analysed.scripts:
            run.follow(script, is_certain=not source.is_makefile and script is analysed.scripts[0])
        reached = {call.command for call in run.calls}
        others = [command for command in analysed.commands if command not in reached]
        unreached = calls_among(others, analysed, knows_files=True)

        findings = [
            finding
            for command in analysed.commands
            for finding in examine_command(command, analysed.inventory)
        ]
        if not any(finding.is_fault for finding in findings):
            for call in [*_worth_examining(run.calls), *unreached]:
                findings += examine(call, self.last_resort)
        if run.gave_up:
            message = "the text does more than is followed, so later calls are missing"
            findings.append(Finding(UNKNOWN, NOTE, message, NOWHERE))
        mentions = whole_text.commands_with_expr(source.text, analysed.commands)
        findings += whole_text.not_placed(source.text, mentions, [*run.calls, *unreached], findings)
        started = [call for call in run.calls if call.starts]
        return Diagnosis(source.text, started, _distinct(findings), unreached=unreached)


def _worth_examining(calls: list[Call]) -> Iterable[Call]:
    """In a long loop, trouble shows at the start or ends it."""
    last_calls = {call.command: call for call in calls}
    rounds: Counter[Simple] = Counter()
    for call in calls:
        rounds[call.command] += 1
        if rounds[call.command] <= _ROUNDS_EXAMINED or last_calls[call.command] is call:
            yield call


def _distinct(findings: list[Finding]) -> list[Finding]:
    """One finding of each kind at each place, a fault in preference to a note."""
    chosen: dict[tuple[str, Span], Finding] = {}
    for finding in findings:
        earlier = chosen.get((finding.code, finding.span))
        if not earlier or (finding.is_fault and not earlier.is_fault):
            chosen[finding.code, finding.span] = finding
    return list(chosen.values())


def examine_and_fix(
    source: Source, examine_once: Callable[[Source], Diagnosis], only_safe: bool = False
) -> tuple[Diagnosis, Diagnosis]:
    """The diagnosis with its `fixed`, and the diagnosis of that.

    Faults that come to light only once others are fixed are reported too, at their first place.
    """
    first = latest = examine_once(source)
    findings = list(first.findings)
    is_safe = True
    history: list[Edited] = []
    for _ in range(_MOST_PASSES):
        fixable = [each for each in latest.faults if each.fix and (each.is_safe or not only_safe)]
        edited = Edited(latest.line, compatible(each.fix for each in fixable))
        if edited.text == latest.line:
            break
        again = examine_once(replace(source, text=edited.text))
        if again.is_unreadable:
            break
        latest = again
        is_safe = is_safe and all(each.is_safe for each in fixable)
        history.append(edited)
        findings += [replace(each, span=_origin(history, each.span)) for each in latest.faults]

    diagnosis = replace(first, findings=_distinct(findings), is_safe=is_safe)
    if latest is not first and not _only_looks_fixed(first, latest):
        diagnosis = replace(diagnosis, fixed=latest.line, is_fully_fixed=not latest.faults)
    return diagnosis, latest


def _only_looks_fixed(first: Diagnosis, latest: Diagnosis) -> bool:
    """Quoting an operator that expr does not have is no help."""
    is_one_call = len(first.calls + first.unreached) == 1
    return is_one_call and any(fault.code == FOREIGN_OPERATOR for fault in latest.faults)


def _origin(history: list[Edited], span: Span) -> Span:
    for edited in reversed(history):
        span = edited.origin(span)
    return span


def diagnose(
    line: str, variables: Mapping[str, str], context: Context, last_resort: Sequence[Rule] = ()
) -> Diagnosis:
    """Of a text that is nothing but shell."""
    return examine_and_fix(Source(line), Follower(context, variables, last_resort=last_resort))[0]
