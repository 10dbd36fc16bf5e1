"""What both back ends ask of a call's tree, and how they decline."""

from dataclasses import dataclass, field

from sya_expr.bre.nodes import Pattern
from sya_expr.bre.parser import parse
from sya_expr.doctor.calls.call import Call
from sya_expr.doctor.calls.queries import INFIX, KEYWORDS
from sya_expr.doctor.hosts.source_map import Fix
from sya_expr.doctor.shell.arithmetic import names_set_by_expansions
from sya_expr.doctor.shell.fields import Field, has_braces_or_tilde
from sya_expr.doctor.shell.special_names import looks_at_status
from sya_expr.doctor.shell.syntax import Expansion, UnknownSyntax, Variable, expansions_in
from sya_expr.doctor.shell.walk import words_of
from sya_expr.errors import BadPattern, ExprError
from sya_expr.text import UTF8
from sya_expr.tracing.record import MOST_ARGUMENTS
from sya_expr.tree import Node, walk

HAS_FAULT = "it has a fault, which check names"
MAY_HOLD_OPERATORS = "a variable may hold part of the expression"
CANNOT_BE_SPELLED = "there is no way to spell the change there"
TOO_LONG = "it is too long"

_DEEPEST = 50
_SYNTAX = (*INFIX, *KEYWORDS, "(", ")", "quote")


class Declined(Exception):
    """A call is left as it is, for this reason."""


@dataclass
class Rewrite:
    edits: Fix
    assumptions: list[str] = field(default_factory=list)  # the first is the reason that a safe rewrite gives


def tree_of(call: Call) -> Node:
    has_one_field_each = len(call.fields) == len(call.words) and all(
        each.is_whole_word for each in call.fields
    )
    has_braces = any(has_braces_or_tilde(word) and "{" in word.plain for word in call.words)
    if call.is_vague or has_braces or not has_one_field_each:
        raise Declined(MAY_HOLD_OPERATORS)
    if call.syntax_error or call.globs or call.context.dialect.option_in(call.texts):
        raise Declined(HAS_FAULT)
    if len(call.fields) > MOST_ARGUMENTS:
        raise Declined(TOO_LONG)
    root = call.record.trees[0]
    for node, depth, _ in walk(root):
        if depth > _DEEPEST:
            raise Declined(TOO_LONG)
        if node.children and call.fields[node.token.index].expansions:
            raise Declined(MAY_HOLD_OPERATORS)
    return root


def expansions_of(call: Call) -> list[Expansion]:
    return [part for word in words_of(call.command) for part in expansions_in(word.parts)]


def has_side_effects(call: Call) -> bool:
    """Whether it matters which shell expands its words, or how often: the script's own, or a subshell."""
    if any(redirect.variable for redirect in call.command.redirects):
        return True
    for part in expansions_of(call):
        if isinstance(part, UnknownSyntax) or names_set_by_expansions([part]):
            return True
        if isinstance(part, Variable) and part.operator.endswith("?"):
            return True
    return False


def reads_status(call: Call) -> bool:
    return any(looks_at_status(part, call.shell) for part in expansions_of(call))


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
    prefix = prefix_of(operand)
    if prefix.startswith("-"):
        return True
    if operand.expansions:
        return any(word.startswith(prefix) for word in _SYNTAX)
    return prefix in _SYNTAX


def pattern_of(call: Call, node: Node) -> tuple[str, Pattern]:
    if (text := literal_of(call, node)) is None:
        raise Declined("its pattern is not known")
    try:
        return text, parse(text, call.context.dialect, UTF8)
    except (BadPattern, ExprError):
        raise Declined(HAS_FAULT) from None
