"""What we know of the output of a few programs."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from sya_expr.doctor.shell.ranges import ANY_COUNT, Range
from sya_expr.doctor.shell.syntax import HOLE
from sya_expr.doctor.shell.values import Value, of_range


class Argument(NamedTuple):
    """A word once it is expanded."""

    text: str  # with a HOLE for each piece that is not known
    value: Value | None
    may_split: bool = False  # it may be several arguments, or none

    @property
    def range(self) -> Range | None:
        return self.value.range if self.value and not self.may_split else None


ANY_ARGUMENTS = Argument(HOLE, None, may_split=True)

# Gives what a program prints for these arguments, without the newline at its end.
Output = Callable[[Sequence[Argument]], Value | None]
Programs = Mapping[str, Output]


def output_of_date(args: Sequence[Argument]) -> Value | None:
    """The seconds since 1970 grow as a counter does."""
    texts = [arg.text for arg in args]
    return of_range(ANY_COUNT) if texts in (["+%s"], ["-u", "+%s"]) else None
