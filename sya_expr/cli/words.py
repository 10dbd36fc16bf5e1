r"""Splits a line into arguments and removes its quoting, as sh does, but expands nothing.

`shlex` is ten times slower, keeps the backslash in "\$", and starts a comment in mid-word.
"""

import re

_PIECE = re.compile(
    r"""([ \t]+) | ([^ \t'"\\]+) | '([^']*)' | "((?:[^"\\]|\\.)*)" | \\(.) | (.)""", re.VERBOSE | re.DOTALL
)
_BLANKS, _BARE, _SINGLE_QUOTED, _DOUBLE_QUOTED, _ESCAPED, _STRAY = range(1, 7)
_ESCAPE_IN_DOUBLE_QUOTES = re.compile(r'\\([$`"\\])')
_STRAYS = {"'": "a ' is never closed", '"': 'a " is never closed', "\\": "the line ends in a backslash"}


def split_words(line: str) -> list[str]:
    """Raises ValueError for a quote that is never closed."""
    if line.isprintable() and '"' not in line and "#" not in line:
        # Nearly every line is plain words, perhaps with a pattern in single quotes at its end.
        head, quote, rest = line.partition("'")
        if "\\" not in head:
            if not quote:
                return head.split()
            if head[-1:] == " " and rest and rest.find("'") == len(rest) - 1:
                return [*head.split(), rest[:-1]]

    words: list[list[str]] = []
    between_words = True
    for piece in _PIECE.finditer(line):
        kind = piece.lastindex or _STRAY
        text = piece[kind]
        if kind == _STRAY:
            raise ValueError(_STRAYS[text])
        if between_words and kind == _BARE and text.startswith("#"):
            break
        if kind != _BLANKS:
            if between_words:
                words.append([])
            words[-1].append(_ESCAPE_IN_DOUBLE_QUOTES.sub(r"\1", text) if kind == _DOUBLE_QUOTED else text)
        between_words = kind == _BLANKS
    return ["".join(pieces) for pieces in words]
