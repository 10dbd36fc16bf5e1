"""The record of a formula, by any of the parsers, and three of them side by side."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import accumulate
from typing import TYPE_CHECKING

from sya_expr.context import Context
from sya_expr.errors import ExprError
from sya_expr.formulas import PARSERS, infix, reversal, roles
from sya_expr.formulas.formula import Formula
from sya_expr.formulas.grammar import Grammar
from sya_expr.formulas.recursion import Frame
from sya_expr.lexer import OPERAND, Token
from sya_expr.machine import run
from sya_expr.tracing import reasons
from sya_expr.tracing.record import Excerpt, Record, Recorder, Step
from sya_expr.tracing.terms import Terms
from sya_expr.tree import Node
from sya_expr.visible import count

if TYPE_CHECKING:
    from sya_expr.values import Value

# With two stacks there is no output. What the yard sends there, the machine takes at once.
_WITH_TWO_STACKS = {"output": "load", "pop": "apply"}


def record_formula(formula: Formula, context: Context) -> Record:
    """Of the `context`, only the locale matters."""
    if formula.method == "reversal" and not formula.is_sound():
        formula = replace(formula, goal=None)  # a syntax error is found from the left
    record = Record([], context, [], Excerpt(brief=False), Excerpt(brief=False), formula=formula)
    recorder = _FormulaRecorder(record, formula)
    try:
        record.tokens = formula.tokens()
        record.args = [token.text for token in record.tokens]
        output = recorder.tap(formula.parse(record.tokens, recorder.on_move))
        if formula.computes_as_it_reads:
            recorder.run_in_turns(output)
        else:
            whole_output = list(output)  # so a syntax error comes before any fault of the machine
            recorder.run_machine(iter(whole_output))
    except ExprError as error:
        recorder.on_syntax_error(error)
    record.tokens = roles.taken_from(record.output, record.tokens)
    record.trees = formula.trees(record.output)
    if formula.parser == "all":
        record.others = [record_formula(replace(formula, parser=name), context) for name in PARSERS[1:]]
    return record


class _FormulaRecorder(Recorder):
    def __init__(self, record: Record, formula: Formula) -> None:
        super().__init__(record)
        self.formula = formula
        self.is_listening = True
        self.combined = Terms(formula, formula.written_goal)  # the stack that reads postfix or prefix
        self.computed = Terms(formula)  # the machine's

    def tap(self, rpn: Iterator[Token]) -> Iterator[Token]:
        """Also notes a syntax error, on its way through the machine that asked for the next token."""
        try:
            yield from super().tap(rpn)
        except ExprError:
            self.record.is_parsed = False
            raise

    def run_machine(self, output: Iterator[Token]) -> None:
        record = self.record
        try:
            record.value = run(self.formula.for_machine(output, record.tokens), self, self.on_instruction)
        except ExprError as error:
            if not record.is_parsed:
                raise  # it is the parser's
            record.error = error
            culprit = record.output[record.instructions.total]  # the first that was not run
            self.add_instruction("error", culprit, self.machine_stack, error.message, self.computed.tokens)

    def run_in_turns(self, output: Iterator[Token]) -> None:
        """The machine takes each token as soon as the yard yields it, just as in `expr`."""
        self.run_machine(output)
        if self.record.error:
            self.add_fault(self.record.error)
            self.is_listening = False
            with suppress(ExprError):
                list(output)  # for the tree

    def on_move(self, move: str, token: Token | None, stack: list[Token]) -> None:
        if not self.is_listening:
            return
        method = self.formula.method
        rule = reasons.rule_of(move, token, self.top)
        action = reasons.action_of(rule)
        if method == "polish" and token:
            node = self.combined.node_for(token)
            self.combined.replace_operands(node)
            stack = self.combined.tokens
            reason = _reason_for_polish(node, self.formula.is_read_backwards)
        elif method in ("descent", "pratt"):
            reason = _reason_for_call(rule, token, stack, self.top, self.formula.grammar)
        else:
            reason = reasons.for_rule(rule, token, self.top, method)
        if method == "two-stack":
            action = "apply" if rule == "postfix" else _WITH_TWO_STACKS.get(action, action)
        self.add_step(rule, action, token, stack, reason)

    def on_syntax_error(self, error: ExprError) -> None:
        self.record.error, self.record.is_parsed = error, False
        self.add_fault(error)

    def add_fault(self, error: ExprError) -> None:
        has_operands_left_over = self.formula.method == "polish" and error.kind == "missing-operator"
        is_at_the_end = error.kind == "unclosed" or has_operands_left_over
        in_hand = None if error.index is None or is_at_the_end else self.record.tokens[error.index]
        reason = error.message.replace("this `", "the `")  # a table has no caret to say which is meant
        self.add_step("fault", "error", in_hand, self.yard_stack, reason)

    def on_instruction(self, action: str, token: Token, stack: "list[Value]") -> None:
        node = self.computed.node_for(token)
        self.computed.replace_operands(node, stack[-1])
        reason = _reason_for_computing(node, self.formula.grammar)
        self.add_instruction(action, token, stack, reason, self.computed.tokens)


def _reason_for_call(
    rule: str, token: Token | None, calls: list[Token], top: Token | None, grammar: Grammar
) -> str:
    """The reason for a move of descent or Pratt parsing. `top` was the newest call before it."""
    name = calls[-1].name if calls and isinstance(calls[-1], Frame) else ""
    old_name = top.name if isinstance(top, Frame) else ""
    row = grammar.after_operand(token.text) if token else None
    grouping = ""
    if row and row.associativity == "right":
        grouping = ". It groups from the right, so its right side gets one less"
    return reasons.RULES[rule][1].format(
        new=token,
        frame=name,
        name=old_name,
        caller=f"`{old_name}`" if old_name else "a formula",
        power=name.strip("parse()"),
        old_power=old_name.strip("parse()"),
        precedence=row and row.precedence,
        grouping=grouping,
        next=f"`{token}` has" if row else "what comes next has",
    )


def _reason_for_polish(node: Node, is_read_backwards: bool) -> str:
    """The reason for a move that reads postfix or prefix, and makes this node."""
    if node.token.kind == OPERAND:
        return reasons.RULES["push-operand"][1]
    if len(node.children) != 2:
        operands = count(len(node.children), "operand")
    elif is_read_backwards:
        operands = "its left side, then its right"
    else:
        operands = "its right side, then its left"
    return reasons.RULES["combine"][1].format(new=reasons.spelled(node.token), operands=operands)


def _reason_for_computing(node: Node, grammar: Grammar) -> str:
    """The reason for an instruction of a formula, with the operands that it has there."""
    token = node.token
    if token.kind != OPERAND:
        return f"`{infix.operation(node, grammar)}`: {token.operator.meaning}"
    return "a letter stands for itself" if token.value is None else "an operand is pushed as a number"


def in_reading_order(record: Record) -> list[Token]:
    """The input as the parser meets it."""
    if record.method == "reversal":
        return reversal.mirror_image(record.tokens)
    return record.tokens[::-1] if record.is_read_backwards else record.tokens


def operands_after(step: Step | None, record: Record) -> list[Token]:
    """The machine's stack, where it takes turns with the parser."""
    executed = record.executed_by(step)
    return record.instructions.head[executed - 1].terms if executed else []


