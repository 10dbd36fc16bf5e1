"""An S-expression, such as `(- (max a b c))`, is prefix whose brackets count each operator's operands."""

from sya_expr.formulas.grammar import Grammar, call_of
from sya_expr.formulas.operands import is_name
from sya_expr.lexer import FUNCTION, OPERAND, OPERATOR, POSTFIX, PREFIX, Token

# One token, or all those of a list that has been closed.
Item = list[Token]


def without_brackets(tokens: list[Token], grammar: Grammar) -> list[Token] | None:
    """None unless each pair of brackets holds one operator and then just its operands."""
    enclosing: list[list[Item]] = []  # the items so far of each list that waits for an inner one
    items: list[Item] = []
    for token in tokens:
        if token.text == "(":
            enclosing.append(items)
            items = []
        elif token.text == ")" and enclosing:
            if not (closed := _as_prefix(items, grammar)):
                return None
            items = [*enclosing.pop(), closed]
        else:
            items.append([token])
    if enclosing:
        return None
    return _flattened(items)


def _flattened(items: list[Item]) -> list[Token]:
    return [token for item in items for token in item]


def _as_prefix(items: list[Item], grammar: Grammar) -> Item | None:
    starts_with_one_token = bool(items) and len(items[0]) == 1
    if not starts_with_one_token:
        return None
    [head], *operands = items
    if not all(map(_is_an_operand, operands)):
        return None
    operator = _in_role_for(len(operands), head, grammar)
    return [operator, *_flattened(operands)] if operator else None


def _is_an_operand(item: Item) -> bool:
    is_a_list = len(item) > 1
    needs_no_operands = item[0].kind == OPERAND or (item[0].kind == FUNCTION and item[0].operator.arity == 0)
    return is_a_list or needs_no_operands


def _in_role_for(operands: int, head: Token, grammar: Grammar) -> Token | None:
    """The head of a list in the role in which it takes so many operands, if it has one."""
    if is_name(head) and operands:
        return head.in_role(FUNCTION, call_of(head.text, operands))
    if head.kind not in (OPERATOR, PREFIX, POSTFIX, FUNCTION):
        return None
    if head.operator.arity == operands:
        return head
    if operands == 1 and (sign := grammar.before_operand(head.text)):
        return head.in_role(PREFIX, sign)
    return None
