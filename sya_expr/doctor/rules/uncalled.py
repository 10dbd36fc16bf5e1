"""A call that is never made, or whose result never reaches its variable."""

import re
from collections.abc import Iterator

from sya_expr.calls.edits import around, edit
from sya_expr.calls.probes import INFIX, KEYWORDS
from sya_expr.doctor.findings import ERROR, NOTE, WARNING, Code, Finding
from sya_expr.shell.survey import Survey
from sya_expr.shell.syntax import Expansion, Simple, Word

NOT_CALLED = Code(
    "not-called",
    "The word `expr` is stored or tested and not run, or its result is run and not stored",
    "n=expr 1 + 2",
    "n=$(expr 1 + 2)",
)

_SUBSTITUTION = re.compile(r'"?(?:`|\$\() *expr ')
_WRONG_BRACKETS = re.compile(r"\$\{ *(expr [^{}]*)\}|\$\(\( *(expr [\w$][^()]*)\)\)")


def _is_expression(words: list[Word]) -> bool:
    texts = [word.literal for word in words]
    return len(texts) > 1 and (texts[0] in (*KEYWORDS, "(") or texts[1] in INFIX)


def assigned_name(command: Simple, survey: Survey) -> Iterator[Finding]:
    """`n=expr 1 + 2` sets n to the word, and runs a command named 1. `n='expr 1 + 2'` only stores text."""
    if not command.assignments or "expr" not in (value := command.assignments[-1].value).source:
        return
    name, words, start = command.assignments[-1].name, command.words, value.parts[0].span[0]
    advice, end = "put the call in $(...)", command.span[1]
    if found := re.fullmatch(r"([$‘’´]?)expr", value.source):
        closes = found[1] not in ("", "$") and bool(words) and words[-1].source[-1] in "‘’´"
        if closes or _is_expression(words):
            message = (
                "expr is not called: the variable gets the word itself, and the rest is run as a command"
            )
            edits = edit(command, (start, start + len(found[1])), "$(") + edit(
                command, (end - closes, end), ")"
            )
            yield Finding(NOT_CALLED, ERROR, message, (start, value.span[1]), advice, edits, is_safe=True)
    elif found := re.fullmatch(r"""(['"(]) ?expr (?:[^'"()]|\\[()])+ [^'"()]+['")]""", value.source):
        is_run_later = survey.has_eval or name in survey.executed
        message = "expr is not called: " + (
            "this makes an array of the words"
            if found[1] == "("
            else "quotes store the text, and only backquotes run it"
        )
        edits = edit(command, (start, start + 1), "$(") + edit(
            command, (value.span[1] - 1, value.span[1]), ")"
        )
        yield Finding(
            NOT_CALLED, NOTE if is_run_later else WARNING, message, (start, value.span[1]), advice, edits
        )


def spaced_assignment(command: Simple, _: Survey) -> Iterator[Finding]:
    """In `n = $(expr ...)` and `n= $(expr ...)`, the space makes a command of `n` or of the result."""
    words, assignments = command.words, command.assignments
    if not words or not _SUBSTITUTION.match(words[-1].source.removeprefix("=")):
        return
    is_spaced = (
        len(words) > 1 and words[0].source.isidentifier() and words[0].source not in ("echo", "printf")
    )
    if is_spaced and not assignments and [word.source for word in words[1:-1]] == ["="]:
        span, text = (words[0].span[1], words[-1].span[0]), "="
    elif len(words) == 1 and assignments and not assignments[-1].value.source:
        span, text = (assignments[-1].value.span[1], words[0].span[0]), ""
    else:
        return
    message = "with a space at the = this is no assignment, and the shell looks for a command instead"
    yield Finding(NOT_CALLED, ERROR, message, span, "take the spaces out", edit(command, span, text))


def wrong_brackets(command: Simple, _: Survey) -> Iterator[Finding]:
    for word in [*(assignment.value for assignment in command.assignments), *command.words]:
        for part in word.parts if "expr " in word.source else ():
            if isinstance(part, Expansion) and (found := _WRONG_BRACKETS.fullmatch(part.source)):
                message = "expr is not called: these brackets are for " + (
                    "a variable" if found[1] else "arithmetic"
                )
                edits = edit(command, part.span, f"$({found[1] or found[2]})")
                yield Finding(NOT_CALLED, ERROR, message, part.span, "put the call in $(...)", edits)
    texts = [word.source for word in command.words]
    if texts[:2] in (["[", "expr"], ["test", "expr"]) and len(texts) > 4:
        size = next((at for at, text in enumerate(texts) if re.fullmatch("-(?:eq|ne|[lg][te])", text)), 0)
        edits = (
            around(command, (command.words[1].span[0], command.words[size - 1].span[1]), "$(", ")")
            if size
            else ()
        )
        message = "expr is not called: it is only a word that test is given"
        yield Finding(
            NOT_CALLED, ERROR, message, command.words[1].span, "put the call in $(...)", edits, True
        )