def greatest_depths(record: Record) -> dict[str, int]:
    """How many items each stack has to hold at once, for a formula that is parsed."""
    depths = {}
    if record.method != "polish":
        name = "calls" if record.method in ("descent", "pratt") else "operators"
        depths[name] = max(step.depth for step in record.steps)
    changes = (1 if token.kind == OPERAND else 1 - token.operator.arity for token in record.output)
    depths["operands"] = max(accumulate(changes))  # not from the instructions, which a fault may cut short
    return depths


@dataclass
class ParserStates:
    """The stack of each parser just as it has taken `token`."""

    token: Token
    stacks: list[list[Token]]


def side_by_side(record: Record) -> list[ParserStates]:
    columns = []
    for each in record, *record.others:
        stacks: dict[int, list[Token]] = {}
        for step in each.steps:
            stacks.setdefault(step.taken, _waiting(step))
        columns.append(stacks)
    taken = [token for token in record.tokens if all(token.index + 1 in stacks for stacks in columns)]
    return [ParserStates(token, [stacks[token.index + 1] for stacks in columns]) for token in taken]


def stacks_in_step(record: Record) -> list[list[list[Token]]]:
    """For each step of the yard: its stack, and those of the others when they have got just as far.

    All three take tokens and add to the output in the same order, so those two counts say how far that is.
    """
    rows = [[_waiting(step)] for step in record.steps]
    for other in record.others:
        stacks: dict[tuple[int, int], list[Token]] = {}
        for step in other.steps:
            stacks.setdefault((step.taken, step.output_size), _waiting(step))
        stack: list[Token] = []
        for row, step in zip(rows, record.steps, strict=True):
            stack = stacks.get((step.taken, step.output_size), stack)  # it may have stopped at an error
            row.append(stack)
    return rows


def _waiting(step: Step) -> list[Token]:
    """A call that holds nothing only passes through, and is left out."""
    return [item for item in step.stack if not isinstance(item, Frame) or item.holds]
