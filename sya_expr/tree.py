"""Stage 4, only on request: RPN becomes a syntax tree.

This is the machine's loop again, with nodes in place of values.
"""

from collections.abc import Iterable, Iterator

from sya_expr.lexer import MARKER, OPERAND, Token


class Node:
    """A `token` and the `children` that are its operands. A leaf has none."""

    __slots__ = ("children", "token")

    def __init__(self, token: Token, children: tuple["Node", ...] = ()) -> None:
        self.token = token
        self.children = children

    def __repr__(self) -> str:
        return f"<Node {self.token.text!r} with {len(self.children)} children>"


def grow(rpn: Iterable[Token], make: type[Node] = Node) -> list[Node]:
    """The trees of `rpn`: one for a whole expression, and maybe several for one cut short."""
    stack: list[Node] = []
    for token in rpn:
        if token.kind == OPERAND:
            stack.append(make(token))
        elif token.kind != MARKER:
            first = len(stack) - token.operator.arity
            stack[first:] = [make(token, tuple(stack[first:]))]
    return stack


def walk(root: Node) -> Iterator[tuple[Node, int, bool]]:
    """Each node before its children, with its depth and whether it is its parent's last child."""
    pending = [(root, 0, True)]
    while pending:
        node, depth, is_last = pending.pop()
        yield node, depth, is_last
        pending.extend((child, depth + 1, child is node.children[-1]) for child in reversed(node.children))


def in_preorder(root: Node) -> list[Token]:
    """Each operator before its operands."""
    return [node.token for node, _, _ in walk(root)]


def in_postorder(root: Node) -> list[Token]:
    """Each operator after its operands. It recurses, so it is for a formula, whose size is limited."""
    tokens = []
    for child in root.children:
        tokens += in_postorder(child)
    return [*tokens, root.token]
