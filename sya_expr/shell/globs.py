"""File name patterns. They are rewritten as basic regular expressions for our own matcher."""

import os
from functools import cmp_to_key

from sya_expr import bre
from sya_expr.dialects import GNU
from sya_expr.errors import BadPattern, ExprError
from sya_expr.shell.fields import Atom
from sya_expr.text import UTF8, Locale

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


def _bracket_end(active: str, start: int) -> int:
    position = start + 1 + active.startswith(("!", "^"), start + 1)
    position += active.startswith("]", position)
    while position < len(active) and active[position] != "]":
        class_end = active.find(":]", position + 2) if active.startswith("[:", position) else -1
        position = class_end + 2 if class_end > 0 else position + 1
    return position


def _as_regex(pattern: Pattern) -> str:
    active = "".join("\0" if quoted else char for char, quoted in pattern)
    last_bracket = active.rfind("]")
    pieces, position = [], 0
    while position < len(pattern):
        char = pattern[position][0]
        if active[position] in "*?":
            pieces.append(".*" if char == "*" else ".")
        elif (
            active[position] == "["
            and position < last_bracket
            and (end := _bracket_end(active, position)) < len(active)
        ):
            members = [
                f"[.{c}.]" if quoted and c in "]-^![" else c for c, quoted in pattern[position + 1 : end]
            ]
            pieces.append("[" + ("^" if members[0] == "!" else members[0]) + "".join(members[1:]) + "]")
            position = end
        else:
            pieces.append("\\" + char if char in ".*[^$\\" else char)
        position += 1
    return "".join(pieces) + "$"


def matching(pattern: Pattern, texts: list[str]) -> list[str]:
    regex = _as_regex(pattern)
    try:
        return [text for text in texts if bre.search(regex, text, GNU, UTF8)[1]]
    except (BadPattern, ExprError):
        return []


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
