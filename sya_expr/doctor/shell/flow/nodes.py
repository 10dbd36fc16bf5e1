"""The nodes of the control-flow graph. Each does one thing, and says where control goes after it."""

from __future__ import annotations

from dataclasses import dataclass, field
from itertools import count
from typing import NamedTuple

from sya_expr.doctor.shell.syntax import Assignment, Expansion, For, Parts, Simple, Substitution, Word

_numbers = count()


@dataclass(eq=False, repr=False, slots=True, kw_only=True)
class Node:
    """It has no `repr`, which would print all of the graph that follows it."""

    # The graph is built from its end, so a higher number runs earlier.
    number: int = field(default_factory=_numbers.__next__)


class Exits(NamedTuple):
    """Where control goes after a command, by its status."""

    success: Node
    failure: Node

    @classmethod
    def to(cls, node: Node) -> Exits:
        return cls(node, node)


class Scope(NamedTuple):
    """Where a command stands."""

    # After an error in an expansion, bash drops the rest of the line and goes on. None if the shell ends.
    on_error: Node | None = None
    on_return: Node | None = None
    loops: tuple[LoopEnds, ...] = ()  # the innermost first
    is_tested: bool = False  # within a condition, or before `&&` or `||`: `set -e` lets it fail
    is_condition: bool = False
    feeds_pipe: bool = False  # it stands right before a `|`
    is_in_substitution: bool = False  # even if its output goes elsewhere
    capture: Capture | None = None


class LoopEnds(NamedTuple):
    on_break: Node
    on_continue: Node


class Capture(NamedTuple):
    """The substitution that gets a command's output."""

    substitution: Substitution
    end: SubshellEnd
    command: Simple | None  # in whose words it stands
    assignment: Assignment | None  # whose whole value it is
    is_alone: bool  # no other substitution stands in that command


# Nodes that leave the status as it is.


@dataclass(eq=False, repr=False, slots=True)
class Choice(Node):
    """Control goes to any one of several nodes."""

    successors: list[Node] = field(default_factory=list)


class LoopHead(Choice):
    """Every circle in the graph goes through one of these, or through a function."""


class SkippedByAnd(Choice):
    """A failure comes here when it keeps the rest of an `&&` list from running."""


@dataclass(eq=False, repr=False, slots=True)
class Step(Node):
    next: Node


@dataclass(eq=False, repr=False, slots=True)
class Expand(Step):
    """What expanding some words does besides giving text."""

    expansions: list[Expansion]
    scope: Scope


class ReadStatus(Step):
    """A `$?` later in the same command may see the status of a substitution."""


@dataclass(eq=False, repr=False, slots=True)
class Assign(Step):
    assignment: Assignment
    scope: Scope
    is_sure: bool  # false if it may be skipped, or holds for one command only


@dataclass(eq=False, repr=False, slots=True)
class Forget(Step):
    """These variables may get values that we do not know."""

    names: list[str]


@dataclass(eq=False, repr=False, slots=True)
class TakeValue(Step):
    """The variable of a `for` gets its next value."""

    loop: For


@dataclass(eq=False, repr=False, slots=True)
class RoundEnd(Step):
    """The status of a loop is that of its last round, whatever its condition gives after that."""

    after_loop: Node


@dataclass(eq=False, repr=False, slots=True)
class CaseSubject(Step):
    """A `case` examines this word."""

    subject: Word


@dataclass(eq=False, repr=False, slots=True)
class Define(Step):
    name: str
    routine: Routine


@dataclass(eq=False, repr=False, slots=True)
class GiveUp(Step):
    """At syntax that we do not model. From here on, nothing is known."""

    construct: str


@dataclass(eq=False, repr=False, slots=True)
class Fork(Step):
    """A subshell starts with a copy of the state. Nothing that it sets comes back."""

    subshell: Node
    is_substitution: bool = False


@dataclass(eq=False, repr=False, slots=True)
class SubshellEnd(Node):
    owner: Node | None = None  # the node that takes over its status, if any
    is_owners_only_source: bool = False
    resumes: Node | None = None  # what comes next in the command that it is a substitution in
    is_piped: bool = False  # the owner takes its status only under `pipefail`
    is_background: bool = False


@dataclass(eq=False, repr=False)
class ScriptEnd(Node):
    stops_host: bool = False  # if the script fails, make or the build that ran it goes no further


# Nodes that set the status.


@dataclass(eq=False, repr=False, slots=True)
class Result(Node):
    """A status that comes from elsewhere: from a subshell, from assignments or from a `!`."""

    exits: Exits
    scope: Scope


@dataclass(eq=False, repr=False, slots=True)
class Run(Result):
    """A simple command that has words. Which function, builtin or program it is depends on the state."""

    command: Simple
    handler: Routine | None = None  # if it is a `trap`


@dataclass(eq=False, repr=False, slots=True)
class Test(Result):
    """`[[ words ]]`"""

    words: list[Word]


@dataclass(eq=False, repr=False, slots=True)
class Compute(Result):
    """`((parts))`, or the header of an arithmetic `for`."""

    parts: Parts


@dataclass(eq=False, repr=False, slots=True)
class Invoke(Result):
    routine: Routine


# Functions.


class Entry(Choice):
    """Where the states of all the callers meet."""


@dataclass(eq=False, repr=False, slots=True)
class Exit(Node):
    callers: dict[Result, None] = field(default_factory=dict)  # found as the analysis goes


@dataclass(eq=False, repr=False, slots=True)
class Routine:
    """A function, the handler of a trap, or a stand-in that calls any one of several functions."""

    exit: Exit = field(default_factory=Exit)
    error_exit: Exit = field(default_factory=Exit)
    entry: Entry = field(default_factory=Entry)
    ordinal: int | None = None  # of a function among those at the script's top level, from 1
