"""A place in a shell text, which the readers of words and of commands move along."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from sya_expr.doctor.shell.syntax import Layer, Simple, Span, Unreadable, Unsupported, Word

DEEPEST = 40


@dataclass
class Reading:
    """What all the readers of one text share."""

    text: str
    shell: str = "bash"
    # Whether, after these words, a bare parenthesis is to be taken as a mistake and read as an argument.
    takes_strays: Callable[[list[Word]], object] = lambda words: False
    # Only a text that holds this is worth reading inside `sh -c`, or worth refusing inside backquotes.
    sought: str = ""
    commands: list[Simple] = field(default_factory=list)  # an inner one before the one that it is in
    unsupported: set[Unsupported] = field(default_factory=set)  # of the script that is being read


class Cursor:
    """Inside a layer `text` has lost some characters, so `offsets` maps it back to the whole."""

    def __init__(
        self, reading: Reading, text: str, offsets: Sequence[int], layers: tuple[Layer, ...]
    ) -> None:
        self.reading = reading
        self.text = text
        self.offsets = offsets
        self.layers = layers
        self.shell = reading.shell
        self.depth = 0
        self.position = 0
        self.rejected = False
        self.open_parentheses = 0

    def span(self, start: int) -> Span:
        return self.offsets[start], self.offsets[min(self.position, len(self.text))]

    def sees(self, *texts: str) -> bool:
        return self.text.startswith(texts, self.position)

    def takes(self, text: str) -> bool:
        """Moves past `text`, if it comes next."""
        if not self.text.startswith(text, self.position):
            return False
        self.position += len(text)
        return True

    def skip(self, pattern: re.Pattern[str]) -> bool:
        """Moves past a match, if one comes next."""
        found = pattern.match(self.text, self.position)
        if found:
            self.position = found.end()
        return bool(found)

    def at_end(self) -> bool:
        return self.position >= len(self.text)

    def fail(self, message: str, start: int) -> Unreadable:
        start = min(start, len(self.text))
        return Unreadable(message, (self.offsets[start], self.offsets[min(start + 1, len(self.text))]))

    def note_unsupported(self, construct: str, harmless_in: tuple[str, ...] = ()) -> None:
        self.reading.unsupported.add(Unsupported(construct, harmless_in))

    def descend(self) -> None:
        self.depth += 1
        if self.depth > DEEPEST:
            raise self.fail(f"the text is nested past the limit of {DEEPEST} levels", self.position)

    def ascend(self) -> None:
        self.depth -= 1
