"""Finds the commands of a crontab."""

import re
from collections.abc import Iterator

from sya_expr.hosts.pieces import Excerpt, Launch, Piece
from sya_expr.shell.syntax import Layer

CRON = Layer(lambda text: text.replace("%", "\\%"))

_NUMBERS = r"[\d*][\d*,/-]*[ \t]+"
_NUMBERS_OR_NAMES = r"(?:[\d*][\d*,/-]*|[A-Za-z]{3}(?:[,-][A-Za-z]{3})*)[ \t]+"
_TIME = rf"(?:{_NUMBERS}){{3}}(?:{_NUMBERS_OR_NAMES}){{2}}|@(?:reboot|midnight|[a-z]+ly)[ \t]+"
# Only the system's crontabs have a user, so a word counts as one only where it can hardly be a command.
_USER = r"root[ \t]+|(?!(?:echo|if|then)\b)[a-z][\w-]*[ \t]+(?=(?:/\S*/)?expr )"
_ENTRY = re.compile(rf"^[ \t]*(?:{_TIME})(?:{_USER})?(?P<command>\S.*)", re.M)
_ESCAPED_PERCENT = re.compile(r"\\%")
_ESCAPE_OR_PERCENT = re.compile(r"\\.|%")


def looks_like_one(text: str) -> bool:
    return any("expr" in entry["command"] for entry in _ENTRY.finditer(text))


def pieces(excerpt: Excerpt) -> Iterator[Piece]:
    """A bare `%` is read as it was meant. `bare_percents` has those."""
    for entry in _ENTRY.finditer(excerpt.text):
        command = excerpt.cut(*entry.span("command"))
        yield Piece(command.replacing(_ESCAPED_PERCENT, "%"), Launch("sh"), (CRON,))


def bare_percents(text: str) -> Iterator[list[int]]:
    """For each entry with a call, the offsets of the signs that cron takes for line ends."""
    for entry in _ENTRY.finditer(text):
        command = re.split(r"\s#", entry["command"])[0]
        if "expr" not in command:
            continue
        start = entry.start("command")
        offsets = [start + found.start() for found in _ESCAPE_OR_PERCENT.finditer(command) if found[0] == "%"]
        if offsets:
            yield offsets
