"""Readies a formula for the yard: operands and operators take turns, which tells one `-` from the other."""

from collections.abc import Iterable, Iterator

from sya_expr.formulas import faults
from sya_expr.formulas.grammar import Grammar, Row, call_of
from sya_expr.lexer import CLOSE, COMMA, FUNCTION, OPEN, OPERAND, OPERATOR, POSTFIX, PREFIX, Token
from sya_expr.yard import shunt

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sya_expr.yard import Report


def ignore(*_: object) -> None:
    """A report that nobody hears."""


def parse(tokens: list[Token], grammar: Grammar, report: "Report" = ignore) -> Iterator[Token]:
    opened: list[tuple[Token, Row | None]] = []  # each open bracket, with the call that it belongs to

    def fault(kind: str, token: Token) -> Exception:
        if kind == "unclosed":
            return faults.unclosed(opened[-1][0])
        return faults.chain(token) if kind == "chain" else faults.operator_is_due(token)

    return shunt(_with_roles(tokens, grammar, opened), fault, report)


def taken_from(output: Iterable[Token], tokens: list[Token]) -> list[Token]:
    """The `tokens`, each in the role that it has in a parser's `output`. Brackets and commas have none."""
    in_output = {token.index: token for token in output}
    return [in_output.get(token.index, token) for token in tokens]


def _with_roles(
    tokens: list[Token], grammar: Grammar, opened: list[tuple[Token, Row | None]]
) -> Iterator[Token]:
    operand_is_due = True
    call = None  # the one whose `(` comes next
    for token in tokens:
        owner = opened[-1][1] if opened else None
        if token.kind == CLOSE and (not operand_is_due or (owner and opened[-1][0].index == token.index - 1)):
            if owner and not operand_is_due:
                owner.arity += 1
            del opened[-1:]
            operand_is_due = False
        elif not operand_is_due:
            if token.kind == COMMA and owner:
                owner.arity += 1
            elif token.kind == OPERATOR and (row := grammar.after_operand(token.text)):
                token = token.in_role(OPERATOR if row.arity == 2 else POSTFIX, row)
            else:
                raise faults.operator_is_due(token)
            operand_is_due = token.kind != POSTFIX
        elif token.kind == OPERAND:
            operand_is_due = False
        elif token.kind == FUNCTION:
            token = token.in_role(FUNCTION, call := call_of(token.text))
        elif token.kind == OPEN:
            opened.append((token, call))
            call = None
        elif row := grammar.before_operand(token.text):
            token = token.in_role(PREFIX, row)
        else:
            raise faults.operand_is_due(token)
        yield token
    if operand_is_due:
        raise faults.operand_is_due(None)
