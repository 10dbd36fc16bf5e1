"""Reads lists, chains and pipelines. A chain that cannot be read becomes a gap, and reading goes on."""

import re
from abc import abstractmethod
from bisect import bisect_left
from collections.abc import Sequence
from typing import NamedTuple

from sya_expr.doctor.shell.parsing.cursor import Reading
from sya_expr.doctor.shell.parsing.simple_commands import SimpleCommandReader
from sya_expr.doctor.shell.rough_scan import end_of_gap
from sya_expr.doctor.shell.syntax import (
    Chain,
    Command,
    Gap,
    Layer,
    Omitted,
    Pipeline,
    Script,
    Simple,
    Unreadable,
)

ARM_ENDS = (";;", ";&", ";;&")
_MOST_REREADINGS = 20
_NAME_OF_COPROCESS = re.compile(r"\w+[ \t]+(?=\(|(?:\{|\[\[|if|while|until|for|case)\s)")
_ORPHANED_ARM = re.compile(r"[^\s()|;&$`=]+(?:[ \t]*\|[ \t]*[^\s()|;&$`]+)*[ \t]*\)|--?[\w-]+=\*\)")


class _Checkpoint(NamedTuple):
    position: int
    depth: int
    rejected: bool
    gaps: int


def _alone(command: Command) -> Chain:
    return Chain([Pipeline([command])])


