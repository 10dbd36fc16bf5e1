"""The lines of a paste, and which of their text is shell. Each kind of paste fills one of these in."""

import re
from dataclasses import dataclass, field


@dataclass
class Selection:
    """A line is dropped, unless some of it is kept."""

    lines: list[str]
    kept: dict[int, tuple[int, int]] = field(default_factory=dict)  # by line, the columns
    new_shells: list[int] = field(default_factory=list)  # among the kept lines, where another shell starts
    shell: str = ""
    options: frozenset[str] = frozenset()
    stops: str = ""  # what a failure stops
    folded: set[int] = field(default_factory=set)  # the lines that YAML joins to the one before
    is_trace: bool = False  # the shell had already expanded these words
    ends_by_set_e: bool = False  # the trace shows `set -e`, and nothing runs after its last call

    def keep(self, number: int, start: int = 0, end: int | None = None) -> None:
        self.kept[number] = start, len(self.lines[number]) if end is None else end

    def start_shell(self) -> None:
        if self.kept:
            self.new_shells.append(len(self.kept) - len(self.folded))

    def continues(self, number: int) -> bool:
        return number - 1 in self.kept and self.lines[number - 1].endswith("\\")

    @property
    def has_expr(self) -> bool:
        return any("expr" in self.lines[number][start:] for number, (start, _) in self.kept.items())


def any_starts_with(prefix: re.Pattern[str], lines: list[str]) -> bool:
    return any(prefix.match(line) for line in lines)
