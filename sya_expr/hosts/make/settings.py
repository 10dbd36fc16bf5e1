"""What a Makefile says about the shell that runs its recipes."""

import re
from dataclasses import dataclass, replace

from sya_expr.hosts.make.statements import Assignment, Include, Rule, Statement
from sya_expr.hosts.pieces import Launch, launch_of

_OTHER_LANGUAGE = re.compile(r"(?i)python|perl|ruby|node|pwsh|powershell|cmd|fish|csh|Rscript|sql")


@dataclass(frozen=True)
class Settings:
    launch: Launch | None  # None if SHELL may be no shell at all
    is_one_shell: bool  # .ONESHELL: one shell gets all the lines of a recipe
    ignores_errors: bool


def settings_of(statements: list[Statement]) -> Settings:
    targets = {target for each in statements if isinstance(each, Rule) for target in each.targets}
    launch = _launch(statements, is_posix=".POSIX" in targets)
    return Settings(launch, ".ONESHELL" in targets, ".IGNORE" in targets)


def _launch(statements: list[Statement], is_posix: bool) -> Launch | None:
    assignments = [each for each in statements if isinstance(each, Assignment)]
    shells = [each for each in assignments if each.name == "SHELL"]
    flags = [each for each in assignments if each.name == ".SHELLFLAGS"]
    if any(_OTHER_LANGUAGE.search(each.text.text) for each in shells):
        return None

    words = _value_of(shells, "sh").split() + _value_of(flags, "-ec" if is_posix else "-c").split()
    is_plain = all(each.is_sure and "$" not in each.text.text for each in shells + flags)
    has_includes = any(isinstance(each, Include) for each in statements)
    launch = launch_of(words)
    if not launch:  # as in `SHELL := $(shell which bash)`
        return Launch("bash" if "bash" in " ".join(words) else "sh", knows_options=False)
    if not is_plain or has_includes:
        return replace(launch, program="", knows_options=False)
    return launch


def _value_of(assignments: list[Assignment], default: str) -> str:
    value = default
    for assignment in assignments:
        if not assignment.is_sure or assignment.operator == "?=":  # make has set both already
            continue
        value = f"{value} {assignment.text.text}" if assignment.operator == "+=" else assignment.text.text
    return value
