"""What every host gives: the texts that it hands to a shell, and how it starts that shell."""

import re
from bisect import bisect_left
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from sya_expr.doctor.shell.launchers import SHELLS, base_name, unwrap
from sya_expr.doctor.shell.options import options_at_start
from sya_expr.doctor.shell.syntax import Layer, Span

# Placeholders that several hosts have. Each becomes a hole.
CONFIGURE_VARIABLE = re.compile(r"@[A-Za-z_]\w*@")
WORKFLOW_EXPRESSION = re.compile(r"\$\{\{[^\n]{0,500}?\}\}")

OTHER_SHELLS = ("fish", "csh", "tcsh")
_OTHER_PROGRAM = re.compile(
    r"(?:perl|python|ruby|tclsh|wish|expect|node|php|awk|pwsh|powershell|cmd|rscript|psql|sqlite)[\d.]*(?:exe)?"
)
_SHELL_IN_PLACEHOLDER = re.compile(r"(?i)(?<![a-z])(bash|zsh|k?sh|shell)(?![a-z])")


@dataclass(frozen=True)
class Excerpt:
    """Text that was taken from a file, and knows its way back."""

    text: str
    offsets: Sequence[int]  # in the file, of each character and then of the end

    @staticmethod
    def of(text: str) -> "Excerpt":
        return Excerpt(text, range(len(text) + 1))

    @property
    def span(self) -> Span:
        return self.offsets[0], self.offsets[-1]

    def position_of(self, offset: int) -> int:
        return bisect_left(self.offsets, offset)

    def cut(self, start: int, end: int | None = None) -> "Excerpt":
        end = len(self.text) if end is None else min(end, len(self.text))
        start = min(start, end)
        return Excerpt(self.text[start:end], self.offsets[start : end + 1])

    def after(self, prefix: str) -> "Excerpt":
        """With some text before it that the file does not have."""
        return Excerpt(prefix + self.text, [*[self.offsets[0]] * len(prefix), *self.offsets])

    def replacing(self, pattern: re.Pattern[str], new: str | Callable[[re.Match[str]], str]) -> "Excerpt":
        return self.with_changes(
            (found.span(), new if isinstance(new, str) else new(found))
            for found in pattern.finditer(self.text)
        )

    def with_changes(self, changes: Iterable[tuple[Span, str]]) -> "Excerpt":
        """They come in order, and no new text is longer than the old."""
        texts: list[str] = []
        offsets: list[int] = []
        position = 0
        for (start, end), new in changes:
            assert len(new) <= end - start
            texts += [self.text[position:start], new]
            offsets += self.offsets[position : start + len(new)]
            position = end
        if not texts:
            return self
        offsets += self.offsets[position:]
        return Excerpt("".join([*texts, self.text[position:]]), offsets)


def joined(excerpts: list[Excerpt]) -> Excerpt:
    """As the lines of one text."""
    offsets = [offset for excerpt in excerpts for offset in excerpt.offsets]
    return Excerpt("\n".join(excerpt.text for excerpt in excerpts), offsets)


@dataclass(frozen=True)
class Launch:
    """How a host starts its shell."""

    syntax: str = "sh"  # "sh", "bash" or "zsh"
    program: str = ""  # the very shell, such as "dash", if that is known
    options: frozenset[str] = frozenset()
    knows_options: bool = True  # false if there may be others
    stops: str = ""  # what a failure stops, such as "make"


def is_other_language(program: str) -> bool:
    return program in OTHER_SHELLS or bool(_OTHER_PROGRAM.fullmatch(program))


def launch_of(words: Sequence[str]) -> Launch | None:
    """Of a command such as `/usr/bin/env bash -eu`. None if that starts no shell."""
    position = unwrap(words)
    if position is None:
        return None
    program = base_name(words[position])
    options = options_at_start(program, words[position + 1 :])
    if program in SHELLS:
        return Launch(SHELLS[program], program, options)
    # A placeholder, such as @BASH@ or $(CONFIG_SHELL), may say what it stands for.
    is_placeholder = program.startswith(("@", "$"))
    if is_placeholder and (name := _SHELL_IN_PLACEHOLDER.search(program)):
        return Launch(SHELLS.get(name[1].lower(), "sh"), "", options, knows_options=False)
    return None


@dataclass(frozen=True)
class Piece:
    """The text that one shell gets, with a HOLE for each thing that the host fills in."""

    excerpt: Excerpt
    launch: Launch = Launch()
    layers: tuple[Layer, ...] = ()  # how the host wants an edit spelled
    is_shell: bool = True  # if not, the whole piece is a gap, and only its lone calls are read
    remark: str = ""  # why it is a gap, where the user would not expect that
    doubt: str = ""  # what may make the shell get another text, so that nothing can be proven
    may_be_quoted: bool = False  # a hole in it may open a quote, and another may close it
