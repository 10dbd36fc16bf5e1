"""What the subcommands of `sya-expr` share: errors, output and files."""

import argparse
import os
import signal
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import NoReturn

from sya_expr.cli import process
from sya_expr.doctor.shell import SHELLS
from sya_expr.errors import FAILED, INVALID
from sya_expr.quoting import split_words
from sya_expr.text import Locale

_FILE_COMPLETERS = {
    "bash": "_shtab_compgen_files",
    "zsh": "_files",
    "fish": "(__fish_complete_path (commandline -ct))",
}
_COMMAND_COMPLETERS = {
    "bash": "_sya_expr_commands",
    "zsh": "_cmdstring",
    "fish": "(__fish_complete_command)",
    "preamble": {"bash": '_sya_expr_commands() {\n  compgen -c -- "$1"\n}\n'},
}


class CommandError(Exception):
    """Ends a subcommand with one line on stderr."""

    def __init__(self, message: str, status: int = INVALID) -> None:
        super().__init__(message)
        self.status = status


@contextmanager
def failing_as(subject: str, status: int = INVALID) -> Iterator[None]:
    """Turns a failure of the system into a message about `subject`."""
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        raise CommandError(f"{subject}: {error.strerror}", status) from None


def die_of(number: int) -> NoReturn:
    """Ends by a signal, as the shell expects of a program that one stopped."""
    if process.IS_UNIX:
        with suppress(OSError):  # SIGKILL has no handler to reset
            signal.signal(number, signal.SIG_DFL)
        os.kill(os.getpid(), number)
    os._exit(128 + number)


def put(data: bytes) -> None:
    with failing_as("write error", FAILED):
        process.write(1, data)


def say(message: str, locale: Locale) -> None:
    process.write_aside(locale.encode(message + "\n"))


def cores() -> int:
    """Those that this process may use, which in a container are often fewer than the machine has."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def takes_file(argument: argparse.Action) -> None:
    """Tells the generator of the completion scripts to offer file names."""
    argument.complete = _FILE_COMPLETERS  # type: ignore[attr-defined]


def takes_command(argument: argparse.Action) -> None:
    argument.complete = _COMMAND_COMPLETERS  # type: ignore[attr-defined]


def need_unix(purpose: str) -> None:
    if not process.IS_UNIX:
        raise CommandError(f"needs a Unix system {purpose}; on Windows, use WSL", FAILED)


def sole_operand(operands: list[str], options: argparse.Namespace, name: str) -> str | None:
    """An operand that may come before or after `--`."""
    given = operands + (options.rest or [])
    if len(given) > 1:
        raise CommandError(f"give one {name}, in quotes if it has spaces")
    return given[0] if given else None


def add_shell(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--shell", choices=SHELLS, help="who reads it (default: the #! line, or bash)")


def add_expression(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--line", help="the expression as one string, split as in a batch")
    parser.add_argument("args", nargs="*", metavar="ARG", help="the arguments of expr, after --")


def expression_if_any(options: argparse.Namespace) -> list[str] | None:
    ways = [way for way in (options.line, options.args or None, options.rest) if way is not None]
    if len(ways) > 1:
        raise CommandError("give the expression once: after --, or with --line")
    if options.line is None:
        return ways[0] if ways else None
    try:
        return split_words(options.line)
    except ValueError as error:
        raise CommandError(f"--line: {error}") from None


def expression(options: argparse.Namespace) -> list[str]:
    args = expression_if_any(options)
    if args is None:
        raise CommandError("give an expression: after --, or as in --line '2 * ( 3 + 4 )'")
    return args
