"""What `trace`, `step` and `quiz` work on: the arguments of expr, or a formula."""

from __future__ import annotations

import argparse
from typing import TYPE_CHECKING

from sya_expr.cli.common import CommandError, add_expression, expression_if_any, say
from sya_expr.cli.formula_options import add_formula_options, formula_of
from sya_expr.context import Context
from sya_expr.formulas import PARSER_CHOICES
from sya_expr.formulas.writing import GOALS

if TYPE_CHECKING:
    from sya_expr.formulas.formula import Formula
    from sya_expr.tracing.record import Record


def add_subject(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--formula", metavar="TEXT", help="a formula as in a textbook, such as '2^-x+max(a,b)'"
    )
    add_formula_options(parser, default_notation="infix")
    parser.add_argument(
        "--to",
        choices=GOALS,
        metavar="NOTATION",
        help="what the steps lead to: %(choices)s (default: postfix, or from postfix and prefix, infix)",
    )
    parser.add_argument(
        "--parser", choices=PARSER_CHOICES, help="for infix; all puts the first three side by side"
    )
    add_expression(parser)


def options_for_formulas(options: argparse.Namespace) -> list[str]:
    """Those that were given."""
    given = {
        "--from": options.notation,
        "--to": options.to,
        "--grammar": options.grammar,
        "--let": options.let,
        "--division": options.division,
        "--parser": options.parser not in (None, "yard"),
    }
    return [name for name, value in given.items() if value]


def has_subject(options: argparse.Namespace) -> bool:
    return options.formula is not None or expression_if_any(options) is not None


def record_of(options: argparse.Namespace, context: Context) -> Record:
    from sya_expr.tracing.formulas import record_formula
    from sya_expr.tracing.record import record_whole

    args = expression_if_any(options)
    if options.formula is not None:
        if args is not None:
            raise CommandError("give --formula or an expression, not both")
        formula = formula_of(options.formula, options, context.locale)
        record = record_formula(formula, context)
        hint = _hint_on_notation(record, formula, was_told=options.notation is not None)
    elif needless := options_for_formulas(options):
        raise CommandError(f"{needless[0]} goes with --formula")
    elif args is None:
        raise CommandError(
            "give an expression: after --, as in --line '2 * ( 3 + 4 )', or as in --formula '2*(3+4)'"
        )
    else:
        record = record_whole(args, context)
        hint = _hint_on_formula(record)
    if hint:
        say(f"sya-expr {options.subcommand}: hint: {hint}", context.locale)
    return record


def _hint_on_notation(record: Record, formula: Formula, was_told: bool) -> str | None:
    from sya_expr.formulas.detection import detect

    if was_told and record.is_parsed:
        return None
    meant = detect(formula).formula
    if meant.notation != formula.notation and meant.is_sound():
        return f"this looks like {meant.notation}; try --from {meant.notation}"
    return None


def _hint_on_formula(record: Record) -> str | None:
    """For arguments of expr that were meant as a formula."""
    from sya_expr.formulas.detection import detect
    from sya_expr.formulas.formula import Formula

    is_one_string = len(record.args) == 1
    # A division by zero would be one in a formula too.
    is_not_understood = record.error is not None and record.error.kind != "division-by-zero"
    if not (is_one_string or is_not_understood):
        return None
    meant = detect(Formula(record.context.locale.to_unicode(" ".join(record.args)))).formula
    if not (meant.is_sound() and meant.tree().children):
        return None
    flags = "--formula" if meant.notation == "infix" else f"--from {meant.notation} --formula"
    return f"this looks like a formula; try {flags}"
