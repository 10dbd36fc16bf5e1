"""Tells apart the moves that share a rule, but come from different lines of the pseudo-code.

Each call of descent has the rule "call-rule", for one. What its caller holds says which line made it.
"""

from itertools import pairwise

from sya_expr.formulas.formula import Formula
from sya_expr.formulas.grammar import Grammar
from sya_expr.formulas.recursion import Frame
from sya_expr.lexer import COMMA, FUNCTION, OPEN, OPERAND, POSTFIX
from sya_expr.tracing.record import Instruction, Record, Step


def cases_of(record: Record) -> list[str]:
    """One for each step."""
    steps = list(record.steps)
    if not record.formula or record.method not in ("descent", "pratt"):
        return [_case_of_the_yard(step) for step in steps]
    cases = ["call-first"] if steps[0].action == "call" else [steps[0].rule]
    for previous, step in pairwise(steps):
        cases.append(_case_of_calls(step, previous, record.formula))
    return cases


def case_of_instruction(done: Instruction) -> str:
    is_a_bad_operand = done.action == "error" and done.token.kind == OPERAND  # such as a number too long
    return "bad-operand" if is_a_bad_operand else done.action


def _case_of_the_yard(step: Step) -> str:
    if step.rule == "pop-for-close" and step.token and step.token.kind == COMMA:
        return "pop-for-comma"
    return step.rule


def _case_of_calls(step: Step, previous: Step, formula: Formula) -> str:
    if not previous.stack or step.action == "error":
        return step.rule
    running = previous.stack[-1]  # the call that makes this move
    assert isinstance(running, Frame)
    holds_a_function = running.holds is not None and running.holds.kind == FUNCTION
    # Only descent has rules for levels. Its last rule, and all of Pratt's calls, read operands.
    is_a_level = formula.method == "descent" and running.name != "operand"
    of_level = "-of-level" if is_a_level else ""

    if step.action == "call" and previous.rule == "read-prefix":
        return f"call-after-prefix{of_level}"
    if step.action == "call":
        return _call_by(running, formula.grammar)
    if step.rule in ("read-prefix", "build-prefix"):
        return step.rule + of_level
    if step.rule in ("read-open", "read-close") and holds_a_function:
        return f"{step.rule}-of-function"
    if step.rule == "build" and step.token and step.token.kind in (FUNCTION, POSTFIX):
        return f"build-{step.token.kind}"
    if step.rule == "return-rule" and not is_a_level:
        return "return-operand"
    if step.rule == "return-rule" and previous.rule == "build-prefix":
        return "return-after-prefix"
    return step.rule


def _call_by(caller: Frame, grammar: Grammar) -> str:
    if caller.holds is None:
        return "call-tighter"
    if caller.holds.kind == OPEN:
        return "call-in-brackets"
    if caller.holds.kind == FUNCTION:
        return "call-for-argument"
    operator = grammar.after_operand(caller.holds.text)
    return "call-grouping-right" if operator and operator.associativity == "right" else "call-for-right-side"
