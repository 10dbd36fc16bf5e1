"""The sentences of a diagnosis that a terminal and the playground have in common."""

from __future__ import annotations

from typing import TYPE_CHECKING

from sya_expr.doctor.calls.call import Call
from sya_expr.visible import show

if TYPE_CHECKING:
    from sya_expr.doctor.explainer import Explanation


def outcome(call: Call) -> str:
    answer = call.answer
    if not answer:
        return "the result cannot be known"
    if answer.error:
        return f"fails with status {answer.status}: {call.complaint}"
    if answer.value is None:
        printed = f"the text of {answer.option}"
    else:
        printed = show(call.context.locale.to_unicode(answer.value), 200)
    return f"prints {printed}, with status {answer.status}"


def why_no_calls(explanation: Explanation) -> str:
    """Empty unless the findings are of something else than calls that a run starts."""
    if not explanation.text:
        return "This is a message with no command. Its likely causes:"
    if explanation.unreached and not explanation.calls:
        return "As it stands, this starts no expr. Its calls were checked without values."
    return ""


def title_of_fix(explanation: Explanation) -> str:
    return "Corrected" if explanation.is_fully_fixed else "Corrected as far as the fix is clear"


def verdict(explanation: Explanation, how_to_try: str) -> str:
    """For a diagnosis with no fault. `how_to_try` says how the reader can give a variable a value."""
    calls = explanation.calls + explanation.unreached
    if not explanation.text:
        return "With the command itself, explain can say which it is."
    if not calls:
        return "No call of expr was found, so nothing was checked."
    if explanation.pasted_messages and explanation.findings:
        return "No certain fault found. The notes say what may have caused the message."
    if all(call.known for call in calls):
        return "No fault found."
    return f"No fault found, but it depends on the values. {how_to_try}"
