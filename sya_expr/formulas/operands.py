"""The number that each operand stands for. A name that has none is just a letter."""

from collections.abc import Iterable, Mapping

from sya_expr.errors import ExprError
from sya_expr.formulas.arithmetic import CONSTANTS, NUMERAL, Number, read_number
from sya_expr.formulas.typeset import plain_name
from sya_expr.lexer import OPERAND, Token
from sya_expr.visible import show


def read_values(settings: Mapping[str, object]) -> dict[str, Number]:
    values: dict[str, Number] = {}
    for name, value in settings.items():
        try:
            values[name] = read_number(str(value).strip().replace("−", "-"))
        except (ValueError, ZeroDivisionError):
            raise _bad_value(name, value) from None
        if not name.isidentifier():
            raise _bad_value(name, value)
    return values


def read_settings(settings: Iterable[str]) -> dict[str, Number]:
    """From texts such as `x=3`."""
    parts = (setting.partition("=") for setting in settings)
    return read_values({name: value for name, _, value in parts})


def _bad_value(name: str, value: object) -> ExprError:
    given = show(f"{name}={value}", 30, quoted=True)
    return ExprError("bad-value", f"a value is given as in x=3 or x=-7/2, not {given}")


def is_number(token: Token) -> bool:
    return token.kind == OPERAND and NUMERAL.match(token.text) is not None


def is_name(token: Token) -> bool:
    return token.kind == OPERAND and not is_number(token)


def numbers_of_names(tokens: Iterable[Token], values: Mapping[str, Number]) -> dict[str, Number | None]:
    """Each name among the tokens, with its given value, or that of its constant, or None."""
    known = {**CONSTANTS, **values}
    names = [token.text for token in tokens if is_name(token)]
    numbers = {name: known.get(name, known.get(plain_name(name))) for name in names}
    if None in numbers.values() and "e" not in values:
        # In d*e+f, it is a letter like the others.
        numbers |= {name: values.get(name) for name in names if plain_name(name) == "e"}
    return numbers


def value_of(token: Token, numbers: Mapping[str, Number | None]) -> Number | None:
    if is_name(token):
        return numbers[token.text]
    try:
        return read_number(token.text)
    except ExprError as error:
        error.index = token.index
        raise
