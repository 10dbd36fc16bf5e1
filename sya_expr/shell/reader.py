r"""Reads shell into a tree, by recursive descent of limited depth.

list     = chain ((";" | "&" | newline) chain)*
chain    = pipeline (("&&" | "||") pipeline)*
pipeline = "!"? command ("|" command)*
command  = compound redirect* | (assignment | word | redirect)+
"""

import re
from collections.abc import Sequence

from sya_expr.shell.effects import DECLARATIONS
from sya_expr.shell.launchers import SHELLS, base_name, options_after
from sya_expr.shell.syntax import (
    HOLE,
    Assignment,
    Chain,
    Char,
    Compound,
    Expansion,
    Layer,
    Link,
    Parts,
    Pipeline,
    Redirect,
    Script,
    Simple,
    Span,
    Unreadable,
    Word,
)
from sya_expr.shell.words import ASSIGNMENT, INERT, Reading, WordReader

_BLANKS = re.compile(r"(?:[ \t]+|\\\n)*(?:#[^\n]*)?")
_EASY_WORD = re.compile(rf"({INERT})(?:[ \t]{_BLANKS.pattern})?", re.DOTALL).match
_BLANK_LINES = re.compile(r"(?:[ \t\n]+|\\\n|#[^\n]*){0,999}")
_MANY = 999  # `re` needs memory for each repeat, so a long stretch is taken in parts
_RESERVED = re.compile(
    r"(?:if|then|elif|else|fi|while|until|for|in|do|done|case|esac|select|function|coproc|time|[{}!]|\[\[|\]\])"
    r"(?![^ \t\n;&|()<>])|\)|;;&?|;&"
)
_OPENERS = ("if", "while", "until", "for", "select", "case", "function", "{", "[[")
_ARM_ENDS = (";;", ";&", ";;&")
_REDIRECT = re.compile(r"([0-9]{0,9})(<<<|<<-?|>>|<>|>&|<&|>\||<(?!\()|>(?!\())|()(&>>?)")
_DEFINITION = re.compile(r"([\w:.@+-]+)[ \t]*\([ \t]*\)")
_NO_ARGUMENTS = re.compile(r"[ \t]*\([ \t]*\)")
_LONE_ARM = re.compile(r"[^\s()|;&$`=]+(?:[ \t]*\|[ \t]*[^\s()|;&$`]+)*[ \t]*\)|--?[\w-]+=\*\)")

BACKQUOTES = Layer("backquotes", lambda text: re.sub(r"\\(?=[\\`$\"]|\Z)|`", r"\\\g<0>", text))
_QUOTES = {
    r"'[^']*(?:'\\''[^']*)*'": Layer("sh -c", lambda text: text.replace("'", "'\\''")),
    r'"[^"\\]*(?:\\.[^"\\]*)*"': Layer(
        "sh -c", lambda text: re.sub(r'[$`"]|\\(?=[\\`$"]|\Z)', r"\\\g<0>", text)
    ),
}


def read(
    reading: Reading,
    text: str,
    offsets: Sequence[int],
    layers: tuple[Layer, ...] = (),
    *,
    may_be_fragment: bool = False,
) -> Script:
    """The tree of `text`, which is all or part of the reading's. Raises Unreadable."""
    reader = _Reader(reading, text, offsets, layers)
    reader.may_be_fragment = may_be_fragment
    return reader.script()


def as_assignment(word: Word) -> Assignment | None:
    if "=" not in word.source or not (found := ASSIGNMENT.match(word.source)):
        return None

    def value_parts(_: Word) -> Parts:
        cut = next(n for n, part in enumerate(word.parts) if isinstance(part, Char) and part.text == "=")
        return word.parts[cut + 1 :]

    value = Word(word.source[found.end() :], word.span, value_parts if word.is_inert else value_parts(word))
    return Assignment(found[1], bool(found[3]), value, bool(found[2]))


def declared_by(command: Simple) -> list[Assignment]:
    """The assignments among the arguments of `export`, `local` and their kin."""
    is_declaration = bool(command.words) and command.words[0].source in DECLARATIONS
    return [found for word in command.words[1:] if (found := as_assignment(word))] if is_declaration else []


