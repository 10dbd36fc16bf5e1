"""What is known of a shell at one point, in one run or in all of them. Each method gives a new state."""

from collections.abc import Collection, Iterable
from enum import Flag, IntEnum, auto
from typing import NamedTuple, TypeVar

from sya_expr.doctor.shell.builtins import ANY_VARIABLE
from sya_expr.doctor.shell.options import FOLLOWED
from sya_expr.doctor.shell.values import Value, join, widened

# Each assignment copies the variables, so past this many the oldest is forgotten.
_MOST_VARIABLES = 128
_MOST_HAZARDS = 1000
# ANY_VARIABLE does not stand for these, so they have to be named beside it.
SPARED = frozenset({"IFS"})
DEFAULT_IFS = " \t\n"

Member = TypeVar("Member")


class Switch(Flag):
    """The states in which an option may be."""

    OFF = auto()
    ON = auto()
    SUSPENDED = auto()  # `set -e` is on, but a failure here does not end the script
    UNKNOWN = auto()


class Kind(IntEnum):  # quicker to hash than a plain Enum
    LOST = auto()  # something ran that we do not model. Its name says what
    VOLATILE = auto()  # a variable that may change at any time, as by a trap
    SPECIAL = auto()  # a variable that may refuse a value or change it, as after `readonly` or `declare -i`
    ALIAS = auto()  # a command's name that may stand for something else
    REMOVED = auto()  # a function that may be gone
    UNSEEN_FUNCTIONS = auto()  # code that we cannot see may have defined some
    ERROR_TRAP = auto()
    EXIT_TRAP = auto()
    WIDE_STATUS = auto()  # a function may have returned a number that is no usual status


class Hazard(NamedTuple):
    """Something that may be so from here on."""

    kind: Kind
    name: str = ""


_LOST = Hazard(Kind.LOST)  # it comes with each named one, so that `is_lost` is quick
_TOO_MANY_HAZARDS = frozenset({_LOST, Hazard(Kind.LOST, "more attributes and aliases than can be followed")})


class Frame(NamedTuple):
    """What may have happened since the function that we are in was called."""

    is_tested: bool  # it is only ever called where `set -e` lets it fail
    changed: frozenset[str] = frozenset()  # the caller's variables. It may hold ANY_VARIABLE
    changed_options: frozenset[str] = frozenset()
    new_hazards: frozenset[Hazard] = frozenset()
    sure_locals: frozenset[str] = frozenset()
    possible_locals: frozenset[str] = frozenset()  # it may hold ANY_VARIABLE

    def join(self, other: "Frame") -> "Frame":
        if self == other:
            return self
        return Frame(
            self.is_tested and other.is_tested,
            _bounded(_union(self.changed, other.changed)),
            _union(self.changed_options, other.changed_options),
            _union(self.new_hazards, other.new_hazards),
            self.sure_locals
            if self.sure_locals <= other.sure_locals
            else self.sure_locals & other.sure_locals,
            _bounded(_union(self.possible_locals, other.possible_locals)),
        )

    def changing(self, names: Iterable[str]) -> "Frame":
        new = set(names) - self.sure_locals - self.changed
        if ANY_VARIABLE in self.changed:
            new &= SPARED
        return self._replace(changed=_bounded(self.changed | new)) if new else self


def _bounded(names: frozenset[str]) -> frozenset[str]:
    if ANY_VARIABLE in names or len(names) > _MOST_VARIABLES:
        return (names & SPARED) | {ANY_VARIABLE}
    return names


