"""The rules. Each takes a call and yields findings.

They come in stages, from what the shell does first to what expr does last. A stage that finds a
fault hides the later ones, which would only be confused by it. They get their turn once it is fixed.
"""

from collections.abc import Callable, Iterable
from dataclasses import replace

from sya_expr.calls.call import Call, Footing
from sya_expr.calls.reading import Analysed
from sya_expr.doctor.findings import Finding
from sya_expr.doctor.rules import (
    dialects,
    errors,
    expansions,
    extended,
    index,
    lookalikes,
    numbers,
    ordering,
    patterns,
    spacing,
    statuses,
    taken,
    tokens,
    uncalled,
    unknowns,
)
from sya_expr.doctor.rules.footing import as_far_as_sure
from sya_expr.shell.syntax import Simple
from sya_expr.tracing.record import MOST_ARGUMENTS

Rule = Callable[[Call], Iterable[Finding]]
Stage = list[Rule]  # where two of its rules edit the same word, the earlier one wins

# For faults that can hide a call, or garble all its words. They come before all others.
_COMMAND_RULES = (
    lookalikes.unquoted,
    uncalled.assigned_name,
    uncalled.empty_assignment,
    uncalled.quoted_call,
    uncalled.spaced_assignment,
    uncalled.wrong_brackets,
    uncalled.argument_of_test,
    uncalled.result_as_command,
)

# The shell took something that was meant for expr.
_SYNTAX_STAGES: list[Stage] = [
    [taken.bare_parentheses, taken.redirects, taken.links],
    [expansions.escaped_quotes, tokens.zsh_equals],
]
_WORD_STAGES: list[Stage] = [
    [expansions.split_or_empty],
    [patterns.lost_backslash, expansions.globs],
    [lookalikes.signs],
    [dialects.written_for_another],
]
_EXPRESSION_STAGES: list[Stage] = [
    [tokens.operand_is_operator],
    [tokens.increment, tokens.foreign_operator],
    [spacing.missing_spaces],
    [numbers.not_integer, extended.extended_syntax, ordering.text_comparison, index.index_is_a_set],
    [statuses.zero_status, statuses.integer_test],
]
_LAST_STAGES: list[Stage] = [[errors.plain_error], [dialects.differs_elsewhere], [unknowns.risks]]


def examine_command(command: Simple, analysed: Analysed) -> list[Finding]:
    findings = (finding for rule in _COMMAND_RULES for finding in rule(command, analysed.inventory))
    return as_far_as_sure(findings, analysed.footings.get(command, Footing.FIRM))


def has_shell_fault(call: Call) -> bool:
    return any(finding.is_fault for stage in _SYNTAX_STAGES for rule in stage for finding in rule(call))


def examine(call: Call, last_resort: Iterable[Rule] = ()) -> list[Finding]:
    if taken.has_foreign_parentheses(call):
        return []
    findings = list(unknowns.unknown_values(call))
    for stage in [*_stages_for(call), *([rule] for rule in last_resort), *_LAST_STAGES]:
        findings += [finding for rule in stage for finding in rule(call)]
        if any(finding.is_fault for finding in findings):
            break
    return [replace(finding, call=call.name.span) for finding in as_far_as_sure(findings, call.footing)]


def _stages_for(call: Call) -> list[Stage]:
    if len(call.fields) > MOST_ARGUMENTS:
        return []
    if call.is_vague:  # we cannot tell which arguments are the operators
        return _SYNTAX_STAGES + _WORD_STAGES
    return _SYNTAX_STAGES + _WORD_STAGES + _EXPRESSION_STAGES
