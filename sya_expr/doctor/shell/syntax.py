"""The tree of a shell text, with a class for each construct.

A script is a list of chains, a chain has pipelines, and a pipeline has commands. A command has words, and a
word has parts. Every span is a pair of offsets into the text as it was typed.

The classes have no `repr`, since making one for each would slow the start of every command.
"""

from __future__ import annotations

import re
import sys
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

Span = tuple[int, int]

# Stands in a text for something that is filled in first, such as make's `$(CC)`. No argument can hold it.
HOLE = "\0"
# In an edit, encloses text that is already spelled as the whole file needs it.
VERBATIM = "\ufdd0"

NAME = re.compile(r"[A-Za-z_][A-Za-z0-9_]*")
_WITHOUT_QUOTES_OR_EXPANSIONS = re.compile(r"""[^'"\\$`(\0]+""")
_PLAINLY_QUOTED = re.compile(r"""'[^'\0]+'|"[^"\\$`\0]+\"""")
_NOT_YET_KNOWN = HOLE + "?"  # no literal text has a HOLE
_STARTS_WITH_VARIABLE = re.compile(r"""[^'\\$`]*\$[\w{(@*#?]""")


class Unreadable(Exception):
    """The text is malformed, or uses syntax that the reader does not know."""

    def __init__(self, message: str, span: Span) -> None:
        super().__init__(message)
        self.span = span


# The parts of a word.


@dataclass(eq=False, repr=False, slots=True)
class Char:
    """One literal character, or within quotes a run of plain ones. Empty quotes are a Char with no text."""

    text: str
    span: Span
    quoted: bool
    lost_backslash: bool = False
    stray: bool = False  # a parenthesis, or an operator within two, at which bash would give up


@dataclass(eq=False, repr=False, slots=True, kw_only=True)
class Expansion:
    """A part that the shell replaces."""

    as_read: str = ""  # by the shell, so with a HOLE for each placeholder
    source: str = ""  # for an edit. With a placeholder in it, that is the file's own text, marked VERBATIM
    span: Span = (0, 0)
    quoted: bool = False
    parts: Parts = field(default_factory=list)  # what is written inside it, and expanded first


@dataclass(eq=False, repr=False, slots=True)
class Variable(Expansion):
    """`$name`, or `${name:-parts}` with any of POSIX's operators."""

    name: str
    operator: str = ""


@dataclass(eq=False, repr=False, slots=True)
class Length(Expansion):
    """`${#name}`"""

    name: str


@dataclass(eq=False, repr=False, slots=True)
class Substitution(Expansion):
    """Commands that run in a subshell, inside a word."""

    script: Script


class CommandSubstitution(Substitution):
    """`$(script)`, or the same in backquotes."""


class ProcessSubstitution(Substitution):
    """`<(script)` or `>(script)`"""


class Arithmetic(Expansion):
    """`$((parts))`"""


@dataclass(eq=False, repr=False, slots=True)
class ArrayValue(Expansion):
    """The `(parts)` after the `=` of an assignment."""

    has_subscripts: bool = False


@dataclass(eq=False, repr=False, slots=True)
class Hole(Expansion):
    """What another program fills in before the shell reads the text. It may hold anything, quotes too."""

    quote: str = ""  # the one that is open around it


@dataclass(eq=False, repr=False, slots=True)
class OpaqueText(Expansion):
    """`${v/a/b}`, `${a[1]}` and their like: we know what they can touch, and not what they give."""

    has_arithmetic: bool = False  # a subscript, an offset or a length
    is_indirect: bool = False  # `${!v}`


class UnknownSyntax(Expansion):
    """We know only where it ends. It is `Unsupported` from where it runs."""


Parts = list[Char | Expansion]


def expansions_in(parts: Parts) -> Iterator[Expansion]:
    """Nested ones too, but not those in the commands of a substitution."""
    for part in parts:
        if isinstance(part, Expansion):
            yield part
            yield from expansions_in(part.parts)


def text_with_holes(parts: Parts) -> str:
    """The text without its quotes, and with a HOLE for each expansion."""
    return "".join(part.text if isinstance(part, Char) else HOLE for part in parts)


