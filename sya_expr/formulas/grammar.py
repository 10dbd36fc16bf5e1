"""A table of precedence, and the file that holds one. Users keep these files: see docs/formulas.md."""

import re
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from sya_expr.errors import ExprError
from sya_expr.formulas.arithmetic import POWER_SIGNS, Meaning, meaning_of
from sya_expr.formulas.typeset import LOOK_ALIKES, TYPESET_SIGNS, plain_name
from sya_expr.operators import Operator
from sya_expr.visible import show

FORMAT = 1
MOST_LEVELS = 20
_LONGEST_OPERATOR = 20
_POSITIONS = {"left": "infix", "right": "infix", "none": "infix", "prefix": "prefix", "postfix": "postfix"}
_QUOTED = re.compile(r"""(['"]).+\1""")
_SIGNS = ("+", "-", "−", "–")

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

    def __init__(self, spelling: str, position: str, meaning: Meaning) -> None:
        self.spelling = spelling
        self.position = position  # infix, prefix, postfix or function
        self.function, self.meaning = meaning
        self.arity = 2 if position == "infix" else 1
        self.precedence = 0
        self.associativity = ""
        self.settled_by = None
        self.needs_mark = False  # in postfix and prefix, to tell it from another operator that is spelled so


def call_of(name: str, arity: int = 0) -> Row:
    """A parser of infix starts from no arguments, and counts them as it reads."""
    name = plain_name(name)
    row = Row(name, "function", meaning_of("function", name))
    row.arity = arity
    return row


class Level(NamedTuple):
    kind: str
    spellings: tuple[str, ...]

    def __str__(self) -> str:
        return " ".join([self.kind, *map(in_a_file, self.spellings)])


class Grammar:
    """The `levels`, loosest first. The first has precedence 1."""

    def __init__(self, levels: list[Level], division: str = "exact") -> None:
        self.levels = levels
        self.division = division
        self.rows: dict[tuple[str, str], Row] = {}
        for precedence, level in enumerate(levels, 1):
            position = _POSITIONS[level.kind]
            for spelling in level.spellings:
                row = Row(spelling, position, meaning_of(position, _known_as(spelling, level), division))
                row.precedence, row.associativity = precedence, level.kind
                self.rows[position, spelling] = row
        for row in self.rows.values():
            is_shared = row.spelling in _SIGNS or self.after_operand(row.spelling) is not None
            row.needs_mark = row.position == "prefix" and is_shared
        self._add_stand_ins()
        self.spellings = {spelling for _, spelling in self.rows}
        # Not the words, such as `mod`. The row decides, since Unicode takes TeX's caret for a letter.
        symbols = {spelling for (_, spelling), row in self.rows.items() if not row.spelling.isidentifier()}
        self.symbols = sorted(symbols, key=len, reverse=True)

    def _add_stand_ins(self) -> None:
        """A typeset sign stands for the plain one, unless the grammar lists it itself."""
        listed = {spelling for _, spelling in self.rows}
        for row in list(self.rows.values()):
            for sign, plain in (TYPESET_SIGNS | LOOK_ALIKES).items():
                if plain == row.spelling and sign not in listed:
                    self.rows[row.position, sign] = row

    def with_division(self, division: str) -> "Grammar":
        return self if division == self.division else Grammar(self.levels, division)

    def before_operand(self, spelling: str) -> Row | None:
        return self.rows.get(("prefix", spelling))

    def after_operand(self, spelling: str) -> Row | None:
        return self.rows.get(("infix", spelling)) or self.rows.get(("postfix", spelling))

    def __str__(self) -> str:
        return "".join(f"{level}\n" for level in self.levels)


def _known_as(spelling: str, level: Level) -> str:
    """Some textbooks write a power as `$`. It is one where it shares a level with another sign for that."""
    if spelling == "$" and any(sign in level.spellings for sign in POWER_SIGNS):
        return "^"
    return TYPESET_SIGNS.get(spelling, spelling)


def in_a_file(spelling: str) -> str:
    """An operator as a grammar file has it: in quotes, if it would be misread without."""
    if spelling.startswith("#") or _QUOTED.fullmatch(spelling):
        return f"'{spelling}'"
    return spelling


def _unquoted(word: str) -> str:
    return word[1:-1] if _QUOTED.fullmatch(word) else word


def numbered_lines(text: str) -> Iterator[tuple[int, str]]:
    """Those of a user's file, from 1, whatever its line ends and with no byte-order mark."""
    return enumerate(re.split(r"\r\n?|\n", text.removeprefix("\ufeff")), 1)


def read_grammar(text: str) -> Grammar:
    """Raises an ExprError that names the line at fault."""
    levels: list[Level] = []
    first_seen: dict[tuple[bool, str], int] = {}
    for number, line in numbered_lines(text):
        if not (words := re.split(r"(?:^|\s)#", line, maxsplit=1)[0].split()):
            continue
        kind, spellings = words[0].lower(), [_unquoted(word) for word in words[1:]]
        if kind == "format" and not levels:
            if words[1:] != [str(FORMAT)]:
                raise _fault(number, f"this release reads format {FORMAT} only")
            continue
        if kind not in _POSITIONS:
            raise _fault(
                number, f"{show(words[0], 30, quoted=True)} is no kind of level: use {', '.join(_POSITIONS)}"
            )
        if not spellings:
            hint = "; a # starts a comment, unless it is quoted: '#'" if "#" in line else ""
            raise _fault(number, f"{kind} needs at least one operator after it{hint}")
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
    is_symbol = not any(char.isalnum() or char in "_(),`" for char in spelling)
    if not (is_symbol or spelling.isidentifier()) or len(spelling) > _LONGEST_OPERATOR:
        raise _fault(
            number,
            f"{shown} is neither a short word nor a symbol; put spaces between operators, and no commas",
        )


def _fault(number: int, message: str) -> ExprError:
    return ExprError("bad-grammar", f"line {number}: {message}")


DEFAULT = read_grammar(DEFAULT_TEXT)
