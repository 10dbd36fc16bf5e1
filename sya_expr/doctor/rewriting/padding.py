"""Which operands visibly may have a leading zero, which the shell would read as octal.

This is no proof. It only keeps `--unsafe` from assuming what the script shows to be false.
"""

import re
from collections import defaultdict
from functools import lru_cache

from sya_expr.doctor.calls.queries import ARITHMETIC
from sya_expr.doctor.shell.flow.inventory import Inventory, reachable
from sya_expr.doctor.shell.launchers import base_name
from sya_expr.doctor.shell.syntax import Simple, Substitution, Variable, Word, expansions_in, text_with_holes
from sya_expr.doctor.shell.walk import commands_in

# `08`, `2024-01-09`, `12:05` or `{01..12}`
_PADDED_LITERAL = re.compile(r"(?:[0-9]+[-:/ ])*0[0-9\0][-0-9:/ \0]*|\{0[0-9]+\.\..*")
_PADDED_NUMBER = re.compile(r"%(?:0|\.)[0-9]+[diuo]")  # in a format of printf
_PADDED_TIME = re.compile(r"%0?[DFHIMNRSTUVWXcdgjmrxy]")  # in a format of strftime


def may_be_padded(word: Word, inventory: Inventory) -> bool:
    return _pads(word) or not _padded_variables(inventory).isdisjoint(_variables_in(word))


@lru_cache(maxsize=1)
def _padded_variables(inventory: Inventory) -> set[str]:
    copies: defaultdict[str, list[str]] = defaultdict(list)  # for each variable, those made from it
    padded = []
    for name, values in inventory.values.items():
        for value in values:
            if _pads(value.word):
                padded.append(name)
            for source in _variables_in(value.word):
                copies[source].append(name)
    return reachable(padded, copies)


def _commands_giving(word: Word) -> list[Simple]:
    """Those whose output may be in the word. expr's own output has no padding."""
    scripts = [part.script for part in expansions_in(word.parts) if isinstance(part, Substitution)]
    commands = [each for script in scripts for each, _ in commands_in(script) if isinstance(each, Simple)]
    commands = [command for command in commands if command.words]
    return [] if any(map(_is_arithmetic, commands)) else commands


def _is_arithmetic(command: Simple) -> bool:
    return _name_of(command) == "expr" and any(word.literal in ARITHMETIC for word in command.words)


def _name_of(command: Simple) -> str:
    return base_name(command.words[0].literal or "")


def _variables_in(word: Word) -> list[str]:
    words = [word, *(inner for command in _commands_giving(word) for inner in command.words)]
    return [part.name for each in words for part in expansions_in(each.parts) if isinstance(part, Variable)]


def _pads(word: Word) -> bool:
    if _PADDED_LITERAL.fullmatch(text_with_holes(word.parts)):
        return True
    return any(map(_prints_padded, _commands_giving(word)))


def _prints_padded(command: Simple) -> bool:
    name = _name_of(command)
    args = [text_with_holes(word.parts) for word in command.words[1:]]
    text = " ".join(args)
    if name == "umask" or _PADDED_NUMBER.search(text):
        return True
    if name == "seq":
        return "-w" in args or "--equal-width" in args or "%0" in text
    if name == "date" and "%" not in text:
        return True  # its own format shows the time of day
    # date goes by other names too, such as gdate and "$DATE". awk and printf can format a time.
    formats_time = name.endswith("date") or "+%" in text or "strftime" in text or "%(" in text
    return formats_time and bool(_PADDED_TIME.search(text))
