"""Spells any text as one word of the shell."""

import re
from itertools import groupby

from sya_expr.text import UTF8

_SAFE = re.compile(r"[\w@%+=:,./-]+|!=")
_OPERATOR = re.compile(r"[*<>|&()=]{1,2}")


def quote(text: str, always: bool = False) -> str:
    """`text` as one shell word, which nothing in it can escape from."""
    zsh_takes_it_for_a_command = len(text) > 1 and text.startswith("=")  # `=ls` becomes `/bin/ls`
    needs_quotes = always or zsh_takes_it_for_a_command
    if _SAFE.fullmatch(text) and text.isprintable() and not needs_quotes:
        return text
    if _OPERATOR.fullmatch(text) and not needs_quotes:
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
