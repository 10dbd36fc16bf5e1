"""What a Makefile says about the shell that runs its recipes."""

import re
from typing import NamedTuple

from sya_expr.doctor.hosts.make.statements import Assignment, Include, Rule, Statement
from sya_expr.doctor.hosts.pieces import is_other_language, launch_of
from sya_expr.doctor.shell.syntax import Launch


class Settings(NamedTuple):
    launch: Launch | None  # None if SHELL may be no shell at all
    is_one_shell: bool  # .ONESHELL: one shell gets all the lines of a recipe
    ignored: list[list[str]]  # the targets of each .IGNORE. With none, it is for all

    def ignores_errors_of(self, targets: list[str]) -> bool:
        return any(not names or not set(names).isdisjoint(targets) for names in self.ignored)


def settings_of(statements: list[Statement]) -> Settings:
    rules = [each for each in statements if isinstance(each, Rule)]
    targets = {target for rule in rules for target in rule.targets}
    ignored = [rule.text.text.partition(":")[2].split() for rule in rules if ".IGNORE" in rule.targets]
    launch = _launch(statements, is_posix=".POSIX" in targets)
    return Settings(launch, ".ONESHELL" in targets, ignored)


def _launch(statements: list[Statement], is_posix: bool) -> Launch | None:
    assignments = [each for each in statements if isinstance(each, Assignment)]
    shells = [each for each in assignments if each.name == "SHELL"]
    flags = [each for each in assignments if each.name == ".SHELLFLAGS"]
    words_of_shells = [word for each in shells for word in re.findall(r"[\w.]+", each.text.text)]
    if any(is_other_language(word.lower()) for word in words_of_shells):
        return None

    words = _value_of(shells, "sh").split() + _value_of(flags, "-ec" if is_posix else "-c").split()
    is_plain = all(each.is_sure and "$" not in each.text.text for each in shells + flags)
    has_includes = any(isinstance(each, Include) for each in statements)
    launch = launch_of(words)
    if not launch:  # as in `SHELL := $(shell which bash)`
        return Launch("bash" if "bash" in " ".join(words) else "sh", knows_options=False)
    has_start_up_code = any(each.name in ("SHELLOPTS", "BASH_ENV", "ENV") for each in assignments)
    if not is_plain or has_includes or has_start_up_code:
        return launch._replace(program="", knows_options=False)
    return launch


def _value_of(assignments: list[Assignment], default: str) -> str:
    value = default
    for assignment in assignments:
        if not assignment.is_sure or assignment.operator == "?=":  # make has set both already
            continue
        value = f"{value} {assignment.text.text}" if assignment.operator == "+=" else assignment.text.text
    return value
