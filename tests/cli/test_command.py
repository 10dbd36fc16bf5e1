"""The installed `expr`, as a process."""

import os
import signal
import subprocess

import pytest

from tools.peers import call


def shell(installed, line, cwd=None):
    env = {"PATH": f"{installed}:/usr/bin:/bin"}
    done = subprocess.run(["sh", "-c", line], env=env, cwd=cwd, capture_output=True, text=True)
    return done.stdout, done.stderr, done.returncode


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("expr 6 '*' 7", ("42\n", "", 0)),
        ("python -m sya_expr 1 - 1", ("0\n", "", 1)),
        ("expr 1 / 0", ("", "expr: division by zero\n", 2)),
        ("expr 1 >/dev/full", ("", "expr: write error: No space left on device\n", 3)),
        ("expr --help >/dev/full", ("", "expr: write error: No space left on device\n", 3)),
        ("expr 1 >&-", ("", "expr: write error: Bad file descriptor\n", 3)),
        ("expr é : '[[:alpha:]]' >&- <&-", ("", "expr: write error: Bad file descriptor\n", 3)),
        ("expr 1 / 0 >&-", ("", "expr: division by zero\n", 2)),
        ("expr 1 / 0 2>&-", ("", "", 3)),
        ("expr 1 2>&-", ("1\n", "", 0)),
        ("EXPR_DEBUG_AST=1 expr 1 2>&-", ("1\n", "", 0)),
        ("EXPR_DEBUG_AST=1 expr 1 2>/dev/full", ("1\n", "", 0)),
    ],
)
def test_streams_and_status(installed, line, expected):
    assert shell(installed, line) == expected


@pytest.mark.parametrize(("option", "start"), [("--he", "Usage: expr"), ("--v", "expr (sya-expr) ")])
def test_a_lone_option(installed, option, start):
    stdout, stderr, status = shell(installed, f"expr {option}")
    assert stdout.startswith(start)
    assert (stderr, status) == ("", 0)


@pytest.fixture
def broken_pipe():
    reading, writing = os.pipe()
    os.close(reading)
    yield writing
    os.close(writing)


def test_a_broken_pipe_ends_it_silently(installed, broken_pipe):
    done = subprocess.run([installed / "expr", "1"], stdout=broken_pipe, stderr=subprocess.PIPE)
    assert (done.returncode, done.stderr) == (-signal.SIGPIPE, b"")


def test_a_dump_into_a_broken_pipe_keeps_the_result(installed, broken_pipe):
    env = {"EXPR_DEBUG_RPN": "1"}
    done = subprocess.run([installed / "expr", "1"], stdout=subprocess.PIPE, stderr=broken_pipe, env=env)
    assert (done.returncode, done.stdout) == (0, b"1\n")


def test_ctrl_c_ends_it_silently(installed):
    with subprocess.Popen(
        [installed / "expr", "x" * 120_000],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        pipesize=4096,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        os.read(process.stdout.fileno(), 1)  # it is now stuck in its write
        process.send_signal(signal.SIGINT)
        assert (process.wait(), process.stderr.read()) == (-signal.SIGINT, b"")


@pytest.mark.parametrize("command", ["expr", "python -m sya_expr", "PYTHONPATH=:/nowhere expr"])
def test_the_working_directory_is_never_imported(installed, tmp_path, command):
    for name in "decimal", "rich", "dataclasses":
        (tmp_path / f"{name}.py").write_text("raise SystemExit(99)")
    stdout, _, status = shell(installed, f"EXPR_DEBUG_RPN=1 {command} 1{'0' * 400} % 7", tmp_path)
    assert (stdout, status) == (f"{10**400 % 7}\n", 0)


@pytest.mark.parametrize("args", ["41 + 1", r"a/b : '.*/\(.*\)'", "1 +", r"a \< b"])
def test_a_plain_call_imports_nothing_slow(installed, args):
    def imports(command):
        lines = shell(installed, f"LANG=C.UTF-8 PYTHONPROFILEIMPORTTIME=1 {command}")[1].splitlines()
        return {line.split("|")[-1].strip() for line in lines if line.startswith("import time")}

    added = imports(f"expr {args}") - imports("python -c pass")
    assert {name for name in added if not name.startswith("sya_expr")} <= {"_locale"}
    assert not [name for name in added if "tracing" in name or "doctor" in name or "formulas" in name]


ENVIRONMENTS = [
    {},
    {"LANG": "C"},
    {"LANG": "POSIX", "PYTHONUTF8": "1"},
    {"LANG": "C", "PYTHONUTF8": "0"},
    {"LANG": "xx_YY.UTF-8"},
    {"LANG": "C.UTF-8", "LC_TIME": "xx_YY"},
    {"LANG": "C.UTF-8", "LC_CTYPE": "C"},
    {"LC_CTYPE": "C.UTF-8"},
    {"LC_CTYPE": "C.UTF-8", "PYTHONUTF8": "1"},
    {"LANG": "C", "LC_COLLATE": "en_US.UTF-8"},
    {"LANG": "en_US.UTF-8"},
    {"LANG": "en_US.ISO-8859-1"},
    {"LANG": "ja_JP.EUC-JP"},
    {"LANG": "ja_JP.EUC-JP", "PYTHONUTF8": "1"},
]
TEXT_CALLS = [
    [b"length", b"h\xc3\xa9\xc6\xfc\xcb\xdc\xff"],
    [b"substr", b"\xc6\xfc\xcb\xdc\xc3\xa9\x85", b"2", b"9"],
    [b"\xc3\xa9\xe9a", b":", b"[[:alpha:]]*"],
    [b"a", b"<", b"B"],
    [b"\xc3\xa9", b"<", b"f"],
    [b"a\xff", b">", b"B\xfe"],
    [b"1", b"\xc3\xa9\xc6\xfc'"],
]


@pytest.mark.parametrize("variables", ENVIRONMENTS, ids=str)
def test_text_follows_the_locale_as_in_c(installed, gnu, locale_path, variables):
    variables = {"LOCPATH": f"{locale_path}:/usr/lib/locale", "LANGUAGE": "en", **variables}
    for args in TEXT_CALLS:
        assert call(installed / "expr", args, None, **variables) == call(gnu, args, None, **variables), args
