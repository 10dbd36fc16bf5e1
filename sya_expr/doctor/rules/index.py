"""`index`, taken for a search for a whole word."""

import re
from collections.abc import Iterator

from sya_expr.doctor.calls.call import Call
from sya_expr.doctor.calls.edits import as_one_word, edit
from sya_expr.doctor.calls.queries import forms, operations
from sya_expr.doctor.findings import NOTE, WARNING, Code, Finding, cite
from sya_expr.doctor.hosts.source_map import NO_FIX, Fix

INDEX_IS_A_SET = Code(
    "index-is-a-set",
    "`index` looks for any one of the characters, and not for the whole word",
    "expr index 'apple pie' pie",
    """expr "$(awk 'BEGIN { print index(ARGV[1], ARGV[2]) }' 'apple pie' pie)\"""",
)

_ADVICE = "search with awk's index"


def index_is_a_set(call: Call) -> Iterator[Finding]:
    return _with_values(call) if call.known else _without_values(call)


def _without_values(call: Call) -> Iterator[Finding]:
    for token, operands in forms(call, "index"):
        if len(operands) != 2 or not call.fields[token.index + 2].known:
            continue
        chars = operands[1].value
        if _looks_like_a_word(chars):
            message = f"index finds the first of any one character of {cite(chars)}, and not the word"
            span = call.span_of(token.index + 2)
            yield Finding(INDEX_IS_A_SET, WARNING, message, span, _ADVICE, _fix(call, token.index))


def _with_values(call: Call) -> Iterator[Finding]:
    for operation in operations(call, "index"):
        text, chars = (operand.value for operand in operation.operands)
        position = _position_of_whole(call, text, chars)
        occurs_as_word = position and any(char.isalnum() for char in chars)
        if len(chars) < 2 or not (_looks_like_a_word(chars) or occurs_as_word):
            continue
        span = call.span_of(operation.operands[1].index)
        message = f"index finds the first of any one character of {cite(chars)}"
        if operation.value != str(position):
            where = f"is at {position}" if position else "is not there"
            message += f", and gives {operation.value}; the whole {where}"
            yield Finding(INDEX_IS_A_SET, WARNING, message, span, _ADVICE, _fix(call, operation.index))
        elif position:
            message += ", which only happens to be where the whole is"
            yield Finding(INDEX_IS_A_SET, NOTE, message, span, _ADVICE)


def _position_of_whole(call: Call, text: str, word: str) -> int:
    """From 1, or 0 if it is not there."""
    if not word or word not in text:
        return 0
    before = text.partition(word)[0]
    return len(call.context.locale.from_unicode(before)) + 1


def _looks_like_a_word(chars: str) -> bool:
    letters = chars.lower()
    has_usual_case = chars in (letters, letters.upper(), letters.title())
    if not has_usual_case or not re.fullmatch(r"\.?[a-z][a-z _.-]{2,}", letters):
        return False
    if len(set(letters)) < len(letters):
        return True  # a set has no use for a repeat
    has_vowel, has_consonant = re.search("[aeiou]", letters), re.search("[b-df-hj-np-tv-xz]", letters)
    return bool(has_vowel and has_consonant) and list(letters) != sorted(letters)


def _fix(call: Call, keyword: int) -> Fix:
    """awk's `index` is the search that was meant."""
    operands = call.fields[keyword + 1 : keyword + 3]
    if any(not field.is_whole_word or field.text == "(" for field in operands):
        return NO_FIX
    search = f"awk 'BEGIN {{ print index(ARGV[1], ARGV[2]) }}' {' '.join(map(as_one_word, operands))}"
    return edit(call.command, (call.span_of(keyword)[0], call.span_of(keyword + 2)[1]), f'"$({search})"')
