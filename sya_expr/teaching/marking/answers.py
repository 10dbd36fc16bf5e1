"""What an answer should be, and whether a text says that."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate, pairwise

from sya_expr.errors import ExprError
from sya_expr.formulas.arithmetic import NUMERAL, Number, read_number
from sya_expr.formulas.operands import value_of
from sya_expr.formulas.spelling import row_of
from sya_expr.lexer import OPERAND
from sya_expr.tree import Node

# Which bracket a faulty yard lets through depends on details that are not worth a variant each.
_BRACKETS_ALIKE = str.maketrans("[{)]}", "(((((")
_LARGEST_PORTABLE = 999_999  # C's %g rounds what is larger


@dataclass(frozen=True)
class Words:
    """An answer in postfix or prefix."""

    words: tuple[str, ...]
    is_portable = True

    def __str__(self) -> str:
        return " ".join(self.words)

    def is_written_as(self, text: str) -> bool:
        """Spaces and commas are free, except where they change a word: `1 23` is not `12 3`."""
        pieces = pieces_of(text)
        if "".join(pieces).translate(_BRACKETS_ALIKE) != "".join(self.words).translate(_BRACKETS_ALIKE):
            return False
        # A gap is known by how many characters come before it.
        gaps = set(accumulate(map(len, pieces)))
        allowed_gaps = list(accumulate(map(len, self.words)))
        return gaps.issubset(allowed_gaps) and gaps.issuperset(self._needed_among(allowed_gaps))

    def _needed_among(self, gaps: list[int]) -> list[int]:
        """Those between two numbers, once any number has several characters."""
        if all(len(word) == 1 for word in self.words if NUMERAL.match(word)):
            return []
        neighbours = zip(pairwise(self.words), gaps, strict=False)
        return [gap for (left, right), gap in neighbours if NUMERAL.match(left) and NUMERAL.match(right)]


@dataclass(frozen=True)
class Value:
    """An answer that is a number. It is portable if all languages compute and print it alike."""

    number: Number | None
    is_portable: bool = True

    def __str__(self) -> str:
        return str(self.number)

    def is_written_as(self, text: str) -> bool:
        """As `7/2`, `3.5` or `3.500000`, or rounded to two decimals or more."""
        written = number_in(text)
        if written is None or self.number is None:
            return False
        exact = Fraction(self.number)
        error = abs(written - exact)
        decimals = re.search(r"\.([0-9]+)$", text.strip())
        if not decimals:
            return error == 0
        is_noise_of_a_float = error <= abs(exact) / 10**12
        is_rounded = len(decimals[1]) >= 2 and error <= Fraction(1, 2 * 10 ** len(decimals[1]))
        return is_noise_of_a_float or (is_rounded and written != 0)


Answer = Words | Value


def pieces_of(text: str) -> list[str]:
    """What stands between its spaces and commas."""
    return text.replace(",", " ").split()


def number_in(text: str) -> Fraction | None:
    try:
        return read_number(re.sub(r"\s*/\s*", "/", text.strip()).replace("−", "-"))
    except (ValueError, ZeroDivisionError, ExprError):
        return None


def evaluate(node: Node, numbers: Mapping[str, Number | None]) -> Value:
    if node.token.kind == OPERAND:
        return Value(value_of(node.token, numbers))
    operands = [evaluate(child, numbers) for child in node.children]
    arguments = [operand.number for operand in operands]
    try:
        result = row_of(node.token).function(None, *arguments)
    except ExprError:  # such as a division by zero
        result = None
    if result is None or not all(operand.is_portable for operand in operands):
        return Value(result, is_portable=False)
    return Value(result, _languages_agree(node.token.operator.spelling, arguments, result))


def _languages_agree(operator: str, arguments: list[Number | None], result: Number) -> bool:
    is_small_and_whole = result == int(result) and abs(int(result)) <= _LARGEST_PORTABLE
    if not is_small_and_whole:
        return False
    if operator not in ("/", "//", "%", "div", "mod"):
        return True
    dividend, divisor = arguments
    assert dividend is not None and divisor is not None
    # C truncates a negative quotient, and Python rounds it down.
    return dividend % divisor == 0 or (dividend >= 0 and divisor > 0)
