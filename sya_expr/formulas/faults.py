"""A formula's syntax errors in plain sentences. All the parsers use these."""

from sya_expr.errors import ExprError
from sya_expr.formulas import PARTNERS, typeset
from sya_expr.lexer import CLOSE, COMMA, FUNCTION, OPEN, OPERAND, STRAY, Token
from sya_expr.visible import count, show


def _fault(kind: str, sentence: str, token: Token | None) -> ExprError:
    return ExprError(kind, sentence, index=token.index if token else None)


def _unknown(token: Token) -> ExprError:
    if token.text in PARTNERS.values():
        return _fault("mismatch", "this bracket is not the partner of the last one that was opened", token)
    sentence = "this is no number, name or operator of the grammar"
    if not token.text.isascii():
        sentence += f": {typeset.describe(token.text)}"
    return _fault("unknown-symbol", sentence, token)


# In infix.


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
        sentence = "a comma belongs only between the arguments of a function; a number is written as 1000.5"
        return _fault("stray-comma", sentence, token)
    if token.kind in (OPERAND, FUNCTION, OPEN):
        sentence = "an operator is missing before this: a product needs its sign"
        if token.text == "[":
            sentence += ", and there are no subscripts"
        elif token.text.isidentifier():
            sentence += ", a call its brackets, and a word operator a grammar"
        return _fault("missing-operator", sentence, token)
    return _fault("missing-operator", f"`{token}` is a prefix, and cannot follow an operand", token)


def unclosed(opening: Token) -> ExprError:
    return _fault("unclosed", f"this `{opening}` is never closed", opening)


def chain(token: Token) -> ExprError:
    return _fault("chain", f"`{token}` does not chain: use parentheses to say which goes first", token)


# In postfix and prefix.


def too_few_operands(token: Token, stack: list[Token], notation: str) -> ExprError:
    side = "after" if notation == "prefix" else "before"
    found = f"only {len(stack)}" if stack else "none"
    sentence = (
        f"in {notation}, `{token}` takes {count(token.operator.arity, 'operand')} and has {found} {side} it"
    )
    if token.operator.spelling == "-" and len(stack) == 1:
        sentence += "; a unary minus is written `u-`"
    elif len(stack) == 1 and len(stack[0].text) > 1 and stack[0].text.isdigit():
        sentence += f"; where there are spaces, {show(stack[0].text, 10)} is one number"
    return _fault("missing-operand", sentence, token)


def not_one_left(stack: list[Token], notation: str) -> ExprError:
    if not stack:
        return operand_is_due(None)
    sentence = f"in {notation}, {len(stack)} operands are left over, with no operator to join them"
    first, second = stack[:2]
    were_one_word = (
        first.kind == OPERAND and second.kind == OPERAND and abs(first.column - second.column) == 1
    )
    if were_one_word:
        sentence += "; with no spaces, each character is an operand"
    elif stack[-1].kind == OPERAND and stack[-1].text.isidentifier():
        name = show(stack[-1].text, 10)
        call = f"{name}:{len(stack) - 1}"
        sentence += f"; to join them, `{name}` has to be in the grammar, or written as the call `{call}`"
    # The one that was read first is the one that no operator reached.
    return _fault("missing-operator", sentence, first)


def not_in_polish(token: Token, notation: str) -> ExprError:
    if token.text not in PARTNERS and token.text not in PARTNERS.values():
        return _unknown(token)
    if notation == "postfix":
        return _fault("bracket", "postfix has no brackets", token)
    sentence = "prefix has no brackets, unless each pair holds one operator and as many operands as it takes"
    return _fault("bracket", sentence, token)
