r"""Between arguments and the words of sh: `quote` spells one, and `split_words` reads a line of them.

Nothing is expanded. `shlex` is ten times slower, keeps the backslash in "\$", and starts a comment in
mid-word.
"""

import re
from itertools import groupby

from sya_expr.text import UTF8

_SAFE = re.compile(r"[\w@%+=:,./-]+|!=")
_OPERATOR = re.compile(r"[*<>|&()=]{1,2}")
# The inside of double quotes is not matched here: `re` would keep 200 bytes for each repeat of a group.
_PIECE = re.compile(r"""([ \t]+) | ([^ \t'"\\]+) | '([^']*)' | (") | \\(.) | (.)""", re.VERBOSE | re.DOTALL)
_BLANKS, _BARE, _SINGLE_QUOTED, _DOUBLE_QUOTE, _ESCAPED, _STRAY = range(1, 7)
_IN_DOUBLE_QUOTES = re.compile(r'([^"\\]+)|\\([$`"\\])|(\\)|"')
_PLAINLY_QUOTED = re.compile(r"[^'\\]*(?:'[^' ]+'[^'\\]*){1,999}").fullmatch
_STRAYS = {"'": "a ' is never closed", '"': 'a " is never closed', "\\": "the line ends in a backslash"}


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
