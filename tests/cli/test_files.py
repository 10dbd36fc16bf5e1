"""A user's file is written whole or not at all."""

import json
import os
import struct
import subprocess

import pytest

NOTATIONS = [
    "trace --format html -o old -- 1 + 2",
    "quiz --worksheet 9 -o old",
    "quiz --worksheet 9 --key old",
    "audit --json old -- sh -c 'for n in $(seq 30); do expr $n+1; done'",
]


def shell(installed, line, folder):
    env = {"PATH": f"{installed}:/usr/bin:/bin", "LANG": "C.UTF-8"}
    return subprocess.run(["bash", "-c", line], env=env, cwd=folder, capture_output=True, text=True)


@pytest.mark.parametrize("links", [[], ["twin"]])
@pytest.mark.parametrize("command", NOTATIONS)
def test_a_failed_write_keeps_the_old_file(installed, tmp_path, command, links):
    (tmp_path / "old").write_text("keep")
    for name in links:
        os.link(tmp_path / "old", tmp_path / name)
    done = shell(installed, f"trap '' XFSZ; ulimit -f 1; sya-expr {command}", tmp_path)
    assert (done.returncode, done.stderr.count("\n")) == (3, 1)
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == dict.fromkeys(
        ["old", *links], "keep"
    )


def test_a_failed_dump_adds_nothing(installed, tmp_path):
    (tmp_path / "log").write_text("keep")
    line = "trap '' XFSZ; ulimit -f 1; EXPR_DEBUG_FILE=log EXPR_DEBUG_SYA_STEP=1 expr $(seq -s ' + ' 20)"
    assert (shell(installed, line, tmp_path).stdout, (tmp_path / "log").read_text()) == ("210\n", "keep")


@pytest.mark.parametrize("link", [os.link, os.symlink])
def test_mode_and_links_are_kept(sya_expr, tmp_path, link):
    (tmp_path / "real").write_text("x" * 9000)
    (tmp_path / "real").chmod(0o640)
    link(tmp_path / "real", tmp_path / "link")
    sya_expr("trace", "-o", "link", "7")
    assert (tmp_path / "real").read_text() == sya_expr("trace", "7")[0]
    assert (tmp_path / "link").samefile(tmp_path / "real")
    assert (tmp_path / "real").stat().st_mode & 0o777 == 0o640


@pytest.mark.parametrize(
    ("text", "command", "status"),
    [("#!/bin/sh\n", "all", 2), ("#!/bin/sh\n", "true", 2), ("notes", "all", 127)],
)
def test_audit_spares_a_file_given_by_mistake(sya_expr, tmp_path, text, command, status):
    (tmp_path / "build").write_text(text)
    assert sya_expr("audit", "--json", "./build", command)[2] == status
    assert (tmp_path / "build").read_text() == text


def test_two_spellings_of_one_path_keep_the_key(sya_expr, tmp_path):
    sya_expr("quiz", "--worksheet", "1", "--seed", "1", "-o", "./a", "--key", "a")
    assert (tmp_path / "a").read_text() == sya_expr("quiz", "--worksheet", "1", "--seed", "1")[0]


def test_a_dash_is_stdout(sya_expr, installed, tmp_path):
    assert "Answer key" in sya_expr("quiz", "--worksheet", "1", "-o", "-", "--key", "-")[0]
    assert json.loads(sya_expr("audit", "--json", "-", "--", "true")[0]) == {"calls": 0, "findings": []}
    assert "RPN" in shell(installed, "EXPR_DEBUG_FILE=- EXPR_DEBUG_RPN=1 expr 1", tmp_path).stdout
    assert list(tmp_path.iterdir()) == []


def test_a_descriptor_is_not_replaced(installed, tmp_path):
    shell(installed, "echo first >log; sya-expr trace -o /dev/stdout 7 >>log", tmp_path)
    assert (tmp_path / "log").read_text().startswith("first\nexpr 7")


@pytest.mark.parametrize("option", ["--help", "--version", "trace --help"])
def test_a_failed_write_of_the_help_is_an_error(installed, tmp_path, option):
    done = shell(installed, f"sya-expr {option} >/dev/full", tmp_path)
    assert (done.stderr, done.returncode) == ("sya-expr: write error: No space left on device\n", 3)


def acl(*rows):
    """As Linux stores one. A row is a kind of user, their access and their id."""
    return struct.pack("<I", 2) + b"".join(struct.pack("<HHi", *row) for row in rows)


ONE_MORE_USER = acl((1, 6, -1), (2, 6, 12345), (4, 0, -1), (16, 6, -1), (32, 0, -1))


@pytest.mark.parametrize(
    ("place", "name", "value"),
    [
        ("s.sh", "user.origin", b"kept"),
        ("s.sh", "system.posix_acl_access", ONE_MORE_USER),
        (".", "system.posix_acl_default", ONE_MORE_USER),  # a new file would inherit it
    ],
)
def test_a_replaced_file_keeps_its_attributes(sya_expr, tmp_path, place, name, value):
    script = tmp_path / "s.sh"
    script.write_text("expr 2 * 3\n")
    try:
        os.setxattr(tmp_path / place, name, value)
    except (AttributeError, OSError):
        pytest.skip("this file system has no such attribute")

    def attributes():
        return {each: os.getxattr(script, each) for each in os.listxattr(script)}, script.stat().st_mode

    before = attributes()
    sya_expr("check", "--fix", "s.sh")
    assert (script.read_text(), attributes()) == ("expr 2 \\* 3\n", before)
