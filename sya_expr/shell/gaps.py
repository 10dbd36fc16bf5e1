"""Finds where reading can go on, after a command that could not be read."""

import re
from typing import NamedTuple

_LONGEST_QUOTE = 5000  # a quote that is open for longer is more likely an apostrophe
_PIECE_OF_LINE = re.compile(
    rf"""\\. | (?<!\S)\#[^\n]*
    | '[^']{{0,{_LONGEST_QUOTE}}}' | "(?:[^"\\]|\\.){{0,{_LONGEST_QUOTE}}}"
    | (?<!<)<<-?[ \t]*["'\\]?(?P<delimiter>[A-Za-z_]\w*)["']?
    | (?P<newline>\n)""",
    re.VERBOSE | re.DOTALL,
)


class GapEnd(NamedTuple):
    of_line: int
    of_documents: int  # after the here-documents that the line starts


def end_of_gap(text: str, start: int, trouble: int) -> GapEnd:
    """The gap has the command at `start`, up to the end of the line with the `trouble`.

    Quotes and here-documents go with their line, so that their text is not taken for commands.
    """
    end_of_line = len(text)
    delimiters = []
    start_of_line = max(text.rfind("\n", start, trouble) + 1, start)
    for piece in _PIECE_OF_LINE.finditer(text, start_of_line):
        if piece["delimiter"]:
            delimiters.append(piece["delimiter"])
        elif piece["newline"]:
            end_of_line = piece.start()
            break

    end = end_of_line
    for delimiter in delimiters:
        if last_line := re.compile(rf"^\t*{delimiter}$", re.M).search(text, end):
            end = last_line.end()
    return GapEnd(end_of_line, end)
