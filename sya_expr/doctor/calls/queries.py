"""Questions that several rules ask of a call. The real yard and machine answer them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from sya_expr.doctor.calls.call import Call
from sya_expr.doctor.shell.fields import Field
from sya_expr.errors import ExprError
from sya_expr.lexer import Token
from sya_expr.tree import Node, walk

ARITHMETIC = ("+", "-", "*", "/", "%")
COMPARISONS = ("<", "<=", ">=", ">", "=", "==", "!=")
INFIX = ("|", "&", *COMPARISONS, *ARITHMETIC, ":")
KEYWORDS = ("length", "index", "substr", "match")
NO_MATCH = -1


def parses(call: Call, args: Sequence[str]) -> bool:
    """Whether other arguments would make an expression."""
    return call.syntax_error_in(args) is None


def neighbours(texts: Sequence[str], index: int) -> set[str]:
    return {*texts[max(index - 1, 0) : index], *texts[index + 1 : index + 2]}


def is_pattern(call: Call, index: int) -> bool:
    """Judged by its neighbours, so that it works on a call that does not parse."""
    follows_colon = index >= 1 and call.texts[index - 1] == ":"
    return follows_colon or (index >= 2 and call.texts[index - 2] == "match")


def is_only_text(call: Call, index: int) -> bool:
    """Whether an argument stands where any string is at home."""
    before, after = call.texts[max(index - 2, 0) : index], call.texts[index + 1 : index + 2]
    follows_keyword = bool(before) and (before[-1] in KEYWORDS or before[0] == "index")
    return is_pattern(call, index) or follows_keyword or after == [":"]


@dataclass
class Operand:
    value: str
    index: int
    field: Field | None  # None if an operator computed it


@dataclass
class Operation:
    symbol: str
    index: int
    operands: list[Operand]
    value: str | None  # None if it failed


def _nodes_of(call: Call, symbols: Sequence[str]) -> Iterator[Node]:
    for root in call.record.trees:
        for node, _, _ in walk(root):
            if node.children and node.token.text in symbols:
                yield node


def operations(call: Call, *symbols: str) -> Iterator[Operation]:
    """Each of these operators that the machine reached, if its operands are known."""

    def value_of(node: Node) -> str | None:
        value = call.record.values.get(node.token.index)
        return None if value is None else call.context.locale.to_unicode(str(value))

    for node in _nodes_of(call, symbols):
        if not call.known and not all(call.fields[inner.token.index].known for inner, _, _ in walk(node)):
            continue
        operands = [
            Operand(value, child.token.index, None if child.children else call.fields[child.token.index])
            for child in node.children
            if (value := value_of(child)) is not None
        ]
        if len(operands) == len(node.children):
            yield Operation(node.token.text, node.token.index, operands, value_of(node))


def forms(call: Call, *symbols: str) -> Iterator[tuple[Token, list[Operand]]]:
    """Each of these operators as it was written, with the operands that are single arguments."""
    if call.syntax_error:
        return
    for node in _nodes_of(call, symbols):
        leaves = [child.token.index for child in node.children if not child.children]
        yield node.token, [Operand(call.texts[index], index, call.fields[index]) for index in leaves]


def subjects(call: Call) -> dict[int, str]:
    """By the index of a pattern, the text that it was matched against."""
    return {match.operands[1].index: match.operands[0].value for match in operations(call, ":", "match")}


def reach(call: Call, subject: str, pattern: str) -> int | None:
    """The length of the match: NO_MATCH if there is none, and None if the pattern is malformed."""
    context = call.context
    subject, pattern = (
        context.letters(text, context.pattern_alphabet) for text in call.in_locale([subject, pattern])
    )
    try:
        _, found = context.search(pattern, subject)
    except ExprError:
        return None
    return found.end if found else NO_MATCH


def matched_length(call: Call, subject: str, pattern: str) -> int:
    """0 where there is no match, or the pattern is malformed."""
    return max(reach(call, subject, pattern) or 0, 0)


def tests_for_integer(call: Call) -> bool:
    """`if expr "$x" + 0 >/dev/null 2>&1` fails on purpose."""
    has_neutral_operand = any(field.known and field.text in ("0", "1") for field in call.fields)
    is_trivial = len(call.texts) == 3 and call.texts[1] in ARITHMETIC and has_neutral_operand
    signs = [call.redirects_errors, call.is_discarded, call.is_tested]
    # `'$x'` is never an integer, so there is nothing to test.
    has_unexpanded_variable = any(
        field.text.startswith("$") and not field.expansions for field in call.fields
    )
    return is_trivial and signs.count(True) >= 2 and not has_unexpanded_variable
