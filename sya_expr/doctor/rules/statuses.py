"""A result of 0 or nothing, whose status of 1 stops the script."""

from collections.abc import Iterator

from sya_expr.doctor.calls.call import Call
from sya_expr.doctor.calls.edits import around
from sya_expr.doctor.calls.queries import (
    ARITHMETIC,
    COMPARISONS,
    NO_MATCH,
    operations,
    reach,
    tests_for_integer,
)
from sya_expr.doctor.findings import NOTE, WARNING, Code, Finding, suggest
from sya_expr.doctor.hosts.source_map import Fix
from sya_expr.doctor.shell.syntax import Simple, Variable
from sya_expr.lexer import Token

ZERO_STATUS = Code(
    "zero-status",
    "A result of 0 or empty has status 1, which stops `set -e`, `&&`, make or a build",
    "set -e; n=$(expr 1 - 1)",
    "set -e; n=$(expr 1 - 1 || [ $? -eq 1 ])",
)

_TESTS = (*COMPARISONS, "&", "|")
_ACCEPT = "|| [ $? -eq 1 ]"
_ADVICE = "accept status 1; real errors are 2 and 3"
_EFFECTS = {"set -e": "set -e ends the script here", "&&": "what follows && never runs"}


def zero_status(call: Call) -> Iterator[Finding]:
    if not call.stops or call.is_discarded or call.syntax_error:
        return
    if call.range and not call.range.may_be_zero:
        return
    root, span = call.record.trees[0].token, call.command.span
    if _is_condition(call, root):
        return
    if _may_be_condition(call, root):
        message = f"status 1 stops {call.stops} here, which is right if this call is meant as a condition"
        yield Finding(ZERO_STATUS, NOTE, message, span)
        return

    effect = _EFFECTS.get(call.stops, f"{call.stops} stops here")
    if message := _why_it_will_stop(call, root, effect):
        yield Finding(ZERO_STATUS, WARNING, message, span, _ADVICE, _fix(call))
    else:
        message = f"if the result is 0 or empty, the status is 1, and {effect}"
        yield _note(call, message)


def unwatched_zero(call: Call, is_shown: bool) -> Iterator[Finding]:
    """Nothing in the text acts on the status, but whatever runs the text may. The paste may show a 0."""
    if call.stops or call.is_tested or call.is_discarded or call.syntax_error or call.is_vague:
        return
    if not _hands_on_its_status(call) or (call.range and not call.range.may_be_zero):
        return
    root = call.record.trees[0]
    symbol = root.token.text if root.children else ""
    effect = "which ends a script under set -e, a recipe of make, or a step of a build"
    if call.answer:
        is_meant_as_value = symbol in ARITHMETIC or (is_shown and symbol not in _TESTS)
        if call.answer.value == "0" and is_meant_as_value:
            yield _note(call, f"the result is 0, so the status is 1, {effect}")
    elif symbol in ("-", "%") or (is_shown and symbol in ARITHMETIC):
        yield _note(call, f"if the result is 0, the status is 1, {effect}")


def _hands_on_its_status(call: Call) -> bool:
    """Unlike the call in `echo $(expr ...)`, or one before a `|`."""
    capture = call.site.capture if call.site else None
    is_argument = capture is not None and (not capture.command or bool(capture.command.words))
    return call.command.stands_alone and not is_argument


def integer_test(call: Call) -> Iterator[Finding]:
    """`if expr "$n" + 0` takes the status 1 of a 0 for a failure."""
    if not tests_for_integer(call) or not _takes_status_1_for_failure(call):
        return
    changes_nothing = call.texts[1:] in (["+", "0"], ["-", "0"], ["*", "1"], ["/", "1"])
    expects_errors = call.redirects_errors and call.texts[1] in ("+", "*")
    if not changes_nothing and not expects_errors:
        return  # `if expr $n - 1 >/dev/null` may well ask whether that is 0
    if call.answer and call.answer.status == 1:
        message = "the result is 0, which gives status 1, so this test takes an integer for none"
        yield Finding(ZERO_STATUS, WARNING, message, call.command.span, _ADVICE, _fix(call))
    elif not call.answer:
        yield _note(call, "a result of 0 has status 1, so this test rejects the integer that gives 0")


