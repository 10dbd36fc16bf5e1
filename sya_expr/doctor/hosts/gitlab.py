"""Finds the scripts of the jobs in GitLab's CI."""

from collections.abc import Iterator

import yaml

from sya_expr.doctor.hosts.pieces import Piece
from sya_expr.doctor.hosts.source_map import Excerpt
from sya_expr.doctor.hosts.yaml_nodes import Steps, entries, items, pieces_of_steps, scalars_in
from sya_expr.doctor.shell.syntax import Launch

_SHELL = Launch("bash", options=frozenset({"errexit", "pipefail"}), knows_options=False)
_KEYS = ("before_script", "script", "after_script")


def pieces(file: Excerpt) -> Iterator[Piece]:
    return pieces_of_steps(file, _steps_in)


def _steps_in(root: yaml.Node) -> Steps:
    top = entries(root)
    jobs = [top, *(entries(node) for name, node in top.items() if name != "variables")]
    scripts = [job[key] for job in jobs for key in _KEYS if key in job]
    # A hidden list is there to be used in a script, by an alias or by `!reference`.
    scripts += [node for name, node in top.items() if name.startswith(".") and items(node)]
    return {scalar: _SHELL for script in scripts for scalar in scalars_in(script)}
