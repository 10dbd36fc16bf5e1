"""The operators: what each one computes, and the one table that holds the grammar."""

from sya_expr.values import SMALL

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from sya_expr.values import Context, Value

    Binary = Callable[[Context, Value, Value], Value]


def either(context: "Context", left: "Value", right: "Value") -> "Value":
    if not context.is_false(left):
        return left
    return 0 if context.is_false(right) else right


def both(context: "Context", left: "Value", right: "Value") -> "Value":
    return 0 if context.is_false(left) or context.is_false(right) else left


def comparison(*true_orders: int) -> "Binary":
    """An operator that holds when the left side is below (-1), at (0) or above (1) the right."""

    def compare(context: "Context", left: "Value", right: "Value") -> int:
        first, second = context.integer(left), context.integer(right)
        if first is None or second is None:
            first, second = context.locale.compare(context.string(left), context.string(right)), 0
        return int((first > second) - (first < second) in true_orders)

    return compare


def arithmetic(symbol: str, calculate: "Callable[[int, int], int]") -> "Binary":
    divides = symbol in "/%"

    def apply(context: "Context", left: "Value", right: "Value") -> "Value":
        first, second = context.integer(left), context.integer(right)
        if first is None or second is None:
            raise context.error("not-integer")
        if divides and not second:
            raise context.error("division-by-zero")
        if (
            isinstance(first, int)
            and isinstance(second, int)
            and abs(result := calculate(first, second)) < SMALL
        ):
            return result
        from sya_expr import bignum

        return bignum.calculate(symbol, first, second)

    return apply


def quotient(dividend: int, divisor: int) -> int:
    """Rounded toward zero, as in C. Python's `//` rounds down."""
    magnitude = abs(dividend) // abs(divisor)
    return magnitude if (dividend < 0) == (divisor < 0) else -magnitude


def remainder(dividend: int, divisor: int) -> int:
    return dividend - divisor * quotient(dividend, divisor)


def match(context: "Context", subject: "Value", pattern: "Value") -> "Value":
    text = context.string(subject)
    program, found = context.search(context.string(pattern), text)
    if not program.group_count:
        return found.end if found else 0
    start, end = (found and found.group(1)) or (0, 0)
    return text[start:end]


def substr(context: "Context", subject: "Value", position: "Value", count: "Value") -> str:
    text = context.string(subject)
    first, size = context.integer(position), context.integer(count)
    if first is None or size is None or not 1 <= first <= len(text) or size < 1:
        return ""
    return text[int(first) - 1 :][: int(min(size, len(text)))]


def index(context: "Context", subject: "Value", characters: "Value") -> int:
    text, wanted = context.string(subject), set(context.string(characters))
    for position, char in enumerate(text, 1):
        if char in wanted:
            return position
    return 0


def length(context: "Context", subject: "Value") -> int:
    return len(context.string(subject))


class Operator:
    """One row of the grammar. A higher precedence binds tighter."""

    __slots__ = ("arity", "function", "meaning", "precedence", "settled_by", "spelling", "usage")

    def __init__(
        self,
        usage: str,
        precedence: int,
        function: "Callable[..., Value]",
        meaning: str,
        settled_by: bool | None = None,
    ) -> None:
        words = usage.split()
        self.usage = usage
        self.spelling = words[0 if precedence == KEYWORD_PRECEDENCE else 1]
        self.arity = len(words) - 1
        self.precedence = precedence
        self.function = function
        self.meaning = meaning
        # For a short circuit: the truth of the left side that makes the right side needless.
        self.settled_by = settled_by


KEYWORD_PRECEDENCE = 7

OPERATORS = (
    Operator("A | B", 1, either, "A if it is true, else B if it is true, else 0", settled_by=True),
    Operator("A & B", 2, both, "A if both are true, else 0", settled_by=False),
    Operator("A < B", 3, comparison(-1), "1 if A is less than B, else 0"),
    Operator("A <= B", 3, comparison(-1, 0), "1 if A is at most B, else 0"),
    Operator("A = B", 3, comparison(0), "1 if A equals B, else 0"),
    Operator("A == B", 3, comparison(0), "another spelling of ="),
    Operator("A != B", 3, comparison(-1, 1), "1 if A differs from B, else 0"),
    Operator("A >= B", 3, comparison(0, 1), "1 if A is at least B, else 0"),
    Operator("A > B", 3, comparison(1), "1 if A is more than B, else 0"),
    Operator("A + B", 4, arithmetic("+", int.__add__), "the sum"),
    Operator("A - B", 4, arithmetic("-", int.__sub__), "the difference"),
    Operator("A * B", 5, arithmetic("*", int.__mul__), "the product"),
    Operator("A / B", 5, arithmetic("/", quotient), "the quotient, rounded toward zero"),
    Operator("A % B", 5, arithmetic("%", remainder), "the remainder, with the sign of A"),
    Operator("S : RE", 6, match, "match RE at the start of S: its first group, or the length"),
    Operator("match S RE", 7, match, "another spelling of S : RE"),
    Operator("substr S POS LEN", 7, substr, "up to LEN characters of S from POS, counted from 1"),
    Operator("index S CHARS", 7, index, "the first position in S of any one of CHARS, or 0"),
    Operator("length S", 7, length, "the number of characters in S"),
)
