"""What only `expr` needs on the way to the yard: there, a token's role depends on where it stands.

- Where an operand is due, an operator is just a string: `= = =` is a comparison.
- A keyword such as `substr` has no parentheses, so its operands are counted.
- After `|` or `&` comes a marker, from which the machine can skip the right side.
"""

from sya_expr.lexer import CLOSE, COMPLETE, KEYWORD, MARKER, OPEN, OPERAND, OPERATOR, STRAY, Token, lex
from sya_expr.yard import shunt

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator, Sequence

    from sya_expr.context import Context


def parse(args: "Sequence[str]", context: "Context") -> "Iterator[Token]":
    """The RPN of a call, a token at a time."""
    return shunt(place(lex(args, context.dialect), context), context.fault)


def place(
    tokens: "Iterator[Token]", context: "Context", on_drop: "Callable[[str, Token], None] | None" = None
) -> "Iterator[Token]":
    dialect = context.dialect
    if dialect.reads_leading_options:
        tokens = _after_options(tokens, context, on_drop)
    operands_needed: list[int] = []  # by each open keyword, with a 0 for each open parenthesis
    operand_is_due = True
    token = None

    for token in tokens:
        if not operand_is_due:
            if token.kind == OPERATOR:
                yield token
                if token.operator.settled_by is not None and dialect.short_circuits:
                    yield token.in_role(MARKER)
                operand_is_due = True
                continue
            # The yard pops its stack before it refuses a stray, so `1 / 0 x` is a division by zero.
            yield token if token.kind == CLOSE else token.in_role(STRAY)
            operands_needed.pop()
        elif token.kind == OPERAND and token.text != dialect.quote:
            yield token
        elif token.kind in (OPEN, KEYWORD):
            operands_needed.append(token.operator.arity if token.kind == KEYWORD else 0)
            yield token
            continue
        elif token.text == dialect.quote:
            if on_drop:
                on_drop("quote", token)
            if not (quoted := next(tokens, None)):
                break
            yield (token := quoted).in_role(OPERAND)
        elif token.kind == CLOSE or not dialect.operator_can_be_operand:
            raise context.fault("close-for-operand" if token.kind == CLOSE else "operator-for-operand", token)
        else:
            yield token.in_role(OPERAND)

        # An operand is complete. That may complete a keyword, which is an operand in its turn.
        while operands_needed and operands_needed[-1] == 1:
            operands_needed.pop()
            yield token.in_role(COMPLETE)
        operand_is_due = bool(operands_needed and operands_needed[-1])
        if operand_is_due:
            operands_needed[-1] -= 1

    if token is None:
        raise context.error("no-expression")
    if operand_is_due:
        raise context.fault("missing-operand", token)


def _after_options(
    tokens: "Iterator[Token]", context: "Context", on_drop: "Callable[[str, Token], None] | None"
) -> "Iterator[Token]":
    """FreeBSD reads options up to `--` or the first operand, and knows only -e."""
    context.numerals = context.dialect
    for token in tokens:
        if token.text == "-" or not token.text.startswith("-"):
            yield token
            break
        if token.text != "--" and (unknown := token.text[1:].lstrip("e")):
            raise context.error(
                "illegal-option", context.locale.decode(context.locale.encode(unknown)[:1]), token.index
            )
        if on_drop:
            on_drop("end-of-options" if token.text == "--" else "option", token)
        if token.text == "--":
            break
        context.numerals = context.dialect.as_with_e()
    yield from tokens
