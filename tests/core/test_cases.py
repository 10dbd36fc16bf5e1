"""The recorded answers of other implementations."""

import pytest

from sya_expr.dialects import DIALECTS
from tests.support.cases import load
from tools.peers import ours, raw


@pytest.mark.parametrize(("dialect", "case"), [(name, case) for name in DIALECTS for case in load(name)])
def test_recorded_call(dialect, case):
    assert ours(case["args"], case["locale"], dialect) == (
        raw(case["stdout"]),
        raw(case["stderr"]),
        case["status"],
    )
