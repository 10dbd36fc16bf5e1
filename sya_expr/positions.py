"""What only `expr` needs on the way to the yard: there, a token's role depends on where it stands.

- Where an operand is due, an operator is just a string: `= = =` is a comparison.
- A keyword such as `substr` has no parentheses, so its operands are counted.
- After `|` or `&` comes a marker, from which the machine can skip the right side.
"""

from sya_expr.errors import ExprError
from sya_expr.lexer import CLOSE, COMPLETE, KEYWORD, MARKER, OPEN, OPERAND, OPERATOR, STRAY, Token, lex
from sya_expr.operators import operators_of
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


class Shapes:
    """For many calls in a row. Those that differ only in their operands have the same RPN, so it is kept.

    Not for threads, since the tokens are used again.
    """

    _MOST = 512
    _LONGEST = 1000  # characters

    def __init__(self, context: "Context") -> None:
        self.context = context
        dialect = context.dialect
        self._syntax = {word: word for word in (*operators_of(dialect), "(", ")", "--", dialect.quote)}.get
        self._known: dict[tuple[str | None, ...], tuple[list[Token], list[Token]]] = {}

    def parse(self, args: list[str]) -> "Iterator[Token]":
        shape = (*map(self._syntax, args),)
        if self.context.dialect.reads_leading_options or not (
            known := self._known.get(shape) or self._learn(shape, args)
        ):
            return parse(args, self.context)
        for operand in known[1]:
            operand.value = args[operand.index]
        return iter(known[0])

    def _learn(
        self, shape: tuple[str | None, ...], args: list[str]
    ) -> tuple[list[Token], list[Token]] | None:
        try:
            rpn = (
                list(parse(args, self.context)) if sum(map(len, args)) + len(args) <= self._LONGEST else None
            )
        except ExprError:
            return None  # the machine may have a fault of its own to find first
        if not rpn:
            return None
        if len(self._known) == self._MOST:
            self._known.clear()
        self._known[shape] = rpn, [token for token in rpn if token.kind == OPERAND]
        return self._known[shape]
