"""Reads one word of a shell line, and notes how each of its characters was quoted."""

import re
from abc import ABC, abstractmethod
from bisect import bisect_left
from collections.abc import Callable
from functools import cached_property

from sya_expr.doctor.shell.launchers import NOT_LIKE_DASH
from sya_expr.doctor.shell.parsing.cursor import Cursor
from sya_expr.doctor.shell.syntax import (
    HOLE,
    VERBATIM,
    Arithmetic,
    ArrayValue,
    Assignment,
    Char,
    CommandSubstitution,
    Expansion,
    Hole,
    Length,
    OpaqueText,
    Parts,
    ProcessSubstitution,
    Script,
    UnknownSyntax,
    Variable,
    Word,
)

_ASSIGNMENT = re.compile(r"(?P<name>[A-Za-z_][A-Za-z0-9_]*)(?:\[.*\])?(?P<plus>\+?)=")
_SUBSCRIPTED = re.compile(r"([A-Za-z_][A-Za-z0-9_]*)\[")
_END_OF_ELEMENT = re.compile(r".{0,200}?\]\+?=")

# An inert word has no expansion but `$name` and the like of `${name:-text}`.
_LOOKS_BACK = r"\#?(?:\?|_\b|status|pipestatus|PIPESTATUS|LINENO)"
_INERT_BRACES = rf"""\$\{{(?!{_LOOKS_BACK})(?:\w+|[@*#])(?:(?::?[-+]|[#%])[^][{{}}$`"'\\=(]*)?\}}"""
_INERT_VARIABLE = rf"""{_INERT_BRACES}|\$\$|\$(?![({{\[']|{_LOOKS_BACK}|\w+\[)"""
_INERT_QUOTES = rf'"[^"\\$`\0]*(?:(?:\\.|{_INERT_VARIABLE})[^"\\$`\0]*)*"'
INERT = rf"""(?:[^ \t\n;&|()<>'"\\$`\0]+|'[^'\0]*'|{_INERT_QUOTES}|\\.|{_INERT_VARIABLE})+"""
_INERT = re.compile(INERT, re.DOTALL)

_QUOTED_RUN = re.compile(r"""[^\\$`"'}\n\0]+""")
_IN_BACKQUOTES = re.compile(r"[^\\`]+")
_ACTIVE = re.compile(r"\\.|[$`]", re.DOTALL)
_PARENTHESIS = re.compile(r"[()]")
_ZSH_FLAGGED = re.compile(r"\$[=^~+]+\w+")  # `$=list` and its kin
_ZSH_SUFFIX = re.compile(r"\[[^]]*\]|:[a-zA-Z]")
_SHORT_NAME = re.compile(r"[A-Za-z_][A-Za-z0-9_]*|[0-9?$!#@*-]")

# What may follow a `${`.
_PARAMETER = r"[A-Za-z_][A-Za-z0-9_]*|[0-9]+|[?$!#@*-]"
_LENGTH = re.compile(rf"#({_PARAMETER})(?=\}})")
_POSIX_FORM = re.compile(rf"({_PARAMETER})(:?[-+=?]|##?|%%?|(?=\}}))")
_WHOLE_ARRAY = re.compile(r"[#!]?\w+\[[@*]\]\}|!\w+[@*]\}")
_TRANSFORMED = re.compile(r"(?:\w+|[@*])(?:[/^,]|@[QEAaUuLKk]\})|(?:=|\([^)eP%#]*\))\w+\}")
_WITH_ARITHMETIC = re.compile(r"#?(?:\w+|[@*])[:\[]")
_INDIRECT = re.compile(r"!\w+(?:\}|:?[-+])")

_C_ESCAPE = re.compile(
    r"\\(?:x([0-9a-fA-F]{1,2})|u([0-9a-fA-F]{1,4})|U(000[0-9a-fA-F]{5})|([0-7]{1,3})|(.))", re.S
)
_C_LETTERS = dict(zip("abeEfnrtv\\'\"?", "\a\b\x1b\x1b\f\n\r\t\v\\'\"?", strict=True))


def as_assignment(word: Word) -> Assignment | None:
    if "=" not in word.source:
        return None
    if subscripted := _SUBSCRIPTED.match(word.source):
        return _as_assignment_to_element(word, subscripted[1])
    found = _ASSIGNMENT.match(word.source)
    if not found:
        return None

    def value_parts(_: Word) -> Parts:
        return word.parts[found.end() :]  # up to the `=`, each character is a part

    parts = value_parts if word.is_inert else value_parts(word)
    value = Word(word.source[found.end() :], word.span, parts, word.is_inert)
    return Assignment(found["name"], value, appends=bool(found["plus"]))


