"""`sya-expr check`."""

import json
import os
import subprocess
import sys

import pytest

from tests.support.installing import ROOT
from tests.support.terminal import Terminal

SCRIPT = """#!/bin/sh
# caf\xe9
area() {
\texpr $1 * $2
}
i=`expr $i+1`
cat <<END
$(expr 1 + \\
  2)
END
"""
SAFE = SCRIPT.replace(" * ", r" \* ")
ALL = SAFE.replace("$i+1", "$i + 1")


@pytest.fixture
def script(tmp_path):
    (tmp_path / "build").write_text(SCRIPT, "utf-8")
    return tmp_path / "build"


@pytest.mark.parametrize("options", ["", "--notes", "--format gcc", "--diff --unsafe"])
def test_the_report(sya_expr, snapshot, script, options):
    assert sya_expr("check", *options.split(), "build") == snapshot


def test_the_summary_counts_the_fixes(sya_expr):
    assert "2 safe fixes:" in sya_expr("check", "-", stdin="expr 2 * 3\nexpr 4 * 5")[0]


def test_json(sya_expr, script):
    stdout, _, status = sya_expr("check", "--format", "json", "./build", "absent")
    found, absent = json.loads(stdout)["files"]
    faults = [
        (each["code"], each["line"], each["column"])
        for each in found["findings"]
        if each["severity"] != "note"
    ]
    assert (found["path"], found["calls"], faults) == (
        "./build",
        [4, 6, 8],
        [("glob", 4, 10), ("missing-spaces", 6, 9)],
    )
    assert (absent["findings"][0]["code"], status) == ("unreadable", 2)


@pytest.mark.parametrize(("options", "text", "status"), [([], SAFE, 1), (["--unsafe"], ALL, 0)])
def test_fix(sya_expr, script, options, text, status):
    assert sya_expr("check", "--fix", *options, "build")[2] == status
    assert script.read_text("utf-8") == text


@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.encode("latin-1"),
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: text.replace("\n", "\r\n").encode(),
        lambda text: text.replace("\n", "\r").encode(),
        lambda text: text.rstrip().encode(),
    ],
    ids=["latin-1", "bom", "utf-16", "crlf", "cr", "no-last-newline"],
)
def test_a_safe_fix_keeps_every_other_byte(sya_expr, script, save):
    script.write_bytes(save(SCRIPT))
    script.chmod(0o751)
    os.link(script, script.with_name("twin"))
    sya_expr("check", "--fix", "build")
    assert (script.with_name("twin").read_bytes(), script.stat().st_mode & 0o777) == (save(SAFE), 0o751)


def test_a_folder_is_searched(sya_expr, tmp_path):
    files = {
        "a.sh": "expr 1",
        "Makefile": "N := $(shell expr 2 * 3)\nall:\n\techo $$(expr $$n + 1)",
        "sub/tool": "#!/usr/bin/env bash\nexpr 1",
        "notes.txt": "expr 1 * 2",
        "tool.py": "#!/usr/bin/python\nexpr = 1",
        ".git/hook.sh": "expr 1 * 2",
    }
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text)
    found = json.loads(sya_expr("check", "--format", "json")[0])["files"]
    assert {file["path"]: file["calls"] for file in found} == {
        "./Makefile": [1, 3],
        "./a.sh": [1],
        "./sub/tool": [2],
    }


@pytest.mark.parametrize(
    ("text", "status"),
    [
        ("expr 2 * 3 # sya-expr: ignore[glob]", 0),
        ("# sya-expr: ignore[redirect, glob]\nexpr 2 * 3", 0),
        ("expr 2 * 3 # sya-expr: ignore[redirect]", 1),
        ("true # sya-expr: ignore[glob]\nexpr 2 * 3", 1),
        ("v=10.2\nexpr $v \\> 9.1", 1),
        ("v=10.2\n. ./settings\nexpr $v \\> 9.1", 0),
        ('n=\n[ -n "$n" ] && expr $n + 1', 0),
        ('set -e\nv=$(expr "$1" : \'v\\(.*\\)\')\n[ -z "$v" ] && exit', 1),
        ("touch made; $(touch made); expr 1 > out", 0),
        ("expr 'open", 2),
    ],
)
def test_status(sya_expr, tmp_path, text, status):
    assert sya_expr("check", "-", stdin=text)[2] == status
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("text", "codes"),
    [
        ("i=0; while ls; do i=$(expr $i + 1); done", []),
        ("n=0; bump() { n=$(expr $n + 1); }; bump; bump", []),
        ("i=$1; i=$(expr $i + 1)", ["empty-variable", "not-integer"]),
    ],
)
def test_only_a_value_that_is_not_proven_gets_notes(sya_expr, text, codes):
    (file,) = json.loads(sya_expr("check", "--format", "json", "-", stdin=text)[0])["files"]
    assert [each["code"] for each in file["findings"]] == codes


def test_a_long_run_gets_a_progress_bar(installed, tmp_path):
    (tmp_path / "big.sh").write_text(("# " + "x" * 99 + "\n") * 12_000 + "expr 1 + 1\n")
    terminal = Terminal(installed, "sya-expr check", tmp_path)
    assert (terminal.finish(), b"100%" in terminal.written) == (0, True)
    assert terminal.text.startswith("1 call of expr in 1 file")


def test_the_hook_under_pre_commit(installed, script, tmp_path):
    """It runs the installed copy, since an environment of its own would need the network."""
    manifest = ROOT / ".pre-commit-hooks.yaml"
    hook = manifest.read_text().replace("language: python", "language: system").replace("\n", "\n  ")
    (tmp_path / ".pre-commit-config.yaml").write_text(f"repos:\n- repo: local\n  hooks:\n  {hook}")
    script.chmod(0o755)
    env = {"PATH": f"{installed}:/usr/bin:/bin", "HOME": str(tmp_path)}
    subprocess.run("git init -q && git add .", shell=True, cwd=tmp_path, env=env, check=True)

    def pre_commit(*args):
        return subprocess.run(
            [sys.executable, "-m", "pre_commit", *args], cwd=tmp_path, env=env, capture_output=True
        )

    assert pre_commit("validate-manifest", manifest).returncode == 0
    assert b"build:4:10" in pre_commit("run").stdout
    script.write_text(ALL, "utf-8")
    assert pre_commit("run", "--all-files").returncode == 0


def test_many_files_are_shared_out_and_keep_their_order(sya_expr, tmp_path):
    for number in range(12):
        (tmp_path / f"{number:02}.sh").write_text("\n" * number + "expr 2 * 3\n" + "#\n" * 60_000)
    files = json.loads(sya_expr("check", "--format", "json", "--fix")[0])["files"]
    assert [(file["calls"], file["findings"]) for file in files] == [
        ([number + 1], []) for number in range(12)
    ]
