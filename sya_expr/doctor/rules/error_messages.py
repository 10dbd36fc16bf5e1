"""From an error message to its likely causes, the likeliest first."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from sya_expr.dialects import DIALECTS, GNU, Dialect
from sya_expr.doctor.calls.queries import KEYWORDS
from sya_expr.doctor.findings import Code, cite
from sya_expr.doctor.rules.backslashes import LOST_BACKSLASH
from sya_expr.doctor.rules.dialects import NOT_PORTABLE
from sya_expr.doctor.rules.errors import EXPR_ERROR
from sya_expr.doctor.rules.expansions import EMPTY_VARIABLE, GLOB, WORD_SPLIT
from sya_expr.doctor.rules.missing_substitution import NOT_CALLED
from sya_expr.doctor.rules.numbers import NOT_INTEGER, shape_of
from sya_expr.doctor.rules.regex_syntax import EXTENDED_REGEX
from sya_expr.doctor.rules.spacing import MISSING_SPACES
from sya_expr.doctor.rules.tokens import FOREIGN_OPERATOR, NO_EQUIVALENT, OPERAND_IS_OPERATOR, SAME_AS
from sya_expr.doctor.rules.unquoted_operators import BARE_PAREN
from sya_expr.messages import GNU_PATTERNS

NOT_FOUND = Code(
    "not-found",
    "A note: the shell finds no `expr`",
    "sh: 1: expr: not found",
    advice="Correct `PATH`, or install coreutils",
)


class Cause(NamedTuple):
    code: Code
    reason: str
    advice: str = ""


class Complaint(NamedTuple):
    """One way to read a message."""

    dialect: Dialect
    kind: str  # a key of its `messages`
    value: str | None  # that the message quotes


_EMPTY = Cause(EMPTY_VARIABLE, "a variable is empty, and with no quotes it makes no argument")
_EMPTY_IN_QUOTES = Cause(EMPTY_VARIABLE, "a variable in quotes is empty")
_GLOB = Cause(GLOB, "the shell replaced an unquoted * with the names of files")
_SPLIT = Cause(WORD_SPLIT, "a variable with no quotes holds spaces or several lines")
_SPACES = Cause(MISSING_SPACES, "an operator shares its argument with an operand, as in +1")
_OPERAND = Cause(OPERAND_IS_OPERATOR, "a value spells part of expr's own syntax, such as a (")
_FOREIGN = Cause(FOREIGN_OPERATOR, "an operator is not expr's, such as -eq or **")
_GNU_KEYWORDS = Cause(
    NOT_PORTABLE,
    "the script uses length, substr, index, match or ==, which the expr of macOS and FreeBSD lacks",
    "sya-expr rewrite --to posix SCRIPT does without them",
)
_GNU_QUOTING = Cause(NOT_PORTABLE, "the call has GNU's leading -- or quoting +, which BusyBox takes for text")
_NO_EXPR = Cause(
    NOT_FOUND,
    "the script has set PATH to something else, or the system has no expr",
    "see what PATH holds there, or install coreutils; $((1 + 2)) needs no program",
)
_CAUSES = {
    "no-expression": [_EMPTY],
    "missing-operand": [_EMPTY, _OPERAND],
    "close-for-operand": [_EMPTY, _OPERAND],
    "extra-argument": [_EMPTY, _GLOB, _SPLIT, _SPACES, _FOREIGN, _OPERAND],
    "unclosed": [_SPACES, _OPERAND],
    "unclosed-before": [_GLOB, _EMPTY, _SPLIT, _SPACES],
    "division-by-zero": [Cause(EXPR_ERROR, "the right side of a / or a % is 0")],
    "too-large": [Cause(NOT_PORTABLE, "a number needs more than the 64 bits that this expr has")],
    "overflow": [Cause(NOT_PORTABLE, "a result needs more than the 64 bits that this expr has")],
    "illegal-option": [
        Cause(
            NOT_PORTABLE,
            "the first argument starts with -, and FreeBSD takes that for an option",
            'start a text with an X, as in "X$1", and a sum with 0 +',
        )
    ],
    **{
        kind: [
            Cause(LOST_BACKSLASH, "the shell or backquotes took a backslash from the pattern"),
            Cause(EXTENDED_REGEX, "the pattern is written in another syntax than the basic one"),
        ]
        for kind in GNU_PATTERNS
    },
}
# Messages that are not among a dialect's errors.
_OTHERS = {
    r"using .\^. as the first": Cause(NOT_PORTABLE, "a pattern starts with ^, which it does not need"),
    r"unexpected token .\(|\"\(\" unexpected": Cause(BARE_PAREN, "a parenthesis has no backslash"),
    r"no matches found": Cause(GLOB, "zsh refuses an unquoted * or pattern that matches no file"),
    r"(?i)expr.?:? (?:command |applet )?(?:not found|No such file|is not recognized)": _NO_EXPR,
    r"not found: g?expr$": _NO_EXPR,
    r"expr [^:]+: (?:command )?not found|not found: expr .": Cause(
        NOT_CALLED, "the whole call is in quotes, so the shell takes it for one name", "take the quotes away"
    ),
    r": -?\d+: (?:command )?not found|not found: -?\d+$": Cause(
        NOT_CALLED, "a result is run as a command, as in $(expr 1 + 2) alone or n= $(expr 1 + 2)"
    ),
}
_UNKNOWN = Cause(EXPR_ERROR, "something else: this message is not known. LC_ALL=C gives it in English")
_IS_NO_COMPLAINT = re.compile(r"usage: ")
_PLACEHOLDER = re.compile(r"'%s'|%[qs]")
_VALUE = r"""(?:[‘'`"«](?P<value>.*?)[’'"»](?!\w)|\S+)"""
_NUMBER = re.compile(r"-?[0-9][0-9.]*")
_OPERATOR_WITH_OPERAND = re.compile(r"[+*/%]\w+|\w+[-+*/%]|\d+[-+*/%]\d+|\(.+|.+\)")


def complaints_in(line: str, given: Dialect | None) -> list[Complaint]:
    """By every dialect that has this wording, unless one is `given`."""
    readings = [each for dialect in DIALECTS.values() for each in _read_as(dialect, line)]
    if given:  # an older version of it may have had the wording
        readings = [each._replace(dialect=given) for each in readings if _can_happen(each.kind, given)]
    return readings


def _read_as(dialect: Dialect, line: str) -> Iterator[Complaint]:
    _, name, said = line.partition("expr: ")
    for kind, template in dialect.messages.items():
        before, *after = map(re.escape, _PLACEHOLDER.split(template.partition("\n")[0]))
        pattern = before + "".join(_VALUE + rest for rest in after)
        if template == "syntax error":  # and not the start of one of GNU's
            found = re.match(r"syntax error(?!: (?:unexpected|missing|expecting))", said)
        else:
            found = re.match(pattern, said) if name else re.search(pattern, line)
        if found and _can_happen(kind, dialect):
            yield Complaint(dialect, kind, found.groupdict().get("value"))


def _can_happen(kind: str, dialect: Dialect) -> bool:
    if kind == "illegal-option":
        return dialect.reads_leading_options
    if kind in ("too-large", "overflow"):
        return dialect.past_64_bits == "fail"
    return True


def likely_causes(line: str, given: Dialect | None) -> list[Cause]:
    complaints = complaints_in(line, given)
    causes = [cause for sign, cause in _OTHERS.items() if re.search(sign, line.strip())]
    # Where the message is a bare "syntax error", what this expr lacks of GNU's may be the cause.
    terse = [each.dialect for each in complaints if each.kind == "extra-argument" and each.value is None]
    if any(not dialect.has_keywords for dialect in terse):
        causes.append(_GNU_KEYWORDS)
    for complaint in complaints:
        causes += _causes_of(complaint)
    if any(dialect.has_keywords and dialect.quote != GNU.quote for dialect in terse):
        causes.append(_GNU_QUOTING)
    if causes or "expr: " not in line or _IS_NO_COMPLAINT.search(line):
        return causes
    if others := sorted({each.dialect.name for each in complaints_in(line, None)}):
        return [Cause(EXPR_ERROR, f"it ran another expr: this message is from {' or '.join(others)}")]
    return [_UNKNOWN]


def is_known(cause: Cause) -> bool:
    return cause is not _UNKNOWN


def _causes_of(complaint: Complaint) -> list[Cause]:
    if complaint.kind == "not-integer":
        return _causes_of_text(complaint)
    if complaint.kind in ("extra-argument", "unclosed-before") and complaint.value is not None:
        return _causes_of_extra(complaint.value)
    if complaint.kind == "missing-operand" and complaint.value in KEYWORDS:
        return [_OPERAND, _EMPTY]
    return _CAUSES.get(complaint.kind, [])


def _causes_of_text(complaint: Complaint) -> list[Cause]:
    """Of text where an integer belongs."""
    value = complaint.value
    if value is None:
        padding = "" if complaint.dialect.reads_padded_integers else "is padded, "
        reason = f"a value is a fraction, {padding}or ends in a unit or a carriage return"
        return [Cause(NOT_INTEGER, reason), _EMPTY_IN_QUOTES]
    if not value:
        return [_EMPTY_IN_QUOTES]
    if shape := shape_of(value):
        return [Cause(NOT_INTEGER, f"a variable holds {cite(value)}: {shape.cause}", shape.advice)]
    if _OPERATOR_WITH_OPERAND.fullmatch(value):
        return [_SPACES]
    if value.lstrip("$").isidentifier():
        return [Cause(NOT_INTEGER, f"{cite(value)} is a variable that lacks its $, or text that one holds")]
    return [Cause(NOT_INTEGER, f"a variable holds {cite(value)}, and not digits alone")]


def _causes_of_extra(value: str) -> list[Cause]:
    """Of an argument that stands where an operator belongs."""
    if value == "==":
        return [Cause(NOT_PORTABLE, "this expr has no ==, as uutils, which is Ubuntu's, has none", "write =")]
    if value in SAME_AS or value in NO_EQUIVALENT:
        return [Cause(FOREIGN_OPERATOR, f"{cite(value)} was meant as an operator, and is none of expr's")]
    if _OPERATOR_WITH_OPERAND.fullmatch(value):
        return [_SPACES, _EMPTY]
    if _NUMBER.fullmatch(value):
        return [_EMPTY, _SPLIT, _SPACES] if value.startswith("-") else [_EMPTY, _SPLIT]
    if re.search(r"[*\\[^]", value):  # a pattern, whose subject is missing
        return [_EMPTY, _OPERAND]
    return [_GLOB, _SPLIT, _EMPTY]
