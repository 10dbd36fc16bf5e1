"""Patterns that were written in the extended syntax, or in Perl's."""

import re
from collections.abc import Collection, Iterator
from itertools import combinations
from typing import NamedTuple

from sya_expr.doctor.calls.call import Call
from sya_expr.doctor.calls.edits import respell
from sya_expr.doctor.calls.queries import (
    NO_MATCH,
    Operation,
    forms,
    matched_length,
    operations,
    reach,
    subjects,
)
from sya_expr.doctor.findings import NOTE, WARNING, Code, Finding, cite, severity_of
from sya_expr.doctor.hosts.source_map import NO_FIX
from sya_expr.doctor.shell.fields import Field
from sya_expr.quoting import quote

EXTENDED_REGEX = Code(
    "extended-regex",
    "The pattern is in extended or Perl syntax, which `expr` does not know",
    "expr 42 : '[0-9]+'",
    r"expr 42 : '[0-9]\{1,\}'",
)

_LONGEST = 500
_MOST_FEATURES = 6
_PIECE = re.compile(
    r"\[\^?\]?(?:\[:\w+:\]|[^]])*\]|\\\{.*?\\\}|\\.|\{[0-9]+,?[0-9]*\}|\{,[0-9]+\}|\(\?[:=!<iP]|.", re.S
)
_PERL = {
    r"\d": "[0-9]",
    r"\D": "[^0-9]",
    r"\h": "[[:blank:]]",
    r"\t": "\t",
    r"\A": "^",
    r"\z": "$",
    r"\Z": "$",
}
_IN_BRACKETS = "a backslash in brackets"
_PERL_IN_BRACKETS = {r"\d": "0-9", r"\w": "[:alnum:]_", r"\s": "[:space:]"}
_UNTRANSLATABLE = re.compile(r"""\(\?[=!<iP]|(?<=\.)[*+]\?(?=\\?\)|[\w/.,:>"-])""")
# In a sketch of the pattern, where every set is "[]".
_SURELY_EXTENDED = re.compile(
    r"(?<!\\)\\d|\[\]\{[0-9]|\[\]\+(?!\[\]|\\\()|^\^?\((?:\.|\[\])[*+]\)|(?<!\\)\.\+(?:$|[$)])"
)
_PROBABLY_EXTENDED = re.compile(r"(?<!\\)\\d|\[\]\+(?:\\\)|\$|$)")
_EXTENDED = {"(": r"\(", ")": r"\)", "(?:": r"\(", "+": r"\{1,\}", "?": r"\{0,1\}", "|": r"\|"}
# Turned into a plain group, a `(?:` before the first `(` would take over the capture.
_STEALS_CAPTURE = re.compile(r"[^(]*\(\?:.*\((?!\?)")


class _Piece(NamedTuple):
    text: str
    feature: str  # what it would be in another syntax, if anything
    basic: str  # how expr spells that


def extended_syntax(call: Call) -> Iterator[Finding]:
    for pattern in _patterns_with_unknown_subject(call):
        yield from _judged_by_its_looks(call, pattern)
    for match in operations(call, ":", "match"):
        if len(match.operands[1].value) > _LONGEST or call.is_costly:
            continue
        if finding := _matches_once_translated(call, match) or _untranslatable(call, match):
            yield finding


def _matches_once_translated(call: Call, match: Operation) -> Finding | None:
    subject, pattern = match.operands
    pieces = _pieces_of(pattern.value)
    features = _features_that_help(call, subject.value, pieces)
    if not features:
        return None
    verb = "are" if len(features) > 1 else "is"
    message = f"the match fails because {' and '.join(features)} {verb} not special in a basic pattern"
    span = call.span_of(pattern.index)
    if _STEALS_CAPTURE.match(pattern.value):
        return Finding(EXTENDED_REGEX, severity_of(call), message, span, "a match gives its first group")
    replacements = _translated(pieces, features)
    fix = respell(call, pattern.field, replacements) if pattern.field else NO_FIX
    advice = f"write {quote(''.join(replacements))}"
    return Finding(EXTENDED_REGEX, severity_of(call), message, span, advice, fix)


def _features_that_help(call: Call, subject: str, pieces: list[_Piece]) -> tuple[str, ...]:
    """The most features whose translation makes the pattern match more than it does."""
    features = _features_of(pieces)[:_MOST_FEATURES]
    now = matched_length(call, subject, "".join(piece.text for piece in pieces))
    for size in range(len(features), 0, -1):
        for chosen in combinations(features, size):
            has_escape = any(feature.startswith("\\") or feature == _IN_BRACKETS for feature in chosen)
            if now and not has_escape:
                continue  # it matches as it is, so its plain characters are meant
            basic = "".join(_translated(pieces, chosen))
            if matched_length(call, subject, basic) <= now:
                continue
            matches_anything = "|" in chosen and reach(call, "", basic) == 0
            captures_nothing = call.answer_to([subject, ":", basic]).value == ""
            if not (matches_anything or captures_nothing):
                return chosen
    return ()


