"""Cuts a formula into tokens. It needs no spaces, because it always takes the longest token that fits."""

import re
from collections.abc import Iterator

from sya_expr.formulas import PARTNERS
from sya_expr.formulas.arithmetic import NUMERAL
from sya_expr.formulas.grammar import Grammar
from sya_expr.formulas.typeset import LOOK_ALIKES, SPACES
from sya_expr.lexer import CLOSE, COMMA, FUNCTION, OPEN, OPERAND, OPERATOR, STRAY, Token

_NAME = re.compile(r"π|[^\W\dπ²³¹⁰-⁹][^\Wπ²³¹⁰-⁹]*")
_SPACE = re.compile(f"[{SPACES}]*")


def scan(text: str, grammar: Grammar) -> Iterator[Token]:
    awaited: list[str] = []  # the closing brackets
    position, index = _skip_space(text, 0), 0
    while position < len(text):
        if found := NUMERAL.match(text, position):
            spelling, kind = found[0], OPERAND
        elif name := _name_at(text, position, grammar):
            spelling, kind = name, _kind_of_name(name, text, position, grammar)
        elif symbol := next((each for each in grammar.symbols if text.startswith(each, position)), None):
            spelling, kind = symbol, OPERATOR
        else:
            spelling, kind = text[position], _punctuation(text[position], awaited)
        token = Token(spelling, index, kind)
        token.column = position + 1
        yield token
        position, index = _skip_space(text, position + len(spelling)), index + 1


def _name_at(text: str, position: int, grammar: Grammar) -> str:
    """It ends at a letter that stands for an operator."""
    found = _NAME.match(text, position)
    name = found[0] if found else ""
    for at, char in enumerate(name):
        if char in LOOK_ALIKES and char in grammar.symbols:
            return name[:at]
    return name


def _kind_of_name(name: str, text: str, position: int, grammar: Grammar) -> str:
    if name in grammar.spellings:
        return OPERATOR
    is_called = text.startswith("(", _skip_space(text, position + len(name)))
    return FUNCTION if is_called and name != "π" else OPERAND


def _skip_space(text: str, position: int) -> int:
    return found.end() if (found := _SPACE.match(text, position)) else position


def _punctuation(char: str, awaited: list[str]) -> str:
    if char in PARTNERS:
        awaited.append(PARTNERS[char])
        return OPEN
    if char in PARTNERS.values():
        return CLOSE if not awaited or awaited.pop() == char else STRAY
    return COMMA if char == "," else STRAY
