r"""Reads a shell line into a tree, by recursive descent of limited depth.

list     = chain ((";" | "&" | newline) chain)*
chain    = pipeline (("&&" | "||") pipeline)*
pipeline = "!"? command ("|" command)*
command  = compound redirect* | (assignment | word | redirect)+
"""

import re
from collections.abc import Callable, Sequence

from sya_expr.shell.syntax import (
    Assignment,
    Chain,
    Compound,
    Link,
    Pipeline,
    Redirect,
    Script,
    Simple,
    Word,
)
from sya_expr.shell.words import WordReader

_BLANKS = re.compile(r"(?:[ \t]|\\\n)*(?:#[^\n]*)?")
_RESERVED = re.compile(
    r"(?:if|then|elif|else|fi|while|until|for|in|do|done|case|esac|select|function|coproc|time|[{}!]|\[\[|\]\])"
    r"(?![^ \t\n;&|()<>])"
)
_REDIRECT = re.compile(r"([0-9]{0,9})(<<<|<<-?|>>|<>|>&|<&|>\||<|>)|()(&>>?)")
_ASSIGNMENT = re.compile(r"([A-Za-z_][A-Za-z0-9_]*)(\+?)=")


def read(line: str, takes_strays: Callable[[list[str]], bool]) -> tuple[Script, list[Simple]]:
    """The tree and all its simple commands, or raises Unreadable. Some commands may take bare parentheses."""
    reader = _Reader(line, range(len(line) + 1), 0, 0, [], takes_strays)
    return reader.script(), reader.commands


def as_assignment(word: Word) -> Assignment | None:
    found = _ASSIGNMENT.match(word.plain)
    return found and Assignment(found[1], bool(found[2]), Word(word.parts[found.end() :], word.span))


