"""A formula with all that it is read by, and the way from its text to its tree and its value."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, cast

from sya_expr.context import Context
from sya_expr.dialects import GNU
from sya_expr.errors import FAILED, ExprError
from sya_expr.formulas import PARSER_CHOICES, READABLE, hints, reversal, roles
from sya_expr.formulas.arithmetic import Number
from sya_expr.formulas.descent import Descent
from sya_expr.formulas.grammar import DEFAULT, Grammar
from sya_expr.formulas.operands import numbers_of_names, value_of
from sya_expr.formulas.polish import cutting, reader
from sya_expr.formulas.pratt import Pratt
from sya_expr.formulas.scanner import scan
from sya_expr.formulas.writing import GOALS, NOTATIONS
from sya_expr.lexer import OPERAND, Token
from sya_expr.machine import run
from sya_expr.text import UTF8
from sya_expr.tree import Node, grow
from sya_expr.visible import listed

if TYPE_CHECKING:
    from sya_expr.yard import Report

MOST_TOKENS = 200
MOST_CHARACTERS = 2000
DEEPEST = 32  # times the levels of a grammar, this still fits on Python's call stack


@dataclass(frozen=True)
class Formula:
    """The user gives a `notation`, a `parser` and a `goal`. Together they choose the `method` that reads it.

    notation            parser    goal       method
    infix               yard      prefix     reversal
    infix               yard      any other  yard
    infix               another   any        that parser: descent, pratt, two-stack or all
    postfix or prefix             any        polish
    """

    text: str
    grammar: Grammar = DEFAULT
    parser: str = "yard"
    values: Mapping[str, Number] = field(default_factory=dict)
    notation: str = "infix"  # that of the text
    goal: str | None = None  # the notation that the steps of a trace should lead to

    def __post_init__(self) -> None:
        check_choice("parser", self.parser, PARSER_CHOICES)
        check_choice("notation", self.notation, READABLE)
        if self.goal is not None:
            check_choice("notation", self.goal, GOALS)
        if self.notation != "infix" and self.parser != "yard":
            raise ExprError("unknown-parser", f"{self.notation} has no choice of parser: one stack reads it")

    @property
    def method(self) -> str:
        if self.notation != "infix":
            return "polish"
        if self.parser == "yard" and self.goal == "prefix":
            return "reversal"
        return self.parser

    @property
    def written_goal(self) -> str:
        """The goal if it is a notation of one line. Or else infix leads to postfix, and the rest to infix."""
        if self.goal in NOTATIONS and NOTATIONS[self.goal].is_one_line:
            return self.goal
        return "postfix" if self.notation == "infix" else "infix"

    @property
    def is_read_backwards(self) -> bool:
        return self.notation == "prefix" or self.method == "reversal"

    @property
    def computes_as_it_reads(self) -> bool:
        """Whether parser and machine take turns, so that each step shows the values."""
        return self.method == "two-stack" or (self.method == "polish" and self.goal == "value")

    def tokens(self) -> list[Token]:
        if len(self.text) > MOST_CHARACTERS:
            raise _too_long()
        if self.notation == "infix":
            tokens = list(scan(self.text, self.grammar))
        else:
            tokens = cutting.cut(self.text, self.notation, self.grammar)
        if len(tokens) > MOST_TOKENS:
            raise _too_long()
        return tokens

    def parse(self, tokens: list[Token], report: "Report" = roles.ignore) -> Iterator[Token]:
        """The parser's output, with operands before their operator. Read from the left, that is RPN."""
        try:
            yield from self._output(tokens, report)
        except ExprError as error:
            if hint := self._hint_for(error, tokens):
                raise ExprError(error.kind, f"{error.message}; {hint}", error.status, error.index) from None
            raise

    def _output(self, tokens: list[Token], report: "Report") -> Iterator[Token]:
        if self.method == "polish":
            return reader.parse(tokens, self.notation, report)
        self._check_depth(tokens)
        if self.method == "descent":
            return Descent(tokens, self.grammar, report).parse()
        if self.method == "pratt":
            return Pratt(tokens, self.grammar, report).parse()
        if self.method == "reversal":
            return reversal.parse(tokens, self.grammar, report)
        return roles.parse(tokens, self.grammar, report)

    def _check_depth(self, tokens: list[Token]) -> None:
        """The yard could go deeper, but all three parsers are to take the same formulas."""
        depths = [0]

        def note_depth(move: str, token: Token | None, stack: list[Token]) -> None:
            depths.append(len(stack))

        with suppress(ExprError):  # the chosen parser will find that fault for itself
            list(roles.parse(tokens, self.grammar, note_depth))
        if max(depths) > DEEPEST:
            raise ExprError("limit", f"the formula is nested past the limit of {DEEPEST} levels", FAILED)

    def _hint_for(self, error: ExprError, tokens: list[Token]) -> str | None:
        if error.kind == "limit":
            return None
        for notation in READABLE:
            if notation != self.notation and self.read_as(notation).is_sound():
                return f"the text is sound as {notation}"
        if error.index is None:
            return None
        return hints.for_unknown_symbol(self.text, tokens[error.index], self.grammar)

    def read_as(self, notation: str) -> "Formula":
        """The same text, taken for another notation."""
        return replace(self, notation=notation, parser="yard", goal=None)

    def is_sound(self) -> bool:
        """Whether it has no syntax error, and is within the limits."""
        try:
            list(self._output(self.tokens(), roles.ignore))
        except ExprError:
            return False
        return True

    def trees(self, output: Iterable[Token]) -> list[Node]:
        """One for the whole output, and maybe several for one that a fault cut short."""
        trees = grow(output)
        if self.is_read_backwards:
            return [reversal.mirrored_tree(root) for root in reversed(trees)]
        return trees

    def tree(self) -> Node:
        return self.trees(self.parse(self.tokens()))[0]

    def for_machine(self, output: Iterable[Token], tokens: list[Token]) -> Iterator[Token]:
        """The output of these `tokens`, in which each operand now has its number, or None."""
        numbers = numbers_of_names(tokens, self.values)
        for token in output:
            if token.kind == OPERAND:
                token.value = value_of(token, numbers)
            elif self.is_read_backwards:
                token = reversal.taking_operands_reversed(token)
            yield token

    def value(self) -> Number | None:
        """All of it is parsed before any is evaluated."""
        tokens = self.tokens()
        output = list(self.parse(tokens))
        return cast(Number | None, run(self.for_machine(output, tokens), Context(GNU, UTF8)))


def _too_long() -> ExprError:
    limits = f"{MOST_TOKENS} tokens or {MOST_CHARACTERS:,} characters"
    return ExprError("limit", f"the formula is past the limit of {limits}", FAILED)


def check_choice(noun: str, given: object, choices: Collection[str]) -> None:
    if given not in choices:
        message = f"unknown {noun} {given!a}: choose {listed(list(choices), 'or')}"
        raise ExprError(f"unknown-{noun}", message, FAILED)
