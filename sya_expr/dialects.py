"""What each implementation of `expr` chooses, as data that the one pipeline reads.

A dialect is one row of `DIALECTS`. The help, the manuals, `compare`, the page and the docs' table follow
from it. Only its own error messages, if it has any, stand apart in `messages`, to be loaded late.
"""

from sya_expr.errors import FAILED, ExprError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence


class Dialect:
    """The values written here are GNU's. `portability` says in words what each choice means."""

    name = "gnu"
    system = "Linux"  # as people know it
    recorded_from = "GNU coreutils 9.1"
    wording = "gnu"  # of its messages

    # The grammar.
    options: tuple[str, ...] = ("--help", "--version")
    abbreviates_options = True
    drops_double_dash = True
    reads_leading_options = False
    help_takes_over = False
    has_keywords = True
    has_double_equals = True
    quote: str | None = "+"
    operator_can_be_operand = True
    short_circuits = True

    # Values.
    past_64_bits = "grow"  # or "fail", or "wrap"
    reads_padded_integers = False
    reads_empty_as_zero = False
    respells_result = False
    respells_tested_integers = False
    respells_compared_integers = False
    only_plain_zero_is_false = False
    or_keeps_false_value = False
    capture_is_only_text = False
    follows_locale = True
    assumes_utf8 = False  # in every locale but C, and with none at all
    substr_length_wraps = False

    # Matches.
    patterns_follow_locale = True
    match_counts_bytes = False
    unused_group_gives_length = False
    warns_of_leading_caret = False
    invalid_byte_spoils_match = False
    has_gnu_captures = True
    empty_round_counts = False
    first_group_is_longest = False
    has_lax_references = False
    edges_are_boundaries = False

    # The syntax of patterns.
    has_gnu_escapes = True
    has_word_edges = True
    has_text_anchors = True
    has_perl_escapes = False
    refuses_letter_escapes = False
    refuses_invalid_bytes = False
    has_bsd_brackets = False
    has_collating_elements = True
    chains_ranges = False
    allows_stray_repeats = True
    stacks_repeats = True
    repeats_anchors = False
    reserves_star_plus = False
    allows_empty_result = True
    has_strict_intervals = False
    largest_count = 32767
    allows_empty_pattern = True
    allows_backward_range = True

    def __init__(self, **choices: object) -> None:
        self.choices = choices
        vars(self).update(choices)
        keywords = [] if self.has_keywords else ["length", "index", "substr", "match"]
        self.lacks = frozenset(keywords if self.has_double_equals else [*keywords, "=="])

    @property
    def messages(self) -> dict[str, str]:
        from sya_expr.messages import WORDINGS  # only a call that fails needs them

        return WORDINGS[self.wording]

    def but(self, **choices: object) -> "Dialect":
        return Dialect(**self.choices | choices)

    def as_with_e(self) -> "Dialect":
        """FreeBSD's, under its option -e."""
        return self.but(reads_padded_integers=True, reads_empty_as_zero=True)

    def option_in(self, args: "Sequence[str]") -> str | None:
        """The option that a call is, if any."""
        if len(args) != 1 and not (args and self.help_takes_over):
            return None
        argument = args[0]
        for option in self.options:
            if option == argument or (
                self.abbreviates_options and len(argument) > 2 and option.startswith(argument)
            ):
                return option
        return None


GNU = Dialect()

BSD = Dialect(
    name="bsd",
    system="macOS",
    recorded_from="Apple's shell_cmds-329 and regex library, built on Linux",
    wording="bsd",
    options=(),
    has_keywords=False,
    has_double_equals=False,
    quote=None,
    operator_can_be_operand=False,
    short_circuits=False,
    past_64_bits="fail",
    respells_result=True,
    respells_tested_integers=True,
    capture_is_only_text=True,
    match_counts_bytes=True,
    unused_group_gives_length=True,
    invalid_byte_spoils_match=True,
    has_gnu_captures=False,
    has_gnu_escapes=False,
    has_word_edges=False,
    has_text_anchors=False,
    refuses_invalid_bytes=True,
    has_bsd_brackets=True,
    stacks_repeats=False,
    reserves_star_plus=True,
    allows_stray_repeats=False,
    has_strict_intervals=True,
    largest_count=255,
    allows_empty_pattern=False,
    allows_backward_range=False,
)

BUSYBOX = Dialect(
    name="busybox",
    system="BusyBox",
    recorded_from="BusyBox 1.35 on glibc",
    wording="busybox",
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
    patterns_follow_locale=False,
    stacks_repeats=False,
    substr_length_wraps=True,
    unused_group_gives_length=True,
    warns_of_leading_caret=True,
    allows_stray_repeats=False,
    allows_backward_range=False,
)

FREEBSD = BSD.but(
    name="freebsd",
    system="FreeBSD",
    recorded_from="FreeBSD 15.1's `expr` and getopt, and its regex library of 2019 with later changes "
    "ported, built on Linux",
    drops_double_dash=False,
    reads_leading_options=True,
    respells_result=False,
    capture_is_only_text=False,
    invalid_byte_spoils_match=False,
    empty_round_counts=True,
    repeats_anchors=True,
    has_word_edges=True,
    refuses_letter_escapes=True,
    reserves_star_plus=False,
    allows_empty_result=False,
)

ALPINE = BUSYBOX.but(
    name="alpine",
    system="Alpine",
    recorded_from="BusyBox 1.37-dev on musl 1.2.3, with Alpine's settings but not its patches",
    wording="alpine",
    help_takes_over=True,
    assumes_utf8=True,
    patterns_follow_locale=True,
    match_counts_bytes=True,
    invalid_byte_spoils_match=True,
    has_gnu_captures=False,
    first_group_is_longest=True,
    has_lax_references=True,
    edges_are_boundaries=True,
    has_text_anchors=False,
    has_perl_escapes=True,
    refuses_invalid_bytes=True,
    has_collating_elements=False,
    chains_ranges=True,
    stacks_repeats=True,
    repeats_anchors=True,
    has_strict_intervals=True,
    largest_count=255,
)

DIALECTS = {dialect.name: dialect for dialect in (GNU, BSD, BUSYBOX, FREEBSD, ALPINE)}


def dialect_named(name: str) -> Dialect:
    if name not in DIALECTS:
        raise ExprError("unknown-dialect", f"unknown dialect {name!a}: choose {', '.join(DIALECTS)}", FAILED)
    return DIALECTS[name]
