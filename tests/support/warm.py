"""Runs `sya-expr` in forks of a process that has imported it already, since imports are most of a short run.

Run as a script under the installed Python, this file is the server that forks. A fork's stdout and stderr are
files, where a command that is started afresh gets pipes.
"""

import gc
import importlib
import os
import pickle
import pkgutil
import subprocess
import sys
import tempfile
import traceback

_FITS_IN_A_PIPE = 4096
# Python and the C library read these only as a process starts, so a fork would miss them.
_READ_AT_START = ("LANG", "LC_", "LOCPATH", "PYTHON")


class WarmCommand:
    def __init__(self, python, env):
        self.server = subprocess.Popen(
            [python, __file__], stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=env
        )

    @staticmethod
    def can_run(stdin, variables):
        return len(stdin) <= _FITS_IN_A_PIPE and not any(
            name.startswith(_READ_AT_START) for name in variables
        )

    def run(self, command, stdin, env, cwd):
        """The stdout, stderr and status."""
        pickle.dump((command, stdin, env, cwd), self.server.stdin)
        self.server.stdin.flush()
        return pickle.load(self.server.stdout)

    def close(self):
        self.server.communicate()


def _serve():
    sys.path[0] = "/nonexistent"  # in place of this folder, for `host.enter` to drop
    import sya_expr

    for module in pkgutil.walk_packages(sya_expr.__path__, "sya_expr."):
        if not module.name.endswith("__main__"):
            importlib.import_module(module.name)
    gc.freeze()
    with open(os.dup(0), "rb") as requests, open(os.dup(1), "wb") as replies:
        while requests.peek():
            pickle.dump(_run_in_a_fork(*pickle.load(requests)), replies)
            replies.flush()


def _run_in_a_fork(command, stdin, env, cwd):
    reader, writer = os.pipe()
    os.write(writer, stdin)
    os.close(writer)
    with tempfile.TemporaryFile() as stdout, tempfile.TemporaryFile() as stderr:
        child = os.fork()
        if not child:
            for number, descriptor in enumerate([reader, stdout.fileno(), stderr.fileno()]):
                os.dup2(descriptor, number)
            os.chdir(cwd)
            os.environ.update(env)
            sys.argv = [os.fsdecode(word) for word in command]
            os._exit(_status_of_main())
        os.close(reader)
        status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        stdout.seek(0)
        stderr.seek(0)
        return stdout.read(), stderr.read(), status


def _status_of_main():
    from sya_expr.cli.main import main

    try:
        return main()
    except SystemExit as request:
        return request.code or 0
    except BaseException:
        traceback.print_exc()
        return 1
    finally:
        sys.stdout.flush()
        sys.stderr.flush()


if __name__ == "__main__":
    _serve()
