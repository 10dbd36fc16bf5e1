"""Which files git would ignore, and which `--exclude` leaves out. All paths in here are absolute."""

import os
import re
from collections.abc import Callable, Iterable
from typing import NamedTuple

from sya_expr.text import UTF8

_TRAILING_BLANKS = re.compile(r"(?<!\\) +$")


class Pattern(NamedTuple):
    """One line of a `.gitignore`."""

    matches: Callable[[str], bool]
    is_negated: bool
    is_for_folders: bool


class Rules(NamedTuple):
    """Patterns, and the folder that they are relative to. In a list of these, the weakest come first."""

    folder: str
    patterns: list[Pattern]


def leaves_out(all_rules: list[Rules], path: str, is_folder: bool) -> bool:
    """The last pattern that matches decides. The folders above `path` are not looked at."""
    for folder, patterns in reversed(all_rules):
        prefix = os.path.join(folder, "")
        if not path.startswith(prefix):
            continue
        relative = path.removeprefix(prefix).replace(os.sep, "/")
        for pattern in reversed(patterns):
            if (is_folder or not pattern.is_for_folders) and pattern.matches(relative):
                return not pattern.is_negated
    return False


def patterns_of(lines: Iterable[str]) -> list[Pattern]:
    patterns = []
    for line in lines:
        text = _TRAILING_BLANKS.sub("", line)
        if text.strip("!/") and not text.startswith("#") and not _ends_in_lone_backslash(text):
            patterns.append(_pattern_of(text))
    return patterns


def _ends_in_lone_backslash(line: str) -> bool:
    """In git such a pattern matches nothing. wcmatch would drop the backslash."""
    text = line.removesuffix("/")
    backslashes = len(text) - len(text.rstrip("\\"))
    return backslashes % 2 == 1


def _pattern_of(line: str) -> Pattern:
    from wcmatch import glob  # it is slow to load, and a file that is given by name needs no pattern

    text = line.removeprefix("!").removesuffix("/")
    if "/" not in text:  # it matches at any depth
        text = "**/" + text
    if text.endswith("/**"):  # all that is inside, but not the folder itself
        text += "/*"
    matcher = glob.compile(text.removeprefix("/"), flags=glob.GLOBSTAR | glob.DOTGLOB | glob.FORCEUNIX)
    return Pattern(matcher.match, line.startswith("!"), line.endswith("/"))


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


def _read(folder: str, file: str) -> list[Rules]:
    if not os.path.isfile(file):
        return []
    try:
        with open(file, "rb") as stream:
            lines = UTF8.decode(stream.read()).removeprefix("\ufeff").splitlines()
    except OSError:
        return []
    return [Rules(folder, patterns_of(lines))]