def _takes_status_1_for_failure(call: Call) -> bool:
    if not call.site or not call.site.is_status_read:
        return call.is_tested
    readers = [each for each in call.inventory.commands if isinstance(each, Simple) and _status_is_in(each)]
    later = [each for each in readers if each.span > call.command.span]
    if not later:
        return False
    next_reader = min(later, key=lambda command: command.span)
    return any(word.literal == "0" for word in next_reader.words)  # as in `[ $? -ne 0 ]`


def _status_is_in(command: Simple) -> bool:
    words = [*command.words, *(assignment.value for assignment in command.assignments)]
    return any("$?" in word.source for word in words)


def _note(call: Call, message: str) -> Finding:
    suggestions = suggest(_fix(call), "to accept a 0")
    advice = f"add {_ACCEPT} to the call"
    return Finding(ZERO_STATUS, NOTE, message, call.command.span, advice, suggestions=suggestions)


def _why_it_will_stop(call: Call, root: Token, effect: str) -> str:
    """Empty if that depends on values that we do not know."""
    if call.answer:
        return f"the result is {call.answer.value or 'empty'}, which gives status 1, so {effect}"
    if _counts_down_to_zero(call):
        return f"${call.assigned_to} counts down to 0, which gives status 1, so {effect}"
    if _expects_nothing(call, root):
        return f"with no match the status is 1, so {effect}, before it can test ${call.assigned_to}"
    return ""


def _fix(call: Call) -> Fix:
    if call.command.stands_alone and not call.is_tested:  # a `!` before it would take only the first half
        return around(call.command, call.command.span, "", f" {_ACCEPT}")
    return around(call.command, call.command.span, "{ ", f" {_ACCEPT}; }}")


def _found_nothing(call: Call, root: Token) -> bool:
    matches = [match for match in operations(call, ":", "match") if match.index == root.index]
    return any(reach(call, *(operand.value for operand in match.operands)) == NO_MATCH for match in matches)


def _is_condition(call: Call, root: Token) -> bool:
    """As in `expr "$s" : a && echo yes`, where to stop is the whole point."""
    if call.stops != "&&":
        return False
    if root.text in (":", "match") and not call.is_captured:
        return True
    return _found_nothing(call, root) or (not call.is_captured and root.text in (*_TESTS, "index"))


def _may_be_condition(call: Call, root: Token) -> bool:
    """As in `set -e; expr "$n" = 3`, which may be meant as an assertion."""
    if call.is_captured:
        return False
    if root.text in (":", "match"):
        return not call.answer or call.answer.value == "0" or _found_nothing(call, root)
    return root.text in _TESTS or (call.stops == "&&" and root.text in ("%", "length"))


def _expects_nothing(call: Call, root: Token) -> bool:
    """The script goes on to test for an empty capture, which `set -e` never lets it see."""
    is_tested_later = call.assigned_to in call.inventory.tested_for_empty
    return call.stops == "set -e" and root.text in (":", "match") and is_tested_later


def _counts_down_to_zero(call: Call) -> bool:
    """Whether it is `n=$(expr $n - STEP)`, and the script's tests stop `n` only at 0 or just below."""
    if call.stops != "set -e" or not call.range or len(call.fields) != 3 or call.texts[1] != "-":
        return False
    counter, _, step = (argument.range for argument in call.proven_arguments)
    variable = call.fields[0].word.sole_part
    if not (counter and step and isinstance(variable, Variable) and variable.name == call.assigned_to):
        return False
    cannot_skip_zero = step.low == step.high > 0 and counter.stride % step.low == 0
    return cannot_skip_zero and 0 <= counter.low <= step.low <= counter.high
