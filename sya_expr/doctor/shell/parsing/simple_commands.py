"""Reads a simple command: its assignments, words and redirections, and the blanks around them."""

import re
from abc import abstractmethod
from bisect import bisect_left
from collections.abc import Sequence

from sya_expr.doctor.shell.launchers import SHELLS, base_name
from sya_expr.doctor.shell.options import options_at_start
from sya_expr.doctor.shell.parsing.cursor import Reading
from sya_expr.doctor.shell.parsing.words import INERT, WordReader, as_assignment
from sya_expr.doctor.shell.syntax import (
    HOLE,
    NO_EDITS,
    Char,
    Launch,
    Layer,
    Link,
    Parts,
    Redirect,
    Script,
    Simple,
    Span,
    UnknownSyntax,
    Unreadable,
    Word,
    text_with_holes,
)

_BLANKS = re.compile(r"(?:[ \t]+|\\\n)*(?:#[^\n]*)?")
_EASY_WORD = re.compile(rf"({INERT})(?:[ \t]{_BLANKS.pattern})?", re.DOTALL).match
_MANY = 999  # `re` needs memory for each repeat, so a long stretch is taken in parts
_BLANK_LINES = re.compile(rf"(?:[ \t\n]+|\\\n|#[^\n]*){{0,{_MANY}}}")
_RESERVED = re.compile(
    r"(?:if|then|elif|else|fi|while|until|for|in|do|done|case|esac|select|function|coproc|time|[{}!]|\[\[|\]\])"
    r"(?=(?:\\\n)*(?:[ \t\n;&|()<>]|\Z))|\)|;;&?|;&"
)
_DESCRIPTOR = r"\{[A-Za-z_]\w*(?:\[[^]\s]*\])?\}|[0-9]{0,9}"
_OPERATOR = r"<<<|<<-?|>>|<>|>&|<&|>\||<(?!\()|>(?!\()"
_REDIRECT = re.compile(rf"(?P<descriptor>{_DESCRIPTOR})(?P<operator>{_OPERATOR})|(?P<of_both_streams>&>>?)")
_MOST_WORDS_BEFORE_SCRIPT = 12

_IN_SINGLE_QUOTES = re.compile(r"'[^']*(?:'\\''[^']*)*'")
_IN_DOUBLE_QUOTES = re.compile(r'"[^"\\]*(?:\\.[^"\\]*)*"', re.DOTALL)


def _layer_of(word: Word) -> Layer:
    """How to spell an edit inside the argument of `sh -c`."""
    if _IN_SINGLE_QUOTES.fullmatch(word.source):
        return Layer(lambda text: text.replace("'", "'\\''"))
    if _IN_DOUBLE_QUOTES.fullmatch(word.source):
        return Layer(lambda text: re.sub(r'[$`"]|\\(?=[\\`$"]|\Z)', r"\\\g<0>", text))
    return NO_EDITS


def _may_end_elsewhere(body: str, delimiter_pattern: str, is_expanded: bool) -> bool:
    """bash joins a here-document's lines before it looks for the delimiter, and lets a `)` follow that."""
    if is_expanded and body.endswith("\\\n"):
        return True
    joined = body.replace("\\\n", "") if is_expanded else body
    return bool(re.search(rf"{delimiter_pattern}(?:$|.*\))", joined, re.M))


