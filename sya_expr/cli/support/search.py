"""Searches folders for the files that hold shell, and leaves out those that git would."""

import argparse
import os
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from pathspec import GitIgnoreSpec

from sya_expr.cli.support.common import CommandError
from sya_expr.cli.support.lines import decode_script
from sya_expr.hosts.kinds import host_by_first_line, host_by_name
from sya_expr.text import UTF8, Locale
from sya_expr.visible import show

_OF_VERSION_CONTROL = {".git", ".hg", ".svn"}
_INSTALLED = ["node_modules/", ".venv/", "venv/", ".tox/", ".nox/", "site-packages/"]
# Documents only speak of calls, and Tcl has an `expr` of its own.
_RUNS_NO_EXPR = re.compile(
    r".*\.(?:md|rst|txt|adoc|html?|texi|pod?|\d|diff|patch|log|jsonl?|tcl|test)|[A-Z]+"
)
_SEEMS_TO_CALL = re.compile(rb"""(?:\$\(|\S`|\$\(shell |[(=] ?["']) ?expr [^=]|^[ \t]*expr ["$\d]""", re.M)
_MOST_BYTES_GLANCED_AT = 1 << 18
_FIRST_LINE = 256


@dataclass
class Found:
    paths: list[str] = field(default_factory=list)
    passed_over: list[str] = field(default_factory=list)  # of no known kind, but they seem to call expr


class _Rules(NamedTuple):
    """Patterns, and the folder that they are relative to."""

    folder: str
    spec: GitIgnoreSpec


def find(given: list[str], options: argparse.Namespace, locale: Locale) -> Found:
    """A file is taken as given, unless `--skip-unknown` says otherwise."""
    search = _Search(options, locale)
    for path in given:
        if os.path.isdir(locale.encode(path)):
            search.add_folder(path)
        elif options.skip_unknown and os.path.lexists(locale.encode(path)):
            search.add_file_as_if_found(path)
        else:
            search.found.paths.append(path)
    return Found(list(dict.fromkeys(search.found.paths)), list(dict.fromkeys(search.found.passed_over)))


class _Search:
    def __init__(self, options: argparse.Namespace, locale: Locale) -> None:
        self.locale = locale
        self.reads_gitignore = not options.no_ignore
        self.excluded = _spec_of_option([*(_INSTALLED if self.reads_gitignore else []), *options.exclude])
        self.found = Found()

    def absolute(self, path: str) -> str:
        return os.fsdecode(os.path.abspath(self.locale.encode(path)))

    def add_folder(self, top: str) -> None:
        # `--exclude` counts from here, and from the folder that is searched.
        excluded = [_Rules(self.absolute(top), self.excluded)]
        if not self.is_excluded(top, is_folder=True):
            excluded.append(_Rules(os.getcwd(), self.excluded))
        pending = [(top, self.rules_above(self.absolute(top)))]
        while pending:
            folder, ignored = pending.pop()
            ignored = ignored + self.rules_in(self.absolute(folder))
            try:
                entries = sorted(os.scandir(self.locale.encode(folder)), key=lambda entry: entry.name)
            except OSError:
                self.found.paths.append(folder)  # reading it will give the reason
                continue
            folders = []
            for entry in entries:
                path, is_folder = self.locale.decode(entry.path), entry.is_dir(follow_symlinks=False)
                if os.fsdecode(entry.name) in _OF_VERSION_CONTROL:
                    continue
                if any(_matches(rules, self.absolute(path), is_folder) for rules in (excluded, ignored)):
                    continue
                if is_folder:
                    folders.append((path, ignored))
                else:
                    self.add_file(path)
            pending += reversed(folders)

    def is_excluded(self, path: str, is_folder: bool) -> bool:
        return _matches([_Rules(os.getcwd(), self.excluded)], self.absolute(path), is_folder)

    def add_file_as_if_found(self, path: str) -> None:
        if not self.is_excluded(path, is_folder=False):
            self.add_file(path)

    def add_file(self, path: str) -> None:
        name = self.locale.encode(path)
        if os.path.islink(name) or not os.path.isfile(name):
            return
        if host_by_name(self.absolute(path).replace(os.sep, "/")):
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

    def rules_above(self, folder: str) -> list[_Rules]:
        """Those of the repository around `folder`, if there is one. The weakest come first."""
        if not self.reads_gitignore:
            return []
        above = []
        root = folder
        while not os.path.exists(os.path.join(root, ".git")):
            if os.path.dirname(root) == root:
                return []
            root = os.path.dirname(root)
            above.append(root)
        config = os.environ.get("XDG_CONFIG_HOME") or os.path.expanduser("~/.config")
        rules = [*_read(root, f"{config}/git/ignore"), *_read(root, f"{root}/.git/info/exclude")]
        rules += [each for parent in reversed(above) for each in self.rules_in(parent)]
        # A folder that is asked for by name is searched, even if git ignores it.
        return [] if _matches(rules, folder, is_folder=True) else rules

    def rules_in(self, folder: str) -> list[_Rules]:
        return list(_read(folder, os.path.join(folder, ".gitignore"))) if self.reads_gitignore else []


def _seems_to_call_expr(name: str, start: bytes) -> bool:
    if b"expr " not in start or b"\0" in start or _RUNS_NO_EXPR.fullmatch(name):
        return False
    return bool(_SEEMS_TO_CALL.search(start))


def _matches(all_rules: list[_Rules], path: str, is_folder: bool) -> bool:
    """The last rules that have something to say decide."""
    for folder, spec in reversed(all_rules):
        prefix = os.path.join(folder, "")
        if path.startswith(prefix):
            verdict = spec.check_file(path.removeprefix(prefix) + ("/" if is_folder else "")).include
            if verdict is not None:
                return verdict
    return False


def _read(folder: str, file: str) -> Iterator[_Rules]:
    if not os.path.isfile(file):
        return
    try:
        with open(file, "rb") as stream:
            lines = UTF8.decode(stream.read()).removeprefix("\ufeff").splitlines()
    except OSError:
        return
    yield _Rules(folder, GitIgnoreSpec.from_lines(filter(_is_pattern, lines)))  # git too skips a bad one


def _is_pattern(line: str) -> bool:
    try:
        GitIgnoreSpec.from_lines([line])
    except (ValueError, re.error):
        return False
    return True


def _spec_of_option(patterns: list[str]) -> GitIgnoreSpec:
    for pattern in patterns:
        if not _is_pattern(pattern):
            raise CommandError(f"--exclude takes a pattern as in .gitignore, not {show(pattern, 60)}")
    return GitIgnoreSpec.from_lines(re.sub(r"^\./", "/", pattern) for pattern in patterns)
