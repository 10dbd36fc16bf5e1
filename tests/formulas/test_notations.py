"""Every notation, in and out."""

import random
import re
from fractions import Fraction
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sya_expr import ExprError, build_ast, convert, evaluate, to_rpn, tokenize, trace
from sya_expr.formulas.detection import detect
from sya_expr.formulas.formula import Formula
from sya_expr.formulas.grammar import DEFAULT, read_grammar
from sya_expr.formulas.writing import GOALS
from tests.support.cases import load
from tests.support.thoroughness import draws
from tests.support.trees import as_tuples, grammar_text, in_full, random_levels, random_tree

# Each notation that can be read, and what it is read as.
READ_AS = {
    "infix": "infix",
    "postfix": "postfix",
    "prefix": "prefix",
    "parenthesized": "infix",
    "tree": "prefix",
}


def samples(seed, count=60):
    rng = random.Random(seed)
    for _ in range(draws(count)):
        levels = random_levels(rng)
        yield random_tree(rng, levels), grammar_text(levels)


def read(text, grammar, notation="infix"):
    try:
        return as_tuples(build_ast(formula=text, grammar=grammar, from_=notation))
    except ExprError:
        return None


@pytest.mark.parametrize("seed", range(4))
def test_through_every_pair_and_back(seed):
    for tree, grammar in samples(seed):
        texts = {name: convert(in_full(tree), name, from_="infix", grammar=grammar) for name in READ_AS}
        for source, target in product(READ_AS, repeat=2):
            assert convert(texts[source], target, from_=READ_AS[source], grammar=grammar) == texts[target]
        for name, text in texts.items():
            assert read(text, grammar, READ_AS[name]) == tree, (text, grammar)


@pytest.mark.parametrize("seed", range(4))
def test_what_we_print_is_told_without_help(seed):
    rng, levels = random.Random(seed), [(level.kind, level.spellings) for level in DEFAULT.levels]
    for _ in range(draws(60)):
        postfix = convert(in_full(random_tree(rng, levels)), "postfix", from_="infix")
        for name in READ_AS:
            text = convert(postfix, name, from_="postfix")
            if not re.fullmatch(r"[-+]+[a-z]{2,}!*", text):  # such as -ab, which is prefix by the rules
                assert convert(text, "postfix") == postfix, text


@pytest.mark.parametrize("seed", range(2))
def test_under_any_grammar_it_is_told_rightly_or_with_a_note(seed):
    for tree, grammar in samples(seed):
        for name in READ_AS:
            text = convert(in_full(tree), name, from_="infix", grammar=grammar)
            reading = detect(Formula(text, read_grammar(grammar)))
            assert reading.note or as_tuples(reading.formula.tree()) == tree, (text, grammar)


def test_calls_of_long_names_are_told_without_help():
    for name, length, sign in product(["sqrt", "max", "f"], range(1, 6), ["", "-"]):
        text = f"{sign}{name}({'theta'[:length]})"
        assert convert(text, "infix") == text


def without_each_pair(text, grammar):
    tokens, opened = tokenize(formula=text, grammar=grammar), []
    for token in tokens:
        if token.kind == "open":
            opened.append(token)
        elif token.kind == "close":
            pair = opened.pop(), token
            yield " ".join(each.text for each in tokens if each not in pair)


@pytest.mark.parametrize("seed", range(4))
def test_no_parenthesis_could_go(seed):
    pairs = 0
    for tree, grammar in samples(seed, 150):
        for shorter in without_each_pair(
            convert(in_full(tree), "infix", from_="infix", grammar=grammar), grammar
        ):
            assert read(shorter, grammar) != tree, (shorter, grammar)
            pairs += 1
    assert pairs > draws(100)


@pytest.mark.parametrize("seed", range(2))
def test_three_address_code_builds_the_same_tree(seed):
    def substituted(tree, results):
        if isinstance(tree, str):
            return results.get(tree, tree)
        return (*tree[:2], *(substituted(operand, results) for operand in tree[2:]))

    for tree, grammar in samples(seed):
        if tree[:2] == ("operator", "="):
            continue  # it may be an assignment
        results = {}
        for line in convert(in_full(tree), "three-address", from_="infix", grammar=grammar).splitlines():
            name, text = line.split(" = ", 1)
            instruction = read(text, grammar)
            assert isinstance(instruction, str) or all(isinstance(part, str) for part in instruction)
            results[name] = substituted(instruction, results)
        assert results[name] == tree


