"""`sya-expr convert`: a formula in another notation."""

from __future__ import annotations

import argparse
from typing import TYPE_CHECKING

from sya_expr.cli.common import CommandError, put, say, sole_operand
from sya_expr.cli.formula_options import add_formula_options, formula_of, refusal
from sya_expr.context import Context
from sya_expr.errors import ExprError
from sya_expr.formulas.writing import GOALS
from sya_expr.visible import escape, labelled

if TYPE_CHECKING:
    from sya_expr.formulas.formula import Formula

SUMMARY = "write a formula as infix, postfix, prefix, a tree or its value"
DESCRIPTION = """\
Read a formula in infix, postfix or prefix, and print it in the notation that
--to names, or else in all of them. It tells the formula's notation by itself.
For the steps, use trace. The status is 2 for a bad formula, and 3 for one
that is past a limit."""
EXAMPLES = [
    "sya-expr convert 'p+q*r-s'",
    "sya-expr convert --to infix 'PQ+R*'",
    "sya-expr convert --to value --division integer -- '- 20 / 7 2'",
]
OPERAND_MAY_START_WITH_A_DASH = True


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--to", choices=GOALS, help="print only this one")
    add_formula_options(parser, default_notation="whichever fits")
    parser.add_argument("text", nargs="*", metavar="TEXT", help="the formula, in quotes")


def run(options: argparse.Namespace, context: Context) -> int:
    from sya_expr.formulas.conversion import convert
    from sya_expr.formulas.detection import detect

    locale = context.locale
    if (text := sole_operand(options.text, options, "formula")) is None:
        raise CommandError("give a formula, as in 'p+q*r'")
    formula = formula_of(text, options, locale)
    if options.notation is None:
        reading = detect(formula)
        formula = reading.formula
        if reading.note:
            say(
                f"sya-expr convert: note: {locale.from_unicode(escape(reading.note))}; --from decides", locale
            )
    try:
        lines = [convert(formula, options.to)] if options.to else _all_labelled(formula)
    except ExprError as error:
        raise refusal(error, formula, locale) from None
    put(locale.encode(locale.from_unicode("\n".join(lines) + "\n")))
    return 0


def _all_labelled(formula: Formula) -> list[str]:
    from sya_expr.formulas.conversion import convert, in_each_notation

    rows = {name: text.split("\n") for name, text in in_each_notation(formula.tree(), formula).items()}
    try:
        rows["value"] = [convert(formula, "value")]
    except ExprError as error:
        if error.kind != "no-value":  # letters are not meant to have one
            rows["value"] = [f"none: {error}"]
    return labelled({"read as": [formula.notation], **rows})
