"""The dialect and the locale of a run, and how a value reads in them."""

from sya_expr.errors import BadPattern, ExprError
from sya_expr.text import C_LOCALE
from sya_expr.values import DIGITS_IN_64_BITS, HIGHEST, LOWEST, SMALL_DIGITS, OnlyText

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from sya_expr.bre.compiler import Program
    from sya_expr.bre.matcher import Match
    from sya_expr.dialects import Dialect
    from sya_expr.text import Locale
    from sya_expr.values import Integer, Value


class Context:
    """Every operator reads its operands through this."""

    __slots__ = ("alphabet", "dialect", "locale", "numerals", "pattern_alphabet", "warnings")

    def __init__(self, dialect: "Dialect", locale: "Locale") -> None:
        self.dialect = dialect
        self.locale = locale
        # The locale that text is counted and ordered in, and the one that it is matched in.
        self.alphabet = locale if dialect.follows_locale else C_LOCALE
        self.pattern_alphabet = locale if dialect.patterns_follow_locale else C_LOCALE
        self.numerals = dialect  # whose integers these are, which FreeBSD's -e changes for one call
        self.warnings: list[str] = []

    def integer(self, value: "Value") -> "Integer | None":
        """The integer that `value` is or spells, if any."""
        if not isinstance(value, str):
            return value
        if len(value) <= DIGITS_IN_64_BITS and value.isdigit() and value.isascii() and type(value) is str:
            return int(value)  # by far the commonest, and a batch spends a tenth of its time here
        if not (value.removeprefix("-").isdigit() and value.isascii()) or type(value) is OnlyText:
            return self._padded_integer(value) if self.numerals.reads_padded_integers else None
        return self._long_integer(value)

    def _padded_integer(self, text: str) -> "Integer | None":
        """C's `strtoll` also takes white space and a plus sign before the digits."""
        if not text and self.numerals.reads_empty_as_zero:
            return 0
        text = text.lstrip(" \t\n\v\f\r")
        digits = text[1:] if text.startswith(("+", "-")) else text
        return self._long_integer(text) if digits.isdigit() and digits.isascii() else None

    def _long_integer(self, digits: str) -> "Integer":
        if len(digits) <= SMALL_DIGITS:
            number: Integer = int(digits)
        else:
            from sya_expr import bignum

            number = bignum.read(digits)
        return max(LOWEST, min(number, HIGHEST)) if self.dialect.past_64_bits == "wrap" else number

    def string(self, value: "Value") -> str:
        return value if isinstance(value, str) else str(value)

    def letters(self, value: "Value", alphabet: "Locale | None" = None) -> str:
        """`value` as a string of the alphabet."""
        text, alphabet = self.string(value), alphabet or self.alphabet
        return text if alphabet is self.locale else alphabet.decode(self.locale.encode(text))

    def from_letters(self, text: str) -> str:
        return text if self.alphabet is self.locale else self.locale.decode(self.locale.encode(text))

    def is_false(self, value: "Value") -> bool:
        if not value or not isinstance(value, str):
            return not value
        if value[-1] != "0" or type(value) is OnlyText:
            return False
        if self.numerals.reads_empty_as_zero:
            return self.integer(value) == 0
        return value == "0" or not (
            self.dialect.only_plain_zero_is_false or value.removeprefix("-").lstrip("0")
        )

    def tested(self, value: "Value") -> "Value":
        """`value` once its truth has been asked for, which may turn `007` into 7."""
        number = self.integer(value) if self.dialect.respells_tested_integers else None
        return number if number is not None and LOWEST <= number <= HIGHEST else value

    def search(self, pattern: str, subject: str) -> "tuple[Program, Match | None]":
        # Imported here, so that arithmetic does not pay for loading the matcher.
        import sya_expr.bre

        try:
            return sya_expr.bre.search(pattern, subject, self.dialect, self.pattern_alphabet)
        except BadPattern as fault:
            raise self.error(fault.kind, pattern) from None

    def fault(self, kind: str, token: "Any") -> ExprError:
        """A syntax error at `token`."""
        return self.error(kind, token.text, token.index)

    def error(self, kind: str, culprit: str = "", index: int | None = None) -> ExprError:
        """The dialect's wording of a fault, ready to raise."""
        message = self.dialect.messages[kind]
        if "%q" in message:
            return ExprError(
                kind, message.replace("%q", self.locale.quote(culprit)), index=index, culprit=culprit
            )
        return ExprError(kind, message.replace("%s", self.from_letters(culprit)), index=index)
