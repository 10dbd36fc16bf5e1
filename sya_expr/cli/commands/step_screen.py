"""Takes over the terminal for single keys and whole screens, and always gives it back."""

import os
import re
import select
import signal
import termios
import tty
from collections.abc import Iterator
from contextlib import suppress

from sya_expr.cli import process

_ENTER, _LEAVE = b"\x1b[?1049h\x1b[?25l", b"\x1b[?25h\x1b[?1049l"
_KEY = re.compile(rb"\x1b[\[O][0-9;]*[A-Za-z~]|.", re.DOTALL)
_SIGNALS = (signal.SIGWINCH, signal.SIGTSTP, signal.SIGTERM, signal.SIGHUP, signal.SIGQUIT)


class FullScreen:
    def __enter__(self) -> "FullScreen":
        self._modes = termios.tcgetattr(0)
        # Signals arrive as bytes in a pipe, so that one `select` waits for them and for keys.
        self._signals, self._wakeup = os.pipe()
        os.set_blocking(self._wakeup, False)
        signal.set_wakeup_fd(self._wakeup)
        self._handlers = {number: signal.signal(number, lambda *_: None) for number in _SIGNALS}
        self._take()
        return self

    def __exit__(self, *_: object) -> None:
        self._give_back()
        for number, handler in self._handlers.items():
            signal.signal(number, handler)
        signal.set_wakeup_fd(-1)
        os.close(self._signals)
        os.close(self._wakeup)

    def _take(self) -> None:
        tty.setcbreak(0, termios.TCSANOW)
        process.write(1, _ENTER)

    def _give_back(self) -> None:
        with suppress(OSError, termios.error):  # the terminal may be gone
            process.write(1, _LEAVE)
            termios.tcsetattr(0, termios.TCSADRAIN, self._modes)

    def draw(self, screen: bytes) -> None:
        process.write(
            1, b"\x1b[H" + b"\n".join(b"\x1b[2K" + line for line in screen.splitlines()) + b"\x1b[J"
        )

    def keystrokes(self) -> Iterator[bytes]:
        """Each key, until the input ends. An empty one asks for a redraw."""
        while True:
            yield b""
            if self._signals in select.select([0, self._signals], [], [])[0]:
                self._obey(os.read(self._signals, 1)[0])
            elif typed := os.read(0, 1024):
                yield from _KEY.findall(typed)
            else:
                return

    def _obey(self, number: int) -> None:
        """Stops or ends as the signal asks, with the terminal restored."""
        if number == signal.SIGWINCH:
            return
        self._give_back()
        handler = signal.signal(number, signal.SIG_DFL)
        os.kill(os.getpid(), number)
        signal.signal(number, handler)
        self._take()
