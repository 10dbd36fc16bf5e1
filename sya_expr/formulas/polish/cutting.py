"""Cuts postfix or prefix into tokens, and gives each its role.

People write these in several ways: `12 4 -`, `PQ+R*`, `3, -4, +`. So there are several ways to cut a text.
They differ in how many operands they find, and the one that is sound is taken.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from sya_expr.formulas.arithmetic import CONSTANTS, NUMERAL, usual_arity
from sya_expr.formulas.grammar import Grammar, call_of
from sya_expr.formulas.operands import is_number
from sya_expr.formulas.polish import lists
from sya_expr.formulas.polish.reader import is_sound, lacks_operands
from sya_expr.formulas.scanner import scan
from sya_expr.formulas.typeset import SPACES, plain_name
from sya_expr.lexer import FUNCTION, OPERAND, OPERATOR, POSTFIX, PREFIX, Token

_WORD = re.compile(f"[()]|[^{SPACES},()]+")
_COUNTED = re.compile(r"(\w+):([0-9]{1,3})")  # a call with its number of arguments, as in f:3


class Way(NamedTuple):
    splits_letters: bool = False  # `ab` is two operands
    splits_digits: bool = False  # and so is `73`
    splits_symbols: bool = False  # `**` is two operators, though the grammar has it as one
    has_signs: bool = False  # the word `-4` is a negative number


_BY_CHARACTER = Way(splits_letters=True, splits_digits=True)
# Where there are spaces, digits stay together: `12 +` more likely lacks an operand than means 1 + 2.
_WAYS_WITH_SPACES = [
    Way(),
    Way(has_signs=True),
    Way(splits_letters=True),
    Way(splits_letters=True, has_signs=True),
]
_WAYS_WITHOUT = [
    Way(),
    _BY_CHARACTER,
    Way(splits_letters=True, splits_digits=True, splits_symbols=True),
    Way(has_signs=True),
]


def has_several_words(text: str) -> bool:
    """Words stand between spaces and commas. A round bracket is a word by itself."""
    return len(_WORD.findall(text)) > 1


def cut(text: str, notation: str, grammar: Grammar) -> list[Token]:
    """If no way is sound, the tokens of the likeliest, for the reader to find the fault in."""
    ways = _WAYS_WITH_SPACES if has_several_words(text) else _WAYS_WITHOUT
    for way in ways:
        with_names = _Cutter(notation, grammar, way).tokens(text)
        # `max` is a variable if the text is sound so, and otherwise the function.
        for tokens in with_names, _with_known_functions(with_names):
            if is_sound(tokens, notation):
                return tokens
    return _likeliest_tokens(text, notation, grammar)


def _likeliest_tokens(text: str, notation: str, grammar: Grammar) -> list[Token]:
    def cut_in(way: Way) -> list[Token]:
        return _with_known_functions(_Cutter(notation, grammar, way).tokens(text))

    if not has_several_words(text):
        return cut_in(_BY_CHARACTER)
    has_capitals_in_a_row = re.search("[A-Z]{2}", text) is not None
    if has_capitals_in_a_row and lacks_operands(cut_in(Way()), notation):  # as `AB+ C* +` does
        return cut_in(Way(splits_letters=True))
    return cut_in(Way())


def _with_known_functions(tokens: list[Token]) -> list[Token]:
    def in_its_role(token: Token) -> Token:
        if token.kind == OPERAND and (arity := usual_arity(plain_name(token.text))):
            return token.in_role(FUNCTION, call_of(token.text, arity))
        return token

    return [in_its_role(token) for token in tokens]


@dataclass
class _Cutter:
    notation: str
    grammar: Grammar
    way: Way

    def tokens(self, text: str) -> list[Token]:
        tokens = []
        for word in _WORD.finditer(text):
            for token in self.of_word(word[0]):
                token.column += word.start()
                tokens.append(token)
        # An S-expression has spaces. Were letters split, `sqrt(area)` would be one.
        if self.notation == "prefix" and not self.way.splits_letters:
            tokens = lists.without_brackets(tokens, self.grammar) or tokens
        for index, token in enumerate(tokens):
            token.index = index
        return tokens

    def of_word(self, word: str) -> list[Token]:
        """Their columns count from the start of the word."""
        if token := self.marked_sign(word) or self.counted_call(word):
            token.column = 1
            return [token]
        tokens = list(scan(word, self.grammar))
        if self.way.has_signs and (number := self.signed_number(tokens)):
            return number
        return [self.in_its_role(part) for token in tokens for part in self.split(token)]

    def marked_sign(self, word: str) -> Token | None:
        """`u-`"""
        row = self.grammar.before_operand(word[1:])
        if word.startswith("u") and row and not row.spelling.isidentifier():
            return Token(word[1:], 0, PREFIX, row)
        return None

    def counted_call(self, word: str) -> Token | None:
        """`f:3`, or `minus:1` for a prefix that is a word."""
        if not (found := _COUNTED.fullmatch(word)) or NUMERAL.match(word):
            return None
        name, arity = found[1], int(found[2])
        if name not in self.grammar.spellings:
            return Token(name, 0, FUNCTION, call_of(name, arity))
        if arity == 1 and (row := self.grammar.before_operand(name)):
            return Token(name, 0, PREFIX, row)
        return None

    def signed_number(self, tokens: list[Token]) -> list[Token] | None:
        """As in infix, the sign is an operator. In postfix it moves behind its number."""
        if len(tokens) != 2 or not is_number(tokens[1]):
            return None
        row = self.grammar.before_operand(tokens[0].text)
        if not row or row.spelling not in ("+", "-"):
            return None
        sign, number = tokens[0].in_role(PREFIX, row), tokens[1]
        return [sign, number] if self.notation == "prefix" else [number, sign]

    def split(self, token: Token) -> Iterator[Token]:
        if not self.is_several(token):
            yield token
            return
        for offset, char in enumerate(token.text):
            part = next(scan(char, self.grammar))
            part.column = token.column + offset
            yield part

    def is_several(self, token: Token) -> bool:
        if token.kind == OPERATOR:
            return self.way.splits_symbols and not token.text.isidentifier()
        if token.kind != OPERAND or usual_arity(plain_name(token.text)):
            return False
        if token.text.isalpha():
            is_a_constant = token.text in CONSTANTS and not self.way.splits_digits  # `pi`, between spaces
            return self.way.splits_letters and not is_a_constant
        return self.way.splits_digits and "." not in token.text

    def in_its_role(self, token: Token) -> Token:
        """With no mark, `-` is the one that takes two operands."""
        if token.kind != OPERATOR:
            return token
        if row := self.grammar.after_operand(token.text):
            return token.in_role(OPERATOR if row.position == "infix" else POSTFIX, row)
        return token.in_role(PREFIX, self.grammar.before_operand(token.text))
