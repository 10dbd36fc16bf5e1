"""What the playground's Python answers, with no browser."""

import json
import os
import shutil

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sya_expr.playground.examples import EXAMPLES
from sya_expr.playground.replies import answer
from sya_expr.playground.request import Problem, settings_in
from tests.support.cases import load


def ask(text, **fields):
    return json.loads(answer(json.dumps({"text": text, **fields})))


def codes(reply):
    return [finding["code"] for finding in reply["diagnosis"]["findings"]]


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("a+b", "infix"),
        ("ab+", "postfix"),
        ("* 2 3", "prefix"),
        ("2*(3", "infix"),
        ("term + expr", "infix"),
        ("A$(B+C)", "infix"),
        ("$a+b$", "infix"),
        ("expr 1 + 2", "expr"),
        ("expr 1+2", "shell"),
        ("/usr/bin/expr 1 + 2", "shell"),
        ("i=`expr $i + 1`", "shell"),
        ("echo $((1 + 2))", "shell"),
        ("expr: non-integer argument", "shell"),
        ("./run.sh: line 3: [: too many arguments", "shell"),
    ],
)
def test_how_a_text_is_read(text, kind):
    assert ask(text)["kind"] == kind


@pytest.mark.parametrize(
    ("text", "read", "result"),
    [
        ("- 3", "prefix", "Error"),
        ("2 * ( 3 + 4 )", "expr", "Value: 14 (status 0)"),
        ("expr + 1", "infix", "Postfix"),
    ],
)
def test_the_reading_can_be_overruled(text, read, result):
    reply = ask(text, read=read)
    assert (reply["kind"], reply["replay"]["result"].startswith(result)) == (read, True)


@pytest.mark.parametrize(
    ("text", "settings"),
    [
        ("x = 3", {"x": "3"}),
        (" x=3,y =-1/2 ; z= 4, ", {"x": "3", "y": "-1/2", "z": "4"}),
        ("x= y=2", {"x": "", "y": "2"}),
        ("f='my notes' g=\"a,b\" h=", {"f": "my notes", "g": "a,b", "h": ""}),
    ],
)
def test_values(text, settings):
    assert settings_in(text) == settings


@pytest.mark.parametrize("text", ["3", "x", "x=3 4", "x='a"])
def test_bad_values(text):
    with pytest.raises(Problem):
        settings_in(text)


def test_the_doctor_looks_at_nothing_on_this_machine(monkeypatch):
    texts = [case.get("text") or case["line"] for name in ("pastes", "mistakes") for case in load(name)]
    texts += [
        "expr 2 * 3 < in > /etc/out",
        "expr a | ls",
        "expr a | /bin/ls",
        "f() { expr /* ; }",
        "sh -c 'expr *'",
    ]
    ask("expr 1+1")  # which loads the doctor
    looks = []
    with monkeypatch.context() as patch:
        for module, name in (os, "listdir"), (os, "stat"), (os, "lstat"), (os, "scandir"), (shutil, "which"):
            patch.setattr(module, name, lambda *args, **_: looks.append(args))
        replies = [ask(text, read="shell") for text in texts]
    assert looks == []
    assert all("diagnosis" in reply for reply in replies)


def test_the_doctor_sees_no_environment(monkeypatch):
    monkeypatch.setenv("SECRET", "12345")
    reply = ask("expr $SECRET + 1")
    assert "12345" not in json.dumps(reply) and "systems" not in reply
    assert ask("expr $SECRET + 1", let="SECRET=4")["systems"][0]["stdout"] == "5"


def test_a_finding_has_its_place_in_the_paste():
    reply = ask("I ran this:\n$ a=2\n$ expr $a * 3\nexpr: syntax error")
    assert codes(reply) == ["glob"]
    assert reply["diagnosis"]["findings"][0]["place"] == {"line": 3, "pieces": ["expr $a ", "*", " 3"]}
    assert [(call["title"], call["isChosen"]) for call in reply["calls"]] == [
        ("Call 1", False),
        ("Call 1, corrected", True),
    ]


