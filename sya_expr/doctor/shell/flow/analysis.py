"""Runs the analysis on the scripts of one file, and answers questions about single commands."""

from collections.abc import Collection
from dataclasses import dataclass, replace

from sya_expr.doctor.shell.flow.assigner import Assigner
from sya_expr.doctor.shell.flow.escaping_names import Handed
from sya_expr.doctor.shell.flow.evaluation import Evaluator
from sya_expr.doctor.shell.flow.graph import Graph
from sya_expr.doctor.shell.flow.inventory import Inventory
from sya_expr.doctor.shell.flow.nodes import Capture, Run, Scope
from sya_expr.doctor.shell.flow.observers import Observer, Observers, Point
from sya_expr.doctor.shell.flow.programs import ANY_ARGUMENTS, Argument, Programs
from sya_expr.doctor.shell.flow.solver import Solver, TooIntricate, state_at_start
from sya_expr.doctor.shell.state import Kind, State
from sya_expr.doctor.shell.syntax import Script, Simple, Word


@dataclass(frozen=True)
class Site:
    """What holds whenever one command runs."""

    assigner: Assigner
    scope: Scope
    state: State  # before it runs
    first_state: State  # the first time that it does
    observers: Observer  # of its status
    # In the same command as its substitution, a `$?` may see that status in place of an earlier one.
    is_status_seen_nearby: bool
    is_reached: bool = True  # by some run

    @property
    def evaluator(self) -> Evaluator:
        return self.assigner.evaluator

    @property
    def shell(self) -> str:
        return self.evaluator.shell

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


def sites_of(
    scripts: list[Script], inventory: Inventory, wanted: Collection[Simple], programs: Programs
) -> dict[Simple, Site]:
    """Of each of the `wanted` commands, which have words."""
    if not wanted:
        return {}
    followed = inventory.worth_following(wanted)
    handed = Handed(inventory)
    sites = {}
    for script in [*scripts, *inventory.embedded]:
        graph = Graph(script, handed)
        runs = [run for command, run in graph.runs.items() if command in wanted]
        if runs:
            assigner = Assigner(Evaluator(script, inventory, programs), handed, followed)
            sites.update(_analyse(script, graph, assigner, runs))
    return sites


def _analyse(script: Script, graph: Graph, assigner: Assigner, runs: list[Run]) -> dict[Simple, Site]:
    solver, start = Solver(graph, assigner), state_at_start(script)
    try:
        solver.solve(start)
    except TooIntricate:
        lost = start.lost_at("a flow too intricate to follow")
        return {run.command: _unknown_site(run, assigner, lost) for run in runs}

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
            site = _unknown_site(run, assigner, start.lost_at("no run seems to reach the call"))
            sites[run.command] = replace(site, is_reached=False)
            continue
        sites[run.command] = Site(
            assigner,
            run.scope,
            state,
            solver.first_states[run],
            observers.at[Point(run, is_after=True)],
            is_status_seen_nearby=run in nearby and bool(observers.at[nearby[run]]),
        )
    return sites


def _unknown_site(run: Run, assigner: Assigner, lost: State) -> Site:
    return Site(assigner, run.scope, lost, lost, Observer.OTHER, is_status_seen_nearby=True)
