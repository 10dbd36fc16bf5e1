"""Which files `check` and `rewrite` select."""

import json
import random
import shutil
import subprocess

import pytest

from sya_expr.doctor.file_search import find
from sya_expr.text import UTF8
from tests.support.cases import write
from tests.support.thoroughness import draws

needs_git = pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")

SELECTED = {
    **dict.fromkeys(["a.sh.in", "t.bats", "Makefile.linux", "Kbuild", "debian/rules", "configure.ac"], ""),
    **dict.fromkeys(["m4/a.m4", "Dockerfile.dev", ".github/workflows/a.yaml", ".gitlab-ci.yml"], ""),
    "agent.in": "#!@SHELL@\n",
    "tool": "#!/usr/bin/env bash\n",
    "_tool": "#compdef tool\n",
}
PASSED_OVER = {
    **dict.fromkeys(
        ["Makefile.PL", "makefile.c", "Dockerfile.md", "config.h.in", "a.yml", ".github/dependabot.yml"], ""
    ),
    "report.in": "#!@PERL@\n",
    "README.md": "n=$(expr 1 + 2)\n",
    "settings.conf": "n=$(expr 1 + 2)\n",
}


@pytest.fixture
def selected(sya_expr):
    def run(*args):
        files = json.loads(sya_expr("check", "--format", "json", *args)[0])["files"]
        return {file["path"].removeprefix("./") for file in files}

    return run


def test_the_hook_selects_what_a_search_does(selected, tmp_path):
    write(SELECTED | PASSED_OVER, tmp_path)
    assert selected() == selected("--skip-unknown", *SELECTED, *PASSED_OVER) == set(SELECTED)


def test_the_summary_names_the_files_that_were_not_read(sya_expr, tmp_path):
    write(PASSED_OVER | {"a.sh": "expr 'open"}, tmp_path)
    stdout, _, status = sya_expr("check")
    assert stdout.endswith(
        "2 files that seem to call expr were not read, or not in full: ./a.sh, ./settings.conf\n"
    )
    assert status == 2


@needs_git
@pytest.mark.parametrize("top", [".", "src"])
def test_a_search_ignores_what_git_does(selected, tmp_path, top):
    names = [
        "a.sh",
        "gen.sh",
        "build/keep.sh",
        "src/a.sh",
        "src/gen.sh",
        "src/keep.sh",
        "src/build/a.sh",
        "src/x/a.sh",
    ]
    write(dict.fromkeys([*names, "src/mine.sh", "src/x/b.sh"], ""), tmp_path)
    subprocess.run(["git", "init", "-q"], cwd=tmp_path, check=True)
    rules = {
        ".gitignore": "gen.sh\r\nbuild/\n/a.sh\n!build/keep.sh\nkeep.sh\n[\n\\\n",
        "src/.gitignore": "!keep.sh\nx/*\n!x/b.sh\na.sh\\\nx\\/\n",
        ".git/info/exclude": "mine.sh\n",
    }
    write(rules, tmp_path)
    command = ["git", "ls-files", "--others", "--exclude-standard", f"{top}/*.sh"]
    by_git = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stdout.split()
    assert selected(top) == set(by_git) == {"src/a.sh", "src/keep.sh", "src/x/b.sh"}


@pytest.mark.parametrize(
    ("args", "expected"),
    [
        ("", "a.sh src/old/c.sh"),
        ("--no-ignore", ".pc/p/a.sh a.sh gen/b.sh node_modules/d.sh src/old/c.sh"),
        ("--exclude old --exclude ./a.sh", ""),
        ("--exclude src/old src", ""),
        ("gen node_modules", "gen/b.sh node_modules/d.sh"),
        ("--exclude a.sh a.sh", "a.sh"),
    ],
)
def test_the_options(selected, tmp_path, args, expected):
    write(
        dict.fromkeys([".pc/p/a.sh", "a.sh", "gen/b.sh", "src/old/c.sh", "node_modules/d.sh"], ""), tmp_path
    )
    write({".gitignore": "gen\n"}, tmp_path)
    assert selected(*args.split()) == set(expected.split())


@needs_git
@pytest.mark.parametrize("command", ["patch -p0", "git apply -p0"])
def test_a_diff_applies(sya_expr, tmp_path, command):
    names = ["a.sh", "sub/b c.sh", 'odd\n"name.sh']
    write(dict.fromkeys(names, "expr 2 * 3\n"), tmp_path)
    subprocess.run(command.split(), input=sya_expr("check", "--diff")[0], text=True, cwd=tmp_path, check=True)
    assert {(tmp_path / name).read_text() for name in names} == {"expr 2 \\* 3\n"}


PATTERNS = [
    "*",
    "*/",
    "*.sh",
    "a",
    "a/",
    "/a",
    "a/**",
    "a/**/",
    "**/b",
    "a/*",
    "a/b",
    "a/**/t.sh",
    "x[[:digit:]].sh",
    "?",
    "t.sh ",
]
TREE = ["t.sh", "x1.sh", "a/t.sh", "a/b/t.sh", "a/b/a/x2.sh", "b/t.sh", "b/a/t.sh", ".c/t.sh"]


@needs_git
def test_random_rules_ignore_what_git_does(tmp_path, monkeypatch):
    write(dict.fromkeys(TREE, ""), tmp_path)
    monkeypatch.chdir(tmp_path)
    subprocess.run(["git", "init", "-q"], check=True)
    rng = random.Random(19)
    for _ in range(draws(150)):
        rules = {
            name: "".join(rng.choice(["", "!"]) + rng.choice(PATTERNS) + "\n" for _ in range(size))
            for name, size in [(".gitignore", 3), ("a/.gitignore", rng.randint(0, 2))]
        }
        write(rules, tmp_path)
        command = ["git", "ls-files", "--others", "--exclude-standard", "*.sh"]
        by_git = subprocess.run(command, capture_output=True, text=True).stdout.split()
        assert {path[2:] for path in find(["."], UTF8, [], heeds_git=True, skips_unknown=False).paths} == set(
            by_git
        ), rules
