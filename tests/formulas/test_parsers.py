"""The three parsers, against each other and against Python."""

import ast
import random
import re
from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sya_expr import ExprError, evaluate, trace
from sya_expr.context import Context
from sya_expr.dialects import GNU
from sya_expr.formulas import PARSERS
from sya_expr.formulas.formula import DEEPEST, Formula
from sya_expr.formulas.grammar import MOST_LEVELS
from sya_expr.text import UTF8
from sya_expr.tracing.formulas import record_formula
from sya_expr.tracing.views import FORMATS
from sya_expr.tracing.views.formats import draw
from sya_expr.tracing.views.terminal import scenes
from tests.support.cases import load
from tests.support.thoroughness import draws

KINDS = ["left", "right", "none", "prefix", "postfix"]
SIGNS = {
    ast.Add: "+",
    ast.Sub: "-",
    ast.Mult: "*",
    ast.Div: "/",
    ast.Mod: "%",
    ast.Pow: "^",
    ast.USub: "-",
    ast.UAdd: "+",
    ast.Lt: "<",
}


def spelled(node):
    if not node or not node["children"]:
        return node and node["text"]
    return f"({' '.join([node['text'], *map(spelled, node['children'])])})"


@pytest.mark.parametrize("parser", PARSERS)
@pytest.mark.parametrize("case", load("formulas"), ids=lambda case: ascii(case["formula"]))
def test_recorded_formula(case, parser):
    record = trace(formula=case["formula"], grammar=case.get("grammar"), let=case.get("let"), parser=parser)
    assert (spelled(record["ast"]), "error" in record["result"]) == (
        case.get("tree"),
        case.get("error", False),
    )
    assert "value" not in case or Fraction(record["result"]["value"]) == Fraction(case["value"])


def random_formula(rng, before, between, after, depth=4):
    def part():
        return random_formula(rng, before, between, after, depth - 1)

    forms = [lambda: f"( {part()} )", lambda: f"max ( {part()} , {part()} )"]
    forms += [lambda: f"{rng.choice(before)} {part()}"] * 2 * bool(before)
    forms += [lambda: f"{part()} {rng.choice(between)} {part()}"] * 6 * bool(between)
    forms += [lambda: f"{part()} {rng.choice(after)}"] * 2 * bool(after)
    return rng.choice(forms)() if depth and rng.random() < 0.8 else rng.choice("1234x")


@pytest.mark.parametrize("seed", range(draws(8)))
def test_the_three_agree_under_random_grammars(seed):
    rng, trees = random.Random(seed), 0
    for _ in range(100):
        symbols = rng.sample(["+", "-", "*", "^", "!", "<", "<=", "->", "or", "not"], rng.randint(1, 7))
        levels = [(rng.choice(KINDS), symbol) for symbol in symbols]
        if ("prefix", symbols[0]) not in levels:
            levels.insert(rng.randint(0, len(levels)), ("prefix", symbols[0]))
        before, after = ([symbol for kind, symbol in levels if kind == wanted] for wanted in KINDS[3:])
        words = random_formula(
            rng, before, [symbol for kind, symbol in levels if kind in KINDS[:3]], after
        ).split()
        if rng.random() < 0.3:
            place = rng.randrange(len(words))
            words[place : place + rng.randint(0, 1)] = rng.choices(
                [*symbols, *"(),7$", "f ("], k=rng.randint(0, 1)
            )
        grammar = "\n".join(map(" ".join, levels))
        records = [trace(formula=" ".join(words), grammar=grammar, parser=parser) for parser in PARSERS]
        yard, descent, pratt = ((record["ast"], record["result"]) for record in records)
        assert yard == descent == pratt, (words, grammar)
        trees += bool(yard[0])
    assert 40 < trees < 100


def as_python_has_it(node):
    match node:
        case ast.BinOp(left, sign, right) | ast.Compare(left, [sign], [right]):
            return f"({SIGNS[type(sign)]} {as_python_has_it(left)} {as_python_has_it(right)})"
        case ast.UnaryOp(sign, operand):
            return f"({SIGNS[type(sign)]} {as_python_has_it(operand)})"
        case ast.Call(name, arguments):
            return f"({name.id} {' '.join(map(as_python_has_it, arguments))})"
    return ast.unparse(node)


