r"""Reads shell into a tree, by recursive descent of limited depth.

list     = chain ((";" | "&" | newline) chain)*
chain    = pipeline (("&&" | "||") pipeline)*
pipeline = "!"? command ("|" command)*
command  = compound redirect* | (assignment | word | redirect)+

`lists` has the first three rules, `simple_commands` the simple command, and this module the compound ones.
"""

import re
from collections.abc import Sequence

from sya_expr.doctor.shell.parsing.cursor import Reading
from sya_expr.doctor.shell.parsing.lists import ARM_ENDS, ListReader
from sya_expr.doctor.shell.syntax import (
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
    Group,
    If,
    Layer,
    Omitted,
    Script,
    Subshell,
    Unreadable,
    While,
    Word,
)

_OPENERS = ("if", "while", "until", "for", "select", "case", "function", "{", "[[")
_DEFINITION = re.compile(r"([\w:./@+-]+)[ \t]*\([ \t]*\)")
_NO_ARGUMENTS = re.compile(r"[ \t]*\([ \t]*\)")
# A backslash and a newline may cut any token in two. They are harmless only beside these characters.
_CUT_TOKEN = re.compile(r"""[^\s;|,=/"'\\](?<!&&|\\\w)(?:\\\n)+[^\s./"'$\\]|\$\\\n""")

BACKQUOTES = Layer(lambda text: re.sub(r"\\(?=[\\`$\"]|\Z)|`", r"\\\g<0>", text))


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
    reading.unsupported.clear()
    reader = _Reader(reading, text, offsets, layers)
    reader.may_be_fragment = may_be_fragment
    reader.reads_on = reads_on
    return reader.script()


class _Reader(ListReader):
    def script(self) -> Script:
        has_joined_lines = "\\\n" in self.text  # far quicker to rule out than by the search
        if has_joined_lines and _CUT_TOKEN.search(self.text):
            self.note_unsupported("a backslash that joins two lines in the middle of a word")
        chains = self.list_until()
        return Script(chains, self.rejected, frozenset(self.reading.unsupported), self.gaps)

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

    # Commands.

    def command(self, keyword: str) -> Command:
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
        return Function(name.literal or name.source, self.command(self.reserved()))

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
        arm = Arm(patterns, self.list_until(*ARM_ENDS, "esac"))
        if self.reserved() in ARM_ENDS:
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
