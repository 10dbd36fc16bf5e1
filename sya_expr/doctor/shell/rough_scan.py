"""Where quotes and here-documents end, in text that the parser cannot read, or that may be no shell."""

import re
from typing import NamedTuple

_LONGEST_QUOTE = 5000  # a quote that is open for longer is more likely an apostrophe
HERE_DOCUMENT = r"""(?<!<)<<-?[ \t]*["'\\]?(?P<delimiter>[A-Za-z_][\w.-]*)["']?"""
_PIECE_OF_LINE = re.compile(
    rf"""\\. | (?<!\S)\#[^\n]*
    | '[^']{{0,{_LONGEST_QUOTE}}}' | "(?:[^"\\]|\\.){{0,{_LONGEST_QUOTE}}}"
    | (?P<unclosed>['"])
    | {HERE_DOCUMENT}
    | (?P<newline>\n)""",
    re.VERBOSE | re.DOTALL,
)


class GapEnd(NamedTuple):
    of_line: int
    of_documents: int  # after the here-documents that the line starts


def end_of_gap(text: str, start: int, error: int) -> GapEnd:
    """The gap has the command at `start`, up to the end of the line with the `error`.

    Quotes and here-documents go with their line, so that their text is not taken for commands.
    """
    end_of_line = len(text)
    delimiters = []
    start_of_line = max(text.rfind("\n", start, error) + 1, start)
    for piece in _PIECE_OF_LINE.finditer(text, start_of_line):
        if piece["delimiter"]:
            delimiters.append(piece["delimiter"])
        elif piece["newline"]:
            end_of_line = piece.start()
            break

    return GapEnd(end_of_line, end_of_documents(text, end_of_line, delimiters))


def end_of_documents(text: str, position: int, delimiters: list[str]) -> int:
    """Where the last line of the last one ends. One that is never closed was no here-document."""
    for delimiter in delimiters:
        if last_line := re.compile(rf"^\t*{re.escape(delimiter)} *$", re.M).search(text, position):
            position = last_line.end()
    return position


class Quoting:
    """Follows lines of shell, to tell whether the next one is inside quotes or a here-document."""

    def __init__(self) -> None:
        self._quote = ""
        self._delimiters: list[str] = []
        self._is_continued = False

    @property
    def is_open(self) -> bool:
        return bool(self._quote or self._delimiters or self._is_continued)

    def follow(self, line: str) -> None:
        if self._delimiters:
            if line.strip() == self._delimiters[0]:
                self._delimiters.pop(0)
            return
        self._is_continued = line.rstrip("\r").endswith("\\")
        reopened, self._quote = self._quote + line, ""
        for piece in _PIECE_OF_LINE.finditer(reopened):
            if piece["delimiter"]:
                self._delimiters.append(piece["delimiter"])
            elif piece["unclosed"]:
                self._quote = piece["unclosed"]
                return


def is_left_open(text: str) -> bool:
    """Whether what follows it would be inside quotes or a here-document."""
    quoting = Quoting()
    quoting.follow(text)
    return quoting.is_open
