"""Measures an installed copy beside GNU, uutils and BusyBox, and prints Markdown tables.

usage: python -m benchmarks [SCRIPT...]    (scripts of your own, to time `check` on)
"""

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

ENVIRONMENT = {"LC_ALL": "C.UTF-8", "PATH": "/usr/bin:/bin"}
SECONDS, MEMORY = 10, 1 << 30
SMALL, LARGE = 10_000, 100_000


@dataclass
class Run:
    seconds: float
    cpu: float
    mebibytes: float
    stdout: bytes
    status: int


def measure(command, stdin=b"", is_capped=True):
    """GNU time reports the peak, which would otherwise include this process's own memory."""

    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))

    start = time.perf_counter()
    watched = ["/usr/bin/time", "-f", "%U %S %M", *command]
    done = subprocess.run(
        watched, input=stdin, env=ENVIRONMENT, capture_output=True, preexec_fn=cap if is_capped else None
    )
    user, system, peak = map(float, done.stderr.split()[-3:])
    return Run(time.perf_counter() - start, user + system, peak / 1024, done.stdout, done.returncode)


def spawn(program, args):
    """Seconds for one call, started as cheaply as Python can, which favours the peers."""
    quiet = [(os.POSIX_SPAWN_OPEN, 1, os.devnull, os.O_WRONLY, 0)]
    start = time.perf_counter()
    os.waitpid(os.posix_spawn(program, [program, *args], ENVIRONMENT, file_actions=quiet), 0)
    return time.perf_counter() - start


def medians_in_turns(calls, rounds):
    """Seconds for each call. They take turns, so that a busy moment slows them all alike."""
    times = [[spawn(*call) for call in calls] for _ in range(rounds)]
    return [statistics.median(column) for column in zip(*times, strict=True)]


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
        medians = medians_in_turns(calls, 200)
        rows.append(
            [name, *(f"{took * 1000:.1f} ms" for took in medians), f"{medians[0] / medians[-1]:.2f}×"]
        )
    table(["One call", *programs, "bare Python", "ours ÷ bare Python"], rows)


def commands(home):
    script = home / "small.sh"
    script.write_text("#!/bin/sh\ni=1\nj=`expr $i+1`\n")
    calls = {
        "`check`": (home / "bin/sya-expr", ["check", script]),
        "`explain`": (home / "bin/sya-expr", ["explain", "expr 7 * 9"]),
        "`convert`": (home / "bin/sya-expr", ["convert", "a+b*c"]),
        "bare Python": (home / "bin/python", ["-c", "pass"]),
    }
    table(list(calls), [[f"{took * 1000:.0f} ms" for took in medians_in_turns(calls.values(), 30)]])


def batch(programs, home):
    sample = list(workloads.everyday(3000))
    answers = b"".join(peers.call(programs["GNU"], args)[0] for args in sample)
    rows = []
    for count in 100_000, 1_000_000:
        lines = "".join(map(workloads.as_line, workloads.everyday(count))).encode()
        runs = [measure([home / "bin/sya-expr", "batch"], lines) for _ in range(3)]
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

    def outcome(run, expected):
        if run.status not in (0, 1):
            return f"over {SECONDS} s" if run.status == 124 else "fails"
        return cell(run) if run.stdout == expected else "differs"

    rows = []
    small = workloads.sized(SMALL)
    for name, args in workloads.sized(LARGE).items():
        runs = [attempt(program, args) for program in programs.values()]
        tenth = attempt(programs["ours"], small[name])
        rows.append([name, outcome(tenth, tenth.stdout), *(outcome(run, runs[0].stdout) for run in runs)])
    table([f"n = {LARGE:,}", f"ours at n = {SMALL:,}", *programs], rows)


def median_run(command, stdin=b"", rounds=3, **settings):
    return sorted((measure(command, stdin, **settings) for _ in range(rounds)), key=lambda run: run.seconds)[
        rounds // 2
    ]


def cell(run):
    return f"{run.seconds:.2f} s, {run.mebibytes:.0f} MiB"


