"""What GNU's, Apple's and BusyBox's `expr` each choose, as data that the one pipeline reads."""

from sya_expr.errors import FAILED, ExprError
from sya_expr.operators import KEYWORD_PRECEDENCE, OPERATORS

HELP_HINT = "\nTry 'expr --help' for more information."

# In a message, %s stands for the argument at fault, and %q for the same, quoted as the locale has it.
_GNU_MESSAGES = {
    "no-expression": "missing operand" + HELP_HINT,
    "missing-operand": "syntax error: missing argument after %q",
    "close-for-operand": "syntax error: unexpected ')'",
    "operator-for-operand": "syntax error: unexpected argument %q",
    "extra-argument": "syntax error: unexpected argument %q",
    "unclosed": "syntax error: expecting ')' after %q",
    "unclosed-before": "syntax error: expecting ')' instead of %q",
    "not-integer": "non-integer argument",
    "division-by-zero": "division by zero",
    "too-large": "operand too large: '%s'",
    "overflow": "overflow",
}
_GNU_PATTERN_MESSAGES = {
    "empty-pattern": "Invalid regular expression",
    "invalid-byte": "Invalid regular expression",
    "unclosed-group": "Unmatched ( or \\(",
    "unopened-group": "Unmatched ) or \\)",
    "empty-bracket": "Invalid regular expression",
    "unclosed-bracket": "Unmatched [, [^, [:, [., or [=",
    "bad-class": "Invalid character class name",
    "bad-collation": "Invalid collation character",
    "bad-range": "Invalid range end",
    "bad-repeat": "Invalid preceding regular expression",
    "unclosed-interval": "Unmatched \\{",
    "bad-interval": "Invalid content of \\{\\}",
    "big-interval": "Regular expression too big",
    "bad-back-reference": "Invalid back reference",
    "trailing-backslash": "Trailing backslash",
}
_PLAIN_SYNTAX_ERRORS = {
    kind: "syntax error" for kind, text in _GNU_MESSAGES.items() if "syntax error" in text
}
_BSD_MESSAGES = {
    **_GNU_MESSAGES,
    **_PLAIN_SYNTAX_ERRORS,
    "no-expression": "syntax error",
    "not-integer": "not a decimal number: '%s'",
    "empty-pattern": "empty (sub)expression",
    "invalid-byte": "illegal byte sequence",
    "unclosed-group": "parentheses not balanced",
    "unopened-group": "parentheses not balanced",
    "empty-bracket": "brackets ([ ]) not balanced",
    "unclosed-bracket": "brackets ([ ]) not balanced",
    "bad-class": "invalid character class",
    "bad-collation": "invalid collating element",
    "bad-range": "invalid character range",
    "bad-repeat": "repetition-operator operand invalid",
    "unclosed-interval": "braces not balanced",
    "bad-interval": "invalid repetition count(s)",
    "big-interval": "invalid repetition count(s)",
    "bad-back-reference": "invalid backreference number",
    "trailing-backslash": "trailing backslash (\\)",
}
_BUSYBOX_MESSAGES = {
    **_GNU_MESSAGES,
    **_PLAIN_SYNTAX_ERRORS,
    **{kind: "bad regex '%s': " + text for kind, text in _GNU_PATTERN_MESSAGES.items()},
    "no-expression": "too few arguments",
    "not-integer": "non-numeric argument",
    "unopened-group": "bad regex '%s': Unmatched ( or \\(",
}


class Dialect:
    """The values written here are GNU's. `portability` says in words what each choice means."""

    name = "gnu"
    messages = _GNU_MESSAGES | _GNU_PATTERN_MESSAGES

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
        self.operators = {
            operator.spelling: operator
            for operator in OPERATORS
            if (self.has_keywords or operator.precedence != KEYWORD_PRECEDENCE)
            and (self.has_double_equals or operator.spelling != "==")
        }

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
    messages=_BSD_MESSAGES,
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
    messages=_BUSYBOX_MESSAGES,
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
