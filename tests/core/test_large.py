"""Large inputs give the right value or name a limit. Their speed is the benchmarks' concern."""

import random

import pytest

from sya_expr import ExprError, build_ast, evaluate
from sya_expr.bre import automaton, matcher
from sya_expr.bre.nodes import CharSet
from sya_expr.cli.expr import answer
from sya_expr.context import Context
from sya_expr.dialects import GNU
from sya_expr.doctor.arguments import diagnose_received
from sya_expr.text import UTF8
from tests.support.thoroughness import draws
from tools import generators, peers

RUN = "a" * 20_000
VALUES = {
    "parentheses": (["("] * 20_000 + ["1"] + [")"] * 20_000, "1"),
    "keywords": (["length"] * 20_000 + ["a"], "1"),
    "short circuits": (["0", "|", "("] * 10_000 + ["7"] + [")"] * 10_000, "7"),
    "growing product": (["2"] + ["*", "2"] * 9_999, str(2**10_000)),
    "negative zero": (["-" + "7" * 5000, "%", "7"], "0"),
    "substr far out": (["substr", "hello", "2", "9" * 5000], "ello"),
    "star in a star": ([RUN, ":", r"\(a*\)*[bc]"], ""),
    "alternatives": ([RUN, ":", r"\(a\|aa\)*[bc]"], ""),
    "many stars": ([RUN, ":", "a*" * 5000 + "[bc]"], "0"),
    "halves": ([RUN, ":", r"\(.*\)\1$"], RUN[:10_000]),
    "interval squared": ([RUN, ":", r"a\{1,100\}\{1,100\}"], "10000"),
    "long interval": (["ab" * 3000, ":", r"\(ab\)\{1,32767\}$"], "ab"),
    "nested groups": (["a", ":", r"\(" * 20_000 + "a" + r"\)" * 20_000], "a"),
    "nested plus": (["aaa", ":", r"\(" * 500 + "a" + r"\+\)" * 500], "aaa"),
}


@pytest.mark.parametrize("name", VALUES)
def test_value(name):
    args, expected = VALUES[name]
    assert evaluate(args).text == expected


@pytest.mark.parametrize("dialect", ["bsd", "busybox"])
@pytest.mark.parametrize("name", VALUES)
def test_other_dialects_end_cleanly(name, dialect):
    _, stderr, status = peers.ours(VALUES[name][0], dialect=dialect)
    assert stderr.count(b"\n") == (status > 1)


def test_a_deep_tree():
    assert build_ast(VALUES["keywords"][0]).token.text == "length"


@pytest.mark.parametrize(
    ("limit", "pattern"),
    [
        (None, r"\(ab\)\{400\}\{400\}"),
        ("MOST_STEPS_WITH_REFERENCES", r"\(a*\)*\1[bc]"),
        ("MOST_REMEMBERED", r"\(a*\)*\1[bc]"),
    ],
)
def test_a_limit_is_named(monkeypatch, limit, pattern):
    if limit:
        monkeypatch.setattr(matcher, limit, 10_000)
    with pytest.raises(ExprError, match="limit") as caught:
        evaluate([RUN, ":", pattern])
    assert caught.value.status == 3


def test_a_bracket_does_not_remember_every_character():
    members = CharSet(UTF8, negated=True)
    assert all(members[chr(code)] for code in range(0x4E00, 0x9C20))
    assert len(members) < 500


def test_advice_does_not_repeat_a_costly_match(monkeypatch):
    runs = []
    explore = matcher.explore
    monkeypatch.setattr(matcher, "explore", lambda *args, **more: runs.append(1) or explore(*args, **more))
    args, context = ["ab" * 9, ":", r"\(ab\)\{1,200\}\{1,50\}+*"], Context(GNU, UTF8)
    assert answer(args, context)[2] == 0
    runs.clear()
    diagnose_received(args, context)
    assert runs == []


@pytest.mark.parametrize("dialect", ["gnu", "bsd", "freebsd", "alpine"])
def test_the_automaton_changes_no_answer(monkeypatch, dialect):
    rng = random.Random(7)
    calls = [generators.pattern_call(rng) for _ in range(draws(1500))]
    calls = [[subject * rng.randint(1, 3), ":", pattern] for subject, _, pattern in calls]
    backtracked = [peers.ours(args, dialect=dialect) for args in calls]
    monkeypatch.setattr(matcher, "QUICK_STEPS", 0)
    assert [peers.ours(args, dialect=dialect) for args in calls] == backtracked


@pytest.mark.parametrize(
    "pattern", [r"\(\(.\|..\|...\)*\)\{20\}[xy]", r"\([a-z0-9]* *\)*$", r"\(\<w[0-9]\{1,4\} \)*"]
)
def test_a_long_match_needs_few_steps(gnu, monkeypatch, pattern):
    args = [" ".join(f"w{number}" for number in range(3000)), ":", pattern]
    monkeypatch.setattr(matcher, "MOST_STEPS", 60_000)
    assert peers.ours(args) == peers.call(gnu, args)


COUNTED = {
    "fields": ("abcd," * 120, r"\([^,]*,\?\)\{1,100\}"),
    "words": ("ab " * 140, r"\(\w* *\)\{1,100\}"),
    "required rounds": ("ab," * 90, r"\([ab]*,\?\)\{80\}"),
    "branches": ("aab" * 100, r"\(a\|aa\|ab\|b\)\{50,120\}b"),
    "nested": ("ab ab," * 60, r"\(\([ab]* \?\)\{1,4\},\?\)\{1,40\}"),
    "edges of words": ("ab cd " * 60, r"\(\<[a-z]\+\> \?\| \)\{1,100\}"),
}


@pytest.mark.parametrize("name", COUNTED)
def test_a_counted_repeat_is_matched_without_backtracking(gnu, monkeypatch, name):
    subject, pattern = COUNTED[name]
    monkeypatch.setattr(matcher, "QUICK_STEPS", 0)
    monkeypatch.setattr(matcher, "MOST_STEPS", 0)
    assert peers.ours([subject, ":", pattern]) == peers.call(gnu, [subject, ":", pattern])


@pytest.mark.parametrize("count", [500, 1500])  # above 1,000 the rounds are laid out in another way
def test_the_work_on_a_counted_repeat_does_not_grow_with_its_square(monkeypatch, count):
    monkeypatch.setattr(automaton, "MOST_WORK", 400 * count)
    monkeypatch.setattr(matcher, "MOST_STEPS", 10 * count)
    fields = [f"{number % 10}," for number in range(count + 100)]
    assert evaluate(["".join(fields), ":", rf"\([^,]*,\?\)\{{1,{count}\}}"]).text == fields[count - 1]


def test_where_the_automaton_gives_up_the_backtracker_goes_on(monkeypatch):
    monkeypatch.setattr(automaton, "MOST_WORK", 0)
    assert evaluate(["ab" * 9000 + "c", ":", r"\(a\|b\)*c"]).text == "b"


def test_no_limit_is_lower_than_a_release_had():
    assert matcher.MOST_STEPS >= 20_000_000
    assert matcher.MOST_STEPS_WITH_REFERENCES >= 2_000_000
    assert matcher.MOST_REMEMBERED >= 1_500_000
