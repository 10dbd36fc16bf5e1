"""Calls that fail, where no other rule can say why."""

from collections.abc import Iterator

from sya_expr.doctor.calls.call import Call
from sya_expr.doctor.calls.queries import forms, tests_for_integer
from sya_expr.doctor.findings import ERROR, Code, Finding
from sya_expr.errors import ExprError
from sya_expr.visible import escape

EXPR_ERROR = Code(
    "expr-error", "`expr` fails, and no other code says why", "expr 1 / 0", advice="Read its message"
)


def plain_error(call: Call) -> Iterator[Finding]:
    if error := _error_whatever_the_values(call):
        culprit = call.fields[error.index or 0]
        said = error.summary
        if not culprit.known:  # it would quote our stand-in for the value
            said = said.partition(" after")[0].partition(" instead")[0]
        yield Finding(EXPR_ERROR, ERROR, f"expr fails: {escape(said[:200])}", culprit.word.span)
    if call.complaint and not tests_for_integer(call):
        span = call.span_of(call.record.error.index if call.record.error else None)
        yield Finding(EXPR_ERROR, ERROR, f"expr fails: {call.complaint}", span)


def _error_whatever_the_values(call: Call) -> ExprError | None:
    if call.known or call.is_vague or None in call.globs.values():
        return None
    if error := call.syntax_error:
        # The value before the culprit may end in an operator.
        follows_open_value = error.index and call.fields[error.index - 1].may_split
        return None if follows_open_value and error.kind != "missing-operand" else error
    error = call.record.error
    if error and error.kind != "not-integer" and _has_known_right_side(call, error.index):
        return error
    return None


def _has_known_right_side(call: Call, operator: int | None) -> bool:
    """A divisor or a pattern can be at fault all by itself."""
    for token, operands in forms(call, "/", "%", ":", "match"):
        if token.index == operator and operands and operands[-1].index > operator:
            return call.fields[operands[-1].index].known
    return False
