"""Examines a text along one run, with its values, and corrects it. `explain`, `audit` and `expr` use this."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

from sya_expr.context import Context
from sya_expr.doctor.calls.call import Call
from sya_expr.doctor.calls.dry_run import DryRun
from sya_expr.doctor.calls.reading import Analysed, analyse
from sya_expr.doctor.calls.search import calls_among
from sya_expr.doctor.diagnosis import Diagnosis, diagnose, distinct, unreadable
from sya_expr.doctor.findings import NOTE, NOWHERE, Finding
from sya_expr.doctor.fixing import examine_and_fix
from sya_expr.doctor.hosts.kinds import SCRIPT
from sya_expr.doctor.hosts.source_map import NO_FIX
from sya_expr.doctor.hosts.sources import Source
from sya_expr.doctor.rules import Rule, examine_command, whole_text
from sya_expr.doctor.rules.numbers import NOT_INTEGER
from sya_expr.doctor.rules.unknown_values import UNKNOWN
from sya_expr.doctor.rules.whole_text import UNREADABLE
from sya_expr.doctor.shell.syntax import Simple, Span, Unreadable

if TYPE_CHECKING:
    from sya_expr.doctor.hosts.pastes.picking import Paste

LONGEST_TEXT = 50_000
_ROUNDS_EXAMINED = 20


@dataclass
class Explanation(Diagnosis):
    calls: list[Call] = field(default_factory=list)  # that the run starts
    unreached: list[Call] = field(default_factory=list)  # that it does not start
    fixed: str | None = None
    fixed_calls: list[Call] = field(default_factory=list)  # that a run of `fixed` starts
    is_fully_fixed: bool = False  # whether `fixed` has no fault left
    is_safe: bool = True  # whether it is made of safe fixes alone
    paste: Paste | None = None  # that `text` was picked out of

    @property
    def pasted_messages(self) -> list[str]:
        return self.paste.messages if self.paste else []

    def span_in_paste(self, finding: Finding) -> Span:
        if self.paste and finding.span != NOWHERE:
            return self.paste.picked.origin(finding.span)
        return finding.span

    @property
    def is_unreadable(self) -> bool:
        return any(finding.code == UNREADABLE for finding in self.faults)

    @property
    def status(self) -> int:
        if self.is_unreadable:
            return 2
        return 1 if self.faults else 0


def too_long(text: str) -> Explanation:
    error = Unreadable(f"over the limit of {LONGEST_TEXT:,} characters; use sya-expr check", NOWHERE)
    return Explanation(text, [unreadable(error)], gaps=1)


@dataclass
class Explainer:
    context: Context
    environment: Mapping[str, str] = field(default_factory=dict)
    supplied: Mapping[str, str] = field(default_factory=dict)  # by `--var`
    last_resort: Sequence[Rule] = ()
    ends_by_set_e: bool = False  # the text is output of `set -x`, which shows `set -e` and ends at a call
    sees_files: bool = True

    def explain(self, source: Source) -> Explanation:
        """With the corrected text."""
        before, after, is_safe = examine_and_fix(source, self.examine)
        if after.text == before.text:
            return before
        return replace(
            before,
            fixed=after.text,
            fixed_calls=after.calls,
            is_fully_fixed=not after.faults,
            is_safe=is_safe,
        )

    def examine(self, source: Source) -> Explanation:
        as_meant = self._follow(source)
        if as_meant.is_unreadable or not any(whole_text.faults_of_saving(source)):
            return as_meant
        # The rules saw what was meant. The calls are what the shell makes of the file as it is.
        as_saved = self._follow(source._replace(as_saved=True))
        symptoms = [each._replace(fix=NO_FIX) for each in as_saved.faults if each.code == NOT_INTEGER]
        return replace(as_meant, calls=as_saved.calls, findings=distinct(as_meant.findings + symptoms))

    def _follow(self, source: Source) -> Explanation:
        if len(source.text) > LONGEST_TEXT:
            return too_long(source.text)
        try:
            analysed = analyse(source, self.context, self.sees_files)
        except Unreadable as error:
            return Explanation(source.text, [unreadable(error)], gaps=1)

        run = self._dry_run(analysed)
        reached = {call.command for call in run.calls}
        others = [command for command in analysed.commands if command not in reached]
        unreached = calls_among(others, analysed, knows_files=self.sees_files)
        # One garbled command spoils the values of all the calls after it.
        to_examine = [] if _has_garbled_command(analysed) else [*_worth_examining(run.calls), *unreached]
        diagnosis = diagnose(analysed, [*run.calls, *unreached], to_examine, self.last_resort)

        if run.gave_up:
            message = "the text does more than is followed, so later calls are missing"
            diagnosis.findings.append(Finding(UNKNOWN, NOTE, message, NOWHERE))
        started = [call for call in run.calls if call.starts]
        return Explanation(**vars(diagnosis), calls=started, unreached=unreached)

    def _dry_run(self, analysed: Analysed) -> DryRun:
        source = analysed.source
        mentioned = {name: value for name, value in self.environment.items() if name in source.text}
        run = DryRun(analysed, mentioned, self.supplied)
        for number, script in enumerate(analysed.scripts):
            is_sure_to_start = number == 0 and source.host is SCRIPT and not script.is_recovered
            run.follow(script, is_sure_to_start)
        if self.ends_by_set_e and run.calls and _has_untested_status_1(run.calls[-1]):
            run.calls[-1] = replace(run.calls[-1], stops="set -e")
        return run


def _has_garbled_command(analysed: Analysed) -> bool:
    return any(each.is_fault for command in analysed.commands for each in examine_command(command, analysed))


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
