"""`sya-expr explain`: what the shell does to a line, and how to fix it."""

import argparse
import os
from typing import TYPE_CHECKING

from sya_expr.cli import process
from sya_expr.cli.common import CommandError, add_shell, failing_as, put, say, sole_operand
from sya_expr.context import Context
from sya_expr.decoding import decode_script
from sya_expr.doctor.shell import can_be_supplied
from sya_expr.quoting import quote
from sya_expr.text import Locale
from sya_expr.visible import escape, show

if TYPE_CHECKING:
    from sya_expr.doctor.explainer import Explanation

SUMMARY = "say what the shell does to an expr line, and correct it"
DESCRIPTION = """\
Read a line, a piece of a script or a Makefile, a terminal session or only an
error message, without running anything. Show the arguments that each expr
call receives, what goes wrong, and the corrected commands. The status is 0 if
there are only notes, 1 for a fault, and 2 for text that cannot be read."""
EXAMPLES = [
    "sya-expr explain 'expr 7 * 9'",
    """sya-expr explain --var f='my notes' 'expr $f : ".*"'""",
]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "line", nargs="*", metavar="LINE", help="the text as typed or pasted (default: stdin)"
    )
    parser.add_argument("--json", action="store_true", help="write the result as JSON")
    parser.add_argument(
        "--var", action="append", default=[], metavar="NAME=VALUE", help="give an unknown variable a value"
    )
    add_shell(parser)


def _read_stdin(most: int, locale: Locale) -> str:
    data = b""
    with failing_as("stdin"):
        while len(data) <= 4 * most and (more := os.read(0, 1 << 16)):
            data += more
    return decode_script(data, locale)[0]


def run(options: argparse.Namespace, context: Context) -> int:
    from sya_expr.doctor.explain import explain
    from sya_expr.doctor.explainer import LONGEST_TEXT

    locale, supplied = context.locale, {}
    for setting in options.var:
        name, equals, value = setting.partition("=")
        if not equals or not can_be_supplied(name):
            raise CommandError(f"--var takes NAME=VALUE, not {show(setting, 60)}")
        supplied[name] = locale.to_unicode(value)
    line = sole_operand(options.line, options, "LINE")
    text = _read_stdin(LONGEST_TEXT, locale) if line in (None, "-") else locale.to_unicode(line or "")
    if not text.strip():
        raise CommandError("give a line to explain, as an argument or on stdin")

    environment = {name: locale.to_unicode(value) for name, value in process.environment(locale).items()}
    is_dialect_given = bool(options.dialect or environment.get("EXPR_DIALECT"))
    explanation = explain(text, context, environment, supplied, options.shell or "", is_dialect_given)
    put(_as_json(explanation) if options.json else _as_text(explanation, locale))
    if line and os.path.isfile(locale.encode(line)) and not explanation.calls:
        say(f"explain takes a text, and this is a file. Run: sya-expr check {escape(quote(line))}", locale)
    return explanation.status


def _as_json(explanation: "Explanation") -> bytes:
    import json

    from sya_expr.doctor.json_report import as_data

    return json.dumps(as_data(explanation)).encode() + b"\n"


def _as_text(explanation: "Explanation", locale: Locale) -> bytes:
    from sya_expr.doctor.report import explanation_parts
    from sya_expr.tracing.views.terminal.screen import render, width_of

    return render(explanation_parts(explanation, width_of(1)), locale, 1)
