"""What recursive descent and Pratt parsing share: the tokens, the output, and a call stack to look at.

Both write RPN, as the yard does, so that one tree builder serves all three.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from sya_expr.formulas import faults
from sya_expr.formulas.grammar import Grammar, Row, call_of
from sya_expr.lexer import CLOSE, COMMA, FUNCTION, OPEN, OPERAND, OPERATOR, Token

if TYPE_CHECKING:
    from sya_expr.yard import Report

FRAME = "frame"


class Frame(Token):
    """One call in progress, shown as a token: its name, and what it `holds` until its operands are read."""

    def __init__(self, name: str, holds: Token | None = None) -> None:
        super().__init__(f"{name}:{holds}" if holds else name, -1, FRAME)
        self.name = name
        self.holds = holds


class Parser(ABC):
    def __init__(self, tokens: list[Token], grammar: Grammar, report: "Report") -> None:
        self.tokens = tokens
        self.grammar = grammar
        self.position = 0
        self.calls: list[Frame] = []
        self.rpn: list[Token] = []
        self._report = report

    @abstractmethod
    def expression(self) -> None:
        """Reads as much as it can."""

    def parse(self) -> Iterator[Token]:
        """formula = expression, and then the end"""
        try:
            self.expression()
            if token := self.peek():
                raise faults.operator_is_due(token)
        finally:
            yield from self.rpn  # also after a syntax error, to show how far it got

    def atom(self) -> bool:
        """atom = number | name | "(" expression ")" | name "(" arguments ")"

        False if none of these comes next.
        """
        if self.sees(OPERAND):
            self.output(self.take(""), "read-operand")
        elif self.sees(OPEN):
            opening = self.take("read-open", holds=True)
            self.expression()
            self.close(opening)
        elif self.sees(FUNCTION):
            name = self.take("read-function", holds=True)
            call, opening = call_of(name.text), self.take("read-open")
            call.arity = self.arguments()
            self.close(opening)
            self.output(name.in_role(FUNCTION, call))
        else:
            return False
        return True

    def arguments(self) -> int:
        """arguments = [ expression { "," expression } ]"""
        count = 0
        while self.sees(COMMA) if count else not self.sees(CLOSE):
            if count:
                self.take("read-comma")
            self.expression()
            count += 1
        return count

    def close(self, opening: Token) -> None:
        if not (token := self.peek()):
            raise faults.unclosed(opening)
        if token.kind != CLOSE:
            raise faults.operator_is_due(token)
        if self.calls[-1].holds is opening:
            self.hold(None)
        self.take("read-close")

    # Looking ahead.

    def peek(self) -> Token | None:
        return self.tokens[self.position] if self.position < len(self.tokens) else None

    def sees(self, kind: str) -> bool:
        return (token := self.peek()) is not None and token.kind == kind

    def prefix(self) -> Row | None:
        return self.grammar.before_operand(self.tokens[self.position].text) if self.sees(OPERATOR) else None

    def infix_or_postfix(self) -> Row | None:
        return self.grammar.after_operand(self.tokens[self.position].text) if self.sees(OPERATOR) else None

    # Moves, each of which is reported.

    def take(self, move: str, holds: bool = False) -> Token:
        token = self.tokens[self.position]
        self.position += 1
        if holds:
            self.hold(token)
        if move:
            self.report(move, token)
        return token

    def output(self, token: Token, move: str = "build") -> None:
        self.rpn.append(token)
        self.hold(None)
        self.report(move, token)

    @contextmanager
    def call(self, name: str, move: str) -> Iterator[None]:
        self.calls.append(Frame(name))
        self.report(f"call-{move}", self.peek())
        yield
        self.calls.pop()
        self.report(f"return-{move}", self.peek())

    def hold(self, token: Token | None) -> None:
        self.calls[-1] = Frame(self.calls[-1].name, token)

    def report(self, move: str, token: Token | None) -> None:
        self._report(move, token, list(self.calls))
