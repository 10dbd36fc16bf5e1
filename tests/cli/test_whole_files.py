"""`check` and `rewrite` on the files of `cases/files.jsonl`."""

import json
import shutil
import subprocess

import pytest

from tests.support.cases import load, write


def cases_with(key):
    cases = [case for case in load("files") if key in case]
    return [pytest.param(case, id=case["group"]) for case in cases]


def outcome(line, folder):
    env = {"PATH": "/usr/bin:/bin", "LANG": "C.UTF-8"}
    done = subprocess.run(
        ["sh", "-c", line], cwd=folder, env=env, stdin=subprocess.DEVNULL, capture_output=True, timeout=30
    )
    return done.stdout, done.returncode


@pytest.mark.usefixtures("gnu")
@pytest.mark.parametrize("case", cases_with("edit"))
def test_an_edit_changes_no_run(sya_expr, tmp_path, case):
    shell = case["run"].split()[0]
    if not shutil.which(shell):
        pytest.skip(f"{shell} is not installed")
    write(case["files"], tmp_path)
    write(case["files"], tmp_path / "before")

    status = sya_expr(*case["edit"].split())[2]
    assert status == 0 or (status, case["edit"].split()[0]) == (1, "check")
    if case.get("gone"):
        assert [name for name in case["files"] if "expr" in (tmp_path / name).read_text("utf-8")] == []
    assert outcome(case["run"], tmp_path) == outcome(case["run"], tmp_path / "before")


@pytest.mark.parametrize("case", cases_with("faults"))
def test_the_faults(sya_expr, tmp_path, case):
    write(case["files"], tmp_path)
    files = json.loads(sya_expr("check", "--format", "json")[0])["files"]
    codes = {each["code"] for file in files for each in file["findings"] if each["severity"] != "note"}
    assert codes == set(case["faults"])
