"""Drops the edits that would change more than their call: it applies them, reads again, and compares."""

from bisect import bisect_left
from collections.abc import Iterator
from typing import NamedTuple

from sya_expr.doctor.calls.reading import Analysed
from sya_expr.doctor.hosts.extraction import pieces_of
from sya_expr.doctor.hosts.kinds import SCRIPT
from sya_expr.doctor.hosts.pieces import Piece
from sya_expr.doctor.hosts.source_map import Edited, Fix, compatible
from sya_expr.doctor.hosts.sources import Source
from sya_expr.doctor.shell.syntax import HOLE, Launch, Span

_MOST_READINGS = 100  # of one file. Past that, a fix is dropped untried


class _Outline(NamedTuple):
    """All of a piece but the text that was edited."""

    launch: Launch
    is_shell: bool
    edits: list[int]  # the numbers of those that lie inside it
    texts_between: list[str]
    holes_in_edits: set[str]


def harmless(fixes: list[Fix], analysed: Analysed) -> set[Fix]:
    """Those of the fixes after which the host still gives the shell the same text around them."""
    source = analysed.source
    if analysed.start_of_data is not None:  # the script may find its data by the number of a line
        fixes = [fix for fix in fixes if _keeps_line_numbers(fix, source.text)]
    return set(_surviving_the_host(source, list(dict.fromkeys(fixes))))


def _keeps_line_numbers(fix: Fix, text: str) -> bool:
    return all(edit.text.count("\n") == text.count("\n", *edit.span) for edit in fix)


def _surviving_the_host(source: Source, fixes: list[Fix]) -> list[Fix]:
    """Tries them all at once, and then halves each group that fails."""
    if not fixes:
        return fixes
    pieces = pieces_of(source)
    has_holes = any(HOLE in piece.excerpt.text for piece in pieces)
    if source.host is SCRIPT and not has_holes:  # the shell is its only reader
        return fixes
    survivors: list[Fix] = []
    groups = [fixes]
    for _ in range(_MOST_READINGS):
        if not groups:
            break
        group = groups.pop()
        made, waiting = _those_that_fit(group)
        if _reads_alike(source, pieces, made):
            survivors += made
            if waiting:
                groups.append(waiting)
        elif len(group) > 1:
            groups += [group[len(group) // 2 :], group[: len(group) // 2]]
    return survivors


def _those_that_fit(fixes: list[Fix]) -> tuple[list[Fix], list[Fix]]:
    """Those that can be made together, and those that overlap them."""
    edits = set(compatible(fixes))
    made = [fix for fix in fixes if edits.issuperset(fix)]
    return made, [fix for fix in fixes if not edits.issuperset(fix)]


def _reads_alike(source: Source, pieces: list[Piece], fixes: list[Fix]) -> bool:
    edits = compatible(fixes)
    edited = Edited(source.text, edits)
    before = _outlines(source.text, pieces, [edit.span for edit in edits])
    after = _outlines(edited.text, pieces_of(source._replace(text=edited.text)), edited.new_spans)
    return list(before) == list(after)


def _outlines(text: str, pieces: list[Piece], edited: list[Span]) -> Iterator[_Outline]:
    for piece in pieces:
        excerpt = piece.excerpt
        outline = _Outline(piece.launch, piece.is_shell, [], [], set())
        position = 0
        for number in range(bisect_left(edited, (excerpt.span[0], 0)), len(edited)):
            if edited[number][1] > excerpt.span[1]:
                break
            start, end = map(excerpt.position_of, edited[number])
            outline.edits.append(number)
            outline.texts_between.append(excerpt.text[position:start])
            for index in range(start, end):
                if excerpt.text[index] == HOLE:
                    outline.holes_in_edits.add(text[excerpt.offsets[index] : excerpt.offsets[index + 1]])
            position = end
        outline.texts_between.append(excerpt.text[position:])
        yield outline
