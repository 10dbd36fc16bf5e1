"""Watches a match, to find how far into the subject it got and what stopped it there."""

from bisect import bisect

from sya_expr.bre.compiler import ANCHOR, LAST_RUN, ONE, RECALL, RUN, TEXT, Program
from sya_expr.bre.matcher import explore, run_end
from sya_expr.text import is_raw_byte

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sya_expr.bre.matcher import Trail


class Frontier:
    """`reach` is the furthest position, `trail` a path to it, and `refusals` what failed there."""

    def __init__(self, program: Program, subject: str) -> None:
        self.code = program.code
        self.subject = subject
        self.reach = 0
        self.trail: Trail = None
        # By the address of the instruction, the text that it still wanted, if it is a TEXT.
        self.refusals: dict[int, str] = {}
        self.run_ends: dict[tuple[int, int], int] = {}
        explore(program, subject, watch=self._watch)

    def _watch(self, address: int, position: int, trail: "Trail") -> None:
        instruction = self.code[address]
        opcode, wanted = instruction.opcode, instruction.text
        least = len(wanted) if opcode == TEXT else instruction.least
        taken = 0
        if opcode == TEXT and position + least >= self.reach:
            # The longest start of the text that is there, found by halving.
            taken = bisect(
                range(least), False, key=lambda n: not self.subject.startswith(wanted[: n + 1], position)
            )
        elif opcode in (ONE, RUN, LAST_RUN):
            taken = min(run_end(instruction.members, self.subject, position, self.run_ends) - position, least)
        refused = taken < least if opcode in (TEXT, ONE, RUN, LAST_RUN) else opcode in (ANCHOR, RECALL)
        if position + taken > self.reach:
            self.reach, self.refusals = position + taken, {}
        if refused and position + taken == self.reach:
            if not self.refusals:
                self.trail = trail
            self.refusals[address] = wanted[taken:] if opcode == TEXT else ""


def reads_invalid_byte(program: Program, subject: str) -> bool:
    """Apple's matcher reads two characters past the furthest that it takes, and fails on a bad one."""
    first = next((position for position, char in enumerate(subject) if is_raw_byte(char)), None)
    return first is not None and first < Frontier(program, subject).reach + 2
