"""The `expr` command. Start-up is most of its cost, so it imports only what a call uses."""

import os

from sya_expr.cli import host
from sya_expr.dialects import dialect_named
from sya_expr.errors import FAILED, ExprError
from sya_expr.lexer import lex
from sya_expr.machine import run
from sya_expr.values import Context
from sya_expr.yard import shunt

DUMPS = ("TOKENS", "SYA_STEP", "RPN", "AST", "EVAL", "REGEX")


def main() -> None:
    locale = host.enter()
    try:
        context = Context(dialect_named(os.environ.get("EXPR_DIALECT") or "gnu"), locale)
        output, complaint, status = answer(host.arguments(locale), context)
    except ExprError as error:
        output, complaint, status = "", f"expr: EXPR_DIALECT: {error.message}\n", error.status
    try:
        host.write(1, locale.encode(output))
    except OSError as failure:
        complaint, status = f"{complaint}expr: write error: {failure.strerror}\n", FAILED
    try:
        host.write(2, locale.encode(complaint))
    except OSError:
        status = FAILED
    # Everything is written, and shutting the interpreter down would add a tenth to the call.
    os._exit(status)


def answer(args: list[str], context: Context) -> tuple[str, str, int]:
    """The stdout, the stderr and the status of a call."""
    if len(args) == 1 and (option := context.dialect.option_named(args[0])):
        from sya_expr.cli.manual import text_for

        return text_for(option, context.dialect), "", 0
    dumps = [name for name in DUMPS if os.environ.get("EXPR_DEBUG_" + name, "0") not in ("", "0")]
    try:
        if dumps:
            from sya_expr.cli.debug import run_and_dump

            value = run_and_dump(args, context, dumps)
        else:
            value = run(shunt(lex(args, context.dialect), context), context)
        output, messages, status = f"{value}\n", context.warnings, int(context.is_false(value))
    except ExprError as error:
        output, messages, status = "", [*context.warnings, error.message], error.status
    except MemoryError:
        output, messages, status = "", ["memory exhausted"], FAILED
    return output, "".join([f"expr: {message}\n" for message in messages]), status
