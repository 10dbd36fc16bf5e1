"""Which files git would ignore, and which `--exclude` leaves out. All paths in here are absolute."""

import os
import re
from typing import NamedTuple

from pathspec import GitIgnoreSpec

from sya_expr.cli.support.common import CommandError
from sya_expr.text import UTF8
from sya_expr.visible import show


class Rules(NamedTuple):
    """Patterns, and the folder that they are relative to. In a list of these, the weakest come first."""

    folder: str
    spec: GitIgnoreSpec


def leaves_out(all_rules: list[Rules], path: str, is_folder: bool) -> bool:
    """The last rules that have something to say decide."""
    for folder, spec in reversed(all_rules):
        prefix = os.path.join(folder, "")
        if path.startswith(prefix):
            is_match = spec.check_file(path.removeprefix(prefix) + ("/" if is_folder else "")).include
            if is_match is not None:
                return is_match
    return False


def rules_in(folder: str) -> list[Rules]:
    return _read(folder, os.path.join(folder, ".gitignore"))


def rules_above(folder: str) -> list[Rules]:
    """Those of the repository around `folder`, if there is one."""
    parents = []
    root = folder
    while not os.path.exists(os.path.join(root, ".git")):
        if os.path.dirname(root) == root:
            return []
        root = os.path.dirname(root)
        parents.append(root)
    config = os.environ.get("XDG_CONFIG_HOME") or os.path.expanduser("~/.config")
    rules = _read(root, f"{config}/git/ignore") + _read(root, f"{root}/.git/info/exclude")
    for parent in reversed(parents):
        rules += rules_in(parent)
    return rules


def spec_of_option(patterns: list[str]) -> GitIgnoreSpec:
    for pattern in patterns:
        if not _is_pattern(pattern):
            raise CommandError(f"--exclude takes a pattern as in .gitignore, not {show(pattern, 60)}")
    return GitIgnoreSpec.from_lines(re.sub(r"^\./", "/", pattern) for pattern in patterns)


def _read(folder: str, file: str) -> list[Rules]:
    if not os.path.isfile(file):
        return []
    try:
        with open(file, "rb") as stream:
            lines = UTF8.decode(stream.read()).removeprefix("\ufeff").splitlines()
    except OSError:
        return []
    return [Rules(folder, GitIgnoreSpec.from_lines(filter(_is_pattern, lines)))]  # git too skips a bad one


def _is_pattern(line: str) -> bool:
    try:
        GitIgnoreSpec.from_lines([line])
    except (ValueError, re.error):
        return False
    return True
