"""make's own dollars: `$x`, `$(NAME)`, `${NAME}` and `$(function arguments)`."""

import re
from collections.abc import Iterator
from typing import NamedTuple

_DOLLAR = re.compile(r"\$.", re.DOTALL)
_BRACKETS = {"(": re.compile(r"[()]"), "{": re.compile(r"[{}]")}


class Reference(NamedTuple):
    start: int
    end: int
    body: str  # between its brackets, or the one character. It is "$" for `$$`

    @property
    def end_of_body(self) -> int:
        """Of one with brackets."""
        return self.start + len("$(") + len(self.body)


def references_in(text: str) -> Iterator[Reference]:
    """Not those within another."""
    position = 0
    while dollar := _DOLLAR.search(text, position):
        reference = reference_at(text, dollar.start())
        yield reference
        position = reference.end


def reference_at(text: str, start: int) -> Reference:
    """make counts only brackets of the one kind, and knows no quotes."""
    opening = text[start + 1]
    if opening not in _BRACKETS:
        return Reference(start, start + 2, opening)
    depth = 0
    for bracket in _BRACKETS[opening].finditer(text, start + 1):
        depth += 1 if bracket[0] == opening else -1
        if not depth:
            return Reference(start, bracket.end(), text[start + 2 : bracket.start()])
    return Reference(start, len(text), text[start + 2 :])


def masked(text: str) -> str:
    """With letters in place of each reference, so that a `:`, an `=` or a `#` in one is not seen."""
    pieces = []
    position = 0
    for start, end, _ in references_in(text):
        pieces += [text[position:start], "x" * (end - start)]
        position = end
    return "".join([*pieces, text[position:]])
