r"""Splits a line into arguments and removes its quoting, as sh does, but expands nothing.

`shlex` is ten times slower, keeps the backslash in "\$", and starts a comment in mid-word.
"""

import re

# The inside of double quotes is not matched here: `re` would keep 200 bytes for each repeat of a group.
_PIECE = re.compile(r"""([ \t]+) | ([^ \t'"\\]+) | '([^']*)' | (") | \\(.) | (.)""", re.VERBOSE | re.DOTALL)
_BLANKS, _BARE, _SINGLE_QUOTED, _DOUBLE_QUOTE, _ESCAPED, _STRAY = range(1, 7)
_IN_DOUBLE_QUOTES = re.compile(r'([^"\\]+)|\\([$`"\\])|(\\)|"')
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

    words: list[str] = []
    pieces: list[str] = []
    position = 0
    while piece := _PIECE.match(line, position):
        kind, position = piece.lastindex or _STRAY, piece.end()
        if kind == _STRAY:
            raise ValueError(_STRAYS[piece[0]])
        if kind == _BARE and not pieces and piece[0].startswith("#"):
            check_comment(line[piece.start() :])
            break
        if kind == _DOUBLE_QUOTE:
            position = _double_quoted(line, position, pieces)
        elif kind != _BLANKS:
            pieces.append(piece[kind])
        elif pieces:
            words.append("".join(pieces))
            pieces.clear()
    return [*words, "".join(pieces)] if pieces else words


def _double_quoted(line: str, start: int, pieces: list[str]) -> int:
    """Adds the text up to the closing quote to `pieces`, and gives the position after that."""
    pieces.append("")
    for piece in _IN_DOUBLE_QUOTES.finditer(line, start):
        if not piece.lastindex:
            return piece.end()
        pieces.append(piece[piece.lastindex])
    raise ValueError(_STRAYS['"'])


def check_comment(comment: str) -> None:
    if "\r" in comment.rstrip():
        raise ValueError("a comment holds a carriage return: use one kind of line end")
