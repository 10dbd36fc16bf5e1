"""What a formula's names, operators and functions compute.

A number is an exact `Fraction`, until something such as `sin` makes a float. None is no value at all.
"""

import math
import operator
import re
import sys
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from sya_expr.errors import FAILED, ExprError

Number = Fraction | float

MOST_DIGITS = 600  # Python can be told to refuse to print an integer of 640
_TOO_LARGE = 10**MOST_DIGITS
_MOST_BITS = _TOO_LARGE.bit_length()
NUMERAL = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")

CONSTANTS = {"π": math.pi, "pi": math.pi, "e": math.e}
POWER_SIGNS = ("^", "**", "↑")
NO_MEANING = "no meaning is known, so it gives no value"


def _too_large() -> ExprError:
    return ExprError("limit", f"this number is past the limit of {MOST_DIGITS} digits", FAILED)


def _past_floats() -> ExprError:
    return ExprError("limit", "this number is past the limit of a float", FAILED)


def read_number(text: str) -> Fraction:
    """Raises ValueError or ZeroDivisionError for text that is no number."""
    if sum(char.isdigit() for char in text) > MOST_DIGITS:
        raise _too_large()
    # Fraction would work out the power of ten first. Like `int`, it reads the digits of any script.
    _, _, exponent = text.lower().partition("e")
    if exponent and abs(int(exponent)) > 2 * MOST_DIGITS:
        raise _too_large()
    return Fraction(_checked(Fraction(text)))


def _checked(number: Any) -> Number:
    if isinstance(number, complex):
        raise ValueError
    if isinstance(number, float):
        if not math.isfinite(number):
            raise OverflowError
        return number
    exact = Fraction(number)
    if max(abs(exact.numerator), exact.denominator) >= _TOO_LARGE:
        raise _too_large()
    return exact


def _is_tiny(number: Number | None) -> bool:
    return number is not None and number != 0 and -sys.float_info.min < number < sys.float_info.min


def _is_beyond_floats(number: Number) -> bool:
    """Whether it is positive, and too small or too large to become a float unharmed."""
    return number > 0 and (_is_tiny(number) or number > sys.float_info.max)


def _of_any_size(log: Callable[[Any], float], number: Number) -> float:
    """A logarithm takes a whole number of any size, but makes a float of a fraction."""
    if isinstance(number, Fraction) and _is_beyond_floats(number):
        return log(number.numerator) - log(number.denominator)
    return log(number)


def _power(base: Number, exponent: Number) -> Any:
    if isinstance(base, Fraction) and isinstance(exponent, Fraction):
        if (max(abs(base.numerator), base.denominator).bit_length() - 1) * abs(exponent) > _MOST_BITS:
            raise _too_large()
        if (
            exponent.denominator <= _MOST_BITS
            and (root := _exact_root(base, exponent.denominator)) is not None
        ):
            return root**exponent.numerator
    if _is_beyond_floats(base):
        return math.exp(exponent * _of_any_size(math.log, base))
    return base**exponent


