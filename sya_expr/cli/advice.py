"""What `expr` adds for a person at a terminal: the likely cause of a mistake, and its fix."""

from sya_expr.cli import process
from sya_expr.context import Context
from sya_expr.doctor.arguments import diagnose_received


def advise(args: list[str], context: Context) -> None:
    diagnosis = diagnose_received(args, context)
    if diagnosis.faults:
        from sya_expr.doctor import report
        from sya_expr.tracing.views.terminal.screen import render, width_of

        process.write_aside(render(report.advice(diagnosis, width_of(2)), context.locale, 2))
