"""`sya-expr completion`. The scripts are made by `make generated`."""

import argparse
from pathlib import Path

from sya_expr.cli.common import put
from sya_expr.context import Context

SUMMARY = "print a completion script for your shell"
DESCRIPTION = "Print a script that makes the shell complete sya-expr's commands and options."
EXAMPLES = ['eval "$(sya-expr completion bash)"', "sya-expr completion zsh > ~/.zfunc/_sya-expr"]

SCRIPTS = Path(__file__).with_name("completions")
SHELLS = ("bash", "zsh", "fish")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("shell", choices=SHELLS, help="the shell to complete in")


def run(options: argparse.Namespace, context: Context) -> int:
    put((SCRIPTS / f"sya-expr.{options.shell}").read_bytes())
    return 0
