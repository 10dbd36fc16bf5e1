"""Guesses which notation a faulty text was meant to be in, so that the error is about the right one."""

from itertools import pairwise

from sya_expr.errors import ExprError
from sya_expr.formulas.formula import Formula
from sya_expr.formulas.polish.cutting import has_several_words
from sya_expr.lexer import CLOSE, COMMA, FUNCTION, OPEN, OPERAND, OPERATOR, Token


def likeliest_notation(as_infix: Formula) -> str:
    try:
        tokens = [token for token in as_infix.tokens() if token.kind != COMMA]
    except ExprError:
        return "infix"  # it is past a limit in any notation
    if any(token.kind == FUNCTION for token in tokens):
        return "infix"
    has_a_comma_in_each_gap = as_infix.text.count(",") == len(tokens) - 1
    if len(tokens) > 2 and has_a_comma_in_each_gap:  # a, b, AND
        return "postfix" if tokens[0].kind == OPERAND else "prefix"
    has_spaces = has_several_words(as_infix.text)
    if _looks_like_postfix(tokens, has_spaces):
        return "postfix"
    # From its other end, prefix looks like postfix.
    if _looks_like_postfix(tokens[::-1], has_spaces) and not _starts_with_a_sign(tokens, as_infix):
        return "prefix"
    return "infix"


def _looks_like_postfix(tokens: list[Token], has_spaces: bool) -> bool:
    tokens = _without_outer_brackets(tokens)
    if len(tokens) < 2 or tokens[0].kind != OPERAND:
        return False
    first, second, last = tokens[0], tokens[1], tokens[-1]

    if second.kind == OPERAND and not _touch(first, second):
        both = first.text + second.text
        starts_with_two_alike = both.isdigit() or (both.isalpha() and len(both) == 2)  # 1 2 + 3, or A B + C
        ends_with_no_operand = last.kind != OPERAND  # a b + *, but not a mod b
        return starts_with_two_alike or ends_with_no_operand

    if last.kind != OPERATOR or any(token.kind in (OPEN, CLOSE) for token in tokens):
        return False
    may_be_several_operands = len(first.text) > 1 and first.text.isalnum()
    if not has_spaces:
        return may_be_several_operands or second.kind == OPERAND  # ab+* or 2a+*
    has_two_of_a_kind = any(one.kind == other.kind for one, other in pairwise(tokens))
    return may_be_several_operands and has_two_of_a_kind  # 23 * 54 * +, but not 23 * 54 +


def _without_outer_brackets(tokens: list[Token]) -> list[Token]:
    """So that `[1, 2, +]` is told that postfix has none."""
    start, end = 0, len(tokens)
    while start < end and tokens[start].kind in (OPEN, CLOSE):
        start += 1
    while start < end and tokens[end - 1].kind in (OPEN, CLOSE):
        end -= 1
    return tokens[start:end]


def _starts_with_a_sign(tokens: list[Token], as_infix: Formula) -> bool:
    """As in `-2xy`, which is infix with its products unwritten."""
    first, second = tokens[:2]
    is_a_prefix = as_infix.grammar.before_operand(first.text) is not None
    return is_a_prefix and second.kind == OPERAND and _touch(first, second)


def _touch(one: Token, other: Token) -> bool:
    left, right = sorted([one, other], key=lambda token: token.column)
    return left.column + len(left.text) == right.column
