"""Stage 2: Dijkstra's shunting yard turns tokens into reverse Polish notation (RPN).

Operands go straight to the output. An operator waits on a stack until its right side is complete:
until an operator arrives that binds less tightly, or its parenthesis closes, or the input ends.

    2 + 3 * 4 - 1    becomes    2 3 4 * + 1 -

Each token is pushed and popped at most once, so the time is linear. The tokens come with their
roles settled, such as which `-` is a prefix: by `positions` for expr, and `formulas.roles` for a formula.
"""

from sya_expr.lexer import (
    CLOSE,
    COMMA,
    COMPLETE,
    FUNCTION,
    KEYWORD,
    MARKER,
    OPEN,
    OPERAND,
    OPERATOR,
    POSTFIX,
    PREFIX,
    Token,
)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Iterator

    # Words a syntax error, from its kind and the token at fault.
    Fault = Callable[[str, Token], Exception]
    # Hears of each move: its name, the token in hand (None at the end), and the stack after it.
    Report = Callable[[str, Token | None, list[Token]], None]


def shunt(tokens: "Iterable[Token]", fault: "Fault", report: "Report" = lambda *_: None) -> "Iterator[Token]":
    stack: list[Token] = []

    def pop(move: str, in_hand: Token | None) -> Token:
        top = stack.pop()
        report(move, in_hand, stack)
        return top

    for token in tokens:
        if token.kind in (OPERAND, MARKER):
            report(token.kind, token, stack)
            yield token

        elif token.kind in (OPEN, PREFIX, FUNCTION, KEYWORD):  # these have no left side to wait for
            stack.append(token)
            report(token.kind, token, stack)

        elif token.kind in (OPERATOR, POSTFIX):
            while stack and stack[-1].kind != OPEN and goes_first(stack[-1], token, fault):
                yield pop("pop", token)
            if token.kind == POSTFIX:  # it has no right side to wait for
                report(POSTFIX, token, stack)
                yield token
            else:
                stack.append(token)
                report("push", token, stack)

        elif token.kind == COMPLETE:  # a keyword of expr has all its operands
            yield pop("pop-keyword", token)

        else:  # a comma or a `)` ends all that began since the `(`
            while stack and stack[-1].kind != OPEN:
                yield pop("pop-for-close", token)
            if not stack or token.kind not in (COMMA, CLOSE):
                raise fault("unclosed-before" if stack else "extra-argument", token)
            if token.kind == CLOSE:
                stack.pop()
            report(token.kind, token, stack)
            if token.kind == CLOSE and stack and stack[-1].kind == FUNCTION:
                yield pop("pop-function", token)

    while stack:
        if stack[-1].kind == OPEN:
            raise fault("unclosed", token)
        yield pop("pop-at-end", None)


def goes_first(waiting: Token, new: Token, fault: "Fault") -> bool:
    """Precedence decides, and between equals associativity."""
    if waiting.operator.precedence != new.operator.precedence:
        return waiting.operator.precedence > new.operator.precedence
    if new.operator.associativity == "none":
        raise fault("chain", new)
    return new.operator.associativity == "left"
