"""Finds the move at which the real run goes the other way than a mistake does."""

from dataclasses import dataclass, replace

from sya_expr.context import Context
from sya_expr.dialects import GNU
from sya_expr.formulas.formula import Formula
from sya_expr.formulas.spelling import plain
from sya_expr.teaching.marking.mistakes import OPERANDS_SWAPPED
from sya_expr.teaching.marking.questions import Question, swaps_operands
from sya_expr.teaching.marking.variants import Variant
from sya_expr.text import UTF8
from sya_expr.tracing.formulas import record_formula
from sya_expr.tracing.record import Step

_DOES = {
    "push": "pushes",
    "pop": "pops",
    "output": "goes on to the output",
    "discard": "discards",
    "keep": "leaves the bracket on the stack",
    "stop": "stops",
}


@dataclass(frozen=True)
class Divergence:
    formula: Formula  # with the settings under which `sya-expr step` shows this move
    number: int
    text: str


def divergence_of(question: Question, variant: Variant) -> Divergence | None:
    """For a variant with one mistake. None if that changes no move in this question."""
    if variant.has(OPERANDS_SWAPPED):
        return _first_swap(question, variant)
    formula = question.formula
    if not variant.reverses:
        formula = replace(formula, goal="postfix")
    for step, move in zip(_steps(formula), question.yard_of(variant).moves, strict=False):
        if move != step.action:
            when = f"with `{step.token.text}` in hand" if step.token else "when the input has ended"
            right_move = f"{when}, the yard {_DOES[step.action]} ({step.reason})"
            text = f"At move {step.number}, {right_move}. The mistake {_DOES[move]} instead."
            return Divergence(formula, step.number, text)
    return None


def _first_swap(question: Question, variant: Variant) -> Divergence | None:
    formula = question.formula
    if formula.notation == "infix":
        formula = replace(formula, parser="two-stack", goal=None)
    on_top = "left" if formula.is_read_backwards else "right"
    for step in _steps(formula):
        operator = step.moved if formula.notation == "infix" else step.token
        if step.action != "apply" or operator is None or not swaps_operands(variant, operator):
            continue
        order_is_free = question.goal == "value" and plain(operator) in ("+", "*")
        if not order_is_free:
            right_move = f"`{operator.text}` takes the top of the stack as its {on_top} operand"
            text = f"At move {step.number}, {right_move}. The mistake takes the item below that."
            return Divergence(formula, step.number, text)
    return None


def _steps(formula: Formula) -> list[Step]:
    return list(record_formula(formula, Context(GNU, UTF8)).steps)
