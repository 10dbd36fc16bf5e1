"""Searches folders for the files that hold shell."""

import os
import re
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import PurePath

from sya_expr.decoding import decode_script
from sya_expr.doctor.gitignore import Pattern, Rules, leaves_out, patterns_of, rules_above, rules_in
from sya_expr.doctor.hosts.kinds import host_by_first_line, host_by_name
from sya_expr.text import Locale

_OF_VERSION_CONTROL = {".git", ".hg", ".svn"}
_INSTALLED = ["node_modules/", ".venv/", "venv/", ".tox/", ".nox/", "site-packages/"]
_BACKUPS = [".pc/"]  # quilt makes its patches by comparing with these
_NEVER_RUNS_EXPR = re.compile(
    r""".*\.(?:md|rst|txt|adoc|html?|texi|pod|po|diff|patch|log|json|jsonl)  # these only speak of calls
    | .*\.\d | [A-Z]+                                                        # a man page, or a README
    | .*\.(?:tcl|test)                                                       # Tcl has an expr of its own""",
    re.VERBOSE,
)
_SEEMS_TO_CALL = re.compile(rb"""(?:\$\(|\S`|\$\(shell |[(=] ?["']) ?expr [^=]|^[ \t]*expr ["$\d]""", re.M)
_MOST_BYTES_GLANCED_AT = 1 << 18
_FIRST_LINE = 256


def absolute(path: str, locale: Locale) -> str:
    """As Python's own functions spell a path, whatever the locale."""
    return os.fsdecode(os.path.abspath(locale.encode(path)))


@dataclass
class Found:
    paths: list[str] = field(default_factory=list)
    passed_over: list[str] = field(default_factory=list)  # of no known kind, but they seem to call expr


def find(
    given: list[str], locale: Locale, excludes: list[str], heeds_git: bool, skips_unknown: bool
) -> Found:
    """A file is taken as given, unless it `skips_unknown`."""
    search = _Search(locale, excludes, heeds_git)
    for path in given:
        if os.path.isdir(locale.encode(path)):
            search.add_folder(path)
        elif not skips_unknown or not os.path.lexists(locale.encode(path)):
            search.found.paths.append(path)
        elif not search.is_excluded(path):
            search.add_file(path)
    return Found(list(dict.fromkeys(search.found.paths)), list(dict.fromkeys(search.found.passed_over)))


class _Search:
    def __init__(self, locale: Locale, excludes: list[str], heeds_git: bool) -> None:
        self.locale = locale
        self.excludes = excludes
        self.heeds_git = heeds_git
        self.found = Found()

    @cached_property
    def excluded(self) -> list[Pattern]:
        given = [re.sub(r"^\./", "/", pattern) for pattern in self.excludes]
        by_default = [*_INSTALLED, *_BACKUPS] if self.heeds_git else []
        return patterns_of([*by_default, *given])

    def is_excluded(self, file: str) -> bool:
        """It may be so by any of the folders above it."""
        rules, path = [Rules(os.getcwd(), self.excluded)], PurePath(absolute(file, self.locale))
        by_folder = any(leaves_out(rules, str(folder), is_folder=True) for folder in path.parents)
        return by_folder or leaves_out(rules, str(path), is_folder=False)

    def add_folder(self, top: str) -> None:
        """It was asked for by name, so it is entered even if some rule leaves it out."""
        absolute_top = absolute(top, self.locale)
        excluded = [Rules(folder, self.excluded) for folder in (absolute_top, os.getcwd())]
        ignored = rules_above(absolute_top) if self.heeds_git else []
        pending = [(top, ignored)]
        while pending:
            folder, ignored = pending.pop()
            if self.heeds_git:
                ignored = ignored + rules_in(absolute(folder, self.locale))
            folders = []
            for path, is_folder in self.entries_of(folder):
                absolute_path = absolute(path, self.locale)
                if any(leaves_out(rules, absolute_path, is_folder) for rules in (excluded, ignored)):
                    continue
                if is_folder:
                    folders.append((path, ignored))
                else:
                    self.add_file(path)
            pending += reversed(folders)

    def entries_of(self, folder: str) -> list[tuple[str, bool]]:
        """Each path, and whether it is a folder."""
        try:
            entries = sorted(os.scandir(self.locale.encode(folder)), key=lambda entry: entry.name)
        except OSError:
            self.found.paths.append(folder)  # reading it will give the reason
            return []
        return [
            (self.locale.decode(entry.path), entry.is_dir(follow_symlinks=False))
            for entry in entries
            if os.fsdecode(entry.name) not in _OF_VERSION_CONTROL
        ]

    def add_file(self, path: str) -> None:
        name = self.locale.encode(path)
        if os.path.islink(name) or not os.path.isfile(name):
            return
        if host_by_name(absolute(path, self.locale).replace(os.sep, "/")):
            self.found.paths.append(path)
            return
        try:
            with open(name, "rb") as file:
                start = file.read(_MOST_BYTES_GLANCED_AT)
        except OSError:
            return
        if host_by_first_line(decode_script(start[:_FIRST_LINE])[0]):
            self.found.paths.append(path)
        elif _seems_to_call_expr(os.path.basename(path), start):
            self.found.passed_over.append(path)


def _seems_to_call_expr(name: str, start: bytes) -> bool:
    if b"expr " not in start or b"\0" in start or _NEVER_RUNS_EXPR.fullmatch(name):
        return False
    return bool(_SEEMS_TO_CALL.search(start))
