"""For hard matches: follows every path at once, so that no choice is ever made twice.

A state is the set of places in the pattern that some path has reached, with a bit for each. States are
worked out when first met, and after that a character costs one look-up.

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


class State(dict[tuple[str, str], "State"]):
    """The states that follow it, by a character and the anchors that hold beyond that."""

    __slots__ = ("places",)

    def __init__(self, places: int) -> None:
        self.places = places


class Automaton:
    """Each method may raise TooHard."""

    def __init__(self, program: "Program", subject: str, no_anchor_at: int) -> None:
        self.subject = subject
        self.places = Places(program, len(subject))
        self.size = self.places.size
        self.accept = 1 << (self.size - 1)
        self.looping = set_of(self.places.looping, self.size)
        self.anchors_at = _anchors_along(subject, set(self.places.anchors.values()), program)
        if no_anchor_at >= 0:
            self.anchors_at[no_anchor_at] = ""
        self._work = 0
        self._takers: dict[str, int] = {}
        self._allowed: dict[str, int] = {}

    def end_of_match(self) -> int | None:
        moves = Moves(self.places.moves, self.size, self.places.anchors, self._count_shift)
        states: dict[int, State] = {}
        state = self._state(moves.closure(1, self._allowed_with(self.anchors_at[0])), states)
        end = 0 if state.places >= self.accept else None
        for position, symbol in enumerate(zip(self.subject, self.anchors_at[1:], strict=True), 1):
            if symbol not in state:
                if not state.places:
                    break
                char, anchors = symbol
                took = state.places & self._takers_of(char)
                arrived = (took & self.looping) | (took & ~self.looping) << 1
                state[symbol] = self._state(moves.closure(arrived, self._allowed_with(anchors)), states)
            state = state[symbol]
            if state.places >= self.accept:  # it is the highest bit
                end = position
        return end

    def guide_to(self, end: int) -> "Guide":
        """The same as `end_of_match`, with every move turned round."""
        turned = [(target, source) for source, target in self.places.moves]
        moves = Moves(turned, self.size, self.places.anchors, self._count_shift)
        states: dict[int, State] = {}
        state = self._state(moves.closure(self.accept, self._allowed_with(self.anchors_at[end])), states)
        leading = [0] * (len(self.subject) - end) + [state.places]
        for symbol in zip(reversed(self.subject[:end]), reversed(self.anchors_at[:end]), strict=True):
            if symbol not in state:
                char, anchors = symbol
                before = (state.places & self.looping) | (state.places >> 1 & ~self.looping)
                took = before & self._takers_of(char)
                state[symbol] = self._state(moves.closure(took, self._allowed_with(anchors)), states)
            state = state[symbol]
            leading.append(state.places)
        leading.reverse()
        first = self.places.first
        return lambda address, position: leading[position] >> first[address] & 1 == 1

    def _state(self, places: int, known: dict[int, State]) -> State:
        self._spend(4 + self.size // 500)
        return known.setdefault(places, State(places))

    def _takers_of(self, char: str) -> int:
        if char not in self._takers:
            takers = list(self.places.by_character.get(char, []))
            for members, places in self.places.by_set.values():
                if members[char]:
                    takers += places
            self._spend(len(self.places.by_set) + len(takers) // 8)
            self._takers[char] = set_of(takers, self.size)
        return self._takers[char]

    def _allowed_with(self, holding: str) -> int:
        """All places but those of the anchors that do not hold."""
        if holding not in self._allowed:
            failing = [place for place, symbol in self.places.anchors.items() if symbol not in holding]
            self._allowed[holding] = ((1 << self.size) - 1) ^ set_of(failing, self.size)
        return self._allowed[holding]

    def _count_shift(self) -> None:
        self._spend(1 + self.size // 4000)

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
