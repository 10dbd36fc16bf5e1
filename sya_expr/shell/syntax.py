"""The tree of a shell text. Every span is a pair of offsets into the text as it was typed."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field

Span = tuple[int, int]

# Stands in the text for something that another program fills in first, such as make's `$(CC)`.
HOLE = "\0"
# In an edit, encloses text that is already spelled as the whole file needs it.
VERBATIM = "\ufdd0"


class Unreadable(Exception):
    """The text is malformed, or uses syntax that the reader does not know."""

    def __init__(self, message: str, span: Span) -> None:
        super().__init__(message)
        self.span = span


@dataclass(eq=False, slots=True)
class Char:
    """One literal character, or within quotes a run of plain ones. Empty quotes are a Char with no text."""

    text: str
    span: Span
    quoted: bool
    lost_backslash: bool = False
    stray: bool = False  # a parenthesis, or an operator within two, at which bash would give up


@dataclass(eq=False, slots=True)
class Expansion:
    """`$name`, `${name<operator><argument>}`, a command substitution, or one whose value we cannot know.

    Those with no name have an `operator` of "length", "arithmetic", "array", "process" or "hole", or none.
    """

    source: str
    span: Span
    quoted: bool
    name: str = ""
    operator: str = ""
    argument: list[Char | Expansion] = field(default_factory=list)
    script: Script | None = None


Parts = list[Char | Expansion]


class Word:
    """Most words of a script are never looked into, so the `parts` of an inert one are read on demand."""

    __slots__ = ("_parts", "is_inert", "source", "span")

    def __init__(self, source: str, span: Span, parts: Parts | Callable[[Word], Parts]) -> None:
        self.source = source
        self.span = span
        self._parts = parts
        self.is_inert = not isinstance(parts, list)  # it runs no command and sets no variable

    @property
    def parts(self) -> Parts:
        if not isinstance(self._parts, list):
            self._parts = self._parts(self)
        return self._parts

    @property
    def plain(self) -> str:
        """The text, with a NUL for each part that is quoted or expanded."""
        if self.source.isalnum():
            return self.source
        return "".join(
            part.text if isinstance(part, Char) and not part.quoted else "\0" for part in self.parts
        )

    @property
    def literal(self) -> str | None:
        """The text without its quotes, if nothing in it is expanded."""
        if self.source.isalnum():
            return self.source
        texts = [part.text for part in self.parts if isinstance(part, Char)]
        return "".join(texts) if len(texts) == len(self.parts) else None


@dataclass(eq=False, slots=True)
class Redirect:
    descriptor: str
    operator: str
    span: Span  # of those two
    target: Word
    document: Word | None = None  # the expansions in a here-document

    @property
    def words(self) -> list[Word]:
        return [self.target, self.document] if self.document else [self.target]


@dataclass(eq=False, slots=True)
class Assignment:
    name: str
    appends: bool
    value: Word
    has_subscript: bool = False


@dataclass(eq=False, slots=True)
class Link:
    """The `|`, `&`, `&&` or `||` after a command."""

    operator: str
    span: Span
    next_command: Simple


@dataclass(frozen=True, slots=True)
class Layer:
    """Backquotes, the quotes of `sh -c` or a Makefile: what a command is read through."""

    name: str
    escape: Callable[[str], str] | None  # spells text so that it gets through. None if we do not know how


@dataclass(eq=False, slots=True)
class Simple:
    span: Span
    layers: tuple[Layer, ...]  # the innermost first
    assignments: list[Assignment]
    words: list[Word]
    redirects: list[Redirect]
    link: Link | None = None
    stands_alone: bool = True  # in no pipeline, and in no list of `&&` and `||`
    embedded: Script | None = None  # what it hands to `sh -c`


@dataclass(eq=False, slots=True)
class Compound:
    """A command that starts with a keyword or a bracket, with its lists and its words in order.

    A definition has the keyword "function", and what a fragment leaves out is a "gap".
    """

    keyword: str
    lists: list[list[Chain]] = field(default_factory=list)
    words: list[Word] = field(default_factory=list)
    patterns: list[list[Word]] = field(default_factory=list)  # for each list of a `case`
    redirects: list[Redirect] = field(default_factory=list)
    falls_through: bool = False


@dataclass(eq=False, slots=True)
class Pipeline:
    commands: list[Simple | Compound]
    negated: bool = False


@dataclass(eq=False, slots=True)
class Chain:
    """Pipelines, each with the `&&` or `||` before it. The first has none."""

    links: list[tuple[str, Pipeline]]
    background: bool = False


@dataclass(eq=False, slots=True)
class Script:
    chains: list[Chain]
    rejected: bool = False  # bash would find a syntax error, and run none of it
    # Only where a new shell starts: which one, and with what options.
    shell: str = ""
    options: frozenset[str] = frozenset()
