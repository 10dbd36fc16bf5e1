"""Joins the marker of programs to real processes and to the terminal."""

import argparse
import errno
import os

from sya_expr.cli.common import CommandError, cores, die_of, failing_as, put
from sya_expr.cli.formula_options import grammar_of
from sya_expr.cli.progress import progress_on_a_terminal
from sya_expr.errors import FAILED
from sya_expr.teaching.marking import reports
from sya_expr.teaching.marking.findings import Marks
from sya_expr.teaching.marking.programs.marker import mark, prepare, unusable
from sya_expr.teaching.marking.programs.probing import Unusable
from sya_expr.teaching.marking.programs.processes import CannotStart, Interrupted, running
from sya_expr.teaching.marking.programs.program import Runner
from sya_expr.teaching.marking.programs.task import Task
from sya_expr.text import Locale
from sya_expr.visible import show

_LONGEST_TIMEOUT = 3600
_MOST_JOBS = 64
_LONGEST_INPUT = 200  # so that it fits in a pipe before the program has started


def mark_command(command: list[str], options: argparse.Namespace, locale: Locale) -> Marks:
    _check(options)
    task = _task_of(options, locale)
    words = [locale.encode(word) for word in command]
    jobs = options.jobs or min(cores(), _MOST_JOBS)
    try:
        with failing_as("cannot run the program", FAILED), running(words, jobs) as runner:
            return _mark(runner, task, options, locale)
    except Unusable as error:
        return unusable(task, str(error))
    except CannotStart as failure:
        return unusable(task, _why_it_does_not_start(locale.to_unicode(command[0]), failure.error))
    except Interrupted as interruption:
        die_of(interruption.number)


def _mark(runner: Runner, task: Task, options: argparse.Namespace, locale: Locale) -> Marks:
    with progress_on_a_terminal("Probing", None, locale):
        exam = prepare(runner, task)
    if options.format == "text":
        put(locale.encode(locale.from_unicode(reports.format_as_text(exam.io_format) + "\n\n")))
    with progress_on_a_terminal("Marking", exam.size, locale) as advance:
        return mark(exam, advance)


def _check(options: argparse.Namespace) -> None:
    if options.let:
        raise CommandError("--let goes with --formula")
    if options.timeout is not None and not 0 < options.timeout <= _LONGEST_TIMEOUT:
        raise CommandError(f"--timeout takes seconds above 0, and up to {_LONGEST_TIMEOUT:,}")
    if options.jobs is not None and not 1 <= options.jobs <= _MOST_JOBS:
        raise CommandError(f"--jobs takes a number from 1 to {_MOST_JOBS}")
    if options.input is not None and (options.input.count("{}") != 1 or len(options.input) > _LONGEST_INPUT):
        raise CommandError(f"--input takes up to {_LONGEST_INPUT} characters, with one {{}} for the formula")
    if options.to == "value" and options.operands not in (None, "digits"):
        raise CommandError(f"--to value needs digits, and not {options.operands}")
    if options.power == "none" and "power" in (options.require or []):
        raise CommandError("--power none contradicts --require power")


def _task_of(options: argparse.Namespace, locale: Locale) -> Task:
    def with_line_ends(text: str | None) -> str | None:
        return locale.to_unicode(text).replace(r"\n", "\n") if text else None

    return Task(
        notation=options.notation or "infix",
        goal=options.to,
        own_grammar=grammar_of(options, locale) if options.grammar else None,
        required=frozenset(options.require or []),
        seed=options.seed or 0,
        spaces=None if options.spaces is None else options.spaces == "yes",
        operands=options.operands,
        power=options.power,
        division=options.division,
        template=with_line_ends(options.input),
        label=with_line_ends(options.label),
        timeout=options.timeout,
    )


def _why_it_does_not_start(name: str, error: OSError) -> str:
    reason = f"{show(name, 60)}: {error.strerror}."
    if os.path.isfile(name) or error.errno == errno.ENOEXEC:
        return f"{reason} Give the command that runs it, as in: python3 main.py, or ./a.out, or java Main."
    return reason