def long_matches(programs, home):
    """Ten times the size does not fit on a command line, so that goes through a batch."""
    rows = []
    for pattern in workloads.LONG_PATTERNS:
        args = [workloads.words(18_000), ":", pattern]
        ours, theirs = (median_run([programs[name], *args]) for name in ("ours", "GNU"))
        assert ours.stdout == theirs.stdout
        large = measure(
            [home / "bin/sya-expr", "batch"],
            workloads.as_line([workloads.words(160_000), ":", pattern]).encode(),
        )
        name = pattern.replace("\\", "&#92;").replace("|", "&#124;").replace("*", "&#42;")
        rows.append(
            [
                f"<code>{name}</code>",
                cell(ours),
                cell(theirs),
                cell(large) + " (refused)" * bool(large.status),
            ]
        )
    table(["115,000 characters", "ours", "GNU", "ours at ten times the size"], rows)


def counted_repeats(programs):
    rows = []
    for name, (subject, pattern) in workloads.COUNTED_REPEATS.items():
        ours, theirs = (median_run([programs[each], subject, ":", pattern]) for each in ("ours", "GNU"))
        assert ours.stdout == theirs.stdout
        rows.append([f"`{pattern}` on {name}", cell(ours), cell(theirs)])
    table(["A counted repeat", "ours", "GNU"], rows)


def checks(home, own_scripts):
    """ShellCheck takes minutes on the larger ones, so it is given only the smaller."""
    shellcheck = shutil.which("shellcheck") or sys.exit("ShellCheck is needed: install Debian's shellcheck")

    def made(files, functions):
        paths = [home / f"script-{functions}-{number}.sh" for number in range(files)]
        for number, path in enumerate(paths):
            path.write_text(workloads.script(functions, number))
        return paths

    samples = [
        ("generated", made(200, 20), True),
        ("generated", made(2000, 20), False),
        ("generated", made(1, 2000), False),
        ("generated", made(1, 20_000), False),
    ]
    if own_scripts:
        joined = home / "joined.sh"
        joined.write_bytes(workloads.joined([Path(path).read_bytes() for path in own_scripts], 10_000_000))
        samples += [("given", own_scripts, True), ("joined", [joined], False)]

    rows = []
    for kind, paths, has_peer in samples:
        size = sum(Path(path).stat().st_size for path in paths) / 1e6
        command = [home / "bin/sya-expr", "check", "--format", "json", *paths]
        ours = median_run(command, rounds=3 if size < 5 else 1)
        assert ours.status in (0, 1)
        theirs = measure([shellcheck, "-f", "gcc", *paths], is_capped=False) if has_peer else None
        peer = (
            f"{theirs.cpu:.1f} s of CPU, {theirs.mebibytes:.0f} MiB ({theirs.cpu / ours.cpu:.0f}×)"
            if theirs
            else ""
        )
        name = f"{len(paths):,} {kind}, {size:.1f} MB"
        rows.append([name, f"{ours.cpu:.2f} s", cell(ours), peer])
    table(["`check` of scripts", "CPU", "elapsed", "ShellCheck"], rows)


def counting_loop(home):
    rows = []
    for rounds in 2000, 20_000:
        before, after = home / "before.sh", home / "after.sh"
        for path in before, after:
            path.write_text(workloads.counting_loop(rounds))
        measure([home / "bin/sya-expr", "rewrite", "--to", "shell", "--write", after])
        cells = []
        for shell in "dash", "bash":
            slow, fast = measure([shell, before]), median_run([shell, after])
            assert slow.stdout == fast.stdout
            gain = slow.seconds / fast.seconds
            cells += [cell(slow), f"{fast.seconds * 1000:.0f} ms, {fast.mebibytes:.0f} MiB ({gain:.0f}×)"]
        rows.append([f"{rounds:,} rounds", *cells])
    table(
        [
            "A counting loop",
            "dash and GNU's `expr`",
            "dash, rewritten",
            "bash and GNU's `expr`",
            "bash, rewritten",
        ],
        rows,
    )


def main():
    if not Path("/usr/bin/time").exists():
        sys.exit("GNU time is needed: install Debian's time")
    with tempfile.TemporaryDirectory() as folder:
        home = Path(folder)
        programs = find_programs(home)
        one_call(programs, home / "bin/python")
        commands(home)
        batch(programs, home)
        hard(programs)
        long_matches(programs, home)
        counted_repeats(programs)
        checks(home, sys.argv[1:])
        counting_loop(home)


if __name__ == "__main__":
    main()
