"""What a variable may hold. Where that is not known, there is None in place of a `Value`."""

import re
from typing import NamedTuple

from sya_expr.doctor.shell.ranges import Range
from sya_expr.doctor.shell.syntax import HOLE

# As both expr and the shell read it: no padding, no plus sign and no leading zero.
PLAIN_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,17}")
INTEGER_CHARACTERS = "-0123456789"

NOT_SET = HOLE  # among the texts of a value. No real text can be this one
EMPTY_TEXTS = frozenset({"", NOT_SET})
_MOST_TEXTS = 4


class Value(NamedTuple):
    """It is one of the `texts`, or a plain integer among the `integers`."""

    texts: frozenset[str] = frozenset()
    integers: Range | None = None
    # The script has looked at it, and may keep this value from some commands in ways that we do not follow.
    # So no call is blamed for it.
    was_examined: bool = False

    @property
    def text(self) -> str | None:
        """If it can be only one."""
        if self.integers:
            is_exact = not self.texts and self.integers.low == self.integers.high
            return str(self.integers.low) if is_exact else None
        if self.texts <= EMPTY_TEXTS:
            return ""
        return min(self.texts) if len(self.texts) == 1 else None

    @property
    def is_unset(self) -> bool:
        return self.texts == {NOT_SET} and not self.integers

    @property
    def range(self) -> Range | None:
        """If it is sure to be a plain integer."""
        return None if self.texts else self.integers


UNSET_VALUE = Value(frozenset({NOT_SET}))


def of_text(text: str) -> Value | None:
    if PLAIN_INTEGER.fullmatch(text):
        return Value(integers=Range.of(int(text)))
    return None if HOLE in text else Value(frozenset({text}))


def of_range(integers: Range | None) -> Value | None:
    return Value(integers=integers) if integers else None


def join(first: Value | None, second: Value | None) -> Value | None:
    """What holds whichever of the two is the real one."""
    if first is None or second is None:
        return None
    texts = first.texts if second.texts <= first.texts else first.texts | second.texts
    if len(texts) > _MOST_TEXTS:
        return None
    integers = first.integers or second.integers
    if first.integers and second.integers:
        integers = first.integers.join(second.integers)
    return Value(texts, integers, first.was_examined or second.was_examined)


def widened(earlier: Value, later: Value) -> Value | None:
    if not (earlier.integers and later.integers):
        return later
    integers = earlier.integers.widened(later.integers)
    return later._replace(integers=integers) if integers else None


class Argument(NamedTuple):
    """A word once it is expanded."""

    text: str  # with a HOLE for each piece that is not known
    value: Value | None
    may_split: bool = False  # it may be several arguments, or none

    @property
    def range(self) -> Range | None:
        return self.value.range if self.value and not self.may_split else None


ANY_ARGUMENTS = Argument(HOLE, None, may_split=True)
