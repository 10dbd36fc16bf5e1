"""Integers too long for `int` to read and print quickly, as exact `Decimal`s.

All arithmetic goes through a context of our own, so the caller's stays untouched.
"""

from decimal import MAX_EMAX, MAX_PREC, Context, Decimal

from sya_expr.values import SMALL_DIGITS

_EXACT = Context(prec=MAX_PREC, Emax=MAX_EMAX, capitals=1, clamp=0, traps=[])
_OPERATIONS = {
    "+": _EXACT.add,
    "-": _EXACT.subtract,
    "*": _EXACT.multiply,
    "/": _EXACT.divide_int,
    "%": _EXACT.remainder,
}


def _shrink(number: Decimal) -> int | Decimal:
    """Back to `int` where it fits, which also turns -0 into 0."""
    return int(number) if number.adjusted() < SMALL_DIGITS else number


def read(digits: str) -> int | Decimal:
    return _shrink(_EXACT.create_decimal(digits))


def calculate(symbol: str, left: int | Decimal, right: int | Decimal) -> int | Decimal:
    return _shrink(_OPERATIONS[symbol](left, right))


def to_int(digits: str) -> int:
    """`int(digits)` by halves, which is faster and is not subject to Python's digit limit."""
    if len(digits) <= SMALL_DIGITS:
        return int(digits)
    if digits.startswith("-"):
        return -to_int(digits[1:])
    half = len(digits) // 2
    return int(to_int(digits[:-half]) * 10**half + to_int(digits[-half:]))
