"""`sya-expr trace`: the record of one run, in the format asked for."""

import argparse
import json

from sya_expr.cli.common import add_expression, expression, takes_file
from sya_expr.cli.files import save
from sya_expr.values import Context

SUMMARY = "show every stage of one run, as text, data, a picture or a page"
DESCRIPTION = """\
Run an expression and show all its stages. A syntax error is shown up to its
place. The status is 0 whenever the trace was written."""
EXAMPLES = [
    "sya-expr trace --line '2 * ( 3 + 4 )'",
    "sya-expr trace --format html -o yard.html -- 1 + 2 '*' 3",
]

FORMATS = ("text", "json", "markdown", "dot", "svg", "html")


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
    """Text is in the locale's encoding, and every other format in UTF-8."""
    # Each subcommand imports rich only when it runs, so that `batch` never does.
    from sya_expr.tracing import data, dumps, graphs, markdown, page, screen
    from sya_expr.tracing.record import record_whole

    record = record_whole(args, context)
    if name == "text":
        return screen.render(dumps.report(record), context.locale, descriptor)
    if name == "json":
        # One line for each field. With `indent`, a long trace would be mostly spaces.
        fields = (f'  "{key}": {json.dumps(value)}' for key, value in data.as_data(record).items())
        return ("{\n" + ",\n".join(fields) + "\n}\n").encode()
    renderers = {"markdown": markdown.render, "dot": graphs.dot, "svg": graphs.svg, "html": page.render}
    return renderers[name](record).encode()
