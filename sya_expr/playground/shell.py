"""What the page shows of a text for the shell: the doctor's explanation, and then one of its calls.

The text ran on some other machine, so the doctor gets no environment and sees no files.
"""

import re
from typing import NamedTuple

from sya_expr.doctor import wording
from sya_expr.doctor.calls.call import Call
from sya_expr.doctor.explain import explain
from sya_expr.doctor.explainer import Explanation
from sya_expr.doctor.findings import NOWHERE, Finding, line_around
from sya_expr.doctor.rules.unknown_values import UNKNOWN
from sya_expr.doctor.shell import SHELLS, can_be_supplied
from sya_expr.doctor.shell.fields import Field
from sya_expr.playground.calls import arguments_in, show_call
from sya_expr.playground.reading import EXPR, SHELL, starts_with_expr
from sya_expr.playground.request import Problem, Reply, Request, settings_in
from sya_expr.visible import disarm, escape, show

_MOST_CALLS = 12
_MOST_ARGUMENTS = 40
_MOST_FINDINGS = 50
_ROOM_AROUND_A_PLACE = 60
_ADVICE_TO_GIVE_VAR = re.compile(r"--var (\w+=VALUE) tries one")


class _Listed(NamedTuple):
    """A call that the user can pick."""

    title: str
    call: Call
    text: str  # that it is in

    @property
    def args(self) -> list[str] | None:
        """None if the call has no answer, because an argument or the locale is not known."""
        return self.call.texts if self.call.answer else None


def show_shell(request: Request) -> Reply:
    explanation = explain(
        request.text,
        request.context,
        environment={},
        supplied=_variables_in(request.let),
        shell=request.shell if request.shell in SHELLS else "",
        sees_files=False,
    )
    listed = _calls_to_list(explanation)
    chosen = _chosen(listed, request.call)
    if chosen and request.read != SHELL and _is_a_plain_call(request.text, explanation):
        reading = "Read as a call of expr. The shell passes it on as it is, and no fault was found."
        reply: Reply = {"kind": EXPR, "reading": reading}
    else:
        reading = "Read as shell. Nothing is run, and no file is looked at."
        reply = {"kind": SHELL, "reading": reading, "diagnosis": _diagnosis(explanation, request.text)}
        reply["calls"] = [_call(each, each is chosen) for each in listed]
        reply["callsLeftOut"] = max(len(explanation.calls or explanation.unreached) - _MOST_CALLS, 0)
    if chosen and chosen.args is not None:
        reply |= show_call(chosen.args, chosen.call.context, explanation.pasted_messages)
    return reply


def _variables_in(text: str) -> dict[str, str]:
    variables = settings_in(text)
    for name in variables:
        if not can_be_supplied(name):
            raise Problem(
                "let", f"{show(name, 30, quoted=True)} is no name of a variable: write x=3, not $x=3"
            )
    return variables


def _is_a_plain_call(text: str, explanation: Explanation) -> bool:
    """Whether the doctor has nothing to add to what was typed."""
    if explanation.findings or len(explanation.calls) != 1 or not starts_with_expr(text):
        return False
    try:
        return explanation.calls[0].args == arguments_in(text)
    except ValueError:
        return False


def _calls_to_list(explanation: Explanation) -> list[_Listed]:
    calls = (explanation.calls or explanation.unreached)[:_MOST_CALLS]
    listed = [_Listed(f"Call {number}", call, explanation.text) for number, call in enumerate(calls, 1)]
    received = [call.args for call in calls]
    for number, call in enumerate(explanation.fixed_calls[:_MOST_CALLS], 1):
        if call.args not in received:
            listed.append(_Listed(f"Call {number}, corrected", call, explanation.fixed or ""))
    return listed


def _chosen(listed: list[_Listed], number: str) -> _Listed | None:
    """The user's choice, or else the first that fails, or else the first. Its arguments must be known."""
    known = {str(place): each for place, each in enumerate(listed, 1) if each.args is not None}
    if number in known:
        return known[number]
    for each in known.values():
        if each.call.fails:
            return each
    return next(iter(known.values()), None)


def _call(listed: _Listed, is_chosen: bool) -> Reply:
    call = listed.call
    return {
        "title": listed.title if call.starts and call.is_certain else f"{listed.title}, if it runs",
        "args": [_argument(field, listed) for field in call.fields[:_MOST_ARGUMENTS]],
        "argsLeftOut": max(len(call.fields) - _MOST_ARGUMENTS, 0),
        "outcome": wording.outcome(call),
        "fails": call.fails,
        "isKnown": listed.args is not None,
        "isChosen": is_chosen,
    }


def _argument(field: Field, listed: _Listed) -> Reply:
    """With no files to look at, each field is one argument, or else is not known."""
    if not field.known:
        as_written = listed.text[slice(*field.word.span)]
        return {"text": escape(as_written[:60]), "isKnown": False}
    if field in listed.call.globs:
        return {"text": f"the files that match {show(field.text, 60)}", "isKnown": False}
    return {"text": show(field.text, 60), "isKnown": True}


def _diagnosis(explanation: Explanation, pasted: str) -> Reply:
    # With no files each pattern is unknown, which a fault at the same place says better.
    places_of_faults = {fault.span for fault in explanation.faults}
    findings = [
        each for each in explanation.findings if each.code != UNKNOWN or each.span not in places_of_faults
    ]
    shown = findings[:_MOST_FINDINGS]
    data: Reply = {
        "remark": wording.why_no_calls(explanation),
        "findings": [_finding(finding, explanation, pasted) for finding in shown],
        "findingsLeftOut": len(findings) - len(shown),
    }
    if explanation.fixed:
        caution = (
            ""
            if explanation.is_safe
            else "This is what the line seems to mean, so read it before you use it."
        )
        data["fix"] = _to_copy(wording.title_of_fix(explanation), explanation.fixed) | {"caution": caution}
    if not explanation.faults:
        data["verdict"] = wording.verdict(explanation, how_to_try="Give one under Values.")
        data["isAllWell"] = (
            bool(explanation.calls or explanation.unreached) and not explanation.pasted_messages
        )
    return data


def _finding(finding: Finding, explanation: Explanation, pasted: str) -> Reply:
    suggestions = [_to_copy(each.purpose, each.text) for each in finding.suggestions if each.text]
    advice = finding.full_help
    if suggestions:  # they say it better
        advice = finding.help if finding.is_fault else ""
    return {
        "code": finding.code,
        "severity": finding.severity,
        "message": finding.message,
        "place": None if finding.span == NOWHERE else _place(finding, explanation, pasted),
        "help": _ADVICE_TO_GIVE_VAR.sub(r"\1 under Values tries one", advice),  # the page has no options
        "suggestions": suggestions,
    }


def _place(finding: Finding, explanation: Explanation, pasted: str) -> Reply:
    before, marked, after = line_around(explanation.text, finding.span)
    if len(before) > _ROOM_AROUND_A_PLACE:
        before = "..." + before[-_ROOM_AROUND_A_PLACE:]
    if len(after) > _ROOM_AROUND_A_PLACE:
        after = after[:_ROOM_AROUND_A_PLACE] + "..."
    start_in_paste, _ = explanation.span_in_paste(finding)
    return {
        "line": pasted.count("\n", 0, start_in_paste) + 1,
        "pieces": [escape(piece.replace("\t", "    ")) for piece in (before, marked, after)],
    }


def _to_copy(title: str, text: str) -> Reply:
    return {"title": title, "shown": disarm(text.removesuffix("\n")), "copy": text}
