"""At a terminal, `expr` loads the doctor only for a call that may have a fault."""

import random
import subprocess
import sys

import pytest

from sya_expr.cli.advice import looks_sound
from sya_expr.context import Context
from sya_expr.dialects import GNU
from sya_expr.doctor.arguments import diagnose_received
from sya_expr.portability import answer_in
from sya_expr.text import UTF8
from tests.support.thoroughness import draws

OPERANDS = "0 1 7 -3 007 1.5 +5 5k 1+2 5++ (1) a abc v x and length index - + ( ) .hidden a.txt – é"
PATTERNS = r". .* a+ [0-9]+ \d [0-9]*\d* (a|b) a\|b \(.\) a? [[:<:]]a [[:digit:]]* .hidden ^a .*?c"
SIGNS = "+ - * / % < <= = == != >= > | &"


def random_call(rng):
    def operand():
        return rng.choice([*OPERANDS.split(), "", "a b"])

    def sign():
        return rng.choice(SIGNS.split())

    def pattern():
        return "".join(rng.sample(PATTERNS.split(), rng.randint(1, 2)))

    return rng.choice(
        [
            [operand()],
            [operand(), operand()],
            ["length", operand()],
            ["index", operand(), operand()],
            ["substr", operand(), operand(), operand()],
            [operand(), ":", pattern()],
            ["match", operand(), pattern()],
            [operand(), sign(), operand()],
            [operand(), sign(), operand(), sign(), operand()],
        ]
    )


def test_a_call_that_looks_sound_has_no_fault(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ".hidden", "a.txt", "abc":
        (tmp_path / name).touch()
    rng, context = random.Random(31), Context(GNU, UTF8)
    calls = [random_call(rng) for _ in range(draws(3000))]
    sound = [args for args in calls if looks_sound(args, answer_in(GNU, args, UTF8).status, context)]
    assert len(sound) > len(calls) // 10
    assert [args for args in sound if diagnose_received(args, context).faults] == []


@pytest.mark.parametrize(
    ("args", "loads_it"),
    [
        (["41", "+", "1"], False),
        (["length", "harbour"], False),
        (["X/usr/lib/libz.so", ":", r"X.*/\([^/]*\)$"], False),
        (["1+2"], True),
        (["1", "+"], True),
    ],
)
def test_the_doctor_is_loaded_only_when_needed(args, loads_it):
    command = [sys.executable, "-X", "importtime", "-c", "from sya_expr.cli import expr; expr.main()", *args]
    imports = subprocess.run(command, env={"EXPR_WARN": "1"}, capture_output=True, text=True).stderr
    assert ("sya_expr.doctor" in imports) == loads_it
