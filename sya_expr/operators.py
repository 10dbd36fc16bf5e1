"""The operators: what each one computes, and the one table that holds the grammar."""

from sya_expr.values import HIGHEST, LOWEST, SMALL, OnlyText, quotient, remainder

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from sya_expr.context import Context
    from sya_expr.dialects import Dialect
    from sya_expr.values import Integer, Value

    Binary = Callable[[Context, Value, Value], Value]

_CARET_WARNING = (
    "warning: '%s': using '^' as the first character\n"
    "of a basic regular expression is not portable; it is ignored"
)


def either(context: "Context", left: "Value", right: "Value") -> "Value":
    if not context.is_false(left):
        return context.tested(left)
    if context.is_false(right) and not context.dialect.or_keeps_false_value:
        return 0
    return context.tested(right)


def both(context: "Context", left: "Value", right: "Value") -> "Value":
    return 0 if context.is_false(left) or context.is_false(right) else context.tested(left)


def comparison(*true_orders: int) -> "Binary":
    """An operator that holds when the left side is below (-1), at (0) or above (1) the right."""

    def compare(context: "Context", left: "Value", right: "Value") -> int:
        dialect = context.dialect
        first, second = context.integer(left), context.integer(right)
        if first is None or second is None:
            if dialect.respells_compared_integers:
                left, right = left if first is None else first, right if second is None else second
            first, second = context.alphabet.compare(context.letters(left), context.letters(right)), 0
        elif dialect.past_64_bits == "fail":
            first, second = _operand(context, left, first), _operand(context, right, second)
        return int((first > second) - (first < second) in true_orders)

    return compare


def _operand(context: "Context", value: "Value", number: "Integer | None") -> "Integer":
    if number is None:
        raise context.error("not-integer", str(value))
    if context.dialect.past_64_bits == "fail" and not LOWEST <= number <= HIGHEST:
        raise context.error("too-large", str(value))
    return number


def arithmetic(symbol: str, calculate: "Callable[[int, int], int]") -> "Binary":
    divides = symbol in "/%"

    def apply(context: "Context", left: "Value", right: "Value") -> "Value":
        first, second = context.integer(left), context.integer(right)
        if first is None or second is None or context.dialect.past_64_bits == "fail":
            first, second = _operand(context, left, first), _operand(context, right, second)
        if divides and not second:
            raise context.error("division-by-zero")
        if isinstance(first, int) and isinstance(second, int):
            result = calculate(first, second)
            if LOWEST <= result <= HIGHEST:
                return result
            if context.dialect.past_64_bits == "wrap" and not divides:
                return (result - LOWEST) % 2**64 + LOWEST
            if context.dialect.past_64_bits != "grow":
                raise context.error("overflow")
            if abs(result) < SMALL:
                return result
        from sya_expr import bignum

        return bignum.calculate(symbol, first, second)

    return apply


def match(context: "Context", subject: "Value", pattern: "Value") -> "Value":
    dialect, alphabet = context.dialect, context.pattern_alphabet
    text, source = context.letters(subject, alphabet), context.letters(pattern, alphabet)
    if dialect.warns_of_leading_caret and source.startswith("^"):
        context.warnings.append(_CARET_WARNING.replace("%s", context.from_letters(source)))
    program, found = context.search(source, text)
    if not found:
        return "" if program.group_count else 0
    if program.group_count:
        if span := found.group(1):
            capture = context.from_letters(text[span[0] : span[1]])
            return OnlyText(capture) if dialect.capture_is_only_text else capture
        if not dialect.unused_group_gives_length or (
            dialect.first_group_is_longest and program.omits_first_group
        ):
            return ""
    return len(context.locale.encode(text[: found.end])) if dialect.match_counts_bytes else found.end


def substr(context: "Context", subject: "Value", position: "Value", count: "Value") -> str:
    text = context.letters(subject)
    first, size = context.integer(position), context.integer(count)
    if first is None or size is None or not 1 <= first <= len(text) or size < 1:
        return ""
    if context.dialect.substr_length_wraps:
        size %= 2**32
    return context.from_letters(text[int(first) - 1 :][: int(min(size, len(text)))])


def index(context: "Context", subject: "Value", characters: "Value") -> int:
    text, wanted = context.letters(subject), set(context.letters(characters))
    for position, char in enumerate(text, 1):
        if char in wanted:
            return position
    return 0


def length(context: "Context", subject: "Value") -> int:
    return len(context.letters(subject))


class Operator:
    """One row of the grammar. A higher precedence binds tighter."""

    __slots__ = ("arity", "function", "meaning", "precedence", "settled_by", "spelling", "usage")
    associativity = "left"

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
_tables: dict[frozenset[str], dict[str, Operator]] = {}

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


def operators_of(dialect: "Dialect") -> dict[str, Operator]:
    """The rows that `dialect` has, by their spelling."""
    if dialect.lacks not in _tables:
        _tables[dialect.lacks] = {row.spelling: row for row in OPERATORS if row.spelling not in dialect.lacks}
    return _tables[dialect.lacks]
