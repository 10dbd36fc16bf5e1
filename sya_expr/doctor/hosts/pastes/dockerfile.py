"""Finds the commands after `RUN`, in a Dockerfile or in the log of its build."""

import re

from sya_expr.doctor.hosts.pastes.selection import Selection, any_starts_with

_RUN = re.compile(r"[ \t]*(?:Step \d+/\d+ : |(?:#\d+|=>(?: ERROR)?) \[[^]]*\] )?RUN (?:--\S+ )* *")


def is_dockerfile(lines: list[str]) -> bool:
    return any_starts_with(_RUN, lines)


def run_commands(lines: list[str]) -> Selection | None:
    if not is_dockerfile(lines):
        return None
    may_be_bash = any("bash" in line for line in lines)
    selection = Selection(lines, shell="" if may_be_bash else "sh", stops="the build")
    is_continued = False
    for number, line in enumerate(lines):
        if found := _RUN.match(line):
            selection.starts_of_shells.append(number)
            selection.keep(number, found.end())
        elif is_continued and not line.lstrip().startswith("#"):  # Docker drops a comment, even here
            selection.keep(number)
        else:
            continue
        is_continued = line.endswith("\\")
    return selection
