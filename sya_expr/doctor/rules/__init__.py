"""The rules. Each takes a call and yields findings.

They come in stages, from what the shell does first to what expr does last. A stage that finds a
fault hides the later ones, which would only be confused by it. They get their turn once it is mended.
"""

from collections.abc import Callable, Iterable

from sya_expr.calls.call import Call
from sya_expr.doctor.findings import NOTE, Finding
from sya_expr.doctor.rules import (
    dialects,
    expansions,
    lookalikes,
    numbers,
    patterns,
    results,
    spacing,
    taken,
    tokens,
    uncalled,
    unknowns,
)
from sya_expr.tracing.record import MOST_ARGUMENTS

Rule = Callable[[Call], Iterable[Finding]]

COMMAND_RULES = (
    lookalikes.unquoted,
    uncalled.assigned_name,
    uncalled.spaced_assignment,
    uncalled.wrong_brackets,
)

# Within a stage, where two rules edit the same word, the earlier one wins.
_STAGES: list[list[Rule]] = [
    [taken.bare_parentheses, taken.redirects, taken.links],
    [expansions.escaped_quotes, tokens.zsh_equals],
    [expansions.split_or_empty],
    [patterns.lost_backslash, expansions.globs],
    [lookalikes.signs],
    [dialects.written_for_another],
]
# These need to know which arguments are the operators.
_STAGES_OF_THE_EXPRESSION: list[list[Rule]] = [
    [tokens.operand_is_operator],
    [tokens.foreign_operator],
    [spacing.missing_spaces],
    [numbers.not_integer, patterns.extended_syntax, numbers.text_comparison, results.index_is_a_set],
    [results.zero_status],
]


def has_shell_fault(call: Call) -> bool:
    """Whether the shell takes something that was meant for expr."""
    return any(finding.severity != NOTE for stage in _STAGES[:2] for rule in stage for finding in rule(call))


def examine(call: Call, last_resort: Iterable[Rule] = ()) -> list[Finding]:
    findings = list(unknowns.unknown_values(call))
    stages = (
        _STAGES + _STAGES_OF_THE_EXPRESSION * (not call.is_vague)
        if len(call.fields) <= MOST_ARGUMENTS
        else []
    )
    stages += [
        [rule] for rule in (*last_resort, results.plain_error, dialects.differs_elsewhere, unknowns.risks)
    ]
    for stage in stages:
        findings += [finding for rule in stage for finding in rule(call)]
        if any(finding.severity != NOTE for finding in findings):
            break
    return findings