def _exact_root(number: Fraction, degree: int) -> Fraction | None:
    def whole_root(whole: int) -> int:
        root = 0
        for bit in reversed(range(whole.bit_length() // degree + 1)):
            root |= ((root | 1 << bit) ** degree <= whole) << bit
        return root

    root = Fraction(whole_root(abs(number.numerator)), whole_root(number.denominator))
    return root if root**degree == number else None


def _square_root(number: Number) -> Any:
    return _power(number, Fraction(1, 2))


def _logarithm(number: Number, base: Number = math.e) -> Number:
    """Exact where it is whole, or floor(log(1000, 10)) would be 2."""
    rough = _of_any_size(math.log, number) / _of_any_size(math.log, base)
    is_near = abs(rough - round(rough)) < 1e-9 and abs(rough) <= _MOST_BITS
    return Fraction(round(rough)) if is_near and base ** round(rough) == number else rough


def _whole(number: Number) -> int:
    if number != int(number):
        raise ValueError
    return int(number)


def _factorial(number: Number) -> int:
    if number > MOST_DIGITS:
        raise _too_large()
    return math.factorial(_whole(number))


def _truncated_quotient(dividend: Number, divisor: Number) -> int:
    return math.trunc(dividend / divisor)


def _truncated_remainder(dividend: Number, divisor: Number) -> Number:
    return dividend - divisor * _truncated_quotient(dividend, divisor)


# What each computes, and how to say so. An operator is known by its spellings and where it stands.
Meaning = tuple[Callable[..., Any], str]
_TRUTH = "1 if that is true, else 0"
_OPERATORS: dict[str, dict[str, Meaning]] = {
    "infix": {
        "+": (operator.add, "the sum"),
        "-": (operator.sub, "the difference"),
        "*": (operator.mul, "the product"),
        "/": (operator.truediv, "the quotient"),
        "// div": (operator.floordiv, "the quotient, rounded down"),
        "% mod": (operator.mod, "the remainder, with the sign of the divisor"),
        " ".join(POWER_SIGNS): (_power, "the power"),
        "<": (operator.lt, _TRUTH),
        "<=": (operator.le, _TRUTH),
        ">": (operator.gt, _TRUTH),
        ">=": (operator.ge, _TRUTH),
        "= ==": (operator.eq, _TRUTH),
        "!= <>": (operator.ne, _TRUTH),
        "and && ∧": (lambda a, b: bool(a and b), "1 if neither is 0, else 0"),
        "or || ∨": (lambda a, b: bool(a or b), "0 if both are 0, else 1"),
        "-> →": (lambda a, b: bool(not a or b), "0 if the left side holds and the right does not, else 1"),
    },
    "prefix": {
        "-": (operator.neg, "the negative"),
        "+": (operator.pos, "the number as it is"),
        "not ! ¬": (operator.not_, "1 for 0, else 0"),
        "√": (_square_root, "the square root"),
    },
    "postfix": {"!": (_factorial, "the factorial")},
    "function": {
        "sqrt": (_square_root, "the square root"),
        "pow": (_power, "the power"),
        "abs": (abs, "the size, with no sign"),
        "min": (lambda first, *rest: min([first, *rest]), "the least"),
        "max": (lambda first, *rest: max([first, *rest]), "the greatest"),
        "gcd": (lambda *numbers: math.gcd(*map(_whole, numbers)), "the greatest common divisor"),
        "floor": (math.floor, "rounded down"),
        "ceil": (math.ceil, "rounded up"),
        "ln log": (_logarithm, "the logarithm, natural unless a base follows"),
        "log2": (lambda number: _of_any_size(math.log2, number), "the logarithm to base 2"),
        "log10": (lambda number: _of_any_size(math.log10, number), "the logarithm to base 10"),
        "exp": (math.exp, "the power of e"),
        **{
            name: (getattr(math, name), "in radians")
            for name in ("sin", "cos", "tan", "asin", "acos", "atan")
        },
    },
}
# As in C and Java, the remainder is what the truncated quotient leaves.
_WITH_INTEGER_DIVISION: dict[str, Meaning] = {
    "/": (_truncated_quotient, "the quotient, truncated toward zero"),
    "%": (_truncated_remainder, "the remainder, with the sign of the dividend"),
}


def _look_up(position: str, spelling: str, division: str) -> Meaning | None:
    if position == "infix" and division == "integer" and spelling in _WITH_INTEGER_DIVISION:
        return _WITH_INTEGER_DIVISION[spelling]
    for spellings, meaning in _OPERATORS[position].items():
        if spelling in spellings.split():
            return meaning
    if position == "prefix":  # a grammar may make a function a prefix, as in `sin x`
        return _look_up("function", spelling, division)
    return None


def has_meaning(position: str, spelling: str) -> bool:
    return _look_up(position, spelling, "exact") is not None


def usual_arity(name: str) -> int | None:
    """How many arguments a known function takes where no brackets tell, as in postfix."""
    if not has_meaning("function", name):
        return None
    return 2 if name in ("pow", "min", "max", "gcd") else 1


def meaning_of(position: str, spelling: str, division: str = "exact") -> Meaning:
    """A function for the machine to call, which gives None where the operator or an operand has no value."""
    compute, words = _look_up(position, spelling, division) or (None, NO_MEANING)

    def apply(_: object, *operands: Number | None) -> Number | None:
        if compute is None or None in operands:
            return None
        try:
            return _checked(compute(*operands))
        except ZeroDivisionError:
            if any(_is_tiny(operand) for operand in operands) and 0 not in operands:
                raise _past_floats() from None  # the divisor became 0 only as a float
            raise ExprError("division-by-zero", "division by zero") from None
        except OverflowError:
            raise _past_floats() from None
        except ValueError:
            raise ExprError("no-real-value", f"`{spelling}` has no real value here") from None
        except TypeError:
            raise ExprError("arguments", f"`{spelling}` does not take this number of arguments") from None

    return apply, words
