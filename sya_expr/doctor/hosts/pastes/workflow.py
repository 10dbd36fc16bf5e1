"""Finds the shell steps in a piece of a CI workflow."""

import re
from dataclasses import dataclass

from sya_expr.doctor.hosts.pastes.selection import Selection, any_starts_with

_KEY = re.compile(
    r"(?P<margin>[ \t]*(?:- +)?)(?:ansible\.builtin\.)?"
    r"(?P<key>run|(?:before_|after_)?script|shell|command|cmd): *"
    r"(?:(?P<block>[|>][-+]?|) *$)?"
)
_ITEM = re.compile(r"[ \t]*- +(?:\|[-+]?$)?")
_QUOTED = re.compile(r"""'[^']*'|"[^"\\]*\"""")


@dataclass
class _Block:
    """The lines below a key."""

    key_indentation: int
    is_folded: bool  # YAML joins its lines
    margin: int | None = None  # the indentation of its first line

    def holds(self, line: str) -> bool:
        if _indentation(line) == self.key_indentation:
            return bool(_ITEM.match(line))
        return _indentation(line) > self.key_indentation


def steps(lines: list[str]) -> Selection | None:
    if not any_starts_with(_KEY, lines):
        return None
    selection = Selection(lines, options=frozenset(["errexit"]))
    block = None
    for number, line in enumerate(lines):
        if not line.strip():
            continue
        if block and block.holds(line):
            _keep_line_of_block(selection, number, block)
        elif found := _KEY.match(line):
            selection.starts_of_shells.append(number)
            block = None if found["block"] is None else _Block(len(found["margin"]), ">" in found["block"])
            if found["key"] == "run" or (not block and "expr" in line):
                _keep_scalar(selection, number, found.end())
        else:
            block = None
    return selection


def _indentation(line: str) -> int:
    return len(line) - len(line.lstrip())


def _keep_line_of_block(selection: Selection, number: int, block: _Block) -> None:
    line = selection.lines[number]
    if block.margin is None:
        block.margin = _indentation(line)
    item = _ITEM.match(line)
    if item and _indentation(line) == block.margin:
        _keep_scalar(selection, number, item.end())
        return
    is_flush = _indentation(line) == block.margin == _indentation(selection.lines[number - 1])
    if block.is_folded and is_flush and number - 1 in selection.kept:
        selection.folded.add(number)
    selection.keep(number, min(block.margin, _indentation(line)))


def _keep_scalar(selection: Selection, number: int, start: int) -> None:
    scalar = selection.lines[number][start:]
    if _QUOTED.fullmatch(scalar):
        selection.keep(number, start + 1, start + len(scalar) - 1)
    elif scalar:
        selection.keep(number, start)
