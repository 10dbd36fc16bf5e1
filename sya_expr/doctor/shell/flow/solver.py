"""Finds the state at each node of a script's graph, by the worklist algorithm."""

from functools import reduce

from sya_expr.doctor.shell.flow.assignments import EffectsInAllRuns
from sya_expr.doctor.shell.flow.conditions import marked_as_examined
from sya_expr.doctor.shell.flow.graph import Graph
from sya_expr.doctor.shell.flow.nodes import Define, Node, Run
from sya_expr.doctor.shell.flow.transfer import Transfer
from sya_expr.doctor.shell.flow.worklist import Worklist
from sya_expr.doctor.shell.ranges import Range
from sya_expr.doctor.shell.state import Frame, State, Switch
from sya_expr.doctor.shell.syntax import Launch
from sya_expr.doctor.shell.values import Value

# A state can grow only so often, but the bound is high. Past this many visits for each node, we give up.
_VISITS_PER_NODE = 100
_SPARE_VISITS = 10_000


class TooIntricate(Exception):
    pass


def state_at_start(launch: Launch) -> State:
    state = State.at_start(launch.options)
    if launch.program in ("bash", "zsh"):
        state = state.knowing("RANDOM", Value(integers=Range(0, 32767)))
    return state if launch.knows_options else state.with_unknown_options()


class Solver:
    def __init__(self, graph: Graph, effects: EffectsInAllRuns) -> None:
        self.graph = graph
        self.worklist = Worklist()
        self.transfer = Transfer(graph, effects, self.worklist)
        self.first_states: dict[Node, State] = {}  # of each command, before any loop has gone round
        self.called_from_outside: set[Define] = set()
        self._visits = 0

    def solve(self, start: State) -> None:
        """Raises TooIntricate."""
        self.worklist.send(self.graph.start, start)
        while self._settle():
            self._enter_what_is_left()

    def _settle(self) -> bool:
        """Says whether there was anything to do."""
        worklist, visits_before = self.worklist, self._visits
        while True:
            while node := worklist.pop():
                self._visit(node)
            dead = {node: test for node, test in worklist.impossible.items() if node not in worklist.states}
            worklist.impossible.clear()
            if not dead:
                return self._visits > visits_before
            # A branch that today's values never take still has calls to judge, though not by those values.
            for node, (before, tested) in dead.items():
                without_tested = before.forgetting(tested)
                worklist.send(node, marked_as_examined(without_tested, without_tested.variables.keys()))

    def _visit(self, node: Node) -> None:
        states = self.worklist.states
        self._visits += 1
        if self._visits > _VISITS_PER_NODE * len(states) + _SPARE_VISITS:
            raise TooIntricate
        if isinstance(node, Run):
            self.first_states.setdefault(node, states[node])
        self.transfer.visit(node, states[node])

    def _enter_what_is_left(self) -> None:
        """A trap may strike at any time, and another file may call a function that this one does not."""
        worklist, states = self.worklist, self.worklist.states
        defined = [each for each in self.graph.definitions if each in states]
        if not defined and not worklist.traps:
            return
        at_any_time = self._at_any_time()
        for handler in worklist.traps:
            worklist.send(handler.entry, at_any_time)
        for definition in defined:
            # A `.` or an unknown command only may call it, through a stand-in.
            is_called_by_name = any(isinstance(caller, Run) for caller in definition.routine.exit.callers)
            if not is_called_by_name or self.graph.inventory.is_exported(definition.name):
                self.called_from_outside.add(definition)
        unknown_options = dict.fromkeys(at_any_time.options, Switch.UNKNOWN)
        for definition in defined:
            if definition in self.called_from_outside:
                options = {
                    name: switch | Switch.UNKNOWN for name, switch in states[definition].options.items()
                }
                worklist.send(definition.routine.entry, at_any_time._replace(options=options))
            elif at_any_time.is_lost:  # what we do not model may call any function
                worklist.send(definition.routine.entry, at_any_time._replace(options=unknown_options))

    def _at_any_time(self) -> State:
        """What holds at every node."""
        states = {id(state): state for state in self.worklist.states.values()}  # most nodes share theirs
        distinct = {
            (id(state.options), id(state.hazards), state.variables.get("IFS")): state
            for state in states.values()
        }
        cut_down = [
            State(
                {name: value for name, value in state.variables.items() if name == "IFS"},
                state.options,
                state.hazards,
            )
            for state in distinct.values()
        ]
        return reduce(State.join, cut_down)._replace(frame=Frame(is_tested=False))
