"""`sya-expr explain`, and the advice of `expr` itself."""

import json
import os
import subprocess

import pytest

from sya_expr.context import Context
from sya_expr.dialects import BSD, GNU
from sya_expr.doctor.arguments import diagnose_received
from sya_expr.doctor.explain import explain as explain_paste
from sya_expr.doctor.findings import CODES
from sya_expr.text import UTF8
from tests.support.cases import load
from tests.support.mistakes import explain, shortfalls
from tests.support.terminal import Terminal
from tools import peers


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    "case", load("mistakes") + load("more_mistakes"), ids=lambda case: ascii(case["line"])
)
def test_recorded_line(gnu, case):
    assert list(shortfalls(case, gnu)) == []


@pytest.mark.parametrize("code", CODES)
def test_each_code_in_the_docs(code):
    diagnosis = explain(CODES[code].example, {"SHELL": "/bin/zsh"} if code == "other-shell" else {})
    assert [finding.code for finding in diagnosis.findings] == [code]
    assert diagnosis.fixed == CODES[code].fixed


def test_faults_behind_faults_are_fixed_too():
    diagnosis = explain("set -e; n=`expr ($a*$b) > 20`", {"a": "3", "b": "4"})
    assert {fault.code for fault in diagnosis.faults} == {
        "bare-paren",
        "redirect",
        "glob",
        "missing-spaces",
        "zero-status",
    }
    assert diagnosis.fixed == r'set -e; n=`expr \( "$a" \* "$b" \) \> 20 || [ $? -eq 1 ]`'


def test_a_branch_not_taken_is_checked_without_its_values():
    diagnosis = explain('[ -n "$n" ] && expr $n * 2', {"n": ""})
    assert (diagnosis.calls, [fault.code for fault in diagnosis.faults]) == ([], ["glob"])


@pytest.mark.parametrize(
    ("line", "code"),
    [
        ("a=3; expr '$a + 1'", "missing-spaces"),
        ("x=$(expr length abc > pear)", "redirect"),
        (r"version=0.12; expr $version \> 0.9", "text-comparison"),
        (r"load=0.12; expr $load \> 0.9", None),
        ("expr $(wc -l < absent) + 1", None),
        ("n=4; expr $n % 2 && echo odd", None),
        ("set -e; expr abc : '[0-9]'; echo valid", None),
        ('x=abc; if expr "$x" + 0 >/dev/null 2>&1; then echo number; fi', None),
        ("n=5; expr $n > count", None),
        ("expr foo : '.*(.*)'", None),
        ("i=1; i=$(expr $i++)", "foreign-operator"),
        ("set -- 4; expr $1 + 1", None),
    ],
)
def test_close_calls(line, code):
    assert next((fault.code for fault in explain(line).faults), None) == code


@pytest.mark.parametrize(
    ("line", "fixed"), [("expr 3 > 2 > out", r"expr 3 \> 2 > out"), ("expr 2 ** 3", None)]
)
def test_a_fix_does_no_harm(line, fixed):
    assert explain(line).fixed == fixed


def test_the_dialect_is_followed():
    assert explain_paste("expr 1 == 1", Context(BSD, UTF8), {}, {}).fixed == "expr 1 = 1"


@pytest.mark.parametrize(
    ("line", "status"),
    [
        ("while true; do n=$(expr 1 + 1); done", 0),
        ("while :; do while :; do a=x$a$a; done; done", 0),
        ("$(" * 5000, 0),
        ("expr " + "$(" * 5000, 2),
        ("expr " + "1 " * 5000, 1),
        ("expr " + "1+1 " * 300, 1),
        ("x" * 100_000, 2),
        ("f() { f; f; expr 1; }; f", 0),
    ],
    ids=lambda value: str(value)[:20],
)
def test_large_and_endless_lines_end(line, status):
    assert explain(line).status == status


def test_nothing_is_run_and_nothing_is_guessed(sya_expr, tmp_path):
    stdout, _, status = sya_expr("explain", "--json", "touch a; expr $(touch b; echo 1) + `touch c` > d.txt")
    result = json.loads(stdout)
    assert result["calls"] == [
        {"args": [None, "+", None], "value": None, "status": None, "error": None, "certain": False}
    ]
    assert ({finding["code"] for finding in result["findings"]}, result["fixed"], status) == (
        {"unknown", "empty-variable", "not-integer", "word-split"},
        None,
        0,
    )
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("locale", ["C", "C.UTF-8"])
def test_variables_come_from_the_line_then_the_option_then_the_environment(sya_expr, locale):
    options = ["--json", "--var", "a=option", "--var", "b=é"]
    stdout, _, _ = sya_expr(
        "explain", *options, stdin="a=line; expr $a $b $c\n", a="x", b="x", c="env", LANG=locale
    )
    assert json.loads(stdout)["calls"][0]["args"] == ["line", "é", "env"]


@pytest.mark.parametrize(
    ("line", "status"),
    [("expr 日本 : '[red]\x1b' * 2", 1), ("n=$(expr length abc); expr $n + $(date)", 0), ("expr '1", 2)],
    ids=["fault", "notes", "unreadable"],
)
def test_the_report(sya_expr, snapshot, line, status):
    stdout, stderr, actual = sya_expr("explain", line)
    assert (stderr, actual) == ("", status)
    assert stdout == snapshot


@pytest.mark.parametrize(
    ("line", "advises"),
    [
        ("expr 7 * 9", True),
        ("expr 7 * 9 | cat", True),
        ("expr 7 * 9 2>&1 | cat", False),
        ("EXPR_WARN=0 expr 7 * 9", False),
        ("EXPR_WARN=1 expr 7 * 9 2>&1 | cat", True),
        ("expr 7*9", True),
        ("echo $(expr 7*9)", False),
        ("expr 7*9 2>log; cat log", False),
    ],
)
def test_expr_advises_only_people(installed, tmp_path, line, advises):
    (tmp_path / "notes.md").touch()
    terminal = Terminal(installed, line, tmp_path)
    terminal.finish()
    assert (r"expr 7 \* 9" in terminal.text) == advises
    assert terminal.text.startswith(("expr: syntax error: unexpected argument", "7*9"))


@pytest.mark.parametrize(
    ("args", "code"),
    [
        ("+ 1", "empty-variable"),
        ("5 -", "empty-variable"),
        ("a b : a", "word-split"),
        ("a : .x .y", "glob"),
        ("substr old map 2 3", "word-split"),
    ],
)
def test_advice_from_the_arguments_alone(installed, tmp_path, args, code):
    for name in ".x", ".y":
        (tmp_path / name).touch()
    plain, advised = (peers.call(installed / "expr", args.split(), EXPR_WARN=on) for on in "01")
    assert (advised[0], advised[2]) == (plain[0], plain[2])
    assert advised[1].startswith(plain[1])
    assert f"[{code}]".encode() in advised[1]


@pytest.mark.parametrize("text", ["\t';touch made #", "it's", "\x1b[2J\n", "a\udcff"], ids=ascii)
def test_a_suggested_line_keeps_data_as_data_in_sh(tmp_path, text):
    fixed = diagnose_received([text, "-o", "2"], Context(GNU, UTF8)).fixed
    assert subprocess.check_output(["sh", "-c", fixed]) == peers.raw(text + "\n")
    assert list(tmp_path.iterdir()) == []


def test_a_glob_in_a_loop_lists_the_folder_once(monkeypatch):
    listed = []
    monkeypatch.setattr(os, "listdir", lambda folder: listed.append(folder) or [])
    assert len(explain("for k in 1 2 3 4; do expr $k * 2; done").calls) == 4
    assert len(listed) == 1
