"""`sya-expr quiz`: the student predicts each move of the yard, in the terminal or on a worksheet."""

from __future__ import annotations

import argparse
import os
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import TYPE_CHECKING

from sya_expr.cli.common import CommandError, takes_file
from sya_expr.cli.files import check_writable, is_same_file, save
from sya_expr.cli.formula_options import formula_of, read_input, refusal
from sya_expr.cli.subject import add_subject, has_subject, options_for_formulas, record_of
from sya_expr.context import Context
from sya_expr.errors import ExprError
from sya_expr.text import Locale
from sya_expr.visible import show

if TYPE_CHECKING:
    from sya_expr.formulas.formula import Formula
    from sya_expr.tracing.record import Record

SUMMARY = "practise predicting the yard's next move, or make a worksheet"
DESCRIPTION = """\
Ask for each move of the yard, and explain the rule behind a wrong answer.
With no expression, make one. The levels add 1 precedence, 2 associativity,
3 parentheses, 4 keywords and 5 short circuits; then, as formulas, 6 right
associativity, 7 unary minus and 8 functions. An exercise is set in the
notation of --from, and asks for that of --to."""
EXAMPLES = [
    "sya-expr quiz --level 3",
    "sya-expr quiz --worksheet 6 --seed 7 -o sheet.html --key answers.html",
    "sya-expr quiz --worksheet 4 --level 3 --letters --to prefix",
    "sya-expr quiz --worksheet-from formulas.txt -o sheet.html",
]

_MOST_EXERCISES = 1000
_LARGEST_FILE = 1 << 20


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--level", type=int, choices=range(1, 9), default=1, help="how hard (default: 1)")
    parser.add_argument("--seed", type=int, help="the same seed makes the same exercises")
    parser.add_argument("--letters", action="store_true", help="put letters in place of the numbers")
    parser.add_argument("--worksheet", type=int, metavar="N", help="write N exercises to hand out")
    takes_file(
        parser.add_argument(
            "--worksheet-from", metavar="FILE", help="write a worksheet of your formulas, one to a line"
        )
    )
    parser.add_argument(
        "--format",
        choices=("markdown", "html"),
        help="of the worksheet; html is for printing (default: by FILE's name)",
    )
    takes_file(parser.add_argument("-o", "--output", metavar="FILE", help="write the worksheet to FILE"))
    takes_file(parser.add_argument("--key", metavar="FILE", help="write the answers to FILE, not after it"))
    add_subject(parser)


def run(options: argparse.Namespace, context: Context) -> int:
    _check(options)
    seed = int.from_bytes(os.urandom(2), "big") if options.seed is None else options.seed
    origin = f"Level {options.level}, seed {seed}"
    if has_subject(options):
        _ask(record_of(options, context), "")
    elif options.worksheet_from is not None:
        _hand_out(_from_file(options, context), "", options, context.locale)
    elif options.worksheet is None:
        _ask(next(_made(options, seed, context)), f"{origin}.")
    else:
        records = list(islice(_made(options, seed, context), options.worksheet))
        dialect = "" if records[0].formula else f", {context.dialect.name} dialect"
        _hand_out(records, f"{origin}{dialect}.", options, context.locale)
    return 0


def _check(options: argparse.Namespace) -> None:
    is_generated, is_from_file = options.worksheet is not None, options.worksheet_from is not None
    if is_generated and (is_from_file or has_subject(options)):
        raise CommandError("--worksheet makes its own expressions; --worksheet-from takes yours")
    if is_from_file and has_subject(options):
        raise CommandError("--worksheet-from takes its formulas from the file alone")
    if is_generated and not 1 <= options.worksheet <= _MOST_EXERCISES:
        raise CommandError(f"--worksheet takes a number from 1 to the limit of {_MOST_EXERCISES}")
    if not (is_generated or is_from_file) and (options.output or options.key or options.format):
        raise CommandError("--output, --key and --format go with --worksheet or --worksheet-from")
    if options.letters and has_subject(options):
        raise CommandError("--letters goes with an exercise that is made for you, or with a worksheet")
    if options.letters and options.to == "value":
        raise CommandError("letters have no value: leave out --letters or --to value")
    if (options.grammar or options.let) and not (is_from_file or has_subject(options)):
        raise CommandError("--grammar and --let go with --formula or --worksheet-from")
    if options.worksheet_from == "-" and options.grammar == "-":
        raise CommandError("stdin cannot hold both the formulas and the grammar")


def _made(options: argparse.Namespace, seed: int, context: Context) -> Iterator[Record]:
    from sya_expr.teaching.conversion import as_formulas
    from sya_expr.teaching.exercises import KEYWORDS, SHORT_CIRCUITS, exercises
    from sya_expr.tracing.formulas import record_formula

    made = exercises(options.level, seed, context)
    if not (options.letters or options_for_formulas(options)):
        return made
    if options.to == "value" and options.level in (KEYWORDS, SHORT_CIRCUITS):
        raise CommandError(f"level {options.level} has a value only as a call of expr: leave out --to value")
    model = formula_of("", options, context.locale)
    return (record_formula(formula, context) for formula in as_formulas(made, model, options.letters))


def _from_file(options: argparse.Namespace, context: Context) -> list[Record]:
    from sya_expr.teaching.conversion import with_letters
    from sya_expr.teaching.material import formulas_in
    from sya_expr.tracing.formulas import record_formula

    path, locale = options.worksheet_from, context.locale
    model = formula_of("", options, locale)
    lines = formulas_in(read_input(path, "formulas", _LARGEST_FILE, options, locale), model.grammar)
    if not lines:
        raise CommandError(f"{show(path)} has no formula")
    if len(lines) > _MOST_EXERCISES:
        raise CommandError(f"{show(path)} is past the limit of {_MOST_EXERCISES} formulas")
    records = []
    for number, line in lines.items():
        formula = replace(model, text=line)
        _check_exercise(formula, f"{show(path)}: line {number}", locale)
        if options.letters:
            formula = with_letters(formula)
            _check_exercise(formula, f"{show(path)}: line {number}, with letters", locale)
        records.append(record_formula(formula, context))
    return records


def _check_exercise(formula: Formula, where: str, locale: Locale) -> None:
    from sya_expr.formulas.conversion import convert

    try:
        convert(formula, formula.goal or "postfix")
    except ExprError as error:
        raise refusal(error, formula, locale, f"{where}: ") from None


def _ask(record: Record, origin: str) -> None:
    from sya_expr.cli.commands.quiz_prompt import ask  # it loads rich, which a worksheet does not need

    ask(record, origin)


def _hand_out(records: list[Record], subtitle: str, options: argparse.Namespace, locale: Locale) -> None:
    from sya_expr.teaching import worksheets

    path = options.output or "-"
    is_page = options.format == "html" if options.format else path.endswith((".html", ".htm"))
    sheet, key, both = (worksheets.as_page if is_page else worksheets.as_markdown)(records, subtitle)
    check_writable(path, locale)
    if options.key and not is_same_file(options.key, path, locale):
        save(options.key, key.encode(), locale)
    else:
        sheet = both
    save(path, sheet.encode(), locale)
