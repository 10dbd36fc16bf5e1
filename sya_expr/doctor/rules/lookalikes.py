"""Characters that a word processor or a web page put in place of the ones that were typed."""

import unicodedata
from collections import Counter
from collections.abc import Iterator

from sya_expr.doctor.calls.call import Call
from sya_expr.doctor.calls.edits import BREAK, edit, respell
from sya_expr.doctor.calls.queries import COMPARISONS, is_only_text, is_pattern, matched_length, subjects
from sya_expr.doctor.findings import ERROR, Code, Finding, severity_of
from sya_expr.doctor.shell.flow.inventory import Inventory
from sya_expr.doctor.shell.launchers import base_name
from sya_expr.doctor.shell.syntax import Char, Simple

LOOKALIKE = Code(
    "lookalike",
    "A quote, a dash, a sign or a space only looks like the ASCII one",
    "expr 9 – 4",
    "expr 9 - 4",
)

_QUOTES = dict.fromkeys("“”„‟″«»＂", '"') | dict.fromkeys("‘’‚‛′＇", "'")
_LOOKS_LIKE = {
    **_QUOTES,
    **dict.fromkeys("‐‑‒–—―−﹣➖", "-"),
    **dict.fromkeys("×✕✖∗⋅·⁎✱•", "*"),
    **dict.fromkeys("÷∕⁄➗", "/"),
    **dict.fromkeys("∣│¦", "|"),
    **dict.fromkeys("≤⩽≦", "<="),
    **dict.fromkeys("≥⩾≧", ">="),
    **{"≠": "!=", "∶": ":", "➕": "+", "ˆ": "^", "‹": "<", "›": ">"},
}
_OF_ARITHMETIC = set("0123456789+-*/%<>=!|&:() '\"")
_AS_THE_SHELL_WOULD = {" ": BREAK, "'": "", '"': ""}


def _blank(char: str) -> str | None:
    if char.isascii() or len(char) != 1:
        return None
    return {"Zs": " ", "Cf": ""}.get(unicodedata.category(char))


def _plain(char: str) -> str:
    if "！" <= char <= "～":  # the full-width forms
        return unicodedata.normalize("NFKC", char)
    blank = _blank(char)
    return _LOOKS_LIKE.get(char, char) if blank is None else blank


def _message(char: str) -> str:
    name = f"U+{ord(char):04X} {unicodedata.name(char, '').lower()}"
    plain = _plain(char)
    if not plain:
        return f"this {name} is invisible"
    return f"this {name} only looks like {plain.strip() or 'a space'}"


def unquoted(command: Simple, _: Inventory) -> Iterator[Finding]:
    """Quotes and spaces that the shell does not know as such. They can even hide the word `expr`."""
    if command.words and not _looks_like_expr(command.words[0].plain):
        return
    words = [*(assignment.value for assignment in command.assignments), *command.words]
    chars = [part for word in words for part in word.parts if isinstance(part, Char) and not part.quoted]
    # Blanks wait until the quotes are fixed, and may then be inside them.
    found = _paired_quotes(chars) or [char for char in chars if _blank(char.text) is not None]
    if not found:
        return
    fix = tuple(change for char in found for change in edit(command, char.span, _plain(char.text)))
    yield Finding(LOOKALIKE, ERROR, _message(found[0].text), found[0].span, "type it again", fix)


def _looks_like_expr(word: str) -> bool:
    as_meant = "".join(map(_plain, word))
    return base_name(as_meant.strip().partition(" ")[0]) == "expr"


def _paired_quotes(chars: list[Char]) -> list[Char]:
    """One alone is an apostrophe."""
    quotes = [char for char in chars if char.text in _QUOTES]
    counts = Counter(_QUOTES[char.text] for char in quotes)
    return [char for char in quotes if counts[_QUOTES[char.text]] % 2 == 0]


def signs(call: Call) -> Iterator[Finding]:
    for index, field in enumerate(call.fields):
        replacements = [_plain(char) for char in field.text]
        plain = "".join(replacements)
        if plain == field.text or not _was_meant_plain(call, index, plain):
            continue
        if not is_pattern(call, index):
            replacements = [_AS_THE_SHELL_WOULD.get(text, text) for text in replacements]
        odd = next(char for char in field.text if _plain(char) != char)
        fix = respell(call, field, replacements)
        advice = "type it again" if fix else "fix the value where it comes from"
        yield Finding(LOOKALIKE, severity_of(call), _message(odd), field.word.span, advice, fix, call.fails)


def _was_meant_plain(call: Call, index: int, plain: str) -> bool:
    if is_pattern(call, index):
        subject = subjects(call).get(index)
        if subject is None:
            return False
        return matched_length(call, subject, plain) > matched_length(call, subject, call.texts[index])
    is_numeric = set(plain) <= _OF_ARITHMETIC or plain.startswith("-")
    if is_only_text(call, index) or not is_numeric:
        return False
    return bool(call.record.error) or len(call.fields) == 1 or _is_compared_with_number(call, index)


def _is_compared_with_number(call: Call, index: int) -> bool:
    nearby = call.texts[max(index - 2, 0) : index] + call.texts[index + 1 : index + 3]
    return any(text in COMPARISONS for text in nearby) and any(text.lstrip("-").isdigit() for text in nearby)
