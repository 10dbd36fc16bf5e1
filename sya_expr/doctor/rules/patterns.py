"""Patterns that lost a backslash on the way, or that were written in another syntax."""

import re
from collections.abc import Iterator
from itertools import combinations

from sya_expr.calls.call import Call
from sya_expr.calls.edits import rewrite
from sya_expr.calls.probes import forms, is_pattern, operations, reach, subjects
from sya_expr.doctor.findings import NOTE, WARNING, Code, Finding, cite, severity_of
from sya_expr.shell.fields import Field
from sya_expr.shell.quoting import quote
from sya_expr.shell.reader import BACKQUOTES
from sya_expr.shell.syntax import Char

LOST_BACKSLASH = Code(
    "lost-backslash",
    "The shell or backquotes ate a pattern's backslash",
    r"expr abc : \(..\)",
    r"expr abc : '\(..\)'",
)
EXTENDED_REGEX = Code(
    "extended-regex",
    "Extended or Perl syntax is why the match fails",
    "expr 42 : '[0-9]+'",
    r"expr 42 : '[0-9]\{1,\}'",
)

_LONGEST = 500
# Nobody hides these from the shell, so a backslash before one was meant for the pattern.
_MEANS_NOTHING_TO_THE_SHELL = set(".+123456789wWsSbBd")
_OPERATORS_WITH_A_BACKSLASH = set("(){}?|<>") | _MEANS_NOTHING_TO_THE_SHELL


def _restored(field: Field, only: set[str] | None) -> list[str]:
    text = field.text
    lost = [isinstance(atom.part, Char) and atom.part.lost_backslash for atom in field.chars]
    return [
        "\\" + char if lost[at] and (not only or (char in only and text[at - 1 : at] != "\\")) else char
        for at, char in enumerate(text)
    ]


def _what_was_meant(call: Call, field: Field, subject: str | None) -> list[str] | None:
    def reach_of(replacements: list[str]) -> int | None:
        return reach(call, subject or "", "".join(replacements))

    received = list(field.text)
    now = reach_of(received)
    operators = _restored(field, _OPERATORS_WITH_A_BACKSLASH)
    candidates = [operators, _restored(field, _OPERATORS_WITH_A_BACKSLASH | {"\\"}), _restored(field, {"\\"})]
    candidates = [
        each
        for each in [*candidates, _restored(field, None)]
        if each != received and reach_of(each) is not None
    ]
    for candidate in candidates:
        if subject is not None and (now or 0) <= 0 < (reach_of(candidate) or 0):
            return candidate
    if now is None:
        return candidates[0] if candidates else None
    pointless = _restored(field, _MEANS_NOTHING_TO_THE_SHELL)
    if pointless != received and reach_of(pointless) is not None and not (now > 0 and "\\+" in pointless):
        return pointless if now > 0 or operators not in candidates else operators
    # A group or an interval, where the subject has no such bracket for the pattern to match.
    brackets = [text[1] for text in operators if text in ("\\(", "\\{")]
    if now < 0 and operators in candidates and any(char not in (subject or "") for char in brackets):
        return operators
    return None


def lost_backslash(call: Call) -> Iterator[Finding]:
    matched = subjects(call)
    for index, field in enumerate(call.fields):
        if not (is_pattern(call, index) or index in matched) or not field.known or len(field.text) > _LONGEST:
            continue
        if _restored(field, None) != list(field.text) and (
            meant := _what_was_meant(call, field, matched.get(index))
        ):
            by_backquotes = (BACKQUOTES in call.command.layers) and "\\\\" in meant
            thief = "the backquotes" if by_backquotes else "the shell"
            message = (
                f"{thief} took a backslash, so the pattern is {cite(field.text)}, not {cite(''.join(meant))}"
            )
            advice = "put the pattern in single quotes" + ", and prefer $(...) to backquotes" * bool(
                BACKQUOTES in call.command.layers
            )
            yield Finding(
                LOST_BACKSLASH,
                severity_of(call),
                message,
                field.word.span,
                advice,
                rewrite(call, field, meant),
            )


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
_PERL_IN_BRACKETS = {r"\d": "0-9", r"\w": "[:alnum:]_", r"\s": "[:space:]"}
_UNTRANSLATABLE = re.compile(r"""\(\?[=!<iP]|(?<=\.)[*+]\?(?=\\?\)|[\w/.,:>"-])""")
# In a sketch of the pattern, where every set is "[]".
_SURELY_EXTENDED = re.compile(
    r"(?<!\\)\\d|\[\]\{[0-9]|\[\]\+(?!\[\]|\\\()|^\^?\((?:\.|\[\])[*+]\)|(?<!\\)\.\+(?:$|[$)])"
)
_EXTENDED = {"(": r"\(", ")": r"\)", "(?:": r"\(", "+": r"\{1,\}", "?": r"\{0,1\}", "|": r"\|"}


