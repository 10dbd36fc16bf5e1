r"""Splits a line into arguments and removes its quoting, as sh does, but expands nothing.

`shlex` is ten times slower, keeps the backslash in "\$", and starts a comment in mid-word.
"""

import re

# The inside of double quotes is not matched here: `re` would keep 200 bytes for each repeat of a group.
_PIECE = re.compile(r"""([ \t]+) | ([^ \t'"\\]+) | '([^']*)' | (") | \\(.) | (.)""", re.VERBOSE | re.DOTALL)
_BLANKS, _BARE, _SINGLE_QUOTED, _DOUBLE_QUOTE, _ESCAPED, _STRAY = range(1, 7)
_IN_DOUBLE_QUOTES = re.compile(r'([^"\\]+)|\\([$`"\\])|(\\)|"')
_PLAINLY_QUOTED = re.compile(r"[^'\\]*(?:'[^' ]+'[^'\\]*){1,999}").fullmatch
_STRAYS = {"'": "a ' is never closed", '"': 'a " is never closed', "\\": "the line ends in a backslash"}


def split_words(line: str) -> list[str]:
    """Raises ValueError for a quote that is never closed."""
    # Nearly every line has no quoting but single quotes, and no space inside those.
    if '"' not in line and "#" not in line and line.isprintable():
        if "'" not in line:
            if "\\" not in line:
                return line.split()
        elif _PLAINLY_QUOTED(line):
            return line.replace("'", "").split()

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
