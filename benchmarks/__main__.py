"""Measures an installed copy beside GNU, uutils and BusyBox, and prints Markdown tables."""

import os
import resource
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from benchmarks import workloads
from tools import peers

ENVIRONMENT = {"LC_ALL": "C.UTF-8"}
SECONDS, MEMORY = 10, 1 << 30
SMALL, LARGE = 10_000, 100_000


@dataclass
class Run:
    seconds: float
    mebibytes: float
    stdout: bytes
    status: int


def measure(command):
    """GNU time reports the peak, which would otherwise include this process's own memory."""

    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))

    start = time.perf_counter()
    watched = ["/usr/bin/time", "-f", "%M", *command]
    done = subprocess.run(watched, env=ENVIRONMENT, capture_output=True, preexec_fn=cap)
    return Run(time.perf_counter() - start, int(done.stderr.split()[-1]) / 1024, done.stdout, done.returncode)


def spawn(program, args):
    """Seconds for one call, started as cheaply as Python can, which favours the peers."""
    quiet = [(os.POSIX_SPAWN_OPEN, 1, os.devnull, os.O_WRONLY, 0)]
    start = time.perf_counter()
    os.waitpid(os.posix_spawn(program, [program, *args], ENVIRONMENT, file_actions=quiet), 0)
    return time.perf_counter() - start


def table(header, rows):
    for row in [header, ["---"] * len(header), *rows]:
        print("| " + " | ".join(row) + " |", flush=True)
    print()


def find_programs(home):
    subprocess.run([sys.executable, "-m", "venv", home], check=True)
    subprocess.run(
        [sys.executable, "-m", "pip", "--python", home / "bin/python", "install", "-q", "."], check=True
    )
    programs = {"ours": home / "bin/expr", "GNU": peers.find_gnu() or sys.exit("GNU's expr is not installed")}
    for name, package, path in [
        ("uutils", "rust-coreutils", shutil.which("coreutils")),
        ("BusyBox", "busybox", shutil.which("busybox")),
    ]:
        if path:
            (home / name).mkdir()
            programs[name] = home / name / "expr"
            programs[name].symlink_to(path)
        else:
            print(f"{name} is left out: install Debian's {package}", file=sys.stderr)
    return programs


def one_call(programs, python):
    rows = []
    for name, args in [("sum", ["41", "+", "1"]), ("match", ["X/usr/lib/libz.so", ":", r"X.*/\([^/]*\)$"])]:
        calls = [*((program, args) for program in programs.values()), (python, ["-c", "pass"])]
        rounds = [[spawn(*call) for call in calls] for _ in range(200)]
        medians = [statistics.median(column) for column in zip(*rounds, strict=True)]
        rows.append(
            [name, *(f"{took * 1000:.1f} ms" for took in medians), f"{medians[0] / medians[-1]:.2f}×"]
        )
    table(["One call", *programs, "bare Python", "ours ÷ bare Python"], rows)


def batch(programs, home):
    sample = list(workloads.everyday(3000))
    answers = b"".join(peers.call(programs["GNU"], args)[0] for args in sample)
    rows = []
    for count in 100_000, 1_000_000:
        lines = home / "lines"
        lines.write_text("".join(map(workloads.as_line, workloads.everyday(count))))
        runs = [measure([home / "bin/sya-expr", "batch", lines]) for _ in range(3)]
        run = sorted(runs, key=lambda run: run.seconds)[1]
        assert run.status == 0 and run.stdout.startswith(answers)
        each = run.seconds / count
        others = [
            statistics.median(spawn(path, args) for args in sample) for path in list(programs.values())[1:]
        ]
        cells = [f"{other * 1e6:.0f} µs ({other / each:.0f}×)" for other in others]
        rows.append([f"{count:,} lines", f"{each * 1e6:.1f} µs, {run.mebibytes:.0f} MiB", *cells])
    table(["Batch, for each line", *programs], rows)


def hard(programs):
    def attempt(program, args):
        return measure(["/usr/bin/timeout", str(SECONDS), program, *args])

    def cell(run, expected):
        if run.status not in (0, 1):
            return f"over {SECONDS} s" if run.status == 124 else "fails"
        return f"{run.seconds:.2f} s, {run.mebibytes:.0f} MiB" if run.stdout == expected else "differs"

    rows = []
    small = workloads.sized(SMALL)
    for name, args in workloads.sized(LARGE).items():
        runs = [attempt(program, args) for program in programs.values()]
        tenth = attempt(programs["ours"], small[name])
        rows.append([name, cell(tenth, tenth.stdout), *(cell(run, runs[0].stdout) for run in runs)])
    table([f"n = {LARGE:,}", f"ours at n = {SMALL:,}", *programs], rows)


def main():
    if not Path("/usr/bin/time").exists():
        sys.exit("GNU time is needed: install Debian's time")
    with tempfile.TemporaryDirectory() as folder:
        home = Path(folder)
        programs = find_programs(home)
        one_call(programs, home / "bin/python")
        batch(programs, home)
        hard(programs)


main()
