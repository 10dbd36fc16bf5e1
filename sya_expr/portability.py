"""Runs an expression in every dialect, and finds which rules make the answers differ.

No rule looks at the expression. We give one dialect the other's choices, a rule at a time, and keep
each swap that leaves its answer as it was. The rules that could not be swapped are the cause.
"""

from collections.abc import Sequence
from typing import NamedTuple

from sya_expr.context import Context
from sya_expr.dialects import Dialect
from sya_expr.errors import ExprError
from sya_expr.machine import run
from sya_expr.positions import parse
from sya_expr.text import Locale
from sya_expr.visible import escape, show

# Each rule is a choice of `Dialect`, with words for its values. The broadest come last, and so are
# blamed only when nothing narrower explains a difference.
RULES: dict[str, dict[object, str]] = {
    "abbreviates_options": {True: "an option may be abbreviated", False: "an abbreviated option is a string"},
    "options": {
        ("--help", "--version"): "a lone --help or --version is an option",
        ("--help",): "a lone --help is an option, but --version is a string",
        (): "--help and --version are strings",
    },
    "drops_double_dash": {True: "a first -- is dropped", False: "a first -- is a string"},
    "help_takes_over": {
        True: "a first --help is an option, whatever follows",
        False: "--help is an option only when alone",
    },
    "reads_leading_options": {
        True: "a first argument that starts with - is an option",
        False: "a first argument may start with -",
    },
    "operator_can_be_operand": {
        True: "an operator where an operand is due is a string",
        False: "an operator is never an operand",
    },
    "quote": {
        "+": "+ quotes the next token",
        "quote": "quote, and not +, quotes the next token",
        None: "nothing quotes a token",
    },
    "has_double_equals": {True: "== is another spelling of =", False: "== is not an operator"},
    "short_circuits": {
        True: "| and & skip a right side that they do not need",
        False: "| and & evaluate both sides",
    },
    "past_64_bits": {
        "grow": "integers have any size",
        "fail": "an integer past 64 bits is an error",
        "wrap": "past 64 bits, operands are clamped and results wrap",
    },
    "reads_padded_integers": {
        True: "an integer may start with blanks or +",
        False: "an integer cannot start with a blank or +",
    },
    "respells_result": {True: "a result such as 007 is printed as 7", False: "007 keeps its spelling"},
    "respells_tested_integers": {True: "| and & turn 007 into 7", False: "| and & leave 007 as it is"},
    "respells_compared_integers": {
        True: "007 is compared with text as 7",
        False: "007 is compared with text as it is spelled",
    },
    "only_plain_zero_is_false": {True: "00 and -0 are true", False: "00 and -0 are false"},
    "or_keeps_false_value": {
        True: "| gives a false right side as it is",
        False: "| gives 0 if both sides are false",
    },
    "capture_is_only_text": {
        True: "a capture is always a string, and true unless empty",
        False: "a captured number is an integer",
    },
    "follows_locale": {True: "text follows the locale", False: "text is bytes in every locale"},
    "patterns_follow_locale": {True: "a pattern takes characters", False: "a pattern takes bytes"},
    "substr_length_wraps": {True: "substr cuts its length to 32 bits", False: "substr takes any length"},
    "match_counts_bytes": {True: "a match counts bytes", False: "a match counts characters"},
    "unused_group_gives_length": {
        True: "if group 1 took no part, a match gives its length",
        False: "if group 1 took no part, a match gives the empty string",
    },
    "warns_of_leading_caret": {True: "a leading ^ draws a warning", False: "a leading ^ is an anchor"},
    "invalid_byte_spoils_match": {
        True: "an invalid byte near a match spoils it",
        False: "an invalid byte only ends a match",
    },
    "has_gnu_captures": {
        True: "a counted group takes as many rounds as it can",
        False: "each round of a counted group is as long as it can be",
    },
    "empty_round_counts": {
        True: "a repeated group ends on an empty round if it can",
        False: "an empty round of a group does not count",
    },
    "first_group_is_longest": {
        True: "group 1 takes its longest branch",
        False: "group 1 takes its first branch that fits",
    },
    "has_lax_references": {
        True: "a back-reference to an unset group matches nothing, and succeeds",
        False: "a back-reference needs its group to have matched",
    },
    "edges_are_boundaries": {
        True: r"\b holds at either end of the text",
        False: r"\b needs a word beside it",
    },
    "refuses_invalid_bytes": {
        True: "an invalid byte in a pattern is an error",
        False: "a pattern may hold any byte",
    },
    "has_collating_elements": {True: "[[.a.]] and [[=a=]] work", False: "[[.a.]] and [[=a=]] are errors"},
    "chains_ranges": {True: "a range may start where another ended", False: "[a-c-e] is an error"},
    "stacks_repeats": {True: "a** is accepted", False: "a** is an error"},
    "repeats_anchors": {True: "an anchor can be repeated", False: "after an anchor, * is a plain character"},
    "reserves_star_plus": {True: r"a*\+ is an error", False: r"a*\+ is accepted"},
    "allows_empty_result": {True: r"a\{0\} is accepted", False: r"a\{0\} alone is an error"},
    "has_bsd_brackets": {True: "[[:<:]] and [[.space.]] work", False: "[[:<:]] and [[.space.]] are errors"},
    "allows_stray_repeats": {
        True: r"a leading \{ is accepted",
        False: r"a leading \{ is an error",
    },
    "has_strict_intervals": {True: r"\{,2\} is an error", False: r"\{,2\} means \{0,2\}"},
    "largest_count": {255: "a count is at most 255", 32767: "a count is at most 32767"},
    "allows_empty_pattern": {True: "the empty pattern is accepted", False: "the empty pattern is an error"},
    "allows_backward_range": {True: "[z-a] matches nothing", False: "[z-a] is an error"},
    "has_word_edges": {True: r"\< and \> are the edges of a word", False: r"\< and \> are plain characters"},
    "has_text_anchors": {True: r"\` and \' are anchors", False: r"\` and \' are no anchors"},
    "has_perl_escapes": {True: r"\d \n \t \x41 are as in Perl", False: r"\d \n \t \x41 are not Perl's"},
    "refuses_letter_escapes": {
        True: "a backslash before a letter is an error",
        False: "a backslash before a letter is accepted",
    },
    "has_gnu_escapes": {
        True: r"\+ \? \| \w \s \b are operators",
        False: r"\+ \? \| \w \s \b are plain characters",
    },
    "has_keywords": {
        True: "length, index, substr and match are keywords",
        False: "length, index, substr and match are strings",
    },
}


