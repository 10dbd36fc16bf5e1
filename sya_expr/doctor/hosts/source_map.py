"""The way back from a changed text to the text as the user wrote it.

An `Excerpt` has the offset of each character, which the parser needs. An `Edited` has only its edits, so that
one fix in a long script costs no memory.
"""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from sya_expr.doctor.shell.syntax import Span


class Edit(NamedTuple):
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

    def __init__(self, old: str, edits: Sequence[Edit] = (), earlier: "Edited | None" = None) -> None:
        pieces, position, size = [], 0, 0
        self._edits = edits
        self._earlier = earlier  # that made the `old` text
        self._starts = []  # of each edit's text, in the new text
        for change in edits:
            start, end = change.span
            pieces += [old[position:start], change.text]
            size += max(start - position, 0)
            self._starts.append(size)
            size += len(change.text)
            position = max(position, end)
        self.text = "".join([*pieces, old[position:]])

    def then(self, edits: Sequence[Edit]) -> "Edited":
        return Edited(self.text, edits, earlier=self)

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
        """Where it was in the very first text."""
        start = self._source_of(span[0])[0]
        end = self._source_of(span[1] - 1)[1] if span[1] > span[0] else start
        return self._earlier.origin((start, end)) if self._earlier else (start, end)


class Excerpt(NamedTuple):
    """Text that was taken from a file, and knows its way back."""

    text: str
    offsets: Sequence[int]  # in the file, of each character and then of the end

    @staticmethod
    def of(text: str) -> "Excerpt":
        return Excerpt(text, range(len(text) + 1))

    @property
    def span(self) -> Span:
        return self.offsets[0], self.offsets[-1]

    def position_of(self, offset: int) -> int:
        return bisect_left(self.offsets, offset)

    def cut(self, start: int, end: int | None = None) -> "Excerpt":
        end = len(self.text) if end is None else min(end, len(self.text))
        start = min(start, end)
        return Excerpt(self.text[start:end], self.offsets[start : end + 1])

    def after(self, prefix: str) -> "Excerpt":
        """With some text before it that the file does not have."""
        return Excerpt(prefix + self.text, [*[self.offsets[0]] * len(prefix), *self.offsets])

    def replacing(self, pattern: re.Pattern[str], new: str | Callable[[re.Match[str]], str]) -> "Excerpt":
        return self.with_changes(
            (found.span(), new if isinstance(new, str) else new(found))
            for found in pattern.finditer(self.text)
        )

    def with_changes(self, changes: Iterable[tuple[Span, str]]) -> "Excerpt":
        """Each change is a span and its new text. The spans must be in order, and no text may grow."""
        texts: list[str] = []
        offsets: list[int] = []
        position = 0
        for (start, end), new in changes:
            assert len(new) <= end - start
            texts += [self.text[position:start], new]
            offsets += self.offsets[position : start + len(new)]
            position = end
        if not texts:
            return self
        offsets += self.offsets[position:]
        return Excerpt("".join([*texts, self.text[position:]]), offsets)


def joined(excerpts: list[Excerpt]) -> Excerpt:
    """As the lines of one text."""
    offsets = [offset for excerpt in excerpts for offset in excerpt.offsets]
    return Excerpt("\n".join(excerpt.text for excerpt in excerpts), offsets)


def has_lone_returns(text: str) -> bool:
    return "\r" in text and "\n" not in text


class Lines:
    """From an offset to its line."""

    def __init__(self, text: str) -> None:
        self.text = text
        line_end = "\r" if has_lone_returns(text) else "\n"
        self.starts = [0, *(found.end() for found in re.finditer(line_end, text)), len(text) + 1]

    def number_of(self, offset: int) -> int:
        return bisect_right(self.starts, offset)

    def row(self, number: int) -> str:
        return self.text[self.starts[number - 1] : self.starts[number] - 1].removesuffix("\r")
