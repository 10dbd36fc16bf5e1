"""Edits under quotes, backquotes and hosts, judged by a real shell."""

import pytest

from tests.support.layers import HOSTS, trials
from tests.support.thoroughness import draws


@pytest.mark.usefixtures("gnu")
def test_no_edit_changes_a_command_that_worked():
    results = list(trials(seed=1, count=draws(150, at_least=50)))
    assert [(text, edited) for _, text, edited, is_alike in results if not is_alike] == []
    assert {host for host, *_ in results} == set(HOSTS)
