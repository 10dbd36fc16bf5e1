"""Edits to a call: how to spell one so that it gets through the shell's quoting."""

import re
from itertools import groupby

from sya_expr.doctor.calls.call import Call
from sya_expr.doctor.hosts.source_map import NO_FIX, Edit, Fix
from sya_expr.doctor.shell.fields import Field, has_braces_or_tilde
from sya_expr.doctor.shell.syntax import (
    HOLE,
    VERBATIM,
    Chain,
    CommandSubstitution,
    Expansion,
    Hole,
    Script,
    Simple,
    Span,
    Variable,
    Word,
)
from sya_expr.quoting import quote

# In a replacement, the end of one argument and the start of the next. No argument can hold it.
BREAK = "\0"

_UNBRACED_VARIABLE = re.compile(r"\$\w+")


def edit(command: Simple, span: Span, text: str) -> Fix:
    """Replaces `span`, with the escapes that backquotes, `sh -c` or make around the command will take."""
    pieces = text.split(VERBATIM)  # every other piece is spelled already
    for layer in command.layers:
        for index in range(0, len(pieces), 2):
            escaped = layer.escape(pieces[index])
            if escaped is None:
                return NO_FIX
            pieces[index] = escaped
    return (Edit(span, "".join(pieces)),)


def insert(command: Simple, position: int, text: str) -> Fix:
    return edit(command, (position, position), text)


def all_or_none(fixes: list[Fix]) -> Fix:
    """One fix out of several parts, unless some part is missing."""
    return tuple(each for fix in fixes for each in fix) if all(fixes) else NO_FIX


def around(command: Simple, span: Span, before: str, after: str) -> Fix:
    return all_or_none([insert(command, span[0], before), insert(command, span[1], after)])


def double_quote(call: Call, expansions: list[Expansion]) -> Fix:
    fix = NO_FIX
    for part in expansions:
        if not part.quoted:
            fix += around(call.command, part.span, '"', '"')
    return fix


def with_default(call: Call, word: Word) -> Fix:
    """For an operand of arithmetic that is one variable or one command's output, and may be empty."""
    position = call.words.index(word)
    is_divisor = position > 0 and call.words[position - 1].literal in ("/", "%")
    default = "1" if is_divisor else "0"
    match word.sole_part:
        case Variable(name, operator="") as variable if HOLE not in variable.as_read:
            return edit(call.command, variable.span, f"${{{name}:-{default}}}")
        case CommandSubstitution(Script([Chain([_], background=False)])) as output if _is_one_line(output):
            return insert(call.command, output.span[1] - 1, f" | grep . || echo {default}")
    return NO_FIX


def _is_one_line(output: CommandSubstitution) -> bool:
    """So that more can be put at its end."""
    return not re.search(r"[#;\n]|^(?:\$\(|`) *<", output.as_read)


def respell(call: Call, field: Field, replacements: list[str] | None = None) -> Fix:
    """Spells a word anew, with a replacement for each of its characters, and its variables kept.

    Gives no fix if the change lies inside the value of a variable.
    """
    if not field.is_whole_word:
        return NO_FIX
    new_texts = iter(replacements or field.text)
    pieces: list[str | Expansion] = []
    for atom in field.atoms:
        text = next(new_texts) if atom.text else ""
        if not isinstance(atom.part, Expansion):
            pieces += text
        elif text != atom.text:
            return NO_FIX
        elif pieces[-1:] != [atom.part]:
            pieces.append(atom.part)
    words = [list(word) for is_break, word in groupby(pieces, lambda piece: piece == BREAK) if not is_break]
    return edit(call.command, field.word.span, " ".join(map(_spell, words)) or "''")


def _spell(pieces: list[str | Expansion]) -> str:
    spelled = ""
    text = ""  # since the last expansion
    for piece in pieces:
        if isinstance(piece, str):
            text += piece
            continue
        if text:
            spelled += quote(text)
            text = ""
        if isinstance(piece, Hole):
            spelled += piece.quote + piece.source + piece.quote
        elif piece.quoted or len(pieces) > 1:
            spelled += f'"{piece.source}"'
        else:
            spelled += piece.source
    return spelled + quote(text) if text else spelled


def changes_in_quotes(part: Expansion) -> bool:
    """Whether double quotes around it would change how its own quotes and backslashes are read."""
    if isinstance(part, Hole):
        return part.quote != '"'
    if part.quoted or part.source.startswith("$("):
        return False
    if HOLE in part.as_read:
        return True
    marks = "\\" if part.source.startswith("`") else "\"'\\"
    return any(mark in part.source for mark in marks)


def as_one_word(field: Field, prefix: str = "") -> str:
    """A spelling of `field`, after `prefix`, that stays one argument whatever its variables hold."""
    if not field.expansions and field.known:
        return quote(prefix + field.text)
    would_change_in_quotes = has_braces_or_tilde(field.word) or any(map(changes_in_quotes, field.expansions))
    if not field.expansions or would_change_in_quotes:
        return prefix + as_written(field)
    pieces = [prefix]
    for part in field.word.parts:
        if isinstance(part, Expansion):
            pieces.append(_for_double_quotes(part))
            continue
        would_join_the_name = _UNBRACED_VARIABLE.fullmatch(pieces[-1]) and re.match(r"\w", part.text)
        if would_join_the_name:
            pieces[-1] = "${" + pieces[-1][1:] + "}"
        pieces.append(re.sub(r'[$`"\\]', r"\\\g<0>", part.text))
    return '"' + "".join(pieces) + '"'


def _for_double_quotes(part: Expansion) -> str:
    if part.source.startswith("`") and not part.quoted and '"' in part.source:
        return f"$({part.source[1:-1]})"
    return part.source


def as_written(field: Field) -> str:
    """The word for an edit, with each placeholder back in its place."""
    text = field.word.source
    for part in field.word.parts:
        if isinstance(part, Expansion) and HOLE in part.as_read:
            text = text.replace(part.as_read, part.source, 1)
    return text
