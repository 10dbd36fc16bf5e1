"""Applies the fixes of a diagnosis, examines the result again, and keeps those after which the call works."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Generic, TypeVar

from sya_expr.doctor.diagnosis import Diagnosis, distinct
from sya_expr.doctor.findings import ERROR, Finding
from sya_expr.doctor.hosts.source_map import NO_FIX, Edited, compatible
from sya_expr.doctor.hosts.sources import Source

Result = TypeVar("Result", bound=Diagnosis)
Examiner = Callable[[Source], Result]

_MOST_PASSES = 12


@dataclass
class _Trial(Generic[Result]):
    """A text, fixed pass by pass. Its findings have their places in the first text."""

    latest: Result
    edited: Edited  # its way back to the first text
    findings: list[Finding]  # with the faults that came to light only once others were fixed
    applied: list[Finding] = field(default_factory=list)

    def in_first_text(self, finding: Finding) -> Finding:
        call = self.edited.origin(finding.call) if finding.call else None
        return finding._replace(span=self.edited.origin(finding.span), call=call)


class _Verdict:
    """What a trial of all the fixes shows about each call."""

    def __init__(self, trial: _Trial[Result]) -> None:
        errors = [trial.in_first_text(each) for each in trial.latest.faults if each.severity == ERROR]
        self.still_failing = {each.call for each in errors if each.call}
        self.needing_unsafe = {each.call for each in trial.applied if each.call and not each.is_safe}

    def judged(self, finding: Finding) -> Finding:
        if finding.call in self.still_failing:
            return finding._replace(fix=NO_FIX)
        if finding.call in self.needing_unsafe:  # the safe fixes alone would not be enough
            return finding._replace(is_safe=False)
        return finding


def examine_and_judge(source: Source, examine: Examiner[Result]) -> Result:
    """The text as it is, with only the fixes that lead to a call that works."""
    first = examine(source)
    verdict = _Verdict(_try(source, first, examine, is_wanted=lambda _: True))
    return replace(first, findings=[verdict.judged(each) for each in first.findings])


def examine_and_fix(
    source: Source, examine: Examiner[Result], only_safe: bool = False
) -> tuple[Result, Result, bool]:
    """The text as it was given, the text once it is fixed, and whether all the fixes were safe."""
    first = examine(source)
    trial_of_all = _try(source, first, examine, is_wanted=lambda _: True)
    verdict = _Verdict(trial_of_all)

    def is_wanted(finding: Finding) -> bool:
        safety = verdict.judged(finding).safety
        return safety == "safe" or (safety == "unsafe" and not only_safe)

    trial_of_wanted = trial_of_all
    if not all(map(is_wanted, trial_of_all.applied)):
        trial_of_wanted = _try(source, first, examine, is_wanted)

    before = replace(first, findings=distinct([verdict.judged(each) for each in trial_of_all.findings]))
    is_safe = all(each.is_safe for each in trial_of_wanted.applied)
    return before, _what_is_left(trial_of_wanted, verdict), is_safe


def _what_is_left(trial: _Trial[Result], verdict: _Verdict) -> Result:
    findings = []
    for finding in trial.latest.findings:
        judged = verdict.judged(trial.in_first_text(finding))
        findings.append(finding._replace(fix=judged.fix, is_safe=judged.is_safe))
    return replace(trial.latest, findings=findings)


def _try(
    source: Source, first: Result, examine: Examiner[Result], is_wanted: Callable[[Finding], bool]
) -> _Trial[Result]:
    trial = _Trial(first, Edited(source.text), list(first.findings))
    for _ in range(_MOST_PASSES):
        faults = map(trial.in_first_text, trial.latest.faults)
        fixable = [each for each in faults if each.fix and is_wanted(each)]
        edited = trial.edited.then(compatible(each.fix for each in fixable))
        if edited.text == trial.latest.text:
            break
        again = examine(source._replace(text=edited.text))
        if again.gaps > trial.latest.gaps:
            break  # some fix of this pass has spoiled the syntax, and we cannot tell which
        trial.latest = again
        trial.applied += fixable
        trial.edited = edited
        trial.findings += map(trial.in_first_text, again.faults)
    return trial