class Word:
    """Most words of a script are never looked into, so the `parts` of an inert one are read on demand."""

    __slots__ = ("_length", "_literal", "_parts", "_start", "is_inert", "source")

    def __init__(
        self, source: str, span: Span, parts: Parts | Callable[[Word], Parts], is_inert: bool = False
    ) -> None:
        # A long script has millions of words. Equal texts are shared, and so are small numbers.
        self.source = sys.intern(source)
        self._start = span[0]
        self._length = span[1] - span[0]
        self._parts = parts
        self._literal: str | None = _NOT_YET_KNOWN
        # It runs no command, sets no variable, and does not look back at the command before it.
        self.is_inert = is_inert

    @property
    def span(self) -> Span:
        return self._start, self._start + self._length

    @property
    def parts(self) -> Parts:
        if not isinstance(self._parts, list):
            self._parts = self._parts(self)
        return self._parts

    @property
    def plain(self) -> str:
        """The text, with a HOLE for each part that is quoted or expanded."""
        if _WITHOUT_QUOTES_OR_EXPANSIONS.fullmatch(self.source):
            return self.source
        return "".join(
            part.text if isinstance(part, Char) and not part.quoted else HOLE for part in self.parts
        )

    @property
    def literal(self) -> str | None:
        """The text without its quotes, if nothing in it is expanded."""
        if self._literal is _NOT_YET_KNOWN:
            self._literal = self._find_literal()
        return self._literal

    def _find_literal(self) -> str | None:
        if _WITHOUT_QUOTES_OR_EXPANSIONS.fullmatch(self.source):
            return self.source
        if _PLAINLY_QUOTED.fullmatch(self.source):
            return self.source[1:-1]
        if _STARTS_WITH_VARIABLE.match(self.source):
            return None
        if any(isinstance(part, Expansion) for part in self.parts):
            return None
        return text_with_holes(self.parts)

    @property
    def sole_part(self) -> Char | Expansion | None:
        return self.parts[0] if len(self.parts) == 1 else None


# Commands.


@dataclass(eq=False, repr=False, slots=True)
class Redirect:
    descriptor: str
    operator: str
    span: Span  # of those two
    target: Word
    document: Word | None = None  # a here-document. Its parts are the expansions alone

    @property
    def takes_both_streams(self) -> bool:
        """`&>` or `&>>`"""
        return self.operator.startswith("&")

    @property
    def variable(self) -> str:
        """What `{fd}>file` sets to a new descriptor. Empty for any other redirection."""
        return self.descriptor[1:-1] if self.descriptor.startswith("{") else ""

    @property
    def words(self) -> list[Word]:
        return [self.target, self.document] if self.document else [self.target]


def takes_stdout(redirects: Iterable[Redirect]) -> bool:
    return any(redirect.descriptor in ("", "1") and redirect.operator[0] in ">&" for redirect in redirects)


def never_fails(redirect: Redirect) -> bool:
    if "<<" in redirect.operator:
        return True
    if redirect.operator.endswith("&"):
        return redirect.target.literal in ("1", "2")
    return redirect.target.literal == "/dev/null"


@dataclass(eq=False, repr=False, slots=True)
class Assignment:
    name: str
    value: Word
    appends: bool = False
    subscript: Parts | None = None

    @property
    def replaces_value(self) -> bool:
        return not self.appends and self.subscript is None

    @property
    def words(self) -> list[Word]:
        """All that is expanded for it."""
        if self.subscript is None:
            return [self.value]
        return [Word("", self.value.span, self.subscript), self.value]


@dataclass(eq=False, repr=False, slots=True)
class Link:
    """The `|`, `&`, `&&` or `||` after a simple command."""

    operator: str
    span: Span
    next_command: Simple


class Layer(NamedTuple):
    """Backquotes, the quotes of `sh -c` or a Makefile: what a command is read through."""

    escape: Callable[[str], str | None]  # spells text so that it gets through. None if there is no way


NO_EDITS = Layer(lambda text: None)


@dataclass(eq=False, repr=False, slots=True, kw_only=True)
class Command:
    redirects: list[Redirect] = field(default_factory=list)

    @property
    def words_of_redirects(self) -> list[Word]:
        return [word for redirect in self.redirects for word in redirect.words]


