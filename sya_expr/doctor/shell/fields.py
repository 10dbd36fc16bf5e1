"""Arguments that remember where each of their characters came from, and field splitting."""

import re
from dataclasses import dataclass, field

from sya_expr.doctor.shell.syntax import Char, Expansion, Substitution, Word
from sya_expr.doctor.shell.values import Value, of_text

_LIST = re.compile(r"\$\{?[@*]|\[[@*]\]|\$\{=")
_BRACES_OR_TILDE = re.compile(r"\{[^{}]*?(?:,|\.\.)[^}]*\}|^(?:\w+=(?:.*:)?)?~")
_LONGEST_SEARCHED = 1000


def has_braces_or_tilde(word: Word) -> bool:
    """Whether `{a,b}`, `{1..9}` or `~` may be expanded in it."""
    if "{" not in word.source and "~" not in word.source:
        return False
    plain = word.plain
    if len(plain) > _LONGEST_SEARCHED:
        return "{" in plain or "~" in plain
    return bool(_BRACES_OR_TILDE.search(plain))


@dataclass(slots=True)
class Atom:
    """One character of an expanded word, or none for an empty part.

    A value that we cannot know is a single "1" that is not `known`, so that syntax can still be judged.
    """

    text: str
    part: Char | Expansion
    quoted: bool
    known: bool = True
    value: Value | None = None  # of the whole part

    @property
    def is_literal(self) -> bool:
        return isinstance(self.part, Char)

    def as_unknown(self) -> "Atom":
        return Atom(self.text, self.part, self.quoted, known=False, value=self.value)


def atoms_of(part: Char | Expansion, value: Value | None) -> list[Atom]:
    text = value.text if value else None
    if text is None:
        return [Atom("1", part, part.quoted, known=False, value=value)]
    return [Atom(char, part, part.quoted, value=value) for char in text or [""]]


@dataclass(eq=False)
class Field:
    """One argument, before file names are matched."""

    word: Word
    atoms: list[Atom] = field(default_factory=list)
    is_whole_word: bool = True

    @property
    def text(self) -> str:
        return "".join(atom.text for atom in self.atoms)

    @property
    def chars(self) -> list[Atom]:
        """One atom for each character of `text`."""
        return [atom for atom in self.atoms if atom.text]

    @property
    def known(self) -> bool:
        return all(atom.known for atom in self.atoms)

    @property
    def value(self) -> Value | None:
        """What it may hold. That can say more than its text, as of a counter."""
        of_first_part = self.atoms[0].value if self.atoms else None
        if not self.known:
            return of_first_part if len(self.atoms) == 1 else None
        return of_first_part if of_first_part and of_first_part.text == self.text else of_text(self.text)

    @property
    def is_blank(self) -> bool:
        """Whether nothing at all is known of it."""
        return not self.known and not any(atom.known for atom in self.chars)

    @property
    def may_split(self) -> bool:
        """Whether it may really be several arguments, or none."""
        return any(not atom.known and (not atom.quoted or self.is_list) for atom in self.atoms)

    @property
    def is_list(self) -> bool:
        """Whether it has `$@` or an array, which gives several arguments even in quotes."""
        return any(
            _LIST.search(part.source) for part in self.expansions if not isinstance(part, Substitution)
        )

    @property
    def runs_command(self) -> bool:
        return any(isinstance(part, Substitution) for part in self.expansions)

    @property
    def expansions(self) -> list[Expansion]:
        return list(dict.fromkeys(atom.part for atom in self.atoms if isinstance(atom.part, Expansion)))

    def arguments(self, files: list[str] | None) -> list[str | None]:
        """What it turns into, given the files that it matches. None stands for what is not known."""
        if files is None or not self.known:
            return [None]
        return [*files] or [self.text]


def split(word: Word, atoms: list[Atom], separators: str) -> list[Field]:
    """Cuts at the `separators` that came from an unquoted expansion."""
    fields = []
    current = Field(word)
    has_begun = after_blank = was_cut = False
    for atom in atoms:
        if not _is_separator(atom, separators):
            current.atoms.append(atom)
            has_begun = has_begun or bool(atom.text) or atom.quoted
            continue
        was_cut = True
        is_blank = atom.text in " \t\n"
        # Blanks run together, and join a separator that is no blank. Two of those make an empty field.
        if has_begun or not (is_blank or after_blank):
            fields.append(current)
        after_blank = is_blank and (has_begun or after_blank)
        current, has_begun = Field(word), False
    if has_begun:
        fields.append(current)
    for piece in fields:
        piece.is_whole_word = len(fields) == 1 and (not was_cut or len(word.parts) == 1)
    return fields


def _is_separator(atom: Atom, separators: str) -> bool:
    if atom.quoted or atom.is_literal or not atom.known:
        return False
    return bool(atom.text) and atom.text in separators
