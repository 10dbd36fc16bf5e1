"""Calls that are well formed, and whose result surprises; and those that nothing else explains."""

import re
from collections.abc import Iterator

from sya_expr.calls.call import Call
from sya_expr.calls.edits import around, as_one_word, edit
from sya_expr.calls.probes import COMPARISONS, forms, operations, reach, tests_for_integer
from sya_expr.doctor.findings import ERROR, NOTE, WARNING, Code, Finding, cite
from sya_expr.errors import ExprError
from sya_expr.hosts.edited import Edit
from sya_expr.lexer import Token
from sya_expr.visible import escape

ZERO_STATUS = Code(
    "zero-status",
    "A result of 0 or empty has status 1, which stops `set -e` or `&&`",
    "set -e; n=$(expr 1 - 1)",
    "set -e; n=$(expr 1 - 1 || [ $? -eq 1 ])",
)
INDEX_IS_A_SET = Code(
    "index-is-a-set",
    "`index` looks for any one character",
    "expr index 'apple pie' pie",
    """expr "$(awk 'BEGIN { print index(ARGV[1], ARGV[2]) }' 'apple pie' pie)\"""",
)
EXPR_ERROR = Code(
    "expr-error", "`expr` fails, and no other code says why", "expr 1 / 0", advice="Read its message"
)

_TESTS = (*COMPARISONS, "&", "|")


def _looks_like_a_word(chars: str) -> bool:
    letters = chars.lower()
    if not re.fullmatch(r"\.?[a-z][a-z _.-]{2,}", letters) or chars not in (
        letters,
        letters.upper(),
        letters.title(),
    ):
        return False
    if len(set(letters)) < len(letters):
        return True  # a set has no use for a repeat
    has_vowel, has_consonant = re.search("[aeiou]", letters), re.search("[b-df-hj-np-tv-xz]", letters)
    return bool(has_vowel and has_consonant) and list(letters) != sorted(letters)


def _as_search(call: Call, index: int) -> tuple[Edit, ...]:
    """awk's `index` is the search that was meant."""
    fields = call.fields[index + 1 : index + 3]
    if not all(field.is_whole_word for field in fields) or "(" in call.texts[index + 1 : index + 3]:
        return ()
    search = f"awk 'BEGIN {{ print index(ARGV[1], ARGV[2]) }}' {' '.join(map(as_one_word, fields))}"
    return edit(call.command, (call.span_of(index)[0], call.span_of(index + 2)[1]), f'"$({search})"')


def index_is_a_set(call: Call) -> Iterator[Finding]:
    for token, operands in forms(call, "index") if not call.known else ():
        if (
            len(operands) == 2
            and call.fields[token.index + 2].known
            and _looks_like_a_word(operands[1].value)
        ):
            message = (
                f"index finds the first of any one character of {cite(operands[1].value)}, and not the word"
            )
            edits = _as_search(call, token.index)
            yield Finding(
                INDEX_IS_A_SET,
                WARNING,
                message,
                call.span_of(token.index + 2),
                "search with awk's index",
                edits,
            )
    for operation in operations(call, "index") if call.known else ():
        text, chars = (operand.value for operand in operation.operands)
        position = len(call.in_locale([text.partition(chars)[0]])[0]) + 1 if chars and chars in text else 0
        if len(chars) < 2 or not (_looks_like_a_word(chars) or (position and any(map(str.isalnum, chars)))):
            continue
        span, advice = (
            call.span_of(operation.operands[1].index),
            "search with awk's index",
        )
        message = f"index finds the first of any one character of {cite(chars)}"
        if operation.value != str(position):
            where = f"is at {position}" if position else "is not there"
            yield Finding(
                INDEX_IS_A_SET,
                WARNING,
                f"{message}, and gives {operation.value}; the whole {where}",
                span,
                advice,
                _as_search(call, operation.index),
            )
        elif position:
            yield Finding(
                INDEX_IS_A_SET,
                NOTE,
                f"{message}, which only happens to be where the whole is",
                span,
                advice,
            )


def _found_nothing(call: Call, root: Token) -> bool:
    matches = [match for match in operations(call, ":", "match") if match.index == root.index]
    return any(reach(call, *(operand.value for operand in match.operands)) == -1 for match in matches)


def _is_condition(call: Call, root: Token) -> bool:
    if call.stops != "&&":
        return False
    if root.text in (":", "match") and not call.is_captured:
        return True
    return _found_nothing(call, root) or (not call.is_captured and root.text in (*_TESTS, "index"))


def _may_be_condition(call: Call, root: Token) -> bool:
    if call.is_captured:
        return False
    if root.text in (":", "match"):
        return not call.answer or call.answer.value == "0" or _found_nothing(call, root)
    return root.text in _TESTS or (call.stops == "&&" and root.text in ("%", "length"))


def _expects_nothing(call: Call, root: Token) -> bool:
    """The script goes on to test for an empty capture, which `set -e` never lets it see."""
    return (
        call.stops == "set -e"
        and root.text in (":", "match")
        and call.site.assigned_to in call.survey.guarded
    )


def zero_status(call: Call) -> Iterator[Finding]:
    if not call.stops or call.is_discarded or call.syntax_error:
        return
    root = call.record.trees[0].token
    if _is_condition(call, root):
        return
    if _may_be_condition(call, root):
        message = f"status 1 stops {call.stops} here, which is right if this call is meant as a condition"
        yield Finding(ZERO_STATUS, NOTE, message, call.command.span)
        return
    effect = "set -e ends the script here" if call.stops == "set -e" else "what follows && never runs"
    advice, accept = "accept status 1; real errors are 2 and 3", " || [ $? -eq 1 ]"
    if call.answer:
        message = f"the result is {call.answer.value or 'empty'}, which gives status 1, so {effect}"
    elif _expects_nothing(call, root):
        message = f"with no match the status is 1, so {effect}, before it can test ${call.site.assigned_to}"
    else:
        message = f"if the result is 0 or empty, the status is 1, and {effect}"
        yield Finding(ZERO_STATUS, NOTE, message, call.command.span, f"add{accept} to the call")
        return
    before, after = ("", accept) if call.command.stands_alone else ("{ ", accept + "; }")
    yield Finding(
        ZERO_STATUS,
        WARNING,
        message,
        call.command.span,
        advice,
        around(call.command, call.command.span, before, after),
    )


def _fails_whatever_the_values(call: Call) -> ExprError | None:
    if call.known or call.is_vague or None in call.globs.values():
        return None
    if error := call.syntax_error:
        # The value before the culprit may end in an operator.
        return (
            None
            if error.index and call.fields[error.index - 1].may_split and error.kind != "missing-operand"
            else error
        )
    for token, operands in forms(call, "/", "%", ":", "match"):
        last = operands[-1] if operands and operands[-1].index > token.index else None
        error = call.record.error
        if (
            last
            and last.field
            and last.field.known
            and error
            and error.index == token.index
            and error.kind != "not-integer"
        ):
            return error
    return None


def plain_error(call: Call) -> Iterator[Finding]:
    if error := _fails_whatever_the_values(call):
        culprit = call.fields[error.index or 0]
        said = (
            error.summary if culprit.known else error.summary.partition(" after")[0].partition(" instead")[0]
        )
        yield Finding(EXPR_ERROR, ERROR, f"expr fails: {escape(said[:200])}", culprit.word.span)
    if call.complaint and not tests_for_integer(call):
        message = f"expr fails: {call.complaint}"
        yield Finding(
            EXPR_ERROR, ERROR, message, call.span_of(call.record.error.index if call.record.error else None)
        )
