"""Stage 3: a stack machine turns RPN into a value.

An operand is pushed. An operator replaces its operands, on top of the stack, with its result.
The machine takes each instruction as soon as the yard yields it, so faults surface left to right.
"""

from sya_expr.errors import ExprError
from sya_expr.lexer import MARKER, OPERAND

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

    from sya_expr.context import Context
    from sya_expr.lexer import Token
    from sya_expr.values import Value

    # Hears of each instruction: what was done with it, the token, and the stack after it.
    Report = Callable[[str, Token, list[Value]], None]


def _ignore(action: str, token: "Token", stack: "list[Value]") -> None:
    pass


def run(rpn: "Iterator[Token]", context: "Context", report: "Report" = _ignore) -> "Value":
    stack: list[Value] = []
    for token in rpn:
        if token.kind == OPERAND:
            stack.append(token.value)
            report("push", token, stack)

        elif token.kind != MARKER:
            first = len(stack) - token.operator.arity
            try:
                stack[first:] = [token.operator.function(context, *stack[first:])]
            except ExprError as error:
                error.index = token.index
                raise
            report("apply", token, stack)

        elif context.is_false(stack[-1]) == token.operator.settled_by:
            report("test", token, stack)

        else:
            report("jump", token, stack)
            # The yard still reads what is skipped, so a syntax error in there is still an error.
            while (skipped := next(rpn)).index != token.index:
                report("skip", skipped, stack)
            # The right side cannot change the result, so any value can stand in for it.
            stack[-1] = token.operator.function(context, stack[-1], 0)
            report("settle", skipped, stack)
    return context.tested(stack.pop()) if context.dialect.respells_result else stack.pop()