class SimpleCommandReader(WordReader):
    def __init__(
        self, reading: Reading, text: str, offsets: Sequence[int], layers: tuple[Layer, ...]
    ) -> None:
        super().__init__(reading, text, offsets, layers)
        self.may_close = False  # a `)` ends the substitution or the subshell that we are in
        # The command just read, and the operator after it that waits to learn its right side.
        self.last: Simple | None = None
        self.pending: tuple[Simple, str, Span] | None = None
        self.documents: list[Redirect] = []  # here-documents that start after this line

    @abstractmethod
    def inner(self, text: str, offsets: list[int], layer: Layer, shell: str) -> Script | None:
        """The commands of a text inside this one, or None if it is malformed."""

    def skip_blanks(self, newlines: bool = False) -> None:
        pattern = _BLANK_LINES if newlines and not self.documents else _BLANKS
        while blanks := pattern.match(self.text, self.position):
            may_go_on = pattern is _BLANK_LINES and blanks.end() - self.position >= _MANY
            self.position = blanks.end()
            if may_go_on:
                continue
            if not (newlines and self.takes("\n")):
                return
            while self.documents:
                self.here_document(self.documents.pop(0))

    def here_document(self, redirect: Redirect) -> None:
        start = self.position
        delimiter = re.sub(r"""['"\\]""", "", redirect.target.source)
        tabs = r"\t*" if redirect.operator == "<<-" else ""
        pattern = f"^{tabs}{re.escape(delimiter)}"
        last_line = re.compile(rf"{pattern}$\n?", re.M).search(self.text, start)
        end, after = last_line.span() if last_line else (len(self.text), len(self.text))
        parts: Parts = []
        is_expanded = delimiter == redirect.target.source
        try:
            if is_expanded:
                parts = self.document_parts(end)
        except Unreadable as error:
            if self.reading.sought in self.text[start:end]:
                raise Unreadable(str(error), (error.span[0], self.offsets[after])) from None
            parts = [UnknownSyntax(span=self.span(start))]
        body = self.text[start:end]
        has_run_past_end = self.position > end
        if not last_line or has_run_past_end or _may_end_elsewhere(body, pattern, is_expanded):
            self.note_unsupported("a here-document whose end is not plain")
        self.position = after
        redirect.document = Word(body, self.span(start), parts)

    def reserved(self) -> str:
        found = _RESERVED.match(self.text, self.position)
        return found[0] if found else ""

    def take_reserved(self) -> str:
        word = self.reserved()
        self.position += len(word)
        return word

    def takes_link(self, operator: str) -> bool:
        start = self.position
        if not self.takes(operator):
            return False
        self.pending = (self.last, operator, self.span(start)) if self.last else None
        return True

    def unexpected(self) -> Unreadable:
        if self.at_end():
            return self.fail("the text ends too early", self.position)
        culprit = self.reserved() or self.text[self.position]
        return self.fail(f"this {culprit} is not expected here", self.position)

    def redirect(self) -> Redirect | None:
        start = self.position
        found = _REDIRECT.match(self.text, start)
        if not found or self.open_parentheses:
            return None
        self.position = found.end()
        operator, span = found["operator"] or found["of_both_streams"], self.span(start)
        self.skip_blanks()
        target = self.word(takes_strays=self.sees("("), may_close=self.may_close)
        if not target:
            raise self.unexpected()
        redirect = Redirect(found["descriptor"] or "", operator, span, target)
        if redirect.variable:
            self.note_unsupported(
                "{name}>, which is an argument to dash and mksh", harmless_in=("bash", "zsh")
            )
        if operator in ("<<", "<<-"):
            self.documents.append(redirect)
        return redirect

    def redirects(self) -> list[Redirect]:
        redirects = []
        self.skip_blanks()
        while redirect := self.redirect():
            redirects.append(redirect)
            self.skip_blanks()
        return redirects

    def simple(self) -> Simple:
        command = Simple((0, 0), self.layers, [], [])
        if self.pending:
            earlier, operator, span = self.pending
            earlier.link = Link(operator, span, command)
            self.pending = None
        start = self.position
        end = self.elements(command)
        self.open_parentheses = 0
        if end == start or self.sees("("):
            raise self.unexpected()
        command.span = self.offsets[start], self.offsets[end]
        self.reading.commands.append(command)
        self.last = command
        return command

    def elements(self, command: Simple) -> int:
        """Adds the assignments, the words and the redirections. Gives the end of the last."""
        end = self.position
        takes_strays = False
        while True:
            if command.words and not takes_strays:
                end = self.easy_words(command.words) or end
            if self.text[self.position : self.position + 1] in "\n;|" and not self.open_parentheses:
                return end
            if self.shell == "zsh" and self.reserved() == "}":  # there it needs no `;` before it
                return end
            if redirect := self.redirect():
                command.redirects.append(redirect)
            elif word := self.word(takes_strays, self.may_close, may_assign=not command.words):
                takes_strays = self.add_word(command, word, takes_strays)
            else:
                return end
            end = self.position
            self.skip_blanks()

    def add_word(self, command: Simple, word: Word, takes_strays: bool) -> bool:
        """Says whether the words after this one take stray parentheses."""
        if not command.words and (assignment := as_assignment(word)):
            command.assignments.append(assignment)
            return False
        command.words.append(word)
        if takes_strays or self.reading.sought not in word.source:
            return takes_strays
        command.embedded = command.embedded or self.embedded(command.words)
        return bool(self.reading.takes_strays(command.words))

    def easy_words(self, words: list[Word]) -> int:
        """Most of a script is arguments of no interest. This takes a row of them, and gives its end or 0."""
        text, offsets, sought, end = self.text, self.offsets, self.reading.sought, 0
        while (found := _EASY_WORD(text, self.position)) and sought not in found[1] and found[1] != "}":
            has_blank_after = found.end(1) < found.end()
            if not has_blank_after and text[found.end() : found.end() + 1] not in "\n;|)":
                break
            end = found.end(1)
            words.append(
                Word(found[1], (offsets[self.position], offsets[end]), self.parts_on_demand, is_inert=True)
            )
            self.position = found.end()
        return end

    def embedded(self, words: list[Word]) -> Script | None:
        """The commands of the last word, if it follows `sh -c`. What this shell expands in it is a hole."""
        before = [word.source for word in words[-_MOST_WORDS_BEFORE_SCRIPT:-1]]
        shells = [index for index, name in enumerate(before) if base_name(name) in (*SHELLS, "su")]
        if not shells or not re.fullmatch("-[a-z]*c[a-z]*", before[-1]) or before[0] in ("echo", "printf"):
            return None
        program, *options = before[shells[-1] :]
        shell = SHELLS.get(base_name(program), "sh")

        word = words[-1]
        script = self.inner(text_with_holes(word.parts), self.offsets_within(word), _layer_of(word), shell)
        if script:
            name = base_name(program)
            script.launch = Launch(shell, name, options_at_start(name, options))
        return script

    def offsets_within(self, word: Word) -> list[int]:
        """Of each character that the word gives, and then of the end.

        An edit is spelled for the inside of the word's quotes, so that is where each must lie.
        """
        is_in_single_quotes = bool(_IN_SINGLE_QUOTES.fullmatch(word.source))
        offsets: list[int] = []
        for part in word.parts:
            start = bisect_left(self.offsets, part.span[0])
            if is_in_single_quotes and isinstance(part, Char) and part.text == "'":
                start -= 1  # from the backslash of '\'' to its first quote
            length = len(part.text) if isinstance(part, Char) else len(HOLE)
            offsets += self.offsets[start : start + length]
        if is_in_single_quotes:
            closing_quote = bisect_left(self.offsets, word.span[1]) - 1
            return [*offsets, self.offsets[closing_quote]]
        return [*offsets, word.parts[-1].span[1]]
