"""Calls that are well formed, and whose result surprises; and those that nothing else explains."""

import re
from collections.abc import Iterator

from sya_expr.dialects import DIALECTS
from sya_expr.doctor.calls import Call
from sya_expr.doctor.findings import ERROR, NOTE, WARNING, Finding, cite, edit
from sya_expr.doctor.rules.probes import COMPARISONS, operations, reach, tests_for_integer
from sya_expr.lexer import KEYWORD
from sya_expr.portability import rules_that_differ, wording
from sya_expr.shell.syntax import Expansion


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
                "index-is-a-set",
                WARNING,
                f"{message}, and gives {operation.value}; the whole {where}",
                span,
                advice,
            )
        elif position:
            yield Finding(
                "index-is-a-set",
                NOTE,
                f"{message}, which only happens to be where the whole is",
                span,
                advice,
            )


def zero_status(call: Call) -> Iterator[Finding]:
    if not call.stops or call.is_discarded or not call.record.trees:
        return
    root = call.record.trees[0].token
    matches = [match for match in operations(call, ":", "match") if match.index == root.index]
    found_nothing = any(
        reach(call, *(operand.value for operand in match.operands)) == -1 for match in matches
    )
    is_test = root.text in (*COMPARISONS, "&", "|")
    if call.stops == "&&" and (found_nothing or (not call.is_captured and (is_test or root.text == "index"))):
        return  # expr is the condition
    is_validation = is_test or (found_nothing and call.answer is not None and call.answer.value == "0")
    if not call.is_captured and (is_validation or (call.stops == "&&" and root.text in ("%", "length"))):
        message = f"status 1 stops {call.stops} here, which is right if this call is meant as a condition"
        yield Finding("zero-status", NOTE, message, call.command.span)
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
        "zero-status", WARNING, message, call.command.span, "accept status 1; real errors are 2 and 3", edits
    )


def plain_error(call: Call) -> Iterator[Finding]:
    if call.complaint and not tests_for_integer(call):
        message = f"expr fails: {call.complaint}"
        yield Finding(
            "expr-error", ERROR, message, call.span_of(call.record.error.index if call.record.error else None)
        )


def unknown_values(call: Call) -> Iterator[Finding]:
    for field in call.fields if call.starts else ():
        unknown = [atom.part for atom in field.atoms if not atom.known]
        if unknown and isinstance(unknown[0], Expansion):
            what = "the output of a command" if unknown[0].script else "a value"
            yield Finding(
                "unknown",
                NOTE,
                f"this is {what} that cannot be known without running the line",
                unknown[0].span,
            )
        elif unknown or call.globs.get(field, []) is None:
            yield Finding("unknown", NOTE, "what this word expands to is not worked out", field.word.span)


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
            "not-portable", NOTE, "; ".join(remarks), call.command.span, "sya-expr compare shows each answer"
        )
