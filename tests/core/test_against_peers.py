"""Seeded random calls, compared with the real programs."""

import itertools
import random
import shutil

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sya_expr.context import Context
from sya_expr.dialects import GNU
from sya_expr.text import UTF8
from tests.support.thoroughness import draws
from tools import generators, peers, posix

RANDOMS = st.randoms(use_true_random=False)
LOCALES = st.sampled_from(list(peers.LOCALES))


def test_the_oracle_is_not_ours(gnu):
    assert b"sya-expr" not in peers.call(gnu, ["--version"])[0]
    assert peers.call(gnu, ["1"], EXPR_DEBUG_RPN="1") == (b"1\n", b"", 0)


@settings(max_examples=draws(600))
@given(RANDOMS, LOCALES)
def test_expressions_agree_with_gnu(gnu, rng, locale):
    args = generators.expression_call(rng)
    assert peers.ours(args, locale) == peers.call(gnu, args, locale)


@settings(max_examples=draws(600))
@given(st.integers(0, 4999), LOCALES)
def test_patterns_agree_with_gnu_unless_it_breaks_posix(gnu, seed, locale):
    args = generators.pattern_call(random.Random(seed))
    ours, theirs = peers.ours(args, locale), peers.call(gnu, args, locale, timeout=2)
    assert ours == theirs or posix.verdict(args, locale, ours, theirs) in posix.PEER_IS_WRONG


@pytest.mark.parametrize("make_call", [generators.expression_call, generators.pattern_call])
def test_99_percent_agree_with_busybox(make_call):
    busybox = shutil.which("busybox") or pytest.skip("BusyBox is not installed")
    rng = random.Random(5)
    calls = [(make_call(rng), rng.choice(list(peers.LOCALES))) for _ in range(draws(1500))]
    differing = [
        call for call in calls if peers.ours(*call, "busybox") != peers.call(busybox, *call, timeout=2)
    ]
    assert len(differing) <= len(calls) // 100, differing


def test_every_small_pattern_gives_a_longest_match():
    context = Context(GNU, UTF8)
    pieces = ["a", "b*", r".\?", r"\(a*\)", r"\(a\|ab\)*", r"\(b*\)\{1,2\}", r"a\{2,3\}", r"\|", r"\b"]
    for parts in itertools.product(pieces, repeat=3):
        for subject in "", "ab", "aab", "abab", "bbaa", "aaaaa":
            pattern = "".join(parts)
            value = peers.ours([subject, ":", pattern])[0].decode()[:-1]
            assert value in posix.answers(subject, pattern, context)[1], (subject, pattern)


@pytest.mark.parametrize(
    ("subject", "pattern"),
    [
        ("aa", r"\(^a\)\{1,2\}"),
        ("aaaaa", r".\(\>a\)\{0,2\}"),
        ("bbbaaa", r"\(\(b\{0,2\}\)*a\{0,2\}\)*b\?b*"),
        ("aab", r"\(a\)\{0,2\}\(\1\+b\)"),
        ("aaaa", r"\(\(^\|a\|^\)\)\+a."),
        ("b", r"\(b*\)*\1"),
        ("a", r"\(a*b\?\)*\1\?"),
    ],
)
def test_hard_patterns_get_the_posix_answer(subject, pattern):
    expected, _ = posix.answers(subject, pattern, Context(GNU, UTF8))
    assert peers.ours([subject, ":", pattern])[0].decode() == expected + "\n"
