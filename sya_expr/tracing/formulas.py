"""The record of a formula, by any of the three parsers, and the three side by side."""

from dataclasses import dataclass, replace

from sya_expr.context import Context
from sya_expr.errors import ExprError
from sya_expr.formulas import PARSERS
from sya_expr.formulas.formula import Formula
from sya_expr.formulas.recursion import Frame
from sya_expr.lexer import OPERAND, Token
from sya_expr.machine import run
from sya_expr.tracing import reasons
from sya_expr.tracing.record import Excerpt, Record, Recorder
from sya_expr.tree import grow


def record_formula(formula: Formula, context: Context) -> Record:
    """All of it is parsed before any is evaluated. Of the `context`, only the locale matters."""
    record = Record([], context, [], Excerpt(brief=False), Excerpt(brief=False), formula=formula)
    recorder = Recorder(record)

    def on_move(move: str, token: Token | None, stack: list[Token]) -> None:
        reason = ""
        if formula.parser in ("descent", "pratt"):
            new = stack[-1] if stack and isinstance(stack[-1], Frame) else None
            old = recorder.top if isinstance(recorder.top, Frame) else None
            reason = reasons.for_call(move, token, new, old, formula.grammar)
        recorder.on_move(move, token, stack, reason)

    try:
        record.tokens = formula.tokens()
        record.args = [token.text for token in record.tokens]
        list(recorder.tap(formula.rpn(record.tokens, on_move)))
    except ExprError as error:
        record.error, record.is_parsed = error, False
        culprit = None if error.index is None or error.kind == "unclosed" else record.tokens[error.index]
        recorder.on_move("fault", culprit, recorder.yard_stack, error.message.replace("this `", "the `"))
    else:
        try:
            record.value = run(formula.with_values(record.rpn), context, recorder.on_instruction)
        except ExprError as error:
            record.error = error
            recorder.on_instruction(
                "error", record.rpn[record.instructions.total], recorder.machine_stack, error.message
            )
    roles = {token.index: token for token in record.rpn if token.kind != OPERAND}
    record.tokens = [roles.get(token.index, token) for token in record.tokens]
    record.trees = grow(record.rpn)
    if formula.parser == "all":
        record.others = [record_formula(replace(formula, parser=name), context) for name in PARSERS[1:]]
    return record


@dataclass
class Moment:
    """The stack of each parser just as it has taken `token`."""

    token: Token
    stacks: list[list[Token]]


def side_by_side(record: Record) -> list[Moment]:
    """A call that holds nothing only passes through, and is left out."""
    columns = []
    for each in record, *record.others:
        stacks: dict[int, list[Token]] = {}
        for step in each.steps:
            kept = [item for item in step.stack if not isinstance(item, Frame) or item.holds]
            stacks.setdefault(step.unread, kept)
        columns.append(stacks)
    taken = [token for token in record.tokens if all(token.index + 1 in stacks for stacks in columns)]
    return [Moment(token, [stacks[token.index + 1] for stacks in columns]) for token in taken]
