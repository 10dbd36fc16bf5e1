"""Rewrites every call in one text, and keeps count."""

from dataclasses import dataclass, field, replace

from sya_expr.calls.call import Call
from sya_expr.calls.reading import analyse
from sya_expr.calls.search import calls_among
from sya_expr.context import Context
from sya_expr.doctor.rules import has_shell_fault
from sya_expr.hosts.edited import Edited, compatible
from sya_expr.hosts.lines import Lines
from sya_expr.hosts.sources import Source
from sya_expr.rewriting.operands import HAS_FAULT, Declined, Rewrite
from sya_expr.rewriting.plain import to_shell
from sya_expr.rewriting.posix import to_posix

_DEEPEST = 10


@dataclass
class Rewritten:
    text: str
    calls: int = 0
    rewritten: int = 0
    left: list[tuple[int, str]] = field(default_factory=list)  # each line, with the reason
    assumptions: set[str] = field(default_factory=set)


def rewrite(source: Source, context: Context, target: str, unsafe: bool) -> Rewritten:
    """Raises Unreadable. Of two calls that are nested, the inner one is done in an earlier pass."""
    result = Rewritten(source.text)
    for number in range(_DEEPEST):
        analysed = analyse(replace(source, text=result.text), context)
        calls = calls_among(analysed.commands, analysed, uses_constants=False)
        if number == 0:
            result.calls = len(calls)

        lines, rewrites = Lines(result.text), []
        result.left = []
        for call in calls:
            try:
                rewrites.append(_rewrite_one(call, result.text, target, unsafe))
            except Declined as reason:
                result.left.append((lines.number_of(call.name.span[0]), str(reason)))
        made_them_all = _apply(result, [each for each in rewrites if each.edits])
        if made_them_all:
            break
    return result


def _apply(result: Rewritten, rewrites: list[Rewrite]) -> bool:
    """Says whether all of them could be made at once."""
    edits = compatible(each.edits for each in rewrites)
    chosen = set(edits)
    made = [each for each in rewrites if each.edits[0] in chosen]
    result.text = Edited(result.text, edits).text
    result.rewritten = min(result.rewritten + len(made), result.calls)
    result.assumptions.update(assumption for each in made for assumption in each.assumptions)
    return len(made) == len(rewrites)


def _rewrite_one(call: Call, text: str, target: str, unsafe: bool) -> Rewrite:
    assert call.site
    if has_shell_fault(call):
        raise Declined(HAS_FAULT)
    if target == "posix":
        return to_posix(call, is_loose=unsafe)
    rewritten = to_shell(call, call.site, text)
    if rewritten.assumptions and not unsafe:
        raise Declined(f"the file does not prove that {rewritten.assumptions[0]}")
    return rewritten
