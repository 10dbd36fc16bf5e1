"""`sya-expr batch`: many expressions in one process."""

import argparse
import json
import os
import re
from collections.abc import Callable
from contextlib import ExitStack

from sya_expr.cli.common import failing_as, put, say, sole_operand, takes_file
from sya_expr.cli.progress import progress_bar
from sya_expr.context import Context
from sya_expr.decoding import LONGEST_LINE, read_lines
from sya_expr.errors import FAILED, INVALID, ExprError
from sya_expr.machine import run as run_machine
from sya_expr.positions import Shapes
from sya_expr.quoting import split_words
from sya_expr.text import UTF8
from sya_expr.visible import escape, show

SUMMARY = "evaluate one expression for each line of a file"
DESCRIPTION = """\
Evaluate each line as the arguments of expr, and print one line for each.
Lines are split and unquoted as in sh, but nothing is expanded or run.
A bad line prints an empty line, and a message on stderr, and makes the
final status 2."""
EXAMPLES = [
    "echo '2 * ( 3 + 4 )' | sya-expr batch",
    """echo '["length", "a b"]' | sya-expr batch --json""",
]

_CHUNK = 1 << 16
_LONG_FILE = 256 << 10
_NO_CHARACTER = re.compile("[\0\ud800-\udc7f\udd00-\udfff]")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    takes_file(parser.add_argument("file", nargs="?", metavar="FILE", help="the lines (default: stdin)"))
    parser.add_argument("--json", action="store_true", help="read arrays of strings, and write objects")


def run(options: argparse.Namespace, context: Context) -> int:
    path = sole_operand([] if options.file is None else [options.file], options, "FILE")
    is_stdin = path in (None, "-")
    with ExitStack() as cleanup, failing_as("stdin" if is_stdin else show(path or "")):
        source = 0 if is_stdin else context.locale.encode(path or "")
        file = cleanup.enter_context(open(source, "rb", buffering=0, closefd=not is_stdin))
        size = os.fstat(file.fileno()).st_size
        if size < _LONG_FILE or not os.isatty(2) or os.isatty(1):
            return _answer_all(
                lambda: file.read(_CHUNK), lambda text: say(text, context.locale), options, context
            )

        advance, complain = cleanup.enter_context(progress_bar("batch", size, context.locale))

        def read() -> bytes:
            advance(len(chunk := file.read(_CHUNK)))
            return chunk

        return _answer_all(read, complain, options, context)


def _answer_all(
    read: Callable[[], bytes], complain: Callable[[str], None], options: argparse.Namespace, context: Context
) -> int:
    answer = _answer_json if options.json else _answer_words
    answers: list[str] = []
    shapes = Shapes(context)

    def flush() -> None:
        if answers:
            put(context.locale.encode("\n".join(answers) + "\n"))
            answers.clear()

    status = number = 0
    for lines in read_lines(read, UTF8 if options.json else context.locale):
        for line in lines:
            number += 1
            try:
                if len(line) > LONGEST_LINE:
                    raise ExprError("limit", f"longer than the limit of {LONGEST_LINE:,} characters", FAILED)
                if "\0" in line:
                    raise ExprError("bad-line", "holds a NUL or a broken character")
                answers.append(answer(line, shapes, context))
            except ExprError as error:
                status = INVALID
                message = error.summary
                flush()
                complain(f"sya-expr batch: line {number}: {escape(message)}")
                failure = {"value": None, "status": error.status, "error": context.locale.to_unicode(message)}
                answers.append(json.dumps(failure) if options.json else "")
            while context.warnings:
                complain(
                    f"sya-expr batch: line {number}: {escape(' '.join(context.warnings.pop(0).splitlines()))}"
                )
        flush()  # before waiting for more, so that a coprocess gets its answer
    return status


def _answer_words(line: str, shapes: Shapes, context: Context) -> str:
    try:
        args = split_words(line)
    except ValueError as error:
        raise ExprError("bad-line", str(error)) from None
    return str(run_machine(shapes.parse(args), context)) if args else ""


def _answer_json(line: str, shapes: Shapes, context: Context) -> str:
    if line.lstrip(" \t")[:1] in ("", "#"):
        return _answer_words(line, shapes, context)
    try:
        args = json.loads(line)
    except (ValueError, RecursionError):
        args = None
    if not isinstance(args, list) or not all(isinstance(arg, str) for arg in args):
        raise ExprError("bad-line", 'expected a JSON array of strings, such as ["1", "+", "2"]')
    if _NO_CHARACTER.search("".join(args)):
        raise ExprError("bad-line", "holds a NUL or a broken character")
    args = [context.locale.from_unicode(arg) for arg in args]
    value = run_machine(shapes.parse(args), context)
    text = json.dumps(context.locale.to_unicode(str(value)))
    return f'{{"value": {text}, "status": {context.is_false(value):d}}}'
