"""A shunting yard that makes the mistakes of a variant. With none, it makes the moves of the real one."""

from sya_expr.formulas.arithmetic import POWER_SIGNS
from sya_expr.lexer import CLOSE, COMMA, FUNCTION, OPEN, OPERAND, OPERATOR, POSTFIX, Token
from sya_expr.marking.mistakes import (
    BRACKET_IN_OUTPUT,
    EQUAL_NOT_POPPED,
    NEVER_POPS,
    NO_PRECEDENCE,
    POPS_ONE,
    POWER_FROM_LEFT,
    REVERSED_GROUPING,
    STACK_NOT_EMPTIED,
    UNEVEN_LEVEL,
)
from sya_expr.marking.variants import Variant


def is_power(spelling: str) -> bool:
    return spelling in POWER_SIGNS or spelling == "$"


class FaultyYard:
    """Its tokens are those of a sound formula, in their roles. If the variant reverses, they are mirrored."""

    def __init__(self, variant: Variant) -> None:
        self.variant = variant
        self.stack: list[Token] = []
        self.output: list[Token] = []
        self.moves: list[str] = []  # in the words of a trace, such as "push"

    def run(self, tokens: list[Token]) -> None:
        for token in tokens:
            if token.kind == OPERAND:
                self.send_out(token)
            elif token.kind == OPERATOR:
                self.pop_for(token)
                self.push(token)
            elif token.kind == POSTFIX:
                self.pop_for(token)
                self.send_out(token)
            elif token.kind == COMMA:
                self.pop_to_bracket()
                self.moves.append("drop")
            elif token.kind == CLOSE:
                self.pop_to_bracket()
                self.close()
            else:
                self.push(token)
        self.finish()

    def send_out(self, token: Token) -> None:
        self.output.append(token)
        self.moves.append("output")

    def push(self, token: Token) -> None:
        self.stack.append(token)
        self.moves.append("push")

    def pop(self) -> None:
        self.output.append(self.stack.pop())
        self.moves.append("pop")

    def pop_for(self, new: Token) -> None:
        if self.variant.has(NEVER_POPS):
            return
        while self.stack and self.stack[-1].kind != OPEN and self.goes_first(self.stack[-1], new):
            self.pop()
            if self.variant.has(POPS_ONE):
                break

    def pop_to_bracket(self) -> None:
        while self.stack[-1].kind != OPEN:
            self.pop()

    def close(self) -> None:
        form = self.variant.forms.get(BRACKET_IN_OUTPUT)
        if form == "stays on the stack":
            self.moves.append("keep")
            return
        if form == "at once":
            self.pop()
        else:
            self.stack.pop()
            self.moves.append("discard")
        if self.stack and self.stack[-1].kind == FUNCTION:
            self.pop()

    def finish(self) -> None:
        form = self.variant.forms.get(STACK_NOT_EMPTIED)
        if form == "pops none":
            left_behind = len(self.stack)
        elif form == "pops one":
            left_behind = max(len(self.stack) - 1, 0)
        elif form == "leaves one":
            left_behind = 1
        else:
            left_behind = 0
        while len(self.stack) > left_behind:
            self.pop()
        self.moves.append("stop")

    def goes_first(self, waiting: Token, new: Token) -> bool:
        if self.rank(waiting) != self.rank(new):
            return self.rank(waiting) > self.rank(new)
        if self.variant.reverses:  # what is on the stack stood to the right in the formula
            return self.grouping(new) == "right"
        return self.grouping(new) == "left"

    def rank(self, token: Token) -> float:
        if self.variant.has(NO_PRECEDENCE):
            return 0
        if token.operator.spelling in self.variant.forms.get(UNEVEN_LEVEL, "").split():
            return token.operator.precedence + 0.5
        return token.operator.precedence

    def grouping(self, token: Token) -> str:
        """The side from which the variant groups this operator, in the formula as it was written."""
        forms = self.variant.forms
        # A mirrored token has its associativity turned round.
        from_the_right = "left" if self.variant.reverses else "right"
        if token.operator.associativity != from_the_right:
            is_mistaken = EQUAL_NOT_POPPED in forms or REVERSED_GROUPING in forms
            return "right" if is_mistaken else "left"
        if POWER_FROM_LEFT in forms and is_power(token.operator.spelling):
            return "left"
        if forms.get(NO_PRECEDENCE) == "always" or forms.get(REVERSED_GROUPING) == "always":
            return "left"
        return "right"
