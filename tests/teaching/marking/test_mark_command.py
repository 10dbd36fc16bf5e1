"""The command, with real processes: its reports, and programs that misbehave."""

import json
import re
import shlex
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.installing import ROOT
from tests.support.terminal import Terminal

EXAMPLE = [sys.executable, "-S", str(ROOT / "examples/converter.py")]
# Sound, and quick to start. What it does after its answer is given to the compiler.
CONVERTER = r"""
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
int rank(char c) { return strchr("*/", c) ? 2 : strchr("+-", c) ? 1 : 0; }
int main(void) {
    char line[99], stack[99] = "(";
    int top = 0;
    printf("Infix: ");
    scanf("%s", line);
    for (char *p = strcat(line, ")"); *p; p++) {
        if (isalnum(*p)) { putchar(*p); continue; }
        while (*p != '(' && stack[top] != '(' && rank(stack[top]) >= rank(*p)) putchar(stack[top--]);
        if (*p == ')') top--; else stack[++top] = *p;
    }
    putchar('\n');
    AFTERWARDS;
}
"""
needs_linux = pytest.mark.skipif(sys.platform != "linux", reason="looks in /proc")


def compiled(folder, afterwards):
    if not shutil.which("cc"):
        pytest.skip("there is no C compiler")
    (folder / "converter.c").write_text(CONVERTER.replace("AFTERWARDS", afterwards))
    subprocess.run(["cc", "-w", "converter.c"], cwd=folder, check=True)
    return "./a.out"


def is_alive(pid):
    path = Path(f"/proc/{pid}/stat")
    return path.exists() and ") Z " not in path.read_text()


def test_json(sya_expr, snapshot):
    stdout, _, status = sya_expr("mark", "--to", "postfix", "--format", "json", "--", *EXAMPLE)
    assert (status, json.loads(stdout)["verdict"]) == (1, "wrong")
    assert stdout == snapshot


def test_gradescope_has_the_same_total_for_every_program(sya_expr, tmp_path):
    def tests_of(*command):
        stdout, _, _ = sya_expr("mark", "--to", "postfix", "--format", "gradescope", "--", *command)
        return json.loads(stdout)["tests"]

    faulty, sound, unusable = tests_of(*EXAMPLE), tests_of(compiled(tmp_path, "")), tests_of("true")
    assert [sum(test["score"] for test in tests) for tests in (faulty, sound, unusable)] == [5, 8, 0]
    for test in faulty + sound + unusable:
        assert set(test) == {"name", "score", "max_score", "status", "output", "output_format"}
        assert (test["max_score"], test["output_format"]) == (1, "text")
        assert test["status"] == ("passed" if test["score"] else "failed")
    assert "a^b^c" in next(test["output"] for test in faulty if test["name"] == "right grouping")
    assert "reads no input" in unusable[0]["output"]


@pytest.mark.parametrize("afterwards", ["return 57", "abort()", 'for (;;) puts("Again?")', "pause()"])
def test_nothing_after_a_right_answer_is_a_fault(sya_expr, tmp_path, afterwards):
    options = ["--timeout", "1", "--jobs", "16", "--operands", "letters", "--spaces", "no"]
    stdout, _, status = sya_expr("mark", "--to", "postfix", *options, "--", compiled(tmp_path, afterwards))
    assert (status, "Right on all" in stdout) == (0, True), stdout


@pytest.mark.parametrize(
    ("command", "reason"),
    [
        (["echo", "ab*c+"], "It reads no input"),
        (["sh", "-c", "read x; sleep 60"], "It hangs on every formula"),
        (["sh", "-c", "read x; yes"], "printed more than the limit of 64 KiB"),
        (["sh", "-c", "read x; yes >&2"], "printed more than the limit of 64 KiB"),
        (["sh", "-c", "read x; kill -SEGV $$"], "died of a signal"),
        ([sys.executable, "-c", "def"], "SyntaxError"),
        (["no-such-program"], "no-such-program: No such file or directory"),
        ([str(ROOT / "examples/converter.py")], "Give the command that runs it"),
    ],
)
def test_a_program_that_cannot_be_marked(sya_expr, command, reason):
    options = ["--timeout", "1", "--jobs", "6", "--format", "json"]
    stdout, stderr, status = sya_expr("mark", "--to", "postfix", *options, "--", *command)
    report = json.loads(stdout)
    assert (status, stderr, report["verdict"]) == (2, "", "unusable")
    assert reason in report["summary"]


def test_what_a_program_prints_stays_text(sya_expr):
    script = r"read x; printf '\033]0;title\007\233\377[bold]'; printf '\033]52;c;x\007\n' >&2; exit 1"
    stdout, stderr, _ = sya_expr("mark", "--to", "postfix", "--", "sh", "-c", script)
    assert "[bold]" in stdout
    assert (stdout + stderr).replace("\n", "").isprintable()


