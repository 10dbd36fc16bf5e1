"""A call that was written for one system's `expr`, and meets another's."""

from collections.abc import Iterator
from dataclasses import replace

from sya_expr.calls.call import Call
from sya_expr.calls.probes import ARITHMETIC, forms, operations
from sya_expr.context import Context
from sya_expr.dialects import BSD, DIALECTS, GNU
from sya_expr.doctor.findings import ERROR, NOTE, WARNING, Code, Finding
from sya_expr.hosts.edited import Edit
from sya_expr.lexer import KEYWORD
from sya_expr.portability import rules_that_differ, wording
from sya_expr.rewriting.operands import Declined
from sya_expr.rewriting.patterns import escapes_in
from sya_expr.rewriting.posix import to_posix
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
_ESCAPES = {"has_gnu_escapes": "+?|wWsSbB", "has_word_edges": "<>", "has_text_anchors": "`'"}


def portable_cure(call: Call) -> tuple[Edit, ...]:
    try:
        return to_posix(replace(call, context=Context(GNU, call.context.locale)), is_loose=True).edits
    except Declined:
        return ()


def _causes_in_the_text(call: Call, native: Call) -> Iterator[str]:
    """Those that a run with stand-ins for the values would not show."""
    dialect = call.context.dialect
    for _, operands in forms(native, ":", "match"):
        pattern = operands[-1].value if operands else ""
        yield from (
            rule
            for rule, signs in _ESCAPES.items()
            if not getattr(dialect, rule) and escapes_in(pattern) & set(signs)
        )
        if (
            dialect.reads_leading_options
            and pattern.startswith("-")
            and operands[0].index == 0
            and call.fields[0].is_blank
        ):
            yield "reads_leading_options"
    for node, _, _ in walk(native.record.trees[0]) if dialect.capture_is_only_text else ():
        matches = [child for child in node.children if child.token.text in (":", "match") and child.children]
        if node.token.text in ARITHMETIC and any(r"\(" in match.children[1].token.text for match in matches):
            yield "capture_is_only_text"


def written_for_another(call: Call) -> Iterator[Finding]:
    dialect = call.context.dialect
    if (dialect is GNU and not any("[[" in text for text in call.texts)) or call.is_costly:
        return
    origin = BSD if dialect is GNU else GNU
    native = replace(call, context=Context(origin, call.context.locale))
    if native.syntax_error or native.fails or native.is_vague or origin.option_in(call.texts):
        return
    causes = rules_that_differ(origin, dialect, call.in_locale(call.texts), call.context.locale)
    if not call.known:
        causes = [*(rule for rule in causes if rule in _OF_SYNTAX), *_causes_in_the_text(call, native)]
    elif not call.fails:
        causes = [rule for rule in causes if rule in (*_OF_SYNTAX, *_ESCAPES, "past_64_bits")]
        causes += [
            rule for rule in _causes_in_the_text(call, native) if any(each.expansions for each in call.fields)
        ]
    # A value that spells an operator has a code of its own.
    if not (causes := [rule for rule in dict.fromkeys(causes) if rule != "operator_can_be_operand"]):
        return
    message = f"this is written for {origin.name}: in {dialect.name}, " + "; ".join(
        wording(rule, dialect) for rule in causes
    )
    edits = (
        portable_cure(call) if origin is GNU and not {"past_64_bits", "short_circuits"} & set(causes) else ()
    )
    advice = "write it as every dialect takes it" if edits else "sya-expr compare shows each answer"
    is_safe = causes == ["has_double_equals"] and not any(each.expansions for each in call.fields)
    yield Finding(
        NOT_PORTABLE, ERROR if call.fails else WARNING, message, call.command.span, advice, edits, is_safe
    )


def differs_elsewhere(call: Call) -> Iterator[Finding]:
    if not call.known or not call.answer or call.answer.option or call.is_costly:
        return
    base, args = call.context.dialect, call.in_locale(call.texts)
    places: dict[str, list[str]] = {}
    for other in DIALECTS.values():
        for rule in rules_that_differ(base, other, args, call.context.locale) if other is not base else ():
            places.setdefault(wording(rule, other), []).append(other.name)
    remarks = [f"in {' and '.join(names)}, {words}" for words, names in places.items()]
    if not remarks:
        patterns = [match.operands[1].value for match in operations(call, ":", "match")]
        if any(token.kind == KEYWORD for token in call.record.rpn):
            remarks.append("POSIX leaves the keywords unspecified")
        if any(escapes_in(pattern) & set("+?|") for pattern in patterns):
            remarks.append(r"POSIX leaves \+ \? and \| to the implementation")
    if remarks:
        yield Finding(
            NOT_PORTABLE, NOTE, "; ".join(remarks), call.command.span, "sya-expr compare shows each answer"
        )
