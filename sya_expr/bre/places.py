r"""A program as the automaton sees it: a row of places, and the moves between them.

An *address* is that of an instruction, and a *position* is in the subject. A *place* is a point in the
pattern at which a path can stand. Most instructions are one place. A TEXT or a RUN has one for each character
that it may take, and taking that character leads to the next place in the row:

    a\{2,4\}b    0: a   1: a   2: a   3: a   4: b   5: ACCEPT    and moves from 2 to 3 and from 3 to 4
    a\{2,\}b     0: a   1: a   2: a   3: b   4: ACCEPT           where 2 loops to itself, and moves to 3

A *move* takes no character. The program must have no back-reference, which no automaton can follow.
"""

from sya_expr.bre.compiler import ACCEPT, ANCHOR, JUMP, LAST_RUN, ONE, RUN, SPLIT, TEXT

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sya_expr.bre.compiler import Instruction, Program
    from sya_expr.bre.nodes import CharSet

_MOST_PLACES = 1_000_000


class TooHard(Exception):
    """The automaton gives up. The backtracker may still do better."""


class Places:
    def __init__(self, program: "Program", subject_length: int) -> None:
        self.subject_length = subject_length
        self.size = 0
        self.first: list[int] = []  # by address, the first place of the instruction
        self.by_character: dict[str, list[int]] = {}  # the places that take just this character
        self.by_set: dict[int, tuple[CharSet, list[int]]] = {}  # and those that take one of a set, by its id
        self.looping: list[int] = []
        self.anchors: dict[int, str] = {}
        self.moves: list[tuple[int, int]] = []  # that take no character: from a place, to a place

        for instruction in program.code:
            self.first.append(self.size)
            if instruction.opcode == TEXT:
                self._add_text(instruction.text)
            elif instruction.opcode in (ONE, RUN, LAST_RUN):
                self._add_run(instruction)
            else:
                if instruction.opcode == ANCHOR:
                    self.anchors[self.size] = instruction.text
                self.size += 1

        for address, instruction in enumerate(program.code):
            for target in _successors(address, instruction):
                self.moves.append((self.first[address], self.first[target]))
        for address, target in program.empty_rounds:
            self.moves.append((self.first[address], self.first[target]))

    def _add_text(self, text: str) -> None:
        for char in text:
            self.by_character.setdefault(char, []).append(self.size)
            self.size += 1

    def _add_run(self, run: "Instruction") -> None:
        # No count past the subject's length can be reached, so such counts need not be told apart.
        least = min(run.least, self.subject_length + 1)
        start = self.size
        if run.most is None or run.most > self.subject_length:
            self.looping.append(start + least)
            self.size += least + 1
        else:
            self.size += run.most
        if self.size > _MOST_PLACES:
            raise TooHard
        _, takers = self.by_set.setdefault(id(run.members), (run.members, []))
        takers += range(start, self.size)
        self.moves += [(optional, optional + 1) for optional in range(start + least, self.size)]


def _successors(address: int, instruction: "Instruction") -> list[int]:
    """The addresses that it leads to without a character."""
    if instruction.opcode in (TEXT, ONE, RUN, LAST_RUN, ACCEPT):
        return []
    if instruction.opcode == JUMP:
        return [instruction.target]
    if instruction.opcode == SPLIT and instruction.next_round is not None:
        # Skipping round after round leads to the target too, and that is equally far from each SPLIT.
        return [address + 1, instruction.next_round]
    if instruction.opcode == SPLIT:
        return [address + 1, instruction.target]
    return [address + 1]
