"""Reads the shell's own arithmetic: which variables it may set, and for the usual forms a tree."""

import re
from dataclasses import dataclass

from sya_expr.doctor.shell.builtins import ANY_VARIABLE
from sya_expr.doctor.shell.syntax import (
    HOLE,
    NAME,
    Arithmetic,
    ArrayValue,
    Expansion,
    OpaqueText,
    Parts,
    Variable,
    expansions_in,
    text_with_holes,
)

_ASSIGNS = r"(?:<<|>>|[-+*/%&|^])=|(?<![=!<>])=(?!=)|\+\+|--"
_ANY_ASSIGNMENT = re.compile(_ASSIGNS)
_ASSIGNS_UNKNOWN_NAME = re.compile(rf"""[\0$][\w"]*(?:\[.*\])?\s*(?:{_ASSIGNS})|(?:\+\+|--)\s*[\w"]*[\0$]""")
_TOKEN = re.compile(r"[\w\0#.]+|\+\+|--|[-+*/%<>=!]=|\*\*|&&|\|\||<<|>>|\S")
_NUMBER = re.compile(r"0|[1-9][0-9]{0,17}")
_PRECEDENCE = {"==": 1, "!=": 1, "<": 2, "<=": 2, ">": 2, ">=": 2, "+": 3, "-": 3, "*": 4, "/": 4, "%": 4}
_TIGHTEST = 5
_MOST_TOKENS = 100


@dataclass(frozen=True)
class Operation:
    symbol: str
    left: "Expression"
    right: "Expression"


@dataclass(frozen=True)
class Pasted:
    """An expansion, whose text is put into the expression before that is read."""

    expansion: Expansion
    follows_minus: bool  # a negative value would make `--` of the two signs


# A number, or the name of a variable.
Expression = int | str | Pasted | Operation


@dataclass(frozen=True)
class Statement:
    """`target = value`, or with no target a value alone."""

    value: Expression
    target: str = ""


def names_set_by_arithmetic(text: str) -> list[str]:
    """All that it may set, whatever its form. The list may hold ANY_VARIABLE."""
    if not _ANY_ASSIGNMENT.search(text):
        return []
    if _ASSIGNS_UNKNOWN_NAME.search(text):
        return [ANY_VARIABLE]
    return NAME.findall(text)


def has_arithmetic(part: Expansion) -> bool:
    """Whether some of its parts are read as arithmetic."""
    match part:
        case Arithmetic() | OpaqueText(has_arithmetic=True) | ArrayValue(has_subscripts=True):
            return True
    return False


def names_set_by_expansions(parts: Parts) -> list[str]:
    names = []
    for part in expansions_in(parts):
        if isinstance(part, Variable) and part.operator.endswith("="):
            names.append(part.name)
        elif has_arithmetic(part):
            names += names_set_by_arithmetic(text_with_holes(part.parts))
    return names


def statements_of(parts: Parts) -> list[Statement] | None:
    """The pieces between its commas. None if it has more than assignments, `+ - * / %` and comparisons."""
    try:
        return _Parser(parts).statements()
    except _OtherForm:
        return None


class _OtherForm(Exception):
    pass


class _Parser:
    """Precedence climbing."""

    def __init__(self, parts: Parts) -> None:
        text = text_with_holes(parts)
        self.tokens = _TOKEN.findall(text)
        if len(self.tokens) > _MOST_TOKENS:
            raise _OtherForm
        expansions = [part for part in parts if isinstance(part, Expansion)]
        self.pasted = (
            Pasted(expansion, follows_minus=before.endswith("-"))
            for expansion, before in zip(expansions, text.split(HOLE), strict=False)
        )

    def takes(self, token: str) -> bool:
        if self.tokens[:1] != [token]:
            return False
        del self.tokens[0]
        return True

    def statements(self) -> list[Statement]:
        if not self.tokens:
            return []
        statements = [self.statement()]
        while self.takes(","):
            statements.append(self.statement())
        if self.tokens:
            raise _OtherForm
        return statements

    def statement(self) -> Statement:
        match self.tokens[:2]:
            case [name, "++" | "--" as step] | ["++" | "--" as step, name] if NAME.fullmatch(name):
                del self.tokens[:2]
                return Statement(Operation(step[0], name, 1), name)
            case [name, "="] if NAME.fullmatch(name):
                del self.tokens[:2]
                return Statement(self.expression(), name)
            case [name, "+=" | "-=" | "*=" | "/=" | "%=" as operator] if NAME.fullmatch(name):
                del self.tokens[:2]
                return Statement(Operation(operator[0], name, self.expression()), name)
        return Statement(self.expression())

    def expression(self, least: int = 1) -> Expression:
        left = self.operand()
        while self.tokens and _PRECEDENCE.get(self.tokens[0], 0) >= least:
            symbol = self.tokens.pop(0)
            left = Operation(symbol, left, self.expression(_PRECEDENCE[symbol] + 1))
        return left

    def operand(self) -> Expression:
        if self.takes("-"):
            return Operation("-", 0, self.expression(_TIGHTEST))
        if self.takes("("):
            inner = self.expression()
            if not self.takes(")"):
                raise _OtherForm
            return inner
        token = self.tokens.pop(0) if self.tokens else ""
        if token == HOLE:
            return next(self.pasted)
        if _NUMBER.fullmatch(token):
            return int(token)
        if NAME.fullmatch(token):
            return token
        raise _OtherForm
