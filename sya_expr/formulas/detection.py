"""Tells which notation a text is in, by trying each. A reading is sound if it has no syntax error."""

import re
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from sya_expr.errors import ExprError
from sya_expr.formulas import READABLE, writing
from sya_expr.formulas.conversion import convert
from sya_expr.formulas.formula import Formula
from sya_expr.formulas.operands import numbers_of_names
from sya_expr.formulas.polish.cutting import has_several_words
from sya_expr.lexer import CLOSE, COMMA, FUNCTION, OPEN, OPERAND, OPERATOR, Token

_COMMA_IN_A_NUMBER = re.compile(r"(?<=[0-9]),(?=[0-9])")
_LETTER_AFTER_A_DIGIT = re.compile(r"(?<=[0-9])(?=[^\W\d])")


class Reading(NamedTuple):
    formula: Formula
    note: str | None = None  # says what was chosen, if the writer may have meant something else


def detect(formula: Formula) -> Reading:
    """If no reading is sound, the one that the writer most likely meant."""
    as_infix = formula.read_as("infix")
    if _has_a_comma_in_a_number(as_infix):
        return Reading(as_infix)
    sound = [reading for reading in map(formula.read_as, READABLE) if reading.is_sound()]
    if not sound:
        return Reading(formula.read_as(likeliest_notation(as_infix)))
    chosen = _choose(sound)
    return Reading(chosen, _note_on(chosen, sound))


def _note_on(chosen: Formula, sound: list[Formula]) -> str | None:
    meaning = convert(chosen, "infix")
    choice = f"read as {chosen.notation}, which means {meaning}"
    for rival in sound:
        if rival is not chosen and (other_meaning := convert(rival, "infix")) != meaning:
            return f"{choice}; as {rival.notation} it would mean {other_meaning}"
    # `-2x` is sound only as prefix, but a student may have left out a `*`.
    with_products = replace(chosen.read_as("infix"), text=_LETTER_AFTER_A_DIGIT.sub("*", chosen.text))
    if sound[0].notation != "infix" and with_products.is_sound():
        return f"{choice}; as infix it would need a `*`: {with_products.text}"
    return None


def _has_a_comma_in_a_number(as_infix: Formula) -> bool:
    """As `-3,5` has. It would pass for prefix with a comma between its tokens, and give a wrong answer."""
    without = _COMMA_IN_A_NUMBER.sub("", as_infix.text)
    return without != as_infix.text and replace(as_infix, text=without).is_sound()


def _choose(sound: list[Formula]) -> Formula:
    """`sound` has infix first, if at all."""
    if len(sound) == 1:
        return sound[0]
    for reading in sound:
        if _is_spaced_as_we_write_it(reading):
            return reading
    if sound[0].notation == "infix" and _runs_letters_together(sound[0], sound[1]):
        return sound[1]
    return sound[0]


def _is_spaced_as_we_write_it(reading: Formula) -> bool:
    """Our own output has to read back, though the prefix `u- a` is sound infix too."""
    text, root = " ".join(reading.text.split()), reading.tree()
    writers = [writing.NOTATIONS[reading.notation].write]
    if reading.notation == "prefix":
        writers.append(writing.as_list)
    return " " in text and any(write(root, reading.grammar) == text for write in writers)


def _runs_letters_together(as_infix: Formula, other: Formula) -> bool:
    """Whether infix makes one name of what the other takes for several, as `QR` in `+P*QR`."""
    whole_in_other = {token.text for token in other.tokens()}
    numbers = numbers_of_names(as_infix.tokens(), as_infix.values)
    unknown_names = [name for name, number in numbers.items() if number is None]  # so not `pi`
    return any(name.isalpha() and name not in whole_in_other for name in unknown_names)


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
