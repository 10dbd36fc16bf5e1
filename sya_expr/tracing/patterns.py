"""The record of one match: how the pattern was read, and what each part of it matched.

The real parser, compiler and matcher do the work. The only change is a capture around every part.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from itertools import groupby
from typing import TYPE_CHECKING

from sya_expr.bre.compiler import CLOSE, OPEN, Program
from sya_expr.bre.frontier import Frontier
from sya_expr.bre.matcher import Match, longest_match
from sya_expr.bre.nodes import Anchor, BackReference, Group, Literal, Node, Pattern, Repeat
from sya_expr.bre.parser import parse
from sya_expr.context import Context
from sya_expr.errors import BadPattern, ExprError

if TYPE_CHECKING:
    from sya_expr.bre.compiler import Children

LONGEST_PATTERN = 500

_ANCHORS = {
    "^": "the start",
    "$": "the end",
    "<": "the start of a word",
    ">": "the end of a word",
    "b": "the edge of a word",
    "B": "not the edge of a word",
}
_SETS = {
    ".": "any character",
    r"\w": "a word character",
    r"\W": "a non-word character",
    r"\s": "white space",
    r"\S": "anything but white space",
}
_COUNTS = {(0, None): "any number of times", (1, None): "once or more", (0, 1): "at most once"}


@dataclass
class Part:
    text: str
    depth: int
    meaning: str
    span: tuple[int, int] | None = None  # in a repeat, that of the last round


@dataclass
class Study:
    """`end` is where the match ended. Without one, `reach` and `expected` tell of the best attempt."""

    subject: str
    pattern: str
    parts: list[Part] = field(default_factory=list)
    end: int | None = None
    capture: tuple[int, int] | None = None
    reach: int = 0
    expected: list[str] = field(default_factory=list)
    problem: str | None = None
    problem_at: int | None = None


def _pieces(nodes: list[Node]) -> list[list[Node]]:
    """Each node alone, except that literals in a row stay together."""
    runs = groupby(nodes, lambda node: isinstance(node, Literal) or id(node))
    return [list(run) for _, run in runs]


def _capture_number(start: int) -> int:
    return -1 - start  # clear of the real groups


class _MarkedProgram(Program):
    def __init__(self, pattern: Pattern, context: Context) -> None:
        self.owners: dict[int, int] = {}  # by address, where the innermost part starts
        super().__init__(pattern, context.dialect, context.pattern_alphabet)

    def _sequence(self, nodes: list[Node], first_copy: bool) -> Children:
        for piece in _pieces(nodes):
            start = piece[0].start
            opened = self._emit(OPEN, group=_capture_number(start))
            yield from super()._sequence(piece, first_copy)
            for address in range(opened, self._emit(CLOSE, group=_capture_number(start))):
                self.owners.setdefault(address, start)


def _core(node: Node) -> Node:
    while isinstance(node, Repeat):
        node = node.body
    return node


def _meaning(node: Node, pattern: str) -> str:
    core = _core(node)
    if isinstance(core, Group):
        meaning = f"group {core.number}"
    elif isinstance(core, Anchor):
        meaning = _ANCHORS[core.symbol]
    elif isinstance(core, BackReference):
        meaning = f"what group {core.number} captured"
    elif isinstance(core, Literal):
        meaning = "this character" if core is not node else "this text"
    else:
        source = pattern[core.start : core.end]
        meaning = _SETS.get(source, "one not in the set" if source.startswith("[^") else "one of the set")
    counts = []
    while isinstance(node, Repeat):
        least, most = node.least, node.most
        times = f"{least} or more" if most is None else str(least) if least == most else f"{least} to {most}"
        counts.append(_COUNTS.get((least, most), "once" if times == "1" else f"{times} times"))
        node = node.body
    return ", ".join([meaning, *reversed(counts)])


def _parts(root: Group, pattern: str) -> dict[int, Part]:
    """The parts by where they start in the pattern, in that order."""
    parts = {}
    groups = [(root, 0)]
    for group, depth in groups:
        position = group.start + (2 if group.number else 0)
        for number, branch in enumerate(group.branches):
            if number:
                parts[position] = Part(r"\|", depth, "or else")
                position += 2
            for piece in _pieces(branch):
                position = piece[-1].end
                parts[piece[0].start] = Part(
                    pattern[piece[0].start : position], depth, _meaning(piece[0], pattern)
                )
                if isinstance(core := _core(piece[0]), Group):
                    groups.append((core, depth + 1))
    return dict(sorted(parts.items()))


def study(subject: str, pattern: str, context: Context) -> Study:
    result = Study(subject, pattern)
    try:
        parsed = parse(pattern, context.dialect, context.pattern_alphabet)
    except BadPattern as fault:
        result.problem = context.error(fault.kind, pattern).message
        result.problem_at = max(min(fault.position, len(pattern)) - 1, 0)
        return result
    except ExprError as error:
        return Study(subject, pattern, problem=error.message)
    if len(pattern) > LONGEST_PATTERN:
        result.problem = f"{len(pattern):,} characters are over the limit of {LONGEST_PATTERN} for a trace"
        return result
    parts = _parts(parsed.root, pattern)
    result.parts = list(parts.values())
    try:
        program = _MarkedProgram(parsed, context)
        found = longest_match(program, subject)
        if found and context.dialect.invalid_byte_spoils_match and not context.search(pattern, subject)[1]:
            result.problem = "no match: in this dialect an invalid byte so near spoils it"
        elif found:
            result.end = result.reach = found.end
            result.capture = found.group(1)
        else:
            frontier = Frontier(program, subject)
            found, result.reach = Match(frontier.reach, frontier.trail), frontier.reach
            wanted = (
                text or parts[program.owners[address]].text for address, text in frontier.refusals.items()
            )
            result.expected = list(dict.fromkeys(wanted))
    except ExprError as error:
        result.problem = error.message
        return result
    for start, part in parts.items():
        part.span = found.group(_capture_number(start))
    return result
