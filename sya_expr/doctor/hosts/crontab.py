"""Finds the commands of a crontab."""

import re
from collections.abc import Iterator

from sya_expr.doctor.hosts.pieces import Piece
from sya_expr.doctor.hosts.source_map import Excerpt
from sya_expr.doctor.shell.syntax import Launch, Layer

_IN_CRONTAB = Layer(lambda text: text.replace("%", "\\%"))

_NUMBERS = r"[\d*][\d*,/-]*[ \t]+"
_NUMBERS_OR_NAMES = r"(?:[\d*][\d*,/-]*|[A-Za-z]{3}(?:[,-][A-Za-z]{3})*)[ \t]+"
_TIME = rf"(?:{_NUMBERS}){{3}}(?:{_NUMBERS_OR_NAMES}){{2}}|@(?:reboot|midnight|[a-z]+ly)[ \t]+"
# Only the system's crontabs have a user, so a word counts as one only where it can hardly be a command.
_USER = r"root[ \t]+|(?!(?:echo|if|then)\b)[a-z][\w-]*[ \t]+(?=(?:/\S*/)?expr )"
_ENTRY = re.compile(rf"^[ \t]*(?:{_TIME})(?:{_USER})?(?P<command>\S.*)", re.M)
_ESCAPED_PERCENT = re.compile(r"\\%")
_ESCAPE_OR_PERCENT = re.compile(r"\\.|%")
_CLOSED = re.compile(r"""'[^']*'|"[^"]*"|`[^`]*`|\((?:[^()]|\([^()]*\))*\)|\{[^{}]*\}""")
_MOST_PERCENTS = 20


def looks_like_one(text: str) -> bool:
    return any("expr" in entry["command"] for entry in _ENTRY.finditer(text))


def pieces(excerpt: Excerpt) -> Iterator[Piece]:
    """A `%` that is bare by mistake is read as it was meant. `stray_percents` has those."""
    for entry in _ENTRY.finditer(excerpt.text):
        start = entry.start("command")
        command = excerpt.cut(start, start + _start_of_input(entry["command"]))
        yield Piece(command.replacing(_ESCAPED_PERCENT, "%"), Launch("sh"), (_IN_CRONTAB,))


def stray_percents(text: str) -> Iterator[list[int]]:
    """For each entry with a call, the offsets of the signs that were not meant to end its command."""
    for entry in _ENTRY.finditer(text):
        command = entry["command"][: _start_of_input(entry["command"])]
        command = re.split(r"\s#", command)[0]
        if "expr" in command and (percents := _bare_percents(command)):
            yield [entry.start("command") + each for each in percents]


def _bare_percents(command: str) -> list[int]:
    return [found.start() for found in _ESCAPE_OR_PERCENT.finditer(command) if found[0] == "%"]


def _start_of_input(command: str) -> int:
    """As in `mail me%Hello`, where the `%` follows a whole command that has no use for one."""
    for percent in _bare_percents(command)[:_MOST_PERCENTS]:
        before = _CLOSED.sub("x", command[:percent])
        is_whole = not re.search(r"""['"`({]""", before)
        last_command = re.split(r"[;&|]", before)[-1]
        if is_whole and not re.search(r"expr|date|printf", last_command):
            return percent
    return len(command)
