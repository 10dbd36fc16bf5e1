"""The recorded answers of other implementations."""

import json
from pathlib import Path

import pytest

from tests.peers import ours, raw


def load(name):
    lines = (Path(__file__).parent / "cases" / f"{name}.jsonl").read_text("utf-8").splitlines()
    return [json.loads(line) for line in lines]


@pytest.mark.parametrize("case", load("gnu"))
def test_recorded_call(case):
    assert ours(case["args"], case["locale"]) == (raw(case["stdout"]), raw(case["stderr"]), case["status"])
