"""What an answer should be, and whether a text says that."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate, pairwise

from sya_expr.errors import ExprError
from sya_expr.formulas.arithmetic import Number, read_number
from sya_expr.formulas.operands import value_of
from sya_expr.formulas.spelling import row_of
from sya_expr.lexer import OPERAND
from sya_expr.tree import Node

_BRACKETS_ALIKE = str.maketrans("[{)]}", "(((((")
_LARGEST_CERTAIN = 999_999  # C's %g rounds what is larger


@dataclass(frozen=True)
class Words:
    """An answer in postfix or prefix."""

    words: tuple[str, ...]
    is_certain = True

    def __str__(self) -> str:
        return " ".join(self.words)

    def is_written_as(self, text: str) -> bool:
        """Spaces and commas are free, except where they change a word: `1 23` is not `12 3`."""
        pieces = text.replace(",", " ").split()
        if "".join(pieces).translate(_BRACKETS_ALIKE) != "".join(self.words).translate(_BRACKETS_ALIKE):
            return False
        gaps = set(accumulate(map(len, pieces)))
        ends_of_words = list(accumulate(map(len, self.words)))
        return self._needed_gaps(ends_of_words) <= gaps <= set(ends_of_words)

    def _needed_gaps(self, ends_of_words: list[int]) -> set[int]:
        """Those between two numbers, once any number has several digits."""
        if all(len(word) == 1 for word in self.words if word[0].isdigit()):
            return set()
        neighbours = zip(pairwise(self.words), ends_of_words, strict=False)
        return {end for (left, right), end in neighbours if left[0].isdigit() and right[0].isdigit()}


@dataclass(frozen=True)
class Value:
    """An answer that is a number. It is not certain if languages would compute or print it differently."""

    number: Number | None
    is_certain: bool = True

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
        keeps_its_size = error <= abs(exact) / 20  # 0.001 is not 0.00
        return is_noise_of_a_float or (is_rounded and keeps_its_size)


Answer = Words | Value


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
    if result is None or not all(operand.is_certain for operand in operands):
        return Value(result, is_certain=False)
    return Value(result, _languages_agree(node.token.operator.spelling, arguments, result))


def _languages_agree(operator: str, arguments: list[Number | None], result: Number) -> bool:
    is_small_and_whole = result == int(result) and abs(int(result)) <= _LARGEST_CERTAIN
    if not is_small_and_whole:
        return False
    if operator not in ("/", "//", "%", "div", "mod"):
        return True
    dividend, divisor = arguments
    assert dividend is not None and divisor is not None
    # C truncates a negative quotient, and Python rounds it down.
    return dividend % divisor == 0 or (dividend >= 0 and divisor > 0)
