"""The rules. Each takes a call and yields findings.

They come in stages, from what the shell does first to what expr does last. A stage that finds a
fault hides the later ones, which would only be confused by it. They get their turn once it is fixed.
Most rules propose a change, and ask the real yard or matcher whether it mends the call.

To add one, write its function and list it in a stage below. Above the function put a `Code`, with an example
that has this fault alone. That becomes a test, and a row of the docs.
"""

from collections.abc import Callable, Iterable

from sya_expr.doctor.calls.call import Call, Confidence
from sya_expr.doctor.calls.reading import Analysed
from sya_expr.doctor.findings import Finding
from sya_expr.doctor.rules import (
    backslashes,
    dialects,
    errors,
    expansions,
    index,
    lookalikes,
    missing_substitution,
    numbers,
    ordering,
    regex_syntax,
    spacing,
    statuses,
    tokens,
    unknown_values,
    unquoted_operators,
)
from sya_expr.doctor.rules.confidence import as_far_as_sure
from sya_expr.doctor.shell.syntax import Simple
from sya_expr.tracing.record import MOST_ARGUMENTS

Rule = Callable[[Call], Iterable[Finding]]
Stage = list[Rule]  # where two of its rules edit the same word, the earlier one wins

# For faults that can hide a call, or garble all its words. They come before all others.
_COMMAND_RULES = (
    lookalikes.unquoted,
    missing_substitution.assigned_name,
    missing_substitution.empty_assignment,
    missing_substitution.quoted_call,
    missing_substitution.spaced_assignment,
    missing_substitution.wrong_brackets,
    missing_substitution.argument_of_test,
    missing_substitution.result_as_command,
)

# The shell took something that was meant for expr.
_SYNTAX_STAGES: list[Stage] = [
    [unquoted_operators.bare_parentheses, unquoted_operators.redirects, unquoted_operators.links],
    [expansions.escaped_quotes, tokens.zsh_equals],
]
_WORD_STAGES: list[Stage] = [
    [expansions.split_or_empty],
    [backslashes.lost_backslash, expansions.globs],
    [lookalikes.signs],
    [dialects.written_for_another],
]
_EXPRESSION_STAGES: list[Stage] = [
    [tokens.operand_is_operator],
    [tokens.increment, tokens.foreign_operator],
    [spacing.missing_spaces],
    [numbers.not_integer, regex_syntax.extended_syntax, ordering.text_comparison, index.index_is_a_set],
    [statuses.zero_status, statuses.integer_test],
]
_LAST_STAGES: list[Stage] = [[errors.plain_error], [dialects.differs_elsewhere], [unknown_values.risks]]


def examine_command(command: Simple, analysed: Analysed) -> list[Finding]:
    findings = (finding for rule in _COMMAND_RULES for finding in rule(command, analysed.inventory))
    return as_far_as_sure(findings, analysed.confidence_in.get(command, Confidence.CERTAIN))


def has_shell_fault(call: Call) -> bool:
    return any(finding.is_fault for stage in _SYNTAX_STAGES for rule in stage for finding in rule(call))


def examine(call: Call, last_resort: Iterable[Rule] = ()) -> list[Finding]:
    if unquoted_operators.has_foreign_parentheses(call):
        return []
    findings = list(unknown_values.unknown_values(call))
    for stage in [*_stages_for(call), *([rule] for rule in last_resort), *_LAST_STAGES]:
        findings += [finding for rule in stage for finding in rule(call)]
        if any(finding.is_fault for finding in findings):
            break
    return [finding._replace(call=call.name.span) for finding in as_far_as_sure(findings, call.confidence)]


def _stages_for(call: Call) -> list[Stage]:
    if len(call.fields) > MOST_ARGUMENTS:
        return []
    if call.is_vague:  # we cannot tell which arguments are the operators
        return _SYNTAX_STAGES + _WORD_STAGES
    return _SYNTAX_STAGES + _WORD_STAGES + _EXPRESSION_STAGES
