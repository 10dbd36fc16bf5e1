"""The tree of a shell line. Every span is a pair of offsets into the line as it was typed."""

from __future__ import annotations

from dataclasses import dataclass, field

Span = tuple[int, int]


class Unreadable(Exception):
    """The line is malformed, or uses syntax that the reader does not know."""

    def __init__(self, message: str, span: Span) -> None:
        super().__init__(message)
        self.span = span


@dataclass(eq=False)
class Char:
    """One literal character. An empty pair of quotes is a Char with no text."""

    text: str
    span: Span
    quoted: bool
    lost_backslash: bool = False
    stray: bool = False  # a parenthesis, or an operator within two, at which bash would give up


@dataclass(eq=False)
class Expansion:
    """`$name`, `${name<operator><argument>}`, a command substitution, or one whose value we cannot know."""

    source: str
    span: Span
    quoted: bool
    name: str = ""
    operator: str = ""
    argument: list[Char | Expansion] = field(default_factory=list)
    script: Script | None = None


@dataclass(eq=False)
class Word:
    parts: list[Char | Expansion]
    span: Span

    @property
    def plain(self) -> str:
        """The text, with a NUL for each part that is quoted or expanded."""
        return "".join(
            part.text if isinstance(part, Char) and not part.quoted else "\0" for part in self.parts
        )


@dataclass(eq=False)
class Redirect:
    descriptor: str
    operator: str
    span: Span  # of those two
    target: Word


@dataclass(eq=False)
class Assignment:
    name: str
    appends: bool
    value: Word


@dataclass(eq=False)
class Link:
    """The `|`, `&`, `&&` or `||` after a command."""

    operator: str
    span: Span
    next_command: Simple


@dataclass(eq=False)
class Simple:
    span: Span
    backquotes: int  # how many pairs it stands in
    assignments: list[Assignment] = field(default_factory=list)
    words: list[Word] = field(default_factory=list)
    redirects: list[Redirect] = field(default_factory=list)
    link: Link | None = None
    stands_alone: bool = True  # in no pipeline, and in no list of `&&` and `||`


@dataclass(eq=False)
class Compound:
    """A command that starts with a keyword or a bracket, with its lists and its words in order."""

    keyword: str
    lists: list[list[Chain]] = field(default_factory=list)
    words: list[Word] = field(default_factory=list)
    patterns: list[list[Word]] = field(default_factory=list)  # for each list of a `case`
    redirects: list[Redirect] = field(default_factory=list)


@dataclass(eq=False)
class Pipeline:
    commands: list[Simple | Compound]
    negated: bool


@dataclass(eq=False)
class Chain:
    """Pipelines, each with the `&&` or `||` before it. The first has none."""

    links: list[tuple[str, Pipeline]]
    background: bool = False


@dataclass(eq=False)
class Script:
    chains: list[Chain]
    rejected: bool = False  # bash would find a syntax error, and run none of it
