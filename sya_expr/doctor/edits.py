"""Changes to a text: how to spell one so that the shell gets it, and how to apply several."""

import re
from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import groupby

from sya_expr.doctor.calls import Call
from sya_expr.shell.effects import expansions_in
from sya_expr.shell.fields import Field
from sya_expr.shell.syntax import HOLE, VERBATIM, Expansion, Simple, Span
from sya_expr.text import UTF8

# In a replacement, the end of one argument and the start of the next. No argument can hold it.
BREAK = "\0"

_SAFE = re.compile(r"[\w@%+=:,./-]+|!=")
_OPERATOR = re.compile(r"[*<>|&()=]{1,2}")


@dataclass(frozen=True)
class Edit:
    span: Span
    text: str


def quote(text: str, always: bool = False) -> str:
    """`text` as one shell word, which nothing in it can escape from."""
    if _SAFE.fullmatch(text) and text.isprintable() and not always:
        return text
    if _OPERATOR.fullmatch(text) and not always:
        return re.sub(r"[^=]", r"\\\g<0>", text)
    # Not $'...': sh reads that as a $ and plain quotes, which a \' then ends.
    runs = groupby(text, lambda char: char.isprintable() or char == "\n")
    return "".join((_in_quotes if prints else _by_printf)("".join(run)) for prints, run in runs) or "''"


def _in_quotes(text: str) -> str:
    return "'" + text.replace("'", "'\\''") + "'"


def _by_printf(text: str) -> str:
    return "\"$(printf '" + "".join(f"\\{byte:03o}" for byte in UTF8.encode(text)) + "')\""


def edit(command: Simple, span: Span, text: str) -> tuple[Edit, ...]:
    """Replaces `span`, with the escapes that backquotes, `sh -c` or make around the command will take."""
    pieces = text.split(VERBATIM)
    for layer in command.layers:
        if not layer.escape:
            return ()
        pieces[::2] = map(layer.escape, pieces[::2])
    return (Edit(span, "".join(pieces)),)


def around(command: Simple, span: Span, before: str, after: str) -> tuple[Edit, ...]:
    return edit(command, (span[0], span[0]), before) + edit(command, (span[1], span[1]), after)


def rewrite(call: Call, field: Field, replacements: list[str] | None = None) -> tuple[Edit, ...]:
    """Spells a word anew, with a replacement for each of its characters, and its variables kept.

    Gives no edit if the change lies inside the value of a variable.
    """
    new = iter(replacements or field.text)
    pieces: list[str | Expansion] = []
    for atom in field.atoms:
        text = next(new) if atom.text else ""
        if not isinstance(atom.part, Expansion):
            pieces += text
        elif text != atom.text:
            return ()
        elif pieces[-1:] != [atom.part]:
            pieces.append(atom.part)
    words = [list(word) for is_break, word in groupby(pieces, lambda piece: piece == BREAK) if not is_break]
    return (
        edit(call.command, field.word.span, " ".join(map(_spell, words)) or "''")
        if field.is_whole_word
        else ()
    )


def _spell(pieces: list[str | Expansion]) -> str:
    spelled = []
    for is_text, run in groupby(pieces, lambda piece: isinstance(piece, str)):
        if is_text:
            spelled.append(quote("".join(map(str, run))))
            continue
        for part in run:
            assert isinstance(part, Expansion)
            spelled.append(f'"{part.source}"' if part.quoted or len(pieces) > 1 else part.source)
    return "".join(spelled)


def is_delicate(part: Expansion) -> bool:
    """Whether double quotes around it would change how its own quotes and backslashes are read."""
    marks = "\\" if part.source.startswith("`") else "\"'\\"
    return not part.quoted and not part.source.startswith("$(") and any(mark in part.source for mark in marks)


def as_one_word(field: Field, prefix: str = "") -> str:
    """A spelling of `field`, after `prefix`, that stays one argument whatever its variables hold."""
    if not field.expansions:
        return quote(prefix + field.text) if field.known else prefix + as_written(field)
    pieces = [prefix]
    for part in field.word.parts:
        if isinstance(part, Expansion):
            if is_delicate(part):
                return prefix + as_written(field)
            has_inner_quotes = part.source.startswith("`") and not part.quoted and '"' in part.source
            pieces.append(f"$({part.source[1:-1]})" if has_inner_quotes else part.source)
        else:
            if (
                pieces[-1][-1:].isalnum()
                and pieces[-1].startswith("$")
                and part.text[:1].replace("_", "a").isalnum()
            ):
                pieces[-1] = f"${{{pieces[-1][1:]}}}"
            pieces.append(re.sub(r'[$`"\\]', r"\\\g<0>", part.text))
    return '"' + "".join(pieces) + '"'


def as_written(field: Field) -> str:
    holes = (part.source for part in expansions_in(field.word.parts) if part.operator == "hole")
    return re.sub(HOLE, lambda _: next(holes, ""), field.word.source)


def double_quote(call: Call, expansions: list[Expansion]) -> tuple[Edit, ...]:
    bare = [part for part in expansions if not part.quoted]
    return tuple(change for part in bare for change in around(call.command, part.span, '"', '"'))


def compatible(cures: Iterable[tuple[Edit, ...]]) -> list[Edit]:
    """The edits of each cure that does not overlap an earlier one, in the order of the text."""
    chosen: list[Edit] = []
    taken: set[int] = set()  # twice each offset: odd for a character, and even for the gap before it
    inserted: set[int] = set()
    for cure in dict.fromkeys(cures):
        places = {
            place for start, end in (each.span for each in cure) for place in range(2 * start + 1, 2 * end)
        }
        insertions = {2 * each.span[0] for each in cure if each.span[0] == each.span[1]}
        if not (places | insertions) & taken and not places & inserted:
            chosen += cure
            taken |= places
            inserted |= insertions
    return sorted(chosen, key=lambda each: each.span)


class Edited:
    """A text after some `compatible` edits, which knows where its parts came from."""

    def __init__(self, old: str, edits: list[Edit]) -> None:
        pieces, position, size = [], 0, 0
        self._edits = edits
        self._starts = []  # of each edit's text, in the new text
        for change in edits:
            start, end = change.span
            pieces += [old[position:start], change.text]
            self._starts.append(size := size + max(start - position, 0))
            position, size = max(position, end), size + len(change.text)
        self.text = "".join([*pieces, old[position:]])

    def _source_of(self, offset: int) -> Span:
        if not (number := bisect_right(self._starts, offset)):
            return offset, offset + 1
        change = self._edits[number - 1]
        past = offset - self._starts[number - 1] - len(change.text)
        return change.span if past < 0 else (change.span[1] + past, change.span[1] + past + 1)

    def origin(self, span: Span) -> Span:
        start = self._source_of(span[0])[0]
        return start, self._source_of(span[1] - 1)[1] if span[1] > span[0] else start