def _as_assignment_to_element(word: Word, name: str) -> Assignment | None:
    plain = word.plain  # it has a character for each part
    closing = _closing_bracket(plain, len(name))
    if closing is None or not plain.startswith(("]=", "]+="), closing):
        return None
    equals = plain.index("=", closing)
    value = Word(re.split(r"\]\+?=", word.source, maxsplit=1)[-1], word.span, word.parts[equals + 1 :])
    return Assignment(name, value, plain[closing + 1] == "+", subscript=word.parts[len(name) + 1 : closing])


def _closing_bracket(text: str, opening: int) -> int | None:
    depth = 0
    for index in range(opening, len(text)):
        if text[index] == "[":
            depth += 1
        elif text[index] == "]":
            depth -= 1
        if not depth:
            return index
    return None


class WordReader(Cursor, ABC):
    @abstractmethod
    def skip_blanks(self, newlines: bool = False) -> None:
        """Comments too."""

    @abstractmethod
    def substitution(self) -> Script:
        """The commands after `$(`, and its `)`."""

    @abstractmethod
    def backquoted(self, text: str, offsets: list[int]) -> Script | None:
        """The commands of `text`, or None if it is malformed."""

    def word(
        self, takes_strays: bool = False, may_close: bool = False, may_assign: bool = False
    ) -> Word | None:
        """With `takes_strays`, parentheses that were meant as arguments are read as part of the word."""
        start = self.position
        parts = self.subscripted_name() if may_assign else []
        inert = None if takes_strays or parts else _INERT.match(self.text, start)
        if inert and self.text[inert.end() : inert.end() + 1] in " \t\n;&|)":
            self.position = inert.end()
            return Word(inert[0], self.span(start), self.parts_on_demand, is_inert=True)

        while not self.at_end() and (char := self.text[self.position]) not in " \t\n;":
            if char not in "()|&<>":
                parts += self.part(quoted=False)
            elif takes_strays and self.is_stray(char, may_close):
                parts.append(self.stray(char))
            elif bracketed := self.bracketed(start):
                parts.append(bracketed)
            else:
                break
        if not parts:
            return None
        return Word(self.text[start : self.position], self.span(start), parts)

    def subscripted_name(self) -> Parts:
        """The `a[i << 1]` of an assignment, if one comes next. Within its brackets nothing ends the word."""
        found = _SUBSCRIPTED.match(self.text, self.position)
        if not found:
            return []
        is_assigned = _END_OF_ELEMENT.match(self.text, found.end()) is not None
        parts: Parts = [self.literal(quoted=False) for _ in found[0]]
        depth = 1
        while depth and not self.at_end():
            if self.sees("["):
                depth += 1
            elif self.sees("]"):
                depth -= 1
            elif self.sees(*" \t\n;&|()<>"):
                if not is_assigned or self.sees("\n"):
                    self.note_unsupported("a [ that is left open after a name")
                    break
                self.note_unsupported("a blank or an operator in a subscript", harmless_in=("bash",))
            parts += self.part(quoted=False)
        return parts

    def is_stray(self, char: str, may_close: bool) -> bool:
        return self.open_parentheses > 0 or char == "(" or (char == ")" and not may_close)

    def stray(self, char: str) -> Char:
        if char == "(":
            self.open_parentheses += 1
        elif char == ")" and self.open_parentheses:
            self.open_parentheses -= 1
        self.rejected = True
        self.position += 1
        return Char(char, self.span(self.position - 1), quoted=False, stray=True)

    @cached_property
    def parts_on_demand(self) -> Callable[[Word], Parts]:
        """One object for all the inert words, where `self._parts_of` would make a new one for each."""
        return self._parts_of

    def _parts_of(self, word: Word) -> Parts:
        """Goes back to read an inert word."""
        resume = self.position
        self.position = bisect_left(self.offsets, word.span[0])
        end = self.position + len(word.source)
        parts: Parts = []
        while self.position < end:
            parts += self.part(quoted=False)
        self.position = resume
        return parts

    def bracketed(self, word_start: int) -> Expansion | None:
        """`<(commands)`, the `(words)` of an array, or an extended pattern's `(a|b)`."""
        start = self.position
        before = self.text[word_start:start].replace("\\\n", "")
        expansion: Expansion | None = None
        self.descend()
        if self.takes("<(") or self.takes(">("):
            expansion = ProcessSubstitution(self.substitution())
        elif self.sees("(") and before.endswith("=") and _ASSIGNMENT.fullmatch(before):
            expansion = self.array()
        elif self.sees("(") and before.endswith(tuple("?*+@!")) and not self.sees("()"):
            # In zsh this is a qualifier of a pattern, which can run commands.
            kind = UnknownSyntax if self.shell == "zsh" else OpaqueText
            expansion = kind(parts=self.balanced())
        self.ascend()
        return self.finish(expansion, start, quoted=False) if expansion else None

    def array(self) -> ArrayValue:
        start = self.position
        array = ArrayValue()
        self.position += 1
        self.skip_blanks(newlines=True)
        while not self.takes(")"):
            word = self.word()
            if not word:
                raise self.fail("this ( is never closed", start)
            array.has_subscripts |= word.source.startswith("[")
            array.parts += [*word.parts, Char(" ", (word.span[1], word.span[1]), quoted=False)]
            self.skip_blanks(newlines=True)
        return array

    def document_parts(self, end: int) -> Parts:
        """The expansions of a here-document, from here to `end`."""
        parts: Parts = []
        while active := _ACTIVE.search(self.text, self.position, end):
            self.position = active.start()
            parts += [part for part in self.part(quoted=True) if isinstance(part, Expansion)]
        return parts

    def finish(self, expansion: Expansion, start: int, quoted: bool) -> Expansion:
        """Notes where an expansion stands, once it has been read."""
        expansion.as_read = expansion.source = self.text[start : self.position]
        expansion.span = self.span(start)
        expansion.quoted = quoted
        if HOLE in expansion.as_read:
            expansion.source = VERBATIM + self.reading.text[slice(*expansion.span)] + VERBATIM
        return expansion

    def part(self, quoted: bool) -> Parts:
        """What comes next, outside quotes or within double ones."""
        start = self.position
        char, following = self.text[start], self.text[start + 1 : start + 2]
        if char == "\\" and following and (not quoted or following in '$`"\\\n'):
            self.position += 2
            if following == "\n":
                return []
            return [Char(following, self.span(start), quoted=True, lost_backslash=True)]
        if char == "`":
            return [self.backquotes(quoted)]
        if not quoted and self.sees("'", '"', "$'", '$"'):
            return self.quotation()
        if char == "$" and (expansion := self.dollar(quoted)):
            return [self.finish(expansion, start, quoted)]
        return [self.literal(quoted)]

    def literal(self, quoted: bool) -> Char | Expansion:
        start = self.position
        run = _QUOTED_RUN.match(self.text, start) if quoted else None
        self.position = run.end() if run else start + 1
        text, span = self.text[start : self.position], self.span(start)
        if text == HOLE:
            return self.finish(Hole(), start, quoted)
        was_doubled = text == "\\" and span[1] - span[0] > 1
        return Char(text, span, quoted, lost_backslash=was_doubled)

    def quotation(self) -> Parts:
        start = self.position
        has_dollar = self.takes("$")
        quote = self.text[self.position]
        self.position += 1
        parts: Parts = []
        while not self.takes(quote):
            if self.at_end():
                raise self.fail(f"this {quote} is never closed", start)
            if quote == '"':
                parts += self.part(quoted=True)
            elif has_dollar and (escape := _C_ESCAPE.match(self.text, self.position)):
                self.position = escape.end()
                parts += [Char(char, self.span(escape.start()), quoted=True) for char in _unescaped(escape)]
            else:
                parts.append(self.literal(quoted=True))
        for part in parts:
            if isinstance(part, Hole):
                part.quote = quote

        if has_dollar and quote == "'" and "'" in self.text[start + 2 : self.position - 1]:
            self.note_unsupported("\\' in $'...', which ends the quotes in dash", harmless_in=NOT_LIKE_DASH)
        has_unknown_escape = any(isinstance(part, Char) and part.text == HOLE for part in parts)
        # One sh knows $'...', and another does not.
        if has_dollar and (self.shell == "sh" or has_unknown_escape):
            return [self.finish(OpaqueText(parts=parts), start, quoted=False)]
        return parts or [Char("", self.span(start), quoted=True)]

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
                continue
            if self.sees("\\\\", "\\`", "\\$") or (quoted and self.sees('\\"')):
                self.position += 1  # the backquotes take this backslash
            text.append(self.text[self.position])
            offsets.append(self.offsets[first])
            self.position += 1
        offsets.append(self.offsets[self.position])
        self.position += 1
        script = self.backquoted("".join(text), offsets)
        return self.finish(CommandSubstitution(script) if script else UnknownSyntax(), start, quoted)

    def dollar(self, quoted: bool) -> Expansion | None:
        if name := _SHORT_NAME.match(self.text, self.position + 1):
            return self.short_variable(name)
        if self.shell == "zsh" and (flagged := _ZSH_FLAGGED.match(self.text, self.position)):
            self.position = flagged.end()
            return UnknownSyntax()
        if not self.sees("$(", "${", "$["):
            return None
        self.descend()
        self.position += 1
        expansion = self.braced(quoted) if self.sees("{") else self.arithmetic()
        if not expansion:
            self.position += 1
            expansion = CommandSubstitution(self.substitution())
        self.ascend()
        return expansion

    def short_variable(self, name: re.Match[str]) -> Expansion:
        self.position = name.end()
        suffix = _ZSH_SUFFIX.match(self.text, name.end()) if self.shell == "zsh" else None
        if not suffix:
            return Variable(name[0])
        self.position = suffix.end()
        if "$(" in suffix[0] or "`" in suffix[0]:
            return UnknownSyntax()
        written = Char(name[0] + suffix[0], self.span(name.start()), quoted=True)
        return OpaqueText(has_arithmetic=suffix[0].startswith("["), parts=[written])

    def braced(self, quoted: bool) -> Expansion:
        start = self.position - 1
        self.position += 1
        expansion = self.start_of_braces()
        if isinstance(expansion, Variable) and expansion.operator.startswith(("#", "%")):
            quoted = False  # a pattern to remove is read as if there were no double quotes around the whole
        while not self.takes("}"):
            if self.at_end():
                raise self.fail("this ${ is never closed", start)
            if quoted and self.sees("\\}"):
                self.position += 1
            expansion.parts += self.quotation() if self.sees('"') else self.part(quoted)
        return expansion

    def start_of_braces(self) -> Expansion:
        """Tells the kind of a `${...}`, and moves past its name and operator if it is one of POSIX's."""
        text, start = self.text, self.position
        if found := _LENGTH.match(text, start):
            self.position = found.end()
            return Length(found[1])
        if found := _POSIX_FORM.match(text, start):
            self.position = found.end()
            return Variable(found[1], found[2])
        if _WHOLE_ARRAY.match(text, start) or _TRANSFORMED.match(text, start):
            return OpaqueText()
        if _WITH_ARITHMETIC.match(text, start):
            return OpaqueText(has_arithmetic=True)
        if _INDIRECT.match(text, start):
            return OpaqueText(has_arithmetic=True, is_indirect=True)
        return UnknownSyntax()

    def arithmetic(self) -> Arithmetic | None:
        """`((...))` or the old `[...]`. None if this is a subshell."""
        if self.sees("["):
            return Arithmetic(parts=self.balanced()[1:-1])
        if self.sees("((") and _closes_twice(self.text, self.position + 2):
            return Arithmetic(parts=self.balanced()[2:-2])
        return None

    def balanced(self) -> Parts:
        """From a bracket to the one that closes it."""
        start, depth = self.position, 0
        parts: Parts = []
        while not self.at_end():
            if self.sees("(", "["):
                depth += 1
            elif self.sees(")", "]"):
                depth -= 1
            if self.sees("$", "`", "\\"):
                parts += self.part(quoted=True)
            else:
                parts.append(self.literal(quoted=False))
            if not depth:
                return parts
        raise self.fail("this bracket is never closed", start)


def _unescaped(escape: re.Match[str]) -> str:
    """What an escape in `$'...'` stands for, or a HOLE if that is no character that we can hold."""
    byte, short, long, octal, letter = escape.groups()
    if letter == "c":
        return HOLE
    if letter:
        return _C_LETTERS.get(letter, escape[0])
    code = int(octal, 8) % 256 if octal else int(byte or short or long, 16)
    if code == 0 or 0xD800 <= code <= 0xDFFF:
        return HOLE
    is_raw_byte = code >= 0x80 and not (short or long)
    return chr(0xDC00 + code) if is_raw_byte else chr(code)


def _closes_twice(text: str, start: int) -> bool:
    """Whether the two parentheses before `start` close together, as those of `((cd x; ls) | wc)` do not."""
    depth = 0
    for found in _PARENTHESIS.finditer(text, start):
        depth += 1 if found[0] == "(" else -1
        if depth < 0:
            return text.startswith(")", found.end())
    return True
