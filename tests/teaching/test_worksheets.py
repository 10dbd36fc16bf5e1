"""Worksheets in other notations, with letters, and from a teacher's own formulas."""

import re
from itertools import islice

import pytest

from sya_expr import build_ast
from sya_expr.context import Context
from sya_expr.dialects import GNU
from sya_expr.teaching.exercises import exercises
from sya_expr.text import UTF8
from tests.support.cases import load


def set_in(sheet):
    return re.findall(r"## Exercise \d+\n\n`(.*)`", sheet)


def answers(sheet, name):
    return re.findall(rf"\*\*{name}:\*\* `(.*)`", sheet)


@pytest.mark.parametrize("case", load("exercises"), ids=lambda case: f"{case['level']}-{case['seed']}")
def test_a_seed_gives_the_released_exercises(case):
    made = islice(exercises(case["level"], case["seed"], Context(GNU, UTF8)), len(case["exercises"]))
    assert [" ".join(record.args) for record in made] == case["exercises"]


def test_precedence_is_listed_loosest_first(sya_expr):
    sheet = sya_expr("quiz", "--worksheet", "9", "--level", "6", "--seed", "1")[0]
    assert re.findall(r"\| `(.*)` \| from the", sheet) == ["+ -", "* / %", "^"]


@pytest.mark.parametrize("level", range(1, 9))
def test_any_level_takes_letters_and_another_notation(sya_expr, level):
    sheet = sya_expr("quiz", "--worksheet=4", f"--level={level}", "--seed=2", "--letters", "--to=prefix")[0]
    grammar = "left |\nleft &\nleft + -\nleft * /" if level == 5 else None
    texts = set_in(sheet)
    assert (len(set(texts)), re.search(r"\d", "".join(texts)), "Value" in sheet) == (4, None, False)
    assert [str(build_ast(formula=text, grammar=grammar)) for text in texts] == [
        str(build_ast(formula=text, grammar=grammar, from_="prefix")) for text in answers(sheet, "Prefix")
    ]


def test_the_same_seed_in_postfix_has_the_same_values(sya_expr):
    command = ["quiz", "--worksheet=3", "--level=3", "--seed=4"]
    plain, postfix = sya_expr(*command)[0], sya_expr(*command, "--from=postfix", "--to=value")[0]
    assert (set_in(postfix), answers(postfix, "Value")) == (answers(plain, "RPN"), answers(plain, "Value"))


@pytest.mark.parametrize(
    "content",
    [
        b"a+b*c\n(p-q)^r",
        b"# week 3\n\n1. a+b*c\n2) (p-q)^r\n",
        b"(a) a+b*c\n(b) (p-q)^r",
        b"Q1: a+b*c\nii)(p-q)^r",
        "\ufeff• a + b × c\r\n• (p − q)ˆr\r\n".encode(),
        "a+b*c\r\n(p-q)^r\r\n".encode("utf-16"),
    ],
    ids=["plain", "numbered", "bracketed", "other labels", "typeset", "utf-16"],
)
def test_a_teachers_own_formulas(sya_expr, tmp_path, content):
    (tmp_path / "mine").write_bytes(content)
    assert answers(sya_expr("quiz", "--worksheet-from", "mine")[0], "RPN") == ["a b c * +", "p q - r ^"]


def test_with_a_grammar_and_letters(sya_expr, tmp_path):
    (tmp_path / "g").write_text("left +\nright '#'\nleft *")
    (tmp_path / "mine").write_text("1 # a # (2+3)\n")
    sheet = sya_expr("quiz", "--worksheet-from=mine", "--grammar=g", "--letters", "--to=tree")[0]
    assert (set_in(sheet), answers(sheet, "Tree")) == (["b # a # (c+d)"], ["(# b (# a (+ c d)))"])
    assert re.findall(r"\| `(.*)` \| from the", sheet) == ["+", "#"]


def test_markup_in_an_operator_stays_text(sya_expr, tmp_path):
    (tmp_path / "g").write_text("left <!-- &")
    sheet = sya_expr("quiz", "--worksheet-from=-", "--grammar=g", "--format=html", stdin="a <!-- b & c")[0]
    assert ("<!--" in sheet, "a b &lt;!-- c &amp;" in sheet) == (False, True)


@pytest.mark.parametrize(
    ("content", "options", "words"),
    [
        ("a+b\n\na+*b", [], "mine: line 3: column 3: `*` stands where"),
        ("a b +", [], "sound as postfix"),
        ("a+b", ["--to=value"], "line 1: column 1: a has no value"),
        ("\n# none\n", [], "has no formula"),
        ("a\n" * 1001, [], "limit of 1000"),
        ("a", ["--key=mine"], "would replace the formulas"),
        ("a", ["--worksheet=2"], "makes its own"),
    ],
    ids=lambda value: str(value)[:16],
)
def test_a_bad_file_writes_nothing(sya_expr, tmp_path, content, options, words):
    (tmp_path / "mine").write_text(content)
    _, stderr, status = sya_expr("quiz", "--worksheet-from=mine", "-o", "sheet", *options)
    assert (words in stderr, status, [path.name for path in tmp_path.iterdir()]) == (True, 2, ["mine"])
    assert (tmp_path / "mine").read_text() == content


def test_a_formula_that_has_no_value_is_not_asked_for_one(sya_expr):
    sheet = sya_expr("quiz", "--worksheet-from=-", stdin="1/0")[0]
    assert (answers(sheet, "RPN"), "Value" in sheet) == (["1 0 /"], False)


@pytest.mark.parametrize(
    ("content", "rpn"), [("(1) -3+4\n(2) -b", ["3 u- 4 +", "b u-"]), ("(a) - b\nc", ["a b -", "c"])]
)
def test_a_label_or_an_operand(sya_expr, content, rpn):
    assert answers(sya_expr("quiz", "--worksheet-from=-", stdin=content)[0], "RPN") == rpn


def test_a_sheet_says_what_its_values_rest_on(sya_expr):
    sheet = sya_expr("quiz", "--worksheet-from=-", "--let=x=3", "--division=integer", stdin="7/2+x")[0]
    assert ("Let `x = 3`. Division truncates toward zero." in sheet, answers(sheet, "Value")) == (True, ["6"])


def test_more_exercises_than_a_level_has_shapes(sya_expr):
    assert len(set_in(sya_expr("quiz", "--worksheet=60", "--letters", "--seed=1")[0])) == 60
