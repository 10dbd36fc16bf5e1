"""What a value is.

A value is a string until an operator needs a number. Small integers are `int`. Big ones are
`Decimal` (see `bignum`), because `int` takes quadratic time to read and to print.
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from decimal import Decimal
    from typing import TypeAlias

    Integer: TypeAlias = int | Decimal
    Value: TypeAlias = str | int | Decimal

# The product of two small integers stays below the lowest digit limit that Python allows, 640.
SMALL_DIGITS = 300
SMALL = 10**SMALL_DIGITS
LOWEST, HIGHEST = -(2**63), 2**63 - 1
DIGITS_IN_64_BITS = 18


class OnlyText(str):
    """A string that is never an integer, whatever it spells."""

    __slots__ = ()


def quotient(dividend: int, divisor: int) -> int:
    """Rounded toward zero, as in C. Python's `//` rounds down."""
    magnitude = abs(dividend) // abs(divisor)
    return magnitude if (dividend < 0) == (divisor < 0) else -magnitude


def remainder(dividend: int, divisor: int) -> int:
    return dividend - divisor * quotient(dividend, divisor)