class State(NamedTuple):
    variables: dict[str, Value]  # one that is not here is unknown
    options: dict[str, Switch]
    hazards: frozenset[Hazard] = frozenset()
    definitions: int = 0  # how many of the functions at the script's top level are surely defined
    frame: Frame | None = None

    # Hazards.

    @classmethod
    def at_start(cls, options: Collection[str]) -> "State":
        """Of a new shell that is started with these options."""
        switches = {option: Switch.ON if option in options else Switch.OFF for option in sorted(FOLLOWED)}
        return cls({"IFS": Value(frozenset({DEFAULT_IFS}))}, switches)

    def has(self, kind: Kind, name: str = "") -> bool:
        return (kind, name) in self.hazards

    @property
    def is_lost(self) -> bool:
        return _LOST in self.hazards

    def with_hazards(self, hazards: Iterable[Hazard]) -> "State":
        new = frozenset(hazards)
        is_news_to_caller = self.frame is not None and not new <= self.frame.new_hazards
        if new <= self.hazards and not is_news_to_caller:
            return self
        if len(self.hazards) > _MOST_HAZARDS:
            new = _TOO_MANY_HAZARDS
        frame = self.frame and self.frame._replace(new_hazards=self.frame.new_hazards | new)
        return self._replace(hazards=self.hazards | new, frame=frame)

    def with_hazard(self, kind: Kind, name: str = "") -> "State":
        return self.with_hazards([Hazard(kind, name)])

    def lost_at(self, construct: str) -> "State":
        """After something that could have done anything, now or later."""
        return self.forgetting([ANY_VARIABLE]).with_hazards([_LOST, Hazard(Kind.LOST, construct)])

    # Variables.

    def get(self, name: str) -> Value | None:
        value = self.variables.get(name)
        if value is None or not self.hazards:
            return value
        all_are_volatile = self.has(Kind.VOLATILE, ANY_VARIABLE)
        is_volatile = self.has(Kind.VOLATILE, name) or (all_are_volatile and name not in SPARED)
        return None if self.is_lost or is_volatile else value

    def knowing(self, name: str, value: Value | None) -> "State":
        """The variable has not changed, but what we know of it has."""
        if self.variables.get(name) == value:
            return self
        variables = dict(self.variables)
        variables.pop(name, None)
        if value:
            variables[name] = value
        if len(variables) > _MOST_VARIABLES:
            del variables[next(name for name in variables if name not in SPARED)]
        return self._replace(variables=variables)

    def setting(self, name: str, value: Value | None) -> "State":
        state = self.knowing(name, value)
        if self.frame is None:
            return state
        frame = self.frame.changing([name])
        return state if frame is self.frame else state._replace(frame=frame)

    def forgetting(self, names: Collection[str]) -> "State":
        if not names:
            return self
        gone = self.variables.keys() & names
        if ANY_VARIABLE in names:
            gone |= self.variables.keys() - SPARED
        variables = self.variables
        if gone:
            variables = {name: value for name, value in variables.items() if name not in gone}
        frame = self.frame and self.frame.changing(names)
        if variables is self.variables and frame is self.frame:
            return self
        return self._replace(variables=variables, frame=frame)

    def with_local(self, name: str, is_sure: bool) -> "State":
        if not self.frame:
            return self
        frame = self.frame._replace(possible_locals=_bounded(self.frame.possible_locals | {name}))
        if is_sure and len(frame.sure_locals) < _MOST_VARIABLES:
            frame = frame._replace(sure_locals=frame.sure_locals | {name})
        return self._replace(frame=frame)

    # Options.

    def switching(self, option: str, switch: Switch) -> "State":
        frame = self.frame and self.frame._replace(changed_options=self.frame.changed_options | {option})
        return self._replace(options=self.options | {option: switch}, frame=frame)

    def with_unknown_options(self) -> "State":
        state = self
        for option, switch in self.options.items():
            state = state.switching(option, switch | Switch.UNKNOWN)
        return state

    def with_errexit_suspended(self) -> "State":
        errexit = self.options["errexit"]
        if Switch.ON not in errexit:
            return self
        return self._replace(options=self.options | {"errexit": errexit & ~Switch.ON | Switch.SUSPENDED})

    # Where paths meet.

    def join(self, other: "State") -> "State":
        if self is other or self == other:
            return self
        options = self.options
        if options != other.options:
            options = {option: switch | other.options[option] for option, switch in options.items()}
        joined = State(
            _joined(self.variables, other.variables),
            options,
            _union(self.hazards, other.hazards),
            min(self.definitions, other.definitions),
            self.frame.join(other.frame) if self.frame and other.frame else None,
        )
        # Mostly the later state covers the earlier one. Then all the nodes that it reaches can share it.
        return other if joined == other else joined

    def widened_from(self, earlier: "State") -> "State":
        """Lets the ranges that have grown grow all the way, so that a loop settles in a few rounds."""
        variables = dict(self.variables)
        for name in _differing(self.variables, earlier.variables):
            if value := widened(earlier.variables[name], variables[name]):
                variables[name] = value
            else:
                del variables[name]
        return self._replace(variables=variables)


def _joined(mine: dict[str, Value], theirs: dict[str, Value]) -> dict[str, Value]:
    if mine is theirs:
        return mine
    variables = dict(mine)
    for name in _differing(mine, theirs):
        if value := join(mine[name], theirs.get(name)):
            variables[name] = value
        else:
            del variables[name]
    return mine if variables == mine else variables


def _differing(mine: dict[str, Value], theirs: dict[str, Value]) -> list[str]:
    """States share most of their values, and identity is quick to test."""
    return [name for name, value in mine.items() if theirs.get(name) is not value]


def _union(first: frozenset[Member], second: frozenset[Member]) -> frozenset[Member]:
    """Gives back an operand where it can, so that states share their sets. An empty one takes 200 bytes."""
    if first is second or second <= first:
        return first
    if first <= second:
        return second
    return first | second
