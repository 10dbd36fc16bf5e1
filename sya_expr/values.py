"""What a value is: when it is an integer, when it is false, and how it is spelled.

A value is a string until an operator needs a number. Small integers are `int`. Big ones are
`Decimal` (see `bignum`), because `int` takes quadratic time to read and to print.
"""

from sya_expr.errors import ExprError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from decimal import Decimal
    from typing import TypeAlias

    from sya_expr.bre.compiler import Program
    from sya_expr.bre.match import Match
    from sya_expr.dialects import Dialect
    from sya_expr.text import Locale

    Integer: TypeAlias = int | Decimal
    Value: TypeAlias = str | int | Decimal

# The product of two small integers stays below the lowest digit limit that Python allows, 640.
SMALL_DIGITS = 300
SMALL = 10**SMALL_DIGITS


class Context:
    """The dialect and the locale of a run. Every operator reads its operands through this."""

    __slots__ = ("dialect", "locale")

    def __init__(self, dialect: "Dialect", locale: "Locale") -> None:
        self.dialect = dialect
        self.locale = locale

    def integer(self, value: "Value") -> "Integer | None":
        """The integer that `value` is or spells, if any."""
        if not isinstance(value, str):
            return value
        if not (value.removeprefix("-").isdigit() and value.isascii()):
            return None
        if len(value) <= SMALL_DIGITS:
            return int(value)
        from sya_expr import bignum

        return bignum.read(value)

    def string(self, value: "Value") -> str:
        return str(value)

    def is_false(self, value: "Value") -> bool:
        if not isinstance(value, str):
            return not value
        return not value or (value[-1] == "0" and not value.removeprefix("-").lstrip("0"))

    def search(self, pattern: str, subject: str) -> "tuple[Program, Match | None]":
        # Imported here, so that arithmetic does not pay for loading the matcher.
        import sya_expr.bre

        return sya_expr.bre.search(pattern, subject, self)

    def error(self, kind: str, culprit: str = "", index: int | None = None) -> ExprError:
        """The dialect's wording of a fault, ready to raise."""
        message = self.dialect.messages[kind]
        if "%q" in message:
            message = message.replace("%q", self.locale.quote(culprit))
        return ExprError(kind, message, index=index)
