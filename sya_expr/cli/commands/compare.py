"""`sya-expr compare`: one expression in every dialect."""

import argparse

from sya_expr.cli.common import add_expression, expression, put
from sya_expr.context import Context
from sya_expr.dialects import DIALECTS
from sya_expr.visible import listed, spelled_out

SUMMARY = "show what each system's expr answers"
DESCRIPTION = """\
Show the answers side by side, and the rules that make them differ from the
answer of --dialect. The status is 0 if gnu, bsd and busybox agree, and 1 if
they do not. Errors that differ only in their wording agree."""
EXAMPLES = ["sya-expr compare -- length abc"]

_FIRST_THREE = ("gnu", "bsd", "busybox")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    others = listed([name for name in DIALECTS if name not in _FIRST_THREE], "and")
    parser.add_argument("--all", action="store_true", help=f"let {others} count for the status too")
    add_expression(parser)


def run(options: argparse.Namespace, context: Context) -> int:
    from rich.console import RenderableType
    from rich.text import Text

    from sya_expr.portability import answer_in, rules_that_differ, wording
    from sya_expr.tracing.views.terminal.screen import render, table

    args, base, locale = expression(options), context.dialect, context.locale
    answers = {name: answer_in(dialect, args, locale) for name, dialect in DIALECTS.items()}
    grid = table("", *DIALECTS)
    for column in grid.columns[1:]:
        column.min_width = 10
    grid.add_row("stdout", *(Text(answer.shown_stdout, "value") for answer in answers.values()))
    messages = [answer.messages for answer in answers.values()]
    if any(messages):
        grid.add_row("stderr", *(Text(answer.shown_stderr, "error") for answer in answers.values()))
    grid.add_row("status", *(str(answer.status) for answer in answers.values()))

    parts: list[RenderableType] = [grid, ""]
    differing = [
        DIALECTS[name] for name, answer in answers.items() if not answer.agrees_with(answers[base.name])
    ]
    for other in differing:
        parts.append(Text(f"{other.name} differs from {base.name}:", "warning"))
        for rule in rules_that_differ(base, other, args, locale):
            parts += [
                f"  in {other.name}, {wording(rule, other)}",
                Text(f"  in {base.name}, {wording(rule, base)}", "aside"),
            ]
    if not differing:
        caveat = "" if len(set(messages)) == 1 else ", though each has its own words"
        parts.append(f"All {spelled_out(len(DIALECTS))} agree{caveat}.")
    put(render(parts, locale, 1))
    counted = [answers[name] for name in (DIALECTS if options.all else _FIRST_THREE)]
    reference = answers[base.name] if answers[base.name] in counted else counted[0]
    return int(not all(answer.agrees_with(reference) for answer in counted))