class _Reader(WordReader):
    def __init__(
        self, reading: Reading, text: str, offsets: Sequence[int], layers: tuple[Layer, ...]
    ) -> None:
        super().__init__(reading, text, offsets, layers)
        self.may_be_fragment = False  # it may start or end in the middle of an `if`, a loop or a `case`
        self.may_close = False
        # The command just read, and the operator after it that waits to learn its right side.
        self.last: Simple | None = None
        self.pending: tuple[Simple, str, Span] | None = None
        self.documents: list[Redirect] = []  # here-documents that start after this line

    def script(self) -> Script:
        chains = self.list_until()
        return Script(chains, self.rejected)

    def inner(self, text: str, offsets: list[int], layer: Layer, shell: str) -> Script | None:
        """The shell reads such a text only when it gets there, so nonsense in it spoils nothing else."""
        self.descend()
        reader = _Reader(self.reading, text, offsets, (layer, *self.layers))
        reader.depth, reader.shell = self.depth, shell
        self.depth -= 1
        try:
            return reader.script()
        except Unreadable:
            if self.reading.sought in text:
                raise
        return None

    def backquoted(self, text: str, offsets: list[int]) -> Script | None:
        return self.inner(text, offsets, BACKQUOTES, self.shell)

    def substitution(self) -> Script:
        outer = self.may_close, self.open_parentheses, self.pending, self.may_be_fragment
        self.may_close, self.open_parentheses, self.pending, self.may_be_fragment = True, 0, None, False
        chains = self.list_until(")")
        self.position += 1
        self.may_close, self.open_parentheses, self.pending, self.may_be_fragment = outer
        return Script(chains)

    def skip_blanks(self, newlines: bool = False) -> None:
        pattern = _BLANK_LINES if newlines and not self.documents else _BLANKS
        while blanks := pattern.match(self.text, self.position):
            if blanks.end() - self.position >= _MANY and pattern is _BLANK_LINES:
                self.position = blanks.end()
                continue
            self.position = blanks.end()
            if not (newlines and self.sees("\n")):
                return
            self.position += 1
            while self.documents:
                self.here_document(self.documents.pop(0))

    def here_document(self, redirect: Redirect) -> None:
        delimiter = re.sub(r"""['"\\]""", "", redirect.target.source)
        tabs = r"\t*" * (redirect.operator == "<<-")
        last_line = re.compile(rf"^{tabs}{re.escape(delimiter)}$\n?", re.M).search(self.text, self.position)
        end, after = last_line.span() if last_line else (len(self.text), len(self.text))
        if delimiter == redirect.target.source:
            try:
                redirect.document = self.document(end)
            except Unreadable:
                if self.reading.sought in self.text[self.position : end]:
                    raise
        self.position = after

    def reserved(self) -> str:
        found = _RESERVED.match(self.text, self.position)
        return found[0] if found else ""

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
            return self.fail("the text ends too early", self.position)
        return self.fail(
            f"bash would not expect this {self.reserved() or self.text[self.position]}", self.position
        )

    def list_until(self, *closers: str) -> list[Chain]:
        """Stops before one of `closers`, or if there are none at the end."""
        chains: list[Chain] = []
        separated = True
        while True:
            self.skip_blanks(newlines=True)
            if closers and self.reserved() in closers:
                return chains
            if self.at_end():
                if self.may_be_fragment or not closers:
                    return chains
                raise self.fail(f"the text ends before its {closers[-1]}", self.position)
            if self.may_be_fragment and not closers and self.gap():
                chains.append(Chain([("", Pipeline([Compound("gap")]))]))
                separated = True
                continue
            if not separated:
                raise self.unexpected()
            chains.append(self.chain())
            if separated := self.sees("\n"):
                self.pending = None
                continue
            chains[-1].background = self.operator("&")
            separated = chains[-1].background or self.sees(";", "\n")
            self.position += self.sees(";") and not self.sees(";;", ";&") and not chains[-1].background
            self.skip_blanks()
            if self.sees("\n"):
                self.pending = None

    def gap(self) -> bool:
        """Passes over a piece of a command whose start the fragment lacks."""
        if self.sees("elif "):
            self.position += len("el")
        elif self.reserved() in ("then", "else", "fi", "do", "done", "esac", "}", *_ARM_ENDS):
            self.take_reserved()
            self.skip_blanks()
            while self.redirect():
                self.skip_blanks()
            self.position += self.sees(";", "|") and not self.sees(";;")
        elif arm := _LONE_ARM.match(self.text, self.position):
            self.position = arm.end()
        else:
            return False
        return True

    def chain(self) -> Chain:
        links = [("", self.pipeline())]
        while (operator := self.text[self.position : self.position + 2]) in ("&&", "||"):
            self.operator(operator)
            self.skip_blanks(newlines=True)
            links.append((operator, self.pipeline()))
        if links[1:] or links[0][1].commands[1:]:
            for command in (command for _, pipeline in links for command in pipeline.commands):
                if isinstance(command, Simple):
                    command.stands_alone = False
        return Chain(links)

    def pipeline(self) -> Pipeline:
        negated = False
        while (keyword := self.reserved()) in ("!", "time", "coproc"):
            negated ^= self.take_reserved() == "!"
            self.skip_blanks()
            self.position += 3 * self.sees("-p ")
        commands = [self.command(keyword)]
        while self.sees("|") and not self.sees("||") and (self.operator("|&") or self.operator("|")):
            self.skip_blanks(newlines=True)
            commands.append(self.command(self.reserved()))
        return Pipeline(commands, negated)

    def command(self, keyword: str) -> Simple | Compound:
        if self.may_be_fragment and self.at_end():
            return Compound("gap")
        definition = _DEFINITION.match(self.text, self.position)
        if keyword not in _OPENERS and not self.sees("(") and not definition:
            if keyword and keyword != "time":
                raise self.unexpected()
            return self.simple()
        self.descend()
        compound = self.function() if definition or keyword == "function" else self.compound()
        self.depth -= 1
        self.skip_blanks()
        while redirect := self.redirect():
            compound.redirects.append(redirect)
            self.skip_blanks()
        self.last = self.pending = None
        return compound

    def function(self) -> Compound:
        """function = ("function" name "()"? | name "()") command"""
        self.take_reserved()
        name = self.required_word()
        if brackets := _NO_ARGUMENTS.match(self.text, self.position):
            self.position = brackets.end()
        self.skip_blanks(newlines=True)
        return Compound("function", [[Chain([("", Pipeline([self.command(self.reserved())]))])]], [name])

    def arithmetic_word(self) -> Word | None:
        start = self.position
        parts = self.arithmetic() if self.sees("((") else None
        if parts is None:
            return None
        whole = self.finish(Expansion("", (0, 0), True, operator="arithmetic", argument=parts), start)
        return Word(whole.source, whole.span, [whole])

    def compound(self) -> Compound:
        if arithmetic := self.arithmetic_word():
            return Compound("((", words=[arithmetic])
        if self.sees("("):
            self.position += 1
            return Compound("(", [self.substitution().chains])
        compound = Compound(self.take_reserved())

        def read_list(*closers: str) -> str:
            compound.lists.append(self.list_until(*closers))
            if not compound.lists[-1] and not self.at_end():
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
            if compound.keyword in ("for", "select"):
                self.loop_head(compound)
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
        while self.reserved() != "esac" and not (self.may_be_fragment and self.at_end()):
            self.position += self.sees("(")
            compound.patterns.append([self.required_word()])
            while self.sees("|"):
                self.position += 1
                compound.patterns[-1].append(self.required_word())
            if self.take_reserved() != ")":
                raise self.unexpected()
            compound.lists.append(self.list_until(*_ARM_ENDS, "esac"))
            if self.reserved() in _ARM_ENDS:
                compound.falls_through |= self.take_reserved() != ";;"
            self.skip_blanks(newlines=True)
        self.take_reserved()

    def test_words(self) -> list[Word]:
        words = []
        self.skip_blanks()
        while self.reserved() != "]]":
            if self.at_end():
                raise self.fail("the text ends before its ]]", self.position)
            start = self.position
            words.append(
                self.word()
                or Word(
                    self.text[start],
                    (self.offsets[start], self.offsets[start + 1]),
                    [self.literal(quoted=False)],
                )
            )
            self.skip_blanks(newlines=True)
        self.take_reserved()
        return words

    def loop_head(self, loop: Compound) -> None:
        """Its words are the variable, then the values. A loop with no list of values counts as a "select"."""
        self.skip_blanks()
        if arithmetic := self.arithmetic_word():
            loop.keyword, loop.words = "for ((", [arithmetic]
        else:
            loop.words = [self.required_word()]
            self.skip_blanks(newlines=True)
            if self.reserved() == "in":
                self.take_reserved()
                self.skip_blanks()
                while word := self.word():
                    loop.words.append(word)
                    self.skip_blanks()
            else:
                loop.keyword = "select"
        self.skip_blanks()
        self.position += self.sees(";")
        self.skip_blanks(newlines=True)
        if self.reserved() != "do" and not (self.may_be_fragment and self.at_end()):
            raise self.unexpected()
        self.take_reserved()

    def redirect(self) -> Redirect | None:
        start = self.position
        found = _REDIRECT.match(self.text, start)
        if not found or self.open_parentheses:
            return None
        self.position = found.end()
        operator, span = found[2] or found[4], self.span(start)
        self.skip_blanks()
        if not (target := self.word(takes_strays=self.sees("("), may_close=self.may_close)):
            raise self.unexpected()
        redirect = Redirect(found[1] or "", operator, span, target)
        if operator in ("<<", "<<-"):
            self.documents.append(redirect)
        return redirect

    def simple(self) -> Simple:
        start = end = self.position
        command = Simple((0, 0), self.layers, [], [], [])
        if self.pending:
            self.pending[0].link, self.pending = Link(*self.pending[1:], command), None
        is_lenient = False
        while True:
            if command.words and not is_lenient:
                end = self.easy_words(command.words) or end
            if self.text[self.position : self.position + 1] in "\n;|" and not self.open_parentheses:
                break
            if redirect := self.redirect():
                command.redirects.append(redirect)
            elif not (word := self.word(is_lenient, self.may_close)):
                break
            elif not command.words and (assignment := as_assignment(word)):
                command.assignments.append(assignment)
            else:
                command.words.append(word)
                if not is_lenient and self.reading.sought in word.source:
                    is_lenient = bool(self.reading.takes_strays(command.words))
                    command.embedded = command.embedded or self.embedded(command.words)
            end = self.position
            self.skip_blanks()
        self.open_parentheses = 0
        if end == start or self.sees("("):
            raise self.unexpected()
        command.span = self.offsets[start], self.offsets[end]
        self.reading.commands.append(command)
        self.last = command
        return command

    def easy_words(self, words: list[Word]) -> int:
        """Most of a script is arguments of no interest. This takes a row of them, and gives its end or 0."""
        text, offsets, sought, end = self.text, self.offsets, self.reading.sought, 0
        while (found := _EASY_WORD(text, self.position)) and sought not in (source := found[1]):
            if found.end(1) == found.end() and text[found.end() : found.end() + 1] not in "\n;|)":
                break
            end = found.end(1)
            words.append(Word(source, (offsets[self.position], offsets[end]), self.parts_of))
            self.position = found.end()
        return end

    def embedded(self, words: list[Word]) -> Script | None:
        """The commands of the last word, if it follows `sh -c`. What this shell expands in it is a hole."""
        *names, last = [word.source for word in words[-12:]]
        shells = [at for at, name in enumerate(names) if base_name(name) in (*SHELLS, "su")]
        if not shells or not re.fullmatch("-[a-z]*c[a-z]*", names[-1]) or names[0] in ("echo", "printf"):
            return None
        text = ""
        offsets: list[int] = []
        for part in words[-1].parts:
            new = part.text if isinstance(part, Char) else HOLE
            text += new
            offsets += range(part.span[0], part.span[0] + len(new))
        layer = next((layer for shape, layer in _QUOTES.items() if re.fullmatch(shape, last, re.S)), None)
        shell = SHELLS.get(base_name(names[shells[-1]]), "sh")
        script = self.inner(
            text, [*offsets, words[-1].parts[-1].span[1]], layer or Layer("sh -c", None), shell
        )
        if script:
            script.shell, script.options = shell, options_after(frozenset(), names[shells[-1] + 1 :])[0]
        return script
