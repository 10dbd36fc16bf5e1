"""For hard matches: follows every path at once, so that no choice is ever made twice.

A state is the set of places in the pattern that could take the next character, with a bit for each.
States and their moves are worked out when first met, and after that a character costs one look-up.

Forwards, that tells where the longest match ends. Backwards from there, it tells for each position which
instructions still lead to that end. With those the backtracker finds the captures, and never has to go back.
"""

from itertools import repeat

from sya_expr.bre.compiler import ACCEPT, ANCHOR, JUMP, LAST_RUN, ONE, RUN, SPLIT, TEXT
from sya_expr.bre.match import anchor_holds

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Iterator

    from sya_expr.bre.compiler import Program
    from sya_expr.bre.nodes import CharSet

    # From the addresses that own some places, and the anchors that hold, to two sets of bits.
    Follow = Callable[[set[int], str], tuple[int, int]]

# In units of about one instruction visited. Some patterns have a new, large state at every character.
MOST_WORK = 2_800_000
_MOST_PLACES_BY_BYTE = 1024
_MOST_PLACES = 300_000


class TooManyStates(Exception):
    """The backtracker may still do better."""


class State(dict[tuple[str, str], "State"]):
    """Its moves, by a character and the anchors that hold beyond that."""

    __slots__ = ("places", "reached")

    def __init__(self, places: int, reached: int) -> None:
        self.places = places
        self.reached = reached  # a bit for each address that matters: the last, or those that lead on


