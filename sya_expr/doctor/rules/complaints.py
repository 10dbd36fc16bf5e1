"""An error message with no line to go with it: its likely causes, the likeliest first."""

import re
from collections.abc import Iterator

from sya_expr.dialects import DIALECTS
from sya_expr.doctor.findings import NOTE, Code, Finding
from sya_expr.doctor.rules.dialects import NOT_PORTABLE
from sya_expr.doctor.rules.expansions import EMPTY_VARIABLE, GLOB, WORD_SPLIT
from sya_expr.doctor.rules.numbers import NOT_INTEGER
from sya_expr.doctor.rules.patterns import EXTENDED_REGEX, LOST_BACKSLASH
from sya_expr.doctor.rules.results import EXPR_ERROR
from sya_expr.doctor.rules.spacing import MISSING_SPACES
from sya_expr.doctor.rules.taken import BARE_PAREN
from sya_expr.doctor.rules.tokens import FOREIGN_OPERATOR, OPERAND_IS_OPERATOR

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
_CAUSES: dict[str, list[tuple[Code, str]]] = {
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
    r"expr: syntax error\s*$": [_GNU_ONLY],
    r"illegal option|invalid option": [
        (NOT_PORTABLE, "FreeBSD takes a first argument that starts with - for an option")
    ],
    r"using .\^. as the first": [(NOT_PORTABLE, "a pattern starts with ^, which it does not need")],
    r"unexpected token .\(|\"\(\" unexpected": [(BARE_PAREN, "a parenthesis has no backslash")],
    r"no matches found": [(GLOB, "zsh refuses an unquoted * or pattern that matches no file")],
    r"(?i)expr: non-?numeric|expr: non-integer": _CAUSES["not-integer"],
}


def likely_causes(line: str) -> Iterator[Finding]:
    said = line.partition("expr: ")[2].strip()
    causes = [cause for sign, causes in _OTHERS.items() if re.search(sign, line) for cause in causes]
    for dialect in DIALECTS.values():
        for kind, template in dialect.messages.items():
            pattern = re.sub("'?%[qs]'?", ".*", re.escape(template.partition("\n")[0]))
            if re.fullmatch(pattern, said):
                causes[len(causes) - (_GNU_ONLY in causes) : 0] = _CAUSES.get(
                    kind, [] if "operand" in kind else _BAD_PATTERN
                )
    if said and not causes:
        causes = [
            (EXPR_ERROR, "something else: this message is not known. With LC_ALL=C, expr says it in English")
        ]
    reasons: dict[Code, str] = {}
    for code, reason in causes:
        reasons.setdefault(code, reason)
    for number, (code, reason) in enumerate(reasons.items(), 1):
        yield Finding(code, NOTE, f"perhaps {reason}", (0, 0), _NEXT * (number == len(reasons)))
