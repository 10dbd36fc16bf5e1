"""`sya-expr quiz`: the student predicts each move of the yard."""

from __future__ import annotations

import argparse
import os
from collections.abc import Callable
from itertools import islice
from typing import TYPE_CHECKING

from sya_expr.cli.support.common import (
    CommandError,
    failing_as,
    put,
    takes_file,
)
from sya_expr.cli.support.files import check_writable, is_same_file, save
from sya_expr.cli.support.lines import read_lines
from sya_expr.cli.support.subject import add_subject, record_if_any
from sya_expr.context import Context

if TYPE_CHECKING:
    from sya_expr.tracing.record import Record

SUMMARY = "practise predicting the yard's next move"
DESCRIPTION = """\
Ask for each move of the yard, and explain the rule behind a wrong answer.
With no expression, make one. The levels add 1 precedence, 2 associativity,
3 parentheses, 4 keywords and 5 short circuits; then, as formulas, 6 right
associativity, 7 unary minus and 8 functions."""
EXAMPLES = [
    "sya-expr quiz --level 3",
    "sya-expr quiz --worksheet 6 --seed 7 -o sheet.html --key answers.html",
]

_MOST_EXERCISES = 1000


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--level", type=int, choices=range(1, 9), default=1, help="how hard (default: 1)")
    parser.add_argument("--seed", type=int, help="the same seed makes the same exercises")
    parser.add_argument("--worksheet", type=int, metavar="N", help="write N exercises to hand out")
    parser.add_argument(
        "--format",
        choices=("markdown", "html"),
        help="of the worksheet; html is for printing (default: by FILE's name)",
    )
    takes_file(parser.add_argument("-o", "--output", metavar="FILE", help="write the worksheet to FILE"))
    takes_file(parser.add_argument("--key", metavar="FILE", help="write the answers to FILE, not after it"))
    add_subject(parser)


def run(options: argparse.Namespace, context: Context) -> int:
    from sya_expr.teaching import worksheets
    from sya_expr.teaching.exercises import POWERS, exercises

    given = record_if_any(options, context)
    seed = int.from_bytes(os.urandom(2), "big") if options.seed is None else options.seed
    made = exercises(options.level, seed, context)
    origin = (
        f"Level {options.level}, seed {seed}{f', {context.dialect.name} dialect' * (options.level < POWERS)}."
    )
    if options.worksheet is None:
        if options.output or options.key or options.format:
            raise CommandError("--output, --key and --format go with --worksheet")
        _ask(
            given or next(made),
            f"Level {options.level}, seed {seed}." if given is None else "",
        )
        return 0

    if given:
        raise CommandError("--worksheet makes its own expressions")
    if not 1 <= options.worksheet <= _MOST_EXERCISES:
        raise CommandError(f"--worksheet takes a number from 1 to the limit of {_MOST_EXERCISES}")
    path, locale = options.output or "-", context.locale
    is_page = options.format == "html" if options.format else path.endswith((".html", ".htm"))
    sheet, key, both = (worksheets.as_page if is_page else worksheets.as_markdown)(
        list(islice(made, options.worksheet)), origin
    )
    check_writable(path, locale)
    if options.key and not is_same_file(options.key, path, locale):
        save(options.key, key.encode(), locale)
    else:
        sheet = both
    save(path, sheet.encode(), locale)
    return 0


def _ask(record: Record, origin: str) -> None:
    from rich.text import Text

    from sya_expr.teaching.choices import CHOICES, choices_for
    from sya_expr.views.terminal import dumps, scenes
    from sya_expr.views.terminal.screen import heading, prose, render, width_of

    locale = record.context.locale

    def show(*lines: Text | str) -> None:
        put(render(lines, locale, 1))

    replies = (line for lines in read_lines(lambda: os.read(0, 4096), locale) for line in lines)
    choices = choices_for([record])
    show(dumps.title(record), f"{origin} Predict each move, by its number or name. q quits.".strip(), "")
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
