"""The `sya-expr` command: all that `expr` has no room for.

A subcommand is a module with a SUMMARY, a DESCRIPTION and EXAMPLES, `add_arguments(parser)`, and
`run(options, context)`, which returns the status. Help, man page and completion all read `build_parser`.
"""

import argparse
import gc
import re
import signal
import sys
from collections.abc import Iterable
from importlib import import_module
from types import ModuleType
from typing import NoReturn

from sya_expr import __version__
from sya_expr.cli import overview, process
from sya_expr.cli.common import CommandError, die_of, put, say
from sya_expr.dialects import DIALECTS
from sya_expr.errors import FAILED, ExprError
from sya_expr.visible import escape, show

GROUPS = {
    "for teaching and learning parsing": ["playground", "convert", "trace", "step", "quiz", "mark"],
    "when an expr line misbehaves": ["explain", "check", "audit"],
    "for scripts": ["batch", "compare", "rewrite"],
    "for your shell": ["completion"],
}
SUBCOMMANDS = [name for names in GROUPS.values() for name in names]
_TOP_OPTIONS = ("-h", "--help", "--version")
_DESCRIPTION = "Watch expressions being parsed, fix expr lines, and evaluate them in bulk."


class _Suggestions(list[str]):
    """Choices for help and completion only. A wrong name is refused later, with expr's status."""

    def __contains__(self, value: object) -> bool:
        return True


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        super().error(escape(message))  # it may quote an argument

    def _print_message(self, message: str, file: object = None) -> None:
        """argparse would pass over a failed write of the help."""
        if file is sys.stdout:
            put(message.encode())
        else:
            process.write_aside(message.encode(errors="backslashreplace"))


class _TopParser(_Parser):
    def format_help(self) -> str:
        groups = {title: {name: module_of(name) for name in names} for title, names in GROUPS.items()}
        return overview.help_text(self.format_usage(), _DESCRIPTION, groups)


def module_of(subcommand: str) -> ModuleType:
    return import_module(f"sya_expr.cli.commands.{subcommand}")


def build_parser(subcommands: Iterable[str] = SUBCOMMANDS) -> argparse.ArgumentParser:
    parser = _TopParser(prog="sya-expr", description=_DESCRIPTION, allow_abbrev=False)
    parser.add_argument("--version", action="version", version=f"sya-expr {__version__}")
    subparsers = parser.add_subparsers(
        dest="subcommand", metavar="COMMAND", required=True, title="commands", parser_class=_Parser
    )
    for name in subcommands:
        module = module_of(name)
        subparser = subparsers.add_parser(
            name,
            help=module.SUMMARY,
            description=module.DESCRIPTION,
            epilog=overview.examples_text(module.EXAMPLES),
            formatter_class=argparse.RawDescriptionHelpFormatter,
            allow_abbrev=False,
        )
        module.add_arguments(subparser)
        option = subparser.add_argument(
            "--dialect", help="whose rules to follow (default: $EXPR_DIALECT, or gnu)"
        )
        option.choices = _Suggestions(DIALECTS)
    return parser


def _options_with_a_value(parser: argparse.ArgumentParser) -> set[str]:
    return {name for action in parser._actions if action.nargs is None for name in action.option_strings}


def _could_be_an_option(word: str) -> bool:
    """Unlike the formulas `-a+b` and `--AB*CD`."""
    return re.fullmatch(r"-h|--[a-z][a-z-]*(=.*)?", word, re.DOTALL) is not None


def _starts_well(args: list[str]) -> bool:
    """With a command, or with options that ask for the help or the version."""
    if args in ([], ["--"]) or args[0] in SUBCOMMANDS:
        return True
    return _could_be_an_option(args[0]) and any(word in _TOP_OPTIONS for word in args)


def parse(args: list[str]) -> argparse.Namespace:
    """argparse takes `--line -3+4` for two options, and drops a second `--`. So it sees neither."""
    if not _starts_well(args):
        raise CommandError(
            f"{show(args[0], 40, quoted=True)} is not a command. {overview.hint_for(args, SUBCOMMANDS)}"
        )
    chosen = args[0] if args and args[0] in SUBCOMMANDS else ""
    parser = build_parser([chosen] if chosen else SUBCOMMANDS)  # the others would only slow the start
    subparsers = next(action for action in parser._actions if isinstance(action, argparse._SubParsersAction))
    with_a_value = _options_with_a_value(subparsers.choices.get(chosen, parser))
    takes_dashed_operand = chosen and hasattr(module_of(chosen), "OPERAND_MAY_START_WITH_A_DASH")
    before: list[str] = []
    dashed: list[str] = []
    rest = None
    for word in (words := iter(args)):
        if word == "--":
            rest = list(words)
        elif word in with_a_value and (value := next(words, None)) is not None:
            if value == "--":
                parser.error(f"argument {word}: expected a value before --")
            before += [f"{word}={value}"] if value.startswith("-") else [word, value]
        elif takes_dashed_operand and word.startswith("-") and not _could_be_an_option(word):
            dashed.append(word)
        else:
            before.append(word)
    options = parser.parse_args(before or ["--help"])
    if dashed:  # as if they had come after `--`
        rest = [*dashed, *(rest or [])]
    options.rest = rest
    options.whole_parser = build_parser  # for `completion`, which cannot import this module
    return options


def main() -> int:
    # Imports, trees and matches keep all that they make, so a frequent search for garbage finds none.
    gc.set_threshold(100_000)
    locale = process.enter()
    # These two arrive as exceptions, so that a subcommand can restore the terminal before it dies.
    if process.IS_UNIX:
        signal.signal(signal.SIGPIPE, signal.SIG_IGN)
    if signal.getsignal(signal.SIGINT) == signal.SIG_DFL:
        signal.signal(signal.SIGINT, signal.default_int_handler)

    command = "sya-expr"
    try:
        options = parse(process.arguments(locale))
        command += f" {options.subcommand}"
        context = process.context_for(options.dialect or "", locale)
        if context.locale is not locale:
            options = parse(process.arguments(context.locale))
        return int(module_of(options.subcommand).run(options, context))
    except (CommandError, ExprError) as error:
        say(f"{command}: {error}", locale)
        return error.status
    except MemoryError:
        say(f"{command}: memory exhausted", locale)
        return FAILED
    except BrokenPipeError:
        die_of(getattr(signal, "SIGPIPE", 13))
    except KeyboardInterrupt:
        die_of(signal.SIGINT)
    finally:
        gc.freeze()  # or Python would search for garbage once more as it exits
