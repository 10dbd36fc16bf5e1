"""Finds the shell steps of a workflow of GitHub Actions."""

from collections.abc import Iterator

import yaml

from sya_expr.doctor.hosts.pieces import Piece, launch_of
from sya_expr.doctor.hosts.source_map import Excerpt
from sya_expr.doctor.hosts.yaml_nodes import Steps, entries, items, pieces_of_steps, text_of
from sya_expr.doctor.shell.syntax import Launch

# The commands that GitHub runs for each value of `shell:`.
_SHELLS = {"": "bash -e", "bash": "bash -e -o pipefail", "sh": "sh -e"}


def pieces(file: Excerpt) -> Iterator[Piece]:
    return pieces_of_steps(file, _steps_in)


def _steps_in(root: yaml.Node) -> Steps:
    workflow = entries(root)
    jobs = [*entries(workflow.get("jobs")).values(), workflow.get("runs")]  # an action has `runs`
    steps: Steps = {}
    for job in map(entries, jobs):
        for step in map(entries, items(job.get("steps"))):
            run, launch = step.get("run"), _launch_of_step(step, job, workflow)
            if isinstance(run, yaml.ScalarNode) and launch:
                steps[run] = launch
    return steps


def _launch_of_step(
    step: dict[str, yaml.Node], job: dict[str, yaml.Node], workflow: dict[str, yaml.Node]
) -> Launch | None:
    """None for PowerShell, Python and the like."""
    shell = text_of(step.get("shell")) or _default_shell(job) or _default_shell(workflow)
    machines = [job.get("runs-on"), *items(job.get("runs-on"))]
    if not shell and any("windows" in text_of(machine).lower() for machine in machines):
        return None
    if not shell and "container" in job:  # there the default is not bash
        shell = "sh"
    return launch_of(_SHELLS.get(shell, shell).split())


def _default_shell(scope: dict[str, yaml.Node]) -> str:
    defaults = entries(entries(scope.get("defaults")).get("run"))
    return text_of(defaults.get("shell"))
