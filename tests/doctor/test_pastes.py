"""`explain` on text as people paste it."""

import json
import subprocess

import pytest

from sya_expr.context import Context
from sya_expr.dialects import DIALECTS
from sya_expr.doctor import explaining, report
from sya_expr.text import UTF8
from sya_expr.views.terminal.screen import render
from tests.support.cases import load
from tests.support.mistakes import explain

PASTES = load("pastes") + load("more_pastes")


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("case", PASTES, ids=lambda case: ascii(case["text"][:60]))
def test_recorded_paste(gnu, installed, tmp_path, case):
    for name in case.get("files", []):
        (tmp_path / name).touch()
    context, variables = Context(DIALECTS[case.get("dialect", "gnu")], UTF8), case.get("vars", {})
    diagnosis = explaining.explain(case["text"], context, {}, variables, case.get("shell", ""))
    faults = [fault.code for fault in diagnosis.faults]
    if "mention" in case:
        assert case["mention"] in [finding.code for finding in diagnosis.findings]
    else:
        assert bool(faults) == bool(case["fault"])
        assert case["fault"] in (None, "*", *faults)
    assert diagnosis.status != 2
    if "calls" in case:
        real = iter(call["args"] for call in case["calls"])
        for call in diagnosis.calls:
            assert not call.is_certain or any(None in call.args or call.args == args for args in real)
    if cure := case.get("cure"):
        printed = render(report.explanation(diagnosis, 40), UTF8, width=40).decode()
        assert diagnosis.fixed in printed
        ours = [{"PATH": f"{installed}:/usr/bin:/bin", "EXPR_DIALECT": name} for name in DIALECTS]
        for where in [{"PATH": f"{gnu.parent}:/usr/bin:/bin"}, *ours * cure.get("everywhere", 0)]:
            env = {"LANG": "C.UTF-8", **variables, **cure.get("vars", {}), **where}
            command = [*cure.get("shell", "bash").split(), "-c", diagnosis.fixed]
            done = subprocess.run(command, env=env, capture_output=True, text=True)
            assert (done.stdout, done.stderr) == (cure["stdout"], "")


@pytest.mark.parametrize(
    ("text", "fixed"),
    [
        ("I ran:\n\nx=$(expr $a * 2)\n\nand it doesn't work", "\nx=$(expr $a \\* 2)"),
        ("++ expr 3 a.txt b.txt 2\n+ x=", r"expr 3 \* 2"),
        ("+ expr 3 * 2", None),
        ("# expr is old\necho hi", None),
        ("  - run: |\n      expr ${{ inputs.n }} * 2\n  - uses: x", r"expr ${{ inputs.n }} \* 2"),
        ("all:\n\techo $$(expr $(N)+$$m)", "all:\n\techo $$(expr $(N) + $$m)"),
        ('sh -c "expr $a+\\$b"', 'sh -c "expr $a + \\$b"'),
        ("\ufeffif true; then\r\n expr 2 * 3\r\nfi\r\n", "if true; then\n expr 2 \\* 3\nfi\n"),
        ("# sum\rexpr 1+2\r", "# sum\nexpr 1 + 2\n"),
        ("x = `expr 1 + 2`", "x=`expr 1 + 2`"),
        ("x=${expr 1 + 2}", "x=$(expr 1 + 2)"),
        ("if [ expr $a % 2 -eq 0 ]; then", "if [ $(expr $a % 2) -eq 0 ]; then"),
        ('expr 3 $op 4; expr $a $b; expr "$@" > $log', None),
    ],
)
def test_other_spellings(text, fixed):
    assert explain(text).fixed == fixed
    assert bool(explain(text).faults) == bool(fixed)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("set x (expr 1 + 2)", "this is fish"),
        ("#!/bin/csh\nexpr 1", "this is csh"),
        ("ssh host expr 2", "not checked"),
    ],
)
def test_what_cannot_be_checked_is_said_plainly(text, words):
    assert words in explain(text).findings[0].message


def test_a_span_is_in_the_text_as_pasted(sya_expr):
    text = "me@box:~$ n=2\nme@box:~$ expr $n * 3\n"
    (finding,) = json.loads(sya_expr("explain", "--json", stdin=text)[0])["findings"]
    assert (text[slice(*finding["span"])], finding["cure"]) == ("*", "safe")
