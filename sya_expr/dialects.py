"""What GNU's, Apple's and BusyBox's `expr` each choose, as data that the one pipeline reads."""

from sya_expr import messages
from sya_expr.errors import FAILED, ExprError


class Dialect:
    """The values written here are GNU's. `portability` says in words what each choice means."""

    name = "gnu"
    messages = messages.GNU | messages.GNU_PATTERNS

    # The grammar.
    options: tuple[str, ...] = ("--help", "--version")
    abbreviates_options = True
    drops_double_dash = True
    has_keywords = True
    has_double_equals = True
    quote: str | None = "+"
    operator_can_be_operand = True
    short_circuits = True

    # Values.
    past_64_bits = "grow"  # or "fail", or "wrap"
    reads_padded_integers = False
    respells_tested_integers = False
    respells_compared_integers = False
    only_plain_zero_is_false = False
    or_keeps_false_value = False
    capture_is_only_text = False
    follows_locale = True
    substr_length_wraps = False

    # Matches.
    match_counts_bytes = False
    unused_group_gives_length = False
    warns_of_leading_caret = False
    invalid_byte_spoils_match = False
    has_gnu_captures = True

    # The syntax of patterns.
    has_gnu_escapes = True
    has_bsd_brackets = False
    allows_stray_repeats = True
    has_strict_intervals = False
    largest_count = 32767
    allows_empty_pattern = True
    allows_backward_range = True

    def __init__(self, **choices: object) -> None:
        self.choices = choices
        vars(self).update(choices)
        keywords = [] if self.has_keywords else ["length", "index", "substr", "match"]
        self.lacks = frozenset(keywords if self.has_double_equals else [*keywords, "=="])

    def option_named(self, argument: str) -> str | None:
        """The option that a lone argument is, if any."""
        for option in self.options:
            if option == argument or (
                self.abbreviates_options and len(argument) > 2 and option.startswith(argument)
            ):
                return option
        return None


GNU = Dialect()

BSD = Dialect(
    name="bsd",
    messages=messages.BSD,
    options=(),
    has_keywords=False,
    has_double_equals=False,
    quote=None,
    operator_can_be_operand=False,
    short_circuits=False,
    past_64_bits="fail",
    respells_tested_integers=True,
    capture_is_only_text=True,
    match_counts_bytes=True,
    unused_group_gives_length=True,
    invalid_byte_spoils_match=True,
    has_gnu_captures=False,
    has_gnu_escapes=False,
    has_bsd_brackets=True,
    allows_stray_repeats=False,
    has_strict_intervals=True,
    largest_count=255,
    allows_empty_pattern=False,
    allows_backward_range=False,
)

BUSYBOX = Dialect(
    name="busybox",
    messages=messages.BUSYBOX,
    options=("--help",),
    abbreviates_options=False,
    drops_double_dash=False,
    quote="quote",
    short_circuits=False,
    past_64_bits="wrap",
    reads_padded_integers=True,
    respells_compared_integers=True,
    only_plain_zero_is_false=True,
    or_keeps_false_value=True,
    follows_locale=False,
    substr_length_wraps=True,
    unused_group_gives_length=True,
    warns_of_leading_caret=True,
    allows_stray_repeats=False,
    allows_backward_range=False,
)

DIALECTS = {dialect.name: dialect for dialect in (GNU, BSD, BUSYBOX)}


def dialect_named(name: str) -> Dialect:
    if name not in DIALECTS:
        raise ExprError("unknown-dialect", f"unknown dialect {name!a}: choose {', '.join(DIALECTS)}", FAILED)
    return DIALECTS[name]
