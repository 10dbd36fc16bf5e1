"""Questions that several rules ask of a call. The real yard and machine answer them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from sya_expr.calls.call import Call
from sya_expr.errors import ExprError
from sya_expr.lexer import Token
from sya_expr.shell.fields import Field
from sya_expr.tree import Node, walk

ARITHMETIC = ("+", "-", "*", "/", "%")
COMPARISONS = ("<", "<=", ">=", ">", "=", "==", "!=")
INFIX = ("|", "&", *COMPARISONS, *ARITHMETIC, ":")
KEYWORDS = ("length", "index", "substr", "match")


def parses(call: Call, args: Sequence[str]) -> bool:
    return (call.syntax_error if args is call.texts else call.syntax_error_in(args)) is None


def is_pattern(call: Call, index: int) -> bool:
    """Judged by its neighbours, so that it works on a call that does not parse."""
    return call.texts[index - 1 : index] == [":"] or (index > 1 and call.texts[index - 2] == "match")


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


def operations(call: Call, *symbols: str) -> Iterator[Operation]:
    """Each of these operators that the machine reached, if its operands are known."""
    record, text = call.record, call.context.locale.to_unicode

    def is_known(root: Node) -> bool:
        return all(call.fields[node.token.index].known for node, _, _ in walk(root))

    for root in record.trees:
        for node, _, _ in walk(root):
            indexes = [child.token.index for child in node.children]
            if not indexes or node.token.text not in symbols or not all(i in record.values for i in indexes):
                continue
            if call.known or is_known(node):
                operands = [
                    Operand(text(str(record.values[i])), i, None if child.children else call.fields[i])
                    for i, child in zip(indexes, node.children, strict=True)
                ]
                value = record.values.get(node.token.index)
                yield Operation(
                    node.token.text, node.token.index, operands, None if value is None else text(str(value))
                )


def forms(call: Call, *symbols: str) -> Iterator[tuple[Token, list[Operand]]]:
    """Each of these operators as it was written, with the operands that are single arguments."""
    for root in call.record.trees if not call.syntax_error else ():
        for node, _, _ in walk(root):
            if node.children and node.token.text in symbols:
                leaves = [child.token.index for child in node.children if not child.children]
                yield node.token, [Operand(call.texts[index], index, call.fields[index]) for index in leaves]


def subjects(call: Call) -> dict[int, str]:
    """By the index of a pattern, the text that it was matched against."""
    return {match.operands[1].index: match.operands[0].value for match in operations(call, ":", "match")}


def reach(call: Call, subject: str, pattern: str) -> int | None:
    """The length of the match: -1 if there is none, and None if the pattern is malformed."""
    context = call.context
    subject, pattern = (
        context.letters(text, context.pattern_alphabet) for text in call.in_locale([subject, pattern])
    )
    try:
        _, found = context.search(pattern, subject)
    except ExprError:
        return None
    return found.end if found else -1


def tests_for_integer(call: Call) -> bool:
    """`if expr "$x" + 0 >/dev/null 2>&1` fails on purpose."""
    is_quiet = any(redirect.descriptor == "2" or redirect.operator[0] == "&" for redirect in call.targets)
    is_trivial = len(call.texts) == 3 and call.texts[1] in ARITHMETIC and bool({"0", "1"} & set(call.texts))
    return is_trivial and is_quiet + call.is_discarded + call.is_tested >= 2
