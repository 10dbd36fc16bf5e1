"""What `trace`, `step` and `quiz` work on: the arguments of expr, or a formula."""

from __future__ import annotations

import argparse
from typing import TYPE_CHECKING

from sya_expr.cli.support.common import (
    CommandError,
    add_expression,
    expression_if_any,
    say,
    takes_file,
)
from sya_expr.cli.support.files import is_same_file, read
from sya_expr.cli.support.lines import decode_script
from sya_expr.context import Context
from sya_expr.errors import ExprError
from sya_expr.formulas import PARSERS
from sya_expr.visible import show

if TYPE_CHECKING:
    from sya_expr.formulas.grammar import Grammar
    from sya_expr.tracing.record import Record

_LARGEST_GRAMMAR = 1 << 16


def add_subject(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--formula", metavar="TEXT", help="a formula as in a textbook, such as '2^-x+max(a,b)'"
    )
    takes_file(parser.add_argument("--grammar", metavar="FILE", help="your own table of precedence"))
    parser.add_argument(
        "--let", action="append", default=[], metavar="NAME=VALUE", help="give a name a value"
    )
    parser.add_argument(
        "--parser", choices=(*PARSERS, "all"), help="for a formula; all puts them side by side"
    )
    add_expression(parser)


def grammar_of(options: argparse.Namespace, context: Context) -> Grammar:
    from sya_expr.formulas.grammar import DEFAULT, read_grammar

    if (path := options.grammar) is None:
        return DEFAULT
    if path != "-" and is_same_file(path, getattr(options, "output", None) or "-", context.locale):
        raise CommandError(f"the output would replace the grammar {show(path)}")
    data = read(path, _LARGEST_GRAMMAR, context.locale)
    try:
        return read_grammar(decode_script(data)[0])
    except ExprError as error:
        raise CommandError(f"{show(path)}: {error}") from None


def record_if_any(options: argparse.Namespace, context: Context) -> Record | None:
    from sya_expr.formulas.formula import Formula, read_values
    from sya_expr.tracing.formulas import record_formula
    from sya_expr.tracing.record import record_whole

    args, as_text = expression_if_any(options), context.locale.to_unicode
    if options.formula is not None:
        if args is not None:
            raise CommandError("give --formula or an expression, not both")
        values = read_values(dict(as_text(setting).partition("=")[::2] for setting in options.let))
        return record_formula(
            Formula(as_text(options.formula), grammar_of(options, context), options.parser or "yard", values),
            context,
        )
    if options.grammar or options.let or options.parser not in (None, "yard"):
        raise CommandError("--grammar, --let and --parser go with --formula")
    if args is None:
        return None
    record = record_whole(args, context)
    if options.line is not None and (record.error or len(args) == 1):
        other = record_formula(Formula(as_text(options.line)), context)
        if not other.error and len(other.rpn) > 1:
            say(
                f"sya-expr {options.subcommand}: hint: this looks like a formula; try --formula",
                context.locale,
            )
    return record


def record_of(options: argparse.Namespace, context: Context) -> Record:
    if not (record := record_if_any(options, context)):
        raise CommandError(
            "give an expression: after --, as in --line '2 * ( 3 + 4 )', or as in --formula '2*(3+4)'"
        )
    return record
