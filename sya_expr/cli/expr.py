"""The `expr` command. Start-up is most of its cost, so it imports only what a call uses."""

import os

from sya_expr.cli import process
from sya_expr.context import Context
from sya_expr.dialects import GNU
from sya_expr.errors import FAILED, INVALID, ExprError
from sya_expr.machine import run
from sya_expr.positions import parse

DUMPS = ("TOKENS", "SYA_STEP", "RPN", "AST", "EVAL", "REGEX")
_LONG_CALL = 10_000


def main() -> None:
    locale = process.enter()
    try:
        context = process.context_for("", locale)
    except ExprError as error:
        os._exit(deliver("", f"expr: EXPR_DIALECT: {error.message}\n", error.status, Context(GNU, locale)))
    args = process.arguments(context.locale)
    if sum(map(len, args)) > _LONG_CALL:
        import gc

        gc.disable()  # it would look again and again at objects that all live to the end
    status = deliver(*answer(args, context), context)
    try:
        if wants_advice(status):
            from sya_expr.cli.advice import advise

            advise(args, status, context)
    finally:
        # Nothing that goes wrong with the advice may change the status. And all is written by now,
        # so shutting the interpreter down would only add a tenth to the call.
        os._exit(status)


def deliver(output: str, complaint: str, status: int, context: Context) -> int:
    """Writes both streams, and returns the status, which a failed write changes."""
    locale = context.locale
    try:
        process.write(1, locale.encode(output))
    except OSError as error:
        from sya_expr.cli.language import translate

        complaint, status = (
            f"{complaint}expr: {translate('write error', context)}: {error.strerror}\n",
            FAILED,
        )
    try:
        process.write(2, locale.encode(complaint))
    except OSError:
        return FAILED
    return status


def wants_advice(status: int) -> bool:
    if setting := os.environ.get("EXPR_WARN"):
        return setting != "0" and status != FAILED
    return status != FAILED and os.isatty(2) and (status == INVALID or os.isatty(1))


def answer(args: list[str], context: Context) -> tuple[str, str, int]:
    """The stdout, the stderr and the status of a call."""
    if option := context.dialect.option_in(args):
        from sya_expr.cli.manual import text_for

        return text_for(option, context), "", 0
    dumps = [name for name in DUMPS if os.environ.get("EXPR_DEBUG_" + name, "0") not in ("", "0")]
    try:
        if dumps:
            from sya_expr.cli.debug import run_and_dump

            value = run_and_dump(args, context, dumps)
        else:
            value = run(parse(args, context), context)
        output, messages, status = f"{value}\n", context.warnings, int(context.is_false(value))
    except ExprError as error:
        from sya_expr.cli.language import message_of

        output, messages, status = "", [*context.warnings, message_of(error, context)], error.status
    except MemoryError:
        output, messages, status = "", ["memory exhausted"], FAILED
    return output, "".join([f"expr: {message}\n" for message in messages]), status