@pytest.mark.parametrize("seed", range(4))
def test_reversal_gives_the_prefix(seed):
    def preorder(tree):
        return (
            [tree] if isinstance(tree, str) else [tree[1], *(w for each in tree[2:] for w in preorder(each))]
        )

    for tree, grammar in samples(seed):
        text = convert(in_full(tree), "infix", from_="infix", grammar=grammar)
        steps = trace(formula=text, grammar=grammar, to="prefix")["steps"]
        assert steps[-1]["output"][::-1] == preorder(tree), (text, grammar)


def test_every_way_computes_what_python_does():
    rng, levels = random.Random(5), [("left", ["+", "-"]), ("left", ["*", "/"]), ("prefix", ["-"])]
    checked = 0
    for _ in range(draws(300)):
        text = re.sub(r"\b(?!max\()[a-z]\w*\b(?!\()", "7", in_full(random_tree(rng, levels, 3)))
        try:
            expected = eval(re.sub(r"[\d.]+", r"F('\g<0>')", text), {"F": Fraction})
        except (ZeroDivisionError, NameError, TypeError):
            continue
        records = [trace(formula=text, parser="two-stack"), trace(formula=text, to="prefix")]
        for notation, goal in product(["postfix", "prefix"], [None, "value"]):
            records.append(trace(formula=convert(text, notation, from_="infix"), from_=notation, to=goal))
        assert {Fraction(record["result"]["value"]) for record in records} == {expected}, text
        checked += 1
    assert checked > draws(150)


@pytest.mark.parametrize("case", load("notations"), ids=lambda case: f"{case['text']} to {case['to']}")
def test_recorded_conversion(case):
    options = dict(zip(*[iter(case.get("options", []))] * 2, strict=True))
    settings = {"from_": options.get("--from"), "division": options.get("--division", "exact")}
    try:
        answer = convert(case["text"], case["to"], grammar=case.get("grammar"), **settings)
    except ExprError:
        answer = None
    assert answer == case["answer"]


@pytest.mark.parametrize(
    ("text", "infix"),
    [
        ("5, 6, 2, +, *, 12, 4, /, −", "5 * (6 + 2) - 12 / 4"),
        ("5,6,2,+,*", "5 * (6 + 2)"),
        ("-,3,5", "3 - 5"),
        ("AB + CD − ∗", "(A + B) * (C - D)"),
        ("a\u00a0b\u2009+\u202fc\u200b×\r\n", "(a + b) * c"),
        ("\u202aa + b\u202c", "a + b"),
        ("aˆbˆc", "a ^ b ^ c"),
        ("abcˆˆ", "a ^ b ^ c"),
        ("𝑎 — 𝑏 ∕ 𝑐", "a - b / c"),
        ("𝑥 𝑠𝑖𝑛", "sin(x)"),
        ("pro\ufb01t ‐ x₁", "profit - x₁"),
        ("3 -4 +", "3 + -4"),
        ("* 3 −4", "3 * -4"),
        ("AB+ -4 *", "(A + B) * -4"),
        ("5 3 -2 *", "(5 - 3) * 2"),
        ("3e+4*", "(3 + e) * 4"),
        ("ab<=", "a <= b"),
        ("abc<=", "a = (b < c)"),
        ("AB+sin", "sin(A + B)"),
        ("max min -", "max - min"),
        ("1 2 3 max:3", "max(1, 2, 3)"),
        ("(- a (- b))", "a - -b"),
        ("* (+ a b) c", "(a + b) * c"),
        ("sqrt(area)", "sqrt(area)"),
        ("-sin(theta)", "-sin(theta)"),
        ("-12", "-12"),
        ("-pi", "-pi"),
        ("-rate", "-rate"),
        ("-AB", "A - B"),
        ("+ P * QR", "P + Q * R"),
        ("-a * bc", "-a * bc"),
    ],
    ids=ascii,
)
def test_as_people_write_it(text, infix):
    assert convert(text, "infix") == infix


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("x²+1", "written as in x^2"),
        ("（a+b）", "type `(`"),
        ("a\u00adb", "soft hyphen"),
        ("-3,5", "a comma belongs only"),
        ("1,000+2", "a comma belongs only"),
        ("2(3+4)", "a product needs its sign"),
        ("12(3+4)*", "a product needs its sign"),
        ("pi 2 * +", "`+` takes 2 operands"),
        ("1.5+", "where an operand is due"),
        ("AB+ 12 * -", "`-` takes 2 operands"),
        ("[2, 3, +]", "postfix has no brackets"),
        ("12 +", "where an operand is due"),
        ("23 * 54 * + 9 -", "23 is one number"),
        ("a b + -", "`u-`"),
        ("a b + f", "`f:1`"),
        ("1 2 3 +", "2 operands are left over"),
        ("rate*", "each character is an operand"),
        ("(a b +) c *", "postfix has no brackets"),
        ("(+ 1 2 3)", "each pair holds one operator"),
        ("(* - a) b c", "each pair holds one operator"),
        ("a b + ;", "no number, name or operator"),
        ("a**b", "`right ^ **`"),
        ("AB$C*", "`right ^ $`"),
        ("A && B", "`left &&`"),
        ("x := 1", "`right :=`"),
        ("a // b", "`left //`"),
        ("5 ~ 3 +", "`u-`"),
        ("a[i]", "no subscripts"),
        ("A B + C", "2 operands are left over"),
        ("P, Q, AND", "`AND` has to be in the grammar, or written as the call `AND:2`"),
        ("a#b", "`left '#'`"),
        ("", "where an operand is due"),
    ],
    ids=ascii,
)
def test_a_refusal_names_its_cause(text, cause):
    with pytest.raises(ExprError, match=re.escape(cause)) as caught:
        convert(text, "postfix")
    assert caught.value.status == 2


