"""Expands words in a state. A run and the analysis both use this one walk of a word.

It works out only what every shell agrees on, and it changes nothing. A run extends it with what bash does.

A word expands to atoms, which are its characters and their origins. Splitting groups those into fields. An
argument is what is sure of a field in every shell. Throughout, a value of None is unknown.
"""

import re
from abc import ABC, abstractmethod

from sya_expr.doctor.shell import globs
from sya_expr.doctor.shell.fields import Atom, Field, atoms_of, has_braces_or_tilde, split
from sya_expr.doctor.shell.ranges import ANY_LENGTH, Range
from sya_expr.doctor.shell.special_names import is_special
from sya_expr.doctor.shell.state import DEFAULT_IFS, Kind, State, Switch
from sya_expr.doctor.shell.syntax import (
    HOLE,
    Assignment,
    Char,
    CommandSubstitution,
    Expansion,
    Length,
    OpaqueText,
    Parts,
    Script,
    Substitution,
    UnknownSyntax,
    Variable,
    Word,
)
from sya_expr.doctor.shell.values import (
    INTEGER_CHARACTERS,
    NOT_SET,
    UNSET_VALUE,
    Argument,
    Value,
    of_range,
    of_text,
)

USUAL_STATUS = Range(0, 511)  # ksh adds 256 to the number of a signal
_WIDE_STATUS = Range(-(2**31), 2**31)
_PARAMETERS = {"#": ANY_LENGTH, "$": Range(1, ANY_LENGTH.high)}
_ALWAYS_SET = ("?", "#", "$", "@", "*")
_TILDE_IN_VALUE = re.compile("(?:^|[:=])~")
_WILDCARD = re.compile(r"[*?[\]{}~]")


class Expander(ABC):
    @property
    @abstractmethod
    def shell(self) -> str:
        """Whose syntax the words have."""

    @property
    @abstractmethod
    def state(self) -> State:
        """What the variables and the options are now."""

    @abstractmethod
    def output_of(self, script: Script) -> Value | None:
        """What a command substitution prints."""

    # Words.

    def value_of(self, word: Word) -> Value | None:
        """Of a word that is neither split nor matched with files."""
        if word.literal is not None and "~" not in word.source:
            return of_text(word.literal)
        whole = Field(word, self.atoms(word.parts))
        return None if _TILDE_IN_VALUE.search(word.plain) else whole.value

    def value_given_by(self, assignment: Assignment) -> Value | None:
        return self.value_of(assignment.value) if assignment.replaces_value else None

    def fields(self, word: Word) -> list[Field]:
        atoms = self.atoms(word.parts)
        if self.shell == "zsh":  # it neither splits the value of a variable nor takes it for a pattern
            atoms = [_as_if_quoted(atom) for atom in atoms]
        if has_braces_or_tilde(word):
            return [Field(word, [atom.as_unknown() for atom in atoms])]
        separators = self.separators()
        if separators is None:
            atoms = [atom if atom.quoted or atom.is_literal else atom.as_unknown() for atom in atoms]
        return split(word, atoms, separators or "")

    def separators(self) -> str | None:
        value = self.state.get("IFS")
        if value is None:
            return None
        return DEFAULT_IFS if value.is_unset else value.text

    def arguments(self, word: Word) -> list[Argument]:
        """What a command gets for it in any shell, whatever files there are."""
        if word.literal is not None and not _WILDCARD.search(word.literal):
            return [Argument(word.literal, of_text(word.literal))]
        return [self._argument_of(field) for field in self.fields(word)]

    def _argument_of(self, field: Field) -> Argument:
        text = ""
        may_split = globs.is_glob(globs.pattern_of(field.atoms))
        for atom in field.atoms:
            stays_whole = self._stays_whole(atom)
            may_split = may_split or not stays_whole
            text += atom.text if atom.is_literal or (atom.known and stays_whole) else HOLE
        if may_split:
            return Argument(_WILDCARD.sub(HOLE, text), None, may_split=True)
        return Argument(text, field.value)

    def _stays_whole(self, atom: Atom) -> bool:
        """Whether no shell could split it further, or match it with files."""
        if isinstance(atom.part, Char):
            return atom.known
        if atom.part.quoted:
            return not _may_be_list(atom.part)
        if atom.known:
            return not _WILDCARD.match(atom.text) and separates_none_of(atom.text, self.state)
        is_integer = atom.value is not None and atom.value.range is not None
        return is_integer and separates_none_of(INTEGER_CHARACTERS, self.state)

    # Their parts.

    def atoms(self, parts: Parts) -> list[Atom]:
        atoms = []
        for part in parts:
            if isinstance(part, Char):
                atoms += [Atom(char, part, part.quoted) for char in part.text or [""]]
            else:
                atoms += self.expand(part)
        return atoms

    def expand(self, part: Expansion) -> list[Atom]:
        match part:
            case CommandSubstitution():
                return atoms_of(part, self.output_of(part.script))
            case Variable(operator="") if not self._may_be_refused(part.name):
                return atoms_of(part, self._text_of_variable(part.name))
            case Length() if not self._may_be_refused(part.name):
                return atoms_of(part, self._length_of(part.name))
        return atoms_of(part, None)

    def parameter(self, name: str) -> Value | None:
        """Of a variable, an argument, or one such as `$#`."""
        state = self.state
        value = state.get(name)
        if value or state.is_lost:
            return value
        if name == "?":
            return of_range(_WIDE_STATUS if state.has(Kind.WIDE_STATUS) else USUAL_STATUS)
        if name.isdigit() and self._is_past_the_arguments(name):
            return UNSET_VALUE
        return of_range(_PARAMETERS.get(name))

    def _is_past_the_arguments(self, digits: str) -> bool:
        count = self.state.get("#")
        return bool(count and count.range and float(digits) > count.range.high)

    def _may_be_refused(self, name: str) -> bool:
        """Under `set -u`, a variable that is not set ends the shell that expands it, and gives no value."""
        if self.state.options["nounset"] is Switch.OFF or name in _ALWAYS_SET:
            return False
        value = self.parameter(name)
        return value is None or NOT_SET in value.texts

    def _text_of_variable(self, name: str) -> Value | None:
        value = self.parameter(name)
        if value and NOT_SET in value.texts:
            return value._replace(texts=value.texts - {NOT_SET} | {""})
        return value

    def _length_of(self, name: str) -> Value | None:
        value = self.parameter(name)
        if value and value.text is not None and value.text.isascii():  # past ASCII, the locale decides
            return Value(integers=Range.of(len(value.text)), was_examined=value.was_examined)
        # One such as RANDOM may differ in a subshell, or change when it is read.
        return None if is_special(name, self.shell) else of_range(ANY_LENGTH)


def separates_none_of(chars: str, state: State) -> bool:
    """Whether IFS is sure to hold none of them."""
    separators = state.get("IFS")
    if not separators or separators.integers:
        return False
    return all(set(chars).isdisjoint(text.replace(NOT_SET, DEFAULT_IFS)) for text in separators.texts)


def _may_be_list(part: Expansion) -> bool:
    """As `"$@"` is, which gives several arguments even in quotes."""
    match part:
        case CommandSubstitution():
            return False
        case OpaqueText(is_indirect=True) | UnknownSyntax():
            return True
    return "@" in part.source


def _as_if_quoted(atom: Atom) -> Atom:
    if atom.is_literal or isinstance(atom.part, Substitution) or not atom.text:
        return atom
    return Atom(atom.text, atom.part, quoted=True, known=atom.known, value=atom.value)
