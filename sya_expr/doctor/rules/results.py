"""Calls that are well formed, and whose result surprises; and those that nothing else explains."""

import re
from collections.abc import Iterator

from sya_expr.dialects import DIALECTS
from sya_expr.doctor.calls import Call
from sya_expr.doctor.findings import ERROR, NOTE, WARNING, Code, Finding, cite, edit
from sya_expr.doctor.rules.probes import COMPARISONS, operations, reach, tests_for_integer
from sya_expr.lexer import KEYWORD, Token
from sya_expr.portability import rules_that_differ, wording
from sya_expr.shell.syntax import Expansion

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
    advice="Match the word with a pattern",
)
NOT_PORTABLE = Code(
    "not-portable",
    "A note: another dialect differs, or POSIX leaves it open",
    "expr length abc",
    advice="See [dialects](dialects.md#writing-for-all-three)",
)
EXPR_ERROR = Code(
    "expr-error", "`expr` fails, and no other code says why", "expr 1 / 0", advice="Read its message"
)
UNKNOWN = Code(
    "unknown",
    "A note: a value cannot be known without running something",
    "expr $(date +%s) + 1",
    advice="Put a sample value in its place",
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


def index_is_a_set(call: Call) -> Iterator[Finding]:
    for operation in operations(call, "index"):
        text, chars = (operand.value for operand in operation.operands)
        position = len(call.in_locale([text.partition(chars)[0]])[0]) + 1 if chars and chars in text else 0
        if len(chars) < 2 or not (_looks_like_a_word(chars) or (position and any(map(str.isalnum, chars)))):
            continue
        span, advice = (
            call.span_of(operation.operands[1].index),
            "to look for a substring, match it: S : '.*WORD'",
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
    return _found_nothing(call, root) or (not call.is_captured and root.text in (*_TESTS, "index"))


def _may_be_condition(call: Call, root: Token) -> bool:
    if call.is_captured:
        return False
    if root.text in _TESTS or (call.stops == "&&" and root.text in ("%", "length")):
        return True
    return _found_nothing(call, root) and call.answer is not None and call.answer.value == "0"


def zero_status(call: Call) -> Iterator[Finding]:
    if not call.stops or call.is_discarded or not call.record.trees:
        return
    root = call.record.trees[0].token
    if _is_condition(call, root):
        return
    if _may_be_condition(call, root):
        message = f"status 1 stops {call.stops} here, which is right if this call is meant as a condition"
        yield Finding(ZERO_STATUS, NOTE, message, call.command.span)
        return
    (start, end), accept = call.command.span, " || [ $? -eq 1 ]"
    if call.command.stands_alone:
        edits = edit(call, (end, end), accept)
    else:
        edits = edit(call, (start, start), "{ ") + edit(call, (end, end), accept + "; }")
    value = call.answer.value if call.answer else None
    effect = "set -e ends the script here" if call.stops == "set -e" else "what follows && never runs"
    message = f"the result is {value or 'empty'}, which gives status 1, so {effect}"
    yield Finding(
        ZERO_STATUS, WARNING, message, call.command.span, "accept status 1; real errors are 2 and 3", edits
    )


def plain_error(call: Call) -> Iterator[Finding]:
    if call.complaint and not tests_for_integer(call):
        message = f"expr fails: {call.complaint}"
        yield Finding(
            EXPR_ERROR, ERROR, message, call.span_of(call.record.error.index if call.record.error else None)
        )


def unknown_values(call: Call) -> Iterator[Finding]:
    for field in call.fields if call.starts else ():
        unknown = [atom.part for atom in field.atoms if not atom.known]
        if unknown and isinstance(unknown[0], Expansion):
            what = "the output of a command" if unknown[0].script else "a value"
            yield Finding(
                UNKNOWN,
                NOTE,
                f"this is {what} that cannot be known without running the line",
                unknown[0].span,
            )
        elif unknown or call.globs.get(field, []) is None:
            yield Finding(UNKNOWN, NOTE, "what this word expands to is not worked out", field.word.span)


def not_portable(call: Call) -> Iterator[Finding]:
    if not call.known or not call.answer or call.answer.option or call.is_costly:
        return
    base, args = call.context.dialect, call.in_locale(call.texts)
    others = [other for other in DIALECTS.values() if other is not base]
    remarks = [
        f"in {other.name}, {wording(rule, other)}"
        for other in others
        for rule in rules_that_differ(base, other, args, call.context.locale)
    ]
    if not remarks:
        patterns = [match.operands[1].value for match in operations(call, ":", "match")]
        if any(token.kind == KEYWORD for token in call.record.rpn):
            remarks.append("POSIX leaves the keywords unspecified")
        if any(escape in "+?|" for pattern in patterns for escape in re.findall(r"\\(.)", pattern)):
            remarks.append(r"POSIX leaves \+ \? and \| to the implementation")
    if args[0].startswith("-") and args[0] != "--":
        remarks.append("FreeBSD reads a first argument that starts with - as an option")
    if remarks:
        yield Finding(
            NOT_PORTABLE, NOTE, "; ".join(remarks), call.command.span, "sya-expr compare shows each answer"
        )
