r"""The automaton's moves that take no character, made for a whole set of places at once.

A set of places is an integer with a bit for each. The rounds of `\(a\|bc\)\{500\}` are written out alike, so
a move goes equally far in all of them. One shift of the integer then makes that move in every round.
"""

from collections import defaultdict

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable


def set_of(places: "Iterable[int]", size: int) -> int:
    flags = bytearray(size // 8 + 1)
    for place in places:
        flags[place // 8] |= 1 << (place % 8)
    return int.from_bytes(flags, "little")


def shifted(places: int, distance: int) -> int:
    return places << distance if distance >= 0 else places >> -distance


class _Kind:
    """Places that move together, because their moves go equally far."""

    def __init__(self, distances: tuple[int, ...]) -> None:
        self.distances = distances
        self.listed: list[int] = []
        self.places = 0  # the same as a set, once it is needed


class Moves:
    def __init__(
        self,
        moves: "Iterable[tuple[int, int]]",
        size: int,
        anchors: dict[int, str],
        charge_for_a_shift: "Callable[[], None]",
    ) -> None:
        """Each move is from a place to a place. `anchors` has the symbol of each place that is one."""
        self.size = size
        self.charge_for_a_shift = charge_for_a_shift
        distances_from: defaultdict[int, set[int]] = defaultdict(set)
        for source, target in moves:
            distances_from[source].add(target - source)

        kinds: dict[object, _Kind] = {}
        self.kind_of: dict[int, _Kind] = {}
        for place, distances in distances_from.items():
            # `_repeated` passes through the places of one kind, so an anchor, which may stop it, is another.
            key = (frozenset(distances), anchors.get(place))
            if key not in kinds:
                kinds[key] = _Kind(tuple(distances))
            kinds[key].listed.append(place)
            self.kind_of[place] = kinds[key]
        self.movable = set_of(distances_from, size)

    def closure(self, starts: int, allowed: int) -> int:
        """The `starts` and all that moves lead to from them, without setting foot outside `allowed`."""
        reached = starts & allowed
        pending = reached & self.movable
        while pending:
            kind = self.kind_of[pending.bit_length() - 1]
            if not kind.places:
                kind.places = set_of(kind.listed, self.size)
            moving = pending & kind.places
            pending ^= moving
            for distance in kind.distances:
                new = self._repeated(moving, distance, kind) & allowed & ~reached
                reached |= new
                pending |= new & self.movable
        return reached

    def _repeated(self, moving: int, distance: int, kind: _Kind) -> int:
        """Makes a move, and makes it again from each place of this kind that it lands on.

        The stride doubles each time, so a row of 1,000 such places takes 10 shifts.
        """
        self.charge_for_a_shift()
        landed = shifted(moving, distance)
        may_stride = kind.places  # those from which a stride of `distance` passes only places of this kind
        while further := shifted(landed & may_stride, distance) & ~landed:
            self.charge_for_a_shift()
            landed |= further
            may_stride &= shifted(may_stride, -distance)
            distance *= 2
        return landed