@pytest.mark.parametrize("text", ["2**3*2+1", "23$2*1+", "+*↑2321"])
def test_the_hinted_grammar_gives_a_power(text):
    with pytest.raises(ExprError) as caught:
        convert(text, "value")
    lines = re.findall("`((?:left|right) .*?)`", caught.value.message)
    assert convert(text, "value", grammar="\n".join(lines)) == "17"


@pytest.mark.parametrize(("symbol", "hint"), [("$", "`right ^ $`"), ("AND", "`and` has one")])
def test_an_operator_with_no_meaning(symbol, hint):
    assert evaluate(formula=f"2 {symbol} 3", grammar=f"right {symbol}").value is None
    with pytest.raises(ExprError, match=re.escape(hint)):
        convert(f"2 {symbol} 3", "value", grammar=f"right {symbol}")


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("x = a + b", "t1 = a + b; x = t1"),
        ("x = y = 1", "y = 1; x = y"),
        ("t1 + 1 = b", "t2 = t1 + 1; t3 = t2 = b"),
    ],
)
def test_an_assignment_in_three_address_code(text, code):
    assert convert(text, "three-address", grammar="right =\nleft +").split("\n") == code.split("; ")


@pytest.mark.parametrize(
    "text", ["1 " * 101 + "+ " * 100, "a" * 101 + "+" * 100, "+" * 100 + "a" * 101, "1," * 10**6], ids=len
)
def test_past_the_limits(text):
    with pytest.raises(ExprError, match="past the limit") as caught:
        convert(text, "infix")
    assert caught.value.status == 3


@pytest.mark.parametrize("notation", GOALS)
def test_the_deepest_tree_can_be_written(notation):
    assert convert("1" + " u-" * 199, notation)


@pytest.mark.parametrize(
    ("text", "value"), [("7/2", 3), ("-7/2", -3), ("7/-2", -3), ("-7%2", -1), ("7%-2", 1), ("1/2*2", 0)]
)
def test_integer_division_is_that_of_c(text, value):
    assert evaluate(formula=text, division="integer").value == value


def test_the_library_reads_infix_unless_it_is_told():
    assert [token.text for token in to_rpn(formula="-a*bc", from_="prefix")] == list("abc*-")
    assert evaluate(formula="73-2^", from_="postfix").value == 16
    with pytest.raises(ExprError, match="sound as postfix"):
        evaluate(formula="73-2^")


@pytest.mark.parametrize("setting", [{"to": "polish"}, {"from_": "tree"}, {"division": "floor"}])
def test_an_unknown_choice(setting):
    with pytest.raises(ExprError, match=r"unknown .*: choose"):
        convert("1", **{"to": "infix", **setting})


SCRAPS = [*"()[],+-*^!ab12 :ˆ𝑎\0\udcff", " u- ", "f:2", "f:0", "max", "1e", "9" * 40]


@settings(max_examples=draws(500))
@given(st.lists(st.sampled_from(SCRAPS), max_size=10).map("".join), st.sampled_from(GOALS))
def test_any_text_is_converted_or_refused(text, notation):
    try:
        answer = convert(text, notation)
    except ExprError as error:
        answer = error.message
    assert answer.replace("\n", "").isprintable()
