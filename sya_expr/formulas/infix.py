"""Writes a tree as infix, with only the parentheses that its grammar needs, or with all of them.

An operand that stands between two operators goes to the one that binds tighter. So an operator needs
parentheses just where a neighbour in the text would take one of its operands away.

The text is first made as a list of pieces, each a token or a space, and joined at the end.
"""

from sya_expr.formulas.grammar import Grammar, Row
from sya_expr.formulas.scanner import scan
from sya_expr.formulas.spelling import plain, row_of
from sya_expr.lexer import FUNCTION, OPERAND, OPERATOR, POSTFIX, PREFIX
from sya_expr.tree import Node

SPACE = " "


def infix(root: Node, grammar: Grammar) -> str:
    return _joined(_pieces(root, None, None, fully=False), grammar)


def parenthesized(root: Node, grammar: Grammar) -> str:
    return _joined(_pieces(root, None, None, fully=True), grammar)


def compact(root: Node, grammar: Grammar, fully: bool = False) -> str:
    """With as few spaces as can be, to be one item of a stack: `A+B*C`."""
    return _squeezed(_pieces(root, None, None, fully), grammar)


def operation(root: Node, grammar: Grammar) -> str:
    """With spaces only around the operator at its root: `A + B*C`."""
    operands = _operands(root, None, None, fully=False)
    return "".join(_applied(root, [[_squeezed(operand, grammar)] for operand in operands]))


def _pieces(node: Node, before: Row | None, after: Row | None, fully: bool) -> list[str]:
    """The tokens and spaces of its text. `before` and `after` are the operators that stand next to that."""
    token = node.token
    if token.kind == OPERAND:
        return [plain(token)]
    if token.kind != FUNCTION and (fully or _needs_parentheses(row_of(token), before, after)):
        return ["(", *_applied(node, _operands(node, None, None, fully)), ")"]
    return _applied(node, _operands(node, before, after, fully))


def _operands(node: Node, before: Row | None, after: Row | None, fully: bool) -> list[list[str]]:
    """The pieces of each. It has the node's operator on one side, and the node's neighbour on the other."""
    kind, row = node.token.kind, row_of(node.token)
    if kind == FUNCTION:
        return [_pieces(argument, None, None, fully) for argument in node.children]
    operands = []
    if kind in (OPERATOR, POSTFIX):
        operands.append(_pieces(node.children[0], before, row, fully))
    if kind in (OPERATOR, PREFIX):
        operands.append(_pieces(node.children[-1], row, after, fully))
    return operands


def _needs_parentheses(row: Row, before: Row | None, after: Row | None) -> bool:
    """The `+` of `a * (b + c)` does, because the `*` before it would take its left operand `b`."""
    has_left_operand, has_right_operand = row.position != "prefix", row.position != "postfix"
    if has_left_operand and before and _who_takes_the_operand(before, row) != "right":
        return True
    return bool(has_right_operand and after and _who_takes_the_operand(row, after) != "left")


def _who_takes_the_operand(left: Row, right: Row) -> str:
    """The one between these two operators: "left", "right", or "none" if they do not chain."""
    if left.precedence == right.precedence:
        return left.associativity
    return "left" if left.precedence > right.precedence else "right"


def _applied(node: Node, operands: list[list[str]]) -> list[str]:
    """The node's operator or function, in its place among the pieces of its `operands`."""
    spelling = plain(node.token)
    gap = [SPACE] if spelling.isidentifier() else []
    if node.token.kind == OPERATOR:
        return [*operands[0], SPACE, spelling, SPACE, *operands[1]]
    if node.token.kind == PREFIX:
        return [spelling, *gap, *operands[0]]
    if node.token.kind == POSTFIX:
        return [*operands[0], *gap, spelling]
    arguments: list[str] = []
    for operand in operands:
        if arguments:
            arguments += [",", SPACE]
        arguments += operand
    return [spelling, "(", *arguments, ")"]


def _joined(parts: list[str], grammar: Grammar) -> str:
    """With spaces everywhere if two tokens would run together, as two signs do in a grammar that has `--`."""
    tokens = [part for part in parts if part != SPACE]
    text = "".join(parts)
    if [token.text for token in scan(text, grammar)] == tokens:
        return text
    return SPACE.join(tokens)


def _squeezed(parts: list[str], grammar: Grammar) -> str:
    """A space stays beside an operator that is a word, and between two that would make a third."""
    kept = []
    for at, part in enumerate(parts):
        if part == SPACE:
            neighbours = parts[at - 1], parts[at + 1]
            is_beside_a_word = any(each.isidentifier() and each in grammar.spellings for each in neighbours)
            if not is_beside_a_word and "".join(neighbours) not in grammar.spellings:
                continue
        kept.append(part)
    return "".join(kept)