class _Reader(WordReader):
    def __init__(
        self,
        text: str,
        offsets: Sequence[int],
        depth: int,
        pairs: int,
        commands: list[Simple],
        takes_strays: Callable[[list[str]], bool],
    ) -> None:
        super().__init__(text, offsets, depth)
        self.pairs = pairs  # of backquotes around this text
        self.commands = commands
        self.takes_strays = takes_strays
        self.may_close = False
        # The command just read, and the operator after it that waits to learn its right side.
        self.last: Simple | None = None
        self.pending: tuple[Simple, str, tuple[int, int]] | None = None

    def script(self) -> Script:
        chains = self.list_until()
        return Script(chains, self.rejected)

    def backquoted(self, text: str, offsets: list[int]) -> Script:
        return _Reader(text, offsets, self.depth, self.pairs + 1, self.commands, self.takes_strays).script()

    def substitution(self) -> Script:
        outer = self.may_close, self.open_parentheses, self.pending
        self.may_close, self.open_parentheses, self.pending = True, 0, None
        chains = self.list_until(")")
        self.position += 1
        self.may_close, self.open_parentheses, self.pending = outer
        return Script(chains)

    def skip_blanks(self, newlines: bool = False) -> None:
        while blanks := _BLANKS.match(self.text, self.position):
            self.position = blanks.end()
            if not (newlines and self.sees("\n")):
                return
            self.position += 1

    def reserved(self) -> str:
        found = _RESERVED.match(self.text, self.position)
        return found[0] if found else next((text for text in (")", ";;") if self.sees(text)), "")

    def take_reserved(self) -> str:
        word = self.reserved()
        self.position += len(word)
        return word

    def operator(self, text: str) -> bool:
        if not self.sees(text):
            return False
        self.position += len(text)
        self.pending = (self.last, text, self.span(self.position - len(text))) if self.last else None
        return True

    def unexpected(self) -> Exception:
        if self.at_end():
            return self.fail("the line ends too early", self.position)
        return self.fail(
            f"bash would not expect this {self.reserved() or self.text[self.position]}", self.position
        )

    def list_until(self, *closers: str) -> list[Chain]:
        """Stops before one of `closers`, or if there are none at the end."""
        chains: list[Chain] = []
        separated = True
        while True:
            self.skip_blanks(newlines=True)
            if self.reserved() in closers or (self.at_end() and not closers):
                return chains
            if self.at_end():
                raise self.fail(f"the line ends before its {closers[-1]}", self.position)
            if not separated:
                raise self.unexpected()
            chains.append(self.chain())
            chains[-1].background = self.operator("&")
            separated = chains[-1].background or self.sees(";", "\n")
            self.position += self.sees(";") and not self.sees(";;") and not chains[-1].background
            self.skip_blanks()
            if self.sees("\n"):
                self.pending = None

    def chain(self) -> Chain:
        links = [("", self.pipeline())]
        while operator := next((text for text in ("&&", "||") if self.operator(text)), ""):
            self.skip_blanks(newlines=True)
            links.append((operator, self.pipeline()))
        commands = [command for _, pipeline in links for command in pipeline.commands]
        for command in commands:
            if isinstance(command, Simple):
                command.stands_alone = len(commands) == 1
        return Chain(links)

    def pipeline(self) -> Pipeline:
        negated = False
        while self.reserved() in ("!", "time"):
            negated ^= self.take_reserved() == "!"
            self.skip_blanks()
        commands = [self.command()]
        while not self.sees("||") and (self.operator("|&") or self.operator("|")):
            self.skip_blanks(newlines=True)
            commands.append(self.command())
        return Pipeline(commands, negated)

    def command(self) -> Simple | Compound:
        start, keyword = self.position, self.reserved()
        if keyword in ("select", "function", "coproc"):
            raise self.fail(f"{keyword} is not supported", start)
        if keyword not in ("if", "while", "until", "for", "case", "{", "[[") and not self.sees("("):
            if keyword:
                raise self.unexpected()
            return self.simple()
        with self.nested():
            compound = self.compound()
        self.skip_blanks()
        while redirect := self.redirect():
            compound.redirects.append(redirect)
            self.skip_blanks()
        self.last = None
        return compound

    def compound(self) -> Compound:
        if self.sees("(("):
            start = self.position
            return Compound("((", words=[Word(self.arithmetic(), self.span(start))])
        if self.sees("("):
            self.position += 1
            return Compound("(", [self.substitution().chains])
        compound = Compound(self.take_reserved())

        def read_list(*closers: str) -> str:
            compound.lists.append(self.list_until(*closers))
            if not compound.lists[-1]:
                raise self.unexpected()
            return self.take_reserved()

        if compound.keyword == "{":
            read_list("}")
        elif compound.keyword == "if":
            closer = "elif"
            while closer == "elif":
                read_list("then")
                closer = read_list("elif", "else", "fi")
            if closer == "else":
                read_list("fi")
        elif compound.keyword == "case":
            self.case_arms(compound)
        elif compound.keyword == "[[":
            compound.words = self.test_words()
        else:
            if compound.keyword == "for":
                compound.words = self.loop_words()
            else:
                read_list("do")
            read_list("done")
        return compound

    def required_word(self) -> Word:
        self.skip_blanks()
        if not (word := self.word()):
            raise self.unexpected()
        self.skip_blanks()
        return word

    def case_arms(self, compound: Compound) -> None:
        compound.words = [self.required_word()]
        self.skip_blanks(newlines=True)
        if self.reserved() != "in":
            raise self.unexpected()
        self.take_reserved()
        self.skip_blanks(newlines=True)
        while self.reserved() != "esac":
            self.position += self.sees("(")
            compound.patterns.append([self.required_word()])
            while self.sees("|"):
                self.position += 1
                compound.patterns[-1].append(self.required_word())
            if self.take_reserved() != ")":
                raise self.unexpected()
            compound.lists.append(self.list_until(";;", "esac"))
            self.position += 2 * self.sees(";;")
            self.skip_blanks(newlines=True)
        self.take_reserved()

    def test_words(self) -> list[Word]:
        words = []
        self.skip_blanks()
        while self.reserved() != "]]":
            if self.at_end():
                raise self.fail("the line ends before its ]]", self.position)
            start = self.position
            words.append(self.word() or Word([self.literal(quoted=False)], self.span(start)))
            self.skip_blanks(newlines=True)
        self.take_reserved()
        return words

    def loop_words(self) -> list[Word]:
        """The variable of a `for`, then its values."""
        start, words = self.position, []
        self.skip_blanks()
        while word := self.word():
            words.append(word)
            self.skip_blanks()
        self.position += self.sees(";")
        self.skip_blanks(newlines=True)
        if [word.plain for word in words[1:2]] != ["in"] or self.take_reserved() != "do":
            raise self.fail("only `for NAME in WORDS; do` is supported", start)
        return [words[0], *words[2:]]

    def redirect(self) -> Redirect | None:
        start = self.position
        found = _REDIRECT.match(self.text, start)
        if not found or self.open_parentheses:
            return None
        self.position = found.end()
        operator, span = found[2] or found[4], self.span(start)
        if self.sees("("):
            raise self.fail("process substitution is not supported", start)
        if operator in ("<<", "<<-") and "\n" in self.text[start:].strip():
            raise self.fail("a here-document is not supported", start)
        self.skip_blanks()
        if not (target := self.word(takes_strays=self.sees("("), may_close=self.may_close)):
            raise self.unexpected()
        return Redirect(found[1] or "", operator, span, target)

    def simple(self) -> Simple:
        start = self.position
        command = Simple((0, 0), self.pairs)
        if self.pending:
            self.pending[0].link, self.pending = Link(*self.pending[1:], command), None
        is_lenient = False
        while True:
            if redirect := self.redirect():
                command.redirects.append(redirect)
            elif not (word := self.word(takes_strays=is_lenient, may_close=self.may_close)):
                break
            elif not command.words and (assignment := as_assignment(word)):
                command.assignments.append(assignment)
            else:
                command.words.append(word)
                is_lenient = is_lenient or self.takes_strays([word.plain for word in command.words[:9]])
            command.span = self.span(start)
            self.skip_blanks()
        self.open_parentheses = 0
        if self.sees("(") and command.span != (0, 0):
            raise self.fail(
                "this ( is a syntax error, or starts a function or an array, which are not supported",
                self.position,
            )
        if command.span == (0, 0):
            raise self.unexpected()
        self.commands.append(command)
        self.last = command
        return command
