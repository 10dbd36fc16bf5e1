"""What the teacher sets: the notations, the operators, and what may not be left to a guess."""

from dataclasses import dataclass

from sya_expr.errors import ExprError
from sya_expr.formulas.arithmetic import NO_MEANING
from sya_expr.formulas.grammar import DEFAULT, Grammar, Level
from sya_expr.teaching.marking import POWER_SIGNS

_ARITHMETIC = ("+", "-", "*", "/")


@dataclass(frozen=True)
class Task:
    notation: str
    goal: str
    own_grammar: Grammar | None = None
    required: frozenset[str] = frozenset()
    seed: int = 0
    # Each of these is found by probing if it is None.
    spaces: bool | None = None
    operands: str | None = None
    power: str | None = None  # its sign, or "none"
    division: str | None = None
    template: str | None = None
    label: str | None = None
    timeout: float | None = None

    def __post_init__(self) -> None:
        if not self.basic_operators:
            raise ExprError("bad-task", "the grammar has no binary operator to ask about, other than a power")
        if self.goal == "value" and not set(self.operators) & set(_ARITHMETIC):
            raise ExprError("bad-task", "to mark a program's values, the grammar needs one of + - * /")
        if self.power_sign is None and ("power" in self.required or self.power not in (None, "none")):
            raise ExprError("bad-task", "the grammar has no power")
        if "operators" in self.required and not self.other_operators:
            raise ExprError(
                "bad-task", "--require operators needs a --grammar with more than + - * / and a power"
            )

    @property
    def grammar(self) -> Grammar:
        return self.own_grammar or DEFAULT

    @property
    def operators(self) -> list[str]:
        """Only binary ones are asked about. They come loosest first."""
        if self.own_grammar is None:
            return [*_ARITHMETIC, "^"]
        rows = [row for row in self.own_grammar.rows.values() if row.position == "infix"]
        if self.goal == "value":
            rows = [row for row in rows if row.meaning != NO_MEANING]
        return list(dict.fromkeys(row.spelling for row in rows))

    @property
    def power_sign(self) -> str | None:
        """As the grammar spells it. The program may have another."""
        return next((operator for operator in self.operators if operator in POWER_SIGNS), None)

    @property
    def basic_operators(self) -> list[str]:
        """Those that every program needs: + - * /, or all of a grammar that has none of these."""
        arithmetic = [operator for operator in self.operators if operator in _ARITHMETIC]
        return arithmetic or [operator for operator in self.operators if operator not in POWER_SIGNS]

    @property
    def other_operators(self) -> list[str]:
        return [each for each in self.operators if each not in (*self.basic_operators, *POWER_SIGNS)]

    def grammar_with(self, sign: str | None, division: str) -> Grammar:
        """The grammar, in which `sign` is one more way to write the power."""
        if sign is None or sign in self.grammar.spellings:
            return self.grammar.with_division(division)
        levels = []
        for level in self.grammar.levels:
            if self.power_sign in level.spellings:
                level = Level(level.kind, (*level.spellings, sign))
            levels.append(level)
        return Grammar(levels, division)
