"""Expands words as bash does. A value that cannot be known without running something is None."""

import re
from collections.abc import Callable

from sya_expr.shell import globs
from sya_expr.shell.environment import Environment, Exit
from sya_expr.shell.fields import Atom, Field, split
from sya_expr.shell.syntax import Char, Expansion, Script, Word
from sya_expr.text import Locale

_BUDGET = 300_000
_LONGEST_TRIMMED = 1000
_SET_BY_BASH = re.compile(
    r"[0$!#@*_-]|S?RANDOM|SECONDS|LINENO|PPID|E?UID|BASH\w*|EPOCH\w+|OPTIND|SHLVL|HOST\w+"
)
_BRACES_OR_TILDE = re.compile(r"\{[^{}]*?(?:,|\.\.)[^}]*\}|^(?:\w+=)?~")


class Exhausted(Exception):
    """The line does more work than we follow."""


class Expander:
    def __init__(self, env: Environment, locale: Locale, output_of: Callable[[Script], str | None]) -> None:
        self.env = env
        self.locale = locale
        self.output_of = output_of  # what a command substitution prints
        self.files_made: set[str] = set()
        self.listings: dict[object, list[str] | None] = {}
        self.budget = _BUDGET

    def spend(self, work: int) -> None:
        self.budget -= work
        if self.budget < 0:
            raise Exhausted

    def fields(self, word: Word) -> list[Field]:
        atoms, separators = self.atoms(word.parts), self.env.variables.get("IFS", " \t\n")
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
        self.spend(1000)
        pattern = globs.pattern_of(field.atoms)
        if not self.env.knows_folder:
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
        return whole.text if whole.known and not word.plain.startswith("~") else None

    def atoms(self, parts: list[Char | Expansion]) -> list[Atom]:
        atoms = []
        for part in parts:
            new = [Atom(part.text, part, part.quoted)] if isinstance(part, Char) else self._expand(part)
            self.spend(len(new))
            atoms += new
        return atoms

    def _expand(self, part: Expansion) -> list[Atom]:
        name, operator = part.name, part.operator
        is_set = name in self.env.variables
        if part.script:
            value = self.output_of(part.script)
        elif not name:
            self.atoms(part.argument)  # for the calls inside it
            value = None
        elif not is_set and (not self.env.knows_unset or _SET_BY_BASH.fullmatch(name)):
            value = None
        else:
            value = self.env.variables.get(name, "")

        if value is not None and operator.endswith(("-", "+", "=", "?")):
            is_missing = not is_set or (operator[0] == ":" and not value)
            if is_missing and operator[-1] == "?":
                raise Exit(1)
            if is_missing and operator[-1] == "=":
                value = self.env.variables[name] = self.text_of(Word(part.argument, part.span))
            elif operator[-1] == ("-" if is_missing else "+"):
                inner = self.atoms(part.argument)
                return [Atom(a.text, part, a.quoted, a.known) for a in inner] or [Atom("", part, part.quoted)]
        elif value is not None and name:
            if not is_set and "nounset" in self.env.options:
                raise Exit(1)
            if operator:
                value = (
                    str(len(self.locale.from_unicode(value)))
                    if operator == "length"
                    else self._trim(value, part)
                )

        if value is None:
            return [Atom("1", part, part.quoted, known=False)]
        return [Atom(char, part, part.quoted) for char in value or [""]]

    def _trim(self, value: str, part: Expansion) -> str | None:
        """`${name#pattern}` and its three relatives."""
        atoms = self.atoms(part.argument)
        if len(value) > _LONGEST_TRIMMED or not all(atom.known for atom in atoms):
            return None
        self.spend(10 * len(value))
        from_start = part.operator[0] == "#"
        ends = [value[:size] if from_start else value[len(value) - size :] for size in range(len(value) + 1)]
        found = globs.matching(globs.pattern_of(atoms), ends) or [""]
        end = found[0] if len(part.operator) == 1 else found[-1]
        return value.removeprefix(end) if from_start else value.removesuffix(end)
