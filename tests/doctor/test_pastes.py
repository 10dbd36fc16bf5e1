"""`explain` on text as people paste it."""

import json
import re
import subprocess

import pytest

from sya_expr.context import Context
from sya_expr.dialects import DIALECTS
from sya_expr.doctor import report
from sya_expr.doctor.explain import explain as explain_paste
from sya_expr.text import UTF8
from sya_expr.tracing.views.terminal.screen import render
from tests.support.cases import load
from tests.support.mistakes import bash, explain

PASTES = load("pastes") + load("more_pastes")


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("case", PASTES, ids=lambda case: ascii(case["text"][:60]))
def test_recorded_paste(gnu, installed, tmp_path, case):
    for name in case.get("files", []):
        (tmp_path / name).touch()
    context, variables = Context(DIALECTS[case.get("dialect", "gnu")], UTF8), case.get("vars", {})
    diagnosis = explain_paste(case["text"], context, {}, variables, case.get("shell", ""))
    faults = [fault.code for fault in diagnosis.faults]
    if "never" in case:
        assert not any(re.search(case["never"], f"{each.message} {each.help}") for each in diagnosis.findings)
    if case.get("unfixed"):
        assert diagnosis.fixed is None
    if "first" in case:
        assert diagnosis.findings[0].code == case["first"]
    elif "mention" in case:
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
        printed = render(report.explanation_parts(diagnosis, 40), UTF8, width=40).decode()
        notes = [each for each in diagnosis.findings if each.code == case.get("mention")]
        fixed = diagnosis.fixed or notes[0].suggestions[0].text
        assert fixed in printed
        ours = [{"PATH": f"{installed}:/usr/bin:/bin", "EXPR_DIALECT": name} for name in DIALECTS]
        for where in [{"PATH": f"{gnu.parent}:/usr/bin:/bin"}, *ours * cure.get("everywhere", 0)]:
            env = {"LANG": "C.UTF-8", **variables, **cure.get("vars", {}), **where}
            command = [*cure.get("shell", "bash").split(), "-c", fixed]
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
        ("n=0\nwhile :; do\n\tn=$(expr $n + 1)\ndone", None),
        ("ls \\\n\t-l $(expr $n + 1)", None),
        ("cat <<E\nUsage:\n\tprog $(expr $n + 1)\nE", None),
        ('os.system("expr %d mod 2" % n)', 'os.system("expr %d %% 2" % n)'),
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


@pytest.mark.parametrize(
    ("text", "commands"),
    [
        ("Hi, when I run expr 5 + 3 I get nothing. What's wrong?", "expr 5 + 3"),
        ("It's about `expr 5 + 3`, which isn't right", "expr 5 + 3"),
        ("[12:00:01] n=2\n[12:00:01] expr $n + 1\n[12:00:02] ERROR it failed", "n=2\nexpr $n + 1"),
        ("@@ -1,2 +1,2 @@\n n=2\n-expr 1\n+expr $n + 1", "n=2\nexpr $n + 1"),
        ("    11\tn=2\n    12\texpr $n + 1   <-- here", "n=2\nexpr $n + 1"),
        ("expr 1 + 2 // this fails\ngrep // main.c", "expr 1 + 2\ngrep // main.c"),
        (
            "Die() { exit; }\nDie this is it\nfail the build\nexpr 1",
            "Die() { exit; }\nDie this is it\nfail the build\nexpr 1",
        ),
        ("WORKDIR /a\nRUN expr 1\nRUN rm -r *\nRUN expr 2", "expr 1\nexpr 2"),
        ("> expr 1 + 2\n3", "expr 1 + 2"),
        ("run: >\n  expr 1\n  + 2", "expr 1 + 2"),
        ('echo "a\nThis is it -> kept\n"\nexpr 1 + 2', 'echo "a\nThis is it -> kept\n"\nexpr 1 + 2'),
        ("cat <<E\nThis is kept.\nE\nexpr 1 + 2", "cat <<E\nThis is kept.\nE\nexpr 1 + 2"),
        ('error "it is not"\nRscript a.R\nexpr 1 + 2', 'error "it is not"\nRscript a.R\nexpr 1 + 2'),
    ],
)
def test_the_commands_amid_noise(text, commands):
    assert explain(text).text == commands


@pytest.mark.parametrize(
    ("text", "codes"),
    [
        ("x=$(expr $n + 1)\nexpr: non-integer argument", ["not-integer"]),
        ('x=$(expr "$n" + 1)\nexpr: non-integer argument', ["not-integer", "empty-variable"]),
        ("expr: syntax error: unexpected argument '-eq'", ["foreign-operator"]),
        ("expr: not a decimal number: ''", ["empty-variable"]),
        ("+ set -e\n++ expr 1 - 1\n+ echo 0", ["zero-status"]),
        ("bash: expr 1 + 2: command not found", ["not-called"]),
        ("expr: syntax error: unexpected argument '=='", ["not-portable"]),
        ("echo $(expr 1 - 1)", []),
        ('expr "$n" + 0 >/dev/null 2>&1; [ $? -lt 2 ]', []),
        ('expr "$n" % 2 >/dev/null || echo even', ["empty-variable", "not-integer"]),
    ],
)
def test_the_notes(text, codes):
    assert [(each.code, each.severity) for each in explain(text).findings] == [
        (code, "note") for code in codes
    ]


def test_both_ways_to_compare_are_shown(gnu):
    (finding,) = explain("expr 1.75 \\> 1.8").findings
    ways = {each.purpose: bash(each.text, {}, gnu.parent) for each in finding.suggestions}
    assert ways == {"if they are versions": "1\n", "if they are decimals": "0\n"}


@pytest.mark.parametrize(
    ("value", "printed"), [("7", "14\n"), ("3000000000", "6000000000\n"), ("7.5", "15\n")]
)
def test_awk_takes_fractions_and_gives_integers_the_same(gnu, value, printed):
    note = explain('expr \\( "$n" + 010 / 3 - 3 \\) \\* 2').findings[-1]
    assert bash(note.suggestions[0].text, {"n": value}, gnu.parent) == printed


def test_a_file_gets_a_pointer_to_check(sya_expr, tmp_path):
    (tmp_path / "my build.sh").write_text("expr 2 * 3")
    assert sya_expr("explain", "my build.sh")[1].endswith("sya-expr check 'my build.sh'\n")
