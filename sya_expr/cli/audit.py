"""`sya-expr audit`: runs a command, and examines every call of expr that it makes."""

import argparse
import json

from sya_expr.cli import host
from sya_expr.cli.common import CommandError, die_of, save, say, takes_file
from sya_expr.values import Context

SUMMARY = "run a script or a build, and check each expr call that it makes"
DESCRIPTION = """\
Run COMMAND, record each expr that it finds through PATH, and hand the call on
to the expr that would have run. The command's streams and status pass
through. The findings go to stderr at the end."""
EXAMPLES = ["sya-expr audit -- ./configure", "sya-expr audit --json report.json -- make -j4"]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    takes_file(parser.add_argument("--json", metavar="FILE", help="write the report to FILE, as JSON"))
    parser.add_argument(
        "command", nargs="*", metavar="COMMAND", help="the command and its arguments, after --"
    )


def run(options: argparse.Namespace, context: Context) -> int:
    from sya_expr.cli.shim import record_calls
    from sya_expr.doctor import tally
    from sya_expr.tracing.screen import render, width_of

    command, locale = (
        options.command + ["--"] * bool(options.command and options.rest) + (options.rest or []),
        context.locale,
    )
    if not command:
        raise CommandError("give a command to run, after --")
    if options.json:
        save(options.json, b"", locale)  # better to fail now than after a long build
    status, calls = record_calls(command, locale)
    entries = tally.tally(calls, context)
    if not options.json:
        host.write_aside(render(tally.summary(calls.total(), entries, width_of(2)), locale, 2))
    else:
        try:
            save(
                options.json,
                json.dumps(tally.as_data(calls.total(), entries), indent=2).encode() + b"\n",
                locale,
            )
        except CommandError as error:
            say(f"sya-expr audit: {error}", locale)
            status = status or error.status
    if status < 0:
        die_of(-status)
    return status
