"""The progress bar of a long run."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial

from sya_expr.text import Locale


@contextmanager
def progress_bar(
    title: str, size: int | None, locale: Locale
) -> Iterator[tuple[Callable[[int], None], Callable[[str], None]]]:
    """Gives a function that advances it, and one that prints a line above the bar. No size: it pulses."""
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TimeRemainingColumn

    with open(2, "w", encoding=locale.encoding, errors="backslashreplace", closefd=False) as stderr:
        console = Console(file=stderr)
        columns = (title, BarColumn(), TaskProgressColumn(), TimeRemainingColumn())
        with Progress(*columns, console=console, transient=True) as progress:
            task = progress.add_task("", total=size)
            yield partial(progress.advance, task), lambda line: console.out(line, highlight=False)


@contextmanager
def progress_on_a_terminal(title: str, size: int | None, locale: Locale) -> Iterator[Callable[[int], None]]:
    """Gives the function that advances the bar. Where stderr is no terminal, that does nothing."""
    if not os.isatty(2):
        yield lambda _: None
        return
    with progress_bar(title, size, locale) as (advance, _):
        yield advance
