"""Records the expr calls of a command, through a stand-in at the front of its PATH."""

import errno
import os
import shlex
import signal
import subprocess
import tempfile
import time
from collections import Counter
from pathlib import Path

from sya_expr.cli.common import CommandError, failing_as
from sya_expr.errors import FAILED
from sya_expr.text import Locale
from sya_expr.visible import show

Seen = tuple[str, ...]  # the folder, then the arguments
_RIGHT_AFTER = 2  # seconds

# It is sh, which starts ten times faster than Python. Each process writes a file of its own, so
# parallel calls cannot mix. Then it leaves PATH, and expr is looked up as it would have been.
_SHIM = r"""#!/bin/sh
sya_home=@HOME@
{ printf '%s\0' "$#" "$PWD" "$@" >>"$sya_home/calls/$$"; echo $$ >"$sya_home/last"; } 2>/dev/null
sya_rest=$PATH: PATH=
while [ -n "$sya_rest" ]; do
    sya_folder=${sya_rest%%:*} sya_rest=${sya_rest#*:}
    [ "${sya_folder:-.}/expr" -ef "$sya_home/bin/expr" ] || PATH=$PATH$sya_folder:
done
PATH=${PATH%:}
exec expr "$@"
"""


def record_calls(command: list[str], locale: Locale) -> tuple[int, Counter[Seen], Seen | None]:
    """The status, negative for a signal; how often each call was seen; and the call just before the end."""
    with (
        failing_as("temporary folder", FAILED),
        tempfile.TemporaryDirectory(prefix="sya-expr-", ignore_cleanup_errors=True) as name,
    ):
        home = Path(name).absolute()
        shim = home / "bin" / "expr"
        shim.parent.mkdir()
        (home / "calls").mkdir()
        shim.write_bytes(os.fsencode(_SHIM.replace("@HOME@", shlex.quote(str(home)))))
        shim.chmod(0o755)
        if os.pathsep in str(home) or not os.access(shim, os.X_OK):
            raise CommandError(f"cannot run a program from {show(str(home.parent))}: set TMPDIR", FAILED)
        path = os.pathsep.join([str(shim.parent), *os.get_exec_path()])
        status = _run(command, {**os.environ, "PATH": path}, locale)

        mark, last = home / "last", None
        is_recent = mark.exists() and time.time() - mark.stat().st_mtime < _RIGHT_AFTER
        last_name = mark.read_text().strip() if is_recent else ""
        calls: Counter[Seen] = Counter()
        for file in sorted(home.glob("calls/*"), key=lambda file: (len(file.name), file.name)):
            items = locale.decode(file.read_bytes()).split("\0")[:-1]
            while items and items[0].isdecimal() and len(items) >= (size := int(items[0]) + 2):
                calls[tuple(items[1:size])] += 1
                last = tuple(items[1:size]) if file.name == last_name else last
                del items[:size]
    return status, calls, last


def _start(words: list[bytes], environment: dict[str, str]) -> subprocess.Popen[bytes]:
    """Open descriptors stay open, for the sake of make's job server."""
    try:
        return subprocess.Popen(words, env=environment, close_fds=False)
    except OSError as error:
        if error.errno != errno.ENOEXEC:
            raise
    # A script with no #! line, which a shell would run itself.
    return subprocess.Popen(
        [b"/bin/sh", b"-c", b'exec "$@"', b"sh", *words], env=environment, close_fds=False
    )


def _run(command: list[str], environment: dict[str, str], locale: Locale) -> int:
    process = None
    pending = []

    def pass_on(number: int, _: object) -> None:
        # The terminal sends its own two signals to the command as well.
        if number in (signal.SIGINT, signal.SIGQUIT) and _is_in_foreground():
            return
        if process:
            process.send_signal(number)
        else:
            pending.append(number)

    endings = (signal.SIGINT, signal.SIGQUIT, signal.SIGTERM, signal.SIGHUP)
    before = {
        number: signal.signal(number, pass_on)
        for number in endings
        if signal.getsignal(number) != signal.SIG_IGN
    }
    try:
        process = _start([locale.encode(word) for word in command], environment)
        for early in pending:
            process.send_signal(early)
        return process.wait()
    except OSError as error:
        status = 127 if isinstance(error, FileNotFoundError) else 126
        raise CommandError(f"{show(command[0])}: {error.strerror}", status) from None
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)


def _is_in_foreground() -> bool:
    try:
        with open("/dev/tty", "rb", buffering=0) as terminal:
            return os.tcgetpgrp(terminal.fileno()) == os.getpgrp()
    except OSError:
        return False
