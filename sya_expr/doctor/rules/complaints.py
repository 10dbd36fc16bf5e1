"""An error message with no line to go with it: its likely causes, the likeliest first."""

import re
from collections.abc import Iterator

from sya_expr.dialects import DIALECTS
from sya_expr.doctor.findings import NOTE, NOWHERE, Code, Finding
from sya_expr.doctor.rules.dialects import NOT_PORTABLE
from sya_expr.doctor.rules.errors import EXPR_ERROR
from sya_expr.doctor.rules.expansions import EMPTY_VARIABLE, GLOB, WORD_SPLIT
from sya_expr.doctor.rules.extended import EXTENDED_REGEX
from sya_expr.doctor.rules.numbers import NOT_INTEGER
from sya_expr.doctor.rules.patterns import LOST_BACKSLASH
from sya_expr.doctor.rules.spacing import MISSING_SPACES
from sya_expr.doctor.rules.taken import BARE_PAREN
from sya_expr.doctor.rules.tokens import FOREIGN_OPERATOR, OPERAND_IS_OPERATOR

Cause = tuple[Code, str]

_NEXT = "sya-expr check SCRIPT finds the line, and sya-expr audit -- COMMAND shows its values"

_EMPTY = EMPTY_VARIABLE, "a variable is empty, and with no quotes it makes no argument"
_GLOB = GLOB, "the shell replaced an unquoted * with the names of files"
_SPLIT = WORD_SPLIT, "a variable with no quotes holds spaces or several lines"
_SPACES = MISSING_SPACES, "an operator shares its argument with an operand, as in +1"
_OPERAND = OPERAND_IS_OPERATOR, "a value spells an operator or a keyword, such as ( or length"
_FOREIGN = FOREIGN_OPERATOR, "an operator is not expr's, such as -eq or **"
_GNU_ONLY = NOT_PORTABLE, "the script has length, substr, index, match or ==, and this expr does not"
_BAD_PATTERN = [
    (LOST_BACKSLASH, "the shell or backquotes took a backslash from the pattern"),
    (EXTENDED_REGEX, "the pattern is written in another syntax than the basic one"),
]
_CAUSES: dict[str, list[Cause]] = {
    "no-expression": [_EMPTY],
    "missing-operand": [_EMPTY, _OPERAND],
    "close-for-operand": [_EMPTY, _OPERAND],
    "extra-argument": [_EMPTY, _GLOB, _SPLIT, _SPACES, _FOREIGN, _OPERAND],
    "unclosed": [_SPACES, _OPERAND],
    "unclosed-before": [_GLOB, _EMPTY, _SPLIT, _SPACES],
    "not-integer": [
        (NOT_INTEGER, "a value is a fraction, is padded, or ends in a unit or a carriage return"),
        (EMPTY_VARIABLE, "a variable in quotes is empty"),
    ],
    "division-by-zero": [(EXPR_ERROR, "the right side of a / or a % is 0")],
    "too-large": [(NOT_PORTABLE, "a number needs more than the 64 bits that this expr has")],
    "overflow": [(NOT_PORTABLE, "a result needs more than the 64 bits that this expr has")],
}
_OTHERS = {
    r"illegal option|invalid option": [
        (NOT_PORTABLE, "FreeBSD takes a first argument that starts with - for an option")
    ],
    r"using .\^. as the first": [(NOT_PORTABLE, "a pattern starts with ^, which it does not need")],
    r"unexpected token .\(|\"\(\" unexpected": [(BARE_PAREN, "a parenthesis has no backslash")],
    r"no matches found": [(GLOB, "zsh refuses an unquoted * or pattern that matches no file")],
    r"(?i)expr: non-?numeric|expr: non-integer": _CAUSES["not-integer"],
}


_BARE_SYNTAX_ERROR = re.compile(r"expr: syntax error\s*$")
_UNKNOWN = EXPR_ERROR, "something else: this message is not known. With LC_ALL=C, expr says it in English"


def likely_causes(line: str) -> Iterator[Finding]:
    reasons: dict[Code, str] = {}
    for code, reason in _causes_of(line):
        reasons.setdefault(code, reason)
    for number, (code, reason) in enumerate(reasons.items(), 1):
        advice = _NEXT if number == len(reasons) else ""
        yield Finding(code, NOTE, f"perhaps {reason}", NOWHERE, advice)


def _causes_of(line: str) -> list[Cause]:
    said = line.partition("expr: ")[2].strip()
    causes = [cause for sign, found in _OTHERS.items() if re.search(sign, line) for cause in found]
    for kind in _kinds_of_error(said):
        if kind in _CAUSES:
            causes += _CAUSES[kind]
        elif "operand" not in kind:
            causes += _BAD_PATTERN
    if _BARE_SYNTAX_ERROR.search(line):
        causes.append(_GNU_ONLY)
    if said and not causes:
        return [_UNKNOWN]
    return causes


def _kinds_of_error(said: str) -> Iterator[str]:
    """Those for which some dialect has this message."""
    for dialect in DIALECTS.values():
        for kind, template in dialect.messages.items():
            first_line = template.partition("\n")[0]
            if re.fullmatch(re.sub("'?%[qs]'?", ".*", re.escape(first_line)), said):
                yield kind
