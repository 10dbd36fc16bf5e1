r"""Reads shell into a tree, by recursive descent of limited depth.

list     = chain ((";" | "&" | newline) chain)*
chain    = pipeline (("&&" | "||") pipeline)*
pipeline = "!"? command ("|" command)*
command  = compound redirect* | (assignment | word | redirect)+

A chain that cannot be read becomes a gap, and reading goes on after it.
"""

import re
from bisect import bisect_left
from collections.abc import Sequence
from typing import NamedTuple

from sya_expr.shell.cursor import Reading
from sya_expr.shell.gaps import end_of_gap
from sya_expr.shell.simple_commands import SimpleCommandReader
from sya_expr.shell.syntax import (
    Arithmetic,
    ArithmeticCommand,
    ArithmeticFor,
    Arm,
    Branch,
    Case,
    Chain,
    Command,
    Conditional,
    For,
    Function,
    Gap,
    Group,
    If,
    Layer,
    Omitted,
    Pipeline,
    Script,
    Simple,
    Subshell,
    Unreadable,
    While,
    Word,
)

_OPENERS = ("if", "while", "until", "for", "select", "case", "function", "{", "[[")
_ARM_ENDS = (";;", ";&", ";;&")
_DEFINITION = re.compile(r"([\w:./@+-]+)[ \t]*\([ \t]*\)")
_NAME_OF_COPROCESS = re.compile(r"\w+[ \t]+(?=\(|(?:\{|\[\[|if|while|until|for|case)\s)")
_NO_ARGUMENTS = re.compile(r"[ \t]*\([ \t]*\)")
_LONE_ARM = re.compile(r"[^\s()|;&$`=]+(?:[ \t]*\|[ \t]*[^\s()|;&$`]+)*[ \t]*\)|--?[\w-]+=\*\)")
# A backslash and a newline may cut any token in two. They are harmless only beside these characters.
_CUT_TOKEN = re.compile(r"""[^\s;|,=/"'\\](?<!&&|\\\w)(?:\\\n)+[^\s./"'$\\]|\$\\\n""")

BACKQUOTES = Layer("backquotes", lambda text: re.sub(r"\\(?=[\\`$\"]|\Z)|`", r"\\\g<0>", text))


class _Checkpoint(NamedTuple):
    position: int
    depth: int
    rejected: bool
    gaps: int


def _alone(command: Command) -> Chain:
    return Chain([Pipeline([command])])


def read(
    reading: Reading,
    text: str,
    offsets: Sequence[int],
    layers: tuple[Layer, ...] = (),
    *,
    may_be_fragment: bool = False,
    reads_on: bool = False,
) -> Script:
    """The tree of `text`, which is all or part of the reading's. Raises Unreadable, unless it `reads_on`."""
    reading.doubts.clear()
    reader = _Reader(reading, text, offsets, layers)
    reader.may_be_fragment = may_be_fragment
    reader.reads_on = reads_on
    return reader.script()


