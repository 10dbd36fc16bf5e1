"""A text that holds shell, and what kind of text it is."""

import re
from typing import NamedTuple

from sya_expr.doctor.hosts.kinds import SCRIPT, Host
from sya_expr.doctor.hosts.source_map import Excerpt, has_lone_returns

BOM = "\ufeff"
_ADDED_BY_EDITOR = re.compile(r"\A\ufeff|\r+\n|\r\Z")


class Source(NamedTuple):
    text: str
    host: Host = SCRIPT
    shell: str = ""  # if it is chosen, or plain from where the text was found
    name: str = ""  # of its file
    options: frozenset[str] = frozenset()
    stops: str = ""  # what a failure of its shell stops, such as "the build"
    is_paste: bool = False  # so it may start or end anywhere, and hold any kind of placeholder
    new_shells: tuple[int, ...] = ()  # the lines, counted from 0, at which another shell takes over
    is_wide: bool = False  # it was saved as UTF-16 or UTF-32
    as_saved: bool = False  # read carriage returns as the shell does, and not as the author meant


def as_meant(source: Source) -> Excerpt:
    """Without what an editor added and the author never meant."""
    text = source.text
    if source.as_saved or not ("\r" in text or text.startswith(BOM)):
        return Excerpt.of(text)
    if has_lone_returns(text):
        text = text.replace("\r", "\n")
    return Excerpt.of(text).replacing(_ADDED_BY_EDITOR, lambda found: "\n" if found[0].endswith("\n") else "")
