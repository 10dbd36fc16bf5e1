"""What a run knows at one point: a `State` in which each value is exact, and what only a run follows."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import takewhile
from typing import NamedTuple

from sya_expr.doctor.shell.builtins import ANY_VARIABLE
from sya_expr.doctor.shell.effects import Effects
from sya_expr.doctor.shell.state import Kind, State, Switch
from sya_expr.doctor.shell.syntax import Function
from sya_expr.doctor.shell.values import Value, of_text


class Jump(Exception):
    """`exit`, `return`, `break` or `continue`, with its status or its number of loops."""

    def __init__(self, kind: str, number: int | None = None) -> None:
        self.kind = kind
        self.number = number


class PossibleJump(NamedTuple):
    """A jump that may have been taken, with the state at that point."""

    jump: Jump
    env: "Environment"


@dataclass
class Environment:
    shell: str
    state: State
    functions: dict[str, Function | None] = field(default_factory=dict)
    assigned: frozenset[str] = frozenset()  # the variables that have been given a value, known or not
    knows_folder: bool = True
    possible_jumps: tuple[PossibleJump, ...] = ()  # what follows one is not certain to run

    @classmethod
    def at_start(cls, shell: str, options: frozenset[str], variables: Mapping[str, str]) -> "Environment":
        env = cls(shell, State.at_start(options))
        env.set("?", "0")
        for name, text in variables.items():
            if name != "IFS":
                env.set(name, text)
        return env

    def copy(self) -> "Environment":
        return replace(self, functions=dict(self.functions))

    @property
    def effects(self) -> Effects:
        return _EffectsInOneRun(self)

    def is_on(self, option: str) -> bool:
        return Switch.OFF not in self.state.options[option]

    # Variables.

    @property
    def variables(self) -> dict[str, str | None]:
        return {name: self.get(name) for name in self.assigned | self.state.variables.keys()}

    def get(self, name: str) -> str | None:
        value = self.state.get(name)
        return value.text if value else None

    def set(self, name: str, text: str | None) -> None:
        self.store(name, None if text is None else of_text(text))

    def store(self, name: str, value: Value | None) -> None:
        self.state = self.effects.store(self.state, name, value)

    def forget(self, names: Iterable[str]) -> None:
        self.state = self.effects.forget(self.state, names)

    def take_arguments(self, args: Sequence[str | None] | None) -> None:
        """Sets `$1` and the rest. An unknown argument may be several, which leaves those after it unknown."""
        self.forget([name for name in self.state.variables if name.isdigit()])
        known = list(takewhile(lambda arg: arg is not None, args or ()))
        for number, arg in enumerate(known, 1):
            self.set(str(number), arg)
        knows_all = args is not None and len(known) == len(args)
        self.set("#", str(len(known)) if knows_all else None)

    def arguments(self) -> list[str | None] | None:
        count = self.get("#")
        if not count:
            return None
        return [self.get(str(number)) for number in range(1, int(count) + 1)]

    # What is not certain.

    def may_exit(self) -> None:
        """The shell may have ended here."""
        others = [possible for possible in self.possible_jumps if possible.jump.kind != "exit"]
        self.possible_jumps = (*others, PossibleJump(Jump("exit"), self))

    def lose_track(self) -> None:
        """Something ran that could have done anything."""
        self.forget([ANY_VARIABLE])
        self.functions = dict.fromkeys(self.functions)
        self.knows_folder = False
        self.may_exit()

    def lose_track_for_good(self) -> None:
        """From now on, any variable may change at any time."""
        self.lose_track()
        self.state = self.state.with_hazard(Kind.VOLATILE, ANY_VARIABLE)

    def merge(self, other: "Environment") -> None:
        """Keeps what holds whichever of the two is the real one."""
        mine, theirs = self.state, other.state
        agreed = {
            name: value for name, value in mine.variables.items() if theirs.variables.get(name) == value
        }
        self.state = mine.join(theirs)._replace(variables=agreed)
        for name in self.functions.keys() | other.functions.keys():
            if self.functions.get(name) is not other.functions.get(name):
                self.functions[name] = None
        if mine.options != theirs.options:
            self.may_exit()
        self.assigned |= other.assigned
        self.knows_folder &= other.knows_folder

    def land(self, *kinds: str) -> bool:
        """The possible jumps of these kinds arrive here. Says whether there were any."""
        landing, going_on = [], []
        for possible in self.possible_jumps:
            if possible.jump.kind in kinds and (possible.jump.number or 1) == 1:
                landing.append(possible)
            else:
                going_on.append(possible)
        self.possible_jumps = tuple(going_on)
        for possible in landing:
            self.merge(possible.env)
        return bool(landing)

    def leave_loop(self) -> None:
        """A possible `break 2` is now a `break 1`."""
        self.land("break", "continue")
        outside = []
        for jump, env in self.possible_jumps:
            if jump.number and jump.kind in ("break", "continue"):
                jump = Jump(jump.kind, jump.number - 1)
            outside.append(PossibleJump(jump, env))
        self.possible_jumps = tuple(outside)


class _EffectsInOneRun(Effects):
    def __init__(self, env: Environment) -> None:
        super().__init__(env.shell, "zsh" if env.shell == "zsh" else "bash")
        self.env = env

    def store(self, state: State, name: str, value: Value | None) -> State:
        self.env.assigned |= {name}
        if self.env.state.has(Kind.SPECIAL, name):  # the shell may refuse the value, and stop
            self.env.may_exit()
        return super().store(state, name, value)
