"""What is left of the findings on a call that stands in a gap, or after one."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from sya_expr.calls.call import Footing
from sya_expr.doctor.findings import NOTE, Finding
from sya_expr.doctor.rules.errors import EXPR_ERROR
from sya_expr.doctor.rules.expansions import WORD_SPLIT
from sya_expr.doctor.rules.statuses import ZERO_STATUS
from sya_expr.hosts.edited import NO_FIX

# zsh and fish do not split a variable, and we cannot see who gets the status.
_NOT_IN_EVERY_SHELL = (WORD_SPLIT, ZERO_STATUS)


def as_far_as_sure(findings: Iterable[Finding], footing: Footing) -> Iterator[Finding]:
    for finding in findings:
        if footing is Footing.FIRM:
            yield finding
        elif footing is Footing.AFTER_GAP:
            yield replace(finding, is_safe=False)
        elif finding.code in _NOT_IN_EVERY_SHELL:
            continue
        elif footing is Footing.IN_DATA:
            if finding.is_fault:
                message = f"this is past the script's end, and may be data. If it runs, {finding.message}"
                yield replace(finding, severity=NOTE, message=message, fix=NO_FIX, suggestions=())
        elif finding.code == EXPR_ERROR:  # it is as likely that we have misjudged where the call ends
            yield replace(finding, severity=NOTE, message=f"if this is the whole call, {finding.message}")
        else:
            yield replace(finding, is_safe=False)
