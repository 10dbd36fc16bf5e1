"""The doctor's reader gives the arguments that bash gives."""

import contextlib
import random
import re
import subprocess

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from sya_expr.context import Context
from sya_expr.dialects import GNU
from sya_expr.doctor import json_report, report
from sya_expr.doctor.check import check
from sya_expr.doctor.hosts.kinds import HOSTS
from sya_expr.doctor.hosts.sources import Source
from sya_expr.quoting import quote
from sya_expr.text import UTF8
from sya_expr.tracing.views.terminal.screen import render
from tests.support.mistakes import explain
from tests.support.thoroughness import draws
from tools import peers

VARIABLES = {"n": "7", "e": "", "s": " a  b ", "g": "*.txt", "p": r"\(.*\)", "c": "x:y::z", "q": 'it\'s "q"'}
FILES = ["a.txt", "b c.txt", "B", ".hid", "7"]
NAMES = [*VARIABLES, "unset"]
LITERALS = [
    *"ab17+-=:/.,%é#*?",
    "[ab]",
    "[!a]*",
    ".*",
    r"\*",
    r"\ ",
    r"\(",
    "\\\\",
    r"\$",
    "''",
    '""',
    r"$'\t\x41'",
]
QUOTABLE = [*"ab *?(|;#", r"\(", "\\\\", r"\$"]


def expansion(rng, depth):
    name = rng.choice(NAMES)
    roll = rng.random()
    if roll < 0.2 and depth:
        inner = call(rng, depth - 1)
        return (
            f"$({inner})"
            if rng.random() < 0.6
            else "`" + inner.replace("\\", "\\\\").replace("`", "\\`") + "`"
        )
    if roll < 0.5:
        operator = rng.choice([":-", "-", ":+", ":=", "#", "%", "##", "%%"])
        return "${" + name + operator + rng.choice(["", "x y", '"x y"', "$n", "*:", "?", "'z'"]) + "}"
    return rng.choice([f"${name}", f"${{{name}}}", f"${{#{name}}}"])


def piece(rng, depth):
    roll = rng.random()
    if roll < 0.45:
        return rng.choice(LITERALS)
    if roll < 0.55:
        return "'" + "".join(rng.choices([*QUOTABLE, '"', "$n"], k=2)) + "'"
    if roll < 0.75:
        return (
            '"' + "".join(rng.choice([rng.choice(QUOTABLE), "'", expansion(rng, depth)]) for _ in "12") + '"'
        )
    return expansion(rng, depth)


def call(rng, depth=2):
    words = ["".join(piece(rng, depth) for _ in range(rng.randint(1, 3))) for _ in range(rng.randint(1, 2))]
    words = [word.lstrip("#") or "0" for word in words]
    return " ".join(
        ["expr", *(words if rng.random() < 0.6 else [rng.choice(["$n", "0"]), "-", rng.choice("17")])]
    )


def line(rng):
    a, b, c = (call(rng) for _ in "abc")
    return rng.choice(["", "", "set -e; ", "IFS=': '; ", "set -f; "]) + rng.choice(
        [
            a,
            f"{a} && {b} || {c}",
            f"e=$({a}); {b}",
            f"if {a} >/dev/null; then {b}; else {c}; fi",
            f"{a} >new.txt 2>&1; {b} <absent; {c}",
            f"s=1 {a}; (n=0; {b}); ! {c}",
            f'while [ "$n" -lt 9 ]; do n=`expr "$n" + 1`; {a}; done',
            f"case $n in 1|*.txt) {a};; [0-9]) {b} ;; *) {c}; esac",
            f"for e in 1 '2 3'; do {a}; done",
        ]
    )


@pytest.fixture
def calls_of_bash(gnu, tmp_path, monkeypatch):
    """Moves to a new folder, and gives the calls that bash makes there."""
    folder, log = tmp_path / "work", tmp_path / "log"
    folder.mkdir()
    monkeypatch.chdir(folder)
    for name in FILES:
        (folder / name).touch()
    prelude = f"""expr() {{ printf '%s\\0' "$@" $'\\1' >>{log}; {gnu} "$@"; }}; shopt -s globskipdots\n"""

    def run(text):
        log.write_bytes(b"")
        command = ["bash", "-c", peers.raw(prelude + text)]
        subprocess.run(command, env={"LC_ALL": "C.UTF-8", **VARIABLES}, capture_output=True, timeout=20)
        with contextlib.suppress(FileNotFoundError):
            (folder / "new.txt").unlink()
        return [entry.split("\0")[:-1] for entry in UTF8.decode(log.read_bytes()).split("\1\0")[:-1]]

    return run


@settings(max_examples=draws(300))
@given(st.integers(0, 1999))
@example(1436)  # it unsets a name that is not ASCII
def test_the_arguments_are_bashs(calls_of_bash, seed):
    text = line(random.Random(seed))
    others = set(re.findall(r"\$\{?#?([a-z]\w*)", text)) - VARIABLES.keys()
    calls = explain(f"unset {' '.join(others)}; {text}", VARIABLES).calls
    assert [call.args for call in calls] == calls_of_bash(text), text


@settings(max_examples=draws(100))
@given(
    st.text(
        st.characters(exclude_characters="\0\1", exclude_categories=["Cs"]) | st.sampled_from("'\"\\$`*!~{ ")
    )
)
def test_quoted_text_stays_text(calls_of_bash, text):
    assert calls_of_bash(f"expr {quote(text)}") == [[text]]


SCRAPS = [
    *"()|&<>;'\"`\\$*?[]{}#=!~+-:\n\t\0“”\xa0\udcff1a",
    *[
        "expr ",
        "expr ",
        " ",
        " ",
        " ",
        "$(",
        "${",
        "$((",
        "$'",
        "$n",
        "$e",
        "$s",
        "if ",
        "; then ",
        "; fi",
        "while ",
    ],
    *[
        "; do ",
        "; done",
        "case ",
        ";;",
        "esac",
        "for ",
        " in ",
        "&&",
        "||",
        "n=",
        "set -e;",
        " : ",
        "length ",
        "index ",
        "[[ ",
        " ]]",
        "1.5",
        *[
            "f() {",
            "<<E\n",
            "sh -c '",
            "$ ",
            "+ ",
            "RUN ",
            "run: ",
            "$(shell ",
            "\n\t",
            "\r\n",
            "$$",
            "a=(",
            "local ",
        ],
    ],
]


@settings(max_examples=draws(1500))
@given(
    st.lists(st.sampled_from(SCRAPS), max_size=16).map("".join) | st.text(), st.sampled_from(["", "expr "])
)
@example("case a \x1b[31m", "")
def test_any_text_gets_a_diagnosis(text, start):
    diagnosis = explain(start + text, VARIABLES)
    assert not re.search(
        "[\0-\b\v-\x1f\x7f-\x9f]", render(report.explanation_parts(diagnosis, 80), UTF8).decode()
    )
    spans = [finding["span"] for finding in json_report.as_data(diagnosis)["findings"]]
    assert all(0 <= first <= last <= len(start + text) for first, last in spans)
    for host in HOSTS:
        before, _ = check(Source(start + text, host), Context(GNU, UTF8), fixes=True, unsafe=True)
        assert all(finding.line >= 1 for finding in before.findings)
