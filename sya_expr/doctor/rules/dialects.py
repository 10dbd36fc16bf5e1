"""A call that was written for one system's `expr`, and meets another's."""

import re
from collections.abc import Iterator

from sya_expr.dialects import BSD, DIALECTS, GNU, Dialect
from sya_expr.doctor.calls.call import Call
from sya_expr.doctor.calls.queries import ARITHMETIC, KEYWORDS, forms, operations
from sya_expr.doctor.findings import NOTE, Code, Finding, severity_of, suggest
from sya_expr.doctor.hosts.source_map import NO_FIX, Fix
from sya_expr.doctor.rewriting.operands import Declined
from sya_expr.doctor.rewriting.patterns import escapes_in
from sya_expr.doctor.rewriting.posix import to_posix
from sya_expr.doctor.shell.syntax import Span
from sya_expr.lexer import KEYWORD
from sya_expr.portability import rules_that_differ, wording
from sya_expr.tree import walk

NOT_PORTABLE = Code(
    "not-portable",
    "The call was written for another dialect. Only a note where it works here, and not elsewhere",
    "expr length abc",
    advice="[Portable `expr`](portability.md#rewrite)",
)

# Choices that change what a call means, whatever its values, and not only how an answer is spelled.
_OF_SYNTAX = {
    "has_keywords",
    "has_double_equals",
    "quote",
    "drops_double_dash",
    "reads_leading_options",
    "warns_of_leading_caret",
    "has_strict_intervals",
    "largest_count",
    "allows_empty_pattern",
    "allows_stray_repeats",
    "stacks_repeats",
    "has_collating_elements",
    "has_bsd_brackets",
    "refuses_letter_escapes",
}
_ODD_PATTERN = re.compile(r"^[-^]|\\[^(){}.*[\]$^/\\\d]|\\\{,")
_COMPARE = "sya-expr compare shows each answer"
_ESCAPES = {"has_gnu_escapes": "+?|wWsSbB", "has_word_edges": "<>", "has_text_anchors": "`'"}


def portable_fix(call: Call) -> Fix:
    try:
        return to_posix(call.in_dialect(GNU), is_loose=True).edits
    except Declined:
        return NO_FIX


def written_for_another(call: Call) -> Iterator[Finding]:
    dialect = call.context.dialect
    has_bsd_bracket = any("[[" in text for text in call.texts)
    if (dialect is GNU and not has_bsd_bracket) or call.is_costly:
        return
    origin = BSD if dialect is GNU else GNU
    native = call.in_dialect(origin)
    if native.syntax_error or native.fails or native.is_vague or origin.option_in(call.texts):
        return
    causes = _causes(call, native)
    if not causes:
        return

    differences = "; ".join(wording(cause, dialect) for cause in causes)
    message = f"this is written for {origin.name}: in {dialect.name}, {differences}"
    has_portable_spelling = origin is GNU and not {"past_64_bits", "short_circuits"} & set(causes)
    fix = portable_fix(call) if has_portable_spelling else NO_FIX
    advice = "write it as every dialect takes it" if fix else _COMPARE
    is_safe = causes == ["has_double_equals"] and not call.has_expansions
    yield Finding(NOT_PORTABLE, severity_of(call), message, call.command.span, advice, fix, is_safe)


def _causes(call: Call, native: Call) -> list[str]:
    """The choices of this dialect that change the call. `native` is the call where it was written."""
    args, locale = call.in_locale(call.texts), call.context.locale
    causes = rules_that_differ(native.context.dialect, call.context.dialect, args, locale)
    if not call.known:
        causes = [cause for cause in causes if cause in _OF_SYNTAX]
        causes += _causes_in_the_text(native, call.context.dialect)
    elif not call.fails:
        causes = [cause for cause in causes if cause in (*_OF_SYNTAX, *_ESCAPES, "past_64_bits")]
        if call.has_expansions:
            causes += _causes_in_the_text(native, call.context.dialect)
    # A value that spells an operator has a code of its own.
    return [cause for cause in dict.fromkeys(causes) if cause != "operator_can_be_operand"]


