"""The least and the greatest that a plain integer can be, and arithmetic on those."""

from typing import NamedTuple

# No script lives to take 2**46 steps, so a counter whose step is small stays below this.
SMALL_STEP = 2**12
COUNTED = 2**58
_LIMIT = 2**62


class Range(NamedTuple):
    low: int
    high: int

    @property
    def may_be_zero(self) -> bool:
        return self.low <= 0 <= self.high

    def join(self, other: "Range") -> "Range":
        return Range(min(self.low, other.low), max(self.high, other.high))

    def widened(self, after: "Range") -> "Range | None":
        """What holds for any number of rounds of a loop, if one round leads from here to `after`."""
        high, low = _widened(self.high, after.high), _widened(-self.low, -after.low)
        return None if high is None or low is None else Range(-low, high)


def _widened(before: int, after: int) -> int | None:
    if after <= before or (before >= COUNTED and after - before <= SMALL_STEP):
        return before
    return max(after, COUNTED) if before < COUNTED else None


def calculate(symbol: str, left: Range, right: Range) -> Range | None:
    """None if it might overflow, or divide by zero."""
    if max(map(abs, (*left, *right))) > _LIMIT or (symbol in "/%" and right.may_be_zero):
        return None
    if symbol == "%":
        most = max(map(abs, right)) - 1
        return Range(-most if left.low < 0 else 0, most if left.high > 0 else 0)
    operation = {"+": int.__add__, "-": int.__sub__, "*": int.__mul__, "/": quotient}.get(symbol)
    corners = [operation(a, b) for a in left for b in right] if operation else [0, 1]
    return Range(min(corners), max(corners)) if max(map(abs, corners)) <= _LIMIT else None


def quotient(left: int, right: int) -> int:
    size = abs(left) // abs(right)
    return size if (left < 0) == (right < 0) else -size
