"""Edits to random Makefiles, judged by real make."""

import shutil

import pytest

from tests.support.makefiles import EDITS, trials
from tests.support.thoroughness import draws


@pytest.mark.skipif(not shutil.which("make"), reason="make is not installed")
@pytest.mark.usefixtures("gnu")
def test_no_edit_changes_a_makefile_that_worked():
    results = list(trials(seed=19, count=draws(200)))
    assert [(name, text, edited) for name, text, edited, is_alike in results if not is_alike] == []
    assert {name for name, *_ in results} == set(EDITS)
