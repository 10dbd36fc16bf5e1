"""Reads one word of a shell line, and notes how each of its characters was quoted."""

import re
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from sya_expr.shell.syntax import Char, Expansion, Script, Span, Unreadable, Word

DEEPEST = 40

Parts = list[Char | Expansion]

_NAME = re.compile(r"[A-Za-z_][A-Za-z0-9_]*|[0-9?$!#@*-]")
_BRACED = re.compile(r"(#?)([A-Za-z_][A-Za-z0-9_]*|[0-9]+|[?$!#@*-])(:?[-+=?]|##?|%%?|(?=\}))")
_C_ESCAPE = re.compile(
    r"\\(?:x([0-9a-fA-F]{1,2})|u([0-9a-fA-F]{1,4})|U(000[0-9a-fA-F]{5})|([0-7]{1,3})|(.))", re.S
)
_C_LETTERS = dict(zip("abeEfnrtv\\'\"?", "\a\b\x1b\x1b\f\n\r\t\v\\'\"?", strict=True))


class WordReader(ABC):
    """Inside backquotes `text` has lost some backslashes, so `offsets` maps it back to the line."""

    def __init__(self, text: str, offsets: Sequence[int], depth: int) -> None:
        self.text = text
        self.offsets = offsets
        self.depth = depth
        self.position = 0
        self.rejected = False
        self.open_parentheses = 0

    @abstractmethod
    def substitution(self) -> Script:
        """The commands after `$(`, and its `)`."""

    @abstractmethod
    def backquoted(self, text: str, offsets: list[int]) -> Script:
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

    @contextmanager
    def nested(self) -> Iterator[None]:
        self.depth += 1
        if self.depth > DEEPEST:
            raise self.fail(f"the line is nested past the limit of {DEEPEST} levels", self.position)
        yield
        self.depth -= 1

    def word(self, takes_strays: bool = False, may_close: bool = False) -> Word | None:
        """With `takes_strays`, parentheses that were meant as arguments are read as part of the word."""
        start = self.position
        parts: Parts = []
        while not self.at_end() and (char := self.text[self.position]) not in " \t\n;":
            if char not in "()|&<>":
                parts += self.part(quoted=False)
            elif takes_strays and (self.open_parentheses or char == "(" or (char == ")" and not may_close)):
                self.open_parentheses = max(self.open_parentheses + (char == "(") - (char == ")"), 0)
                self.rejected = True
                self.position += 1
                parts.append(Char(char, self.span(self.position - 1), quoted=False, stray=True))
            else:
                break
        return Word(parts, self.span(start)) if parts else None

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

    def literal(self, quoted: bool) -> Char:
        self.position += 1
        start, end = span = self.span(self.position - 1)
        return Char(self.text[self.position - 1], span, quoted, lost_backslash=end - start > 1)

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
        return parts or [Char("", self.span(start), True)]

    def c_escape(self, escape: re.Match[str]) -> str:
        byte, short, long, octal, letter = escape.groups()
        if letter and letter != "c":
            return _C_LETTERS.get(letter, escape[0])
        code = 0 if letter else int(octal, 8) % 256 if octal else int(byte or short or long, 16)
        if not code or 0xD800 <= code <= 0xDFFF:
            raise self.fail("this escape is not supported", escape.start())
        return chr(code) if short or long or code < 0x80 else chr(0xDC00 + code)

    def backquotes(self, quoted: bool) -> Expansion:
        start = self.position
        self.position += 1
        text, offsets = [], []
        while not self.sees("`"):
            if self.at_end():
                raise self.fail("this ` is never closed", start)
            offsets.append(self.offsets[self.position])
            self.position += self.sees("\\\\", "\\`", "\\$") or (quoted and self.sees('\\"'))
            text.append(self.text[self.position])
            self.position += 1
        offsets.append(self.offsets[self.position])
        self.position += 1
        with self.nested():
            script = self.backquoted("".join(text), offsets)
        return Expansion(self.text[start : self.position], self.span(start), quoted, script=script)

    def dollar(self, quoted: bool) -> Expansion | None:
        start = self.position
        expansion = Expansion("", (0, 0), quoted)
        with self.nested():
            if self.sees("$((", "$["):
                self.position += 1
                expansion.argument = self.arithmetic()
            elif self.sees("$("):
                self.position += 2
                expansion.script = self.substitution()
            elif self.sees("${"):
                self.braced(expansion)
            elif name := _NAME.match(self.text, start + 1):
                expansion.name, self.position = name[0], name.end()
            else:
                return None
        expansion.source, expansion.span = self.text[start : self.position], self.span(start)
        return expansion

    def braced(self, expansion: Expansion) -> None:
        start = self.position
        self.position += 2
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

    def arithmetic(self) -> Parts:
        """The expansions inside arithmetic, which itself is not evaluated."""
        start, depth = self.position, 0
        parts: Parts = []
        while not self.at_end():
            depth += self.sees("(", "[") - self.sees(")", "]")
            parts += [part for part in self.part(quoted=True) if isinstance(part, Expansion)]
            if not depth:
                return parts
        raise self.fail("this bracket is never closed", start)