class ListReader(SimpleCommandReader):
    def __init__(
        self, reading: Reading, text: str, offsets: Sequence[int], layers: tuple[Layer, ...]
    ) -> None:
        super().__init__(reading, text, offsets, layers)
        self.may_be_fragment = False  # it may start or end in the middle of an `if`, a loop or a `case`
        self.reads_on = False  # after what it cannot read
        self.gaps: list[Gap] = []
        self.read_in_vain = 0  # the characters that were read, and then read again after a gap

    @abstractmethod
    def command(self, keyword: str) -> Command:
        """`keyword` is the reserved word that comes next, if any."""

    def is_cut_off(self) -> bool:
        return self.may_be_fragment and self.at_end()

    # Lists.

    def list_until(self, *closers: str) -> list[Chain]:
        """Stops before one of `closers`, or if there are none at the end."""
        chains: list[Chain] = []
        reads_on = self.reads_on
        is_separated = True
        while True:
            before = self.checkpoint()  # a here-document among the blanks may be malformed too
            try:
                self.skip_blanks(newlines=True)
                before = self.checkpoint()
                if self.ends_list(closers):
                    return chains
                if not closers and self.has_ended(chains):
                    chains.append(self.rest_as_data())
                elif self.skips_orphan(closers):
                    chains.append(_alone(Omitted()))
                    is_separated = True
                elif is_separated:
                    chains.append(self.chain())
                    is_separated = self.takes_separator(chains[-1])
                else:
                    raise self.unexpected()
            except Unreadable as error:
                if not reads_on:
                    raise
                chains.append(self.gap(before, error))
                is_separated = True

    def ends_list(self, closers: tuple[str, ...]) -> bool:
        if not self.at_end():
            return bool(closers) and self.reserved() in closers
        if closers and not self.may_be_fragment:
            raise self.fail(f"the text ends before its {closers[-1]}", self.position)
        return True

    def takes_separator(self, chain: Chain) -> bool:
        """Says whether another chain may follow. A newline is left for the next `skip_blanks`."""
        chain.background = self.takes_link("&")
        is_separated = chain.background or self.sees(";", "\n")
        if not chain.background and not self.sees(";;", ";&"):
            self.takes(";")
        if not self.sees("\n"):
            self.skip_blanks()
        if self.sees("\n"):
            chain.ends_line = True
            self.pending = None
        return is_separated

    def skips_orphan(self, closers: tuple[str, ...]) -> bool:
        """Passes over a `fi`, a `done` or the like, whose start is not in the fragment, or lies in a gap."""
        may_lack_start = self.may_be_fragment and (not closers or bool(self.gaps))
        if not may_lack_start:
            return False
        if self.sees("elif "):
            self.position += len("el")  # what is left is read as an `if`
        elif self.reserved() in ("then", "else", "fi", "do", "done", "esac", "}", *ARM_ENDS):
            self.take_reserved()
            self.redirects()
            if self.sees(";", "|") and not self.sees(";;"):
                self.position += 1
        else:
            return self.skip(_ORPHANED_ARM)
        return True

    def chain(self) -> Chain:
        pipelines = [self.pipeline()]
        while (operator := self.text[self.position : self.position + 2]) in ("&&", "||"):
            self.takes_link(operator)
            self.skip_blanks(newlines=True)
            pipelines.append(self.pipeline(joined_by=operator))
        if len(pipelines) > 1 or len(pipelines[0].commands) > 1:
            for pipeline in pipelines:
                for command in pipeline.commands:
                    if isinstance(command, Simple):
                        command.stands_alone = False
        return Chain(pipelines)

    def pipeline(self, joined_by: str = "") -> Pipeline:
        pipeline = Pipeline([], joined_by=joined_by)
        while (keyword := self.reserved()) in ("!", "time", "coproc"):
            if keyword == "!":
                pipeline.negated = not pipeline.negated
            elif keyword == "coproc":
                pipeline.is_coprocess = True
            else:
                self.note_unsupported(
                    "time, which differs in dash and in zsh", harmless_in=("bash", "ksh", "mksh")
                )
            self.take_reserved()
            self.skip_blanks()
            self.takes("-p ")
            if keyword == "coproc" and not self.reserved():
                self.skip(_NAME_OF_COPROCESS)
        pipeline.commands.append(self.command(keyword))
        while self.sees("|") and not self.sees("||"):
            if self.takes_link("|&"):
                self.note_unsupported("|&, which starts a job in ksh", harmless_in=("bash", "zsh"))
            else:
                self.takes_link("|")
            self.skip_blanks(newlines=True)
            pipeline.commands.append(self.command(self.reserved()))
        return pipeline

    # Gaps.

    def checkpoint(self) -> _Checkpoint:
        return _Checkpoint(self.position, self.depth, self.rejected, len(self.gaps))

    def gap(self, before: _Checkpoint, error: Unreadable) -> Chain:
        """Undoes what was begun since `before`, and moves to the next line that may start a command."""
        last_character = max(bisect_left(self.offsets, error.span[1]) - 1, before.position)
        # An unclosed bracket sends the reader to the end of the text. It must not go there from every line.
        self.read_in_vain += max(self.position - last_character, 0)
        has_text_ended = error.span[0] == error.span[1]
        if has_text_ended or self.read_in_vain > _MOST_REREADINGS * len(self.text):
            last_character = max(self.position, last_character)
        end = end_of_gap(self.text, before.position, last_character)
        gap = Gap((self.offsets[before.position], self.offsets[end.of_line]), error)
        self.gaps[before.gaps :] = [gap]
        self.note_unsupported("text that could not be read")

        self.position, self.depth, self.rejected = end.of_documents, before.depth, before.rejected
        self.last = self.pending = None
        self.documents = []
        self.may_close = False
        self.open_parentheses = 0
        self.reads_on = True
        self.may_be_fragment = True  # the gap may hold the start or the end of any command
        return _alone(gap)

    def has_ended(self, chains: list[Chain]) -> bool:
        """Whether the shell is sure to read no further."""
        if not self.reads_on or self.may_be_fragment or not chains or not chains[-1].ends_line:
            return False
        command = Script(chains[-1:]).sole_command
        if not command:
            return False
        match [word.literal for word in command.words[:2]]:
            case ["exit", *_]:
                return True
            case ["exec", str(program)]:
                return not program.startswith("-")
        return False

    def rest_as_data(self) -> Chain:
        start = self.position
        self.position = len(self.text)
        self.gaps.append(Gap(self.span(start), error=None))
        return _alone(self.gaps[-1])
