"""Reads one word of a shell line, and notes how each of its characters was quoted."""

import re
from abc import ABC, abstractmethod
from bisect import bisect_left
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from sya_expr.shell.syntax import (
    HOLE,
    VERBATIM,
    Char,
    Expansion,
    Layer,
    Parts,
    Script,
    Simple,
    Span,
    Unreadable,
    Word,
)

DEEPEST = 40

ASSIGNMENT = re.compile(r"([A-Za-z_][A-Za-z0-9_]*)(\[[^]\s;`(]*\])?(\+?)=")

# A word that runs no command and sets no variable.
_VARIABLE = r"""\$\{[^][{}$`"'\\=(]*\}|\$\$|\$(?![({\['])"""
INERT = (
    rf"""(?:[^ \t\n;&|()<>'"\\$`]+|'[^']*'|"[^"\\$`]*(?:(?:\\.|{_VARIABLE})[^"\\$`]*)*"|\\.|{_VARIABLE})+"""
)
_INERT = re.compile(INERT, re.DOTALL)
_QUOTED_RUN = re.compile(r"""[^\\$`"'}\n\0]+""")
_IN_BACKQUOTES = re.compile(r"[^\\`]+")
_ACTIVE = re.compile(r"\\.|[$`]", re.DOTALL)
_PARENTHESIS = re.compile(r"[()]")
_ZSH_SUFFIX = re.compile(r"\[[^]]*\]|:[a-zA-Z]")
_NAME = re.compile(r"[A-Za-z_][A-Za-z0-9_]*|[0-9?$!#@*-]")
_BRACED = re.compile(r"(#?)([A-Za-z_][A-Za-z0-9_]*|[0-9]+|[?$!#@*-])(:?[-+=?]|##?|%%?|(?=\}))")
_C_ESCAPE = re.compile(
    r"\\(?:x([0-9a-fA-F]{1,2})|u([0-9a-fA-F]{1,4})|U(000[0-9a-fA-F]{5})|([0-7]{1,3})|(.))", re.S
)
_C_LETTERS = dict(zip("abeEfnrtv\\'\"?", "\a\b\x1b\x1b\f\n\r\t\v\\'\"?", strict=True))


@dataclass
class Reading:
    """What all the readers of one text share."""

    text: str
    shell: str = "bash"
    # Whether, after these words, a bare parenthesis is to be taken as a slip and read as an argument.
    takes_strays: Callable[[list[Word]], object] = lambda words: False
    # Only a text that holds this is worth reading inside `sh -c`, or worth refusing inside backquotes.
    sought: str = ""
    commands: list[Simple] = field(default_factory=list)


