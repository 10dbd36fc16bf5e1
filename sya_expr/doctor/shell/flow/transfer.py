"""What each kind of node does to the state that arrives at it."""

from sya_expr.doctor.shell.arithmetic import has_arithmetic, names_set_by_expansions
from sya_expr.doctor.shell.builtins import NUMERIC_TESTS
from sya_expr.doctor.shell.flow import nodes
from sya_expr.doctor.shell.flow.assignments import Attempt, EffectsInAllRuns
from sya_expr.doctor.shell.flow.commands import CommandRun
from sya_expr.doctor.shell.flow.conditions import after_test, marked_as_examined
from sya_expr.doctor.shell.flow.evaluation import names_in
from sya_expr.doctor.shell.flow.graph import Graph
from sya_expr.doctor.shell.flow.worklist import Worklist
from sya_expr.doctor.shell.special_names import is_hook, looks_at_status, mentions_status
from sya_expr.doctor.shell.state import Hazard, Kind, State
from sya_expr.doctor.shell.syntax import (
    NAME,
    Expansion,
    Variable,
    Word,
    text_with_holes,
)


class Transfer:
    def __init__(self, graph: Graph, effects: EffectsInAllRuns, worklist: Worklist) -> None:
        self.graph = graph
        self.effects = effects
        self.evaluator = effects.evaluator
        self.worklist = worklist
        self.send = worklist.send

    def visit(self, node: nodes.Node, state: State) -> None:
        match node:
            case nodes.Run():
                CommandRun(node, state, self.graph, self.effects, self.worklist).start()
            case nodes.Choice():
                for successor in node.successors:
                    self.send(successor, state)
            case nodes.Assign():
                self.assign(node, state)
            case nodes.Forget():
                self.send(node.next, self.effects.forget(state, node.names))
            case nodes.Fork():
                self.fork(node, state)
            case nodes.Expand():
                self.expand(node, state)
            case nodes.CaseSubject():
                self.send(node.next, marked_as_examined(state, names_in([node.subject])))
            case nodes.TakeValue():
                self.take_value(node, state)
            case nodes.RoundEnd() | nodes.ReadStatus():
                self.send(node.next, state)
            case nodes.Define():
                self.define(node, state)
            case nodes.GiveUp():
                self.worklist.readers_of_status.add(node)
                self.send(node.next, state.lost_at(node.construct))
            case nodes.Test():
                self.test(node, state)
            case nodes.Compute():
                self.compute(node, state)
            case nodes.Invoke():
                self.send(node.exits.success, self.worklist.call(node, node.routine, state))
            case nodes.Result():
                self.worklist.send_both(node.exits, state)
            case nodes.Exit():
                self.worklist.summarise(node, state)

    def assign(self, node: nodes.Assign, state: State) -> None:
        after, on_error = self.effects.assign(state, node.assignment)
        self.send(node.scope.on_error, on_error)
        self.send(node.next, after if node.is_sure else after.join(state))

    def fork(self, node: nodes.Fork, state: State) -> None:
        self.send(node.next, state)
        if node.is_substitution:  # a failure there ends only the substitution
            state = state.with_errexit_suspended()
        if state.has(Kind.EXIT_TRAP):  # a subshell does not inherit it
            state = state._replace(hazards=state.hazards - {Hazard(Kind.EXIT_TRAP)})
        self.send(node.subshell, state)

    def take_value(self, node: nodes.TakeValue, state: State) -> None:
        loop = node.loop
        value = None
        if loop.values and not loop.is_select and loop.variable in self.effects.followed:
            value = self.evaluator.value_in_loop(loop.values, state)
        self.send(node.next, self.effects.store(state, loop.variable, value))

    def define(self, node: nodes.Define, state: State) -> None:
        if is_hook(node.name, self.effects.shell):
            state = state.lost_at(f"the function {node.name}")
        if state.has(Kind.ALIAS, node.name):
            state = state.lost_at(f"the alias {node.name}")
        if node.routine.ordinal == state.definitions + 1:
            state = state._replace(definitions=state.definitions + 1)
        self.send(node.next, state)

    def expand(self, node: nodes.Expand, state: State) -> None:
        """What an expansion may set is unknown in the whole command, whichever word comes first."""
        may_fail = False
        for part in node.expansions:
            if looks_at_status(part, self.effects.shell):
                self.worklist.readers_of_status.add(node)
            state, on_error = self.after_expansion(part, state)
            may_fail = may_fail or on_error is not None
        if may_fail:
            self.send(node.scope.on_error, state)
        self.send(node.next, state)

    def after_expansion(self, part: Expansion, state: State) -> Attempt:
        if isinstance(part, Variable) and part.operator.endswith("="):
            after = self.effects.forget(state, [part.name])
            may_fail = not NAME.fullmatch(part.name) or self.effects.may_refuse(part.name, state)
            return Attempt(after, after if may_fail else None)
        if not has_arithmetic(part):
            return Attempt(state)
        computed = self.effects.after_arithmetic(state, text_with_holes(part.parts))
        after = self.effects.forget(computed, names_set_by_expansions([part]))
        return Attempt(after, after)

    def test(self, node: nodes.Test, state: State) -> None:
        words = node.words
        for operand in _arithmetic_operands(words):
            if mentions_status(operand.parts, self.effects.shell):
                self.worklist.readers_of_status.add(node)
            if not self.evaluator.is_integer(operand, state):
                state = self.effects.after_arithmetic(state, text_with_holes(operand.parts))
        outcomes = after_test(words, state, self.evaluator, is_double_bracket=True)
        self.worklist.send_outcomes(node.exits, outcomes, state, names_in(words))

    def compute(self, node: nodes.Compute, state: State) -> None:
        if mentions_status(node.parts, self.effects.shell):
            self.worklist.readers_of_status.add(node)
        text = text_with_holes(node.parts)
        after = self.effects.after_arithmetic(state, text)
        self.worklist.send_both(node.exits, marked_as_examined(after, NAME.findall(text)))


def _arithmetic_operands(words: list[Word]) -> list[Word]:
    """In `[[ ]]`, the sides of `-lt` and its kin are arithmetic, and so is a subscript after `-v`."""
    beside: list[Word] = []
    for position, word in enumerate(words):
        if word.source in NUMERIC_TESTS or word.source in ("-v", "-R"):
            beside += words[max(position - 1, 0) : position] + words[position + 1 : position + 2]
    return [word for word in beside if word.source not in ("!", "&", "|", "(")]
