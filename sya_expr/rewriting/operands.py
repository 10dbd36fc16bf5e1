"""What both back ends ask of a call's tree, and how they decline."""

from dataclasses import dataclass, field

from sya_expr.bre.nodes import Pattern
from sya_expr.bre.parser import parse
from sya_expr.calls.call import Call
from sya_expr.calls.probes import INFIX, KEYWORDS
from sya_expr.errors import BadPattern, ExprError
from sya_expr.hosts.edited import Edit
from sya_expr.shell.fields import Field
from sya_expr.text import UTF8
from sya_expr.tracing.record import MOST_ARGUMENTS
from sya_expr.tree import Node, walk

_DEEPEST = 50
_SYNTAX = (*INFIX, *KEYWORDS, "(", ")", "quote")


class Declined(Exception):
    """A call is left as it is, for this reason."""


@dataclass
class Rewrite:
    edits: tuple[Edit, ...]
    assumptions: set[str] = field(default_factory=set)


def tree_of(call: Call) -> Node:
    if (
        call.is_vague
        or not all(each.is_whole_word for each in call.fields)
        or len(call.fields) != len(call.words)
    ):
        raise Declined("a variable may hold part of the expression")
    if call.syntax_error or call.globs or call.context.dialect.option_in(call.texts):
        raise Declined("it has a fault, which check names")
    if (
        len(call.fields) > MOST_ARGUMENTS
        or max(depth for _, depth, _ in walk(call.record.trees[0])) > _DEEPEST
    ):
        raise Declined("it is too long")
    root = call.record.trees[0]
    if any(node.children and call.fields[node.token.index].expansions for node, _, _ in walk(root)):
        raise Declined("a variable may hold part of the expression")
    return root


def field_of(call: Call, node: Node) -> Field | None:
    return None if node.children else call.fields[node.token.index]


def literal_of(call: Call, node: Node) -> str | None:
    found = field_of(call, node)
    return found.text if found and found.known and not found.expansions else None


def integer_of(call: Call, node: Node) -> int | None:
    text = literal_of(call, node) or ""
    return int(text) if text.removeprefix("-").isdigit() and text.isascii() and len(text) < 40 else None


def prefix_of(operand: Field) -> str:
    """The text that it is sure to start with."""
    prefix = ""
    for atom in operand.atoms:
        if not (atom.is_literal and atom.known):
            break
        prefix += atom.text
    return prefix


def could_be_syntax(operand: Field) -> bool:
    """Whether some dialect could take it for an operator, a keyword or an option."""
    prefix, is_whole = prefix_of(operand), not operand.expansions
    return prefix.startswith("-") or (
        prefix in _SYNTAX if is_whole else any(word.startswith(prefix) for word in _SYNTAX)
    )


def pattern_of(call: Call, node: Node) -> tuple[str, Pattern]:
    if (text := literal_of(call, node)) is None:
        raise Declined("its pattern is not known")
    try:
        return text, parse(text, call.context.dialect, UTF8)
    except (BadPattern, ExprError):
        raise Declined("it has a fault, which check names") from None
