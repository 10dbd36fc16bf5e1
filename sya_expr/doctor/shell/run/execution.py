"""Where the interpreter stands: how sure it is to get there, and where its output goes.

A status that only running a command would tell is None. Then each branch is followed as one that may
be taken: its commands are not certain, and the variables that it changes become unknown.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

from sya_expr.doctor.shell.run.environment import Environment, Jump, PossibleJump
from sya_expr.doctor.shell.run.expander import RunExpander


class Outcome(NamedTuple):
    status: int | None
    on_stop: Callable[[str], None] | None = None  # hears what this status cuts short, such as "set -e"
    is_captured: bool = False

    def report_stop(self, stopper: str) -> None:
        if self.on_stop and self.status in (1, None):
            self.on_stop(stopper)


class Uncertainty(NamedTuple):
    """All that may keep the shell from getting to some point."""

    branches: int
    jumps: list[Jump]


class Place(NamedTuple):
    """Where a command stands."""

    output: list[str | None] | None = None  # of the command substitution that it is in
    # The uncertainty when that began. With no more than that, what is printed is sure to be in it.
    output_uncertainty: Uncertainty | None = None
    is_tested: bool = False  # within a condition, or before `&&` or `||`: `set -e` lets it fail
    is_condition: bool = False
    branches: int = 0  # that may not be taken
    loops: int = 0
    depth: int = 0


class Execution:
    def __init__(self, expander: RunExpander) -> None:
        self.expander = expander
        self.place = Place()

    @property
    def env(self) -> Environment:
        return self.expander.env

    @property
    def is_certain(self) -> bool:
        return not self.place.branches and not self.env.possible_jumps

    def uncertainty(self) -> Uncertainty:
        return Uncertainty(self.place.branches, [possible.jump for possible in self.env.possible_jumps])

    def write(self, text: str | None) -> None:
        if self.place.output is None or text == "":
            return
        is_sure = self.uncertainty() == self.place.output_uncertainty
        self.place.output.append(text if is_sure else None)

    @contextmanager
    def within(self, **changes: Any) -> Iterator[None]:
        outer = self.place
        self.place = outer._replace(**changes)
        try:
            yield
        finally:
            self.place = outer

    @contextmanager
    def perhaps(self) -> Iterator[None]:
        """For a branch that may or may not be taken."""
        not_taken = self.env.copy()
        try:
            with self.within(branches=self.place.branches + 1):
                yield
        except Jump as jump:
            taken = self.env
            self.expander.env = not_taken
            possible = PossibleJump(Jump("return") if jump.kind == "return" else jump, taken)
            not_taken.possible_jumps = (*taken.possible_jumps, possible)
            if jump.kind == "exit":
                not_taken.may_exit()
        else:
            self.env.merge(not_taken)

    def in_subshell(self, run: Callable[[], Outcome], env: Environment | None = None) -> Outcome:
        """With `env`, it starts from that."""
        outer, uncertainty = self.env, self.uncertainty()
        self.expander.env = env or outer.copy()
        try:
            outcome = run()
        except Jump as jump:
            outcome = Outcome(jump.number if jump.kind in ("exit", "return") else None)
        finally:
            may_have_left_early = self.uncertainty() != uncertainty
            self.expander.env = outer
        if may_have_left_early:
            self.write(None)
            return outcome._replace(status=None)
        return outcome