class _Reader(SimpleCommandReader):
    def __init__(
        self, reading: Reading, text: str, offsets: Sequence[int], layers: tuple[Layer, ...]
    ) -> None:
        super().__init__(reading, text, offsets, layers)
        self.may_be_fragment = False  # it may start or end in the middle of an `if`, a loop or a `case`
        self.reads_on = False  # after what it cannot read
        self.gaps: list[Gap] = []

    def script(self) -> Script:
        if _CUT_TOKEN.search(self.text):
            self.doubt("a backslash that joins two lines in the middle of a word")
        chains = self.list_until()
        return Script(chains, self.rejected, frozenset(self.reading.doubts), self.gaps)

    def inner(self, text: str, offsets: list[int], layer: Layer, shell: str) -> Script | None:
        """The shell reads such a text only when it gets there, so nonsense in it spoils nothing else."""
        self.descend()
        reader = _Reader(self.reading, text, offsets, (layer, *self.layers))
        reader.depth, reader.shell = self.depth, shell
        self.ascend()
        try:
            return reader.script()
        except Unreadable:
            if self.reading.sought in text:
                raise
        return None

    def backquoted(self, text: str, offsets: list[int]) -> Script | None:
        return self.inner(text, offsets, BACKQUOTES, self.shell)

    def substitution(self) -> Script:
        outer = self.may_close, self.open_parentheses, self.pending, self.may_be_fragment, self.reads_on
        self.may_close = True
        self.open_parentheses = 0
        self.pending = None
        self.may_be_fragment = False
        self.reads_on = False  # the next line may be past the `)`
        chains = self.list_until(")")
        self.position += 1
        self.may_close, self.open_parentheses, self.pending, self.may_be_fragment, self.reads_on = outer
        return Script(chains)

    def is_cut_off(self) -> bool:
        return self.may_be_fragment and self.at_end()

    # Lists.

    def list_until(self, *closers: str) -> list[Chain]:
        """Stops before one of `closers`, or if there are none at the end."""
        chains: list[Chain] = []
        reads_on = self.reads_on
        is_separated = True
        while True:
            before = self.checkpoint()
            try:
                self.skip_blanks(newlines=True)
                before = self.checkpoint()
                if self.ends_list(closers):
                    return chains
                if not closers and self.has_ended(chains):
                    chains.append(self.rest_as_data())
                elif self.takes_lone_piece(closers):
                    chains.append(_alone(Omitted()))
                    is_separated = True
                elif is_separated:
                    chains.append(self.chain())
                    is_separated = self.takes_separator(chains[-1])
                else:
                    raise self.unexpected()
            except Unreadable as trouble:
                if not reads_on:
                    raise
                chains.append(self.gap(before, trouble))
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

    def takes_lone_piece(self, closers: tuple[str, ...]) -> bool:
        """Passes over a piece of a command whose start is missing from the fragment, or lies in a gap."""
        may_lack_start = self.may_be_fragment and (not closers or bool(self.gaps))
        if not may_lack_start:
            return False
        if self.sees("elif "):
            self.position += len("el")
        elif self.reserved() in ("then", "else", "fi", "do", "done", "esac", "}", *_ARM_ENDS):
            self.take_reserved()
            self.redirects()
            if self.sees(";", "|") and not self.sees(";;"):
                self.position += 1
        elif arm := _LONE_ARM.match(self.text, self.position):
            self.position = arm.end()
        else:
            return False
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
                self.doubt("time, which differs in dash and in zsh", harmless_in=("bash", "ksh", "mksh"))
            self.take_reserved()
            self.skip_blanks()
            self.takes("-p ")
            if keyword == "coproc" and not self.reserved():
                self.skip(_NAME_OF_COPROCESS)
        pipeline.commands.append(self.command(keyword))
        while self.sees("|") and not self.sees("||"):
            if self.takes_link("|&"):
                self.doubt("|&, which starts a job in ksh", harmless_in=("bash", "zsh"))
            else:
                self.takes_link("|")
            self.skip_blanks(newlines=True)
            pipeline.commands.append(self.command(self.reserved()))
        return pipeline

    # Gaps.

    def checkpoint(self) -> _Checkpoint:
        return _Checkpoint(self.position, self.depth, self.rejected, len(self.gaps))

    def gap(self, before: _Checkpoint, trouble: Unreadable) -> Chain:
        """Undoes what was begun since `before`, and moves to the next line that may start a command."""
        last_character = max(bisect_left(self.offsets, trouble.span[1]) - 1, before.position)
        if trouble.span[0] == trouble.span[1]:  # the text has ended
            last_character = len(self.text)
        end = end_of_gap(self.text, before.position, last_character)
        gap = Gap((self.offsets[before.position], self.offsets[end.of_line]), trouble)
        self.gaps[before.gaps :] = [gap]
        self.doubt("text that could not be read")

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
        match [word.literal for word in command.words[:2]] if command else []:
            case ["exit", *_]:
                return True
            case ["exec", str(program)]:
                return not program.startswith("-")
        return False

    def rest_as_data(self) -> Chain:
        start = self.position
        self.position = len(self.text)
        self.gaps.append(Gap(self.span(start), trouble=None))
        return _alone(self.gaps[-1])

    # Commands.

    def command(self, keyword: str) -> Command:
        """`keyword` is the reserved word that comes next, if any."""
        if self.is_cut_off():
            return Omitted()
        is_definition = keyword == "function" or bool(_DEFINITION.match(self.text, self.position))
        if not (is_definition or keyword in _OPENERS or self.sees("(")):
            if keyword not in ("", "time"):
                raise self.unexpected()
            return self.simple()
        self.descend()
        command = self.function() if is_definition else self.compound()
        self.ascend()
        command.redirects = self.redirects()
        self.last = self.pending = None
        return command

    def function(self) -> Function:
        """function = ("function" name "()"? | name "()") command"""
        self.take_reserved()
        name = self.required_word()
        self.skip(_NO_ARGUMENTS)
        self.skip_blanks(newlines=True)
        return Function(name.literal or name.source, self.command(self.reserved()), name.span[0])

    def compound(self) -> Command:
        if expression := self.double_parentheses():
            return ArithmeticCommand(expression)
        if self.takes("("):
            return Subshell(self.substitution().chains)
        match keyword := self.take_reserved():
            case "{":
                return Group(self.body("}"))
            case "if":
                return self.if_command()
            case "case":
                return self.case_command()
            case "[[":
                return self.conditional()
            case "while" | "until":
                return While(self.body("do"), self.body("done"), is_until=keyword == "until")
        return self.for_loop(is_select=keyword == "select")

    def commands_before(self, *closers: str) -> list[Chain]:
        chains = self.list_until(*closers)
        if not chains and not self.at_end():
            raise self.unexpected()
        return chains

    def body(self, closer: str) -> list[Chain]:
        chains = self.commands_before(closer)
        self.take_reserved()
        return chains

    def double_parentheses(self) -> Arithmetic | None:
        start = self.position
        expression = self.arithmetic() if self.sees("((") else None
        if expression:
            self.finish(expression, start, quoted=True)
        return expression

    def required_word(self) -> Word:
        self.skip_blanks()
        word = self.word()
        if not word:
            raise self.unexpected()
        self.skip_blanks()
        return word

    def if_command(self) -> If:
        branches = []
        closer = "elif"
        while closer == "elif":
            branches.append(Branch(self.body("then"), self.commands_before("elif", "else", "fi")))
            closer = self.take_reserved()
        return If(branches, self.body("fi") if closer == "else" else [])

    def case_command(self) -> Case:
        command = Case(self.required_word(), [])
        self.skip_blanks(newlines=True)
        if self.reserved() != "in":
            raise self.unexpected()
        self.take_reserved()
        self.skip_blanks(newlines=True)
        while self.reserved() != "esac" and not self.is_cut_off():
            command.arms.append(self.arm())
            self.skip_blanks(newlines=True)
        self.take_reserved()
        return command

    def arm(self) -> Arm:
        self.takes("(")
        patterns = [self.required_word()]
        while self.takes("|"):
            patterns.append(self.required_word())
        if self.take_reserved() != ")":
            raise self.unexpected()
        arm = Arm(patterns, self.list_until(*_ARM_ENDS, "esac"))
        if self.reserved() in _ARM_ENDS:
            arm.falls_through = self.take_reserved() != ";;"
        return arm

    def conditional(self) -> Conditional:
        words = []
        self.skip_blanks()
        while self.reserved() != "]]":
            if self.at_end():
                raise self.fail("the text ends before its ]]", self.position)
            words.append(self.word() or self.punctuation())
            self.skip_blanks(newlines=True)
        self.take_reserved()
        return Conditional(words)

    def punctuation(self) -> Word:
        """One character of an operator in `[[ ]]`."""
        start = self.position
        char = self.literal(quoted=False)
        return Word(self.text[start], char.span, [char])

    def for_loop(self, is_select: bool) -> For | ArithmeticFor:
        self.skip_blanks()
        if header := self.double_parentheses():
            return ArithmeticFor(header, self.loop_body())
        variable = self.required_word()
        return For(variable.plain, self.loop_values(), self.loop_body(), is_select)

    def loop_values(self) -> list[Word] | None:
        self.skip_blanks(newlines=True)
        if self.reserved() != "in":
            return None
        self.take_reserved()
        self.skip_blanks()
        values = []
        while word := self.word():
            values.append(word)
            self.skip_blanks()
        return values

    def loop_body(self) -> list[Chain]:
        self.skip_blanks()
        self.takes(";")
        self.skip_blanks(newlines=True)
        if self.reserved() == "{":
            self.take_reserved()
            return self.body("}")
        if self.reserved() != "do" and not self.is_cut_off():
            raise self.unexpected()
        self.take_reserved()
        return self.body("done")
