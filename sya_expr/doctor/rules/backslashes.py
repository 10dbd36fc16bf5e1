"""Patterns that lost a backslash on the way."""

from collections.abc import Iterator

from sya_expr.doctor.calls.call import Call
from sya_expr.doctor.calls.edits import respell
from sya_expr.doctor.calls.queries import is_pattern, matched_length, reach, subjects
from sya_expr.doctor.findings import Code, Finding, cite, severity_of
from sya_expr.doctor.shell.fields import Atom, Field
from sya_expr.doctor.shell.parsing.parser import BACKQUOTES
from sya_expr.doctor.shell.syntax import Char

LOST_BACKSLASH = Code(
    "lost-backslash",
    "The shell or the backquotes removed a backslash from the pattern",
    r"expr abc : \(..\)",
    r"expr abc : '\(..\)'",
)

_LONGEST = 500
# Nobody hides these from the shell, so a backslash before one was meant for the pattern.
_MEANS_NOTHING_TO_THE_SHELL = set(".+123456789wWsSbBd")
_OPERATORS_WITH_A_BACKSLASH = set("(){}?|<>") | _MEANS_NOTHING_TO_THE_SHELL


def lost_backslash(call: Call) -> Iterator[Finding]:
    for index, field in enumerate(call.fields):
        if not any(map(_lost_backslash, field.chars)) or not field.known or len(field.text) > _LONGEST:
            continue
        subject = subjects(call).get(index)
        if subject is None and not is_pattern(call, index):
            continue
        meant = _what_was_meant(call, field, subject)
        if not meant:
            continue

        in_backquotes = BACKQUOTES in call.command.layers
        culprit = "the backquotes" if in_backquotes and "\\\\" in meant else "the shell"
        pattern = "".join(meant)
        message = f"{culprit} took a backslash, so the pattern is {cite(field.text)}, not {cite(pattern)}"
        advice = "put the pattern in single quotes"
        if in_backquotes:
            advice += ", and prefer $(...) to backquotes"
        fix = respell(call, field, meant)
        yield Finding(LOST_BACKSLASH, severity_of(call), message, field.word.span, advice, fix)


def _lost_backslash(atom: Atom) -> bool:
    return isinstance(atom.part, Char) and atom.part.lost_backslash


def _restored(field: Field, only: set[str] | None = None) -> list[str]:
    """Each character with the backslash that it lost, or `only` some of them."""
    replacements = []
    before = ""
    for atom in field.chars:
        is_chosen = only is None or (atom.text in only and before != "\\")
        replacements.append("\\" + atom.text if is_chosen and _lost_backslash(atom) else atom.text)
        before = atom.text
    return replacements


def _what_was_meant(call: Call, field: Field, subject: str | None) -> list[str] | None:
    def is_another_pattern(replacements: list[str]) -> bool:
        pattern = "".join(replacements)
        return pattern != field.text and reach(call, subject or "", pattern) is not None

    with_operators = _restored(field, _OPERATORS_WITH_A_BACKSLASH)
    choices = [_OPERATORS_WITH_A_BACKSLASH, _OPERATORS_WITH_A_BACKSLASH | {"\\"}, {"\\"}, None]
    candidates = list(filter(is_another_pattern, (_restored(field, only) for only in choices)))
    now = reach(call, subject or "", field.text)
    matches_now = now is not None and now > 0

    if subject is not None and not matches_now:
        for candidate in candidates:
            if matched_length(call, subject, "".join(candidate)):
                return candidate
    if now is None:  # as it is, it is malformed
        return candidates[0] if candidates else None

    plainly_meant = _restored(field, _MEANS_NOTHING_TO_THE_SHELL)
    has_literal_plus = matches_now and "\\+" in plainly_meant
    if is_another_pattern(plainly_meant) and not has_literal_plus:
        return with_operators if with_operators in candidates and not matches_now else plainly_meant
    if now < 0 and with_operators in candidates and _has_absent_bracket(with_operators, subject or ""):
        return with_operators
    return None


def _has_absent_bracket(replacements: list[str], subject: str) -> bool:
    """A group or an interval, where the subject has no such bracket for the pattern to match."""
    return any(text in ("\\(", "\\{") and text[1] not in subject for text in replacements)
