"""`sya-expr audit`."""

import json
import shutil
import signal
import subprocess

import pytest

from tests.support.terminal import Terminal


def test_streams_and_status_pass_through_and_nothing_is_left(sya_expr, tmp_path):
    script = r"cat; v=10.2; expr $v \> 9.1; expr $v \> 9.1; expr 1 / 0; echo ${LC_CTYPE-unset}; exit 7"
    answer = sya_expr(
        "audit", "--json", "out", "--", "sh", "-c", script, stdin="in\n", TMPDIR=str(tmp_path), LANG="C"
    )
    assert answer == ("in\n0\n0\nunset\n", "expr: division by zero\n", 7)
    report = json.loads((tmp_path / "out").read_text())
    assert report["calls"] == 3
    assert [(found["code"], found["count"]) for found in report["findings"]] == [
        ("expr-error", 1),
        ("text-comparison", 2),
    ]
    assert [path.name for path in tmp_path.iterdir()] == ["out"]


def test_the_expr_that_would_have_run_runs(sya_expr, installed, tmp_path):
    (tmp_path / "expr").write_text('#!/bin/sh\nprintf "<%s>" "$@"')
    (tmp_path / "expr").chmod(0o755)
    nested = [installed / "sya-expr", "audit", "--", "expr", "--", "", "a\nb"]
    stdout, stderr, _ = sya_expr("audit", "--", *map(str, nested), PATH=f"{tmp_path}:/usr/bin:/bin")
    assert (stdout, stderr.count("1 call of expr")) == ("<--><><a\nb>", 2)


def test_a_script_with_no_interpreter_line(sya_expr, tmp_path):
    (tmp_path / "script").write_text("expr 1 + 2\n")
    (tmp_path / "script").chmod(0o755)
    assert sya_expr("audit", "--json", "out", "--", "./script") == ("3\n", "", 0)


def test_parallel_make(sya_expr, tmp_path):
    (tmp_path / "Makefile").write_text("all: $(addprefix t,$(shell seq 200))\nt%:\n\t@expr $*+1 >/dev/null\n")
    assert sya_expr("audit", "--json", "out", "--", "make", "-j16") == ("", "", 0)
    report = json.loads((tmp_path / "out").read_text())
    assert report["calls"] == 200
    assert {found["fixed"] for found in report["findings"]} == {f"expr {n} + 1" for n in range(1, 201)}


@pytest.mark.parametrize(
    ("command", "status"),
    [(["no-such-command"], 127), (["/"], 126), (["sh", "-c", "kill $$"], -signal.SIGTERM), ([], 2)],
)
def test_a_command_that_fails(sya_expr, command, status):
    assert sya_expr("audit", "--", *command)[2] == status


def test_ctrl_c_still_reports(installed):
    terminal = Terminal(installed, "exec sya-expr audit -- sh -c 'expr 20 + 22; exec sleep 60'")
    terminal.wait_for("42")
    terminal.send("\x03")
    assert terminal.finish() == -signal.SIGINT
    assert "1 call of expr" in terminal.text


def test_a_real_configure_is_sound_and_does_the_same_with_our_expr(sya_expr, installed, tmp_path):
    if not shutil.which("autoconf") or not shutil.which("cc"):
        pytest.skip("autoconf or a C compiler is not installed")
    (tmp_path / "configure.ac").write_text(
        "AC_INIT([x],[1])\nAC_PROG_CC\nAC_CONFIG_FILES([sub/out])\nAC_OUTPUT\n"
    )
    (tmp_path / "sub").mkdir()
    (tmp_path / "sub/out.in").write_text("@prefix@ @CFLAGS@ @OBJEXT@\n")
    subprocess.run(["autoconf"], cwd=tmp_path, check=True)
    command = ["./configure", "--prefix=/opt/a b/", "--enable-x=1.2", "--without-y", "CFLAGS=-O1"]
    assert sya_expr("audit", "--json", "report", "--", *command, PATH=f"{installed}:/usr/bin:/bin")[2] == 0
    assert (tmp_path / "sub/out").read_text() == "/opt/a b -O1 o\n"
    report = json.loads((tmp_path / "report").read_text())
    assert report["calls"] > 5
    assert [found for found in report["findings"] if found["severity"] != "note"] == []


@pytest.mark.parametrize(("ending", "codes"), [("-e", ["zero-status"]), ("+e", [])])
def test_a_failure_right_after_a_zero(sya_expr, ending, codes):
    stdout, _, _ = sya_expr(
        "audit", "--json", "-", "--", "sh", ending, "-c", "a=$(expr 2 - 1); b=$(expr $a - 1); true"
    )
    assert [found["code"] for found in json.loads(stdout)["findings"]] == codes
