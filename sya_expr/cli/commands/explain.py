"""`sya-expr explain`: what the shell does to a line, and how to mend it."""

import argparse
import json
import os

from sya_expr.cli import host
from sya_expr.cli.support.common import CommandError, failing_as, put, sole_operand
from sya_expr.cli.support.lines import ends_lines_with_return, read_text
from sya_expr.context import Context
from sya_expr.text import Locale
from sya_expr.visible import show

SUMMARY = "say what the shell does to an expr line, and correct it"
DESCRIPTION = """\
Read a shell line without running it. Show the arguments that each expr call
receives, what goes wrong, and the corrected line. The status is 0 if there
are only notes, 1 for a fault, and 2 for a line that cannot be read."""
EXAMPLES = [
    "sya-expr explain 'expr 7 * 9'",
    """sya-expr explain --var f='my notes' 'expr $f : ".*"'""",
]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("line", nargs="*", metavar="LINE", help="the line as typed (default: stdin)")
    parser.add_argument("--json", action="store_true", help="write the result as JSON")
    parser.add_argument("--var", action="append", default=[], metavar="NAME=VALUE", help="set a variable")


def _read_stdin(locale: Locale, most: int) -> str:
    text = ""
    with failing_as("stdin"):
        for piece in read_text(lambda: os.read(0, 1 << 16), locale):
            text += piece
            if len(text) > 2 * most:
                break
    return text.replace("\r" if ends_lines_with_return(text) else "\r\n", "\n").removesuffix("\n")


def run(options: argparse.Namespace, context: Context) -> int:
    from sya_expr.doctor import report
    from sya_expr.doctor.diagnosis import LONGEST_LINE, diagnose
    from sya_expr.views.terminal.screen import render, width_of

    locale = context.locale
    variables = host.environment(locale)
    for setting in options.var:
        name, equals, value = setting.partition("=")
        if not equals or not (name.isascii() and (name.isidentifier() or name.isdigit())):
            raise CommandError(f"--var takes NAME=VALUE, not {show(setting, 60)}")
        variables[name] = value
    line = sole_operand(options.line, options, "LINE")
    if line is None or line == "-":
        line = _read_stdin(locale, LONGEST_LINE)
    if not line.strip():
        raise CommandError("give a line to explain, as an argument or on stdin")

    variables = {name: locale.to_unicode(value) for name, value in variables.items()}
    diagnosis = diagnose(locale.to_unicode(line), variables, context)
    if options.json:
        put(json.dumps(report.as_data(diagnosis)).encode() + b"\n")
    else:
        put(render(report.explanation(diagnosis, width_of(1)), locale, 1))
    return diagnosis.status
