"""The recorded answers of other implementations."""

import json
from pathlib import Path

import pytest

from sya_expr.dialects import DIALECTS
from tests.peers import ours, raw


def load(name):
    lines = (Path(__file__).parent / "cases" / f"{name}.jsonl").read_text("utf-8").splitlines()
    return [json.loads(line) for line in lines]


@pytest.mark.parametrize(("dialect", "case"), [(name, case) for name in DIALECTS for case in load(name)])
def test_recorded_call(dialect, case):
    assert ours(case["args"], case["locale"], dialect) == (
        raw(case["stdout"]),
        raw(case["stderr"]),
        case["status"],
    )
