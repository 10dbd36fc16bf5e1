"""Runs a compiled pattern: the longest match wins, and among equals the first one found.

This is a backtracker that never makes the same choice twice at the same position, because the
second time could only end as the first did. That bounds the work by subject x pattern. With
back-references the future also depends on what was captured, so that becomes part of "the same",
and only the limits below bound the work.

Even so it pays for every choice at every position. A match that is not over soon goes to `automaton`.
"""

from sya_expr.bre.compiler import ACCEPT, ANCHOR, CLOSE, JUMP, LAST_RUN, ONE, OPEN, RECALL, RUN, SPLIT, TEXT
from sya_expr.errors import FAILED, ExprError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any, TypeAlias

    from sya_expr.bre.automaton import Guide
    from sya_expr.bre.compiler import Instruction, Program
    from sya_expr.bre.nodes import CharSet

    # What a path met and where, newest first, as a linked list that paths can share: each OPEN,
    # CLOSE and ANCHOR, and each RECALL of an empty capture.
    Trail: TypeAlias = "tuple[Instruction, int, Trail] | None"
    Span = tuple[int, int]

MOST_STEPS = 20_000_000
MOST_STEPS_WITH_REFERENCES = 2_000_000  # these are slower, and may grow without bound
QUICK_STEPS = 5_000  # before the automaton takes over from a short pattern
_MOST_QUICK_STEPS = 2_000_000
MOST_REMEMBERED = 1_500_000
_LARGEST_TABLE = 64_000_000
_MOST_ENDS_TRIED = 20
_STEPS_FOR_AN_END = 2_000_000
_STEPS_BETWEEN_CHECKS = 50_000
_SHORT_RUN = 32
_GUIDED_STEPS = 8  # for each character
_UNSET = (-1, -1)
_NO_WAY, _FIRST_WAY, _BOTH_WAYS = range(3)  # which ways of a SPLIT have been tried at a position


class Match:
    __slots__ = ("end", "trail")

    def __init__(self, end: int, trail: "Trail") -> None:
        self.end = end
        self.trail = trail

    def group(self, number: int, heed_references: bool = True) -> "Span | None":
        """What the group captured, or None if it took no part.

        An empty optional round does not count, unless a back-reference relied on it.
        """
        events = []
        recalled_empty = set()
        trail = self.trail
        while trail:
            instruction, position, trail = trail
            if instruction.opcode == RECALL:
                recalled_empty.add(position)
            elif instruction.group == number:
                events.append((instruction, position))
                if instruction.opcode == OPEN and len(events) > 1 and position < events[-2][1]:
                    break  # a round that took something: those before it cannot matter
        span = last_filled = None
        start = 0
        for instruction, position in reversed(events):
            if instruction.opcode == OPEN:
                start = position
            elif position > start:
                span = last_filled = (start, position)
            else:
                was_relied_on = heed_references and position in recalled_empty
                if instruction.gives_way and last_filled and not was_relied_on:
                    span = last_filled
                else:
                    span = (start, position)
        return span


def passed(trail: "Trail", position: int, opcode: int, group: int | None = None) -> bool:
    """Whether the path has met such an instruction since it reached `position`."""
    while trail and (trail[1] == position or trail[0].opcode == RECALL):
        instruction, _, trail = trail
        if instruction.opcode == opcode and group in (None, instruction.group):
            return True
    return False


class _SparseTable(dict["Any", int]):
    def __missing__(self, key: object) -> int:
        return _NO_WAY


def longest_match(program: "Program", subject: str) -> Match | None:
    if program.required_text not in subject:
        return None
    best = _find(program, subject)
    if not best or not program.group_count:
        return best
    # Among equally long matches GNU avoids two kinds, so look for another where we found one:
    # a match that ends on an anchor, and one that empties group 1 to please a back-reference.
    rival = None
    if program.referenced and best.group(1) != best.group(1, heed_references=False):
        rival = explore(program, subject, empty_rounds=False)
    elif program.may_avoid_anchors and passed(best.trail, best.end, ANCHOR):
        rival = _find(program, subject, no_anchor_at=best.end)
    elif program.dialect.first_group_is_longest and program.has_branches:  # as on Alpine
        rival = _with_longest_group(program, subject, best)
    return rival if rival and rival.end == best.end else best


class _NotQuick(Exception):
    pass


