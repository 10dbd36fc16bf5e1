"""Hints for a wrong answer that comes of no mistake in the algorithm, such as one to another question."""

from dataclasses import replace
from fractions import Fraction

from sya_expr.errors import ExprError
from sya_expr.formulas.formula import Formula
from sya_expr.teaching.marking.answers import Value, number_in, pieces_of
from sya_expr.teaching.marking.questions import Question


def hint_for(got: str, question: Question) -> str | None:
    if isinstance(question.right, Value):
        return _for_a_value(got, question.formula, question.right)
    other = "prefix" if question.goal == "postfix" else "postfix"
    if _answers(got, replace(question.formula, goal=other)):
        return f"It is the {other}, but the {question.goal} was asked for."
    if "".join(pieces_of(got)) == "".join(question.right.words):
        return "Only its spacing is wrong: put a space between each two tokens."
    return None


def _for_a_value(got: str, formula: Formula, right: Value) -> str | None:
    number = number_in(got)
    if number is None or right.number is None:
        return "It is no number: write one as in 12, -3.5 or 7/2."
    other = "integer" if formula.grammar.division == "exact" else "exact"
    if _answers(got, replace(formula, grammar=formula.grammar.with_division(other))):
        return f"It is the value under {other} division, but the division here is {formula.grammar.division}."
    if "." in got and abs(number - Fraction(right.number)) < Fraction(1, 10):
        return "It is close: give a fraction, or round to more places."
    return None


def _answers(got: str, formula: Formula) -> bool:
    try:
        return Question(formula).right.is_written_as(got)
    except ExprError:  # integer division can make a divisor 0
        return False
