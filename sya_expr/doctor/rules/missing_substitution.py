"""A call that is never made, or whose result never reaches its variable."""

import re
from collections.abc import Iterator
from itertools import pairwise

from sya_expr.doctor.calls.call import name_among
from sya_expr.doctor.calls.edits import around, edit, insert
from sya_expr.doctor.calls.queries import INFIX, KEYWORDS
from sya_expr.doctor.findings import ERROR, NOTE, WARNING, Code, Finding
from sya_expr.doctor.hosts.source_map import NO_FIX, Fix
from sya_expr.doctor.shell.flow.inventory import Inventory
from sya_expr.doctor.shell.syntax import CommandSubstitution, Expansion, Simple, Span, Word, takes_stdout

NOT_CALLED = Code(
    "not-called",
    "The word `expr` is stored or tested and not run, or its result is run and not stored",
    "n=expr 1 + 2",
    "n=$(expr 1 + 2)",
)

_SUBSTITUTION = re.compile(r'"?(?:`|\$\() *expr ')
_NAME_ALONE = re.compile(r"(?P<opener>[$‘’´]?)expr")
_WHOLE_CALL = re.compile(r"""(?P<opener>['"(]) ?expr (?:[^'"()]|\\[()])+ [^'"()]+['")]""")
_WRONG_BRACKETS = re.compile(r"\$\{ *(?P<braced>expr [^{}]*)\}|\$\(\( *(?P<doubled>expr [\w$][^()]*)\)\)")
_NUMERIC_TEST = re.compile("-(?:eq|ne|[lg][te])")
_ADVICE = "put the call in $(...)"


def assigned_name(command: Simple, _: Inventory) -> Iterator[Finding]:
    """`n=expr 1 + 2` sets n to the word, and runs a command named 1."""
    if not command.assignments or not command.words:
        return
    value = command.assignments[-1].value
    found = _NAME_ALONE.fullmatch(value.source)
    if not found:
        return
    opener = found["opener"]
    has_false_backquotes = opener not in ("", "$") and command.words[-1].source[-1] in "‘’´"
    if not has_false_backquotes and not _is_expression(command.words):
        return
    start = value.parts[0].span[0]
    message = "expr is not called: the variable gets the word itself, and the rest is run as a command"
    fix = _substituted(command, (start, command.span[1]), len(opener), 1 if has_false_backquotes else 0)
    yield Finding(NOT_CALLED, ERROR, message, (start, value.span[1]), _ADVICE, fix, is_safe=True)


def empty_assignment(command: Simple, _: Inventory) -> Iterator[Finding]:
    """`n= expr 1 + 2` prints the result, and stores nothing. `LANG= expr ...` is sound."""
    match command.assignments, command.words:
        case [assignment], [Word(source="expr") as name, _, *_] if not assignment.value.source:
            if assignment.name.islower():
                message = f"the result is printed, and ${assignment.name} does not get it"
                span = assignment.value.span[1], name.span[0]
                fix = edit(command, span, "$(") + insert(command, command.span[1], ")")
                yield Finding(NOT_CALLED, WARNING, message, span, _ADVICE, fix)


def quoted_call(command: Simple, inventory: Inventory) -> Iterator[Finding]:
    """`n='expr 1 + 2'` only stores text."""
    if not command.assignments:
        return
    assignment = command.assignments[-1]
    found = _WHOLE_CALL.fullmatch(assignment.value.source)
    if not found or _is_list_of_names(assignment.value.source[1:-1].split()):
        return
    if found["opener"] == "(":
        message = "expr is not called: this makes an array of the words"
    else:
        message = "expr is not called: quotes store the text, and only backquotes run it"
    may_be_run_later = inventory.has_eval or assignment.name in inventory.run_as_command
    span = assignment.value.parts[0].span[0], assignment.value.span[1]
    fix = _substituted(command, span, 1, 1)
    yield Finding(NOT_CALLED, NOTE if may_be_run_later else WARNING, message, span, _ADVICE, fix)


def _is_list_of_names(words: list[str]) -> bool:
    """As in `TOOLS="expr git tr"`, or in a sentence."""
    has_operator = any(word in KEYWORDS or word.lstrip("\\") in INFIX for word in words)
    return not has_operator and all(word[0].isalpha() for word in words[:2])


