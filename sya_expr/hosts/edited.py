"""A text after some edits, and the way back to the text as it was."""

from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass

from sya_expr.shell.syntax import Span


@dataclass(frozen=True)
class Edit:
    span: Span
    text: str


def compatible(cures: Iterable[tuple[Edit, ...]]) -> list[Edit]:
    """The edits of each cure that does not overlap an earlier one, in the order of the text."""
    chosen: list[Edit] = []
    taken: set[int] = set()  # twice each offset: odd for a character, and even for the gap before it
    inserted: set[int] = set()
    for cure in dict.fromkeys(cures):
        places = {
            place for start, end in (each.span for each in cure) for place in range(2 * start + 1, 2 * end)
        }
        insertions = {2 * each.span[0] for each in cure if each.span[0] == each.span[1]}
        if not (places | insertions) & taken and not places & inserted:
            chosen += cure
            taken |= places
            inserted |= insertions
    return sorted(chosen, key=lambda each: each.span)


class Edited:
    """A text after some `compatible` edits, which knows where its parts came from."""

    def __init__(self, old: str, edits: list[Edit]) -> None:
        pieces, position, size = [], 0, 0
        self._edits = edits
        self._starts = []  # of each edit's text, in the new text
        for change in edits:
            start, end = change.span
            pieces += [old[position:start], change.text]
            self._starts.append(size := size + max(start - position, 0))
            position, size = max(position, end), size + len(change.text)
        self.text = "".join([*pieces, old[position:]])

    def _source_of(self, offset: int) -> Span:
        if not (number := bisect_right(self._starts, offset)):
            return offset, offset + 1
        change = self._edits[number - 1]
        past = offset - self._starts[number - 1] - len(change.text)
        return change.span if past < 0 else (change.span[1] + past, change.span[1] + past + 1)

    def origin(self, span: Span) -> Span:
        start = self._source_of(span[0])[0]
        return start, self._source_of(span[1] - 1)[1] if span[1] > span[0] else start
