"""Judges the doctor on a recorded line. As a script, it scores a file of them."""

import json
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from sya_expr.context import Context
from sya_expr.dialects import GNU
from sya_expr.doctor.explain import explain as explain_paste
from sya_expr.text import UTF8
from tools import peers


def explain(line, variables=None):
    return explain_paste(line, Context(GNU, UTF8), variables or {}, {})


def as_recorded(case):
    """A recorded line ran with no variables but its own."""
    return dict.fromkeys(re.findall(r"\$\{?(\w+)", case["line"]), "") | case["vars"]


def bash(line, variables, path):
    env = {"PATH": f"{path}:/usr/bin:/bin", "LC_ALL": "C.UTF-8", **variables}
    done = subprocess.run(
        ["bash", "-c", peers.raw(line)], env=env, capture_output=True, stdin=subprocess.DEVNULL, timeout=20
    )
    return UTF8.decode(done.stdout)


def shortfalls(case, gnu):
    """What the doctor gets wrong about `case`. Call it in an empty folder."""
    for name in case["files"]:
        Path(name).touch()
    diagnosis = explain(case["line"], as_recorded(case))
    calls = [call.args for call in diagnosis.calls]
    if case.get("calls", calls) != calls:
        yield f"the calls are {calls}"
    named = [finding.code for finding in diagnosis.faults]
    if case["finding"] in (None, "not-portable") and named:
        yield f"false alarm: {[finding.message for finding in diagnosis.faults]}"
    if case["finding"] == "not-portable":
        named = [finding.code for finding in diagnosis.findings]
    if case["finding"] and case["finding"] not in named:
        yield f"the causes named are {named}"
    if (
        "fixed_stdout" in case
        and (printed := bash(diagnosis.fixed or "", case["vars"], gnu.parent)) != case["fixed_stdout"]
    ):
        yield f"{diagnosis.fixed!r} prints {printed!r}"
    if diagnosis.fixed and explain(diagnosis.fixed, as_recorded(case)).fixed:
        yield f"{diagnosis.fixed!r} needs more fixing"


def score(path):
    cases = [json.loads(line) for line in path.read_text("utf-8").splitlines()]
    right = {True: 0, False: 0}
    for case in cases:
        with tempfile.TemporaryDirectory() as folder:
            os.chdir(folder)
            problems = list(shortfalls(case, peers.find_gnu()))
            os.chdir("/")
        right[case["finding"] is not None] += not problems
        if problems:
            print(case["line"], case["vars"], case["finding"], *problems, sep="\n    ")
    faulty = sum(case["finding"] is not None for case in cases)
    print(
        f"{right[True]} of {faulty} faulty and {right[False]} of {len(cases) - faulty} sound lines are right"
    )


if __name__ == "__main__":
    score(Path(sys.argv[1]).absolute())
