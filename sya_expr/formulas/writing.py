"""Writes a tree in each notation. Each is a short walk of it, but for the two in `infix`.

To add a notation, write its function here and give it a row in `NOTATIONS`. `convert`, the traces, the
sheets, the page's answers and the help follow from the row, and `make generated` puts it in the docs.
`mark` and the page's "Steps to" offer only the notations that a stack can read back.
"""

from collections.abc import Callable
from itertools import count
from typing import NamedTuple

from sya_expr.formulas import infix
from sya_expr.formulas.grammar import Grammar
from sya_expr.formulas.operands import is_name
from sya_expr.formulas.spelling import marked, plain, polish_words
from sya_expr.lexer import FUNCTION, OPERAND, OPERATOR, PREFIX, Token
from sya_expr.tree import Node, in_postorder, in_preorder, walk


def postfix(root: Node, grammar: Grammar) -> str:
    return " ".join(polish_words(in_postorder(root)))


def prefix(root: Node, grammar: Grammar) -> str:
    return " ".join(polish_words(in_preorder(root)))


def s_expression(root: Node, label: Callable[[Token], str]) -> str:
    """Prefix, with each operator and its operands in brackets. It takes a tree of any depth."""
    text, open_brackets = [], 0
    for node, depth, _ in walk(root):
        if depth:
            finished_lists = open_brackets - depth  # only the node's ancestors stay open
            text.append(")" * finished_lists + " ")
        open_brackets = depth
        if node.children or node.token.kind == FUNCTION:
            text.append("(")
            open_brackets += 1
        text.append(label(node.token))
    return "".join(text) + ")" * open_brackets


def as_list(root: Node, grammar: Grammar) -> str:
    def label(token: Token) -> str:
        """The brackets count the operands, so only two cases need a mark."""
        if token.kind == FUNCTION and token.operator.arity == 0:
            return f"{plain(token)}:0"
        if token.kind == PREFIX and ("postfix", plain(token)) in grammar.rows:
            return marked(plain(token), token)
        return plain(token)

    return s_expression(root, label)


def three_address(root: Node, grammar: Grammar) -> str:
    """A line for each operator, which gives its result a new name."""
    taken = {plain(token) for token in in_preorder(root)}
    temporaries = (f"t{number}" for number in count(1) if f"t{number}" not in taken)
    lines = []

    def address_of(node: Node) -> Node:
        if node.token.kind == OPERAND and node is not root:
            return node
        instruction = Node(node.token, tuple(map(address_of, node.children)))
        temporary = next(temporaries)
        lines.append(f"{temporary} = {infix.infix(instruction, grammar)}")
        return Node(Token(temporary, node.token.index, OPERAND))

    targets, source = [], root
    while _is_an_assignment(source):
        target, source = source.children
        targets.append(target)
    address = address_of(source)
    for target in reversed(targets):
        lines.append(f"{plain(target.token)} = {plain(address.token)}")
        address = target
    return "\n".join(lines)


def _is_an_assignment(node: Node) -> bool:
    """As `x = a + b` is in a course on compilers, though elsewhere `=` compares."""
    return (
        node.token.kind == OPERATOR and plain(node.token) in ("=", ":=") and is_name(node.children[0].token)
    )


class Notation(NamedTuple):
    write: Callable[[Node, Grammar], str]
    title: str  # on a worksheet
    about: str  # in the docs
    is_one_line: bool = True  # so that it fits on a stack, and the steps of a trace can lead to it


NOTATIONS = {
    "infix": Notation(infix.infix, "Infix", "Only the parentheses that the grammar needs"),
    "postfix": Notation(postfix, "RPN", "Each operator after its operands"),
    "prefix": Notation(prefix, "Prefix", "Each operator before its operands"),
    "parenthesized": Notation(infix.parenthesized, "Fully parenthesized form", "A pair for each operator"),
    "tree": Notation(as_list, "Tree", "An S-expression, as in Lisp"),
    "three-address": Notation(
        three_address, "Three-address code", "A line for each operator", is_one_line=False
    ),
}
GOALS = (*NOTATIONS, "value")  # what `--to` takes
