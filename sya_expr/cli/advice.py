"""What `expr` adds for a person at a terminal: the likely cause of a mistake, and its fix."""

import os

from sya_expr.cli import process
from sya_expr.context import Context
from sya_expr.dialects import GNU
from sya_expr.errors import INVALID

_SIGNS = ("+", "-", "*", "/", "%", "<", "<=", "=", "!=", ">=", ">", "|", "&", "(", ")")


def advise(args: list[str], status: int, context: Context) -> None:
    if not looks_sound(args, status, context):
        _consult_the_doctor(args, context)


def _consult_the_doctor(args: list[str], context: Context) -> None:
    from sya_expr.doctor.arguments import diagnose_received

    explanation = diagnose_received(args, context)
    if explanation.faults:
        from sya_expr.doctor import report
        from sya_expr.tracing.views.terminal.screen import render, width_of

        process.write_aside(render(report.advice(explanation, width_of(2)), context.locale, 2))


def looks_sound(args: list[str], status: int, context: Context) -> bool:
    """Whether the doctor is sure to find no fault. Loading it takes ten times as long as the call."""
    if status == INVALID or context.dialect is not GNU or not "".join(args).isascii():
        return False
    match args:
        case ["length", _]:
            return True
        case ["substr", _, position, length]:
            return _is_integer(position) and _is_integer(length)
        case [_, ":", pattern] | ["match", _, pattern]:
            return status == 0 and _is_plain_pattern(pattern)
        case ["+", *_]:  # `expr $n + 1` arrives like this if n is empty
            return False
    return all(arg in _SIGNS or _is_integer(arg) or _is_plain_word(arg) for arg in args)


def _is_integer(arg: str) -> bool:
    return arg.removeprefix("-").isdigit()


def _is_plain_word(arg: str) -> bool:
    """These keywords can go wrong in silence, as `index` does when it is taken to search for a word."""
    return arg.isalpha() and arg not in ("index", "substr", "match")


def _is_plain_pattern(pattern: str) -> bool:
    has_escaped_letter = any(piece[:1].isalpha() for piece in pattern.split("\\")[1:])  # as in Perl
    may_be_for_bsd = "[[" in pattern
    may_come_from_wildcard = pattern.startswith(".") and os.path.lexists(pattern)
    return not (has_escaped_letter or may_be_for_bsd or may_come_from_wildcard)
