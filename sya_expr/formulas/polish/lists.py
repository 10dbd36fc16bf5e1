"""An S-expression, such as `(- (max a b c))`, is prefix whose brackets count each operator's operands."""

from dataclasses import dataclass

from sya_expr.formulas.arithmetic import NUMERAL
from sya_expr.formulas.grammar import Grammar, call_of
from sya_expr.lexer import CLOSE, FUNCTION, OPEN, OPERAND, OPERATOR, POSTFIX, PREFIX, Token


@dataclass
class _OpenList:
    head: int  # where its operator is among the tokens that are kept
    operands: int = 0


def without_brackets(tokens: list[Token], grammar: Grammar) -> list[Token] | None:
    """None unless each pair of brackets holds one operator and then just its operands."""
    kept: list[Token] = []
    lists: list[_OpenList] = []
    for token in tokens:
        is_head = bool(lists) and lists[-1].head == len(kept)
        if is_head and token.kind in (OPEN, CLOSE):
            return None
        if token.text == "(":
            lists.append(_OpenList(head=len(kept)))
            continue
        if token.text == ")" and lists:
            closed = lists.pop()
            if not (head := _taking(closed.operands, kept[closed.head], grammar)):
                return None
            kept[closed.head] = head
        elif lists and not is_head and token.kind != OPERAND:
            return None
        else:
            kept.append(token)
        if lists and not is_head:
            lists[-1].operands += 1
    return None if lists else kept


def _taking(operands: int, head: Token, grammar: Grammar) -> Token | None:
    """The head of a list in the role in which it takes so many operands, if it has one."""
    if head.kind == OPERAND:
        is_name = not NUMERAL.match(head.text)
        return head.in_role(FUNCTION, call_of(head.text, operands)) if is_name and operands else None
    if head.kind not in (OPERATOR, PREFIX, POSTFIX, FUNCTION):
        return None
    if head.operator.arity == operands:
        return head
    if operands == 1 and (sign := grammar.before_operand(head.text)):
        return head.in_role(PREFIX, sign)
    return None
