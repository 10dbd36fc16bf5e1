"""Expands words as bash does. A value that cannot be known without running something is None."""

import re
from collections.abc import Callable

from sya_expr.doctor.shell import globs
from sya_expr.doctor.shell.arithmetic import names_set_by_expansions
from sya_expr.doctor.shell.builtins import ANY_VARIABLE
from sya_expr.doctor.shell.fields import Atom, Field, has_braces_or_tilde, split
from sya_expr.doctor.shell.run.environment import DEFAULT_IFS, UNSET, Environment, Jump
from sya_expr.doctor.shell.syntax import (
    NAME,
    Arithmetic,
    ArrayValue,
    Char,
    CommandSubstitution,
    Expansion,
    Length,
    Parts,
    ProcessSubstitution,
    Script,
    Substitution,
    Variable,
    Word,
)
from sya_expr.text import Locale

_BUDGET = 300_000
_LONGEST_TRIMMED = 1000
_SMALL_INTEGER = re.compile(r"-?(?:0|[1-9][0-9]{0,17})")
_MAY_FAIL = re.compile(r"[/%`]|\*\*|\b0\d|.\$\(")
_TILDE_IN_VALUE = re.compile("(?:^|:)~")


class Exhausted(Exception):
    """The line does more work than we follow."""


class Expander:
    def __init__(self, env: Environment, locale: Locale, output_of: Callable[[Script], str | None]) -> None:
        self.env = env
        self.locale = locale
        self.output_of = output_of  # what a command substitution prints
        self.files_made: set[str] = set()
        self.knows_files = True  # until a command may have made or removed some
        self.listings: dict[object, list[str] | None] = {}
        self.budget = _BUDGET

    def spend(self, work: int) -> None:
        self.budget -= work
        if self.budget < 0:
            raise Exhausted

    def fields(self, word: Word) -> list[Field]:
        atoms = self.atoms(word.parts)
        separators = self.env.variables.get("IFS")
        if self.env.shell == "zsh":  # it neither splits the value of a variable nor takes it for a pattern
            atoms = [_as_if_quoted(atom) for atom in atoms]
        if has_braces_or_tilde(word):
            return [Field(word, [atom.as_unknown() for atom in atoms])]
        if separators is None:
            atoms = [atom if atom.quoted or atom.is_literal else atom.as_unknown() for atom in atoms]
            return split(word, atoms, "")
        return split(word, atoms, DEFAULT_IFS if separators is UNSET else separators)

    def is_glob(self, field: Field) -> bool:
        return "noglob" not in self.env.options and globs.is_glob(globs.pattern_of(field.atoms))

    def files_for(self, field: Field) -> list[str] | None:
        """The file names that replace `field`. Empty if it stays as it is."""
        if not field.known:
            return None
        if not self.is_glob(field):
            return []
        if self.env.shell == "zsh" and "**" in field.text:
            return None
        self.spend(1000)
        if not (self.env.knows_folder and self.knows_files):
            return None
        pattern = globs.pattern_of(field.atoms)
        key = tuple(pattern), frozenset(self.files_made)
        if key not in self.listings:
            self.listings[key] = globs.files_matching(pattern, self.files_made, self.locale)
        return self.listings[key]

    def arguments(self, fields: list[Field]) -> list[str | None]:
        return [arg for field in fields for arg in field.arguments(self.files_for(field))]

    def text_of(self, word: Word) -> str | None:
        """The value of a word that is neither split nor matched with files."""
        whole = Field(word, self.atoms(word.parts))
        if not whole.known or _TILDE_IN_VALUE.search(word.plain):
            return None
        return whole.text

    def atoms(self, parts: Parts) -> list[Atom]:
        atoms = []
        for part in parts:
            new = _atoms_of(part, part.text) if isinstance(part, Char) else self._expand(part)
            self.spend(len(new))
            atoms += new
        return atoms

    def _expand(self, part: Expansion) -> list[Atom]:
        match part:
            case CommandSubstitution():
                return _atoms_of(part, self.output_of(part.script))
            case ProcessSubstitution():
                self.output_of(part.script)
            case Variable() | Length() if (value := self.env.get(part.name)) is not None:
                return self._expand_known(part, value)
            case _:
                self._pass_over(part)
        return _atoms_of(part, None)

    def _expand_known(self, part: Variable | Length, value: str) -> list[Atom]:
        if isinstance(part, Variable) and part.operator.endswith(("-", "+", "=", "?")):
            return self._expand_with_default(part, value)
        if value is UNSET and "nounset" in self.env.options:
            raise Jump("exit")
        if isinstance(part, Length):
            # Past ASCII, it depends on the shell's locale.
            return _atoms_of(part, str(len(value)) if value.isascii() else None)
        if part.operator:
            return _atoms_of(part, self._trim(value, part))
        return _atoms_of(part, value)

    def _expand_with_default(self, part: Variable, value: str) -> list[Atom]:
        """`${name:-word}` and its seven relatives."""
        is_missing = value is UNSET or (part.operator.startswith(":") and not value)
        match part.operator[-1], is_missing:
            case "?", True:
                raise Jump("exit")
            case "=", True:
                default = self.text_of(Word("", part.span, part.parts))
                self.env.set(part.name, default)
                return _atoms_of(part, default)
            case ("-", True) | ("+", False):
                inner = [Atom(atom.text, part, atom.quoted, atom.known) for atom in self.atoms(part.parts)]
                return inner or _atoms_of(part, "")
        return _atoms_of(part, value)

    def _pass_over(self, part: Expansion) -> None:
        """An expansion that is not worked out may still set variables, or end the shell."""
        inner: Parts = [each for each in part.parts if isinstance(each, Expansion)]
        if isinstance(part, Arithmetic | ArrayValue):
            self.atoms(inner)  # for the commands inside it
        elif inner:
            self.knows_files = False
        may_fail = self._may_fail(part)
        if isinstance(part, Arithmetic) and any(self._other_than_integers(part)):
            self.env.forget([ANY_VARIABLE])  # bash takes such a value for more arithmetic
        self.env.forget(names_set_by_expansions([part]))
        if may_fail:
            self.env.may_exit()

    def _other_than_integers(self, part: Arithmetic) -> list[str | None]:
        values = [self.env.get(name) for name in NAME.findall(part.source)]
        return [value for value in values if not _SMALL_INTEGER.fullmatch(value or "")]

    def _may_fail(self, part: Expansion) -> bool:
        match part:
            case Variable(operator="?" | ":?"):
                return True
            case Variable() | Length():
                return "nounset" in self.env.options
            case Arithmetic():
                return bool(self._other_than_integers(part) or _MAY_FAIL.search(part.source))
        return not isinstance(part, ArrayValue)

    def _trim(self, value: str, part: Variable) -> str | None:
        """`${name#pattern}` and its three relatives."""
        atoms = self.atoms(part.parts)
        if len(value) > _LONGEST_TRIMMED or not value.isascii() or not all(atom.known for atom in atoms):
            return None
        self.spend(10 * len(value))
        from_start = part.operator.startswith("#")
        takes_longest = len(part.operator) == 2
        if from_start:
            ends = [value[:size] for size in range(len(value) + 1)]
        else:
            ends = [value[len(value) - size :] for size in range(len(value) + 1)]
        found = globs.matching(globs.pattern_of(atoms), ends) or [""]
        end = found[-1] if takes_longest else found[0]
        return value.removeprefix(end) if from_start else value.removesuffix(end)


def _atoms_of(part: Char | Expansion, value: str | None) -> list[Atom]:
    if value is None:
        return [Atom("1", part, part.quoted, known=False)]
    return [Atom(char, part, part.quoted) for char in value or [""]]


def _as_if_quoted(atom: Atom) -> Atom:
    if atom.is_literal or isinstance(atom.part, Substitution) or not atom.text:
        return atom
    return Atom(atom.text, atom.part, quoted=True, known=atom.known)
