"""The options that say how to read a formula, for each command that takes one."""

from __future__ import annotations

import argparse
from typing import TYPE_CHECKING

from sya_expr.cli.common import CommandError, takes_file
from sya_expr.cli.files import is_same_file, read
from sya_expr.decoding import decode_script
from sya_expr.errors import ExprError
from sya_expr.formulas import DIVISIONS, READABLE
from sya_expr.text import Locale
from sya_expr.visible import show

if TYPE_CHECKING:
    from sya_expr.formulas.formula import Formula
    from sya_expr.formulas.grammar import Grammar

_LARGEST_GRAMMAR = 1 << 16


def add_formula_options(
    parser: argparse.ArgumentParser, default_notation: str, default_division: str = "exact"
) -> None:
    parser.add_argument(
        "--from",
        dest="notation",
        choices=READABLE,
        help=f"the formula's notation (default: {default_notation})",
    )
    takes_file(
        parser.add_argument(
            "--grammar", metavar="FILE", help="your own table of precedence, in place of the default"
        )
    )
    parser.add_argument(
        "--let", action="append", default=[], metavar="NAME=VALUE", help="give a name a value"
    )
    parser.add_argument(
        "--division",
        choices=DIVISIONS,
        help=f"integer truncates each quotient toward zero (default: {default_division})",
    )


def formula_of(text: str, options: argparse.Namespace, locale: Locale) -> Formula:
    from sya_expr.formulas.formula import Formula
    from sya_expr.formulas.operands import read_settings

    return Formula(
        locale.to_unicode(text),
        grammar=grammar_of(options, locale).with_division(options.division or "exact"),
        parser=getattr(options, "parser", None) or "yard",
        values=read_settings(map(locale.to_unicode, options.let)),
        notation=options.notation or "infix",
        goal=options.to,
    )


def grammar_of(options: argparse.Namespace, locale: Locale) -> Grammar:
    from sya_expr.formulas.grammar import DEFAULT, read_grammar

    if options.grammar is None:
        return DEFAULT
    text = read_input(options.grammar, "grammar", _LARGEST_GRAMMAR, options, locale)
    try:
        return read_grammar(text)
    except ExprError as error:
        raise CommandError(f"{show(options.grammar)}: {error}") from None


def read_input(path: str, noun: str, limit: int, options: argparse.Namespace, locale: Locale) -> str:
    """The text of a user's file, unless the command is about to write over it."""
    for output in getattr(options, "output", None), getattr(options, "key", None):
        if path != "-" and output and is_same_file(path, output, locale):
            raise CommandError(f"the output would replace the {noun} {show(path)}")
    return decode_script(read(path, limit, locale))[0]


def refusal(error: ExprError, formula: Formula, locale: Locale, where: str = "") -> CommandError:
    """The fault of a formula, with its column, and below that the text with a caret."""
    from sya_expr.tracing.views.pointer import place_of, pointer

    reason = f"{place_of(error, formula)}{error}"
    if error.kind == "no-value":
        reason += "; give it one with --let"
    text = "\n  ".join([reason, *pointer(error, formula)])
    return CommandError(where + locale.from_unicode(text), error.status)