@needs_linux
def test_no_process_is_left(sya_expr, tmp_path):
    script = "read x; sleep 60 & echo $! >>pids; setsid sh -c 'sleep 60 & echo $! >>pids'"
    sya_expr("mark", "--to", "postfix", "--", "sh", "-c", script)
    pids = (tmp_path / "pids").read_text().split()
    assert (len(pids) >= 2, [pid for pid in pids if is_alive(pid)]) == (True, [])


@needs_linux
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_no_process_is_left_after_a_signal(installed, tmp_path, number):
    script = "trap '' INT TERM HUP; read x; setsid sleep 60 & echo $! $$ >>pids; sleep 60"
    line = f"exec sya-expr mark --to postfix --timeout 60 -- sh -c {shlex.quote(script)}"
    terminal = Terminal(
        installed, f"(until [ -s pids ]; do sleep 0.05; done; echo; echo running) & {line}", tmp_path
    )
    terminal.wait_for("running")
    terminal.process.kill(number)
    assert terminal.finish() == -number
    assert [pid for pid in (tmp_path / "pids").read_text().split() if is_alive(pid)] == []
    assert b"Probing" in terminal.written
    assert not terminal.screen.cursor.hidden


@pytest.mark.parametrize(
    ("options", "move"),
    [
        (["--to", "postfix", "--formula", "a^b^c", "--answer", "ab^c^"], "4  ^      push"),
        (["--to", "prefix", "--formula", "a-b-c", "--answer", "-a-bc"], "4  -      push"),
        (["--to", "value", "--formula", "x-2", "--let", "x=8", "--answer", "-6"], "4  end    apply"),
        (["--to", "value", "--from", "prefix", "--formula", "- 8 2", "--answer", "-6"], "3  -      apply"),
        (
            ["--to", "postfix", "--grammar", "my table", "--formula", "a+b*c", "--answer", "abc*+"],
            "4  *      pop",
        ),
    ],
)
def test_the_suggested_command_shows_the_move(sya_expr, tmp_path, options, move):
    (tmp_path / "my table").write_text("left *\nleft +\n")
    stdout, _, status = sya_expr("mark", "--format", "json", *options)
    mistake = json.loads(stdout)["mistakes"][0]
    assert (status, mistake["move"]["number"]) == (1, int(move[0]))
    assert move in sya_expr(*shlex.split(mistake["command"])[1:])[0]


def test_a_right_written_answer(sya_expr):
    answered = sya_expr("mark", "--to", "postfix", "--formula", "a^b^c", "--answer", "abc^^")
    assert answered == ("Right: the postfix is a b c ^ ^\n", "", 0)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("", "give either a program"),
        ("--formula a+b --answer ab+ -- cat", "give either a program"),
        ("--formula a+b", "go together"),
        ("--formula a+ --answer a", "an operand is due"),
        ("--formula a+b --answer ab+ --seed 1", "--seed goes with a program"),
        ("--from postfix -- cat", "both postfix"),
        ("--timeout nan -- cat", "--timeout takes"),
        ("--jobs 0 -- cat", "--jobs takes"),
        ("--input 1 -- cat", "--input takes"),
        ("--let x=1 -- cat", "--let goes with --formula"),
        ("--power none --require power -- cat", "contradicts"),
        ("--require operators -- cat", "needs a --grammar"),
        ("--to value --grammar logic -- cat", "needs one of + - * /"),
        ("--grammar unary -- cat", "no binary operator"),
    ],
)
def test_a_bad_command_line(sya_expr, tmp_path, options, message):
    (tmp_path / "unary").write_text("prefix -")
    (tmp_path / "logic").write_text("left or\nleft and")
    stdout, stderr, status = sya_expr("mark", "--to", "postfix", *options.split())
    assert (stdout, status, message in stderr) == ("", 2, True), stderr


def test_the_teachers_script_marks_a_folder(installed, tmp_path):
    script = re.search(
        r"```bash\n(mkdir -p reports.*?)```", (ROOT / "docs/teaching.md").read_text("utf-8"), re.S
    )[1]
    folder = tmp_path / "handed-in"
    folder.mkdir()
    (folder / compiled(folder, "")).unlink()
    (folder / "fixed.py").write_text("print('ab+')")
    env = {"PATH": f"{installed}:/usr/bin:/bin"}
    subprocess.run(["bash", "-c", script], cwd=tmp_path, env=env, check=True)
    assert (tmp_path / "marks.csv").read_text() == '"converter.c",wrong,6\n"fixed.py",unusable,0\n'
