"""A text after some edits, and the way back to the text as it was."""

from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass

from sya_expr.doctor.shell.syntax import Span


@dataclass(frozen=True)
class Edit:
    span: Span
    text: str


# Edits that are made together or not at all.
Fix = tuple[Edit, ...]
NO_FIX: Fix = ()


def compatible(fixes: Iterable[Fix]) -> list[Edit]:
    """The edits of each fix that does not overlap an earlier one, in the order of the text."""
    chosen: list[Edit] = []
    # A place is twice an offset: odd for a character, and even for the gap before it.
    replaced: set[int] = set()
    inserted: set[int] = set()
    for fix in dict.fromkeys(fixes):
        spans = [edit.span for edit in fix]
        replaces = {place for start, end in spans for place in range(2 * start + 1, 2 * end)}
        inserts = {2 * start for start, end in spans if start == end}
        if replaces & replaced or inserts & replaced or replaces & inserted:
            continue
        chosen += fix
        replaced |= replaces
        inserted |= inserts
    return sorted(chosen, key=lambda edit: edit.span)


class Edited:
    """A text after some `compatible` edits, which knows where its parts came from."""

    def __init__(self, old: str, edits: list[Edit]) -> None:
        pieces, position, size = [], 0, 0
        self._edits = edits
        self._starts = []  # of each edit's text, in the new text
        for change in edits:
            start, end = change.span
            pieces += [old[position:start], change.text]
            size += max(start - position, 0)
            self._starts.append(size)
            size += len(change.text)
            position = max(position, end)
        self.text = "".join([*pieces, old[position:]])

    @property
    def new_spans(self) -> list[Span]:
        """Of each edit's text."""
        sizes = (len(edit.text) for edit in self._edits)
        return [(start, start + size) for start, size in zip(self._starts, sizes, strict=True)]

    def _source_of(self, offset: int) -> Span:
        number = bisect_right(self._starts, offset)
        if number == 0:
            return offset, offset + 1
        change = self._edits[number - 1]
        past = offset - self._starts[number - 1] - len(change.text)
        return change.span if past < 0 else (change.span[1] + past, change.span[1] + past + 1)

    def origin(self, span: Span) -> Span:
        start = self._source_of(span[0])[0]
        return start, self._source_of(span[1] - 1)[1] if span[1] > span[0] else start


def origin_through(history: list[Edited], span: Span) -> Span:
    """Where a span of the last text was in the first."""
    for edited in reversed(history):
        span = edited.origin(span)
    return span