class Answer(NamedTuple):
    value: str | None
    status: int
    error: str | None = None
    warnings: tuple[str, ...] = ()
    option: str | None = None
    summary: str = ""  # of the error

    @property
    def messages(self) -> str:
        return " ".join(filter(None, [*self.warnings, self.summary]))

    @property
    def shown_stdout(self) -> str:
        """Safe and short enough for a cell of a table. Empty if nothing is printed."""
        if self.option:
            return f"(the text of {self.option})"
        return "" if self.value is None else show(self.value, 120)

    @property
    def shown_stderr(self) -> str:
        return escape(self.messages.replace("\n", " ")[:200])

    def agrees_with(self, other: "Answer") -> bool:
        """Two failures agree, however they are worded."""
        both_fail = self.value is None and other.value is None and self.option == other.option
        return self.status == other.status and (both_fail or self == other)


def answer_in(dialect: Dialect, args: Sequence[str], locale: Locale) -> Answer:
    if option := dialect.option_in(args):
        return Answer(None, 0, option=option)
    context = Context(dialect, locale)
    try:
        value = run(parse(args, context), context)
    except ExprError as error:
        return Answer(None, error.status, error.message, tuple(context.warnings), summary=error.summary)
    return Answer(str(value), int(context.is_false(value)), None, tuple(context.warnings))


def rules_that_differ(base: Dialect, other: Dialect, args: Sequence[str], locale: Locale) -> list[str]:
    """The choices of `other` without which it would not give its answer in place of `base`'s."""
    wanted = answer_in(other, args, locale)
    if wanted.agrees_with(answer_in(base, args, locale)):
        return []
    needed = []
    for rule in RULES:
        if getattr(base, rule) != getattr(other, rule):
            swapped = other.but(**{rule: getattr(base, rule)})
            if answer_in(swapped, args, locale) == wanted:
                other = swapped
            else:
                needed.append(rule)
    return needed


def wording(rule: str, dialect: Dialect) -> str:
    return RULES[rule][getattr(dialect, rule)]
