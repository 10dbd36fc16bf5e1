"""Who can see the status of a command.

This is a liveness analysis of `$?`. A status lives until the next command sets another. It also becomes that
of a function, a subshell or an assignment that it ends. `_follow` finds the edges along which a status stays
alive, and `_carry_back` takes each observer back along them, to the command that gave the status.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from enum import Flag, auto
from typing import NamedTuple

from sya_expr.doctor.shell.flow.nodes import (
    Choice,
    Exit,
    Fork,
    GiveUp,
    Node,
    ReadStatus,
    Result,
    RoundEnd,
    Run,
    ScriptEnd,
    SkippedByAnd,
    Step,
    SubshellEnd,
)
from sya_expr.doctor.shell.flow.solver import Solver
from sya_expr.doctor.shell.state import Kind, State, Switch


class Observer(Flag):
    NOBODY = 0
    CONDITION = auto()  # an `if`, a loop, a `!`, an `&&` or an `||`
    READER = auto()  # `$?`
    OTHER = auto()  # whoever started the script, `exit`, `eval`, a trap, or a `set -e` that may be on
    # These three are sure to act on a failure. Each comes with one of those above.
    SET_E = auto()
    AND = auto()
    HOST = auto()  # make or a build, which stops if the script fails


_SURE_TO_ACT = Observer.SET_E | Observer.AND | Observer.HOST


class Point(NamedTuple):
    node: Node
    is_after: bool = False  # the status that the node gives, and not the one that it finds


class _Edge(NamedTuple):
    to: Point
    is_always_taken: bool  # by a failure


class Observers:
    def __init__(self, solver: Solver, points: Iterable[Point]) -> None:
        self.worklist = solver.worklist
        self.left_to_outside = {each.routine.exit for each in solver.called_from_outside}
        # PIPESTATUS outlives some commands that `$?` does not, so it may show any status.
        self.reads_pipestatus = solver.graph.inventory.reads_pipestatus
        self.at: dict[Point, Observer] = {}
        self._carry_back(self._follow(points))

    def _follow(self, points: Iterable[Point]) -> dict[Point, list[_Edge]]:
        """Gives the edges that lead to each point, turned round."""
        backward: defaultdict[Point, list[_Edge]] = defaultdict(list)
        pending = list(points)
        while pending:
            point = pending.pop()
            if point in self.at:
                continue
            self.at[point] = self._observers_right_at(point)
            for edge in self._edges_after(point.node) if point.is_after else self._edges_into(point.node):
                backward[edge.to].append(_Edge(point, edge.is_always_taken))
                pending.append(edge.to)
        return backward

    def _carry_back(self, backward: dict[Point, list[_Edge]]) -> None:
        pending = [point for point, observers in self.at.items() if observers]
        while pending:
            point = pending.pop()
            for earlier, is_always_taken in backward.get(point, ()):
                carried = self.at[point] if is_always_taken else self.at[point] & ~_SURE_TO_ACT
                if carried not in self.at[earlier]:
                    self.at[earlier] |= carried
                    pending.append(earlier)

    def _observers_right_at(self, point: Point) -> Observer:
        node = point.node
        state = self.worklist.states.get(node)
        if point.is_after:
            assert isinstance(node, Result)
            observers = _observers_of_failure(node, state) if state else Observer.OTHER
            return observers | Observer.OTHER if self.reads_pipestatus else observers
        if isinstance(node, ReadStatus) or node in self.worklist.readers_of_status:
            return Observer.OTHER if isinstance(node, Run | GiveUp) else Observer.READER
        if isinstance(node, SkippedByAnd):
            return Observer.AND | Observer.CONDITION
        if isinstance(node, ScriptEnd) and node.stops_host:
            return Observer.OTHER | Observer.HOST
        if isinstance(node, ScriptEnd) or node in self.left_to_outside:
            return Observer.OTHER
        if isinstance(node, SubshellEnd) and self._is_seen_from_elsewhere(node, state):
            return Observer.OTHER
        return Observer.NOBODY

    def _is_seen_from_elsewhere(self, end: SubshellEnd, state: State | None) -> bool:
        has_exit_trap = state is not None and state.has(Kind.EXIT_TRAP)
        return end.is_background or has_exit_trap

    def _edges_after(self, node: Node) -> Iterator[_Edge]:
        assert isinstance(node, Result)
        yield _Edge(Point(node.exits.failure), is_always_taken=True)

    def _edges_into(self, node: Node) -> Iterator[_Edge]:
        """Where the status that `node` finds is still there to be seen."""
        successors: list[Node] = []
        match node:
            case Choice():
                successors = node.successors
            case Fork():
                successors = [node.next, node.subshell]
            case RoundEnd():
                successors = [node.next, node.after_loop]
            case Step():
                successors = [node.next]
            case Exit():
                for caller in node.callers:
                    yield _Edge(Point(caller, is_after=True), is_always_taken=isinstance(caller, Run))
            case SubshellEnd():
                yield from self._edges_out_of_subshell(node)
            case Result():
                successors = [routine.entry for routine in self.worklist.callees.get(node, ())]
        yield from (_Edge(Point(successor), is_always_taken=False) for successor in successors)
        if target := self.worklist.passes_status_to.get(node):
            is_bare_return = isinstance(node, Run) and len(node.command.words) == 1
            yield _Edge(Point(target), is_always_taken=is_bare_return)

    def _edges_out_of_subshell(self, end: SubshellEnd) -> Iterator[_Edge]:
        if end.resumes:
            yield _Edge(Point(end.resumes), is_always_taken=False)
        if not end.owner:
            return
        state = self.worklist.states.get(end.owner)
        pipefail = state.options["pipefail"] if state else Switch.UNKNOWN
        if not end.is_piped:
            yield _Edge(Point(end.owner, is_after=True), end.is_owners_only_source)
        elif pipefail is not Switch.OFF:
            yield _Edge(Point(end.owner, is_after=True), Switch.ON in pipefail)


def _observers_of_failure(node: Result, state: State) -> Observer:
    observers = Observer.NOBODY
    if node.exits.success is not node.exits.failure:
        observers |= Observer.CONDITION
    if state.has(Kind.ERROR_TRAP) or state.is_lost:
        observers |= Observer.OTHER
    errexit = state.options["errexit"]
    # `set -e` can only end a subshell whose last command this is, with the same status.
    is_last_in_subshell = isinstance(node.exits.failure, SubshellEnd)
    if errexit is not Switch.OFF and not is_last_in_subshell:
        observers |= Observer.OTHER
        if Switch.ON in errexit and not node.scope.is_tested:
            observers |= Observer.SET_E
    return observers
