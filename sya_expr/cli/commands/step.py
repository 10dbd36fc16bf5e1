"""`sya-expr step`: walks through a run in the terminal."""

import argparse
import os

from sya_expr.cli.common import failing_as, need_unix, put
from sya_expr.cli.subject import add_subject, record_of
from sya_expr.context import Context
from sya_expr.errors import FAILED

SUMMARY = "walk through one run in the terminal, forward and back"
DESCRIPTION = """\
Step through the yard and the machine with the arrow keys. Where there is no
terminal, print the text trace."""
EXAMPLES = ["sya-expr step --formula '8-2-1*3'", "sya-expr step --line '1 | 1 / 0'"]

_HELP = "Right/Space forward   Left back   Home start   End result   q quit"
_FAR = 1_000_000
_MOVES = {
    **dict.fromkeys([b"\x1b[C", b"\x1bOC", b"\x1b[B", b"\x1b[6~", b" ", b"\n", b"\r", b"l", b"n"], 1),
    **dict.fromkeys([b"\x1b[D", b"\x1bOD", b"\x1b[A", b"\x1b[5~", b"\x7f", b"h", b"p", b"b"], -1),
    **dict.fromkeys([b"\x1b[H", b"\x1bOH", b"\x1b[1~", b"\x1b[7~", b"g"], -_FAR),
    **dict.fromkeys([b"\x1b[F", b"\x1bOF", b"\x1b[4~", b"\x1b[8~", b"G"], _FAR),
}

add_arguments = add_subject


def run(options: argparse.Namespace, context: Context) -> int:
    from sya_expr.tracing.views.formats import draw

    record = record_of(options, context)
    if not (os.isatty(0) and os.isatty(1)) or os.environ.get("TERM") == "dumb":
        put(draw(record, "text", 1))
        return 0
    need_unix("for single keys (trace --format html steps too)")

    from rich.text import Text

    from sya_expr.cli.commands.step_screen import FullScreen
    from sya_expr.tracing.views.terminal import scenes
    from sya_expr.tracing.views.terminal.screen import render

    number = 0
    with failing_as("terminal", FAILED), FullScreen() as screen:
        for key in screen.keystrokes():
            if key in (b"q", b"Q", b"\x04"):
                break
            if key:
                number = max(0, min(number + _MOVES.get(key, 0), scenes.last_frame(record)))
                continue
            columns, rows = os.get_terminal_size(1)
            width, height = (columns or 80) - 1, max(rows or 24, 3) - 1
            lines = (scenes.frame(record, number, width, height - 1) + [Text()] * height)[:height]
            lines.append(Text(_HELP, "aside"))
            for line in lines:
                line.truncate(width, overflow="crop")
            screen.draw(render(lines, context.locale, 1, width))
    return 0
