"""The findings of `explain` and `audit` as plain data. Its fields are public."""

from typing import Any

from sya_expr.doctor.calls.call import Call
from sya_expr.doctor.explainer import Explanation
from sya_expr.doctor.findings import Finding


def finding_data(finding: Finding) -> dict[str, Any]:
    return {
        "code": finding.code,
        "severity": finding.severity,
        "message": finding.message,
        "help": finding.full_help,
    }


def _call_data(call: Call) -> dict[str, Any]:
    answer, text = call.answer, call.context.locale.to_unicode
    return {
        "args": call.args,
        "value": text(answer.value) if answer and answer.value is not None else None,
        "status": answer and answer.status,
        "error": text(answer.error) if answer and answer.error else None,
        "certain": call.is_certain,
    }


def as_data(explanation: Explanation) -> dict[str, Any]:
    def data_of(finding: Finding) -> dict[str, Any]:
        suggestion = finding.suggestions[0].text if finding.suggestions else None
        return finding_data(finding) | {
            "span": list(explanation.span_in_paste(finding)),
            "cure": finding.safety,
            "suggestion": suggestion,
        }

    return {
        "calls": [_call_data(call) for call in explanation.calls],
        "findings": [data_of(finding) for finding in explanation.findings],
        "fixed": explanation.fixed,
    }
