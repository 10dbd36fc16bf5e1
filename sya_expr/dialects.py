"""What an implementation of `expr` chooses, as data that the one pipeline reads."""

from sya_expr.operators import OPERATORS

HELP_HINT = "\nTry 'expr --help' for more information."


class Dialect:
    name = "gnu"
    operators = {operator.spelling: operator for operator in OPERATORS}  # noqa: RUF012
    quote = "+"
    # In a message, %q stands for the argument at fault, quoted as the locale has it.
    messages = {  # noqa: RUF012
        "no-expression": "missing operand" + HELP_HINT,
        "missing-operand": "syntax error: missing argument after %q",
        "close-for-operand": "syntax error: unexpected ')'",
        "extra-argument": "syntax error: unexpected argument %q",
        "unclosed": "syntax error: expecting ')' after %q",
        "unclosed-before": "syntax error: expecting ')' instead of %q",
        "not-integer": "non-integer argument",
        "division-by-zero": "division by zero",
        "unclosed-group": "Unmatched ( or \\(",
        "unopened-group": "Unmatched ) or \\)",
        "empty-bracket": "Invalid regular expression",
        "unclosed-bracket": "Unmatched [, [^, [:, [., or [=",
        "bad-class": "Invalid character class name",
        "bad-collation": "Invalid collation character",
        "bad-range": "Invalid range end",
        "unclosed-interval": "Unmatched \\{",
        "bad-interval": "Invalid content of \\{\\}",
        "big-interval": "Regular expression too big",
        "bad-back-reference": "Invalid back reference",
        "trailing-backslash": "Trailing backslash",
    }


GNU = Dialect()
