"""The traces of postfix, prefix, reversal and two stacks, and of formulas of letters."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sya_expr import page, trace
from sya_expr.context import Context
from sya_expr.dialects import GNU
from sya_expr.formulas.formula import Formula
from sya_expr.text import UTF8
from sya_expr.tracing.formulas import record_formula
from sya_expr.tracing.views import FORMATS
from sya_expr.tracing.views.formats import draw
from sya_expr.tracing.views.terminal import scenes
from tests.support.thoroughness import draws


def stacks(record, key="stack"):
    return [" ".join(step[key]) for step in record["steps"]]


def machine(record):
    return [" ".join(item["text"] for item in done["stack"]) for done in record["evaluation"]]


def test_postfix_is_turned_into_infix_and_evaluated():
    record = trace(formula="9 4 - 3 *", from_="postfix")
    assert stacks(record) == ["9", "9 4", "9-4", "9-4 3", "(9-4)*3"]
    assert machine(record) == ["9", "9 4", "5", "5 3", "15"]


def test_prefix_is_read_from_the_right():
    record = trace(formula="/ - 9 1 2", from_="prefix")
    assert stacks(record) == ["2", "2 1", "2 1 9", "2 9-1", "(9-1)/2"]
    assert machine(record) == ["2", "2 1", "2 1 9", "2 8", "4"]
    assert record["rpn"] == ["9", "1", "-", "2", "/"]


def test_postfix_to_prefix_keeps_prefix_on_the_stack():
    assert trace(formula="ab+c*", from_="postfix", to="prefix")["steps"][3]["stack"] == ["+ a b", "c"]


def test_reversal_turns_the_grouping_round():
    record = trace(formula="(a-b)-c-d", to="prefix")
    assert [step["token"] for step in record["steps"]][:9] == [*"d-c-(b-a)"]
    assert stacks(record)[3] == "- -"


def test_two_stacks_move_together():
    record = trace(formula="2*3+x", parser="two-stack")
    assert stacks(record) == ["", "*", "*", "", "+", "+", ""]
    assert stacks(record, "operands") == ["2", "2", "2 3", "6", "6", "6 x", "6+x"]


@pytest.mark.parametrize(
    ("text", "caption"),
    [
        ("A+B*C", "`B * C`: the product"),
        ("(A+B)*C", "`(A+B) * C`: the product"),
        ("(1-4)^2", "`(-3) ^ 2`: the power"),
        ("1/2/x", "`(1/2) / x`: the quotient"),
        ("2*π*r", "`2*π * r`: the product"),
        ("max(1+1,y)", "`max(2, y)`: the greatest"),
    ],
)
def test_a_caption_names_the_real_operands(text, caption):
    assert caption in [done["reason"] for done in trace(formula=text)["evaluation"]]


def test_e_is_a_letter_among_letters():
    assert machine(trace(formula="d*e+f"))[1] == "d e"
    assert machine(trace(formula="d*e+f", let={"e": 2}))[1] == "d 2"
    assert float(trace(formula="d*e", let={"d": 1})["result"]["value"]) == math.e


@pytest.mark.parametrize(
    ("settings", "depth"),
    [
        ({"formula": "a+b*(c-d)"}, {"operators": 4, "operands": 4}),
        ({"formula": "a-b-c", "parser": "pratt"}, {"calls": 2, "operands": 2}),
        ({"formula": "10/234+++", "from_": "postfix"}, {"operands": 4}),  # though it fails at the third token
    ],
)
def test_the_greatest_depth(settings, depth):
    assert trace(**settings)["depth"] == depth


def test_a_page_is_of_the_same_run():
    assert "Value: -3" in str(page(trace(formula="/ - 1 8 2", from_="prefix", division="integer")))


def test_a_page_of_a_record_without_the_newer_fields():
    record = {"dialect": None, "formula": "7/2", "grammar": "left /\n", "let": {}, "parser": "yard"}
    assert "Value: 7/2" in str(page(record))


WAYS = [
    {"parser": "two-stack"},
    {"goal": "prefix"},
    *({"notation": name, "goal": goal} for name in ("postfix", "prefix") for goal in (None, "value", "tree")),
]
SCRAPS = [*"()],+-/!ab01 \x1b\udcff`", " u- ", " f:0 ", "max(", "1e999"]


@settings(max_examples=draws(500))
@given(
    st.lists(st.sampled_from(SCRAPS), max_size=7).map("".join),
    st.sampled_from(WAYS),
    st.sampled_from(FORMATS),
)
def test_any_text_can_be_drawn_in_each_way(text, way, name):
    record = record_formula(Formula(text, **way), Context(GNU, UTF8))
    assert draw(record, name).decode().replace("\n", "").isprintable()
    assert all(scenes.frame(record, number, 60, 20) for number in range(scenes.last_frame(record) + 1))