class WordReader(ABC):
    """Inside a layer `text` has lost some characters, so `offsets` maps it back to the whole."""

    def __init__(
        self, reading: Reading, text: str, offsets: Sequence[int], layers: tuple[Layer, ...]
    ) -> None:
        self.reading = reading
        self.text = text
        self.offsets = offsets
        self.layers = layers
        self.shell = reading.shell
        self.depth = 0
        self.position = 0
        self.rejected = False
        self.open_parentheses = 0

    @abstractmethod
    def skip_blanks(self, newlines: bool = False) -> None:
        """Comments too."""

    @abstractmethod
    def substitution(self) -> Script:
        """The commands after `$(`, and its `)`."""

    @abstractmethod
    def backquoted(self, text: str, offsets: list[int]) -> Script | None:
        """The commands of `text`."""

    def span(self, start: int) -> Span:
        return self.offsets[start], self.offsets[min(self.position, len(self.text))]

    def sees(self, *texts: str) -> bool:
        return self.text.startswith(texts, self.position)

    def at_end(self) -> bool:
        return self.position >= len(self.text)

    def fail(self, message: str, start: int) -> Unreadable:
        start = min(start, len(self.text))
        return Unreadable(message, (self.offsets[start], self.offsets[min(start + 1, len(self.text))]))

    def descend(self) -> None:
        self.depth += 1
        if self.depth > DEEPEST:
            raise self.fail(f"the text is nested past the limit of {DEEPEST} levels", self.position)

    def word(self, takes_strays: bool = False, may_close: bool = False) -> Word | None:
        """With `takes_strays`, parentheses that were meant as arguments are read as part of the word."""
        start = self.position
        inert = None if takes_strays else _INERT.match(self.text, start)
        if inert and self.text[inert.end() : inert.end() + 1] in " \t\n;&|)":
            self.position = inert.end()
            return Word(inert[0], self.span(start), self.parts_of)
        parts: Parts = []
        while not self.at_end() and (char := self.text[self.position]) not in " \t\n;":
            if char not in "()|&<>":
                parts += self.part(quoted=False)
            elif takes_strays and (self.open_parentheses or char == "(" or (char == ")" and not may_close)):
                self.open_parentheses = max(self.open_parentheses + (char == "(") - (char == ")"), 0)
                self.rejected = True
                self.position += 1
                parts.append(Char(char, self.span(self.position - 1), quoted=False, stray=True))
            elif bracketed := self.bracketed(start):
                parts.append(bracketed)
            else:
                break
        return Word(self.text[start : self.position], self.span(start), parts) if parts else None

    def parts_of(self, word: Word) -> Parts:
        resume, self.position = self.position, bisect_left(self.offsets, word.span[0])
        end, parts = self.position + len(word.source), []
        while self.position < end:
            parts += self.part(quoted=False)
        self.position = resume
        return parts

    def bracketed(self, word_start: int) -> Expansion | None:
        """`<(commands)`, the `(words)` of an array, or an extended pattern's `(a|b)`."""
        start, before = self.position, self.text[word_start : self.position].replace("\\\n", "")
        expansion = Expansion("", (0, 0), quoted=False)
        self.descend()
        if self.sees("<(", ">("):
            self.position += 2
            expansion.operator, expansion.script = "process", self.substitution()
        elif self.sees("(") and before.endswith("=") and ASSIGNMENT.fullmatch(before):
            expansion.operator, expansion.argument = "array", self.array()
        elif self.sees("(") and before.endswith(tuple("?*+@!")) and not self.sees("()"):
            expansion.argument = self.balanced()
        self.depth -= 1
        return self.finish(expansion, start) if self.position > start else None

    def array(self) -> Parts:
        start, parts = self.position, []
        self.position += 1
        self.skip_blanks(newlines=True)
        while not self.sees(")"):
            if not (word := self.word()):
                raise self.fail("this ( is never closed", start)
            parts += [] if word.is_inert else word.parts
            self.skip_blanks(newlines=True)
        self.position += 1
        return parts

    def document(self, end: int) -> Word:
        """The expansions of a here-document, from here to `end`."""
        start, parts = self.position, []
        while active := _ACTIVE.search(self.text, self.position, end):
            self.position = active.start()
            parts += [part for part in self.part(quoted=True) if isinstance(part, Expansion)]
        return Word("", self.span(start), list(parts))

    def finish(self, expansion: Expansion, start: int) -> Expansion:
        expansion.source, expansion.span = self.text[start : self.position], self.span(start)
        if HOLE in expansion.source:
            expansion.source = VERBATIM + self.reading.text[slice(*expansion.span)] + VERBATIM
        return expansion

    def part(self, quoted: bool) -> Parts:
        """What comes next, outside quotes or within double ones."""
        start, char = self.position, self.text[self.position]
        following = self.text[start + 1 : start + 2]
        if char == "\\" and following and (not quoted or following in '$`"\\\n'):
            self.position += 2
            return [] if following == "\n" else [Char(following, self.span(start), True, lost_backslash=True)]
        if char == "`":
            return [self.backquotes(quoted)]
        if not quoted and self.sees("'", '"', "$'", '$"'):
            return self.quotation()
        if char == "$" and (expansion := self.dollar(quoted)):
            return [expansion]
        return [self.literal(quoted)]

    def literal(self, quoted: bool) -> Char | Expansion:
        first = self.position
        run = _QUOTED_RUN.match(self.text, first) if quoted else None
        self.position = run.end() if run else first + 1
        text, span = self.text[first : self.position], self.span(first)
        if text == HOLE:
            return self.finish(Expansion("", span, quoted, operator="hole"), first)
        return Char(text, span, quoted, lost_backslash=text == "\\" and span[1] - span[0] > 1)

    def quotation(self) -> Parts:
        start = self.position
        has_dollar = self.sees("$")
        quote = self.text[start + has_dollar]
        self.position += 1 + has_dollar
        parts: Parts = []
        while not self.sees(quote):
            if self.at_end():
                raise self.fail(f"this {quote} is never closed", start)
            if quote == '"':
                parts += self.part(quoted=True)
            elif has_dollar and (escape := _C_ESCAPE.match(self.text, self.position)):
                self.position = escape.end()
                parts += [Char(char, self.span(escape.start()), True) for char in self.c_escape(escape)]
            else:
                parts.append(self.literal(quoted=True))
        self.position += 1
        is_beyond_us = any(isinstance(part, Char) and part.text == HOLE for part in parts)
        if has_dollar and (self.shell == "sh" or is_beyond_us):  # one sh knows $'...', and another does not
            inner: Parts = [part for part in parts if isinstance(part, Expansion)]
            return [self.finish(Expansion("", (0, 0), False, argument=inner), start)]
        return parts or [Char("", self.span(start), True)]

    def c_escape(self, escape: re.Match[str]) -> str:
        byte, short, long, octal, letter = escape.groups()
        if letter and letter != "c":
            return _C_LETTERS.get(letter, escape[0])
        code = 0 if letter else int(octal, 8) % 256 if octal else int(byte or short or long, 16)
        if not code or 0xD800 <= code <= 0xDFFF:
            return HOLE
        return chr(code) if short or long or code < 0x80 else chr(0xDC00 + code)

    def backquotes(self, quoted: bool) -> Expansion:
        start = self.position
        self.position += 1
        text: list[str] = []
        offsets: list[int] = []
        while not self.sees("`"):
            if self.at_end():
                raise self.fail("this ` is never closed", start)
            first = self.position
            if run := _IN_BACKQUOTES.match(self.text, first):
                self.position = run.end()
                text.append(run[0])
                offsets += self.offsets[first : self.position]
            else:
                self.position += 1 + (self.sees("\\\\", "\\`", "\\$") or (quoted and self.sees('\\"')))
                text.append(self.text[self.position - 1])
                offsets.append(self.offsets[first])
        offsets.append(self.offsets[self.position])
        self.position += 1
        return self.finish(
            Expansion("", (0, 0), quoted, script=self.backquoted("".join(text), offsets)), start
        )

    def dollar(self, quoted: bool) -> Expansion | None:
        start = self.position
        expansion = Expansion("", (0, 0), quoted)
        if name := _NAME.match(self.text, start + 1):
            suffix = _ZSH_SUFFIX.match(self.text, name.end()) if self.shell == "zsh" else None
            expansion.name, self.position = ("", suffix.end()) if suffix else (name[0], name.end())
            return self.finish(expansion, start)
        if not self.sees("$(", "${", "$["):
            return None
        self.descend()
        self.position += 1
        if self.sees("{"):
            self.braced(expansion)
        elif (inner := self.arithmetic()) is not None:
            expansion.operator, expansion.argument = "arithmetic", inner
        else:
            self.position += 1
            expansion.script = self.substitution()
        self.depth -= 1
        return self.finish(expansion, start)

    def braced(self, expansion: Expansion) -> None:
        start = self.position - 1
        self.position += 1
        if known := _BRACED.match(self.text, self.position):
            self.position = known.end()
            if not (known[1] and known[3]):
                expansion.name, expansion.operator = known[2], "length" if known[1] else known[3]
        # A pattern to remove is read as if there were no double quotes around the whole.
        quoted = expansion.quoted and not expansion.operator.startswith(("#", "%"))
        while not self.sees("}"):
            if self.at_end():
                raise self.fail("this ${ is never closed", start)
            if quoted and self.sees("\\}"):
                self.position += 1
            expansion.argument += self.quotation() if self.sees('"') else self.part(quoted)
        self.position += 1

    def arithmetic(self) -> Parts | None:
        """The expansions inside `((...))`, which itself is not evaluated. None if this is a subshell."""
        if self.sees("["):
            return self.balanced()
        if not self.sees("((") or not _closes_twice(self.text, self.position + 2):
            return None
        return self.balanced()

    def balanced(self) -> Parts:
        start, depth = self.position, 0
        parts: Parts = []
        while not self.at_end():
            depth += self.sees("(", "[") - self.sees(")", "]")
            if self.sees("$", "`", "\\"):
                parts += [part for part in self.part(quoted=True) if isinstance(part, Expansion)]
            else:
                self.position += 1
            if not depth:
                return parts
        raise self.fail("this bracket is never closed", start)


def _closes_twice(text: str, start: int) -> bool:
    """Whether the two parentheses before `start` close together, as those of `((cd x; ls) | wc)` do not."""
    depth = 0
    for found in _PARENTHESIS.finditer(text, start):
        depth += 1 if found[0] == "(" else -1
        if depth < 0:
            return text.startswith(")", found.end())
    return True
