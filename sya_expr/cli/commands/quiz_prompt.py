"""The quiz in the terminal: asks for each move of a record, and keeps the score."""

import os
from collections.abc import Callable

from rich.text import Text

from sya_expr.cli.common import failing_as, put
from sya_expr.decoding import read_lines
from sya_expr.teaching.tasks import CHOICES, choices_for
from sya_expr.tracing.record import Record
from sya_expr.tracing.views import labels
from sya_expr.tracing.views.terminal import dumps, scenes
from sya_expr.tracing.views.terminal.screen import heading, prose, render, width_of


def ask(record: Record, origin: str) -> None:
    locale = record.context.locale

    def show(*lines: Text | str) -> None:
        put(render(lines, locale, 1))

    replies = (line for lines in read_lines(lambda: os.read(0, 4096), locale) for line in lines)
    choices = choices_for([record])
    show(dumps.title(record), f"{origin} Predict each move, by its number or name. q quits.".strip(), "")
    if record.is_read_backwards:
        show(f"The input is {labels.of_direction(record)}.", "")
    show(*(f"  {number} {action:<8} {CHOICES[action]}" for number, action in enumerate(choices, 1)))
    right = asked = 0
    for step in record.steps:
        show(
            "",
            heading(f"Move {step.number} of {record.steps.total}"),
            *scenes.yard(record, asked, width_of(1)),
        )
        if not (guess := _guess(choices, lambda: next(replies, "q"))):
            break
        asked += 1
        right += guess == step.action
        mark = ("Right: ", "value") if guess == step.action else (f"No, it is {step.action}: ", "error")
        show(Text.assemble(mark, prose(step.reason + ".")))
    else:
        show("", *scenes.yard(record, asked, width_of(1)), dumps.result(record))
    show("", f"Score: {right} of {asked} right.")


def _guess(choices: list[str], reply: Callable[[], str]) -> str | None:
    """The action that the student picks, or None to quit."""
    menu = ", ".join(f"{number} {action}" for number, action in enumerate(choices, 1))
    while True:
        put(f"Next move ({menu})? ".encode())
        with failing_as("stdin"):
            typed = reply().strip().lower()
        if not os.isatty(0):
            put(b"\n")
        if typed in ("q", "quit"):
            return None
        meant = [
            action
            for number, action in enumerate(choices, 1)
            if typed == str(number) or action.startswith(typed)
        ]
        if len(meant) == 1:
            return meant[0]
        trouble = f"That could be {' or '.join(meant)}" if typed and meant else "That is none of the moves"
        put(f"{trouble}. Type a number or a name, or q to quit.\n".encode())
