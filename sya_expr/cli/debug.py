"""The `EXPR_DEBUG_*` variables: runs a call under observation, and dumps the stages asked for."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING

from sya_expr.cli import process
from sya_expr.context import Context
from sya_expr.tracing.record import record_run
from sya_expr.tracing.views.terminal import dumps
from sya_expr.tracing.views.terminal.screen import render
from sya_expr.visible import show

if TYPE_CHECKING:
    from sya_expr.values import Value


def run_and_dump(args: list[str], context: Context, stages: list[str]) -> Value:
    record = record_run(args, context, brief=True)
    locale = context.locale
    path = os.fsencode(os.environ.get("EXPR_DEBUG_FILE", ""))
    if path in (b"", b"0"):
        process.write_aside(render(dumps.brief_report(record, stages), locale, 2))
    else:
        try:
            _append(path, render([*dumps.report(record, stages), "", ""], locale))
        except OSError as error:
            warning = f"expr: warning: cannot append to {show(locale.decode(path))}: {error.strerror}\n"
            process.write_aside(locale.encode(warning))
    if record.error:
        raise record.error
    return record.value


def _append(path: bytes, data: bytes) -> None:
    """Adds all of `data`, or leaves the file as it was."""
    if path == b"-":
        process.write_unsignalled(1, data)
        return
    # O_NONBLOCK refuses a FIFO that nobody reads, where a plain open would wait for ever.
    flags = os.O_WRONLY | os.O_APPEND | os.O_CREAT | (os.O_NONBLOCK if process.IS_UNIX else 0)
    descriptor = os.open(path, flags, 0o666)
    try:
        if process.IS_UNIX:
            import fcntl

            os.set_blocking(descriptor, True)
            fcntl.lockf(descriptor, fcntl.LOCK_EX)  # parallel calls must not interleave
        size = os.fstat(descriptor).st_size
        try:
            process.write_unsignalled(descriptor, data)
        except OSError:
            if os.path.isfile(path):
                os.ftruncate(descriptor, size)
            raise
    finally:
        os.close(descriptor)
