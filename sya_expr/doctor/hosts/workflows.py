"""Finds the shell steps of a workflow of GitHub Actions, and of GitLab's CI."""

import re
from collections.abc import Iterator
from dataclasses import replace

import yaml

from sya_expr.doctor.hosts.pieces import WORKFLOW_EXPRESSION, Excerpt, Launch, Piece, launch_of
from sya_expr.doctor.hosts.yaml_nodes import (
    documents,
    entries,
    excerpt_of,
    items,
    layers_of,
    scalars_in,
    text_of,
)
from sya_expr.doctor.shell.syntax import HOLE, NO_EDITS

_PLACEHOLDER = re.compile(rf"{WORKFLOW_EXPRESSION.pattern}|\$\[\[[^]\n]*\]\]")
# The commands that GitHub runs for each value of `shell:`.
_GITHUB_SHELLS = {"": "bash -e", "bash": "bash -e -o pipefail", "sh": "sh -e"}
_GITLAB_SHELL = Launch("bash", options=frozenset({"errexit", "pipefail"}), knows_options=False)
_GITLAB_KEYS = ("before_script", "script", "after_script")
_STEP_ON_ONE_LINE = re.compile(r"""(?:-|run:)[^\S\n]+(["']?)(?P<command>expr [^\n]*)\1[ \t]*$""", re.M)

Steps = dict[yaml.ScalarNode, Launch]


def github_pieces(file: Excerpt) -> Iterator[Piece]:
    roots = documents(file.text)
    steps: Steps = {}
    for root in roots or []:
        workflow = entries(root)
        jobs = [*entries(workflow.get("jobs")).values(), workflow.get("runs")]  # an action has `runs`
        for job in map(entries, jobs):
            for step in map(entries, items(job.get("steps"))):
                run, launch = step.get("run"), _github_launch(step, job, workflow)
                if isinstance(run, yaml.ScalarNode) and launch:
                    steps[run] = launch
    return _pieces(file, steps, is_yaml=roots is not None)


def _github_launch(
    step: dict[str, yaml.Node], job: dict[str, yaml.Node], workflow: dict[str, yaml.Node]
) -> Launch | None:
    """None for PowerShell, Python and the like."""
    shell = text_of(step.get("shell")) or _default_shell(job) or _default_shell(workflow)
    machines = [job.get("runs-on"), *items(job.get("runs-on"))]
    if not shell and any("windows" in text_of(machine).lower() for machine in machines):
        return None
    if not shell and "container" in job:  # there the default is not bash
        shell = "sh"
    return launch_of(_GITHUB_SHELLS.get(shell, shell).split())


def _default_shell(scope: dict[str, yaml.Node]) -> str:
    defaults = entries(entries(scope.get("defaults")).get("run"))
    return text_of(defaults.get("shell"))


def gitlab_pieces(file: Excerpt) -> Iterator[Piece]:
    roots = documents(file.text)
    steps: Steps = {}
    for root in roots or []:
        top = entries(root)
        jobs = [top, *(entries(node) for name, node in top.items() if name != "variables")]
        scripts = [job[key] for job in jobs for key in _GITLAB_KEYS if key in job]
        # A hidden list is there to be used in a script, by an alias or by `!reference`.
        scripts += [node for name, node in top.items() if name.startswith(".") and items(node)]
        for script in scripts:
            steps |= dict.fromkeys(scalars_in(script), _GITLAB_SHELL)
    return _pieces(file, steps, is_yaml=roots is not None)


def _pieces(file: Excerpt, steps: Steps, is_yaml: bool) -> Iterator[Piece]:
    if not is_yaml:
        text = file.replacing(_STEP_ON_ONE_LINE, _command_alone).replacing(_PLACEHOLDER, HOLE)
        yield Piece(text, layers=(NO_EDITS,), is_shell=False, remark="this is not valid YAML")
    for scalar in sorted(steps, key=lambda node: node.start_mark.index):
        text = excerpt_of(scalar, file).replacing(_PLACEHOLDER, HOLE)
        yield Piece(text, replace(steps[scalar], stops="the job"), layers_of(scalar, file))


def _command_alone(step: re.Match[str]) -> str:
    """At the start of a line, where a lone call is looked for. It keeps its place in the text."""
    if step[1] == '"' and "\\" in step["command"]:
        return step[0]  # its escapes are YAML's
    return "\n" * (step.start("command") - step.start()) + step["command"]
