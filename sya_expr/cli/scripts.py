"""Reads and replaces users' scripts, for the commands that work on whole source trees."""

from __future__ import annotations

import argparse
import gc
import os
import signal
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from typing import TYPE_CHECKING, NamedTuple, TypeVar

from sya_expr.cli.common import CommandError, add_shell, cores, put, takes_file
from sya_expr.cli.files import read, save
from sya_expr.cli.progress import progress_on_a_terminal
from sya_expr.decoding import decode_script
from sya_expr.errors import FAILED
from sya_expr.text import UTF8, Locale
from sya_expr.visible import disarm

if TYPE_CHECKING:
    from sya_expr.doctor.file_search import Found
    from sya_expr.doctor.hosts.sources import Source

LARGEST = 32 << 20
_LONG_RUN = 1 << 20  # bytes, past which a bar and more processes are worth their start
_MOST_WORKERS = 8

Result = TypeVar("Result")


class Script(NamedTuple):
    path: str
    text: str
    encoding: str

    def as_source(self, shell: str | None, locale: Locale) -> Source:
        from sya_expr.doctor.file_search import absolute
        from sya_expr.doctor.hosts.kinds import host_of
        from sya_expr.doctor.hosts.sources import Source

        path = absolute(self.path, locale).replace(os.sep, "/")
        host, name = host_of(path, self.text), os.path.basename(path)
        return Source(self.text, host, shell or "", name, is_wide=self.encoding != "utf-8")

    def replace(self, text: str, locale: Locale) -> None:
        save(self.path, text.encode(self.encoding, "surrogateescape"), locale)

    def diff(self, text: str) -> bytes:
        """As `patch -p0` and `git apply -p0` take it."""
        from sya_expr.doctor.diffs import unified_diff

        return UTF8.encode(unified_diff(self.text, text, self.path))


def add_paths(parser: argparse.ArgumentParser) -> None:
    takes_file(parser.add_argument("paths", nargs="*", metavar="PATH", help="files or folders"))
    parser.add_argument(
        "--exclude", action="append", default=[], metavar="PATTERN", help="leave these out of a search"
    )
    parser.add_argument("--no-ignore", action="store_true", help="search what .gitignore leaves out too")
    parser.add_argument(
        "--skip-unknown", action="store_true", help="skip the given files that a search would not select"
    )
    add_shell(parser)


def find(given: list[str], options: argparse.Namespace, locale: Locale) -> Found:
    from sya_expr.doctor import file_search

    return file_search.find(given, locale, options.exclude, not options.no_ignore, options.skip_unknown)


def put_diff(diff: bytes) -> None:
    put(UTF8.encode(disarm(UTF8.decode(diff))) if os.isatty(1) else diff)


def load(path: str, locale: Locale) -> Script:
    return Script(path, *decode_script(read(path, LARGEST, locale)))


def each_of(paths: list[str], work: Callable[[str], Result], title: str, locale: Locale) -> list[Result]:
    """The results in order. A long run gets a bar, and all the cores."""
    sizes = [os.path.getsize(name) if os.path.isfile(name := locale.encode(path)) else 0 for path in paths]
    results = []
    with ExitStack() as cleanup:
        pending: Iterator[Result] = map(partial(_without_collecting, work), paths)
        if sum(sizes) > _LONG_RUN and _can_share(paths, locale):
            pending = cleanup.enter_context(_in_parallel(paths, work))
        advance = None
        if sum(sizes) > _LONG_RUN:
            advance = cleanup.enter_context(progress_on_a_terminal(title, sum(sizes), locale))
        for size, result in zip(sizes, pending, strict=True):
            results.append(result)
            if advance:
                advance(size)
    return results


def _without_collecting(work: Callable[[str], Result], path: str) -> Result:
    """A script's tree lives until the end, so looking for garbage in it would take a third of the time."""
    gc.disable()
    try:
        return work(path)
    finally:
        gc.enable()


def _can_share(paths: list[str], locale: Locale) -> bool:
    """Two names of one file must not be worked on at once."""
    files = [os.stat(name) for path in paths if os.path.isfile(name := locale.encode(path))]
    is_distinct = len({(file.st_dev, file.st_ino) for file in files}) == len(files)
    return hasattr(os, "fork") and len(files) > 1 and is_distinct and "-" not in paths and cores() > 1


@contextmanager
def _in_parallel(paths: list[str], work: Callable[[str], Result]) -> Iterator[Iterator[Result]]:
    import multiprocessing
    from concurrent.futures import BrokenExecutor, ProcessPoolExecutor

    # A worker finishes its file, and leaves Ctrl-C to this process.
    settings = multiprocessing.get_context("fork"), signal.signal, (signal.SIGINT, signal.SIG_IGN)
    try:
        pool = ProcessPoolExecutor(min(cores(), len(paths), _MOST_WORKERS), *settings)
    except (OSError, NotImplementedError):  # a sandbox with no semaphores
        yield map(work, paths)
        return
    try:
        yield pool.map(partial(_without_collecting, work), paths, chunksize=min(len(paths) // 50 + 1, 8))
    except BrokenExecutor:
        raise CommandError("a worker was killed, perhaps for lack of memory", FAILED) from None
    finally:
        pool.shutdown(cancel_futures=True)
