"""What is left of the findings on a call that may not be what it seems, such as one in a gap."""

from collections.abc import Iterable

from sya_expr.doctor.calls.call import Confidence
from sya_expr.doctor.findings import NOTE, Finding
from sya_expr.doctor.hosts.source_map import NO_FIX
from sya_expr.doctor.rules.errors import EXPR_ERROR
from sya_expr.doctor.rules.expansions import WORD_SPLIT
from sya_expr.doctor.rules.statuses import ZERO_STATUS

# zsh and fish do not split a variable, and we cannot see who gets the status.
_NOT_IN_EVERY_SHELL = (WORD_SPLIT, ZERO_STATUS)
_WHY_IT_MAY_NOT_RUN = {
    Confidence.IN_DATA: "no run of the script reaches this, so it may be data",
    Confidence.MAYBE_QUOTED: "a variable of make may open a quote around this",
}


def as_far_as_sure(findings: Iterable[Finding], confidence: Confidence) -> list[Finding]:
    if confidence is Confidence.CERTAIN:
        return list(findings)
    unsafe = [each._replace(is_safe=False) for each in findings]
    if confidence is Confidence.AFTER_GAP:
        return unsafe
    in_any_shell = [each for each in unsafe if each.code not in _NOT_IN_EVERY_SHELL]
    if confidence is Confidence.RECOVERED:
        return list(map(_of_recovered_call, in_any_shell))
    return [_if_it_runs(each, _WHY_IT_MAY_NOT_RUN[confidence]) for each in in_any_shell if each.is_fault]


def _of_recovered_call(finding: Finding) -> Finding:
    if finding.code != EXPR_ERROR:
        return finding._replace(suggestions=())  # they are written for sh
    # With no cause to name, it is as likely that we have misjudged where the call ends.
    return finding._replace(severity=NOTE, message=f"if this is the whole call, {finding.message}")


def _if_it_runs(fault: Finding, doubt: str) -> Finding:
    message = f"{doubt}. If it runs, {fault.message}"
    return fault._replace(severity=NOTE, message=message, fix=NO_FIX, suggestions=())