def _find(program: "Program", subject: str, no_anchor_at: int = -1) -> Match | None:
    """The backtracker alone if it is quick, or if there is a back-reference. Otherwise with a guide."""
    try:
        return explore(program, subject, no_anchor_at, is_quick=not program.referenced)
    except _NotQuick:
        from sya_expr.bre.automaton import Automaton
        from sya_expr.bre.places import TooHard

    guide = None
    try:
        automaton = Automaton(program, subject, no_anchor_at)
        end = automaton.end_of_match()
        if end is None:
            return None
        is_too_short_a_rival = end < no_anchor_at
        if is_too_short_a_rival or not program.records_anything:  # nobody will ask for its captures
            return Match(end, None)
        guide = automaton.guide_to(end)
    except TooHard:
        pass
    return explore(program, subject, no_anchor_at, guide=guide)


def _with_longest_group(program: "Program", subject: str, best: Match) -> Match | None:
    """Tries each later end for group 1, the latest first. If that is too hard, `best` has to do."""
    start, end = best.group(1) or (0, best.end)
    for later in range(min(best.end, end + _MOST_ENDS_TRIED), end, -1):
        try:
            rival = explore(program, subject, group_ends_at=later, most_steps=_STEPS_FOR_AN_END)
        except ExprError:
            return None
        if rival and rival.end == best.end and rival.group(1) == (start, later):
            return rival
    return None


def explore(
    program: "Program",
    subject: str,
    no_anchor_at: int = -1,
    empty_rounds: bool = True,
    group_ends_at: int = -1,
    watch: "Callable[[int, int, Trail], None] | None" = None,
    is_quick: bool = False,
    guide: "Guide | None" = None,
    most_steps: int = 0,
) -> Match | None:
    """Tries every path. `watch` hears the address, position and trail at which each one stops.

    Four arguments rule paths out. They may pass no anchor at the position `no_anchor_at`. Without
    `empty_rounds`, group 1 may make no empty optional round. It may end only at `group_ends_at`. And with the
    automaton's `guide`, they must lead to the longest match.

    If it `is_quick`, it soon raises _NotQuick. `most_steps` takes the place of the usual limit.
    """
    code, size = program.code, len(subject)
    best = None
    # Only an invalid byte can stop a run of `.`, so mostly there is no need to look.
    everything = program.any_character if subject.isascii() else None

    # The path being tried. `captures` holds a span for each group that a back-reference names.
    address = position = 0
    trail: Trail = None
    captures: tuple[Span, ...] = (_UNSET,) * len(program.referenced)
    # The paths left for later. Each may resume at any position from its highest to its lowest.
    later: list[tuple[int, int, int, Trail, tuple[Span, ...]]] = []

    cells = program.choice_count * (size + 1)
    ways_tried: Any = _SparseTable() if captures or cells > _LARGEST_TABLE else bytearray(cells)
    stops_tried: dict[object, Span] = {}
    run_ends: dict[tuple[int, int], int] = {}
    steps = 0
    next_check = _quick_steps(program) if is_quick else QUICK_STEPS

    while True:
        steps += 1
        if steps > next_check:
            if is_quick:
                raise _NotQuick
            next_check = steps + _STEPS_BETWEEN_CHECKS
            sparse = len(ways_tried) if isinstance(ways_tried, dict) else 0
            remembered = sparse + len(later) + len(stops_tried) + len(run_ends)
            allowance = _GUIDED_STEPS * size if guide else 0  # a guided path is long, but it will arrive
            _check_limits(steps - allowance, most_steps or _most_steps(program), remembered - allowance)
        instruction = code[address]
        opcode = instruction.opcode
        address += 1  # from here on it is that of the next instruction

        # An instruction that succeeds continues. One that fails falls through to the backtracking.
        # So does a RUN with a choice of where to stop, which the backtracking then makes.
        if opcode == TEXT:
            if subject.startswith(instruction.text, position):
                position += len(instruction.text)
                continue
        elif opcode == RUN or opcode == LAST_RUN:
            members, least, most = instruction.members, instruction.least, instruction.most
            end = size if members is everything else run_end(members, subject, position, run_ends)
            lowest = position + least
            highest = end if most is None else min(end, position + most)
            if lowest <= highest:
                if opcode == LAST_RUN or least == most:
                    position = highest
                    continue
                lowest, highest = _untried_stops(stops_tried, (address, end, captures), lowest, highest)
                if lowest <= highest:
                    later.append((address, highest, lowest, trail, captures))
        elif opcode == SPLIT:
            cell = position * program.choice_count + instruction.choice
            key = (cell, captures) if captures else cell
            tried = ways_tried[key]
            if tried == _NO_WAY and guide and not guide(address, position):
                tried = _FIRST_WAY
            if tried == _NO_WAY:
                ways_tried[key] = _FIRST_WAY
                later.append((address - 1, position, position, trail, captures))  # this SPLIT again
                continue
            if tried == _FIRST_WAY and (not guide or guide(instruction.target, position)):
                ways_tried[key] = _BOTH_WAYS
                address = instruction.target
                continue
        elif opcode == CLOSE and instruction.group == 1 and group_ends_at not in (-1, position):
            pass  # it fails
        elif opcode == OPEN or opcode == CLOSE:
            if empty_rounds or not (
                instruction.gives_way and instruction.group == 1 and passed(trail, position, OPEN, 1)
            ):
                trail = (instruction, position, trail)
                if (slot := instruction.slot) is not None:
                    span = (position, -1) if opcode == OPEN else (captures[slot][0], position)
                    captures = (*captures[:slot], span, *captures[slot + 1 :])
                continue
        elif opcode == JUMP:
            address = instruction.target
            steps -= 1  # how the code is laid out must not decide which matches are refused
            continue
        elif opcode == ONE:
            if position < size and instruction.members[subject[position]]:
                position += 1
                continue
        elif opcode == ANCHOR:
            if position != no_anchor_at and program.anchor_holds(instruction.text, subject, position):
                trail = (instruction, position, trail)
                continue
        elif opcode == RECALL:
            start, end = captures[instruction.slot or 0]
            if end < 0 and program.dialect.has_lax_references:
                continue
            if 0 <= start == end:
                trail = (instruction, start, trail)
                continue
            if end >= 0 and position + end - start <= size:
                steps += (end - start) >> 11  # a long comparison costs as much as several steps
                if subject.startswith(subject[start:end], position):
                    position += end - start
                    continue
        elif opcode == ACCEPT and (best is None or position > best.end):
            best = Match(position, trail)
            if position == size or (guide and guide(address - 1, position)):
                return best

        if watch:
            watch(address - 1, position, trail)
        while True:
            if not later:
                return best
            address, position, lowest, trail, captures = later.pop()
            if position > lowest and (wanted := program.next_text[address]) and not watch:
                position = subject.rfind(wanted, lowest, position + 1)
            if position > lowest:
                later.append((address, position - 1, lowest, trail, captures))
            if position >= 0 and (not guide or guide(address, position)):
                break


