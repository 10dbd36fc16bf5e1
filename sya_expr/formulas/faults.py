"""A formula's syntax errors in plain sentences. All three parsers use these."""

from sya_expr.errors import ExprError
from sya_expr.lexer import CLOSE, COMMA, FUNCTION, OPEN, OPERAND, STRAY, Token


def _fault(kind: str, sentence: str, token: Token | None) -> ExprError:
    return ExprError(kind, sentence, index=token.index if token else None)


def _unknown(token: Token) -> ExprError:
    if token.text in ")]}":
        return _fault("mismatch", "this bracket is not the partner of the last one that was opened", token)
    return _fault("unknown-symbol", "this is no number, name or operator of the grammar", token)


def operand_is_due(token: Token | None) -> ExprError:
    if token and token.kind == STRAY:
        return _unknown(token)
    sentence = f"`{token}` stands" if token else "the formula ends"
    return _fault("missing-operand", f"{sentence} where an operand is due", token)


def operator_is_due(token: Token) -> ExprError:
    if token.kind == STRAY:
        return _unknown(token)
    if token.kind == CLOSE:
        return _fault("unopened", f"this `{token}` has nothing to close", token)
    if token.kind == COMMA:
        return _fault("stray-comma", "a comma belongs only between the arguments of a function", token)
    if token.kind in (OPERAND, FUNCTION, OPEN):
        others = ", a call its brackets, and a word operator a grammar" * token.text.isidentifier()
        sentence = f"an operator is missing before this: a product needs its sign{others}"
        return _fault("missing-operator", sentence, token)
    return _fault("missing-operator", f"`{token}` is a prefix, and cannot follow an operand", token)


def unclosed(opening: Token) -> ExprError:
    return _fault("unclosed", f"this `{opening}` is never closed", opening)


def chain(token: Token) -> ExprError:
    return _fault("chain", f"`{token}` does not chain: use parentheses to say which goes first", token)
