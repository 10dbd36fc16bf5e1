"""How each implementation words each kind of fault. Scripts match on these, so they are exact."""

from sya_expr.errors import HELP_HINT

# In a message, %s stands for the argument at fault, and %q for the same, quoted as the locale has it.
GNU = {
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
    "illegal-option": "illegal option -- %s\nexpr: usage: expr [-e] expression\n",
}
GNU_PATTERNS = {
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
    "unclosed-code": "Missing '}'",
}
_PLAIN_SYNTAX_ERRORS = {kind: "syntax error" for kind, text in GNU.items() if "syntax error" in text}
BSD = {
    **GNU,
    **GNU_PATTERNS,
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
BUSYBOX = {
    **GNU,
    **_PLAIN_SYNTAX_ERRORS,
    **{kind: "bad regex '%s': " + text for kind, text in GNU_PATTERNS.items()},
    "no-expression": "too few arguments",
    "not-integer": "non-numeric argument",
    "unopened-group": "bad regex '%s': Unmatched ( or \\(",
}
_MUSL_PATTERNS = {
    "empty-pattern": "Invalid regexp",
    "invalid-byte": "Invalid regexp",
    "unclosed-group": "Missing ')'",
    "unopened-group": "Missing ')'",
    "empty-bracket": "Missing ']'",
    "unclosed-bracket": "Missing ']'",
    "bad-class": "Unknown character class name",
    "bad-collation": "Unknown collating element",
    "bad-range": "Invalid character range",
    "bad-repeat": "Repetition not preceded by valid expression",
    "unclosed-interval": "Invalid contents of {}",
    "bad-interval": "Invalid contents of {}",
    "big-interval": "Invalid contents of {}",
    "bad-back-reference": "Invalid back reference",
    "trailing-backslash": "Trailing backslash",
}
ALPINE = {**BUSYBOX, **{kind: "bad regex '%s': " + text for kind, text in _MUSL_PATTERNS.items()}}

WORDINGS = {"gnu": GNU | GNU_PATTERNS, "bsd": BSD, "busybox": BUSYBOX, "alpine": ALPINE}
