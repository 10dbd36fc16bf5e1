"""Infix to prefix, by reversal: read the formula from right to left, run the yard, and reverse its output.

The yard is given the formula's mirror image. There `(` and `)` change places, and a prefix is a postfix.
The grouping turns round too, which is the step that is easily missed: `a-b-c` groups from the left,
and so its image `c-b-a` has to group from the right.
"""

import sys
from collections.abc import Iterator
from copy import copy
from typing import TYPE_CHECKING

from sya_expr.formulas import PARTNERS, faults, roles
from sya_expr.formulas.grammar import Grammar
from sya_expr.formulas.spelling import row_of
from sya_expr.lexer import CLOSE, FUNCTION, OPEN, OPERATOR, POSTFIX, PREFIX, Token
from sya_expr.tree import Node
from sya_expr.yard import shunt

if TYPE_CHECKING:
    from sya_expr.yard import Report

_OPENERS = {closer: opener for opener, closer in PARTNERS.items()}
_TURNED_ROUND = {"left": "right", "right": "left"}


def parse(tokens: list[Token], grammar: Grammar, report: "Report") -> Iterator[Token]:
    """The formula in prefix, last token first."""
    # Only a reading from the left tells which `-` is a sign. It also finds any syntax error.
    settled = roles.taken_from(roles.parse(tokens, grammar), tokens)
    for image in shunt(mirror_image(settled), lambda _, token: faults.chain(token), report):
        yield settled[image.index]  # the token itself, and not its image


def mirror_image(tokens: list[Token]) -> list[Token]:
    return [_mirrored(token) for token in reversed(tokens)]


def _mirrored(token: Token) -> Token:
    image = copy(token)
    if token.kind == OPEN:
        image.kind, image.text = CLOSE, PARTNERS[token.text]
    elif token.kind == CLOSE:
        image.kind, image.text = OPEN, _OPENERS[token.text]
    elif token.kind == PREFIX:
        image.kind = POSTFIX
    elif token.kind == POSTFIX:
        image.kind = PREFIX
    elif token.kind == OPERATOR:
        image.operator = row = copy(row_of(token))
        row.associativity = _TURNED_ROUND.get(row.associativity, row.associativity)
    elif token.kind == FUNCTION:  # its name now follows its arguments, and nothing binds tighter
        image.kind, image.operator = POSTFIX, copy(token.operator)
        image.operator.precedence = sys.maxsize
    return image


def mirrored_tree(node: Node) -> Node:
    """What is read from right to left meets each operator's operands last one first. This puts them back."""
    return Node(node.token, tuple(map(mirrored_tree, reversed(node.children))))


def taking_operands_reversed(token: Token) -> Token:
    """The same for the machine: an operator that finds its first operand on top of the stack."""
    row, compute = copy(row_of(token)), row_of(token).function
    row.function = lambda context, *operands: compute(context, *reversed(operands))
    return token.in_role(token.kind, row)
