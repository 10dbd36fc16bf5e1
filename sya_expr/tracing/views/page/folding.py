"""Finds the calls of recursive descent that only pass through: they call on, and take no token."""

from dataclasses import dataclass
from typing import NamedTuple

from sya_expr.tracing.record import Record


class Fold(NamedTuple):
    """What folding hides at one step."""

    is_skipped: bool  # the step only makes or ends such a call
    depths: list[int]  # where such calls are on the stack


@dataclass
class _Call:
    only_passes: bool = True  # until a later step shows otherwise


def folds_of(record: Record) -> list[Fold]:
    """One for each step."""
    stack: list[_Call] = []
    states: list[tuple[_Call | None, list[_Call]]] = []
    for step in record.steps:
        made_or_ended = None
        if step.action == "call":
            made_or_ended = _Call()
            stack.append(made_or_ended)
        elif step.action == "return":
            made_or_ended = stack.pop()
        elif stack:
            stack[-1].only_passes = False
        states.append((made_or_ended, list(stack)))

    folds = []
    for made_or_ended, calls in states:
        depths = [depth for depth, call in enumerate(calls) if call.only_passes]
        folds.append(Fold(made_or_ended is not None and made_or_ended.only_passes, depths))
    return folds
