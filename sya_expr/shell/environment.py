"""What a shell knows at one moment. Whatever only running something would tell is None, or absent."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

from sya_expr.shell.syntax import Compound

_SET_BY_THE_SHELL = re.compile(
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


@dataclass
class Environment:
    shell: str = "bash"
    variables: dict[str, str | None] = field(default_factory=dict)
    options: frozenset[str] = frozenset()
    functions: dict[str, Compound | None] = field(default_factory=dict)
    # Names with attributes that we do not model, such as those of `declare -i`. "*" stands for all.
    untracked: frozenset[str] = frozenset()
    read_only: frozenset[str] = frozenset()
    knows_folder: bool = True
    # Jumps that may have been taken, each with the state at that point. What follows one is not certain.
    escapes: tuple[tuple[Jump, "Environment"], ...] = ()

    @classmethod
    def at_start(cls, shell: str, options: frozenset[str], variables: Mapping[str, str]) -> "Environment":
        return cls(shell, {"?": "0", **variables, "IFS": " \t\n"}, options)

    def copy(self) -> "Environment":
        return replace(self, variables=dict(self.variables), functions=dict(self.functions))

    def get(self, name: str) -> str | None:
        if name in self.untracked or "*" in self.untracked or _SET_BY_THE_SHELL.fullmatch(name):
            return None
        if name.isdigit() and name not in self.variables and self.variables.get("#"):
            return UNSET
        return self.variables.get(name)

    def set(self, name: str, value: str | None) -> None:
        if name in self.read_only | self.untracked:  # the shell may refuse the value, and stop
            self.doubt()
        self.variables[name] = None if name in self.read_only else value

    def take_arguments(self, args: list[str | None] | None) -> None:
        """Sets `$1` and the rest. An unknown argument may be several, which leaves those after it unknown."""
        self.variables = {name: value for name, value in self.variables.items() if not name.isdigit()}
        known = [] if args is None else args[: [*args, None].index(None)]
        self.variables |= {str(number): arg for number, arg in enumerate(known, 1)}
        self.variables["#"] = str(len(known)) if known == args else None

    def arguments(self) -> list[str | None] | None:
        size = self.variables.get("#")
        return [self.variables.get(str(number + 1)) for number in range(int(size))] if size else None

    def forget(self, names: Iterable[str]) -> None:
        for name in names:
            if name in self.read_only | self.untracked:
                self.doubt()
            self.variables |= dict.fromkeys(self.variables.keys() - {"IFS"} if name == "*" else [name])

    def doubt(self) -> None:
        """The shell may have ended here."""
        self.escapes = (
            *(escape for escape in self.escapes if escape[0].kind != "exit"),
            (Jump("exit"), self),
        )

    def lose_track(self) -> None:
        """Something ran that could have done anything."""
        self.forget("*")
        self.functions = dict.fromkeys(self.functions)
        self.knows_folder = False
        self.doubt()

    def merge(self, other: "Environment") -> None:
        """Keeps what holds whichever of the two is the real one."""
        for name in self.variables.keys() | other.variables.keys():
            mine, theirs = self.variables.get(name), other.variables.get(name)
            self.variables[name] = mine if mine == theirs and (mine is UNSET) == (theirs is UNSET) else None
        for name in self.functions.keys() | other.functions.keys():
            if self.functions.get(name) is not other.functions.get(name):
                self.functions[name] = None
        if self.options != other.options:
            self.options = (self.options & other.options) | ((self.options | other.options) & {"noglob"})
            self.doubt()
        self.untracked |= other.untracked
        self.read_only |= other.read_only
        self.knows_folder &= other.knows_folder

    def land(self, *kinds: str) -> bool:
        """The possible jumps of these kinds arrive here. Says whether there were any."""
        landing = [
            escape for escape in self.escapes if escape[0].kind in kinds and (escape[0].number or 1) == 1
        ]
        self.escapes = tuple(
            escape for escape in self.escapes if not any(escape is other for other in landing)
        )
        for _, state in landing:
            self.merge(state)
        return bool(landing)