def _translations(pattern: str) -> list[tuple[str, str, str]]:
    """Each piece of the pattern, the feature that it would be in another syntax, and how expr spells that."""
    pieces = _PIECE.findall(pattern)
    # What a pattern sets apart in `[^...]` is a delimiter, and `c++` or `.*?` may well mean themselves.
    delimiters = "".join(piece for piece in pieces if piece.startswith("[^"))
    result = []
    for before, piece, after in zip(["", *pieces], pieces, [*pieces[1:], ""], strict=False):
        feature, basic = "", piece
        if piece in _PERL:
            feature, basic = piece, _PERL[piece]
        elif piece[0] == "[" and len(piece) > 1:
            basic = re.sub(r"\\[dws]", lambda found: _PERL_IN_BRACKETS[found[0]], piece)
            feature = "a backslash in brackets" if basic != piece else ""
        elif piece[0] == "{" and len(piece) > 1:
            feature, basic = "{...}", "\\{" + piece[1:-1].replace(",", "0,", piece[1] == ",") + "\\}"
        elif piece in ("+", "?") and (before in ("", "*", "+", "^", "(", r"\(") or piece + after == "++"):
            pass
        elif piece in _EXTENDED and piece not in delimiters:
            feature, basic = "(...)" if piece[0] in "()" else piece, _EXTENDED[piece]
        result.append((piece, feature, basic))
    return result


def _as_basic(call: Call, subject: str, pattern: str) -> tuple[list[str], tuple[str, ...]] | None:
    """The replacements that make the pattern match, and the features that they translate."""
    pieces = _translations(pattern)
    features = list(dict.fromkeys(feature for _, feature, _ in pieces if feature))[:6]
    now = max(reach(call, subject, pattern) or 0, 0)
    for size in range(len(features), 0, -1):
        for chosen in combinations(features, size):
            if now and not any(feature[0] == "\\" or " " in feature for feature in chosen):
                continue  # it matches as it is, so its plain characters are meant
            new = [
                text
                for piece, feature, basic in pieces
                for text in ([basic, *[""] * (len(piece) - 1)] if feature in chosen else piece)
            ]
            basic = "".join(new)
            if (reach(call, subject, basic) or 0) <= now:
                continue
            matches_anything = "|" in chosen and reach(call, "", basic) == 0
            captures_nothing = call.answer_to([subject, ":", basic]).value == ""
            if not (matches_anything or captures_nothing):
                return new, chosen
    return None


def _without_a_subject(call: Call) -> Iterator[Finding]:
    """With nothing to try it on, a pattern is blamed only for what nobody means literally."""
    known_patterns = subjects(call)
    for token, operands in forms(call, ":", "match"):
        index = operands[-1].index if operands else 0
        pattern = call.fields[index]
        if (
            index <= token.index
            or index in known_patterns
            or not pattern.known
            or len(pattern.text) > _LONGEST
        ):
            continue
        pieces = _translations(pattern.text)
        sketch = "".join("[]" if piece[0] == "[" and piece[1:] else piece for piece, _, _ in pieces)
        features = " and ".join(dict.fromkeys(feature for _, feature, _ in pieces if feature))
        if features and _SURELY_EXTENDED.search(sketch) and not re.search(r"\\[({]", sketch):
            new = [text for piece, _, basic in pieces for text in [basic, *[""] * (len(piece) - 1)]]
            message = f"in a basic pattern, {features} can only match those very characters"
            edits = (
                () if "(?" in sketch or reach(call, "", "".join(new)) is None else rewrite(call, pattern, new)
            )
            yield Finding(
                EXTENDED_REGEX, WARNING, message, pattern.word.span, f"write {quote(''.join(new))}", edits
            )
        elif features:
            message = (
                f"if {features} is meant as in an extended pattern, the match fails: here it is plain text"
            )
            severity = WARNING if re.search(r"(?<!\\)\\d|\[\]\+(?:\\\)|\$|$)", sketch) else NOTE
            new = [
                text
                for piece, feature, basic in pieces
                for text in ([basic, *[""] * (len(piece) - 1)] if feature in ("+", r"\d") else piece)
            ]
            edits = rewrite(call, pattern, new) if severity == WARNING else ()
            yield Finding(
                EXTENDED_REGEX, severity, message, pattern.word.span, "put a backslash before ( ) { }", edits
            )


def extended_syntax(call: Call) -> Iterator[Finding]:
    if not call.known:
        yield from _without_a_subject(call)
    for match in operations(call, ":", "match"):
        subject, pattern = match.operands[0].value, match.operands[1]
        if len(pattern.value) > _LONGEST or call.is_costly:
            continue
        span = call.span_of(pattern.index)
        if translated := _as_basic(call, subject, pattern.value):
            replacements, features = translated
            # Turned into a plain group, a `(?:` before the first `(` would take over the capture.
            steals_capture = bool(re.match(r"[^(]*\(\?:.*\((?!\?)", pattern.value))
            edits = rewrite(call, pattern.field, replacements) if pattern.field and not steals_capture else ()
            names = " and ".join(features) + (" are" if features[1:] else " is")
            message = f"the match fails because {names} not special in a basic pattern"
            advice = (
                "a match gives its first group" if steals_capture else f"write {quote(''.join(replacements))}"
            )
            yield Finding(EXTENDED_REGEX, severity_of(call), message, span, advice, edits)
        elif perl := _UNTRANSLATABLE.search(pattern.value):
            if reach(call, subject, pattern.value) != -1 or "?" in subject:
                continue
            message = f"{cite(perl[0])} is Perl's syntax, and means only itself in a basic pattern"
            advice = "there are no lazy repeats, flags or look-arounds; [^x]* stops at the first x"
            yield Finding(EXTENDED_REGEX, severity_of(call), message, span, advice)
