"""The unified diff of a script and its edited text."""

import difflib
import re
from collections.abc import Iterable, Iterator
from itertools import groupby

_CONTEXT = 3  # lines before and after a change
_NEEDS_ESCAPE = re.compile(r'[\0-\x1f"\\]')


def unified_diff(old_text: str, new_text: str, path: str) -> str:
    name = _name_in_header(path)
    old, new = _lines_of(old_text), _lines_of(new_text)
    lines: Iterable[str]
    # Nearly every edit stays on its line. To find that out, difflib can take quadratic time.
    if len(old) == len(new):
        lines = _line_by_line(old, new, name)
    else:
        lines = difflib.unified_diff(old, new, name, name, n=_CONTEXT)
    return "".join(line if line[-1] == "\n" else line + "\n\\ No newline at end of file\n" for line in lines)


def _name_in_header(path: str) -> str:
    path = re.sub(r"^(?:\./+)+", "", path)  # git refuses a leading ./
    if _NEEDS_ESCAPE.search(path):
        return '"' + _NEEDS_ESCAPE.sub(lambda found: f"\\{ord(found[0]):03o}", path) + '"'
    return path + "\t" if " " in path else path


def _lines_of(text: str) -> list[str]:
    """Only a newline ends one, as for `patch`."""
    return re.findall(r"[^\n]*\n|[^\n]+", text)


def _line_by_line(old: list[str], new: list[str], name: str) -> Iterator[str]:
    hunks = _hunks(old, new)
    if hunks:
        yield from (f"--- {name}\n", f"+++ {name}\n")
    for hunk in hunks:
        place = f"{hunk.start + 1},{len(hunk)}" if len(hunk) > 1 else f"{hunk.start + 1}"
        yield f"@@ -{place} +{place} @@\n"
        for is_same, group in groupby(hunk, key=lambda number: old[number] == new[number]):
            numbers = list(group)
            if is_same:
                yield from (" " + old[number] for number in numbers)
            else:
                yield from ("-" + old[number] for number in numbers)
                yield from ("+" + new[number] for number in numbers)


def _hunks(old: list[str], new: list[str]) -> list[range]:
    """The changed lines with their context, from 0. Those that touch are merged."""
    hunks: list[range] = []
    for number, line in enumerate(old):
        if line == new[number]:
            continue
        start, stop = max(number - _CONTEXT, 0), min(number + _CONTEXT + 1, len(old))
        if hunks and start <= hunks[-1].stop:
            start = hunks.pop().start
        hunks.append(range(start, stop))
    return hunks
