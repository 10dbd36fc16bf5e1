"""A table of precedence, and the file that holds one. Users keep these files: see docs/formulas.md."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from sya_expr.errors import ExprError
from sya_expr.formulas.arithmetic import meaning_of
from sya_expr.operators import Operator
from sya_expr.visible import show

FORMAT = 1
MOST_LEVELS = 20
_LONGEST_OPERATOR = 20
_POSITIONS = {"left": "infix", "right": "infix", "none": "infix", "prefix": "prefix", "postfix": "postfix"}

# Typeset signs stand for these, unless a grammar lists them itself.
PLAIN_SIGNS = {
    "×": "*",
    "·": "*",
    "⋅": "*",
    "∗": "*",
    "÷": "/",
    "−": "-",
    "–": "-",
    "≤": "<=",
    "≥": ">=",
    "≠": "!=",
}

DEFAULT_TEXT = """\
none < <= > >= = == !=
left + -
left * / %
prefix - +
right ^
postfix !
"""


class Row(Operator):
    """An operator of a formula, or one call of a function."""

    function: Callable[..., Any]

    def __init__(self, spelling: str, position: str, precedence: int = 0, associativity: str = "") -> None:
        self.spelling = spelling
        self.precedence = precedence
        self.associativity = associativity
        self.arity = {"infix": 2, "function": 0}.get(position, 1)
        self.usage = {"infix": "A {} B", "prefix": "{} A", "postfix": "A {}"}.get(position, "{}").format(
            spelling
        )
        self.function, self.meaning = meaning_of(position, PLAIN_SIGNS.get(spelling, spelling))
        self.settled_by = None


@dataclass(frozen=True)
class Level:
    kind: str
    spellings: tuple[str, ...]


class Grammar:
    """The `levels`, loosest first. The first has precedence 1."""

    def __init__(self, levels: list[Level]) -> None:
        self.levels = levels
        self.rows = {
            (_POSITIONS[level.kind], spelling): Row(spelling, _POSITIONS[level.kind], precedence, level.kind)
            for precedence, level in enumerate(levels, 1)
            for spelling in level.spellings
        }
        listed = {spelling for _, spelling in self.rows}
        for (position, spelling), row in list(self.rows.items()):
            self.rows |= {
                (position, sign): row
                for sign, plain in PLAIN_SIGNS.items()
                if plain == spelling and sign not in listed
            }
        self.spellings = {spelling for _, spelling in self.rows}

    def before_operand(self, spelling: str) -> Row | None:
        return self.rows.get(("prefix", spelling))

    def after_operand(self, spelling: str) -> Row | None:
        return self.rows.get(("infix", spelling)) or self.rows.get(("postfix", spelling))

    def __str__(self) -> str:
        return "".join(f"{level.kind} {' '.join(level.spellings)}\n" for level in self.levels)


def read_grammar(text: str) -> Grammar:
    """Raises an ExprError that names the line at fault."""
    levels: list[Level] = []
    first_seen: dict[tuple[bool, str], int] = {}
    for number, line in enumerate(re.split(r"\r\n?|\n", text.removeprefix("\ufeff")), 1):
        if not (words := re.split(r"(?:^|\s)#", line, maxsplit=1)[0].split()):
            continue
        kind, spellings = words[0].lower(), words[1:]
        if kind == "format" and not levels:
            if spellings != [str(FORMAT)]:
                raise _fault(number, f"this release reads format {FORMAT} only")
            continue
        if kind not in _POSITIONS:
            raise _fault(
                number, f"{show(words[0], 30, quoted=True)} is no kind of level: use {', '.join(_POSITIONS)}"
            )
        if not spellings:
            raise _fault(number, f"{kind} needs at least one operator after it")
        if len(levels) == MOST_LEVELS:
            raise _fault(number, f"this is past the limit of {MOST_LEVELS} levels")
        for spelling in spellings:
            _check_spelling(spelling, number)
            # What follows an operand is infix or postfix, and one token cannot tell which.
            if earlier := first_seen.get(place := (kind == "prefix", spelling)):
                raise _fault(
                    number, f"{spelling} is already on line {earlier}; only a prefix may share a spelling"
                )
            first_seen[place] = number
        levels.append(Level(kind, tuple(spellings)))
    if not levels:
        raise _fault(1, "there is no level; one looks like: left + -")
    return Grammar(levels)


def _check_spelling(spelling: str, number: int) -> None:
    shown = show(spelling, 30, quoted=True)
    if not spelling.isprintable():
        raise _fault(number, f"{shown} holds a character that does not print; save the file as UTF-8")
    if re.fullmatch(r"""(['"]).+\1""", spelling):
        raise _fault(number, "operators are written without quotes")
    is_symbol = not any(char.isalnum() or char in "_(),`" for char in spelling)
    if not (is_symbol or spelling.isidentifier()) or len(spelling) > _LONGEST_OPERATOR:
        raise _fault(
            number,
            f"{shown} is neither a short word nor a symbol; put spaces between operators, and no commas",
        )


def _fault(number: int, message: str) -> ExprError:
    return ExprError("bad-grammar", f"line {number}: {message}")


DEFAULT = read_grammar(DEFAULT_TEXT)
