"""What a rule finds, and the edits that would mend it."""

import re
from dataclasses import dataclass
from itertools import groupby

from sya_expr.doctor.calls import Call
from sya_expr.shell.fields import Field
from sya_expr.shell.syntax import Expansion, Span
from sya_expr.text import UTF8
from sya_expr.visible import show

ERROR, WARNING, NOTE = "error", "warning", "note"

# In a replacement, the end of one argument and the start of the next. No argument can hold it.
BREAK = "\0"

_SAFE = re.compile(r"[\w@%+=:,./-]+|!=")
_OPERATOR = re.compile(r"[*<>|&()=]{1,2}")


class Code(str):
    """A kind of finding. It stands beside its rule, and the table in the docs is made from these.

    The `cure` is the corrected `example`, or where there is none, `advice` says what to do.
    """

    example: str
    meaning: str
    cure: str | None
    advice: str

    def __new__(
        cls, name: str, meaning: str, example: str, cure: str | None = None, advice: str = ""
    ) -> "Code":
        code = CODES[name] = super().__new__(cls, name)
        code.meaning, code.example, code.cure, code.advice = meaning, example, cure, advice
        return code


CODES: dict[str, Code] = {}


@dataclass(frozen=True)
class Edit:
    span: Span
    text: str


@dataclass(frozen=True)
class Finding:
    code: Code
    severity: str
    message: str
    span: Span
    help: str = ""
    edits: tuple[Edit, ...] = ()


def cite(text: str) -> str:
    """A user's text, for use in a message."""
    return show(text, 40, quoted=True)


def name_of(expansion: Expansion) -> str:
    return show(expansion.source, 40) if expansion.name else "the command substitution"


def severity_of(call: Call) -> str:
    """An error if the call fails, and a warning if it goes wrong in silence."""
    return ERROR if call.answer and call.answer.error else WARNING


def quote(text: str) -> str:
    """`text` as one shell word, which nothing in it can escape from."""
    if _SAFE.fullmatch(text) and text.isprintable():
        return text
    if _OPERATOR.fullmatch(text):
        return re.sub(r"[^=]", r"\\\g<0>", text)
    # Not $'...': sh reads that as a $ and plain quotes, which a \' then ends.
    runs = groupby(text, lambda char: char.isprintable() or char == "\n")
    return "".join((_in_quotes if prints else _by_printf)("".join(run)) for prints, run in runs) or "''"


def _in_quotes(text: str) -> str:
    return "'" + text.replace("'", "'\\''") + "'"


def _by_printf(text: str) -> str:
    return "\"$(printf '" + "".join(f"\\{byte:03o}" for byte in UTF8.encode(text)) + "')\""


def edit(call: Call, span: Span, text: str) -> tuple[Edit, ...]:
    """Replaces `span`, with the extra backslashes that backquotes around the call will take."""
    for _ in range(call.command.backquotes):
        text = re.sub(r"\\(?=[\\`$\"]|\Z)|`", r"\\\g<0>", text)
    return (Edit(span, text),)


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
    return edit(call, field.word.span, " ".join(map(_spell, words)) or "''") if field.is_whole_word else ()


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


def double_quote(expansions: list[Expansion]) -> tuple[Edit, ...]:
    places = [place for part in expansions if not part.quoted for place in part.span]
    return tuple(Edit((place, place), '"') for place in places)
