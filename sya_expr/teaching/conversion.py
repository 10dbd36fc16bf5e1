"""Sets an exercise in another notation, or with letters in place of its numbers."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import count
from string import ascii_lowercase

from sya_expr.formulas.conversion import convert
from sya_expr.formulas.formula import Formula
from sya_expr.formulas.grammar import read_grammar
from sya_expr.formulas.operands import is_number
from sya_expr.tracing.record import Record

_WITH_SHORT_CIRCUITS = read_grammar("left |\nleft &\nleft + -\nleft * /")
_MOST_REPEATS_SKIPPED = 200


def as_formulas(made: Iterator[Record], model: Formula, has_letters: bool) -> Iterator[Formula]:
    """Each exercise that was `made`, as a formula that has the settings of the `model`."""
    seen: set[str] = set()
    repeats = 0
    for record in made:
        formula = _as_infix(record, model)
        if has_letters:
            formula = with_letters(formula)
        # Without their numbers many are alike. A level has only so many shapes, so the skipping has to end.
        if formula.text in seen and repeats < _MOST_REPEATS_SKIPPED:
            repeats += 1
            continue
        seen.add(formula.text)
        if model.notation != "infix":
            formula = replace(formula, text=convert(formula, model.notation), notation=model.notation)
        yield formula


def _as_infix(record: Record, model: Formula) -> Formula:
    """The first levels are calls of expr, whose keywords become functions here."""
    text = record.formula.text if record.formula else " ".join(record.args)
    text = re.sub(r"length (\w+)", r"length(\1)", text)
    text = re.sub(r"index (\w+) (\w+)", r"index(\1, \2)", text)
    grammar = model.grammar
    if "|" in text or "&" in text:
        grammar = _WITH_SHORT_CIRCUITS.with_division(grammar.division)
    return replace(model, text=text, notation="infix", grammar=grammar)


def with_letters(formula: Formula) -> Formula:
    """Each number becomes a letter that the formula does not use yet, from left to right."""
    if formula.notation != "infix":  # which may lack the spaces that would keep a new letter apart
        formula = replace(formula, text=convert(formula, formula.notation))
    tokens = formula.tokens()
    taken = {token.text for token in tokens} | formula.grammar.spellings | set(formula.values)
    letters = (name for name in _names() if name not in taken)
    text, copied = "", 0
    for token in tokens:
        if is_number(token):
            text += formula.text[copied : token.column - 1] + next(letters)
            copied = token.column - 1 + len(token.text)
    return replace(formula, text=text + formula.text[copied:])


def _names() -> Iterator[str]:
    yield from ascii_lowercase
    for number in count(1):
        yield from (f"{letter}{number}" for letter in ascii_lowercase)
