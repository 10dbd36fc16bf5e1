"""Writes a call of arithmetic as a call of awk, which has fractions."""

import re

from sya_expr.doctor.calls.call import Call
from sya_expr.doctor.calls.edits import as_one_word, edit
from sya_expr.doctor.calls.queries import ARITHMETIC
from sya_expr.doctor.findings import Suggestion, suggest
from sya_expr.doctor.rewriting.operands import Declined, literal_of, tree_of
from sya_expr.tree import Node

_NUMBER = re.compile(r"-?[0-9]{1,15}|-?[0-9]*\.[0-9]+")


def with_fractions(call: Call, keeps_whole_quotients: bool) -> tuple[Suggestion, ...]:
    """With `keeps_whole_quotients`, integers of up to 15 digits give what they gave before."""
    if call.is_tested or call.has_wrapper or not call.words:
        return ()
    if any(redirect.span < call.words[-1].span for redirect in call.targets):
        return ()
    writer = _Writer(call, keeps_whole_quotients)
    try:
        program = writer.expression(tree_of(call))
    except Declined:
        return ()
    # With a plain `print`, some awks would write 3000000000 as 3e+09.
    text = " ".join([f"""awk 'BEGIN {{ printf "%.15g\\n", {program} }}'""", *writer.values])
    fix = edit(call.command, (call.name.span[0], call.words[-1].span[1]), text)
    if writer.has_cut_a_quotient:
        return suggest(fix, "to take fractions, and still round a quotient toward 0")
    return suggest(fix, "to compute with fractions")


class _Writer:
    def __init__(self, call: Call, keeps_whole_quotients: bool) -> None:
        self.call = call
        self.keeps_whole_quotients = keeps_whole_quotients
        self.has_cut_a_quotient = False
        self.values: list[str] = []  # awk gets them as arguments, so that none is taken for code

    def expression(self, node: Node) -> str:
        if not node.children:
            return self.operand(node)
        symbol, precedence = node.token.text, node.token.operator.precedence
        if symbol not in ARITHMETIC:
            raise Declined("it is not all arithmetic")
        left, right = self.side(node.children[0], precedence), self.side(node.children[1], precedence + 1)
        if symbol == "/" and self.keeps_whole_quotients:
            self.has_cut_a_quotient = True
            return f"int({left} / {right})"
        return f"{left} {symbol} {right}"

    def side(self, node: Node, precedence: int) -> str:
        text = self.expression(node)
        needs_parentheses = node.children and node.token.operator.precedence < precedence
        return f"({text})" if needs_parentheses else text

    def operand(self, leaf: Node) -> str:
        literal = literal_of(self.call, leaf)
        if literal is None:
            self.values.append(as_one_word(self.call.fields[leaf.token.index]))
            return f"ARGV[{len(self.values)}]"
        if not _NUMBER.fullmatch(literal):
            raise Declined("an operand is no number")
        if "." not in literal:
            return str(int(literal))  # some awks take 010 for octal
        return literal
