"""A pseudo-terminal, and the screen that a program draws on it."""

import time

import pexpect
import pyte


class Terminal:
    def __init__(self, installed, line, cwd=None, size=(24, 80)):
        env = {"PATH": f"{installed}:/usr/bin:/bin", "LANG": "C.UTF-8", "TERM": "xterm"}
        self.process = pexpect.spawn("bash", ["-c", line], env=env, cwd=cwd, dimensions=size, timeout=30)
        self.screen = pyte.Screen(size[1], size[0])
        self.stream = pyte.ByteStream(self.screen)
        self.written = b""

    @property
    def text(self):
        return "\n".join(line.rstrip() for line in self.screen.display).rstrip()

    def _read(self):
        data = self.process.read_nonblocking(65536)
        self.written += data
        self.stream.feed(data)

    def wait_for(self, *texts):
        """Returns the screen, once it shows all of `texts`."""
        deadline = time.monotonic() + 30
        while not all(text in self.text for text in texts):
            assert time.monotonic() < deadline, self.text
            self._read()
        return self.text

    def send(self, keys):
        self.process.send(keys)

    def finish(self):
        """Returns the exit status, or minus the signal."""
        try:
            while True:
                self._read()
        except pexpect.EOF:
            self.process.wait()
        return -self.process.signalstatus if self.process.signalstatus else self.process.exitstatus