def test_a_placeholder_is_shown_as_it_was_written():
    (call,) = ask("all:\n\techo `expr $(N) + 1`")["calls"]
    assert [arg["text"] for arg in call["args"]] == ["$(N)", "+", "1"]


def test_a_pasted_message_is_traced_to_the_systems_that_give_it():
    reply = ask("$ expr length abc\nexpr: syntax error")
    assert [system["name"] for system in reply["systems"] if system["wasPasted"]] == ["macOS", "FreeBSD"]
    assert (reply["diagnosis"]["isAllWell"], reply["diagnosis"]["verdict"][:16]) == (
        False,
        "No certain fault",
    )


def test_a_last_line_may_be_continued():
    assert ask("expr 5 \\* 3 \\\n")["replay"]["result"] == "Value: 15 (status 0)"


def test_a_value_left_over_from_the_shell_does_not_block_a_formula():
    assert "replay" in ask("1+2", let="n='my notes'")
    assert ask("1+n", let="n='my notes'")["where"] == "let"


def test_the_call_that_fails_is_traced_unless_another_is_picked():
    text = "expr 1 + 2; expr 1 / 0"
    assert ask(text)["replay"]["result"] == "Error: division by zero (status 2)"
    assert ask(text, call="1")["replay"]["result"] == "Value: 3 (status 0)"


def test_a_call_too_long_to_trace_still_has_its_answers():
    reply = ask("expr " + " + ".join("1" * 300))
    assert ({system["stdout"] for system in reply["systems"]}, "limit" in reply["noTrace"]) == ({"300"}, True)


@pytest.mark.parametrize(
    ("text", "fields", "needed"),
    [
        ("1+2*3", {"missed": "operand pop-equal"}, "pop-equal"),
        ("1+2*3", {}, "pop-equal"),
        ("(a+b)*c", {}, "push-equal"),
        ("(a+b)*c", {"missed": "pop-at-end"}, "close"),
        ("(a+b)*c", {"grammar": "left + *"}, "push-equal"),
        ("1 2 +", {}, "combine"),
        ("2*(3", {}, "push-equal"),
        (r"expr \( 1 + 2 \) \* 3", {}, "keyword"),
        ("expr 1 + 2", {"missed": "marker"}, "marker"),
        ("expr 1 + 2", {"missed": "keyword", "dialect": "bsd"}, "operand"),
    ],
)
def test_the_next_exercise(text, fields, needed):
    following = fields | ask(text, ask="exercise", seed="1", **fields)["fields"]
    replay = ask(**following)["replay"]
    assert needed in {step["rule"] for step in replay["steps"]} and not replay["failed"]
    assert following["text"][0].isalpha() or not text[1].isalpha()


@pytest.mark.parametrize(
    "example", [each for group in EXAMPLES.values() for each in group], ids=lambda each: each.idea
)
def test_each_example_has_a_replay(example):
    assert ask(**example.fields)["replay"]["steps"]


SCRAPS = [*"1x+-*^()$'\"\\|;=,\n\0\ud800é", " ", " ", "expr ", "expr ", "$(", "`", "max(", " : ", "length "]
TEXTS = st.lists(st.sampled_from(SCRAPS), max_size=10).map("".join)
CHOICES = {
    "ask": st.sampled_from(["check", "exercise"]),
    "read": st.sampled_from(["infix", "postfix", "prefix", "expr", "shell", "?"]),
    "parser": st.sampled_from(["descent", "pratt", "two-stack", "all", "?"]),
    "to": st.sampled_from(["prefix", "value", "infix", "?"]),
    "check": st.sampled_from(["postfix", "prefix", "value", "?"]),
    "dialect": st.sampled_from(["bsd", "alpine", "?"]),
    "answer": TEXTS,
    "let": st.sampled_from(["x=1", "x=\ud800", "?"]),
}


@given(TEXTS, st.fixed_dictionaries({}, optional=CHOICES))
def test_any_request_gets_a_reply(text, fields):
    assert ask(text, **fields).keys() & {"kind", "problem", "fields", "summary"}
