"""A text that holds shell, and how to get at that: as a script, as a Makefile, or as steps of a build."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise

from sya_expr.shell.launchers import SHELLS
from sya_expr.shell.syntax import HOLE

BOM = "\ufeff"
# What an editor added and the author never meant, and the templates of a workflow file.
_NOT_SHELL = re.compile(r"\A\ufeff|\r+\n|\r\Z|\$\{\{[^\n]*?\}\}")
_OTHER_SHELLS = {
    "fish": r"^\s*set (?:-\w+ )*\w+ +\(expr |^\s*(?:if|while) test .*\(expr (?s:.*)^\s*end$",
    "csh": r"^\s*(?:set \w+ += |@ \w+ ?[-+]?= |foreach \w+ \(|endif$|setenv \w+ )",
}


@dataclass(frozen=True)
class Source:
    text: str
    is_makefile: bool = False
    shell: str = ""  # if it is chosen, or plain from where the text was found
    options: frozenset[str] = frozenset()
    may_be_fragment: bool = False
    new_shells: tuple[int, ...] = ()  # the lines, counted from 0, at which another shell takes over
    is_wide: bool = False  # it was saved as UTF-16 or UTF-32
    as_saved: bool = False  # read carriage returns as the shell does, and not as the author meant


def other_language(source: Source, program: str) -> str:
    if source.shell or program in SHELLS:
        return ""
    if re.fullmatch(r"t?csh|fish|(?:perl|python|ruby|tclsh|wish|expect|node|php|awk)[\d.]*", program):
        return program
    if not source.may_be_fragment:
        return ""
    return next((name for name, sign in _OTHER_SHELLS.items() if re.search(sign, source.text, re.M)), "")


def has_lone_returns(text: str) -> bool:
    return "\r" in text and "\n" not in text


def pieces_of(source: Source) -> Iterator[tuple[str, Sequence[int]]]:
    """The text that each shell gets, with the offset of each of its characters."""
    text = source.text
    if has_lone_returns(text) and not source.as_saved:
        text = text.replace("\r", "\n")
    line_starts = [0, *accumulate(len(line) + 1 for line in text.split("\n"))] if source.new_shells else []
    for start, end in pairwise([0, *(line_starts[number] for number in source.new_shells), len(text)]):
        yield _as_meant(text, start, end, source.as_saved)


def _as_meant(text: str, position: int, end: int, as_saved: bool) -> tuple[str, Sequence[int]]:
    if as_saved or not any(sign in text for sign in (BOM, "\r", "${{")):
        return text[position:end], range(position, end + 1)
    pieces: list[str] = []
    offsets: list[int] = []
    for found in _NOT_SHELL.finditer(text, position, end):
        kept = {"\n": "\n", "}": HOLE}.get(found[0][-1], "")
        pieces += [text[position : found.start()], kept]
        offsets += range(position, found.start() + len(kept))
        position = found.end()
    return "".join([*pieces, text[position:end]]), [*offsets, *range(position, end + 1)]