@pytest.mark.parametrize("parser", PARSERS)
def test_the_default_grammar_is_pythons(parser):
    rng = random.Random(1)
    for _ in range(draws(300)):
        text = " < ".join(
            random_formula(rng, "-+", "+-*/%^", "", 3) for _ in range(rng.randint(1, 2))
        ).replace(" ", "")
        record = trace(formula=text, let={"x": "5"}, parser=parser)
        assert spelled(record["ast"]) == as_python_has_it(
            ast.parse(text.replace("^", "**"), mode="eval").body
        )
        if "^" not in text and "error" not in record["result"]:
            expected = eval(re.sub(r"\d", r"Fraction(\g<0>)", text), {"Fraction": Fraction, "x": Fraction(5)})
            assert Fraction(record["result"]["value"]) == expected


SCRAPS = [
    *"()[],+-*/^!<=.1e9x π×\n\0\x1b\udcff`#²",
    "max(",
    "sqrt(",
    "left ",
    "prefix ",
    "format ",
    "not",
    "1e999",
]
TEXTS = st.lists(st.sampled_from(SCRAPS), max_size=14).map("".join) | st.text()


@settings(max_examples=draws(400))
@given(TEXTS, st.sampled_from([*PARSERS, "all"]), st.sampled_from(FORMATS))
def test_any_text_is_a_formula_or_an_error(text, parser, name):
    record = record_formula(Formula(text, parser=parser), Context(GNU, UTF8))
    assert draw(record, name).decode().replace("\n", "").isprintable()
    assert scenes.frame(record, scenes.last_frame(record), 60, 20)


@settings(max_examples=draws(400))
@given(TEXTS)
def test_any_text_is_a_grammar_or_names_its_line(text):
    try:
        assert trace(formula="1+2", grammar=text)["steps"]
    except ExprError as error:
        assert re.match(r"line \d+: ", error.message) and error.message.isprintable()


@pytest.mark.parametrize(
    "text",
    ["9^9^9", "999!", "1e99999", "2^0.5^-9999", "(" * 90 + "1" + ")" * 90, "-" * 10**6],
    ids=lambda text: text[:12],
)
@pytest.mark.parametrize("parser", PARSERS)
def test_a_refusal_names_a_limit(text, parser):
    result = trace(formula=text, parser=parser)["result"]
    assert ("limit" in result["error"], result["status"]) == (True, 3)


def test_the_deepest_formula_fits_the_largest_grammar():
    grammar = "".join(f"left op{number}\n" for number in range(MOST_LEVELS))
    assert (
        trace(formula="(" * DEEPEST + "1" + ")" * DEEPEST, grammar=grammar, parser="descent")["result"][
            "value"
        ]
        == "1"
    )


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("sqrt(9/4)", Fraction(3, 2)),
        ("{[1+2]*3}–1", 8),
        ("cos(π)", -1.0),
        ("f()+1", None),
        ("2e3", 2000),
        ("64^(1/3)", 4),
        ("floor(log(1000, 10))", 3),
    ],
)
def test_values(text, value):
    assert evaluate(formula=text).value == value


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("ln(1e-400)", Decimal("1e-400").ln()),
        ("ln(3e400)", Decimal("3e400").ln()),
        ("log10(1e-400)", -400),
        ("log2(2^-1500)", -1500),
        ("log(1e-400, 1e-200)", 2),
        ("log(10, 1e-400)", Decimal("-0.0025")),
        ("sqrt(2e-400)", Decimal("2e-400").sqrt()),
        ("sqrt(2e400)", Decimal("2e400").sqrt()),
    ],
)
def test_numbers_that_no_float_can_hold(text, value):
    assert float(evaluate(formula=text).value) == pytest.approx(float(value), rel=1e-12, abs=0)


def test_a_tiny_divisor_is_not_called_zero():
    assert "limit of a float" in trace(formula="pi/1e-400")["result"]["error"]


@pytest.mark.parametrize("text", ["9" * 600, "10^599*9+(10^599-1)", "9" * 599 + ".9*10"], ids=len)
def test_six_hundred_digits_are_within_the_limit(text):
    assert evaluate(formula=text).value == 10**600 - 1
    assert "limit" in trace(formula=text + "+1")["result"]["error"]


@pytest.mark.parametrize(
    "value", ["1e９９９９９９９９", "1e-٩٩٩٩٩٩٩٩", "1E9_999_999_999", "1e" + "9" * 5000], ids=len
)
def test_a_wide_exponent_is_refused(value):
    with pytest.raises(ExprError, match="limit"):
        evaluate(formula="x", let={"x": value})
