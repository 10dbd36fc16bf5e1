"""The variants of the algorithm: each way to make each mistake, alone and together with others."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache, cached_property
from itertools import combinations

from sya_expr.teaching.marking import POWER_SIGNS
from sya_expr.teaching.marking.mistakes import (
    BRACKET_IN_OUTPUT,
    EQUAL_NOT_POPPED,
    NEVER_POPS,
    NO_PRECEDENCE,
    OPERANDS_SWAPPED,
    POPS_ONE,
    POWER_FROM_LEFT,
    REVERSED_GROUPING,
    STACK_NOT_EMPTIED,
    UNEVEN_LEVEL,
)

# The forms that each mistake takes. Where two mistakes give the same answers, the earlier is named.
FORMS = {
    POWER_FROM_LEFT: ["always"],
    # With "except for powers", those still group from the right.
    REVERSED_GROUPING: ["always", "except for powers"],
    EQUAL_NOT_POPPED: ["always"],
    POPS_ONE: ["always"],
    NO_PRECEDENCE: ["always", "except for powers"],
    NEVER_POPS: ["always"],
    # The operators that are ranked above the rest of their level. "/ +" is both of these.
    UNEVEN_LEVEL: ["/", "*", "+", "-", "/ +", "/ -", "* +", "* -"],
    # The last loop is missing, or is an `if`, or stops one too early.
    STACK_NOT_EMPTIED: ["leaves all", "leaves all but the top", "leaves the bottom"],
    # A `)` pops its `(` to the output, or leaves it there for the last loop.
    BRACKET_IN_OUTPUT: ["popped to the output", "left on the stack"],
    # For all operators, or only for those listed.
    OPERANDS_SWAPPED: ["always", "-", "/", "^", "- /"],
}


@dataclass(frozen=True)
class Variant:
    mistakes: tuple[tuple[str, str], ...] = ()  # each as its code and its form
    reverses: bool = False  # it makes prefix by reversal, and not by reading from the left

    @cached_property
    def forms(self) -> dict[str, str]:
        return dict(self.mistakes)

    @property
    def codes(self) -> list[str]:
        return list(self.forms)

    def has(self, code: str) -> bool:
        return code in self.forms

    def makes_with(self, code: str, operator: str) -> bool:
        """For a mistake whose forms list operators. There `^` stands for any sign of a power."""
        form = self.forms.get(code, "")
        listed_as = "^" if operator in POWER_SIGNS else operator
        return form == "always" or listed_as in form.split()

    def without(self, code: str) -> "Variant":
        return replace(self, mistakes=tuple(each for each in self.mistakes if each[0] != code))

    def with_only(self, code: str) -> "Variant":
        return replace(self, mistakes=((code, self.forms[code]),))


def variants_by_size(notation: str, goal: str) -> Iterator[list[Variant]]:
    """Those that lead from `notation` to `goal`: all with one mistake, then with two, then with three."""
    for size in 1, 2, 3:
        yield _variants(notation, goal, size)


def single_mistakes(notation: str, goal: str) -> list[Variant]:
    return _variants(notation, goal, 1)


@cache
def _variants(notation: str, goal: str, size: int) -> list[Variant]:
    directions = [True, False] if (notation, goal) == ("infix", "prefix") else [False]
    variants = []
    for reverses in directions:
        codes = _possible_codes(notation, goal, reverses)
        mistakes = [(code, form) for code in codes for form in FORMS[code]]
        variants += [Variant(chosen, reverses) for chosen in combinations(mistakes, size)]
    return [variant for variant in variants if _is_worth_trying(variant)]


def _possible_codes(notation: str, goal: str, reverses: bool) -> list[str]:
    if notation != "infix":  # there is no yard
        return [OPERANDS_SWAPPED]
    if reverses:
        impossible = [EQUAL_NOT_POPPED, OPERANDS_SWAPPED]
    elif goal == "postfix":
        impossible = [REVERSED_GROUPING, OPERANDS_SWAPPED]
    else:  # a second stack takes the yard's output, and has no place for a bracket
        impossible = [REVERSED_GROUPING, BRACKET_IN_OUTPUT]
    return [code for code in FORMS if code not in impossible]


def _is_worth_trying(variant: Variant) -> bool:
    """The more mistakes, the likelier a match by chance. So only the commonest of all may be a third."""
    has_two_forms_of_one = len(variant.codes) < len(variant.mistakes)
    if has_two_forms_of_one:
        return False
    return len(variant.without(POWER_FROM_LEFT).mistakes) <= 2
