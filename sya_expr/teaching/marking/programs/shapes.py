"""The formulas of each topic, in infix and with letters. The short ones hold every pair of operators."""

from dataclasses import dataclass
from itertools import product
from random import Random
from string import ascii_lowercase

from sya_expr.formulas.formula import Formula
from sya_expr.formulas.grammar import Grammar

# `_` is an operand. `L` is an operator of a looser level, and `T` one of a tighter level.
_PRECEDENCE = ["_ T _ L _ T _"] * 2
_LEFT_GROUPING = ["_ L _ T _ L _"] * 4 + ["_ L _ L _ L _", "_ L _ T _ T _", "_ T _ T _ L _"]
_PARENTHESES = [
    "( _ L _ )",
    "( _ L _ ) T _",
    "_ T ( _ L _ )",
    "_ L ( _ L _ )",
    "_ T ( _ T _ )",
    "_ L ( _ T _ )",
    "( ( _ L _ ) )",
    "( _ L _ ) T ( _ L _ )",
    "_ T ( _ L _ T _ )",
    "( _ T _ L _ ) T _",
    "_ T ( _ L _ ) L _",
    "_ L ( _ L _ ) T _",
    "_ T ( _ L ( _ L _ ) )",
    "( ( _ L _ ) T _ L _ ) T _",
]
_NUMBERS = ["_ L _", "_ T _", "_ T _ L _", "_ L _ T _"]
_HOW_MANY_LONG = 20
_MOST_TRIES = 1000
_MOST_PAIRS = 40
_LONGEST = 19  # tokens: many correct programs that take no spaces keep the formula in 20 characters


@dataclass(frozen=True)
class Shapes:
    grammar: Grammar
    basic: list[str]
    power: list[str]  # its sign, if there is one
    others: list[str]
    random: Random

    def single_operations(self) -> list[str]:
        return self._alone(self.basic)

    def precedence(self) -> list[str]:
        pairs = [(x, y) for x, y in product(self.basic, repeat=2) if self._level(x) != self._level(y)]
        return self._of_pairs(pairs) + self._filled(_PRECEDENCE) if pairs else []

    def left_grouping(self) -> list[str]:
        pairs = [(x, y) for x, y in product(self.basic, repeat=2) if self._grouping(x, y) == "left"]
        return self._of_pairs(pairs) + self._filled(_LEFT_GROUPING) if pairs else []

    def right_grouping(self) -> list[str]:
        operators = self.basic + self.power
        pairs = [(x, y) for x, y in product(operators, repeat=2) if self._grouping(x, y) == "right"]
        return self._of_pairs(pairs) + [f"a {x} b {x} c {x} d" for x, y in pairs if x == y]

    def parentheses(self) -> list[str]:
        return self._filled(_PARENTHESES)

    def nested_operations(self) -> list[str]:
        """Postfix and prefix have no precedence, grouping or parentheses, but only trees of many shapes."""
        return self.precedence() + self.parentheses()

    def powers(self) -> list[str]:
        pairs = self._pairs_with(self.power)
        without_right_grouping = [(x, y) for x, y in pairs if self._grouping(x, y) != "right"]
        return self._alone(self.power) + self._of_pairs(without_right_grouping)

    def other_operators(self) -> list[str]:
        return self._alone(self.others) + self._of_pairs(self._pairs_with(self.others))

    def numbers(self) -> list[str]:
        return self._filled(_NUMBERS)

    def long_formulas(self) -> list[str]:
        formulas = []
        for _ in range(_MOST_TRIES):
            words = self._random_words(self.random.randint(5, 8))
            text = _with_letters(words)
            if len(words) <= _LONGEST and Formula(text, self.grammar).is_sound():  # some levels do not chain
                formulas.append(text)
            if len(formulas) == _HOW_MANY_LONG:
                break
        return formulas

    def _random_words(self, operands: int) -> list[str]:
        if operands == 1:
            return ["_"]
        on_the_left = self.random.randint(1, operands - 1)
        operator = self.random.choice(self.basic * 2 + self.power + self.others)
        sides = [self._random_words(on_the_left), self._random_words(operands - on_the_left)]
        for side in sides:
            if len(side) > 1 and self.random.random() < 0.3:
                side[:] = ["(", *side, ")"]
        return [*sides[0], operator, *sides[1]]

    def _alone(self, operators: list[str]) -> list[str]:
        return [f"a {operator} b" for operator in operators]

    def _pairs_with(self, extra: list[str]) -> list[tuple[str, str]]:
        return [(x, y) for x, y in product(self.basic + extra, repeat=2) if x in extra or y in extra]

    def _of_pairs(self, pairs: list[tuple[str, str]]) -> list[str]:
        if len(pairs) > _MOST_PAIRS:
            pairs = self.random.sample(pairs, _MOST_PAIRS)
        return [f"a {x} b {y} c" for x, y in pairs]

    def _filled(self, patterns: list[str]) -> list[str]:
        levels = sorted({self._level(operator) for operator in self.basic})
        formulas = []
        for pattern in patterns:
            looser, tighter = sorted(self.random.sample(levels, 2)) if len(levels) > 1 else levels * 2
            choices = {
                "L": [operator for operator in self.basic if self._level(operator) == looser],
                "T": [operator for operator in self.basic if self._level(operator) == tighter],
            }
            words = [self.random.choice(choices.get(word, [word])) for word in pattern.split()]
            formulas.append(_with_letters(words))
        return formulas

    def _level(self, operator: str) -> int:
        return self.grammar.rows["infix", operator].precedence

    def _grouping(self, x: str, y: str) -> str | None:
        """How two operators of one level group. None if they are of different levels."""
        if self._level(x) != self._level(y):
            return None
        return self.grammar.rows["infix", x].associativity


def _with_letters(words: list[str]) -> str:
    letters = iter(ascii_lowercase)
    return " ".join(next(letters) if word == "_" else word for word in words)
