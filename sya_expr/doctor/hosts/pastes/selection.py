"""The lines of a paste, and which of their text is shell. Each kind of paste fills one of these in."""

import re
from bisect import bisect_right
from dataclasses import dataclass, field
from itertools import accumulate, groupby


@dataclass
class Selection:
    """A line is dropped, unless some of it is kept."""

    lines: list[str]
    kept: dict[int, tuple[int, int]] = field(default_factory=dict)  # by line, the columns
    starts_of_shells: list[int] = field(default_factory=list)  # the lines at which another shell starts
    shell: str = ""
    options: frozenset[str] = frozenset()
    stops: str = ""  # what a failure stops
    folded: set[int] = field(default_factory=set)  # the lines that YAML joins to the one before
    is_trace: bool = False  # the shell had already expanded these words
    ends_by_set_e: bool = False  # the trace shows `set -e`, and nothing runs after its last call

    def keep(self, number: int, start: int = 0, end: int | None = None) -> None:
        self.kept[number] = start, len(self.lines[number]) if end is None else end

    def _lines_by_shell(self) -> list[list[int]]:
        groups = groupby(sorted(self.kept), key=lambda number: bisect_right(self.starts_of_shells, number))
        return [list(numbers) for _, numbers in groups]

    def drop_shells_without_expr(self) -> None:
        """Such a step has no bearing on a call, and might do harm if it were run out of its place."""
        for numbers in self._lines_by_shell():
            if not any("expr" in self.lines[number] for number in numbers):
                for number in numbers:
                    del self.kept[number]

    @property
    def new_shells(self) -> tuple[int, ...]:
        """Where each shell but the first starts, among the lines that are left."""
        sizes = [len(set(numbers) - self.folded) for numbers in self._lines_by_shell()]
        return tuple(accumulate(sizes[:-1]))

    def continues(self, number: int) -> bool:
        return number - 1 in self.kept and self.lines[number - 1].endswith("\\")

    @property
    def has_expr(self) -> bool:
        return any("expr" in self.lines[number][start:] for number, (start, _) in self.kept.items())


def any_starts_with(prefix: re.Pattern[str], lines: list[str]) -> bool:
    return any(prefix.match(line) for line in lines)
