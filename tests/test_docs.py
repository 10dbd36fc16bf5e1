"""The examples in the docs are true, and the generated files are fresh."""

import doctest
import re
import shutil
import subprocess

import pytest

from tests.support.installing import ROOT
from tools import generate

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def blocks(language):
    return [
        pytest.param(block, id=page.name)
        for page in PAGES
        for block in re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)
    ]


def bash(installed, script, folder):
    env = {"PATH": f"{installed}:/usr/bin:/bin", "LANG": "C.UTF-8"}
    command = ["bash", "-c", "exec 2>&1\n" + script]
    return subprocess.run(
        command, env=env, cwd=folder, capture_output=True, encoding="utf-8", timeout=60
    ).stdout


@pytest.mark.parametrize("block", blocks("console"))
def test_shell_example(installed, tmp_path, block):
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    commands = "\n".join(re.findall(r"^\$ (.*)", block, re.M))
    assert bash(installed, commands, tmp_path).rstrip() == re.sub(r"(?m)^\$ .*\n", "", block).rstrip()


def readme_commands():
    """All but those that install, and the playground, which goes on until it is stopped."""
    scripts = re.findall(r"^```sh\n(.*?)^```", (ROOT / "README.md").read_text("utf-8"), re.M | re.S)
    lines = [line for script in scripts for line in script.splitlines()]
    return [line for line in lines if "~/" not in line and "playground" not in line]


@pytest.mark.parametrize("command", readme_commands())
def test_a_command_of_the_readme_runs_in_a_clone(installed, command):
    output = bash(installed, f"exec </dev/null; {command}\necho status $?", ROOT)
    assert output.endswith(("status 0\n", "status 1\n")), output
    assert "No such file" not in output


def test_library_examples():
    failed, attempted = doctest.testfile(
        str(ROOT / "docs/library.md"), module_relative=False, encoding="utf-8"
    )
    assert (failed, attempted > 5) == (0, True)


def test_coprocess_example(installed, tmp_path):
    script = re.search(r"```bash\n(coproc.*?)```", (ROOT / "docs/scripts.md").read_text("utf-8"), re.S)[1]
    assert bash(installed, script, tmp_path) == "1\n4\n9\n"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\(([\w./-]*)(?:#([\w-]+))?\)", page.read_text("utf-8")):
        target = page.parent / path if path else page
        assert target.exists()
        assert not anchor or anchor in anchors_of(target)


def anchors_of(page):
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.M)
    return [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


def test_generated_files_are_fresh():
    def words(text):  # Python versions break a usage line in different places
        return re.findall(r"\w+", text)

    stale = [
        path.name for path, text in generate.files().items() if words(path.read_text("utf-8")) != words(text)
    ]
    assert stale == [], "run `make generated`"


def test_the_wheel_installs_man_pages_and_completion(installed, tmp_path):
    assert {page.name for page in installed.parent.glob("share/man/man1/*")} == {"expr.1", "sya-expr.1"}
    script = """eval "$(sya-expr completion bash)"; COMP_WORDS=(sya-expr batch --j); COMP_CWORD=2
        _shtab_sya_expr 2>/dev/null; echo "${COMPREPLY[@]}" """
    assert bash(installed, script, tmp_path) == "--json\n"


def test_completion_after_audit_offers_commands(installed, tmp_path):
    script = """eval "$(sya-expr completion bash)"; COMP_WORDS=(sya-expr audit -- mkdi); COMP_CWORD=3
        _shtab_sya_expr 2>/dev/null; echo "${COMPREPLY[@]}" """
    assert "mkdir" in bash(installed, script, tmp_path).split()


@pytest.mark.skipif(not shutil.which("fish"), reason="fish is not installed")
def test_the_wheels_completion_loads_in_fish(installed, tmp_path):
    script = installed.parent / "share/fish/vendor_completions.d/sya-expr.fish"
    offered = bash(
        installed, f"""fish -Nc 'source {script}; complete -C "sya-expr mark --power "'""", tmp_path
    )
    assert [line.split()[0] for line in offered.splitlines()] == ["^", "$", "**", "↑", "none"]
