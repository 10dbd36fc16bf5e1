"""Reads a call by itself, inside a gap: from the word `expr` to the end of its substitution or its line."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice

from sya_expr.doctor.calls.queries import INFIX, KEYWORDS
from sya_expr.doctor.hosts.source_map import Excerpt
from sya_expr.doctor.shell.parsing.cursor import Reading
from sya_expr.doctor.shell.parsing.parser import read
from sya_expr.doctor.shell.syntax import HOLE, Layer, Script, Unreadable

_LONGEST = 2000
_MOST_ENDS_TRIED = 12
_NAME = re.compile(r"\bg?expr[ \t]+(?=\S)")
# What may stand before a command. It is looked for at the end of the text before the name.
_OPENER = re.compile(
    r"""(?: (?P<backquote>`)
    | (?P<dollar>\$)?(?P<parenthesis>\()         # $(expr, and fish's (expr
    | ^ | [;&|{!]                                # the start of a line, or an operator
    | ^[ \t]*[^\s(]*\)                           # the pattern of a case
    | \b(?:if|elif|while|until|then|else|do)[ \t]
    ) [ \t]* (?P<folder>/[\w/]*/)? \Z""",
    re.VERBOSE,
)
_COMMENT = re.compile(r"(?:^|\s)#")
_STARTS_AN_OPERAND = re.compile(rf"""[$"'`\\(\d{HOLE}]|[-+]""")
_BACKQUOTE = re.compile(r"(?<!\\)(?:\\\\)*`")
_PARENTHESIS = re.compile(r"\)")
_REST_OF_LINE = re.compile(r"(?:[^\\\n]|\\.)*", re.DOTALL)
_END_OF_COMMAND = re.compile(
    r"""; | [ \t][{}](?![^\s;])  # zsh needs no `;` before a brace
    | [ \t]*\)?,?[ \t]*\Z        # a line may end in the `)` or the `,` of a macro""",
    re.VERBOSE,
)


@dataclass
class RecoveredCalls:
    scripts: list[Script] = field(default_factory=list)
    lost: list[Unreadable] = field(default_factory=list)  # why each other call cannot be read


def recover_calls(reading: Reading, gap: Excerpt, layers: tuple[Layer, ...]) -> RecoveredCalls:
    recovered = RecoveredCalls()
    done_up_to = 0
    for name in _NAME.finditer(gap.text):
        opener = _opener_before(gap.text, name.start()) if name.start() >= done_up_to else None
        if not opener:
            continue
        is_surely_shell = bool(opener["dollar"])
        if not is_surely_shell and not _looks_like_arguments(gap.text, name.end()):
            continue
        try:
            script, end = _read_call(reading, gap, name, opener, layers)
        except Unreadable as error:
            recovered.lost.append(error)
        else:
            recovered.scripts.append(script)
            done_up_to = gap.position_of(end)
    return recovered


def _opener_before(text: str, position: int) -> re.Match[str] | None:
    """None unless a command may start here."""
    before = text[max(position - _LONGEST, 0) : position].rpartition("\n")[2]
    is_in_single_quotes = before.count("'") % 2 == 1 and '"' not in before
    if _COMMENT.search(before) or is_in_single_quotes:
        return None
    opener = _OPENER.search(before)
    closes_backquotes = opener and opener["backquote"] and len(_BACKQUOTE.findall(before)) % 2 == 0
    return None if closes_backquotes else opener


def _looks_like_arguments(text: str, position: int) -> bool:
    """And not like the rest of a sentence, or of `expr = 1` in another language."""
    words = text[position : position + _LONGEST].partition("\n")[0].split() or [""]
    if _STARTS_AN_OPERAND.match(words[0]) or words[0] in KEYWORDS:
        return True
    return len(words) > 2 and words[0] not in INFIX and words[1].strip("\\'\"") in INFIX


def _possible_texts(gap: Excerpt, name_start: int, opener: re.Match[str]) -> Iterator[Excerpt]:
    """Each is the call as a whole command, the shortest first. A substitution gets a `:` to stand behind."""
    if opener["backquote"]:
        rest = gap.cut(name_start - len(opener[0]), name_start + _LONGEST)
        if closer := _BACKQUOTE.search(rest.text, 1):
            yield rest.cut(0, closer.end()).after(": ")
    elif opener["parenthesis"]:  # fish has no `$` before it
        rest = gap.cut(name_start - len(opener[0].removeprefix("$")), name_start + _LONGEST)
        for closer in _PARENTHESIS.finditer(rest.text):
            yield rest.cut(0, closer.end()).after(": $")
    else:
        rest = gap.cut(name_start - len(opener["folder"] or ""), name_start + _LONGEST)
        line = _REST_OF_LINE.match(rest.text)
        assert line
        for end in _END_OF_COMMAND.finditer(line[0]):
            closes_own_parenthesis = ")" in end[0] and line[0].count("(") >= line[0].count(")")
            yield rest.cut(0, end.end() if closes_own_parenthesis else end.start())


def _read_call(
    reading: Reading, gap: Excerpt, name: re.Match[str], opener: re.Match[str], layers: tuple[Layer, ...]
) -> tuple[Script, int]:
    """The first of its possible texts that can be read, and where that ends. Raises Unreadable."""
    last_error = Unreadable("its substitution is never closed", gap.cut(*name.span()).span)
    for text in islice(_possible_texts(gap, name.start(), opener), _MOST_ENDS_TRIED):
        try:
            return read(reading, text.text, text.offsets, layers, may_be_fragment=True), text.span[1]
        except Unreadable as error:
            last_error = error
    raise last_error
