"""Spells any text as one word of the shell."""

import re
from itertools import groupby

from sya_expr.text import UTF8

_SAFE = re.compile(r"[\w@%+=:,./-]+|!=")
_OPERATOR = re.compile(r"[*<>|&()=]{1,2}")


def quote(text: str, always: bool = False) -> str:
    """`text` as one shell word, which nothing in it can escape from."""
    if len(text) > 1 and text.startswith("="):  # zsh would take the rest for a command, and put in its path
        always = True
    if _SAFE.fullmatch(text) and text.isprintable() and not always:
        return text
    if _OPERATOR.fullmatch(text) and not always:
        return re.sub(r"[^=]", r"\\\g<0>", text)
    # Not $'...': sh reads that as a $ and plain quotes, which a \' then ends.
    pieces = []
    for is_printable, chars in groupby(text, lambda char: char.isprintable() or char == "\n"):
        run = "".join(chars)
        pieces.append(_in_quotes(run) if is_printable else _by_printf(run))
    return "".join(pieces) or "''"


def _in_quotes(text: str) -> str:
    return "'" + text.replace("'", "'\\''") + "'"


def _by_printf(text: str) -> str:
    return "\"$(printf '" + "".join(f"\\{byte:03o}" for byte in UTF8.encode(text)) + "')\""
