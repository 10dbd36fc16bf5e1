"""What the interpreter knows at one moment. What only running something would tell is None, or absent."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import takewhile
from typing import NamedTuple

from sya_expr.doctor.shell.builtins import ANY_VARIABLE
from sya_expr.doctor.shell.syntax import Function

DEFAULT_IFS = " \t\n"
SET_BY_THE_SHELL = re.compile(
    r"[0$!@*_-]|S?RANDOM|SECONDS|LINENO|PPID|E?UID|BASH\w*|EPOCH\w+|OPTIND|SHLVL|FUNCNAME|PIPESTATUS|GROUPS"
)


class _Unset(str):
    __slots__ = ()


UNSET = _Unset()  # the value of a variable that is known not to be set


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
    shell: str = "bash"
    variables: dict[str, str | None] = field(default_factory=dict)
    options: frozenset[str] = frozenset()
    functions: dict[str, Function | None] = field(default_factory=dict)
    # Names with attributes that we do not model, such as those of `declare -i`. It may hold ANY_VARIABLE.
    untracked: frozenset[str] = frozenset()
    read_only: frozenset[str] = frozenset()
    knows_folder: bool = True
    possible_jumps: tuple[PossibleJump, ...] = ()  # what follows one is not certain to run

    @classmethod
    def at_start(cls, shell: str, options: frozenset[str], variables: Mapping[str, str]) -> "Environment":
        return cls(shell, {"?": "0", **variables, "IFS": DEFAULT_IFS}, options)

    def copy(self) -> "Environment":
        return replace(self, variables=dict(self.variables), functions=dict(self.functions))

    def get(self, name: str) -> str | None:
        if name in self.untracked or ANY_VARIABLE in self.untracked or SET_BY_THE_SHELL.fullmatch(name):
            return None
        is_past_the_arguments = name.isdigit() and name not in self.variables and self.variables.get("#")
        if is_past_the_arguments:
            return UNSET
        return self.variables.get(name)

    def set(self, name: str, value: str | None) -> None:
        if name in self.read_only or name in self.untracked:  # the shell may refuse the value, and stop
            self.may_exit()
        self.variables[name] = None if name in self.read_only else value

    def take_arguments(self, args: Sequence[str | None] | None) -> None:
        """Sets `$1` and the rest. An unknown argument may be several, which leaves those after it unknown."""
        self.variables = {name: value for name, value in self.variables.items() if not name.isdigit()}
        known = list(takewhile(lambda arg: arg is not None, args or ()))
        for number, arg in enumerate(known, 1):
            self.variables[str(number)] = arg
        knows_all = args is not None and len(known) == len(args)
        self.variables["#"] = str(len(known)) if knows_all else None

    def arguments(self) -> list[str | None] | None:
        count = self.variables.get("#")
        if not count:
            return None
        return [self.variables.get(str(number)) for number in range(1, int(count) + 1)]

    def forget(self, names: Iterable[str]) -> None:
        for name in names:
            if name == ANY_VARIABLE:
                self.variables |= dict.fromkeys(self.variables.keys() - {"IFS"})
            else:
                self.set(name, None)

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
        self.untracked |= {ANY_VARIABLE}

    def merge(self, other: "Environment") -> None:
        """Keeps what holds whichever of the two is the real one."""
        for name in self.variables.keys() | other.variables.keys():
            mine, theirs = self.variables.get(name), other.variables.get(name)
            is_same = mine == theirs and (mine is UNSET) == (theirs is UNSET)
            self.variables[name] = mine if is_same else None
        for name in self.functions.keys() | other.functions.keys():
            if self.functions.get(name) is not other.functions.get(name):
                self.functions[name] = None
        if self.options != other.options:
            # With `noglob` on, no pattern is blamed that may be harmless.
            either = self.options | other.options
            self.options = (self.options & other.options) | (either & {"noglob"})
            self.may_exit()
        self.untracked |= other.untracked
        self.read_only |= other.read_only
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
