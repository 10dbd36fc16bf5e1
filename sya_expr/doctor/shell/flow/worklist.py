"""The state at each node so far, and the nodes that have to be looked at again."""

import heapq
from collections import Counter, defaultdict

from sya_expr.doctor.shell import functions
from sya_expr.doctor.shell.flow.conditions import Outcomes
from sya_expr.doctor.shell.flow.nodes import Entry, Exit, Exits, LoopHead, Node, Result, Routine, Run
from sya_expr.doctor.shell.state import State
from sya_expr.doctor.shell.values import join

# How often the state at a node may grow before its ranges are widened. Every circle has one of these.
_PATIENCE: dict[type[Node], int] = {LoopHead: 1, Entry: 8, Exit: 12}


class Worklist:
    def __init__(self) -> None:
        self.states: dict[Node, State] = {}
        self.summaries: dict[Exit, State] = {}
        # What was found on the way, for `observers`.
        self.callees: defaultdict[Node, dict[Routine, None]] = defaultdict(dict)
        self.readers_of_status: set[Node] = set()
        self.passes_status_to: dict[Node, Node] = {}
        # The branches that a test never takes, each with the state before it and the variables in it.
        self.impossible: dict[Node, tuple[State, list[str]]] = {}
        self.traps: dict[Routine, None] = {}  # the handlers that may be set
        self._growth: Counter[Node] = Counter()
        self._queue: list[tuple[int, Node]] = []
        self._queued: set[Node] = set()

    def pop(self) -> Node | None:
        """The node that runs earliest, so that a loop settles before what follows it is looked at."""
        if not self._queue:
            return None
        _, node = heapq.heappop(self._queue)
        self._queued.remove(node)
        return node

    def revisit(self, node: Node) -> None:
        if node not in self._queued:
            self._queued.add(node)
            heapq.heappush(self._queue, (-node.number, node))

    def send(self, node: Node | None, state: State | None) -> None:
        """Control may get to `node` with `state`."""
        if node is None or state is None:
            return
        earlier = self.states.get(node)
        if earlier is state:
            return
        if earlier is not None:
            state = earlier.join(state)
            if state == earlier:
                return
            if type(node) in _PATIENCE:
                self._growth[node] += 1
                if self._growth[node] > _PATIENCE[type(node)]:
                    state = state.widened_from(earlier)
        self.states[node] = state
        self.revisit(node)

    def send_both(self, exits: Exits, state: State) -> None:
        self.send(exits.success, state)
        if exits.failure is not exits.success:
            self.send(exits.failure, state)

    def send_outcomes(self, exits: Exits, outcomes: Outcomes, before: State, tested: list[str]) -> None:
        for node, state in zip(exits, outcomes, strict=True):
            if state:
                self.send(node, state)
            elif node not in self.states:
                self.impossible[node] = before, tested

    def call(self, caller: Result, routine: Routine, state: State) -> State | None:
        """The state once `routine` has returned. None until it is known to return at all."""
        self.callees[caller][routine] = None
        routine.exit.callers[caller] = routine.error_exit.callers[caller] = None
        self.send(routine.entry, functions.on_entry(state, caller.scope.is_tested))
        returned = self._after(routine.exit, state)
        failed = self._after(routine.error_exit, state)
        self.send(caller.scope.on_error, failed)
        if returned and failed:  # ksh leaves only the function
            return returned.join(failed)
        return returned or failed

    def _after(self, exit: Exit, state: State) -> State | None:
        summary = self.summaries.get(exit)
        return functions.on_return(state, summary) if summary else None

    def summarise(self, exit: Exit, state: State) -> None:
        summary = functions.summary_of(state)
        if summary != self.summaries.get(exit):
            self.summaries[exit] = summary
            for caller in exit.callers:
                self.revisit(caller)


class Endings:
    """A command may be several things, such as a function in one run and a program in another.

    So it has no single result. `add` is called once for each possible state, and never for an `exit`.
    """

    def __init__(self, node: Run, before: State, worklist: Worklist) -> None:
        self.node = node
        self.before = before
        self.worklist = worklist

    def add(self, state: State | None, status: int | None = None) -> None:
        """The command may end in `state`. With no `status`, it may have succeeded or failed."""
        if state is None:
            return
        if state.is_lost:
            self.reads_status()
        for assignment in self.node.command.assignments:  # some shells put the old value back
            name = assignment.name
            state = state.knowing(name, join(state.get(name), self.before.get(name)))
        success, failure = self.node.exits
        if status is None:
            self.worklist.send_both(self.node.exits, state)
        else:
            self.worklist.send(success if status == 0 else failure, state)

    def reads_status(self) -> None:
        self.worklist.readers_of_status.add(self.node)

    def lose(self, state: State, construct: str) -> None:
        self.add(state.lost_at(construct))

    def call(self, routine: Routine | None, state: State) -> State | None:
        return self.worklist.call(self.node, routine, state) if routine else None
