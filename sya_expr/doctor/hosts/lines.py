"""From an offset in a text to its line."""

import re
from bisect import bisect_right

from sya_expr.doctor.hosts.sources import has_lone_returns


class Lines:
    def __init__(self, text: str) -> None:
        self.text = text
        line_end = "\r" if has_lone_returns(text) else "\n"
        self.starts = [0, *(found.end() for found in re.finditer(line_end, text)), len(text) + 1]

    def number_of(self, offset: int) -> int:
        return bisect_right(self.starts, offset)

    def row(self, number: int) -> str:
        return self.text[self.starts[number - 1] : self.starts[number] - 1].removesuffix("\r")
