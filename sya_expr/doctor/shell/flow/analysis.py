"""Runs the analysis on the scripts of one file, and answers questions about single commands."""

from collections.abc import Collection
from typing import NamedTuple

from sya_expr.doctor.shell.flow.assignments import EffectsInAllRuns
from sya_expr.doctor.shell.flow.escaping_names import EscapingNames
from sya_expr.doctor.shell.flow.evaluation import Evaluator, Programs, names_in
from sya_expr.doctor.shell.flow.graph import Graph
from sya_expr.doctor.shell.flow.inventory import Inventory
from sya_expr.doctor.shell.flow.nodes import Capture, Run, Scope
from sya_expr.doctor.shell.flow.observers import Observer, Observers, Point
from sya_expr.doctor.shell.flow.solver import Solver, TooIntricate, state_at_start
from sya_expr.doctor.shell.ranges import Width
from sya_expr.doctor.shell.state import Kind, State, Switch
from sya_expr.doctor.shell.syntax import Script, Simple, Word
from sya_expr.doctor.shell.values import ANY_ARGUMENTS, Argument, Value

__all__ = ["Capture", "Site", "sites_of"]


class Site(NamedTuple):
    """What holds whenever one command runs."""

    effects: EffectsInAllRuns
    scope: Scope
    state: State  # before it runs
    first_state: State  # the first time that it does
    observers: Observer  # of its status
    # In the same command as its substitution, a `$?` may see that status in place of an earlier one.
    is_status_seen_nearby: bool
    is_reached: bool = True  # by some run

    @property
    def evaluator(self) -> Evaluator:
        return self.effects.evaluator

    @property
    def shell(self) -> str:
        return self.evaluator.shell

    @property
    def program(self) -> str:
        return self.evaluator.program

    @property
    def width(self) -> Width:
        return self.evaluator.width

    @property
    def capture(self) -> Capture | None:
        return self.scope.capture

    @property
    def assigned_to(self) -> str:
        """The variable that gets the output of its substitution and nothing else."""
        return self.capture.assignment.name if self.capture and self.capture.assignment else ""

    @property
    def obstacle(self) -> str:
        """What made everything unknown, if something did."""
        if not self.state.is_lost:
            return ""
        names = [hazard.name for hazard in self.state.hazards if hazard.kind is Kind.LOST and hazard.name]
        return min(names)

    def argument_of(self, word: Word) -> Argument:
        """One that may split, unless the word is sure to give exactly one."""
        match self.evaluator.arguments([word], self.state):
            case [argument]:
                return argument
        return ANY_ARGUMENTS

    def constants_in(self, words: list[Word]) -> State:
        """With only those of their variables that have one sure value, which the script has not tested."""
        constants = {}
        for name in ["IFS", *names_in(words)]:
            value, first_value = self.state.get(name), self.first_state.get(name)
            # A counter that starts empty is empty the first time that it is counted up.
            starts_empty = first_value is not None and first_value.text == "" and _is_exact(first_value)
            if name == self.assigned_to and starts_empty:
                value = first_value
            if value and _is_exact(value) and (name == "IFS" or not value.was_examined):
                constants[name] = value
        options = ["noglob"] if Switch.ON in self.state.options["noglob"] else []
        return State.at_start(options)._replace(variables=constants)

    # Who can see its status.

    @property
    def is_condition(self) -> bool:
        return Observer.CONDITION in self.observers

    @property
    def is_status_read(self) -> bool:
        """By a `$?`."""
        return Observer.READER in self.observers

    @property
    def stops(self) -> str:
        """What its failure is sure to cut short, if anything: "set -e", "&&", or a host such as "make"."""
        if Observer.SET_E in self.observers:
            return "set -e"
        if Observer.AND in self.observers:
            return "&&"
        return self.evaluator.launch.stops if Observer.HOST in self.observers else ""


def _is_exact(value: Value) -> bool:
    """One that may be either empty or unset is not."""
    return value.text is not None and len(value.texts) <= 1


def sites_of(
    scripts: list[Script], inventory: Inventory, wanted: Collection[Simple], programs: Programs
) -> dict[Simple, Site]:
    """Of each of the `wanted` commands, which have words."""
    if not wanted:
        return {}
    followed = inventory.worth_following(wanted)
    escaping = EscapingNames(inventory)
    sites = {}
    for script in [*scripts, *inventory.embedded]:
        graph = Graph(script, escaping)
        runs = [run for command, run in graph.runs.items() if command in wanted]
        if runs:
            effects = EffectsInAllRuns(Evaluator(script.launch, inventory, programs), escaping, followed)
            sites.update(_analyse(script, graph, effects, runs))
    return sites


def _analyse(script: Script, graph: Graph, effects: EffectsInAllRuns, runs: list[Run]) -> dict[Simple, Site]:
    solver, start = Solver(graph, effects), state_at_start(script.launch)
    try:
        solver.solve(start)
    except TooIntricate:
        lost = start.lost_at("a flow too intricate to follow")
        return {run.command: _unknown_site(run, effects, lost) for run in runs}

    nearby = {
        run: Point(resumes)
        for run in runs
        if run.scope.capture and (resumes := run.scope.capture.end.resumes)
    }
    observers = Observers(solver, [*(Point(run, is_after=True) for run in runs), *nearby.values()])
    sites = {}
    for run in runs:
        state = solver.worklist.states.get(run)
        if state is None:
            site = _unknown_site(run, effects, start.lost_at("no run seems to reach the call"))
            sites[run.command] = site._replace(is_reached=False)
            continue
        sites[run.command] = Site(
            effects,
            run.scope,
            state,
            solver.first_states[run],
            observers.at[Point(run, is_after=True)],
            is_status_seen_nearby=run in nearby and bool(observers.at[nearby[run]]),
        )
    return sites


def _unknown_site(run: Run, effects: EffectsInAllRuns, lost: State) -> Site:
    return Site(effects, run.scope, lost, lost, Observer.OTHER, is_status_seen_nearby=True)
