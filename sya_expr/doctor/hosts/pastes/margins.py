"""Takes off what a terminal, a log, a diff or a web page has put around each line of a paste."""

import re
from collections.abc import Callable, Iterator

from sya_expr.doctor.hosts import crontab
from sya_expr.doctor.hosts.pastes import terminal
from sya_expr.doctor.hosts.pastes.prose import has_call
from sya_expr.doctor.hosts.source_map import Edit, Edited

# For each line, how many characters to take off its start, or None to drop it whole.
Margins = list[int | None]

_COLOUR = re.compile(
    r"(?:\x1b|\^\[|␛|\ufffd)\[[0-9;?]*[A-Za-z]|\x1b\][^\x07\x1b\n]*(?:\x07|\x1b\\)|\x1b\(B"
    r"|(?<!\\e)(?<!\\033)(?<!\\x1[bB])\[(?:0|[01]{0,2};?[349]\d)m"  # with the escape character lost
)
_TIME = r"(?:\d{4}-\d\d-\d\d[T ])?\d\d:\d\d:\d\d(?:[.,]\d+)?(?:Z|[-+]\d\d:?\d\d)?"
_LOG_PREFIX = re.compile(
    rf"""(?: [A-Z][a-z][a-z][ ]+\d+[ ]{_TIME}[ ]\S+[ ][\w./-]+(?:\[\d+\])?:[ ]  # syslog
      | (?:[^\t\n]+\t[^\t\n]+\t)?{_TIME}[ ] | \[{_TIME}\][ ]
      | \#\d+[ ][\d.]+[ ]                    # a Docker build
      | [\w.-]+[-_]\d+[ ]+\|[ ]              # docker compose
      | remote:[ ] | \[[\w:.-]+\]:?[ ] | \#\#\[group\]Run[ ]
    )+""",
    re.VERBOSE,
)
_DIFF_HEADER = re.compile(r"diff -|index [0-9a-f]+\.\.|--- \S|\+\+\+ \S+(?:\t|$)|@@ |\\ No newline")
_LINE_NUMBER = re.compile(r" *(?:[\w./-]+:)?\d+(?::(?!\d)|\t| +\| ?(?:>>> |    )?| +(?=[A-Za-z_#]))")
_QUOTE_MARKS = re.compile(r" *(?:>+ )+")


def without_colours(text: str) -> Edited:
    return Edited(text, [Edit(code.span(), "") for code in _COLOUR.finditer(text)])


def without_margins(edited: Edited) -> Edited:
    """Each step works on the result of the one before."""
    steps: list[Callable[[list[str]], Margins | None]] = [_fences, _log, _quotation, _diff, _line_numbers]
    for step in steps:
        lines = edited.text.split("\n")
        if margins := step(lines):
            edited = edited.then(list(_edits(lines, margins, len(edited.text))))
    return edited


def _edits(lines: list[str], margins: Margins, size: int) -> Iterator[Edit]:
    offset = 0
    for line, margin in zip(lines, margins, strict=True):
        end = min(offset + len(line) + 1, size) if margin is None else offset + margin
        if end > offset:
            yield Edit((offset, end), "")
        offset += len(line) + 1


def _widths(pattern: re.Pattern[str], lines: list[str]) -> Margins:
    return [found.end() if (found := pattern.match(line)) else 0 for line in lines]


def _is_before_each_call(pattern: re.Pattern[str], lines: list[str]) -> bool:
    with_calls = list(filter(has_call, lines))
    return bool(with_calls) and all(map(pattern.match, with_calls))


def _fences(lines: list[str]) -> Margins | None:
    """Where Markdown's fences hold a call, all else is talk about it."""
    margins: Margins = []
    is_inside = False
    for line in lines:
        is_fence = bool(re.fullmatch(r"\s*(?:```|~~~)[^`]*", line))
        if is_fence:
            is_inside = not is_inside
        margins.append(0 if is_inside and not is_fence else None)
    holds_call = any(margin == 0 and has_call(line) for line, margin in zip(lines, margins, strict=True))
    return margins if holds_call else None


def _log(lines: list[str]) -> Margins | None:
    return _widths(_LOG_PREFIX, lines) if any(map(_LOG_PREFIX.match, filter(has_call, lines))) else None


def _quotation(lines: list[str]) -> Margins | None:
    """The `>` of a mail, or of a prompt. After another prompt it marks a continued command."""
    if any(map(terminal.PROMPT.match, lines)) or not _is_before_each_call(_QUOTE_MARKS, lines):
        return None
    return [margin or None for margin in _widths(_QUOTE_MARKS, lines)]


def _diff(lines: list[str]) -> Margins | None:
    """The new side, unless only the old one has a call."""
    signs = {line[0] for line in lines if has_call(line)}
    has_header = any(line.startswith(("@@ ", "diff -")) for line in lines)
    has_both_sides = signs >= {"+", "-"}
    if not signs or not (has_header or has_both_sides):
        return None
    side = "+" if signs & {"+", " "} else "-"
    margins: Margins = []
    for line in lines:
        sign = line[:1]  # an empty line has none
        is_on_this_side = sign in (side, " ", "") and not _DIFF_HEADER.match(line)
        margins.append(len(sign) if is_on_this_side else None)
    return margins


def _line_numbers(lines: list[str]) -> Margins | None:
    if not _is_before_each_call(_LINE_NUMBER, lines) or crontab.looks_like_one("\n".join(lines)):
        return None
    return _widths(_LINE_NUMBER, lines)
