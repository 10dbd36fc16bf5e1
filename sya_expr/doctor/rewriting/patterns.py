"""A pattern's tree, written out as a pattern that every dialect reads alike, or as one of the shell's."""

import re

from sya_expr.bre.nodes import Anchor, BackReference, Group, Literal, Node, OneOf, Pattern, Repeat
from sya_expr.bre.parser import parse
from sya_expr.dialects import DIALECTS
from sya_expr.doctor.rewriting.operands import TOO_LONG, Declined
from sya_expr.errors import BadPattern
from sya_expr.text import UTF8

_CLASSES = {
    r"\w": "[[:alnum:]_]",
    r"\W": "[^[:alnum:]_]",
    r"\s": "[[:space:]]",
    r"\S": "[^[:space:]]",
    r"\d": "[0-9]",
    r"\D": "[^0-9]",
}
_DEEPEST = 30


def bracket(chars: str, negated: bool = False) -> str:
    """In a set, `]` has to come first, `-` last, and `^` anywhere but first."""
    order = {"]": 0, "[": 2, "^": 3, "-": 4}
    inside = "".join(sorted(dict.fromkeys(chars), key=lambda char: order.get(char, 1)))
    if inside.startswith("^") and not negated:
        return r"\^" if inside == "^" else "[-^]"
    return f"[^{inside}]" if negated else f"[{inside}]"


def escapes_in(pattern: str) -> set[str]:
    """The characters that follow a backslash, outside brackets."""
    return set(re.findall(r"\[\^?\]?[^]]*\]|\\(.)", pattern)) - {""}


def without_start(nodes: list[Node]) -> list[Node]:
    """Every match starts at the start, so a `^` there says nothing."""
    return nodes[1:] if nodes and isinstance(nodes[0], Anchor) and nodes[0].symbol == "^" else nodes


def leading_text(nodes: list[Node]) -> str:
    """The plain characters that they start with."""
    text = ""
    for node in nodes:
        if not isinstance(node, Literal):
            break
        text += node.char
    return text


class PortableWriter:
    def __init__(self, source: str, pattern: Pattern) -> None:
        self.source = source
        self.pattern = pattern

    def branch(self, nodes: list[Node]) -> str:
        text = self._sequence(nodes, at_start=True, at_end=True, depth=0)
        try:
            for dialect in DIALECTS.values():
                parse("X" + text, dialect, UTF8)
        except BadPattern:
            raise Declined("its pattern has no spelling that every dialect takes") from None
        return text

    def _sequence(self, nodes: list[Node], at_start: bool, at_end: bool, depth: int) -> str:
        if depth > _DEEPEST:
            raise Declined(TOO_LONG)
        nodes = without_start(nodes) if at_start else nodes
        return "".join(
            self._node(node, at_start and node is nodes[0], at_end and node is nodes[-1], depth)
            for node in nodes
        )

    def _node(self, node: Node, at_start: bool, at_end: bool, depth: int) -> str:
        if isinstance(node, Literal):
            return "\\" + node.char if node.char in ".*[\\^$" else node.char
        if isinstance(node, OneOf):
            return _CLASSES.get(spelled := self.source[node.start : node.end], spelled)
        if isinstance(node, BackReference):
            return f"\\{node.number}"
        if isinstance(node, Anchor) and node.symbol == "$" and at_end:
            return "$"
        if isinstance(node, Group):
            return r"\(" + self._inside(node, at_start, at_end, depth + 1) + r"\)"
        if isinstance(node, Repeat) and not isinstance(node.body, Repeat) and node.most != 0:
            return self._repeat(node, depth)
        raise Declined("its pattern has an anchor or a repeat with no portable spelling")

    def _inside(self, group: Group, at_start: bool, at_end: bool, depth: int) -> str:
        if len(group.branches) == 1:
            return self._sequence(group.branches[0], at_start, at_end, depth)
        chars = [
            branch[0].char for branch in group.branches if len(branch) == 1 and isinstance(branch[0], Literal)
        ]
        if len(chars) < len(group.branches):
            raise Declined(r"its pattern has a \| inside a group")
        return bracket("".join(chars))

    def _repeat(self, repeat: Repeat, depth: int) -> str:
        least, most, body = repeat.least, repeat.most, repeat.body
        text = self._node(body, False, False, depth) + _count(least, most)
        if not (isinstance(body, Group) and body.number == 1) or (least and body.shortest):
            return text
        # Dialects differ on a first group that takes no part, so a new one goes around it.
        if most != 1 or self.pattern.referenced:
            raise Declined("its first group may take no part, and dialects differ on that")
        return rf"\({text}\)"


def _count(least: int, most: int | None) -> str:
    if (least, most) == (0, None):
        return "*"
    if least == most:
        return rf"\{{{least}\}}"
    return rf"\{{{least},{most or ''}\}}"
