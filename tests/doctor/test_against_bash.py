"""On random scripts, the doctor says nothing false, and its safe fixes do no harm."""

import random

import pytest

from sya_expr.context import Context
from sya_expr.dialects import GNU
from sya_expr.doctor.check import check
from sya_expr.doctor.explainer import Explainer
from sya_expr.doctor.hosts.sources import Source
from sya_expr.text import UTF8
from tests.support import scripts
from tests.support.thoroughness import draws


def false_claims(text, gnu):
    real = iter(scripts.run(text, gnu, given="6")[3])
    certain = [
        call.args for call in Explainer(Context(GNU, UTF8)).examine(Source(text)).calls if call.is_certain
    ]
    return [args for args in certain if not any(None in args or args == other for other in real)], len(
        certain
    )


@pytest.mark.parametrize("seed", range(draws(10)))
def test_every_certain_call_happens(gnu, tmp_path, monkeypatch, seed):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "one").touch()
    rng, claims = random.Random(seed), 0
    for _ in range(25):
        false, made = false_claims(text := scripts.script(rng), gnu)
        assert false == [], text
        claims += made
    assert claims > 25


@pytest.mark.parametrize("seed", range(draws(6)))
def test_a_safe_fix_never_changes_a_run_that_worked(gnu, seed):
    rng, compared = random.Random(seed), 0
    while compared < 3:
        text = scripts.script(rng, slips=0.15)
        fixed = check(Source(text), Context(GNU, UTF8), fixes=True)[0].fixed
        if fixed and not (before := scripts.run(text, gnu, given="6"))[1]:
            assert scripts.run(fixed, gnu, given="6") == before, text
            compared += 1
