"""The progress bar of a long run."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial

from rich.console import Console
from rich.progress import BarColumn, Progress, TaskProgressColumn, TimeRemainingColumn

from sya_expr.text import Locale


@contextmanager
def progress_bar(
    title: str, size: int | None, locale: Locale
) -> Iterator[tuple[Callable[[int], None], Callable[[str], None]]]:
    """Gives a function that advances it, and one that prints a line above the bar. No size: it pulses."""
    with open(2, "w", encoding=locale.encoding, errors="backslashreplace", closefd=False) as stderr:
        console = Console(file=stderr)
        columns = (title, BarColumn(), TaskProgressColumn(), TimeRemainingColumn())
        with Progress(*columns, console=console, transient=True) as progress:
            task = progress.add_task("", total=size)
            yield partial(progress.advance, task), lambda line: console.out(line, highlight=False)
