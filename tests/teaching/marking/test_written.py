"""One written answer, through the library."""

from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sya_expr import ExprError, convert, mark, trace
from sya_expr.formulas.formula import Formula
from sya_expr.formulas.grammar import read_grammar
from sya_expr.teaching.marking.questions import Question
from sya_expr.teaching.marking.variants import Variant, single_mistakes
from tests.support.thoroughness import draws
from tests.support.trees import grammar_text, in_full, random_levels, random_tree


def named(*args, **settings):
    return [mistake["code"] for mistake in mark(*args, **settings)["mistakes"]]


@pytest.mark.parametrize(
    ("formula", "to", "answer"),
    [
        ("a+b*c", "postfix", "abc*+"),
        ("a+b*c", "postfix", " A, B, C, ×, +\n"),
        ("A-B", "prefix", "−ab"),
        ("12+3*4", "postfix", "12 3 4*+"),
        ("rate*time", "postfix", "rate time *"),
        ("-a+b", "postfix", "a-b+"),
        ("-a+b", "postfix", "a u- b +"),
        ("max(a,b)*2", "prefix", "* max a b 2"),
        ("7/2", "value", "3.5"),
        ("7/2", "value", "14 / 4"),
        ("2/3", "value", "0.67"),
        ("1/22", "value", "0.05"),
        ("1-8", "value", "−7.0"),
        ("sqrt(2)", "value", "1.414"),
    ],
)
def test_a_right_answer_may_be_spelled_in_many_ways(formula, to, answer):
    marks = mark(formula, answer, to)
    assert (marks["verdict"], marks["mistakes"]) == ("right", [])


@pytest.mark.parametrize(
    ("formula", "to", "answer", "codes"),
    [
        ("a^b^c", "postfix", "ab^c^", "power-from-left no-precedence"),
        ("a-b-c", "postfix", "abc--", "equal-not-popped never-pops"),
        ("a+b*c", "postfix", "ab+c*", "no-precedence"),
        ("a*b+c", "postfix", "ab*c", "stack-not-emptied"),
        ("(a+b)*c", "postfix", "ab+(c*", "bracket-in-output"),
        ("[a+b]*c", "postfix", "ab+]c*", "bracket-in-output"),
        ("a-b-c", "prefix", "-a-bc", "reversed-grouping equal-not-popped never-pops"),
        ("8-2", "value", "-6", "operands-swapped"),
        ("2+3*4", "value", "20", "no-precedence"),
        ("a+b", "postfix", "ba+", "unexplained"),
        ("a+b", "postfix", "", "unexplained"),
        ("12+3", "postfix", "1 23 +", "unexplained"),
        ("12+3", "postfix", "123+", "unexplained"),
        ("2/3", "value", "0.7", "unexplained"),
        ("2/3", "value", "0.66", "unexplained"),
        ("1/1000", "value", "0.00", "unexplained"),
        ("1+1", "value", "two", "unexplained"),
        ("1+1", "value", "1e999999999", "unexplained"),
    ],
)
def test_a_wrong_answer_gets_each_mistake_that_would_give_it(formula, to, answer, codes):
    assert named(formula, answer, to) == codes.split()


@pytest.mark.parametrize(
    ("formula", "to", "answer", "hint"),
    [
        ("a+b*c", "postfix", "+a*bc", "It is the prefix"),
        ("12+3", "postfix", "123+", "spacing"),
        ("7/2", "value", "3", "under integer division"),
        ("1/3", "value", "0.3", "more places"),
        ("1+1", "value", "two", "no number"),
    ],
)
def test_a_slip_outside_the_algorithm_gets_a_hint(formula, to, answer, hint):
    assert hint in mark(formula, answer, to)["mistakes"][0]["message"]


def test_two_mistakes_together():
    marks = mark("(a^b^c)*d", "ab^c^(d*", "postfix")
    assert "together" in marks["summary"]
    assert [mistake["code"] for mistake in marks["mistakes"]] == ["power-from-left", "bracket-in-output"]


def test_the_settings_of_a_formula_apply():
    assert named("a^b^c", "ab^c^", "postfix", grammar="left ^") == []
    assert named("x/2", "3", "value", let={"x": 7}, division="integer") == []
    assert named("8 2 /", "1/4", "value", from_="postfix") == ["operands-swapped"]


@pytest.mark.parametrize(
    ("formula", "to"), [("a+", "postfix"), ("a+b", "value"), ("1/0", "value"), ("a", "tree")]
)
def test_a_question_with_no_answer_is_an_error(formula, to):
    with pytest.raises(ExprError):
        mark(formula, "1", to)


@settings(max_examples=draws(60))
@given(st.integers(0, 10**6), st.sampled_from(["postfix", "prefix"]))
def test_with_no_mistake_the_faulty_yard_makes_the_real_moves(seed, goal):
    random = Random(seed)
    levels = random_levels(random)
    grammar = grammar_text(levels)
    text = convert(in_full(random_tree(random, levels)), "infix", from_="infix", grammar=grammar)
    question = Question(Formula(text, read_grammar(grammar), goal=goal))
    sound = Variant(reverses=goal == "prefix")
    real_moves = [step["action"] for step in trace(formula=text, grammar=grammar, to=goal)["steps"]]
    assert question.yard_of(sound).moves == [*real_moves, "stop"]
    assert question.answer_of(sound) == question.right


@settings(max_examples=draws(15))
@given(st.integers(0, 10**6), st.sampled_from(["postfix", "prefix"]))
def test_whatever_the_formula_a_mistakes_answer_leads_back_to_it(seed, goal):
    random = Random(seed)
    levels = [
        ("left", ["+", "-"]),
        ("left", ["*", "/"]),
        ("prefix", ["-"]),
        ("right", ["^"]),
        ("postfix", ["!"]),
    ]
    text = convert(in_full(random_tree(random, levels, depth=3)), "infix", from_="infix")
    question = Question(Formula(text, goal=goal))
    variant = random.choice(single_mistakes("infix", goal))
    marks = mark(text, str(question.answer_of(variant)), goal)
    if question.answer_of(variant) == question.right:
        assert marks["verdict"] == "right"
    else:
        assert variant.codes[0] in [mistake["code"] for mistake in marks["mistakes"]]
