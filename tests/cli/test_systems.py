"""Other folders, systems and languages. Windows and macOS are only simulated."""

import subprocess
from pathlib import Path

import pytest

from tests.support.installing import install
from tools import peers

# Takes away what Python on Windows does not have.
AS_WINDOWS = """
import _locale, _signal, os, signal, subprocess, sys
for module, names in [
    (_signal, "SIGPIPE SIGQUIT SIGHUP SIGWINCH SIGTSTP"),
    (signal, "SIGPIPE SIGQUIT SIGHUP SIGWINCH SIGTSTP"),
    (_locale, "nl_langinfo CODESET LC_MESSAGES dgettext"),
    (os, "environb O_NONBLOCK chown fchmod fork set_blocking getuid geteuid tcgetpgrp sched_getaffinity"),
]:
    for name in names.split():
        delattr(module, name)
sys.modules.update(dict.fromkeys(["fcntl", "termios", "tty", "resource"]))
"""


@pytest.fixture
def windows(tmp_path):
    (tmp_path / "sitecustomize.py").write_text(AS_WINDOWS)
    return {"PYTHONPATH": str(tmp_path)}


@pytest.mark.parametrize(
    "folder", ["Application Support", "a" * 150 + "/" + "b" * 150], ids=["space", "long"]
)
def test_an_awkward_path(tmp_path, folder):
    programs = install(tmp_path / folder)
    assert peers.call(programs / "expr", ["6", "*", "7"]) == (b"42\n", b"", 0)
    assert subprocess.check_output([programs / "sya-expr", "batch"], input=b"1 + 2") == b"3\n"


@pytest.mark.parametrize(
    "line",
    [
        "--help",
        "batch",
        "trace --format html -o page 1",
        "step 1",
        "quiz 1",
        "compare 1",
        "explain expr",
        "check -",
        "rewrite --to shell -",
        "playground --export site",
        "completion bash",
    ],
)
def test_commands_that_need_nothing_of_unix(sya_expr, windows, line):
    assert sya_expr(*line.split(), stdin="1", **windows) == sya_expr(*line.split(), stdin="1")


def test_expr_needs_nothing_of_unix(installed, windows, tmp_path):
    dump = {"EXPR_DEBUG_RPN": "1", "EXPR_DEBUG_FILE": str(tmp_path / "log")}
    assert peers.call(installed / "expr", ["é", ":", "[[:alpha:]]"], **windows, **dump) == (b"1\n", b"", 0)
    assert peers.call(installed / "expr", ["1", "/", "0"], **windows) == (b"", b"expr: division by zero\n", 2)


def test_audit_says_that_it_needs_unix(sya_expr, windows):
    _, stderr, status = sya_expr("audit", "true", **windows)
    assert ("needs a Unix system" in stderr, stderr.count("\n"), status) == (True, 1, 3)


@pytest.mark.parametrize(
    ("variables", "length"), [({"LC_CTYPE": "C.UTF-8", "PYTHONUTF8": "1"}, b"1\n"), ({"LANG": "C"}, b"2\n")]
)
def test_without_proc_the_users_lc_ctype_is_kept(installed, variables, length):
    code = "from sya_expr.cli import expr, process; process._as_started = lambda name: None; expr.main()"
    assert subprocess.check_output([installed / "python", "-c", code, "length", "é"], env=variables) == length


@pytest.mark.parametrize("locale", ["es_ES.UTF-8", "de_DE.UTF-8", "ja_JP.EUC-JP"])
def test_errors_are_gnus_in_every_language(installed, gnu, locale_path, locale):
    for line in [
        "1 / 0",
        "a + 1",
        "1 +",
        "1 'x",
        "( 1",
        "( 1 2",
        ")",
        r"a : \(",
        "a : [",
        r"a : a\{9,1\}",
        "",
    ]:
        ours, theirs = (
            peers.call(program, line.split(), locale, LOCPATH=locale_path)
            for program in (installed / "expr", gnu)
        )
        assert ours == theirs


def test_only_the_command_in_the_gnu_dialect_is_translated(installed, sya_expr, locale_path):
    if not Path("/usr/share/locale/es/LC_MESSAGES/coreutils.mo").exists():
        pytest.skip("the Spanish catalogue of coreutils is not installed")
    spanish = {"LANG": "es_ES.UTF-8", "LOCPATH": locale_path}
    assert b"cero" in peers.call(installed / "expr", ["1", "/", "0"], None, **spanish)[1]
    assert b"zero" in peers.call(installed / "expr", ["1", "/", "0"], None, EXPR_DIALECT="bsd", **spanish)[1]
    assert "division by zero" in sya_expr("batch", "--json", stdin='["1", "/", "0"]', **spanish)[0]


def test_help_in_spanish(installed, locale_path):
    text = peers.call(installed / "expr", ["--help"], "es_ES.UTF-8", LOCPATH=locale_path)[0].decode()
    assert text.startswith("Uso: expr EXPRESIÓN")
    assert max(map(len, text.splitlines())) <= 80
    assert (installed.parent / "share/man/es/man1/expr.1").exists()
