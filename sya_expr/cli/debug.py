"""The `EXPR_DEBUG_*` variables: runs a call under observation, and dumps the stages asked for."""

from __future__ import annotations

from typing import TYPE_CHECKING

from sya_expr.cli import host
from sya_expr.tracing import dumps
from sya_expr.tracing.record import record_run
from sya_expr.tracing.screen import render
from sya_expr.values import Context

if TYPE_CHECKING:
    from sya_expr.values import Value


def run_and_dump(args: list[str], context: Context, stages: list[str]) -> Value:
    record = record_run(args, context, brief=True)
    locale = context.locale
    host.write_aside(locale.encode(render(dumps.stages(record, stages), locale.encoding, 2)))
    if record.error:
        raise record.error
    return record.value
