"""The EXPR_DEBUG_* variables."""

import re
import shlex

import pytest

from sya_expr.cli.expr import DUMPS
from tests.support.cases import LINES
from tools import peers


@pytest.fixture
def dump(monkeypatch, capfdbinary):
    def run(args, names=DUMPS, locale="C.UTF-8", value="1"):
        plain = peers.ours(args, locale)
        for name in names:
            monkeypatch.setenv(f"EXPR_DEBUG_{name}", value)
        assert peers.ours(args, locale) == plain
        captured = capfdbinary.readouterr()
        assert captured.out == b""
        return captured.err.decode("ascii" if locale == "C" else "utf-8")

    return run


@pytest.mark.parametrize("name", LINES)
def test_all_dumps(dump, snapshot, name):
    text = dump(shlex.split(LINES[name]))
    assert text == snapshot
    assert "\x1b" not in text
    assert max(map(len, text.splitlines())) <= 80


def test_the_c_locale_gets_ascii(dump, snapshot):
    assert dump(["é", "=", "length", "a"], locale="C") == snapshot


@pytest.mark.parametrize("name", DUMPS)
def test_each_dump_stands_alone(dump, name):
    assert dump(["a", ":", "a"], [name]).count("\n\n") == 1


@pytest.mark.parametrize("value", ["", "0"])
def test_off(dump, value):
    assert dump(["1"], value=value) == ""


def test_no_color(dump, monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setenv("FORCE_COLOR", "1")
    colour = re.compile(r"\x1b\[[\d;]*3\dm")
    assert colour.search(dump(["1"]))
    monkeypatch.setenv("NO_COLOR", "1")
    for name in DUMPS:
        monkeypatch.delenv(f"EXPR_DEBUG_{name}")
    assert not colour.search(dump(["1"]))


@pytest.mark.parametrize(
    "args",
    [
        ["("] * 5000 + ["1"] + [")"] * 5000,
        ["length"] * 5000 + ["a"],
        ["1"] + ["+", "1"] * 5000 + ["+"],
        ["a" * 100_000, ":", r"\(a\)" * 5000],
    ],
    ids=["parentheses", "keywords", "sum", "pattern"],
)
def test_long_input_is_elided_with_a_count(dump, args):
    text = dump(args)
    assert re.search(r"\d,\d\d\d", text)
    assert len(text.splitlines()) < 700
