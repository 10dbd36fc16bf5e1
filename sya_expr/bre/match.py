"""A match, the trail of events from which its captures are read, and the places that anchors stand for."""

from sya_expr.bre.compiler import OPEN, RECALL

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import TypeAlias

    from sya_expr.bre.compiler import Instruction, Program

    # What a path met and where, newest first, as a linked list that paths can share: each OPEN,
    # CLOSE and ANCHOR, and each RECALL of an empty capture.
    Trail: TypeAlias = "tuple[Instruction, int, Trail] | None"
    Span = tuple[int, int]


class Match:
    __slots__ = ("end", "trail")

    def __init__(self, end: int, trail: "Trail") -> None:
        self.end = end
        self.trail = trail

    def group(self, number: int, heed_references: bool = True) -> "Span | None":
        """What the group captured, or None if it took no part.

        An empty optional round does not count, unless a back-reference relied on it.
        """
        events = []
        recalled_empty = set()
        trail = self.trail
        while trail:
            instruction, position, trail = trail
            if instruction.opcode == RECALL:
                recalled_empty.add(position)
            elif instruction.group == number:
                events.append((instruction, position))
                if instruction.opcode == OPEN and len(events) > 1 and position < events[-2][1]:
                    break  # a round that took something: those before it cannot matter
        span = last_filled = None
        start = 0
        for instruction, position in reversed(events):
            if instruction.opcode == OPEN:
                start = position
            elif position > start:
                span = last_filled = (start, position)
            elif (
                instruction.gives_way and last_filled and not (heed_references and position in recalled_empty)
            ):
                span = last_filled
            else:
                span = (start, position)
        return span


def passed(trail: "Trail", position: int, opcode: int, group: int | None = None) -> bool:
    """Whether the path has met such an instruction since it reached `position`."""
    while trail and (trail[1] == position or trail[0].opcode == RECALL):
        instruction, _, trail = trail
        if instruction.opcode == opcode and group in (None, instruction.group):
            return True
    return False


def anchor_holds(symbol: str, subject: str, position: int, program: "Program") -> bool:
    if symbol == "^":
        return position == 0
    if symbol == "$":
        return position == len(subject)
    if symbol in "bB" and position in (0, len(subject)) and program.dialect.edges_are_boundaries:
        return symbol == "b"
    before = position > 0 and program.word_characters[subject[position - 1]]
    after = position < len(subject) and program.word_characters[subject[position]]
    if symbol in "bB":
        return (before != after) == (symbol == "b")
    return after > before if symbol == "<" else before > after