def _untranslatable(call: Call, match: Operation) -> Finding | None:
    subject, pattern = match.operands
    perl = _UNTRANSLATABLE.search(pattern.value)
    if not perl or "?" in subject.value or reach(call, subject.value, pattern.value) != NO_MATCH:
        return None
    message = f"{cite(perl[0])} is Perl's syntax, and means only itself in a basic pattern"
    advice = "there are no lazy repeats, flags or look-arounds; [^x]* stops at the first x"
    return Finding(EXTENDED_REGEX, severity_of(call), message, call.span_of(pattern.index), advice)


def _patterns_with_unknown_subject(call: Call) -> Iterator[Field]:
    if call.known:
        return
    tried = subjects(call)
    for token, operands in forms(call, ":", "match"):
        if not operands or operands[-1].index <= token.index or operands[-1].index in tried:
            continue
        pattern = call.fields[operands[-1].index]
        if pattern.known and len(pattern.text) <= _LONGEST:
            yield pattern


def _judged_by_its_looks(call: Call, pattern: Field) -> Iterator[Finding]:
    """With nothing to try it on, a pattern is blamed only for what nobody means literally."""
    pieces = _pieces_of(pattern.text)
    features = _features_of(pieces)
    if not features:
        return
    names, span = " and ".join(features), pattern.word.span
    sketch = "".join("[]" if _is_set(piece.text) else piece.text for piece in pieces)
    has_basic_brackets = re.search(r"\\[({]", sketch)

    if _SURELY_EXTENDED.search(sketch) and not has_basic_brackets:
        replacements = _translated(pieces, features)
        basic = "".join(replacements)
        is_translated = "(?" not in sketch and reach(call, "", basic) is not None
        fix = respell(call, pattern, replacements) if is_translated else NO_FIX
        message = f"in a basic pattern, {names} can only match those very characters"
        yield Finding(EXTENDED_REGEX, WARNING, message, span, f"write {quote(basic)}", fix)
        return
    message = f"if {names} is meant as in an extended pattern, the match fails: here it is plain text"
    if _PROBABLY_EXTENDED.search(sketch):
        replacements = _translated(pieces, ("+", r"\d"))
        advice = f"write {quote(''.join(replacements))}"
        yield Finding(EXTENDED_REGEX, WARNING, message, span, advice, respell(call, pattern, replacements))
    else:
        advice = r"write \( \) for a group, \{1,\} for +, and \{0,1\} for ?"
        yield Finding(EXTENDED_REGEX, NOTE, message, span, advice)


def _is_set(piece: str) -> bool:
    return piece.startswith("[") and len(piece) > 1


def _pieces_of(pattern: str) -> list[_Piece]:
    texts = _PIECE.findall(pattern)
    # What a pattern sets apart in `[^...]` is a delimiter.
    delimiters = "".join(text for text in texts if text.startswith("[^"))
    return [
        _piece(text, before, after, delimiters)
        for before, text, after in zip(["", *texts], texts, [*texts[1:], ""], strict=False)
    ]


def _piece(text: str, before: str, after: str, delimiters: str) -> _Piece:
    if text in _PERL:
        return _Piece(text, text, _PERL[text])
    if _is_set(text):
        basic = re.sub(r"\\[dws]", lambda found: _PERL_IN_BRACKETS[found[0]], text)
        return _Piece(text, _IN_BRACKETS if basic != text else "", basic)
    if text.startswith("{") and len(text) > 1:
        counts = text[1:-1]
        return _Piece(text, "{...}", r"\{" + ("0" + counts if counts.startswith(",") else counts) + r"\}")
    # `c++` and `.*?` may well mean themselves.
    has_nothing_to_repeat = before in ("", "*", "+", "^", "(", r"\(") or text + after == "++"
    if text not in _EXTENDED or text in delimiters or (text in ("+", "?") and has_nothing_to_repeat):
        return _Piece(text, "", text)
    return _Piece(text, "(...)" if text[0] in "()" else text, _EXTENDED[text])


def _features_of(pieces: list[_Piece]) -> list[str]:
    return list(dict.fromkeys(piece.feature for piece in pieces if piece.feature))


def _translated(pieces: list[_Piece], features: Collection[str]) -> list[str]:
    """A replacement for each character of the pattern."""
    replacements: list[str] = []
    for piece in pieces:
        if piece.feature in features:
            replacements += [piece.basic] + [""] * (len(piece.text) - 1)
        else:
            replacements += piece.text
    return replacements
