"""Applies the fixes of a diagnosis, examines the result again, and keeps those after which the call works."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

from sya_expr.doctor.diagnosis import Diagnosis, distinct
from sya_expr.doctor.findings import ERROR, Finding
from sya_expr.hosts.edited import NO_FIX, Edited, compatible, origin_through
from sya_expr.hosts.sources import Source

Examiner = Callable[[Source], Diagnosis]

_MOST_PASSES = 12


@dataclass
class _Trial:
    """A text, fixed pass by pass. Its findings have their places in the first text."""

    first: Diagnosis
    latest: Diagnosis
    findings: list[Finding]  # with the faults that came to light only once others were fixed
    applied: list[Finding] = field(default_factory=list)
    history: list[Edited] = field(default_factory=list)

    def in_first_text(self, finding: Finding) -> Finding:
        call = origin_through(self.history, finding.call) if finding.call else None
        return replace(finding, span=origin_through(self.history, finding.span), call=call)


class _Verdict:
    """What a trial of all the fixes shows about each call."""

    def __init__(self, trial: _Trial) -> None:
        errors = [trial.in_first_text(each) for each in trial.latest.faults if each.severity == ERROR]
        self.still_failing = {each.call for each in errors if each.call}
        self.needing_unsafe = {each.call for each in trial.applied if each.call and not each.is_safe}

    def judged(self, finding: Finding) -> Finding:
        if finding.call in self.still_failing:
            return replace(finding, fix=NO_FIX)
        if finding.call in self.needing_unsafe:  # the safe fixes alone would not be enough
            return replace(finding, is_safe=False)
        return finding


def examine_and_judge(source: Source, examine: Examiner) -> Diagnosis:
    """The text as it is, with only the fixes that lead to a call that works."""
    first = examine(source)
    verdict = _Verdict(_try(source, first, examine, is_wanted=lambda _: True))
    return replace(first, findings=[verdict.judged(each) for each in first.findings])


def examine_and_fix(
    source: Source, examine: Examiner, only_safe: bool = False
) -> tuple[Diagnosis, Diagnosis]:
    """The diagnosis with its `fixed`, and the diagnosis of that."""
    first = examine(source)
    trial = _try(source, first, examine, is_wanted=lambda _: True)
    verdict = _Verdict(trial)
    all_findings = trial.findings

    def is_wanted(finding: Finding) -> bool:
        safety = verdict.judged(finding).safety
        return safety == "safe" or (safety == "unsafe" and not only_safe)

    if not all(map(is_wanted, trial.applied)):
        trial = _try(source, first, examine, is_wanted)

    is_safe = all(each.is_safe for each in trial.applied)
    diagnosis = replace(first, findings=distinct(list(map(verdict.judged, all_findings))), is_safe=is_safe)
    if trial.applied:
        diagnosis = replace(diagnosis, fixed=trial.latest.line, is_fully_fixed=not trial.latest.faults)
    left = [_with_fix_of(verdict.judged(trial.in_first_text(each)), each) for each in trial.latest.findings]
    return diagnosis, replace(trial.latest, findings=left)


def _with_fix_of(judged: Finding, finding: Finding) -> Finding:
    return replace(finding, fix=judged.fix, is_safe=judged.is_safe)


def _try(source: Source, first: Diagnosis, examine: Examiner, is_wanted: Callable[[Finding], bool]) -> _Trial:
    trial = _Trial(first, first, list(first.findings))
    for _ in range(_MOST_PASSES):
        faults = map(trial.in_first_text, trial.latest.faults)
        fixable = [each for each in faults if each.fix and is_wanted(each)]
        edited = Edited(trial.latest.line, compatible(each.fix for each in fixable))
        if edited.text == trial.latest.line:
            break
        again = examine(replace(source, text=edited.text))
        if again.gaps > trial.latest.gaps:
            break
        trial.latest = again
        trial.applied += fixable
        trial.history.append(edited)
        trial.findings += map(trial.in_first_text, again.faults)
    return trial
