"""How one token is written: plainly, and in postfix and prefix, where no position tells its role."""

from typing import cast

from sya_expr.formulas.arithmetic import usual_arity
from sya_expr.formulas.grammar import Row
from sya_expr.formulas.typeset import plain_name
from sya_expr.lexer import FUNCTION, OPERAND, Token


def row_of(token: Token) -> Row:
    """The row of a formula's operator or call."""
    return cast(Row, token.operator)


def plain(token: Token) -> str:
    """As the grammar spells it, and not as it was typeset."""
    row = getattr(token, "operator", None)
    return row.spelling if row else plain_name(token.text)


def marked(text: str, token: Token) -> str:
    """`text`, with a mark if the token is a prefix that could be taken for another operator: `u-`."""
    row = getattr(token, "operator", None)
    if not isinstance(row, Row) or not row.needs_mark:
        return text
    return f"{text}:1" if row.spelling.isidentifier() else f"u{text}"


def polish_words(tokens: list[Token]) -> list[str]:
    """The tokens of a whole formula. A call counts its arguments, as in `f:3`, unless they are the usual."""
    # With a variable named `max`, a bare `max` is that, and so no call may go bare.
    has_clash = any(token.kind == OPERAND and usual_arity(plain(token)) for token in tokens)
    words = []
    for token in tokens:
        word = marked(plain(token), token)
        if token.kind == FUNCTION and (has_clash or token.operator.arity != usual_arity(word)):
            word += f":{token.operator.arity}"
        words.append(word)
    return words
