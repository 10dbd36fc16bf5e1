"""Characters that a word processor or a web page put in place of the ones that were typed."""

import unicodedata
from collections import Counter
from collections.abc import Iterator

from sya_expr.calls.call import Call
from sya_expr.calls.edits import BREAK, edit, rewrite
from sya_expr.calls.probes import COMPARISONS, is_only_text, is_pattern, reach, subjects
from sya_expr.doctor.findings import ERROR, Code, Finding, severity_of
from sya_expr.shell.survey import Survey
from sya_expr.shell.syntax import Char, Simple

LOOKALIKE = Code("lookalike", "A curly quote, or another dash, sign or space", "expr 9 – 4", "expr 9 - 4")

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
    return f"this {name} " + (f"only looks like {plain.strip() or 'a space'}" if plain else "is invisible")


def unquoted(command: Simple, _: Survey) -> Iterator[Finding]:
    """Quotes and spaces that the shell does not know as such. They can even hide the word `expr`."""
    name = "".join(map(_plain, command.words[0].plain)) if command.words else "expr"
    if name.strip().partition(" ")[0].rpartition("/")[2] != "expr":
        return
    words = [*(assignment.value for assignment in command.assignments), *command.words]
    chars = [part for word in words for part in word.parts if isinstance(part, Char)]
    quotes = [char for char in chars if char.text in _QUOTES and not char.quoted]
    # One alone is an apostrophe. Blanks wait until the quotes are mended, and may then be inside them.
    counts = Counter(_QUOTES[char.text] for char in quotes)
    paired = [char for char in quotes if counts[_QUOTES[char.text]] % 2 == 0]
    if found := paired or [char for char in chars if not char.quoted and _blank(char.text) is not None]:
        edits = tuple(change for char in found for change in edit(command, char.span, _plain(char.text)))
        yield Finding(LOOKALIKE, ERROR, _message(found[0].text), found[0].span, "type it again", edits)


def signs(call: Call) -> Iterator[Finding]:
    matched = subjects(call)
    for index, field in enumerate(call.fields):
        replacements = [_plain(char) for char in field.text]
        plain = "".join(replacements)
        if plain == field.text:
            continue
        if is_pattern(call, index):
            subject = matched.get(index)
            if subject is None or (reach(call, subject, plain) or 0) <= max(
                reach(call, subject, field.text) or 0, 0
            ):
                continue
        else:
            is_numeric = all(char in "0123456789+-*/%<>=!|&:() '\"" for char in plain)
            others = call.texts[max(index - 2, 0) : index] + call.texts[index + 1 : index + 3]
            compares_numbers = bool(set(others) & set(COMPARISONS)) and any(
                text.lstrip("-").isdigit() for text in others
            )
            matters = call.record.error or len(call.fields) == 1 or compares_numbers
            if is_only_text(call, index) or not (matters and (is_numeric or plain.startswith("-"))):
                continue
            replacements = [
                BREAK if text == " " else "" if text in ("'", '"') else text for text in replacements
            ]
        odd = next(char for char in field.text if _plain(char) != char)
        edits = rewrite(call, field, replacements)
        advice = "type it again" if edits else "mend the value where it comes from"
        yield Finding(LOOKALIKE, severity_of(call), _message(odd), field.word.span, advice, edits, call.fails)
