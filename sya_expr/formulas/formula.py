"""A formula with all that it is read by, and the way from its text to its RPN."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice
from typing import TYPE_CHECKING

from sya_expr.errors import FAILED, ExprError
from sya_expr.formulas import roles
from sya_expr.formulas.arithmetic import CONSTANTS, NUMERAL, Number, read_number
from sya_expr.formulas.descent import Descent
from sya_expr.formulas.grammar import DEFAULT, Grammar
from sya_expr.formulas.pratt import Pratt
from sya_expr.formulas.scanner import scan
from sya_expr.lexer import OPERAND, Token
from sya_expr.visible import show

if TYPE_CHECKING:
    from sya_expr.yard import Report

MOST_TOKENS = 200
MOST_CHARACTERS = 2000
DEEPEST = 32  # times the levels of a grammar, this still fits on Python's call stack


@dataclass(frozen=True)
class Formula:
    text: str
    grammar: Grammar = DEFAULT
    parser: str = "yard"  # "all" is the yard, with the other two beside it
    values: Mapping[str, Number] = field(default_factory=dict)

    def tokens(self) -> list[Token]:
        tokens = list(islice(scan(self.text[: MOST_CHARACTERS + 1], self.grammar), MOST_TOKENS + 1))
        if len(self.text) > MOST_CHARACTERS or len(tokens) > MOST_TOKENS:
            raise ExprError(
                "limit",
                f"the formula is past the limit of {MOST_TOKENS} tokens or {MOST_CHARACTERS:,} characters",
                FAILED,
            )
        return tokens

    def rpn(self, tokens: list[Token], report: "Report" = lambda *_: None) -> Iterator[Token]:
        self._check_depth(tokens)
        if parser := {"descent": Descent, "pratt": Pratt}.get(self.parser):
            return parser(tokens, self.grammar, report).parse()
        return roles.parse(tokens, self.grammar, report)

    def _check_depth(self, tokens: list[Token]) -> None:
        """The yard could go deeper, but all three parsers are to take the same formulas."""
        depths = [0]
        with suppress(ExprError):
            list(roles.parse(tokens, self.grammar, lambda move, token, stack: depths.append(len(stack))))
        if max(depths) > DEEPEST:
            raise ExprError("limit", f"the formula is nested past the limit of {DEEPEST} levels", FAILED)

    def with_values(self, rpn: list[Token]) -> Iterator[Token]:
        """For the machine: each operand with its number, or None."""
        for token in rpn:
            if token.kind == OPERAND and NUMERAL.match(token.text):
                try:
                    token.value = read_number(token.text)
                except ExprError as error:
                    error.index = token.index
                    raise
            elif token.kind == OPERAND:
                token.value = self.values.get(token.text, CONSTANTS.get(token.text))
            yield token


def read_values(settings: Mapping[str, object]) -> dict[str, Number]:
    values: dict[str, Number] = {}
    for name, value in settings.items():
        try:
            values[name] = read_number(str(value).strip().replace("−", "-"))
        except (ValueError, ZeroDivisionError):
            pass
        if name not in values or not name.isidentifier():
            given = show(f"{name}={value}", 30, quoted=True)
            raise ExprError("bad-value", f"a value is given as in x=3 or x=-7/2, not {given}")
    return values