def _is_expression(words: list[Word]) -> bool:
    texts = [word.literal for word in words]
    return len(texts) > 1 and (texts[0] in (*KEYWORDS, "(") or texts[1] in INFIX)


def _substituted(command: Simple, span: Span, opener_size: int, closer_size: int) -> Fix:
    """Puts `$(` and `)` in place of what stands at the two ends of `span`."""
    start, end = span
    return edit(command, (start, start + opener_size), "$(") + edit(command, (end - closer_size, end), ")")


def spaced_assignment(command: Simple, _: Inventory) -> Iterator[Finding]:
    """In `n = $(expr ...)` and `n= $(expr ...)`, the space makes a command of `n` or of the result."""
    if not command.words or not _SUBSTITUTION.match(command.words[-1].source.removeprefix("=")):
        return
    match command.assignments, command.words:
        case [], [name, Word(source="="), value] if _may_be_variable(name.source):
            span, text = (name.span[1], value.span[0]), "="
        case [], [name, value] if value.source.startswith("=") and _may_be_variable(name.source):
            span, text = (name.span[1], value.span[0]), ""
        case [*_earlier, assignment], [value] if not assignment.value.source:
            span, text = (assignment.value.span[1], value.span[0]), ""
        case _:
            return
    message = "with a space at the = this is no assignment, and the shell looks for a command instead"
    yield Finding(NOT_CALLED, ERROR, message, span, "take the spaces out", edit(command, span, text))


def _may_be_variable(name: str) -> bool:
    return name.isidentifier() and name not in ("echo", "printf", "print", "grep")


def wrong_brackets(command: Simple, _: Inventory) -> Iterator[Finding]:
    words = [*(assignment.value for assignment in command.assignments), *command.words]
    parts = [part for word in words if "expr " in word.source for part in word.parts]
    for part in parts:
        found = _WRONG_BRACKETS.fullmatch(part.source) if isinstance(part, Expansion) else None
        if not found:
            continue
        purpose = "a variable" if found["braced"] else "arithmetic"
        message = f"expr is not called: these brackets are for {purpose}"
        fix = edit(command, part.span, f"$({found['braced'] or found['doubled']})")
        yield Finding(NOT_CALLED, ERROR, message, part.span, _ADVICE, fix)


def argument_of_test(command: Simple, _: Inventory) -> Iterator[Finding]:
    words = command.words
    if len(words) < 5 or words[0].source not in ("[", "test") or words[1].source != "expr":
        return
    message = "expr is not called: it is only a word that test is given"
    ends = [last.span[1] for last, word in pairwise(words) if _NUMERIC_TEST.fullmatch(word.source)]
    fix = around(command, (words[1].span[0], ends[0]), "$(", ")") if ends else NO_FIX
    yield Finding(NOT_CALLED, ERROR, message, words[1].span, _ADVICE, fix, is_safe=True)


def result_as_command(command: Simple, _: Inventory) -> Iterator[Finding]:
    """`$(expr 8 + 4)` alone runs a command named 12."""
    if command.assignments or len(command.words) != 1 or "expr" not in command.words[0].source:
        return
    word = command.words[0]
    substitution = word.sole_part
    call = substitution.script.sole_command if isinstance(substitution, CommandSubstitution) else None
    if not call or not name_among(call.words) or takes_stdout(call.redirects):
        return
    texts = {each.literal for each in call.words}
    may_give_text = not texts.isdisjoint((":", "match", "substr", "|", "&"))
    if may_give_text or texts.isdisjoint((*INFIX, *KEYWORDS)):
        return
    message = "the shell runs the result as a command, and finds none of that name"
    fix = edit(command, (word.span[0], call.span[0]), "") + edit(command, (call.span[1], word.span[1]), "")
    if word.source.lstrip('"').startswith("`") and re.search(r"\\[\\`$]", word.source):
        fix = NO_FIX  # without the backquotes, it would have a backslash too many
    yield Finding(
        NOT_CALLED, ERROR, message, word.span, "drop the $(...), or give the result to a variable", fix
    )
