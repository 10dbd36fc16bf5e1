"""The shell's patterns, matched against text and against the names of files."""

import operator
import os
import re
from collections.abc import Callable
from functools import cmp_to_key, partial

from sya_expr.doctor.shell.fields import Atom
from sya_expr.text import CLASSES, UTF8, Locale

_BRACKET = re.compile(r"\[[!^]?\]?(?:\[:\w+:\]|[^]])*\](?<!\[\])(?<!\[[!^]\])")
_MEMBER = re.compile(r"\[:(\w+):\]|.-.|.", re.DOTALL)
_MOST_NAMES = 50_000

# Each character of a pattern, and whether it is quoted.
Pattern = list[tuple[str, bool]]
# What stands between two stars, as a test for each character.
Stretch = list[Callable[[str], bool]]


def pattern_of(atoms: list[Atom]) -> Pattern:
    pattern: Pattern = []
    for atom in atoms:
        if atom.text and pattern[-1:] == [("\\", False)]:  # from a variable, where it still quotes
            pattern[-1] = (atom.text, True)
        elif atom.text:
            pattern.append((atom.text, atom.quoted))
    return pattern


def is_glob(pattern: Pattern) -> bool:
    active = "".join(char if not quoted or char == "/" else "x" for char, quoted in pattern)
    has_bracket = any("]" in name.partition("[")[2] for name in active.split("/"))
    return "*" in active or "?" in active or has_bracket


def _in_bracket(inside: str, active: str, char: str) -> bool:
    """`active` is `inside` with the quoted characters blanked out."""
    is_negated = active[0] in "!^"
    for member in _MEMBER.finditer(active, 1 if is_negated else 0):
        if class_name := member[1]:
            is_member = class_name in CLASSES and CLASSES[class_name](char)
        else:
            is_member = inside[member.start()] <= char <= inside[member.end() - 1]
        if is_member:
            return not is_negated
    return is_negated


def matching(pattern: Pattern, texts: list[str]) -> list[str]:
    stretches = _stretches_of(pattern)
    return [text for text in texts if _fits(stretches, text)]


def _stretches_of(pattern: Pattern) -> list[Stretch]:
    spelled = "".join(char for char, _ in pattern)
    active = "".join("\0" if quoted else char for char, quoted in pattern)
    stretches: list[Stretch] = [[]]
    position = 0
    while position < len(pattern):
        if bracket := _BRACKET.match(active, position):
            inside = spelled[position + 1 : bracket.end() - 1]
            stretches[-1].append(partial(_in_bracket, inside, bracket[0][1:-1]))
            position = bracket.end()
            continue
        if active[position] == "*":
            stretches.append([])
        elif active[position] == "?":
            stretches[-1].append(lambda char: True)
        else:
            stretches[-1].append(partial(operator.eq, spelled[position]))
        position += 1
    return stretches


def _fits(stretches: list[Stretch], text: str) -> bool:
    """The first stretch is at the start, the last at the end, and each other as early as it can be."""
    position = 0
    for stretch in stretches:
        earliest, latest = position, len(text) - len(stretch)
        if stretch is stretches[-1]:
            earliest = max(earliest, latest)
        if stretch is stretches[0]:
            latest = min(latest, 0)
        found = next((at for at in range(earliest, latest + 1) if _stands_at(stretch, text, at)), None)
        if found is None:
            return False
        position = found + len(stretch)
    return True


def _stands_at(stretch: Stretch, text: str, start: int) -> bool:
    return all(test(text[index]) for index, test in enumerate(stretch, start))


def _names_in(folder: str) -> list[str]:
    try:
        return [UTF8.decode(name) for name in os.listdir(UTF8.encode(folder or "."))]
    except OSError:
        return []


def _segments_of(pattern: Pattern) -> list[Pattern]:
    """The pieces between its slashes."""
    segments: list[Pattern] = [[]]
    for char, quoted in pattern:
        if char == "/":
            segments.append([])
        else:
            segments[-1].append((char, quoted))
    return segments


def _names_matching(segment: Pattern, names: set[str]) -> list[str]:
    takes_hidden_files = segment[0][0] == "."
    return matching(segment, [name for name in names if takes_hidden_files or not name.startswith(".")])


def files_matching(pattern: Pattern, made: set[str], locale: Locale) -> list[str] | None:
    """The paths in bash's order, counting those `made` earlier in the line. None if there are too many."""
    made_here = {name for name in made if "/" not in name}
    folders = [""]
    paths: list[str] = []
    looked_at = 0
    for segment in _segments_of(pattern):
        paths = []
        for folder in folders:
            if not is_glob(segment):
                paths.append(folder + "".join(char for char, _ in segment))
                continue
            names = set(_names_in(folder))
            if not folder:
                names |= made_here
            looked_at += len(names)
            if looked_at > _MOST_NAMES:
                return None
            paths += [folder + name for name in _names_matching(segment, names)]
        folders = [path + "/" for path in paths]
    existing = [path for path in paths if path in made or os.path.lexists(UTF8.encode(path))]
    return sorted(existing, key=cmp_to_key(locale.compare))
