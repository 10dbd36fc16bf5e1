"""The items of a stack as text, such as `B*C`, where a number cannot say what they are."""

from fractions import Fraction

from sya_expr.formulas import infix
from sya_expr.formulas.formula import Formula
from sya_expr.formulas.writing import NOTATIONS
from sya_expr.lexer import FUNCTION, OPERAND, Token
from sya_expr.tree import Node
from sya_expr.visible import show

TERM = "term"
_LONGEST_NUMBER = 24


class Terms:
    """Follows a stack of operands, and keeps the tree of each. `tokens` are one for each, with its text."""

    def __init__(self, formula: Formula, notation: str = "infix") -> None:
        self.formula = formula
        self.notation = notation
        self.items: list[tuple[Node, object]] = []  # each with its value, if it has one
        self.tokens: list[Token] = []

    def node_for(self, token: Token) -> Node:
        """The tree that `token` makes with the top of the stack."""
        first = len(self.items) - (0 if token.kind == OPERAND else token.operator.arity)
        children = [_as_an_operand(node, value, token) for node, value in self.items[first:]]
        if self.formula.is_read_backwards:
            children.reverse()
        return Node(token, tuple(children))

    def replace_operands(self, node: Node, value: object = None) -> None:
        """Pops the node's operands, if it has any, and pushes the node."""
        first = len(self.items) - len(node.children)
        self.items[first:] = [(node, value)]
        text = self._text_of(node) if value is None else str(value)
        self.tokens = [*self.tokens[:first], Token(text, node.token.index, TERM)]

    def _text_of(self, node: Node) -> str:
        if self.notation in ("infix", "parenthesized"):
            return infix.compact(node, self.formula.grammar, fully=self.notation == "parenthesized")
        return NOTATIONS[self.notation].write(node, self.formula.grammar)


def _as_an_operand(node: Node, value: object, parent: Token) -> Node:
    """An exact number stands in for its tree. A float does not, since `2*π` says more than its digits."""
    if not isinstance(value, Fraction):
        return node
    text = show(str(value), _LONGEST_NUMBER)
    holds_an_operator = value < 0 or value.denominator > 1  # as -3 and 1/2 do
    if holds_an_operator and parent.kind != FUNCTION:
        text = f"({text})"
    return Node(Token(text, node.token.index, OPERAND))
