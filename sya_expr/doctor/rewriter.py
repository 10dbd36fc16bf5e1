"""Rewrites every call in one text, and keeps count."""

from dataclasses import dataclass, field, replace

from sya_expr.calls.call import Call
from sya_expr.calls.reading import read_and_survey
from sya_expr.calls.search import calls_among
from sya_expr.context import Context
from sya_expr.doctor.rules import has_shell_fault
from sya_expr.doctor.rules.whole_text import commands_with_expr
from sya_expr.hosts.edited import Edited, compatible
from sya_expr.hosts.lines import Lines
from sya_expr.hosts.sources import Source
from sya_expr.rewriting.operands import Declined, Rewrite
from sya_expr.rewriting.plain import to_shell
from sya_expr.rewriting.posix import to_posix
from sya_expr.rewriting.proof import Facts, Prover, range_of
from sya_expr.rewriting.script import Outline
from sya_expr.tree import walk

_DEEPEST = 10


@dataclass
class Rewritten:
    text: str
    calls: int = 0
    rewritten: int = 0
    left: list[tuple[int, str]] = field(default_factory=list)  # each line, with the reason
    assumptions: set[str] = field(default_factory=set)


def rewrite(source: Source, context: Context, target: str, unsafe: bool) -> Rewritten:
    """Raises Unreadable. Of two calls that are nested, the inner one is done first."""
    result = Rewritten(source.text)
    for number in range(_DEEPEST):
        scripts, commands, survey = read_and_survey(replace(source, text=result.text))
        calls = calls_among(commands_with_expr(result.text, commands), survey, context, uses_constants=False)
        result.calls = result.calls if number else len(calls)
        if not calls:
            return replace(result, left=[])
        prover = Prover({call.command: call for call in calls}, Outline(result.text, scripts, survey))
        for script in scripts:
            prover.prove(script)

        lines, rewrites, result.left = Lines(result.text), [], []
        for call in calls:  # the reader lists an inner command before the one that it is in
            try:
                rewrites.append(_rewrite_one(call, prover, target, unsafe))
            except Declined as reason:
                result.left.append((lines.number_of(call.name.span[0]), str(reason)))
        edits = compatible(each.edits for each in rewrites)
        chosen = set(edits)
        made, waiting = (
            [each for each in rewrites if each.edits and (each.edits[0] in chosen) == is_made]
            for is_made in (True, False)
        )
        result.text = Edited(result.text, edits).text
        result.rewritten = min(result.rewritten + len(made), result.calls)
        result.assumptions.update(*(each.assumptions for each in made))
        if not waiting:
            break
    return result


def _rewrite_one(call: Call, prover: Prover, target: str, unsafe: bool) -> Rewrite:
    facts = prover.facts.get(call.command) or Facts({}, True, None, None)
    if has_shell_fault(call):
        raise Declined("it has a fault, which check names")
    if target == "posix":
        leaves = [node for root in call.record.trees for node, _, _ in walk(root) if not node.children]
        ranges = [range_of(call, leaf, facts.state, prover.outline.splits_digits) for leaf in leaves]
        return to_posix(call, is_loose=unsafe, has_no_sign=all(known and known.low >= 0 for known in ranges))
    rewritten = to_shell(call, facts, prover.outline)
    if rewritten.assumptions and not unsafe:
        raise Declined(f"the file does not prove that {min(rewritten.assumptions)}")
    return rewritten
