"""A shunting yard that makes the mistakes of a variant. With none, it makes the moves of the real one."""

from sya_expr.lexer import CLOSE, COMMA, FUNCTION, OPEN, OPERAND, OPERATOR, POSTFIX, Token
from sya_expr.teaching.marking import POWER_SIGNS
from sya_expr.teaching.marking.mistakes import (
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
from sya_expr.teaching.marking.variants import Variant


class FaultyYard:
    """Its tokens are those of a valid formula, in their roles. If the variant reverses, they are mirrored."""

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
        if form == "left on the stack":
            self.moves.append("keep")
            return
        if form == "popped to the output":
            self.pop()
        else:
            self.stack.pop()
            self.moves.append("discard")
        if self.stack and self.stack[-1].kind == FUNCTION:
            self.pop()

    def finish(self) -> None:
        form = self.variant.forms.get(STACK_NOT_EMPTIED)
        if form == "leaves all":
            left_behind = len(self.stack)
        elif form == "leaves all but the top":
            left_behind = max(len(self.stack) - 1, 0)
        elif form == "leaves the bottom":
            left_behind = 1
        else:
            left_behind = 0
        while len(self.stack) > left_behind:
            self.pop()
        self.moves.append("stop")

    def goes_first(self, waiting: Token, new: Token) -> bool:
        if self.precedence(waiting) != self.precedence(new):
            return self.precedence(waiting) > self.precedence(new)
        # Between equals, this is a student's choice of >= or >. The wrong one turns the grouping round.
        should_pop = new.operator.associativity != "right"
        if self.gets_the_grouping_wrong(new):
            return not should_pop
        return should_pop

    def precedence(self, token: Token) -> float:
        if self.variant.has(NO_PRECEDENCE):
            return 0
        if self.variant.makes_with(UNEVEN_LEVEL, token.operator.spelling):
            return token.operator.precedence + 0.5
        return token.operator.precedence

    def gets_the_grouping_wrong(self, token: Token) -> bool:
        variant = self.variant
        if not self.groups_from_the_right(token):
            return variant.has(EQUAL_NOT_POPPED) or variant.has(REVERSED_GROUPING)
        if variant.has(POWER_FROM_LEFT) and token.operator.spelling in POWER_SIGNS:
            return True
        return (
            variant.forms.get(NO_PRECEDENCE) == "always" or variant.forms.get(REVERSED_GROUPING) == "always"
        )

    def groups_from_the_right(self, token: Token) -> bool:
        """In the formula as it was written."""
        if self.variant.reverses:  # the mirror image has each associativity turned round
            return token.operator.associativity == "left"
        return token.operator.associativity == "right"
