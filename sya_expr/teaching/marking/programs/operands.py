"""Puts the program's kind of operand in place of a formula's letters."""

from collections.abc import Sequence
from fractions import Fraction
from random import Random
from string import ascii_lowercase

from sya_expr.formulas.formula import Formula
from sya_expr.formulas.grammar import Grammar
from sya_expr.teaching.marking import POWER_SIGNS
from sya_expr.teaching.marking.answers import evaluate
from sya_expr.teaching.marking.questions import Question
from sya_expr.teaching.marking.variants import single_mistakes
from sya_expr.tree import Node, in_postorder

DIGITS = [0, 1, *range(2, 10), *range(2, 10)]  # 0 and 1 hide many mistakes, so they come half as often
LONG_NUMBERS = [7, 10, 12, 15, 24, 30, 48, 60, 96, 100, 105, 120, 360]
_SYMBOLS: dict[str, Sequence[str]] = {
    "letters": "abcdefgh",
    "capitals": "ABCDEFGH",
    "digits": "12345678",
    "numbers": ["12", "7", "105"],
}
_EXPONENTS = [2, 3]
_MOST_TRIES = 300


def with_symbols(shape: str, kind: str) -> str:
    """For a conversion, where the operands only have to differ."""
    return _replaced(shape, dict(zip(ascii_lowercase, _SYMBOLS[kind], strict=False)))


def with_telling_values(shape: str, pool: list[int], grammar: Grammar, random: Random) -> str | None:
    """Numbers on which all languages agree, and under which the mistakes give many different values.

    None if there seem to be none, as for a tower of powers. Raises ExprError if the shape is not valid.
    """
    right_tree = Formula(shape, grammar.with_division("exact")).tree()
    faulty_trees = _faulty_trees(shape, grammar)
    # A short formula may be a topic's only one, and most numbers hide its mistake: (7^2)^2 is 7^(2^2).
    is_short = len(shape.split()) <= 5
    enough = 40 if is_short else 6
    choices = []
    for _ in range(_MOST_TRIES):
        numbers = _random_numbers(shape, pool, random)
        if evaluate(right_tree, numbers).is_portable:
            choices.append(numbers)
        if len(choices) == enough:
            break
    if not choices:
        return None

    def different_values(numbers: dict[str, Fraction]) -> int:
        values = [evaluate(tree, numbers) for tree in [right_tree, *faulty_trees]]
        return len({value.number for value in values if value.is_portable})

    best = max(choices, key=different_values)
    return _replaced(shape, {letter: str(number) for letter, number in best.items()})


def _faulty_trees(shape: str, grammar: Grammar) -> list[Node]:
    """With integer division, under which `a*b/c` and `a*(b/c)` can differ."""
    question = Question(Formula(shape, grammar.with_division("integer"), goal="postfix"))
    trees = [question.tree_of(variant) for variant in single_mistakes("infix", "value")]
    one_of_each = {tuple(in_postorder(tree)): tree for tree in trees}
    return list(one_of_each.values())


def _random_numbers(shape: str, pool: list[int], random: Random) -> dict[str, Fraction]:
    words = shape.split()
    numbers = {}
    for before, word in zip(["", *words], words, strict=False):
        if _is_a_letter(word):
            numbers[word] = Fraction(random.choice(_EXPONENTS if before in POWER_SIGNS else pool))
    return numbers


def _is_a_letter(word: str) -> bool:
    return len(word) == 1 and word in ascii_lowercase


def _replaced(shape: str, operands: dict[str, str]) -> str:
    return " ".join(operands.get(word, word) for word in shape.split())
