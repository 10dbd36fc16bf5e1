"""The public library. Its examples are in docs/library.md."""

import decimal
import pickle
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

import sya_expr
from sya_expr import ExprError, build_ast, evaluate, to_rpn, tokenize
from tests.support.cases import load


def answer(case):
    try:
        result = evaluate(case["args"])
    except ExprError as error:
        return "", f"expr: {error.message}\n", error.status
    return result.text + "\n", "", result.status


def test_threads_get_the_recorded_answers():
    cases = [case for case in load("gnu") if case["locale"] != "C"] * 3
    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(answer, cases)) == [
            (case["stdout"], case["stderr"], case["status"]) for case in cases
        ]


@pytest.mark.parametrize("function", [evaluate, tokenize, to_rpn, build_ast])
@pytest.mark.parametrize(("args", "hint"), [("1 + 2", "list"), (b"1", "list"), ([1, "+", 2], "argument 0")])
def test_wrong_types(function, args, hint):
    with pytest.raises(TypeError, match=hint):
        function(args)


@pytest.mark.parametrize(
    ("args", "index"), [("1 2", 1), ("-- 1 +", 2), ("1 + 2 * x", 3), ("( 1", 1), ("", None)]
)
def test_an_error_names_its_argument(args, index):
    with pytest.raises(ExprError) as caught:
        evaluate(args.split())
    assert pickle.loads(pickle.dumps(caught.value)).index == index


def test_big_numbers_neither_use_nor_change_process_state():
    limit = sys.get_int_max_str_digits()
    with decimal.localcontext(decimal.Context(prec=3, traps=[decimal.Inexact])) as context:
        assert evaluate(["-" + "9" * 9000, "*", "9" * 9000, "/", "7"]).value == -((10**9000 - 1) ** 2 // 7)
        assert (context.prec, any(context.flags.values())) == (3, False)
    assert sys.get_int_max_str_digits() == limit


def test_any_str_is_an_argument():
    assert evaluate(["\ud800\0", "<", "\ud801"]).value == 1


def test_every_public_name_loads():
    assert [getattr(sya_expr, name).__name__ for name in sya_expr.__all__] == sya_expr.__all__
