"""Changes to a text: how to spell one so that the shell gets it, and how to apply several."""

import re
from itertools import groupby

from sya_expr.calls.call import Call
from sya_expr.hosts.edited import Edit
from sya_expr.shell.effects import expansions_in
from sya_expr.shell.fields import Field
from sya_expr.shell.quoting import quote
from sya_expr.shell.syntax import HOLE, VERBATIM, Expansion, Simple, Span

# In a replacement, the end of one argument and the start of the next. No argument can hold it.
BREAK = "\0"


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
