"""The recorded answers of other implementations."""

import re

import pytest

from sya_expr.dialects import DIALECTS
from tests.support.cases import load
from tools.peers import ours, raw


@pytest.mark.parametrize(("dialect", "case"), [(name, case) for name in DIALECTS for case in load(name)])
def test_recorded_call(dialect, case):
    stdout, stderr, status = ours(case["args"], case["locale"], dialect)
    assert (stdout, status) == (raw(case["stdout"]), case["status"])
    # FreeBSD tells apart the faults of an unclosed interval or bracket in a way of its own.
    if dialect != "freebsd" or not re.search("braces|brackets|repetition count", case["stderr"]):
        assert stderr == raw(case["stderr"])
