"""`sya-expr completion`: a script that shtab makes from the parser."""

import argparse

from sya_expr.cli.common import put
from sya_expr.context import Context

SUMMARY = "print a completion script for your shell"
DESCRIPTION = "Print a script that makes the shell complete sya-expr's commands and options."
EXAMPLES = ['eval "$(sya-expr completion bash)"', "sya-expr completion zsh > ~/.zfunc/_sya-expr"]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("shell", choices=("bash", "zsh", "fish"), help="the shell to complete in")


def run(options: argparse.Namespace, context: Context) -> int:
    put(script_for(options.whole_parser(), options.shell))
    return 0


def script_for(parser: argparse.ArgumentParser, shell: str) -> bytes:
    import shtab

    script = shtab.complete(parser, shell)
    if shell == "fish":  # shtab puts the choices in double quotes, where a bare $ spoils the whole script
        script = script.replace("'$'", r"'\$'")
    return script.encode()
