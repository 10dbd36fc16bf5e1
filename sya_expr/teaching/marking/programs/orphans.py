"""Catches the processes that leave a program's process group, and would outlive it. Only on Linux."""

import ctypes
import os
import signal
import sys
from contextlib import suppress
from pathlib import Path

_PR_SET_CHILD_SUBREAPER = 36


class Orphans:
    """From now on, a descendant whose parent dies becomes our child."""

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
