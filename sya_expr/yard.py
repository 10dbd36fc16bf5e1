"""Stage 2: Dijkstra's shunting yard turns tokens into reverse Polish notation (RPN).

Operands go straight to the output. An operator waits on a stack until its right side is complete:
until an operator arrives that binds no tighter, or its parenthesis closes, or the input ends.

    2 + 3 * 4 - 1    becomes    2 3 4 * + 1 -

`expr` adds three things to the textbook:

- Position decides. Where an operand is due, an operator is just a string: `= = =` is a comparison.
- A keyword such as `substr` waits on the stack, counting down the operands that it still needs.
- After the left side of `|` or `&` comes a marker, from which the machine can skip the right side.

Each token is pushed and popped at most once, so the time is linear.
"""

from sya_expr.lexer import CLOSE, KEYWORD, MARKER, OPEN, OPERAND, OPERATOR, Token

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

    from sya_expr.context import Context

    # Hears of each move: its name, the token in hand (None at the end), and the stack after it.
    Report = Callable[[str, Token | None, list[Token]], None]


def _ignore(move: str, token: Token | None, stack: list[Token]) -> None:
    pass


def shunt(tokens: "Iterator[Token]", context: "Context", report: "Report" = _ignore) -> "Iterator[Token]":
    dialect = context.dialect
    stack: list[Token] = []
    operands_needed: list[int] = []  # one count for each keyword on the stack
    operand_is_due = True
    token = None

    for token in tokens:
        if operand_is_due:
            if token.kind == OPERAND and token.text != dialect.quote:
                report("operand", token, stack)
                yield token
            elif token.kind == OPEN:
                stack.append(token)
                report("open", token, stack)
                continue
            elif token.kind == KEYWORD:
                stack.append(token)
                operands_needed.append(token.operator.arity)
                report("keyword", token, stack)
                continue
            elif token.text == dialect.quote:
                report("quote", token, stack)
                if not (quoted := next(tokens, None)):
                    break
                token = quoted
                report("quoted", token, stack)
                yield Token(token.text, token.index, OPERAND)
            elif token.kind == CLOSE:
                raise _fault(context, "close-for-operand", token)
            elif dialect.operator_can_be_operand:
                report("operator-as-operand", token, stack)
                yield Token(token.text, token.index, OPERAND)
            else:
                raise _fault(context, "operator-for-operand", token)

        elif token.kind == OPERATOR:
            # "At least as tight", and not "tighter", is what makes equals group from the left.
            precedence = token.operator.precedence
            while stack and stack[-1].kind == OPERATOR and stack[-1].operator.precedence >= precedence:
                yield _pop(stack, report, "pop", token)
            stack.append(token)
            report("push", token, stack)
            if token.operator.settled_by is not None and dialect.short_circuits:
                report("mark", token, stack)
                yield Token(token.text, token.index, MARKER, token.operator)
            operand_is_due = True
            continue

        else:
            # Only `)` is right here. Before any other token is refused the stack is popped all the
            # same, so that the leftmost fault wins: `1 / 0 x` is a division by zero.
            while stack and stack[-1].kind != OPEN:
                yield _pop(stack, report, "pop-for-close", token)
            if not stack:
                raise _fault(context, "extra-argument", token)
            if token.kind != CLOSE:
                raise _fault(context, "unclosed-before", token)
            stack.pop()
            report("close", token, stack)

        # An operand is complete. That may complete a keyword, which is an operand in its turn.
        operand_is_due = False
        while stack and stack[-1].kind == KEYWORD:
            operands_needed[-1] -= 1
            if operands_needed[-1]:
                operand_is_due = True
                break
            operands_needed.pop()
            yield _pop(stack, report, "pop-keyword", token)

    if token is None:
        raise context.error("no-expression")
    if operand_is_due:
        raise _fault(context, "missing-operand", token)
    while stack:
        if stack[-1].kind == OPEN:
            raise _fault(context, "unclosed", token)
        yield _pop(stack, report, "pop-at-end", None)


def _pop(stack: list[Token], report: "Report", move: str, in_hand: Token | None) -> Token:
    top = stack.pop()
    report(move, in_hand, stack)
    return top


def _fault(context: "Context", kind: str, token: Token) -> Exception:
    return context.error(kind, token.text, token.index)
