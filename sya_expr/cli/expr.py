"""The `expr` command. Start-up is most of its cost, so it imports only what a call uses."""

import os

from sya_expr.cli import host
from sya_expr.dialects import GNU
from sya_expr.errors import FAILED, ExprError
from sya_expr.lexer import lex
from sya_expr.machine import run
from sya_expr.values import Context
from sya_expr.yard import shunt

DUMPS = ("TOKENS", "SYA_STEP", "RPN", "AST", "EVAL", "REGEX")


def main() -> None:
    locale = host.enter()
    output, complaint, status = answer(host.arguments(locale), Context(GNU, locale))
    try:
        host.write(1, locale.encode(output))
    except OSError as error:
        complaint, status = f"expr: write error: {error.strerror}\n", FAILED
    try:
        host.write(2, locale.encode(complaint))
    except OSError:
        status = FAILED
    # Everything is written, and shutting the interpreter down would add a tenth to the call.
    os._exit(status)


def answer(args: list[str], context: Context) -> tuple[str, str, int]:
    """The stdout, the stderr and the status of a call."""
    if len(args) == 1 and args[0].startswith("--"):
        from sya_expr.cli.manual import answer_option

        if text := answer_option(args[0]):
            return text, "", 0
    dumps = [name for name in DUMPS if os.environ.get("EXPR_DEBUG_" + name, "0") not in ("", "0")]
    try:
        if dumps:
            from sya_expr.cli.debug import run_and_dump

            value = run_and_dump(args, context, dumps)
        else:
            value = run(shunt(lex(args, context.dialect), context), context)
        return f"{value}\n", "", int(context.is_false(value))
    except ExprError as error:
        return "", f"expr: {error.message}\n", error.status
    except MemoryError:
        return "", "expr: memory exhausted\n", FAILED