def _bits(numbers: "Iterable[int]", size: int) -> int:
    flags = bytearray(size // 8 + 1)
    for number in numbers:
        flags[number >> 3] |= 1 << (number & 7)
    return int.from_bytes(flags, "little")


def _numbers(bits: int) -> "Iterator[int]":
    digits = bin(bits)
    at = len(digits)
    while (at := digits.rfind("1", 0, at)) >= 0:
        yield len(digits) - 1 - at


class Automaton:
    def __init__(self, program: "Program", subject: str) -> None:
        self.program = program
        self.subject = subject
        self.work = 0
        # A TEXT has a place for each character, and a RUN one for each count that it has to tell apart.
        self.owners: list[int] = []  # by place, its address
        self.spans: dict[int, range] = {}  # by address, its places
        self.takers: dict[str | int, tuple[CharSet | str, list[int]]] = {}  # places, by what they take
        self.successors: list[tuple[int, ...]] = []  # by address, where it leads without a character
        leaving: list[int] = []
        looping: list[int] = []
        for address, instruction in enumerate(program.code):
            opcode, first = instruction.opcode, len(self.owners)
            least, most = (
                (len(instruction.text),) * 2 if opcode == TEXT else (instruction.least, instruction.most)
            )
            if opcode not in (TEXT, ONE, RUN, LAST_RUN):
                ways = {SPLIT: (address + 1, instruction.target), JUMP: (instruction.target,), ACCEPT: ()}
                self.successors.append(ways.get(opcode, (address + 1,)))
                continue
            self.successors.append(() if least else (address + 1,))
            is_endless = most is None or most > max(least, len(subject))
            size = max(least, 1) if is_endless or most is None else most
            if first + size > _MOST_PLACES:
                raise TooManyStates
            places = self.spans[address] = range(first, first + size)
            self.owners += repeat(address, size)
            leaving += places[max(least - 1, 0) :]
            looping += places[-1:] if is_endless else ()
            if opcode == TEXT:
                for char, place in zip(instruction.text, places, strict=True):
                    self.takers.setdefault(char, (char, []))[1].append(place)
            else:
                self.takers.setdefault(id(instruction.members), (instruction.members, []))[1].extend(places)

        self.size = size = len(self.owners)
        self.leaving, self.looping = _bits(leaving, size), _bits(looping, size)
        self.firsts = _bits((places[0] for places in self.spans.values()), size)
        self.cost_of_a_state = 8 + (size + len(program.code)) // 200
        self.masks: dict[str, int] = {}
        self.anchors = {each.text for each in program.code if each.opcode == ANCHOR}

    def spend(self, work: int) -> None:
        self.work += work
        if self.work > MOST_WORK:
            raise TooManyStates

    def taking(self, char: str) -> int:
        """The places that take `char`."""
        if char not in self.masks:
            groups = [
                places
                for taker, places in self.takers.values()
                if (taker == char if isinstance(taker, str) else taker[char])
            ]
            self.spend(len(self.takers) + sum(map(len, groups)) // 2)
            self.masks[char] = _bits((place for places in groups for place in places), self.size)
        return self.masks[char]

    def anchors_along(self, no_anchor_at: int) -> list[str]:
        """For each position, the anchors that hold there."""
        size = len(self.subject)
        held = [""] * (size + 1)
        for position in range(size + 1) if self.anchors - {"^", "$"} else {0, size}:
            held[position] = "".join(
                [each for each in self.anchors if anchor_holds(each, self.subject, position, self.program)]
            )
        if no_anchor_at >= 0:
            held[no_anchor_at] = ""
        return held

    def closure(self, starts: "Iterable[int]", edges: "Callable[[int], Iterable[int]]") -> set[int]:
        reached = set(pending := list(starts))
        for address in pending:
            for other in edges(address):
                if other not in reached:
                    reached.add(other)
                    pending.append(other)
        self.spend(3 * len(reached) + self.size // 64 + 10)
        return reached

    def is_open(self, address: int, held: str) -> bool:
        instruction = self.program.code[address]
        return instruction.opcode != ANCHOR or instruction.text in held

    def remembering(self, follow: "Follow") -> "Callable[[int, str], tuple[int, int]]":
        """`follow` for a set of places. Sets are too many to remember, but a byte of one has few values."""
        known: dict[tuple[int, str], tuple[int, int]] = {}

        def whole(places: int, anchors: str) -> tuple[int, int]:
            if (found := known.get((places, anchors))) is None:
                self.spend(places.bit_count())
                found = known[places, anchors] = follow(
                    {self.owners[each] for each in _numbers(places)}, anchors
                )
            return found

        def by_byte(places: int, anchors: str) -> tuple[int, int]:
            first = second = 0
            for mask in masks:
                if part := places & mask:
                    found = known.get((part, anchors)) or whole(part, anchors)
                    first, second = first | found[0], second | found[1]
            self.work += len(masks)
            return first, second

        masks = [0xFF << shift for shift in range(0, min(self.size, _MOST_PLACES_BY_BYTE), 8)]
        return by_byte if self.size <= _MOST_PLACES_BY_BYTE else whole

    def end_of_match(self, held: list[str]) -> int | None:
        def enter(starts: "Iterable[int]", anchors: str) -> tuple[int, int]:
            """The first places that these addresses lead to, and whether they lead to the end."""
            reached = self.closure(
                starts, lambda address: self.successors[address] if self.is_open(address, anchors) else ()
            )
            firsts = (self.spans[address][0] for address in reached if address in self.spans)
            return _bits(firsts, self.size), len(self.successors) - 1 in reached

        leave = self.remembering(lambda owners, anchors: enter((owner + 1 for owner in owners), anchors))
        inner = ~self.firsts & ((1 << self.size) - 1)
        states: dict[tuple[int, int], State] = {}
        state = State(*enter([0], held[0]))
        end = 0 if state.reached else None
        for position, symbol in enumerate(zip(self.subject, held[1:], strict=True), 1):
            if (after := state.get(symbol)) is None:
                if not state.places:
                    break
                self.spend(self.cost_of_a_state)
                took = state.places & self.taking(symbol[0])
                entered, accepts = leave(took & self.leaving, symbol[1])
                key = entered | (took & self.looping) | (took << 1 & inner), accepts
                after = state[symbol] = states.setdefault(key, State(*key))
            state = after
            if state.reached:
                end = position
        return end

    def ways_to(self, end: int, held: list[str]) -> list[int]:
        """For each position, a bit for each address from which a path goes on to accept at `end`."""
        sources: list[list[int]] = [[] for _ in self.successors]
        for address, others in enumerate(self.successors):
            for other in others:
                sources[other].append(address)

        def lead_to(goals: "Iterable[int]", anchors: str) -> tuple[int, int]:
            """The places that can be left for these addresses, and all the addresses that lead to them."""
            reached = self.closure(
                goals, lambda address: [each for each in sources[address] if self.is_open(each, anchors)]
            )
            spans = [self.spans[address - 1] for address in reached if address - 1 in self.spans]
            self.spend(sum(map(len, spans)))
            return _bits((place for span in spans for place in span), self.size) & self.leaving, _bits(
                reached, len(sources)
            )

        enter = self.remembering(lead_to)
        states: dict[tuple[int, int], State] = {}
        state = State(*lead_to([len(sources) - 1], held[end]))
        ways = [0] * (len(self.subject) - end) + [state.reached]
        for symbol in zip(reversed(self.subject[:end]), reversed(held[:end]), strict=True):
            if (before := state.get(symbol)) is None:
                self.spend(self.cost_of_a_state)
                took = state.places & self.taking(symbol[0])
                left, reached = enter(took & self.firsts, symbol[1])
                key = left | (took & self.looping) | (took & ~self.firsts) >> 1, reached
                before = state[symbol] = states.setdefault(key, State(*key))
            state = before
            ways.append(state.reached)
        return ways[::-1]
