"""Reads postfix from left to right, and prefix from right to left. So operands come before their operator.

It is the tree builder's loop: an operand is pushed, and an operator replaces its operands. There is no
precedence to think of. The text is sound if the stack never runs short, and one item is left at the end.
"""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from sya_expr.errors import ExprError
from sya_expr.formulas import faults
from sya_expr.formulas.roles import ignore
from sya_expr.lexer import FUNCTION, OPERAND, OPERATOR, POSTFIX, PREFIX, Token

if TYPE_CHECKING:
    from sya_expr.yard import Report


def parse(tokens: list[Token], notation: str, report: "Report" = ignore) -> Iterator[Token]:
    """The tokens in the order of reading, up to any fault."""
    stack: list[Token] = []  # each finished operand, by the token at its root
    for token in reversed(tokens) if notation == "prefix" else tokens:
        if token.kind == OPERAND:
            stack.append(token)
            report("push-operand", token, stack)
        elif token.kind in (OPERATOR, PREFIX, POSTFIX, FUNCTION):
            if len(stack) < token.operator.arity:
                raise faults.too_few_operands(token, stack, notation)
            stack[len(stack) - token.operator.arity :] = [token]
            report("combine", token, stack)
        else:
            raise faults.not_in_polish(token, notation)
        yield token
    if len(stack) != 1:
        raise faults.not_one_left(stack, notation)


def _fault_in(tokens: list[Token], notation: str) -> ExprError | None:
    try:
        list(parse(tokens, notation))
    except ExprError as error:
        return error
    return None


def is_sound(tokens: list[Token], notation: str) -> bool:
    return _fault_in(tokens, notation) is None


def lacks_operands(tokens: list[Token], notation: str) -> bool:
    fault = _fault_in(tokens, notation)
    return fault is not None and fault.kind == "missing-operand"
