"""Finds, reads and replaces users' scripts, for the commands that work on whole source trees."""

import argparse
import gc
import os
import re
import signal
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import partial
from typing import TypeVar

from sya_expr.cli.support.common import CommandError, add_shell, put, takes_file
from sya_expr.cli.support.files import read, save
from sya_expr.cli.support.lines import decode_script
from sya_expr.errors import FAILED
from sya_expr.text import UTF8, Locale
from sya_expr.visible import disarm

LARGEST = 32 << 20
_LONG_RUN = 1 << 20  # bytes, past which a bar and more processes are worth their start
_MOST_WORKERS = 8
_SCRIPT = re.compile(r".*\.(?:sh|bash|zsh|ksh|dash)")
_MAKEFILE = re.compile(r"(?:GNUm|[Mm])akefile(?:\.(?:am|in|inc|common))?|.*\.(?:mk|mak|make)")

Result = TypeVar("Result")


@dataclass
class Script:
    path: str
    text: str
    encoding: str

    @property
    def is_makefile(self) -> bool:
        return bool(_MAKEFILE.fullmatch(os.path.basename(self.path)) or re.match(r"#!.*\bmake\b", self.text))

    def replace(self, text: str, locale: Locale) -> None:
        save(self.path, text.encode(self.encoding, "surrogateescape"), locale)

    def diff(self, text: str) -> bytes:
        """As `patch -p0` takes it."""
        from sya_expr.cli.support.diffs import unified_diff

        name = self.path + "\t" * (" " in self.path)
        return UTF8.encode(unified_diff(self.text, text, name))


def add_paths(parser: argparse.ArgumentParser) -> None:
    takes_file(parser.add_argument("paths", nargs="*", metavar="PATH", help="scripts, Makefiles or folders"))
    add_shell(parser)


def put_diff(diff: bytes) -> None:
    put(UTF8.encode(disarm(UTF8.decode(diff))) if os.isatty(1) else diff)


def find(paths: list[str], locale: Locale) -> list[str]:
    """A file is taken as given. A folder is searched by name and by `#!` line."""
    found: list[str] = []

    def keep(error: OSError) -> None:
        found.append(locale.decode(error.filename))  # reading it will give the reason

    for path in paths:
        if not os.path.isdir(locale.encode(path)):
            found.append(path)
            continue
        for folder, folders, names in os.walk(locale.encode(path), onerror=keep):
            folders[:] = sorted(set(folders) - {b".git"})
            files = (os.path.join(folder, name) for name in sorted(names))
            found += [locale.decode(file) for file in files if _is_script(file)]
    return list(dict.fromkeys(found))


def _is_script(file: bytes) -> bool:
    from sya_expr.shell.launchers import SHELLS, shebang_of

    if os.path.islink(file) or not os.path.isfile(file):
        return False
    name = UTF8.decode(os.path.basename(file))
    if _SCRIPT.fullmatch(name) or _MAKEFILE.fullmatch(name):
        return True
    try:
        with open(file, "rb") as stream:
            return shebang_of(decode_script(stream.read(256))[0]).program in (*SHELLS, "make")
    except OSError:
        return False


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
        if sum(sizes) > _LONG_RUN and os.isatty(2):
            from sya_expr.cli.support.progress import progress_bar

            advance = cleanup.enter_context(progress_bar(title, sum(sizes), locale))[0]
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
    return (
        hasattr(os, "fork")
        and len(files) > 1
        and is_distinct
        and "-" not in paths
        and (os.cpu_count() or 1) > 1
    )


@contextmanager
def _in_parallel(paths: list[str], work: Callable[[str], Result]) -> Iterator[Iterator[Result]]:
    import multiprocessing
    from concurrent.futures import BrokenExecutor, ProcessPoolExecutor

    # A worker finishes its file, and leaves Ctrl-C to this process.
    settings = multiprocessing.get_context("fork"), signal.signal, (signal.SIGINT, signal.SIG_IGN)
    try:
        pool = ProcessPoolExecutor(min(os.cpu_count() or 1, len(paths), _MOST_WORKERS), *settings)
    except (OSError, NotImplementedError):  # a sandbox with no semaphores
        yield map(work, paths)
        return
    try:
        yield pool.map(partial(_without_collecting, work), paths, chunksize=min(len(paths) // 50 + 1, 8))
    except BrokenExecutor:
        raise CommandError("a worker was killed, perhaps for lack of memory", FAILED) from None
    finally:
        pool.shutdown(cancel_futures=True)