def run_end(members: "CharSet", subject: str, start: int, known: dict[tuple[int, int], int]) -> int:
    """Where the run of `members` from `start` ends. Long runs leave signposts, so none is reread."""
    size = len(subject)
    end = start
    if size - start < _SHORT_RUN:
        while end < size and members[subject[end]]:
            end += 1
        return end
    signposts = []
    while end < size and members[subject[end]]:
        end += 1
        if not end & 3:
            signpost = (id(members), end)
            if signpost in known:
                end = known[signpost]
                break
            signposts.append(signpost)
    for signpost in signposts:
        known[signpost] = end
    return end


def _untried_stops(tried: "dict[object, Span]", run: object, lowest: int, highest: int) -> "Span":
    """The part of `lowest..highest` where this RUN has not yet stopped. All of it is now tried.

    Both ends rise with the position of the RUN, so the new part never lies on both sides of the old.
    """
    low, high = tried.get(run, _UNSET)
    if low < 0 or highest < low - 1 or lowest > high + 1:
        tried[run] = (lowest, highest)
        return lowest, highest
    tried[run] = (min(low, lowest), max(high, highest))
    return (lowest, low - 1) if lowest < low else (high + 1, highest)


def _quick_steps(program: "Program") -> int:
    """A long pattern costs the automaton more, so the backtracker gets longer to finish first."""
    return min(QUICK_STEPS * (1 + program.written_out_length // 500), _MOST_QUICK_STEPS)


def _most_steps(program: "Program") -> int:
    return MOST_STEPS_WITH_REFERENCES if program.referenced else MOST_STEPS


def _check_limits(steps: int, most_steps: int, remembered: int) -> None:
    if steps > most_steps:
        raise ExprError("limit", f"match needs more than the limit of {most_steps:,} steps", FAILED)
    if remembered > MOST_REMEMBERED:
        raise ExprError("limit", f"match needs more than the limit of {MOST_REMEMBERED:,} states", FAILED)
