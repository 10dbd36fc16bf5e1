"""`sya-expr convert`."""

import pytest


def test_all_notations_are_labelled(sya_expr, snapshot):
    assert sya_expr("convert", "--let", "p=1", "p 8 3 * + 4 -") == snapshot


@pytest.mark.parametrize(
    ("args", "answer"),
    [
        (["--to", "prefix", "p+q*r-s"], "- + p * q r s"),
        (["--to", "postfix", "-a+b"], "a u- b +"),
        (["--*ABCD", "--to", "postfix"], "A B * C - D -"),
        (["--to", "infix", "--from", "prefix", "--", "--abc"], "a - b - c"),
        (["--to", "value", "--division", "integer", "--let", "x=-7", "x 2 /"], "-3"),
        (["--to", "postfix", "a!"], "a !"),  # infix and postfix agree, so there is no note
    ],
)
def test_one_notation_is_printed_alone(sya_expr, args, answer):
    assert sya_expr("convert", *args) == (answer + "\n", "", 0)


@pytest.mark.parametrize(
    ("text", "answer", "words"),
    [
        ("+P*QR", "P Q R * +", "read as prefix, which means P + Q * R; as infix it would mean +P * QR"),
        ("-12", "12 u-", "read as infix"),
        ("-2x", "2 x -", "as infix it would need a `*`: -2*x"),
    ],
)
def test_it_says_when_it_chose(sya_expr, text, answer, words):
    stdout, stderr, status = sya_expr("convert", "--to", "postfix", "--", text)
    assert (stdout, words in stderr, status) == (answer + "\n", True, 0)


def test_a_bad_text_gets_the_place_and_the_reason(sya_expr):
    reason = "sya-expr convert: column 7: in postfix, `*` takes 2 operands and has only 1 before it"
    assert sya_expr("convert", "a b + *") == ("", f"{reason}\n  a b + *\n        ^\n", 2)


@pytest.mark.parametrize(
    ("args", "words"),
    [
        (["--to", "value", "x+1"], "x has no value; give it one with --let"),
        (["--to", "value", "1/0"], "column 2: division by zero"),
        (["1", "2", "+"], "give one formula, in quotes"),
        ([], "give a formula"),
    ],
)
def test_a_refusal(sya_expr, args, words):
    stdout, stderr, status = sya_expr("convert", *args)
    assert (stdout, words in stderr, status) == ("", True, 2)


def test_no_value_does_not_spoil_the_other_notations(sya_expr):
    stdout, _, status = sya_expr("convert", "1/0")
    assert ("1 0 /" in stdout, "none: division by zero" in stdout, status) == (True, True, 0)


def test_a_name_keeps_its_bytes_in_the_c_locale(sya_expr):
    assert sya_expr("convert", "--to", "postfix", "α×β", LANG="C")[0] == "α β *\n"
