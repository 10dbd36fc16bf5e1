"""For hard matches: follows every path at once, and so reads each character once in each direction.

This is Thompson's simulation of an NFA, with sets as bits. A state is the set of places in the pattern that
some path has reached. States are worked out when first met, as in a lazy DFA, and after that a character
costs one look-up.

Forwards, that tells where the longest match ends. Backwards from there, it tells for each position which
instructions still lead to that end. With those the backtracker finds the captures, and never has to go back.
"""

from sya_expr.bre.moves import Moves, set_of
from sya_expr.bre.places import Places, TooHard

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import TypeAlias

    from sya_expr.bre.compiler import Program

    # Whether the instruction at an address, tried at a position, leads to the longest match.
    Guide: TypeAlias = Callable[[int, int], bool]

# Some patterns have a new, large state at every character. A unit is about a microsecond, or 60 bytes.
MOST_WORK = 3_000_000
_PLACES_STORED_FOR_A_UNIT = 500
_PLACES_SHIFTED_FOR_A_UNIT = 4000
_PLACES_LISTED_FOR_A_UNIT = 8


class State(dict[tuple[str, str], "State"]):
    """A set of places. As a dict it keeps the next state, by a character and the anchors that then hold."""

    __slots__ = ("places",)

    def __init__(self, places: int) -> None:
        self.places = places


class Automaton:
    """Each method may raise TooHard. No anchor holds at the position `no_anchor_at`, unless that is -1."""

    def __init__(self, program: "Program", subject: str, no_anchor_at: int) -> None:
        self.subject = subject
        self.layout = Places(program, len(subject))
        self.size = self.layout.size
        self.accept = 1 << (self.size - 1)
        self.looping = set_of(self.layout.looping, self.size)
        self.anchors_at = _anchors_along(subject, set(self.layout.anchors.values()), program)
        if no_anchor_at >= 0:
            self.anchors_at[no_anchor_at] = ""
        self._work = 0
        self._takers: dict[str, int] = {}
        self._allowed: dict[str, int] = {}

    def end_of_match(self) -> int | None:
        moves = Moves(self.layout.moves, self.size, self.layout.anchors, self._charge_for_a_shift)
        states: dict[int, State] = {}
        state = self._state(moves.closure(1, self._allowed_with(self.anchors_at[0])), states)
        end = 0 if state.places >= self.accept else None
        for position, step in enumerate(zip(self.subject, self.anchors_at[1:], strict=True), 1):
            if step not in state:
                if not state.places:
                    break
                char, anchors = step
                took = state.places & self._takers_of(char)
                # A place that takes the character leads to the next one, or if it loops, to itself.
                arrived = ((took & ~self.looping) << 1) | (took & self.looping)
                state[step] = self._state(moves.closure(arrived, self._allowed_with(anchors)), states)
            state = state[step]
            if state.places >= self.accept:  # it is the highest bit
                end = position
        return end

    def guide_to(self, end: int) -> "Guide":
        """The same as `end_of_match`, with every move turned round."""
        turned = [(target, source) for source, target in self.layout.moves]
        moves = Moves(turned, self.size, self.layout.anchors, self._charge_for_a_shift)
        states: dict[int, State] = {}
        state = self._state(moves.closure(self.accept, self._allowed_with(self.anchors_at[end])), states)
        leads_to_end = [0] * (len(self.subject) - end) + [state.places]
        for step in zip(reversed(self.subject[:end]), reversed(self.anchors_at[:end]), strict=True):
            if step not in state:
                char, anchors = step
                before = ((state.places >> 1) & ~self.looping) | (state.places & self.looping)
                took = before & self._takers_of(char)
                state[step] = self._state(moves.closure(took, self._allowed_with(anchors)), states)
            state = state[step]
            leads_to_end.append(state.places)
        leads_to_end.reverse()
        first = self.layout.first
        return lambda address, position: (leads_to_end[position] >> first[address]) & 1 == 1

    def _state(self, places: int, known: dict[int, State]) -> State:
        self._spend(4 + self.size // _PLACES_STORED_FOR_A_UNIT)
        return known.setdefault(places, State(places))

    def _takers_of(self, char: str) -> int:
        if char not in self._takers:
            takers = list(self.layout.by_character.get(char, []))
            for members, places in self.layout.by_set.values():
                if members[char]:
                    takers += places
            self._spend(len(self.layout.by_set) + len(takers) // _PLACES_LISTED_FOR_A_UNIT)
            self._takers[char] = set_of(takers, self.size)
        return self._takers[char]

    def _allowed_with(self, holding: str) -> int:
        """All places but those of the anchors that do not hold."""
        if holding not in self._allowed:
            failing = [place for place, symbol in self.layout.anchors.items() if symbol not in holding]
            self._allowed[holding] = ((1 << self.size) - 1) ^ set_of(failing, self.size)
        return self._allowed[holding]

    def _charge_for_a_shift(self) -> None:
        self._spend(1 + self.size // _PLACES_SHIFTED_FOR_A_UNIT)

    def _spend(self, work: int) -> None:
        self._work += work
        if self._work > MOST_WORK:
            raise TooHard


def _anchors_along(subject: str, symbols: set[str], program: "Program") -> list[str]:
    """For each position, those of the `symbols` that hold there."""
    holding = [""] * (len(subject) + 1)
    has_word_anchors = bool(symbols - {"^", "$"})
    for position in range(len(holding)) if has_word_anchors else (0, len(subject)):
        holding[position] = "".join(each for each in symbols if program.anchor_holds(each, subject, position))
    return holding
