"""The `sya-expr` command: all that `expr` has no room for.

A subcommand is a module with a SUMMARY, a DESCRIPTION and EXAMPLES, `add_arguments(parser)`, and
`run(options, context)`, which returns the status. Help, man page and completion all read `build_parser`.
"""

import argparse
import os
import signal
from types import ModuleType
from typing import NoReturn

from sya_expr import __version__
from sya_expr.cli import audit, batch, compare, completion, explain, host, quiz, step, trace
from sya_expr.cli.common import CommandError, die_of, say
from sya_expr.dialects import DIALECTS, dialect_named
from sya_expr.errors import FAILED, ExprError
from sya_expr.values import Context
from sya_expr.visible import escape

SUBCOMMANDS: dict[str, ModuleType] = {
    "batch": batch,
    "trace": trace,
    "step": step,
    "quiz": quiz,
    "compare": compare,
    "explain": explain,
    "audit": audit,
    "completion": completion,
}


class _Suggestions(list[str]):
    """Choices for help and completion only. A wrong name is refused later, with expr's status."""

    def __contains__(self, value: object) -> bool:
        return True


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        super().error(escape(message))  # it may quote an argument


def _examples(lines: list[str]) -> str:
    return "examples:\n" + "\n".join(f"  {line}" for line in lines)


def build_parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="sya-expr",
        description="Evaluate expr expressions in bulk, watch them being parsed, and mend them.",
        epilog=_examples([module.EXAMPLES[0] for module in SUBCOMMANDS.values()]),
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"sya-expr {__version__}")
    subparsers = parser.add_subparsers(dest="subcommand", metavar="COMMAND", required=True, title="commands")
    for name, module in SUBCOMMANDS.items():
        subparser = subparsers.add_parser(
            name,
            help=module.SUMMARY,
            description=module.DESCRIPTION,
            epilog=_examples(module.EXAMPLES),
            formatter_class=argparse.RawDescriptionHelpFormatter,
            allow_abbrev=False,
        )
        module.add_arguments(subparser)
        option = subparser.add_argument(
            "--dialect", help="whose rules to follow (default: $EXPR_DIALECT, or gnu)"
        )
        option.choices = _Suggestions(DIALECTS)
    return parser


def main() -> int:
    locale = host.enter()
    # These two arrive as exceptions, so that a subcommand can restore the terminal before it dies.
    signal.signal(signal.SIGPIPE, signal.SIG_IGN)
    if signal.getsignal(signal.SIGINT) == signal.SIG_DFL:
        signal.signal(signal.SIGINT, signal.default_int_handler)

    args = host.arguments(locale)
    # argparse would take liberties with what follows `--`, such as dropping another `--`.
    cut = args.index("--") if "--" in args else len(args)
    options = build_parser().parse_args(args[:cut] or ["--help"])
    options.rest = args[cut + 1 :] if cut < len(args) else None
    try:
        dialect = dialect_named(options.dialect or os.environ.get("EXPR_DIALECT") or "gnu")
        return int(SUBCOMMANDS[options.subcommand].run(options, Context(dialect, locale)))
    except (CommandError, ExprError) as error:
        say(f"sya-expr {options.subcommand}: {error}", locale)
        return error.status
    except MemoryError:
        say(f"sya-expr {options.subcommand}: memory exhausted", locale)
        return FAILED
    except BrokenPipeError:
        die_of(signal.SIGPIPE)
    except KeyboardInterrupt:
        die_of(signal.SIGINT)
