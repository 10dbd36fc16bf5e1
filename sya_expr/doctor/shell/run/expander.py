"""What a run adds to `expansion`: bash's defaults and trims, the files, and what expanding a word may do."""

import re
from collections.abc import Callable, Mapping

from sya_expr.doctor.shell import globs
from sya_expr.doctor.shell.arithmetic import names_set_by_expansions
from sya_expr.doctor.shell.builtins import ANY_VARIABLE
from sya_expr.doctor.shell.expansion import Expander
from sya_expr.doctor.shell.fields import Atom, Field, atoms_of
from sya_expr.doctor.shell.run.environment import Environment, Jump
from sya_expr.doctor.shell.state import State, Switch
from sya_expr.doctor.shell.syntax import (
    NAME,
    Arithmetic,
    ArrayValue,
    Assignment,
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
from sya_expr.doctor.shell.values import Value, of_text
from sya_expr.text import Locale

_BUDGET = 300_000
_LONGEST_TRIMMED = 1000
_SMALL_INTEGER = re.compile(r"-?(?:0|[1-9][0-9]{0,17})")
_MAY_FAIL = re.compile(r"[/%`]|\*\*|\b0\d|.\$\(")


class Exhausted(Exception):
    """The line does more work than we follow."""


class RunExpander(Expander):
    def __init__(
        self,
        env: Environment,
        locale: Locale,
        run_substitution: Callable[[Script], str | None],
        supplied: Mapping[str, str],
    ) -> None:
        self.env = env
        self.locale = locale
        self.run_substitution = run_substitution
        self.supplied = supplied  # by variable, a stand-in for the output of a command
        self.files_made: set[str] = set()
        self.knows_files = True  # until a command may have made or removed some
        self.listings: dict[object, list[str] | None] = {}
        self.budget = _BUDGET

    @property
    def shell(self) -> str:
        return self.env.shell

    @property
    def state(self) -> State:
        return self.env.state

    def output_of(self, script: Script) -> Value | None:
        output = self.run_substitution(script)
        return None if output is None else of_text(output)

    def spend(self, work: int) -> None:
        self.budget -= work
        if self.budget < 0:
            raise Exhausted

    def is_glob(self, field: Field) -> bool:
        may_be_off = Switch.ON in self.state.options["noglob"]  # so no pattern is blamed that may be harmless
        return not may_be_off and globs.is_glob(globs.pattern_of(field.atoms))

    def files_for(self, field: Field) -> list[str] | None:
        """The file names that replace `field`. Empty if it stays as it is."""
        if not field.known:
            return None
        if not self.is_glob(field):
            return []
        if self.shell == "zsh" and "**" in field.text:
            return None
        self.spend(1000)
        if not (self.env.knows_folder and self.knows_files):
            return None
        pattern = globs.pattern_of(field.atoms)
        key = tuple(pattern), frozenset(self.files_made)
        if key not in self.listings:
            self.listings[key] = globs.files_matching(pattern, self.files_made, self.locale)
        return self.listings[key]

    def with_files(self, fields: list[Field]) -> list[str | None]:
        return [arg for field in fields for arg in field.arguments(self.files_for(field))]

    def text_of(self, word: Word) -> str | None:
        value = self.value_of(word)
        return value.text if value else None

    def value_given_by(self, assignment: Assignment) -> Value | None:
        text = self.text_of(assignment.value)
        runs_command = any(isinstance(part, Substitution) for part in assignment.value.parts)
        if text is None and runs_command:
            text = self.supplied.get(assignment.name)
        before = self.env.get(assignment.name) if assignment.appends else ""
        if text is None or before is None or assignment.subscript is not None:
            return None
        return of_text(before + text)

    def atoms(self, parts: Parts) -> list[Atom]:
        atoms = []
        for part in parts:
            new = super().atoms([part])
            self.spend(len(new))
            atoms += new
        return atoms

    def expand(self, part: Expansion) -> list[Atom]:
        match part:
            case CommandSubstitution():
                return super().expand(part)
            case ProcessSubstitution():
                self.output_of(part.script)
            case Variable() | Length() if (value := self.parameter(part.name)) and value.text is not None:
                return self._expand_known(part, value)
            case _:
                self._pass_over(part)
        return atoms_of(part, None)

    def _expand_known(self, part: Variable | Length, value: Value) -> list[Atom]:
        if isinstance(part, Variable) and part.operator.endswith(("-", "+", "=", "?")):
            return self._expand_with_default(part, value)
        if value.is_unset and self.env.is_on("nounset"):
            raise Jump("exit")
        if isinstance(part, Variable) and part.operator:
            return atoms_of(part, self._trim(value.text or "", part))
        return super().expand(part)

    def _expand_with_default(self, part: Variable, value: Value) -> list[Atom]:
        """`${name:-word}` and its seven relatives."""
        is_missing = value.is_unset or (part.operator.startswith(":") and not value.text)
        match part.operator[-1], is_missing:
            case "?", True:
                raise Jump("exit")
            case "=", True:
                default = self.value_of(Word("", part.span, part.parts))
                self.env.store(part.name, default)
                return atoms_of(part, default)
            case ("-", True) | ("+", False):
                inner = [Atom(atom.text, part, atom.quoted, atom.known) for atom in self.atoms(part.parts)]
                return inner or atoms_of(part, of_text(""))
        return atoms_of(part, value)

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
                return self.env.is_on("nounset")
            case Arithmetic():
                return bool(self._other_than_integers(part) or _MAY_FAIL.search(part.source))
        return not isinstance(part, ArrayValue)

    def _trim(self, value: str, part: Variable) -> Value | None:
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
        return of_text(value.removeprefix(end) if from_start else value.removesuffix(end))
