"""Runs the real pipeline with observers attached, and keeps what they hear."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Generic, NamedTuple, TypeVar

from sya_expr.context import Context
from sya_expr.errors import FAILED, ExprError
from sya_expr.lexer import MARKER, OPEN, OPERAND, Token, lex
from sya_expr.machine import run
from sya_expr.positions import place
from sya_expr.tracing import reasons
from sya_expr.tree import Node, grow, in_postorder
from sya_expr.yard import shunt

if TYPE_CHECKING:
    from sya_expr.bre.compiler import Program
    from sya_expr.bre.matcher import Match
    from sya_expr.formulas.formula import Formula
    from sya_expr.values import Integer, Value

# Up to this many arguments a record is whole. Past it, stacks are cut to their tops.
MOST_ARGUMENTS = 400
MOST_CHARACTERS = 10_000
_STACK_TOP = 12

_ADD_TO_THE_OUTPUT = ("output", "pop", "mark", "build", "apply")
_TAKE_A_TOKEN = ("output", "push", "drop", "discard", "read", "apply")

Item = TypeVar("Item")


class Excerpt(Generic[Item]):
    """A sequence of which, if it is `brief`, only the start and the end are kept."""

    def __init__(self, brief: bool) -> None:
        self.room = 60 if brief else None
        self.head: list[Item] = []
        self.tail: deque[Item] = deque(maxlen=20)
        self.total = 0

    def append(self, item: Item) -> None:
        self.total += 1
        (self.head if len(self.head) != self.room else self.tail).append(item)

    @property
    def left_out(self) -> int:
        return self.total - len(self.head) - len(self.tail)

    def __iter__(self) -> Iterator[Item]:
        return iter([*self.head, *self.tail])


class Step(NamedTuple):
    """One move of the parser. `token` is the one in hand, and `moved` the one that changed place.

    The `rule` is the exact case, such as "pop-tighter". The `action` is what a student would answer: "pop".
    """

    number: int
    rule: str
    action: str
    token: Token | None
    moved: Token | None
    stack: list[Token]
    depth: int
    output_size: int
    taken: int  # how many tokens have left the input
    reason: str

    @property
    def culprit(self) -> Token | None:
        """At a syntax error, the token in hand, or at the end of the input the `(` that is still open."""
        if self.action != "error" or self.token:
            return self.token if self.action == "error" else None
        return self.stack[-1] if self.stack and self.stack[-1].kind == OPEN else None


class Instruction(NamedTuple):
    """What the machine did with one token of the RPN."""

    number: int
    action: str
    token: Token
    stack: list[Value]
    depth: int
    conversions: list[tuple[Value, Value | None]]
    search: tuple[str, str] | None  # the subject and the pattern, for a match
    reason: str
    terms: list[Token]  # the stack as text, for a formula


@dataclass
class Record:
    args: Sequence[str]
    context: Context
    tokens: list[Token]
    steps: Excerpt[Step]
    instructions: Excerpt[Instruction]
    output: list[Token] = field(default_factory=list)  # the parser's, which the machine runs
    trees: list[Node] = field(default_factory=list)
    # By the index of a token: its value, and whether a short circuit skipped it.
    values: dict[int, Value] = field(default_factory=dict)
    skipped: set[int] = field(default_factory=set)
    # The subject and the pattern of each match that was tried.
    searches: list[tuple[str, str]] = field(default_factory=list)
    value: Value = ""
    error: ExprError | None = None  # the leftmost fault, which is the one that expr reports
    is_parsed: bool = True
    formula: Formula | None = None
    others: list[Record] = field(default_factory=list)  # the same formula by the other parsers

    @property
    def method(self) -> str:
        return self.formula.method if self.formula else "yard"

    @property
    def is_read_backwards(self) -> bool:
        return self.formula is not None and self.formula.is_read_backwards

    @property
    def computes_as_it_reads(self) -> bool:
        return self.formula is not None and self.formula.computes_as_it_reads

    @property
    def rpn(self) -> list[Token]:
        if self.is_read_backwards:
            return [token for root in self.trees for token in in_postorder(root)]
        return self.output

    @property
    def status(self) -> int:
        if self.error:
            return self.error.status
        return 0 if self.formula else int(self.context.is_false(self.value))

    @property
    def steps_show_the_machine(self) -> bool:
        """Whether a table of the machine would only repeat that of the steps."""
        computes_nothing = not self.error and all(value is None for value in self.values.values())
        return self.computes_as_it_reads or (self.method == "polish" and computes_nothing)

    @property
    def replayed(self) -> list[Instruction]:
        """What a replay shows of the machine: after a syntax error, nothing unless it failed first."""
        if self.steps_show_the_machine:
            return []
        done = list(self.instructions)
        return done if self.is_parsed or (done and done[-1].action == "error") else []

    def executed_by(self, step: Step | None) -> int:
        """How many instructions the machine has run by then. It is 0 unless the two take turns."""
        return step.output_size if step and self.computes_as_it_reads else 0

    def fails(self, token: Token) -> bool:
        """Whether the machine stopped at this operator."""
        last = self.instructions.tail or self.instructions.head
        return bool(last) and last[-1].action == "error" and last[-1].token.index == token.index

    def is_culprit(self, token: Token) -> bool:
        return self.error is not None and self.error.index == token.index


class Recorder(Context):
    """A context that also hears of each conversion, move and instruction."""

    def __init__(self, record: Record) -> None:
        super().__init__(record.context.dialect, record.context.locale)
        self.warnings = record.context.warnings
        self.record = record
        self.whole = len(record.args) <= MOST_ARGUMENTS
        self.kept = MOST_ARGUMENTS if self.whole else _STACK_TOP
        self.yard_stack: list[Token] = []
        self.top: Token | None = None
        self.last_rule = ""
        self.output_size = 0
        self.taken = 0
        self.machine_stack: list[Value] = []
        self.last_search: tuple[str, str] | None = None
        self.conversions: list[tuple[Value, Value | None]] = []

    def integer(self, value: Value) -> Integer | None:
        number = super().integer(value)
        if isinstance(value, str):
            self.conversions.append((value, number))
        return number

    def string(self, value: Value) -> str:
        text = super().string(value)
        if not isinstance(value, str):
            self.conversions.append((value, text))
        return text

    def search(self, pattern: str, subject: str) -> tuple[Program, Match | None]:
        self.last_search = (subject, pattern)
        self.record.searches.append(self.last_search)
        return super().search(pattern, subject)

    def tap(self, rpn: Iterator[Token]) -> Iterator[Token]:
        for token in rpn:
            self.record.output.append(token)
            yield token

    def on_drop(self, move: str, token: Token) -> None:
        self.on_move(move, token, self.yard_stack)

    def on_move(self, move: str, token: Token | None, stack: list[Token]) -> None:
        rule = reasons.rule_of(move, token, self.top)
        if token:
            token = self.record.tokens[token.index]  # as it was spelled, whatever role it has taken
            if move == OPERAND and self.last_rule == "quote":
                rule = "quoted"
            elif move == OPERAND and token.kind != OPERAND:
                rule = "operator-as-operand"
        self.add_step(rule, reasons.action_of(rule), token, stack, reasons.for_rule(rule, token, self.top))

    def add_step(self, rule: str, action: str, token: Token | None, stack: list[Token], reason: str) -> None:
        usual_action = reasons.action_of(rule)
        if usual_action in _ADD_TO_THE_OUTPUT or rule == "push-operand":  # which also hands it to the machine
            self.output_size += 1
        if token and usual_action in _TAKE_A_TOKEN:
            self.taken = self.taken + 1 if self.record.is_read_backwards else token.index + 1
        steps = self.record.steps
        step = Step(
            number=steps.total + 1,
            rule=rule,
            action=action,
            token=token,
            moved=self.top if usual_action in ("pop", "discard") else token,
            stack=stack[-self.kept :],
            depth=len(stack),
            output_size=self.output_size,
            taken=self.taken,
            reason=reason,
        )
        steps.append(step)
        self.last_rule, self.yard_stack = rule, stack
        self.top = stack[-1] if stack else None

    def on_instruction(self, action: str, token: Token, stack: list[Value]) -> None:
        self.add_instruction(action, token, stack, reasons.for_instruction(action, token))

    def add_instruction(
        self, action: str, token: Token, stack: list[Value], reason: str, terms: Sequence[Token] = ()
    ) -> None:
        if action == "skip" and token.kind != MARKER:
            self.record.skipped.add(token.index)
        elif action in ("push", "apply", "settle") and self.whole:
            self.record.values[token.index] = stack[-1]
        instructions = self.record.instructions
        done = Instruction(
            number=instructions.total + 1,
            action=action,
            token=token,
            stack=stack[-self.kept :],
            depth=len(stack),
            conversions=self.conversions,
            search=self.last_search,
            reason=reason,
            terms=list(terms),
        )
        instructions.append(done)
        self.machine_stack, self.conversions, self.last_search = stack, [], None

    def on_fault(self, error: ExprError) -> None:
        self.record.error = self.record.error or error
        token = next((token for token in self.record.tokens if token.index == error.index), None)
        if reason := reasons.for_fault(error.kind, token):
            self.record.is_parsed = False
            at_end = error.kind in ("missing-operand", "unclosed")
            self.add_step("fault", "error", None if at_end else token, self.yard_stack, reason)
        elif token and token.kind != OPERAND:
            self.add_instruction("error", token, self.machine_stack, f"`{token}` fails on these operands")


def record_run(args: Sequence[str], context: Context, brief: bool = False) -> Record:
    """The record of a run. Each stage goes on to its own first fault. A `brief` one elides a long middle."""
    tokens = list(lex(args, context.dialect))
    record = Record(args, context, tokens[:], Excerpt(brief), Excerpt(brief))
    recorder = Recorder(record)
    if len(tokens) < len(args):
        record.tokens.insert(0, Token(args[0], 0, "dropped"))
        recorder.on_move("end-of-options", record.tokens[0], [])
    rpn = recorder.tap(
        shunt(place(iter(tokens), recorder, recorder.on_drop), recorder.fault, recorder.on_move)
    )
    try:
        record.value = run(rpn, recorder, recorder.on_instruction)
    except ExprError as error:
        recorder.on_fault(error)
    try:
        deque(rpn, maxlen=0)  # after a fault of the machine, the yard still has its story to finish
    except ExprError as error:
        recorder.on_fault(error)
    context.numerals = recorder.numerals
    record.trees = grow(record.output)
    return record


def record_whole(args: Sequence[str], context: Context) -> Record:
    """A record with nothing elided. Each step repeats the output so far, so its size is limited."""
    sizes = (len(args), MOST_ARGUMENTS, "arguments"), (sum(map(len, args)), MOST_CHARACTERS, "characters")
    for size, limit, unit in sizes:
        if size > limit:
            raise ExprError("limit", f"{size:,} {unit} are over the limit of {limit:,} for a trace", FAILED)
    return record_run(args, context)
