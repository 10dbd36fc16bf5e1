"""The data that the page replays."""

import random
import re
from collections import Counter

import pytest

from sya_expr.context import Context
from sya_expr.dialects import DIALECTS, GNU
from sya_expr.formulas import PARSER_CHOICES
from sya_expr.formulas.formula import Formula
from sya_expr.formulas.grammar import DEFAULT, read_grammar
from sya_expr.text import UTF8
from sya_expr.tracing.formulas import record_formula
from sya_expr.tracing.record import record_whole
from sya_expr.tracing.views.page.replay import replay_data
from tests.formulas.test_parsers import random_formula
from tests.support.cases import load

LOOSE_POSTFIX = read_grammar("prefix -\nleft +\npostfix !\nleft *\nright ^")


def replay(text, **settings):
    return replay_data(record_formula(Formula(text, **settings), Context(GNU, UTF8)))


def lit(data, step, listing="listing"):
    return {data[listing][number].strip(): light for number, light in step["lights"].items()}


def formulas(seed):
    rng = random.Random(seed)
    return [random_formula(rng, ["-"], ["+", "*", "^"], ["!"], depth=3) for _ in range(40)]


def assert_each_move_is_lit(data):
    for step in data["steps"] + data["instructions"]:
        is_a_test_alone = step["action"] == "test"
        assert "runs" in step["lights"].values() or is_a_test_alone or step["action"] == "error", step


@pytest.mark.parametrize("grammar", [DEFAULT, LOOSE_POSTFIX], ids=["default", "loose"])
@pytest.mark.parametrize(
    "settings", [*({"parser": name} for name in PARSER_CHOICES), {"goal": "prefix"}], ids=str
)
def test_each_move_of_a_formula_lights_a_line(grammar, settings):
    for text in formulas(1):
        assert_each_move_is_lit(replay(text, grammar=grammar, **settings))


@pytest.mark.parametrize("dialect", ["gnu", "freebsd"])
def test_each_move_of_expr_lights_a_line(dialect):
    lines = ["1 | 2 & 0", "0 | length + match", "-- ( 1 + 2 3", "-e 1 + 2", "0 & 1 / 0"]
    for args in [line.split() for line in lines] + [case["args"] for case in load(dialect)[:200]]:
        if len(args) < 50 and sum(map(len, args)) < 200:
            assert_each_move_is_lit(replay_data(record_whole(args, Context(DIALECTS[dialect], UTF8))))


@pytest.mark.parametrize(
    ("text", "parser", "number", "lines"),
    [
        ("1+2", "pratt", 3, {"while next operator's power > power:": "yes", "take it": "runs"}),
        ("1+2", "pratt", 6, {"while next operator's power > power:": "no", "return": "runs"}),
        ("1^2", "pratt", 4, {"if it groups from the right:": "yes", "parse(its power - 1)": "runs"}),
        ("1+2", "pratt", 4, {"if it groups from the right:": "no", "parse(its power)": "runs"}),
        ("(1)", "descent", 9, {"call the loosest rule": "runs"}),
        ("1", "descent", 9, {"return": "runs"}),
        ("1", "descent", 10, {"while this level's operator is next:": "no", "return": "runs"}),
        (
            "1^2^3",
            "yard",
            4,
            {
                "if it is an operator:": "yes",
                "while the top goes first:": "no",
                "push the operator": "runs",
                "if it binds tighter,": "no",
                "or equally, and groups left": "no",
            },
        ),
    ],
)
def test_the_tests_that_decide_a_move(text, parser, number, lines):
    data = replay(text, parser=parser)
    assert lit(data, data["steps"][number - 1]) == lines


def test_a_number_that_fails_is_no_operator():
    data = replay("1e999999999+1")
    assert lit(data, data["instructions"][-1], "machineListing")["if it is an operand:"] == "yes"


def test_the_three_stacks_hold_the_same_operators_at_each_step():
    for text in formulas(2):
        for yard, descent, pratt in replay(text, parser="all")["beside"]:
            waiting = [label.removeprefix("u") for label in yard]
            waiting = re.sub(r"max \(", "max", " ".join(waiting)).split()  # one call holds both
            for calls in descent, pratt:
                assert [call.rpartition(":")[2] for call in calls] == waiting, text


def test_folding_leaves_the_calls_that_take_a_token():
    data = replay("1+2*3", parser="descent")
    shown = [step for step, fold in zip(data["steps"], data["folds"], strict=True) if not fold["isSkipped"]]
    called = [step["stack"][-1].split()[-1] for step in shown if step["action"] == "call"]
    assert called == ["sum", "operand", "product", "operand", "operand"]
    assert Counter(step["action"] for step in shown)["return"] == len(called)
