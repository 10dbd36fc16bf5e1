"""Rewrites every call in one text, and keeps count."""

from dataclasses import dataclass, field

from sya_expr.context import Context
from sya_expr.doctor.calls.call import Call, Confidence
from sya_expr.doctor.calls.reading import Analysed, analyse
from sya_expr.doctor.calls.search import calls_among
from sya_expr.doctor.hosts.kinds import MAKE
from sya_expr.doctor.hosts.make.variables import Dollars
from sya_expr.doctor.hosts.source_map import Edited, Lines, compatible
from sya_expr.doctor.hosts.sources import Source, as_meant
from sya_expr.doctor.rewriting.operands import HAS_FAULT, Declined, Rewrite, expansions_of
from sya_expr.doctor.rewriting.plain import to_shell
from sya_expr.doctor.rewriting.posix import to_posix
from sya_expr.doctor.rules import has_shell_fault
from sya_expr.doctor.shell.syntax import Hole
from sya_expr.doctor.verify_edit import harmless

CHANGES_MORE = "the change would make the rest of the file read differently"

_DEEPEST = 10


@dataclass
class Rewritten:
    text: str
    calls: int = 0
    rewritten: int = 0
    left: list[tuple[int, str]] = field(default_factory=list)  # each line, with the reason
    lost: list[tuple[int, str]] = field(default_factory=list)  # likewise, for calls that cannot be read
    assumptions: set[str] = field(default_factory=set)


def rewrite(source: Source, context: Context, target: str, unsafe: bool) -> Rewritten:
    """Raises Unreadable for another language. Of two nested calls, the inner is done in an earlier pass."""
    result = Rewritten(source.text)
    is_counting = True
    for number in range(_DEEPEST):
        source = source._replace(text=result.text)
        analysed = analyse(source, context)
        calls = calls_among(analysed.commands, analysed, uses_constants=False)
        lines = Lines(result.text)
        if number == 0:
            result.calls = len(calls)
            result.lost = [(lines.number_of(each.span[0]), str(each)) for each in analysed.lost]

        rewrites, left = _rewrite_each(calls, analysed, target, unsafe)
        made = _apply(result, rewrites)
        if is_counting:
            result.rewritten = min(result.rewritten + made, result.calls)
            result.left = sorted((lines.number_of(call.name.span[0]), reason) for call, reason in left)
            is_counting = made < len(rewrites)
        # Portable `expr` may have new calls in it, which need their own guards.
        needs_another_pass = is_counting or target == "posix"
        if not made or not needs_another_pass:
            break
    return result


def _rewrite_each(
    calls: list[Call], analysed: Analysed, target: str, unsafe: bool
) -> tuple[list[Rewrite], list[tuple[Call, str]]]:
    """The rewrites, and the calls that are left, each with the reason."""
    source = analysed.source
    rewrites: dict[Call, Rewrite] = {}
    left = []
    writes_shell_in_makefile = target == "shell" and source.host is MAKE
    dollars = Dollars(as_meant(source)) if writes_shell_in_makefile else None
    for call in calls:
        try:
            if dollars:
                _require_plain_variables(call, source.text, dollars)
            rewritten = _rewrite_one(call, source.text, target, unsafe)
        except Declined as reason:
            left.append((call, str(reason)))
            continue
        if any(edit.text != source.text[slice(*edit.span)] for edit in rewritten.edits):
            rewrites[call] = rewritten
    kept = harmless([each.edits for each in rewrites.values()], analysed)
    left += [(call, CHANGES_MORE) for call, each in rewrites.items() if each.edits not in kept]
    return [each for each in rewrites.values() if each.edits in kept], left


def _apply(result: Rewritten, rewrites: list[Rewrite]) -> int:
    """Says how many of them could be made at once."""
    edits = compatible(each.edits for each in rewrites)
    chosen = set(edits)
    made = [each for each in rewrites if each.edits[0] in chosen]
    result.text = Edited(result.text, edits).text
    result.assumptions.update(assumption for each in made for assumption in each.assumptions)
    return len(made)


def _rewrite_one(call: Call, text: str, target: str, unsafe: bool) -> Rewrite:
    assert call.site
    if call.confidence is Confidence.IN_DATA:
        raise Declined("no run of the script reaches it, so it may be data")
    if call.confidence is Confidence.MAYBE_QUOTED:
        raise Declined("a variable of make may open a quote around it")
    if call.confidence is Confidence.RECOVERED:
        raise Declined("it stands in text that was not read as shell")
    if call.confidence is Confidence.AFTER_GAP and not unsafe:
        raise Declined("the file does not prove that it is a call: some text before it could not be read")
    if has_shell_fault(call):
        raise Declined(HAS_FAULT)
    if target == "posix":
        return to_posix(call, is_loose=unsafe)
    rewritten = to_shell(call, call.site, text)
    if rewritten.assumptions and not unsafe:
        raise Declined(f"the file does not prove that {rewritten.assumptions[0]}")
    return rewritten


def _require_plain_variables(call: Call, text: str, dollars: Dollars) -> None:
    """`$(( ))` would not take the quotes off `N = '3'`."""
    for part in expansions_of(call):
        if isinstance(part, Hole) and dollars.shows_shell_syntax(text[slice(*part.span)]):
            raise Declined("a variable of make in it holds quotes, or several words")
