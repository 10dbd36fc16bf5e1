"""The progress bar of a long batch."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich.console import Console
from rich.progress import BarColumn, Progress, TaskProgressColumn, TimeRemainingColumn

from sya_expr.text import Locale


@contextmanager
def progress_bar(
    size: int, locale: Locale
) -> Iterator[tuple[Callable[[bytes], bytes], Callable[[str], None]]]:
    """Gives a function to pass each chunk through, and one that prints a line above the bar."""
    with open(2, "w", encoding=locale.encoding, errors="backslashreplace", closefd=False) as stderr:
        console = Console(file=stderr)
        columns = ("batch", BarColumn(), TaskProgressColumn(), TimeRemainingColumn())
        with Progress(*columns, console=console, transient=True) as progress:
            task = progress.add_task("", total=size)

            def advance(chunk: bytes) -> bytes:
                progress.advance(task, len(chunk))
                return chunk

            yield advance, lambda line: console.out(line, highlight=False)