def _causes_in_the_text(native: Call, dialect: Dialect) -> Iterator[str]:
    """Those that a run with stand-ins for the values would not show."""
    for _, operands in forms(native, ":", "match"):
        if not operands:
            continue
        pattern = operands[-1].value
        for choice, escapes in _ESCAPES.items():
            if not getattr(dialect, choice) and escapes_in(pattern) & set(escapes):
                yield choice
        starts_with_subject = operands[0].index == 0 and native.fields[0].is_blank
        if dialect.reads_leading_options and starts_with_subject and pattern.startswith("-"):
            yield "reads_leading_options"
    if dialect.capture_is_only_text and _computes_with_capture(native):
        yield "capture_is_only_text"


def _computes_with_capture(call: Call) -> bool:
    for node, _, _ in walk(call.record.trees[0]):
        matches = [child for child in node.children if child.children and child.token.text in (":", "match")]
        if node.token.text in ARITHMETIC and any(r"\(" in match.children[1].token.text for match in matches):
            return True
    return False


def differs_elsewhere(call: Call) -> Iterator[Finding]:
    if call.syntax_error or call.is_vague or call.context.dialect.option_in(call.texts):
        return
    if call.context.dialect.reads_leading_options:
        yield from may_be_option(call)
    is_worth_trying = call.answer if call.known else _may_have_extension(call)
    if not is_worth_trying or call.is_costly:
        return

    others = [each for each in DIALECTS.values() if each is not call.context.dialect]
    causes = {other: _causes_in(other, call) for other in others}
    remarks = _remarks(causes) or _beyond_posix(call)
    if "==" in call.texts and any("has_double_equals" in each for each in causes.values()):
        remarks.append("uutils, which is Ubuntu's expr, has no == either")
    if remarks:
        fix = portable_fix(call) if _may_have_extension(call) else NO_FIX
        yield _note("; ".join(remarks), call.command.span, fix)


def may_be_option(call: Call) -> Iterator[Finding]:
    """FreeBSD reads options before the expression."""
    if not call.fields or not call.fields[0].is_blank:
        return
    integers = call.proven_arguments[0].range
    if not integers or integers.low < 0:
        message = "if this starts with -, FreeBSD's expr takes it for an option, and fails"
        yield _note(message, call.span_of(0), portable_fix(call))


def _note(message: str, span: Span, fix: Fix) -> Finding:
    return Finding(NOT_PORTABLE, NOTE, message, span, _COMPARE, suggestions=suggest(fix, "for every system"))


def _may_have_extension(call: Call) -> bool:
    """A quick look for what POSIX lacks, which spares most calls a run in each dialect."""
    typed = [field.text for field in call.fields if not field.is_blank]
    has_quoting = any(step.action == "drop" for step in call.record.steps)
    has_odd_pattern = ":" in typed and any(map(_ODD_PATTERN.search, typed))
    return has_quoting or has_odd_pattern or not {*KEYWORDS, "==", "--"}.isdisjoint(typed)


def _causes_in(other: Dialect, call: Call) -> list[str]:
    if call.known:
        return rules_that_differ(call.context.dialect, other, call.in_locale(call.texts), call.context.locale)
    return _causes(call.in_dialect(other), call)


def _remarks(causes: dict[Dialect, list[str]]) -> list[str]:
    places: dict[str, list[str]] = {}
    for other, choices in causes.items():
        name = "bsd (macOS)" if other is BSD else other.name
        for choice in choices:
            places.setdefault(wording(choice, other), []).append(name)
    return [f"in {' and '.join(names)}, {difference}" for difference, names in places.items()]


def _beyond_posix(call: Call) -> list[str]:
    remarks = []
    if any(token.kind == KEYWORD for token in call.record.rpn):
        remarks.append("POSIX leaves the keywords unspecified")
    patterns = [match.operands[1].value for match in operations(call, ":", "match")]
    if any(escapes_in(pattern) & set("+?|") for pattern in patterns):
        remarks.append(r"POSIX leaves \+ \? and \| to the implementation")
    return remarks
