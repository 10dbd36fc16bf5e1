"""`sya-expr trace`: the record of one run, in the format asked for."""

import argparse

from sya_expr.cli.common import takes_file
from sya_expr.cli.files import save
from sya_expr.cli.subject import add_subject, record_of
from sya_expr.context import Context
from sya_expr.tracing.views import FORMATS

SUMMARY = "show every stage of one run, as text, data, a picture or a page"
DESCRIPTION = """\
Run an expression or a formula and show all its stages. A syntax error is
shown up to its place. The status is 0 whenever the trace was written."""
EXAMPLES = [
    "sya-expr trace --formula '2^3^2' --parser all",
    "sya-expr trace --line '2 * ( 3 + 4 )'",
    "sya-expr trace --format html -o yard.html -- 1 + 2 '*' 3",
]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--format", choices=FORMATS, default="text", help="what to write (default: text)")
    takes_file(parser.add_argument("-o", "--output", metavar="FILE", help="write to FILE, not stdout"))
    add_subject(parser)


def run(options: argparse.Namespace, context: Context) -> int:
    from sya_expr.tracing.views.formats import draw

    path = options.output or "-"
    save(path, draw(record_of(options, context), options.format, 1 if path == "-" else None), context.locale)
    return 0
