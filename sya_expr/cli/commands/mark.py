"""`sya-expr mark`: marks a student's program or written answer, and names the mistake."""

from __future__ import annotations

import argparse
import json
from typing import TYPE_CHECKING

from sya_expr.cli.common import CommandError, need_unix, put, takes_command
from sya_expr.cli.formula_options import add_formula_options, formula_of, refusal
from sya_expr.context import Context
from sya_expr.errors import ExprError
from sya_expr.teaching.marking import FEATURES, FORMATS, GOALS, OPERANDS, POWER_SIGNS
from sya_expr.text import Locale

if TYPE_CHECKING:
    from sya_expr.teaching.marking.findings import Marks

SUMMARY = "mark a student's converter or written answer, and name the mistake"
DESCRIPTION = """\
Run COMMAND once for each of many formulas, which it reads from stdin, and say
which mistakes explain its wrong answers. It finds out by itself how the
program wants a formula written. There is no sandbox: the program can do all
that you can. With --formula and --answer, mark one written answer instead.
The status is 0 for right, 1 for wrong, and 2 for what cannot be marked."""
EXAMPLES = [
    "sya-expr mark --to postfix -- python3 converter.py",
    "sya-expr mark --from postfix --to value --require numbers -- ./a.out",
    "sya-expr mark --to postfix --formula 'a^b^c' --answer 'ab^c^'",
]

_STATUSES = {"right": 0, "wrong": 1, "unusable": 2}
_ONLY_FOR_A_PROGRAM = (
    "require",
    "seed",
    "timeout",
    "jobs",
    "spaces",
    "operands",
    "power",
    "input",
    "label",
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--to", choices=GOALS, required=True, help="what the answer is to be")
    add_formula_options(parser, default_notation="infix", default_division="exact, or the program's own")
    parser.add_argument("--format", choices=FORMATS, default="text", help="of the report (default: text)")

    written = parser.add_argument_group("a written answer")
    written.add_argument("--formula", metavar="TEXT", help="the question")
    written.add_argument("--answer", metavar="TEXT", help="the student's answer")

    program = parser.add_argument_group("a program")
    program.add_argument(
        "--require",
        action="append",
        choices=FEATURES,
        help="fail a program that lacks a power, numbers of several digits, or the grammar's other operators",
    )
    program.add_argument("--seed", type=int, metavar="N", help="ask other formulas (default: 0)")
    program.add_argument(
        "--timeout", type=float, metavar="SECONDS", help="for each run (default: 3, or more if it is slow)"
    )
    program.add_argument("--jobs", type=int, metavar="N", help="runs at once (default: one for each core)")
    takes_command(
        program.add_argument(
            "command", nargs="*", metavar="COMMAND", help="the program and its arguments, after --"
        )
    )

    guesses = parser.add_argument_group("in place of a guess about the program")
    guesses.add_argument("--spaces", choices=("yes", "no"), help="whether to put spaces between tokens")
    guesses.add_argument("--operands", choices=OPERANDS, help="what to write operands as")
    guesses.add_argument(
        "--power",
        choices=[*POWER_SIGNS, "none"],
        metavar="SIGN",
        help="its power, such as ^, $ or **; or none",
    )
    guesses.add_argument(
        "--input", metavar="TEXT", help=r"all that it reads, with {} for the formula, as in '2\n{}\nn'"
    )
    guesses.add_argument("--label", metavar="TEXT", help="what it prints just before its answer")


def run(options: argparse.Namespace, context: Context) -> int:
    locale = context.locale
    command = options.command + (options.rest or [])
    is_written = options.formula is not None or options.answer is not None
    has_both = is_written and command
    has_neither = not is_written and not command
    if has_both or has_neither:
        raise CommandError("give either a program after --, or --formula and --answer")
    if options.to == options.notation:
        raise CommandError(f"--from and --to are both {options.to}")

    if is_written:
        marks = _mark_written(options, locale)
    else:
        need_unix("to run a program within limits")
        from sya_expr.cli.commands.mark_program import mark_command

        marks = mark_command(command, options, locale)
    put(locale.encode(locale.from_unicode(_report(marks, options, locale) + "\n")))
    return _STATUSES[marks.verdict]


def _mark_written(options: argparse.Namespace, locale: Locale) -> Marks:
    from sya_expr.teaching.marking.written import mark_answer

    if options.formula is None or options.answer is None:
        raise CommandError("--formula and --answer go together")
    for name in _ONLY_FOR_A_PROGRAM:
        if getattr(options, name) is not None:
            raise CommandError(f"--{name} goes with a program, and not with --answer")
    formula = formula_of(options.formula, options, locale)
    try:
        return mark_answer(formula, locale.to_unicode(options.answer))
    except ExprError as error:
        raise refusal(error, formula, locale) from None


def _report(marks: Marks, options: argparse.Namespace, locale: Locale) -> str:
    from sya_expr.teaching.marking import reports

    grammar_path = locale.to_unicode(options.grammar or "")
    if options.format == "json":
        return json.dumps(reports.as_data(marks, grammar_path), indent=2)
    if options.format == "gradescope":
        return json.dumps(reports.for_gradescope(marks, grammar_path), indent=2)
    return reports.as_text(marks, grammar_path)
