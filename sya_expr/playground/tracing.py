"""A record as the playground replays it, with the moves that Predict offers."""

from sya_expr.playground.request import Reply
from sya_expr.teaching.tasks import CHOICES, choices_for
from sya_expr.tracing.record import Record
from sya_expr.tracing.views.page.replay import replay_data


def trace_of(record: Record) -> Reply:
    actions = dict.fromkeys([*choices_for([record]), "error"])  # offered always, or it would be a hint
    return {"replay": replay_data(record), "choices": [[action, CHOICES[action]] for action in actions]}
