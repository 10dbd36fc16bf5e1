"""`sya-expr audit`: runs a command, and examines every call of expr that it makes."""

import argparse
import json
import os

from sya_expr.cli import process
from sya_expr.cli.common import CommandError, die_of, need_unix, say, takes_command, takes_file
from sya_expr.cli.files import check_writable, save
from sya_expr.context import Context
from sya_expr.text import Locale
from sya_expr.visible import show

SUMMARY = "run a script or a build, and check each expr call that it makes"
DESCRIPTION = """\
Run COMMAND, record each expr that it finds through PATH, and hand the call on
to the expr that would have run. The command's streams and status pass
through. The findings go to stderr at the end."""
EXAMPLES = ["sya-expr audit -- ./configure", "sya-expr audit --json report.json -- make -j4"]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    takes_file(parser.add_argument("--json", metavar="FILE", help="write the report to FILE, as JSON"))
    takes_command(
        parser.add_argument(
            "command", nargs="*", metavar="COMMAND", help="the command and its arguments, after --"
        )
    )


def _check_report_path(path: str, locale: Locale) -> None:
    """Better to fail now than after a long build. And in `--json ./build.sh all`, the FILE was forgotten."""
    check_writable(path, locale)
    if os.path.isfile(name := locale.encode(path)) and os.access(name, os.R_OK):
        with open(name, "rb") as file:
            start = file.read(2)
        if start == b"#!" or (os.access(name, os.X_OK) and start[:1] not in (b"", b"{")):
            raise CommandError(f"--json takes the report's FILE, and {show(path)} is a program")


def run(options: argparse.Namespace, context: Context) -> int:
    need_unix("to stand in for expr")

    from sya_expr.cli.commands.audit_shim import record_calls
    from sya_expr.doctor import audit
    from sya_expr.tracing.views.terminal.screen import render, width_of

    command, locale = (
        options.command + ["--"] * bool(options.command and options.rest) + (options.rest or []),
        context.locale,
    )
    if not command:
        raise CommandError("give a command to run, after --")
    if options.json:
        _check_report_path(options.json, locale)
    status, calls, last = record_calls(command, locale)
    entries = audit.tally(calls, context)
    if status > 0 and last:
        entries += audit.call_before_failure(last, status, context)
    if not options.json:
        process.write_aside(render(audit.summary(calls.total(), entries, width_of(2)), locale, 2))
    else:
        try:
            save(
                options.json,
                json.dumps(audit.as_data(calls.total(), entries), indent=2).encode() + b"\n",
                locale,
            )
        except CommandError as error:
            say(f"sya-expr audit: {error}", locale)
            status = status or error.status
    if status < 0:
        die_of(-status)
    return status
