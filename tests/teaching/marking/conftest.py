from dataclasses import replace

import pytest

from sya_expr.teaching.marking.programs import marker
from sya_expr.teaching.marking.programs.topics import questions_on
from tests.support.thoroughness import IS_THOROUGH

_QUESTIONS = {}


def _remembered_questions(topic, program):
    how_it_reads = replace(program.io_format, label=None, usual_failure="", seconds=0)
    key = (topic.name, program.task, how_it_reads)
    if key not in _QUESTIONS:
        _QUESTIONS[key] = questions_on(topic, program)
    return _QUESTIONS[key]


@pytest.fixture(autouse=True)
def shared_questions(monkeypatch):
    """Setting the questions is most of the work, and many stand-ins get the same ones."""
    if not IS_THOROUGH:
        monkeypatch.setattr(marker, "questions_on", _remembered_questions)
