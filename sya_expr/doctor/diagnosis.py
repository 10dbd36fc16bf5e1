"""Examines a text, mends what has one clear cure, and examines the result again."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from sya_expr.calls.call import Call
from sya_expr.calls.dry_run import DryRun, visit
from sya_expr.calls.reading import read_source
from sya_expr.context import Context
from sya_expr.doctor.findings import ERROR, NOTE, Code, Finding
from sya_expr.doctor.rules import COMMAND_RULES, Rule, examine, whole_text
from sya_expr.doctor.rules.numbers import NOT_INTEGER
from sya_expr.doctor.rules.tokens import FOREIGN_OPERATOR
from sya_expr.doctor.rules.unknowns import UNKNOWN
from sya_expr.hosts.edited import Edited, compatible
from sya_expr.hosts.paste import Paste
from sya_expr.hosts.sources import Source
from sya_expr.shell.survey import Survey
from sya_expr.shell.syntax import Script, Simple, Span, Unreadable
from sya_expr.visible import escape

UNREADABLE = Code(
    "unreadable", "The text is malformed, or is not sh, bash or zsh", 'expr "1', advice="Mend or shorten it"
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
    is_cured: bool = False  # whether `fixed` has no fault left
    is_safe: bool = True  # whether it is made of safe cures alone
    unreached: list[Call] = field(default_factory=list)
    paste: Paste | None = None  # that `line` was picked out of

    @property
    def faults(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.severity != NOTE]

    @property
    def status(self) -> int:
        return 2 if any(finding.code == UNREADABLE for finding in self.findings) else int(bool(self.faults))


def read_and_survey(source: Source) -> tuple[list[Script], list[Simple], Survey]:
    scripts, reading = read_source(source)
    survey = Survey()
    for script in scripts:
        survey.add(script)
    return scripts, [command for command in reading.commands if command in survey.sites], survey


def _unreadable(source: Source, error: Unreadable) -> Diagnosis:
    return Diagnosis(source.text, findings=[Finding(UNREADABLE, ERROR, escape(str(error)), error.span)])


def _disguises(commands: Iterable[Simple], survey: Survey) -> dict[Simple, list[Finding]]:
    """Faults that can hide a call, or garble all its words. They come before all others."""
    found = {
        command: [each for rule in COMMAND_RULES for each in rule(command, survey)] for command in commands
    }
    return {command: findings for command, findings in found.items() if findings}


def survey_once(source: Source, context: Context) -> Diagnosis:
    """Each call once, with what the whole text says of it."""
    try:
        _, commands, survey = read_and_survey(source)
    except Unreadable as error:
        return _unreadable(source, error)
    commands = whole_text.commands_with_expr(source.text, commands)
    calls, disguises = visit(commands, survey, context), _disguises(commands, survey)
    findings = [*whole_text.as_saved(source), *(each for found in disguises.values() for each in found)]
    findings += [each for call in calls if call.command not in disguises for each in examine(call)]
    findings += whole_text.not_placed(source.text, commands, calls, findings)
    return Diagnosis(source.text, findings=_distinct(findings), unreached=calls)


@dataclass
class Follower:
    """Goes through a text with its values."""

    context: Context
    variables: Mapping[str, str] = field(default_factory=dict)
    supplied: Mapping[str, str] = field(default_factory=dict)
    last_resort: Sequence[Rule] = ()

    def __call__(self, source: Source) -> Diagnosis:
        diagnosis = self.follow(source)
        if diagnosis.status != 2 and (marks := list(whole_text.as_saved(source))):
            # The rules saw what was meant. The calls are what the shell makes of the file as it is.
            as_saved = self.follow(replace(source, as_saved=True))
            symptoms = [replace(each, edits=()) for each in as_saved.faults if each.code == NOT_INTEGER]
            return replace(
                diagnosis, calls=as_saved.calls, findings=_distinct(marks + diagnosis.findings + symptoms)
            )
        return diagnosis

    def follow(self, source: Source) -> Diagnosis:
        try:
            if len(source.text) > LONGEST_LINE:
                raise Unreadable(
                    f"over the limit of {LONGEST_LINE:,} characters; use sya-expr check",
                    (0, 0),
                )
            scripts, commands, survey = read_and_survey(source)
        except Unreadable as error:
            return _unreadable(source, error)
        run = DryRun(self.variables, self.supplied, survey, self.context)
        for script in scripts:
            if not run.gave_up:
                run.follow(script, is_certain=not source.is_makefile and script is scripts[0])
        last_calls = {call.command: call for call in run.calls}
        unreached = visit(
            [each for each in commands if each not in last_calls], survey, self.context, knows_files=True
        )

        findings = [each for found in _disguises(commands, survey).values() for each in found]
        is_disguised = any(each.severity != NOTE for each in findings)
        rounds: Counter[Simple] = Counter()
        for call in [] if is_disguised else [*run.calls, *unreached]:
            rounds[call.command] += 1
            # In a long loop, trouble shows at the start or ends it.
            if rounds[call.command] <= _ROUNDS_EXAMINED or last_calls[call.command] is call:
                findings += examine(call, self.last_resort)
        if run.gave_up:
            findings.append(
                Finding(
                    UNKNOWN, NOTE, "the text does more than is followed, so later calls are missing", (0, 0)
                )
            )
        mentions = whole_text.commands_with_expr(source.text, commands)
        findings += whole_text.not_placed(source.text, mentions, [*run.calls, *unreached], findings)
        started = [call for call in run.calls if call.starts]
        return Diagnosis(source.text, started, _distinct(findings), unreached=unreached)


def _distinct(findings: list[Finding]) -> list[Finding]:
    """One finding of each kind at each place, a fault in preference to a note."""
    chosen: dict[tuple[str, Span], Finding] = {}
    for finding in findings:
        earlier = chosen.get((finding.code, finding.span))
        if not earlier or (earlier.severity == NOTE and finding.severity != NOTE):
            chosen[finding.code, finding.span] = finding
    return list(chosen.values())


def mend(
    source: Source, examine_once: Callable[[Source], Diagnosis], only_safe: bool = False
) -> tuple[Diagnosis, Diagnosis]:
    """The diagnosis with its `fixed`, and the diagnosis of that.

    Faults that come to light only once others are mended are reported too, at their first place.
    """
    first = latest = examine_once(source)
    findings, is_safe = first.findings, True
    history: list[Edited] = []
    for _ in range(_MOST_PASSES):
        cures = [each for each in latest.faults if each.edits and (each.is_safe or not only_safe)]
        edited = Edited(latest.line, compatible(each.edits for each in cures))
        if (
            edited.text == latest.line
            or (again := examine_once(replace(source, text=edited.text))).status == 2
        ):
            break
        latest, is_safe = again, is_safe and all(each.is_safe for each in cures)
        history.insert(0, edited)
        findings = findings + [replace(each, span=_origin(history, each.span)) for each in latest.faults]
    # Quoting an operator that expr does not have would only look like a cure.
    is_futile = any(each.code == FOREIGN_OPERATOR for each in latest.faults)
    fixed = (
        None if latest is first or (is_futile and len(first.calls + first.unreached) == 1) else latest.line
    )
    is_cured = bool(fixed) and not latest.faults
    return replace(
        first, findings=_distinct(findings), fixed=fixed, is_cured=is_cured, is_safe=is_safe
    ), latest


def _origin(history: list[Edited], span: Span) -> Span:
    for edited in history:
        span = edited.origin(span)
    return span


def diagnose(
    line: str, variables: Mapping[str, str], context: Context, last_resort: Sequence[Rule] = ()
) -> Diagnosis:
    """Of a text that is nothing but shell."""
    return mend(Source(line), Follower(context, variables, last_resort=last_resort))[0]
