"""Choosing a dialect, and `sya-expr compare`. The answers themselves are in test_cases."""

import itertools
import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sya_expr import ExprError, evaluate, to_rpn, trace
from sya_expr.cli.main import SUBCOMMANDS
from sya_expr.context import Context
from sya_expr.dialects import BSD, DIALECTS
from sya_expr.portability import RULES, answer_in, rules_that_differ
from sya_expr.text import UTF8
from sya_expr.tracing.record import record_whole
from sya_expr.tracing.views import FORMATS
from sya_expr.tracing.views.formats import draw
from tests.support.thoroughness import draws
from tools import generators, peers

NAMES = ", ".join(DIALECTS)


def test_the_variable_picks_the_dialect(installed):
    assert peers.call(installed / "expr", ["007"], EXPR_DIALECT="bsd") == (b"7\n", b"", 0)
    assert peers.call(installed / "expr", ["007"], EXPR_DIALECT="") == (b"007\n", b"", 0)
    message = f"expr: EXPR_DIALECT: unknown dialect 'mac': choose {NAMES}\n".encode()
    assert peers.call(installed / "expr", ["1"], EXPR_DIALECT="mac") == (b"", message, 3)


def test_a_dump_names_the_dialect(installed):
    _, stderr, _ = peers.call(installed / "expr", ["1", "|", "2"], EXPR_DIALECT="bsd", EXPR_DEBUG_RPN="1")
    assert stderr == b"In the bsd dialect\nRPN\n1 2 |\n\n"


@pytest.mark.parametrize("name", SUBCOMMANDS)
def test_every_subcommand_takes_a_dialect(sya_expr, name):
    required = {"completion": ["bash"], "rewrite": ["--to=shell"], "mark": ["--to=value"]}
    _, stderr, status = sya_expr(name, "--dialect", "mac", *required.get(name, []))
    assert (stderr.endswith(f"choose {NAMES}\n"), status) == (True, 3)


def test_the_option_beats_the_variable(sya_expr):
    assert sya_expr("batch", stdin="007", EXPR_DIALECT="bsd")[0] == "7\n"
    stdout, stderr, status = sya_expr(
        "batch", "--json", "--dialect=busybox", stdin='["é", ":", "^.*"]', EXPR_DIALECT="bsd"
    )
    assert (json.loads(stdout)["value"], "line 1: warning" in stderr, status) == ("2", True, 0)


def test_the_library_takes_a_dialect():
    assert evaluate(["9223372036854775807", "+", "1"], dialect="busybox").value == -(2**63)
    assert evaluate(["substr", "héé", "2", "2"], dialect="busybox").value == "é"
    assert to_rpn(["length"], dialect="bsd")[0].kind == "operand"
    assert trace(["1", "|", "1", "/", "0"], dialect="bsd")["result"]["error"] == "division by zero"
    with pytest.raises(ExprError, match=NAMES):
        evaluate(["1"], dialect="mac")


@pytest.mark.parametrize("dialect", ["bsd", "busybox"])
def test_what_crashes_the_original_is_an_answer(dialect):
    assert evaluate([str(-(2**63)), "%", "-1"], dialect=dialect).value == 0
    with pytest.raises(ExprError, match="overflow"):
        evaluate([str(-(2**63)), "/", "-1"], dialect=dialect)


@pytest.mark.parametrize("name", FORMATS)
def test_every_format_names_the_dialect(name):
    assert b"bsd" in draw(record_whole(["/", ":", "/"], Context(BSD, UTF8)), name)


def test_every_choice_has_words():
    for dialect in DIALECTS.values():
        describe_it = {"name", "system", "recorded_from", "wording"}
        is_for_the_process = {"assumes_utf8"}  # `compare` gives every dialect the same locale
        assert set(dialect.choices) - describe_it - is_for_the_process <= set(RULES)
        assert all(getattr(dialect, rule) in words for rule, words in RULES.items())


@settings(max_examples=draws(300))
@given(
    st.randoms(use_true_random=False), st.sampled_from([generators.expression_call, generators.pattern_call])
)
def test_every_difference_has_a_rule(rng, make_call):
    args = make_call(rng)
    for base, other in itertools.permutations(DIALECTS.values(), 2):
        agree = answer_in(base, args, UTF8).agrees_with(answer_in(other, args, UTF8))
        assert bool(rules_that_differ(base, other, args, UTF8)) != agree
        assert trace(args, dialect=other.name)["result"]["status"] == answer_in(other, args, UTF8).status


@pytest.mark.parametrize(
    ("line", "status"), [("1 + 2", 0), ("a + 1", 0), ("length é", 1), (r"aa : '^a\+'", 1), ("--version", 1)]
)
def test_compare(sya_expr, snapshot, line, status):
    stdout, stderr, actual = sya_expr("compare", f"--line={line}")
    assert (stderr, actual) == ("", status)
    assert stdout == snapshot


def test_the_status_of_compare_rests_on_the_first_three(sya_expr):
    assert [sya_expr("compare", *flags, "--line", "-1 + 2")[2] for flags in ([], ["--all"])] == [0, 1]


@pytest.mark.parametrize(
    ("args", "variables", "stdout"),
    [
        (["-1", "+", "+2"], {"EXPR_DIALECT": "freebsd", "EXPR_COMPAT": "1"}, b"1\n"),
        (["héé", ":", "h."], {"EXPR_DIALECT": "alpine"}, b"3\n"),
        (["héé", ":", "h."], {"EXPR_DIALECT": "alpine", "LANG": "C"}, b"2\n"),
    ],
)
def test_what_a_dialect_takes_from_the_environment(installed, args, variables, stdout):
    assert peers.call(installed / "expr", args, None, **variables)[0] == stdout


def test_freebsds_option_holds_for_one_line_of_a_batch(sya_expr):
    assert sya_expr("batch", "--dialect", "freebsd", stdin="-e +1 + 1\n+1 + 1\n")[0] == "2\n\n"
