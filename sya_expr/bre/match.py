"""A match, and the trail of events from which its captures are read."""

from sya_expr.bre.compiler import OPEN, RECALL

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import TypeAlias

    from sya_expr.bre.compiler import Instruction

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
