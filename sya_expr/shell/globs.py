"""The shell's patterns, matched against text and against the names of files."""

import os
import re
from collections.abc import Callable
from functools import cmp_to_key, partial

from sya_expr.shell.fields import Atom
from sya_expr.text import CLASSES, UTF8, Locale

_BRACKET = re.compile(r"\[[!^]?\]?(?:\[:\w+:\]|[^]])*\](?<!\[\])(?<!\[[!^]\])")
_MEMBER = re.compile(r"\[:(\w+):\]|.-.|.", re.DOTALL)
_MOST_NAMES = 50_000

# Each character of a pattern, and whether it is quoted.
Pattern = list[tuple[str, bool]]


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
    return "*" in active or "?" in active or any("]" in name.partition("[")[2] for name in active.split("/"))


def _in_bracket(inside: str, active: str, char: str) -> bool:
    is_negated = active[0] in "!^"
    for member in _MEMBER.finditer(active, is_negated):
        low, high = inside[member.start()], inside[member.end() - 1]
        if member[1] in CLASSES and CLASSES[member[1]](char) if member[1] else low <= char <= high:
            return not is_negated
    return is_negated


def matching(pattern: Pattern, texts: list[str]) -> list[str]:
    spelled = "".join(char for char, _ in pattern)
    active = "".join("\0" if quoted else char for char, quoted in pattern)
    # The stretches between the stars, with a test for each character.
    stretches: list[list[Callable[[str], bool]]] = [[]]
    end = 0
    while (start := end) < len(pattern):
        bracket = _BRACKET.match(active, start)
        end = bracket.end() if bracket else start + 1
        if bracket:
            stretches[-1].append(partial(_in_bracket, spelled[start + 1 : end - 1], bracket[0][1:-1]))
        elif active[start] == "*":
            stretches.append([])
        else:
            stretches[-1].append(bool if active[start] == "?" else spelled[start].__eq__)
    return [text for text in texts if _fits(stretches, text)]


def _fits(stretches: list[list[Callable[[str], bool]]], text: str) -> bool:
    """The first stretch is at the start, the last at the end, and each other as early as it can be."""
    position = 0
    for number, tests in enumerate(stretches):
        room = len(text) - len(tests)
        starts = range(
            max(position, room * (number == len(stretches) - 1)), (room if number else min(room, 0)) + 1
        )
        found = next((at for at in starts if all(test(text[at + n]) for n, test in enumerate(tests))), None)
        if found is None:
            return False
        position = found + len(tests)
    return True


def _names_in(folder: str) -> list[str]:
    try:
        return [UTF8.decode(name) for name in os.listdir(UTF8.encode(folder or "."))]
    except OSError:
        return []


def files_matching(pattern: Pattern, made: set[str], locale: Locale) -> list[str] | None:
    """The paths in bash's order, counting those `made` earlier in the line. None if there are too many."""
    segments: list[Pattern] = [[]]
    for item in pattern:
        if item[0] == "/":
            segments.append([])
        else:
            segments[-1].append(item)
    paths, looked_at = [""], 0
    for number, segment in enumerate(segments):
        text, found = "".join(char for char, _ in segment), []
        for path in paths:
            folder = path + "/" * bool(number)
            names = [text]
            if is_glob(segment):
                everything = {*_names_in(folder), *(name for name in made if not folder and "/" not in name)}
                if (looked_at := looked_at + len(everything)) > _MOST_NAMES:
                    return None
                names = matching(segment, [name for name in everything if name[0] != "." or text[0] == "."])
            found += [folder + name for name in names]
        paths = found
    existing = (path for path in paths if path in made or os.path.lexists(UTF8.encode(path)))
    return sorted(existing, key=cmp_to_key(locale.compare))
