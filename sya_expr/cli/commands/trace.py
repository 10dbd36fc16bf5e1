"""`sya-expr trace`: the record of one run, in the format asked for."""

import argparse

from sya_expr.cli.support.common import add_expression, expression, takes_file
from sya_expr.cli.support.files import save
from sya_expr.context import Context
from sya_expr.views import FORMATS

SUMMARY = "show every stage of one run, as text, data, a picture or a page"
DESCRIPTION = """\
Run an expression and show all its stages. A syntax error is shown up to its
place. The status is 0 whenever the trace was written."""
EXAMPLES = [
    "sya-expr trace --line '2 * ( 3 + 4 )'",
    "sya-expr trace --format html -o yard.html -- 1 + 2 '*' 3",
]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--format", choices=FORMATS, default="text", help="what to write (default: text)")
    takes_file(parser.add_argument("-o", "--output", metavar="FILE", help="write to FILE, not stdout"))
    add_expression(parser)


def run(options: argparse.Namespace, context: Context) -> int:
    path = options.output or "-"
    data = formatted(expression(options), context, options.format, 1 if path == "-" else None)
    save(path, data, context.locale)
    return 0


def formatted(args: list[str], context: Context, name: str, descriptor: int | None = None) -> bytes:
    from sya_expr.tracing.record import record_whole
    from sya_expr.views.formats import draw

    return draw(record_whole(args, context), name, descriptor)
