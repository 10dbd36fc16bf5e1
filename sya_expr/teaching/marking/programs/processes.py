"""Runs a student's program many times at once, within limits, and leaves no process behind."""

import ctypes
import os
import select
import signal
import subprocess
import sys
import threading
import time
import tty
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from sya_expr.teaching.marking.programs.output import printable
from sya_expr.teaching.marking.programs.program import Run, Runner

MOST_OUTPUT = 1 << 16  # bytes, on each of stdout and stderr
_TICK = 0.02  # seconds between two looks at a silent program
_STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGQUIT)
_PR_SET_CHILD_SUBREAPER = 36


class Interrupted(Exception):
    """A signal came, and all the runs have been stopped."""

    def __init__(self, number: int) -> None:
        self.number = number


class CannotStart(Exception):
    def __init__(self, error: OSError) -> None:
        self.error = error


@contextmanager
def running(command: list[bytes], jobs: int) -> Iterator[Runner]:
    """While this lasts a signal only leaves a note, so that nothing can cut the cleaning up short."""
    signals: list[int] = []
    orphans = Orphans()

    def run_each(inputs: list[str], timeout: float) -> Generator[Run, None, None]:
        is_unwanted = threading.Event()

        def run_one(text: str) -> Run:
            return _run(command, text, timeout, lambda: is_unwanted.is_set() or bool(signals))

        pool = ThreadPoolExecutor(jobs)
        try:
            for run in pool.map(run_one, inputs):
                if signals:
                    raise Interrupted(signals[0])
                yield run
        finally:
            is_unwanted.set()
            pool.shutdown(cancel_futures=True)
            orphans.kill()

    with ExitStack() as restoring:
        for number in _STOP_SIGNALS:
            if signal.getsignal(number) != signal.SIG_IGN:
                before = signal.signal(number, lambda received, _: signals.append(received))
                restoring.callback(signal.signal, number, before)
        yield run_each
    if signals:
        raise Interrupted(signals[0])


def _run(command: list[bytes], text: str, timeout: float, should_stop: Callable[[], bool]) -> Run:
    with ExitStack() as open_files:
        stdin = _pipe_holding(text)
        open_files.callback(os.close, stdin)
        stdout, its_stdout = _terminal()
        open_files.callback(os.close, stdout)
        stderr, its_stderr = os.pipe()
        open_files.callback(os.close, stderr)
        try:
            # In a session of its own it has no terminal to wait for, and one signal reaches all its children.
            process = subprocess.Popen(
                command, stdin=stdin, stdout=its_stdout, stderr=its_stderr, start_new_session=True
            )
        except OSError as error:
            raise CannotStart(error) from None
        finally:
            os.close(its_stdout)
            os.close(its_stderr)

        watch = _Watch(process, stdout, stderr)
        try:
            watch.until_it_ends(timeout, should_stop)
        finally:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(process.pid, signal.SIGKILL)
            process.wait()
        is_unread = len(os.read(stdin, MOST_OUTPUT)) == len(text.encode(errors="replace"))
        return Run(
            output=watch.text(stdout),
            failure=watch.failure(timeout),
            timed_out=watch.timed_out,
            has_flooded=watch.has_flooded,
            took_input=not is_unread,
            seconds=watch.seconds,
        )


def _pipe_holding(text: str) -> int:
    """We keep this end too. What is left in it afterwards was never read."""
    reading_end, writing_end = os.pipe()
    os.write(writing_end, text.encode(errors="replace"))
    os.close(writing_end)
    return reading_end


def _terminal() -> tuple[int, int]:
    """Into a pipe, C and Python print nothing until they exit. An answer before a crash would be lost."""
    try:
        ours, its = os.openpty()
    except OSError:
        return os.pipe()
    tty.setraw(its)
    return ours, its


class _Watch:
    """Collects what a process prints."""

    def __init__(self, process: subprocess.Popen[bytes], stdout: int, stderr: int) -> None:
        self.process = process
        self.stdout, self.stderr = stdout, stderr
        self.printed = {stdout: bytearray(), stderr: bytearray()}
        self.still_open = [stdout, stderr]
        self.started = time.monotonic()
        self.seconds = 0.0  # until its last output
        self.timed_out = False

    @property
    def has_flooded(self) -> bool:
        return any(len(data) > MOST_OUTPUT for data in self.printed.values())

    def until_it_ends(self, timeout: float, should_stop: Callable[[], bool]) -> None:
        while self.process.poll() is None and not self.has_flooded and not should_stop():
            if time.monotonic() - self.started > timeout:
                self.timed_out = True
                break
            if self.still_open:
                self.read(_TICK)
            else:
                with suppress(subprocess.TimeoutExpired):
                    self.process.wait(_TICK)
        while self.still_open and not self.has_flooded and self.read(_TICK):
            if time.monotonic() - self.started > timeout + 1:  # a child of it goes on printing
                break

    def read(self, seconds: float) -> bool:
        """Whether anything came within that time."""
        ready, _, _ = select.select(self.still_open, [], [], seconds)
        for descriptor in ready:
            try:
                data = os.read(descriptor, MOST_OUTPUT)
            except OSError:  # this is how a terminal tells its end
                data = b""
            if not data:
                self.still_open.remove(descriptor)
            elif descriptor == self.stdout:
                self.seconds = time.monotonic() - self.started
            self.printed[descriptor] += data
        return bool(ready)

    def text(self, descriptor: int) -> str:
        return self.printed[descriptor][:MOST_OUTPUT].decode(errors="replace")

    def failure(self, timeout: float) -> str:
        status = self.process.returncode
        if self.has_flooded:
            return f"printed more than the limit of {MOST_OUTPUT // 1024} KiB"
        if self.timed_out:
            return f"ran past the limit of {timeout:.3g} s"
        if status < 0:
            return f"died of a signal ({signal.strsignal(-status)})"
        # The lines of a stack trace are indented, in Python and in Java, and its message is not.
        messages = [line for line in printable(self.text(self.stderr)).splitlines() if line[:1].strip()]
        if status > 0 and messages:
            return f'stopped with "{messages[-1][:120]}"'
        return ""


class Orphans:
    """Catches what leaves a program's process group: on Linux, an orphan becomes our child."""

    def __init__(self) -> None:
        if sys.platform == "linux":
            ctypes.CDLL(None).prctl(_PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)
        self.inherited = _children_in_other_sessions()  # from a shell that ran us with `exec`

    def kill(self) -> None:
        """Call it only while no program is being run, since those are children too."""
        spared = set(self.inherited)
        while orphans := _children_in_other_sessions() - spared:  # each one that dies may leave more
            for pid in orphans:
                try:
                    os.kill(pid, signal.SIGKILL)
                    os.waitpid(pid, 0)
                except OSError:  # it has become another user's
                    spared.add(pid)


def _children_in_other_sessions() -> set[int]:
    children = set()
    for path in Path("/proc").glob("[0-9]*/stat"):
        with suppress(OSError, ValueError):  # it may have ended meanwhile
            after_its_name = path.read_bytes().rpartition(b")")[2]
            _state, parent, _group, session = after_its_name.split()[:4]
            if int(parent) == os.getpid() and int(session) != os.getsid(0):
                children.add(int(path.parent.name))
    return children
