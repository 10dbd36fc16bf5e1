"""The ways in which a simple command may end, each sent on to the node that comes next."""

from sya_expr.doctor.shell.flow.nodes import Routine, Run
from sya_expr.doctor.shell.flow.worklist import Worklist
from sya_expr.doctor.shell.state import State
from sya_expr.doctor.shell.values import join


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
