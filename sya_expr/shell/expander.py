"""Expands words as bash does. A value that cannot be known without running something is None."""

import re
from collections.abc import Callable

from sya_expr.shell import globs
from sya_expr.shell.effects import NAME, set_by_parts
from sya_expr.shell.environment import UNSET, Environment, Jump
from sya_expr.shell.fields import Atom, Field, split
from sya_expr.shell.syntax import Char, Expansion, Parts, Script, Word
from sya_expr.text import Locale

_BUDGET = 300_000
_LONGEST_TRIMMED = 1000
_BRACES_OR_TILDE = re.compile(r"\{[^{}]*?(?:,|\.\.)[^}]*\}|^(?:\w+=(?:.*:)?)?~")
_SMALL_INTEGER = re.compile(r"-?(?:0|[1-9][0-9]{0,17})")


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
        atoms, separators = self.atoms(word.parts), self.env.variables.get("IFS")
        if separators is UNSET:
            separators = " \t\n"
        if self.env.shell == "zsh":  # it neither splits the value of a variable nor takes it for a pattern
            atoms = [_as_if_quoted(atom) for atom in atoms]
        if len(plain := word.plain) < _LONGEST_TRIMMED and _BRACES_OR_TILDE.search(plain):
            return [Field(word, [Atom(atom.text, atom.part, atom.quoted, known=False) for atom in atoms])]
        if separators is None:
            atoms = [Atom(a.text, a.part, a.quoted, a.known and (a.quoted or a.is_literal)) for a in atoms]
        return split(word, atoms, separators or "")

    def is_glob(self, field: Field) -> bool:
        return "noglob" not in self.env.options and globs.is_glob(globs.pattern_of(field.atoms))

    def files_for(self, field: Field) -> list[str] | None:
        """The file names that replace `field`. Empty if it stays as it is."""
        if not field.known or not self.is_glob(field):
            return [] if field.known else None
        if self.env.shell == "zsh" and "**" in field.text:
            return None
        self.spend(1000)
        pattern = globs.pattern_of(field.atoms)
        if not (self.env.knows_folder and self.knows_files):
            return None
        if (key := (tuple(pattern), frozenset(self.files_made))) not in self.listings:
            self.listings[key] = globs.files_matching(pattern, self.files_made, self.locale)
        return self.listings[key]

    def arguments(self, fields: list[Field]) -> list[str | None]:
        args: list[str | None] = []
        for field in fields:
            files = self.files_for(field)
            args += [None] if files is None else files or [field.text]
        return args

    def text_of(self, word: Word) -> str | None:
        """The value of a word that is neither split nor matched with files."""
        whole = Field(word, self.atoms(word.parts))
        return whole.text if whole.known and not re.search("(?:^|:)~", word.plain) else None

    def atoms(self, parts: Parts) -> list[Atom]:
        atoms = []
        for part in parts:
            new = (
                [Atom(char, part, part.quoted) for char in part.text or [""]]
                if isinstance(part, Char)
                else self._expand(part)
            )
            self.spend(len(new))
            atoms += new
        return atoms

    def _expand(self, part: Expansion) -> list[Atom]:
        operator = part.operator
        if part.script:
            value = self.output_of(part.script)
            value = None if operator == "process" else value
        elif not part.name or (value := self.env.get(part.name)) is None:
            self._pass_over(part)
            value = None
        elif operator.endswith(("-", "+", "=", "?")):
            is_missing = value is UNSET or (operator[0] == ":" and not value)
            if is_missing and operator[-1] == "?":
                raise Jump("exit")
            if is_missing and operator[-1] == "=":
                self.env.set(part.name, value := self.text_of(Word("", part.span, part.argument)))
            elif operator[-1] == ("-" if is_missing else "+"):
                inner = self.atoms(part.argument)
                return [Atom(a.text, part, a.quoted, a.known) for a in inner] or [Atom("", part, part.quoted)]
        elif value is UNSET and "nounset" in self.env.options:
            raise Jump("exit")
        elif operator == "length":
            value = str(len(value)) if value.isascii() else None  # else it depends on the shell's locale
        elif operator:
            value = self._trim(value, part)

        if value is None:
            return [Atom("1", part, part.quoted, known=False)]
        return [Atom(char, part, part.quoted) for char in value or [""]]

    def _pass_over(self, part: Expansion) -> None:
        """An expansion that is not worked out may still set variables, or end the shell."""
        if part.operator in ("arithmetic", "array"):
            self.atoms(part.argument)  # for the commands inside it
        elif part.argument:
            self.knows_files &= all(isinstance(inner, Char) for inner in part.argument)
        if part.name:
            may_fail = part.operator.endswith("?") or "nounset" in self.env.options
        elif part.operator == "arithmetic":
            values = [self.env.get(name) for name in NAME.findall(part.source)]
            if any(value and not _SMALL_INTEGER.fullmatch(value) for value in values):
                self.env.forget("*")  # bash takes such a value for more arithmetic
            is_plain = all(value and _SMALL_INTEGER.fullmatch(value) for value in values)
            may_fail = not is_plain or bool(re.search(r"[/%`]|\*\*|\b0\d|.\$\(", part.source))
        else:
            may_fail = part.operator != "array"
        self.env.forget(set_by_parts([part]))
        if may_fail:
            self.env.doubt()

    def _trim(self, value: str, part: Expansion) -> str | None:
        """`${name#pattern}` and its three relatives."""
        atoms = self.atoms(part.argument)
        if len(value) > _LONGEST_TRIMMED or not value.isascii() or not all(atom.known for atom in atoms):
            return None
        self.spend(10 * len(value))
        from_start = part.operator[0] == "#"
        ends = [value[:size] if from_start else value[len(value) - size :] for size in range(len(value) + 1)]
        found = globs.matching(globs.pattern_of(atoms), ends) or [""]
        end = found[0] if len(part.operator) == 1 else found[-1]
        return value.removeprefix(end) if from_start else value.removesuffix(end)


def _as_if_quoted(atom: Atom) -> Atom:
    is_variable = isinstance(atom.part, Expansion) and not atom.part.script
    return Atom(atom.text, atom.part, True, atom.known) if is_variable and atom.text else atom
