"""The mistakes that have a name, and what to tell a student about each."""

from dataclasses import dataclass

POWER_FROM_LEFT = "power-from-left"
REVERSED_GROUPING = "reversed-grouping"
EQUAL_NOT_POPPED = "equal-not-popped"
POPS_ONE = "pops-one"
NO_PRECEDENCE = "no-precedence"
NEVER_POPS = "never-pops"
UNEVEN_LEVEL = "uneven-level"
STACK_NOT_EMPTIED = "stack-not-emptied"
BRACKET_IN_OUTPUT = "bracket-in-output"
OPERANDS_SWAPPED = "operands-swapped"
# These three are not variants of the algorithm.
CRASH = "crash"
MISSING = "missing"
UNEXPLAINED = "unexplained"


@dataclass(frozen=True)
class Wording:
    message: str  # true of a program, and of a student who works by hand
    advice: str  # what to look for in the code


WORDINGS = {
    POWER_FROM_LEFT: Wording(
        "Powers are grouped from the left, and should be from the right.",
        "Look at the test for popping: between two power signs, it has to decide the other way "
        "than between two minus signs.",
    ),
    REVERSED_GROUPING: Wording(
        "The formula is reversed to make prefix, but its grouping is not turned round.",
        "Look at the test for popping: on reversed input, an operator of equal precedence "
        "stays on the stack, unless it groups from the right.",
    ),
    EQUAL_NOT_POPPED: Wording(
        "An operator of equal precedence is not popped.",
        "Look for > or < in the test for popping, where >= or <= is needed.",
    ),
    POPS_ONE: Wording(
        "Only one operator is popped, where several should be.",
        "Look for an `if` around the pop that comes before a push: it has to be a loop.",
    ),
    NO_PRECEDENCE: Wording(
        "All operators are ranked alike.",
        "See that your precedence function gives different numbers for + and *, "
        "and that the test for popping compares them.",
    ),
    NEVER_POPS: Wording(
        "Nothing is popped before an operator is pushed.",
        "Look for a loop before the push that is missing, or whose condition is never true.",
    ),
    UNEVEN_LEVEL: Wording(
        "Two operators of the same precedence are ranked apart.",
        "Look at your table of precedence: * and / need the same number, and so do + and -.",
    ),
    STACK_NOT_EMPTIED: Wording(
        "Operators are left on the stack at the end.",
        "Look after the main loop, for a loop that pops until the stack is empty.",
    ),
    BRACKET_IN_OUTPUT: Wording(
        "A parenthesis goes to the output.",
        "Look at how parentheses are handled: only a ) takes its ( off the stack, and neither is output.",
    ),
    OPERANDS_SWAPPED: Wording(
        "The two operands of an operator are taken in the wrong order.",
        "Look at the two pops: the first gives the right operand, or the left one if you read backwards.",
    ),
    CRASH: Wording(
        "The program gives no answer to some formulas.",
        "Look for a pop or a peek on an empty stack, a token that your table lacks, "
        "or a loop that does not move on.",
    ),
    MISSING: Wording(
        "The program lacks something that is required.",
        "Look at how the input is cut into tokens, and at your table of operators.",
    ),
    UNEXPLAINED: Wording(
        "The answer is wrong, in none of the ways that have a name.",
        "Print your stack and your output after each token, and compare them with the steps.",
    ),
}