@dataclass(eq=False, repr=False, slots=True)
class Simple(Command):
    span: Span
    layers: tuple[Layer, ...]  # the innermost first
    assignments: list[Assignment]
    words: list[Word]
    link: Link | None = None
    stands_alone: bool = True  # in no pipeline, and in no list of `&&` and `||`
    embedded: Script | None = None  # what it hands to `sh -c`


@dataclass(eq=False, repr=False, slots=True)
class Group(Command):
    """`{ body; }`"""

    body: list[Chain]


@dataclass(eq=False, repr=False, slots=True)
class Subshell(Command):
    """`( body )`"""

    body: list[Chain]


@dataclass(eq=False, repr=False, slots=True)
class Branch:
    """An `if` or an `elif`, with its `then`."""

    condition: list[Chain]
    body: list[Chain]


@dataclass(eq=False, repr=False, slots=True)
class If(Command):
    branches: list[Branch]
    otherwise: list[Chain]


@dataclass(eq=False, repr=False, slots=True)
class Arm:
    patterns: list[Word]
    body: list[Chain]
    falls_through: bool = False  # it ends in `;&` or `;;&`


@dataclass(eq=False, repr=False, slots=True)
class Case(Command):
    subject: Word
    arms: list[Arm]


@dataclass(eq=False, repr=False, slots=True)
class While(Command):
    condition: list[Chain]
    body: list[Chain]
    is_until: bool = False


@dataclass(eq=False, repr=False, slots=True)
class For(Command):
    variable: str
    values: list[Word] | None  # None if it goes through the script's arguments
    body: list[Chain]
    is_select: bool = False  # the user chooses each value


@dataclass(eq=False, repr=False, slots=True)
class ArithmeticFor(Command):
    """`for ((start; condition; step))`"""

    header: Arithmetic
    body: list[Chain]


@dataclass(eq=False, repr=False, slots=True)
class ArithmeticCommand(Command):
    """`((expression))`"""

    expression: Arithmetic


@dataclass(eq=False, repr=False, slots=True)
class Conditional(Command):
    """`[[ words ]]`"""

    words: list[Word]


@dataclass(eq=False, repr=False, slots=True)
class Function(Command):
    name: str
    body: Command


class Omitted(Command):
    """What a fragment leaves out."""


@dataclass(eq=False, repr=False, slots=True)
class Gap(Command):
    """Text that was not read. It may do anything."""

    span: Span
    error: Unreadable | None  # None after an `exit` that ends the script, where the text may be data


Loop = While | For | ArithmeticFor


# Lists.


@dataclass(eq=False, repr=False, slots=True)
class Pipeline:
    commands: list[Command]
    negated: bool = False
    joined_by: str = ""  # the `&&` or `||` before it
    is_coprocess: bool = False


@dataclass(eq=False, repr=False, slots=True)
class Chain:
    """Pipelines that are joined by `&&` and `||`."""

    pipelines: list[Pipeline]
    background: bool = False
    ends_line: bool = False


class Unsupported(NamedTuple):
    """Something that we read, but of which nothing can be proven: a shell may read it in another way."""

    construct: str
    harmless_in: tuple[str, ...] = ()  # the shells that are known to read it as we do


class Launch(NamedTuple):
    """How a shell is started."""

    syntax: str = "sh"  # "sh", "bash" or "zsh"
    program: str = ""  # the very shell, such as "dash", if that is known
    options: frozenset[str] = frozenset()
    knows_options: bool = True  # false if there may be others
    stops: str = ""  # what a failure stops, such as "make"


_SAME_SHELL = Launch(syntax="")


@dataclass(eq=False, repr=False, slots=True)
class Script:
    chains: list[Chain]
    rejected: bool = False  # bash would find a syntax error, and run none of it
    unsupported: frozenset[Unsupported] = frozenset()
    gaps: list[Gap] = field(default_factory=list)
    is_recovered: bool = False  # it is one call, which was cut out of a gap
    launch: Launch = _SAME_SHELL  # it is set only where a new shell starts

    @property
    def sole_command(self) -> Simple | None:
        """The simple command that is the whole script, and whose output and status are the script's."""
        match self.chains:
            case [
                Chain([Pipeline([Simple() as command], negated=False, is_coprocess=False)], background=False)
            ]:
                return command
        return None
