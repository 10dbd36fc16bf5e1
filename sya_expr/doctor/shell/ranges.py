"""The least and the greatest that a plain integer can be, and arithmetic on those.

A loop could count for ever, so a counter has no true bound. But one that starts small and takes small steps
would need 2**40 of them to pass COUNTED, and we assume that no script lives so long.
"""

import operator
from collections.abc import Callable
from enum import Enum, auto
from math import gcd
from typing import NamedTuple

COUNTED = 2**52
_LARGEST_START = 2**30
_LARGEST_STEP = 2**12
_COUNTED_IN_32_BITS = 2_100_000_000
_LIMIT_OF_32_BITS = 2**31 - 1
_LIMIT = 2**62
# Where widening may put a falling bound. A countdown often stops at 1 or 0.
_THRESHOLDS = (1, 0, -COUNTED)

COMPARISONS = ("<", "<=", ">", ">=", "==", "!=")


class Width(Enum):
    """Of the integers of the shell that runs a script."""

    BITS_64 = auto()
    BITS_32 = auto()
    EITHER = auto()  # numbers must fit 32 bits, and a counter is assumed to


class Range(NamedTuple):
    low: int
    high: int
    stride: int = 1  # every value is a multiple of it. It is 0 if the only value is 0
    is_counter: bool = False

    @classmethod
    def of(cls, number: int) -> "Range":
        return cls(number, number, abs(number))

    @property
    def magnitude(self) -> int:
        return max(-self.low, self.high)

    @property
    def may_be_zero(self) -> bool:
        return self.low <= 0 <= self.high

    @property
    def may_start_counting(self) -> bool:
        return self.is_counter or self.magnitude <= _LARGEST_START

    def join(self, other: "Range") -> "Range":
        has_counter = self.is_counter or other.is_counter
        is_counter = has_counter and self.may_start_counting and other.may_start_counting
        stride = gcd(self.stride, other.stride)
        return Range(min(self.low, other.low), max(self.high, other.high), stride, is_counter)

    def between(self, low: int, high: int) -> "Range | None":
        """Its values from `low` to `high`. None if there are none."""
        stride = self.stride or 1
        low, high = max(low, self.low), min(high, self.high)
        low += -low % stride
        high -= high % stride
        if low > high:
            return None
        return Range(low, high, self.stride, self.is_counter and max(-low, high) > _LARGEST_START)

    def widened(self, later: "Range") -> "Range | None":
        """A guess at what holds after any number of rounds, if one more round has led to `later`.

        None if it has grown too large for a counter, as one that doubles does. Its variable is then unknown.
        """
        if (later.low, later.high) == (self.low, self.high):
            return later
        if not later.may_start_counting:
            return None
        low, high = later.low, later.high
        if low < self.low:
            low = max(threshold for threshold in _THRESHOLDS if threshold <= low)
        if high > self.high:
            high = COUNTED
        return Range(low, high, later.stride, is_counter=True).between(low, high)

    def where(self, symbol: str, other: "Range") -> "Range | None":
        """Its values for which the comparison with some value of `other` is true."""
        match symbol:
            case "<":
                return self.between(self.low, other.high - 1)
            case "<=":
                return self.between(self.low, other.high)
            case ">":
                return self.between(other.low + 1, self.high)
            case ">=":
                return self.between(other.low, self.high)
            case "==":
                return self.between(other.low, other.high)
        if other.low == other.high == self.low:
            return self.between(self.low + 1, self.high)
        if other.low == other.high == self.high:
            return self.between(self.low, self.high - 1)
        return self

    def as_assumed(self, width: Width) -> "Range":
        """For judging whether it fits that width."""
        if width is Width.EITHER and self.is_counter:
            return Range(max(self.low, -_COUNTED_IN_32_BITS), min(self.high, _COUNTED_IN_32_BITS))
        return self

    def fits(self, width: Width) -> bool:
        limit = _LIMIT if width is Width.BITS_64 else _LIMIT_OF_32_BITS
        return self.as_assumed(width).magnitude <= limit


ANY_COUNT = Range(0, COUNTED, is_counter=True)
ANY_INTEGER = Range(-(2**63), 2**63 - 1)  # it fits no width, so nothing is proven from it
ANY_LENGTH = Range(0, _LARGEST_START)  # of a text, or of a list of arguments


def _quotient(left: int, right: int) -> int:
    size = abs(left) // abs(right)
    return size if (left < 0) == (right < 0) else -size


_OPERATIONS: dict[str, Callable[[int, int], int]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": _quotient,
}


def calculate(symbol: str, left: Range, right: Range, width: Width = Width.BITS_64) -> Range | None:
    """None if it might overflow that width, or divide by zero."""
    if not (left.fits(width) and right.fits(width)) or (symbol in ("/", "%") and right.may_be_zero):
        return None
    if not _bounds(symbol, left.as_assumed(width), right.as_assumed(width)).fits(width):
        return None
    result = _bounds(symbol, left, right)
    if _stays_counter(symbol, left, right):
        return result._replace(is_counter=True).between(-COUNTED, COUNTED)
    return result if result.magnitude <= _LIMIT else None


def _bounds(symbol: str, left: Range, right: Range) -> Range:
    if symbol in COMPARISONS:
        return Range(0, 1)
    if left.low == left.high and right.low == right.high and symbol == "%":
        return Range.of(left.low - _quotient(left.low, right.low) * right.low)
    if symbol == "%":
        most = min(right.magnitude - 1, left.magnitude)
        return Range(-most if left.low < 0 else 0, most if left.high > 0 else 0)
    corners = [_OPERATIONS[symbol](a, b) for a in (left.low, left.high) for b in (right.low, right.high)]
    if min(corners) == max(corners):
        return Range.of(corners[0])
    strides = {"*": left.stride * right.stride, "/": 1}
    return Range(min(corners), max(corners), strides.get(symbol, gcd(left.stride, right.stride)))


def _stays_counter(symbol: str, left: Range, right: Range) -> bool:
    """Whether the result is at most one small step larger than a counter among the operands."""
    if symbol == "/":
        return left.is_counter
    if symbol not in ("+", "-"):
        return False
    if symbol == "-" and left.is_counter and right.is_counter:
        return left.low >= 0 and right.low >= 0
    counter, step = (left, right) if left.is_counter else (right, left)
    return counter.is_counter and step.magnitude <= _LARGEST_STEP
