"""The names that a script uses, wherever it uses them. These are read off the tree, in no order."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from sya_expr.doctor.shell.arithmetic import names_set_by_arithmetic
from sya_expr.doctor.shell.builtins import (
    ANY_VARIABLE,
    BUILTINS,
    NUMERIC_TESTS,
    Effect,
    usage_of,
    variables_set_by,
)
from sya_expr.doctor.shell.options import settings_of
from sya_expr.doctor.shell.parsing.cursor import Reading
from sya_expr.doctor.shell.parsing.parser import read
from sya_expr.doctor.shell.parsing.words import as_assignment
from sya_expr.doctor.shell.syntax import (
    HOLE,
    NAME,
    Arithmetic,
    Command,
    Conditional,
    For,
    Function,
    Length,
    OpaqueText,
    Parts,
    Script,
    Simple,
    Substitution,
    Unreadable,
    Variable,
    Word,
    expansions_in,
    text_with_holes,
)
from sya_expr.doctor.shell.walk import commands_in, words_of

_DECIDED_BY_ARGUMENTS = (Effect.EXITS, Effect.RETURNS, Effect.LEAVES_ROUND)
# In place of what is expanded when the trap is set. The analysis never knows an argument.
_UNKNOWN_TEXT = "${1}"
# Such a text may also hold commands of its own. This runs a variable that the script never sets.
_UNKNOWN_COMMAND = "${UNKNOWN_COMMAND_IN_TRAP}\n"


class Given(NamedTuple):
    """A word that a variable or a command is given somewhere."""

    word: Word
    function: str  # whose arguments its `$1` stands for. Empty at the top level


def reachable(starts: Iterable[str], edges: Mapping[str, list[str]]) -> set[str]:
    """With a stack of its own, since a chain of variables may be of any length."""
    found = set()
    pending = list(starts)
    while pending:
        name = pending.pop()
        if name not in found:
            found.add(name)
            pending += edges.get(name, [])
    return found


class Inventory:
    def __init__(self, scripts: list[Script]) -> None:
        self.functions: set[str] = set()
        self.assigned: set[str] = set()
        self.values: defaultdict[str, list[Given]] = defaultdict(list)
        self.read_from_input: set[str] = set()
        self.declared: set[str] = set()  # with `local` or its kin
        self.tested_for_empty: set[str] = set()
        self.run_as_command: set[str] = set()
        self.read_in_passing: set[str] = set()  # the names in words that are not inert
        # Those that another shell may be given, as by `export -f`. It may hold ANY_VARIABLE.
        self.exported_functions: set[str] = set()
        self.has_eval = False
        self.has_exec = False
        self.handlers: dict[Simple, Script] = {}  # of each `trap`
        self.embedded: list[Script] = []  # of each `sh -c`
        self.commands: dict[Command, str] = {}  # each with the function that it is in, if any
        self._function = ""  # of the command that is being noted

        pending = [(script, script.launch.syntax) for script in scripts]
        while pending:
            script, shell = pending.pop()
            for command, function in commands_in(script):
                self._function = function
                self._note(command)
                pending += self._scripts_in_strings(command, shell)

    def _scripts_in_strings(self, command: Command, shell: str) -> Iterator[tuple[Script, str]]:
        if not isinstance(command, Simple):
            return
        if command.embedded:
            self.embedded.append(command.embedded)
            yield command.embedded, command.embedded.launch.syntax
        if handler := _handler_of(command, shell):
            self.handlers[command] = handler
            yield handler, shell

    def _note(self, command: Command) -> None:
        self.commands[command] = self._function
        for word in words_of(command):
            if not word.is_inert:
                self._note_expansions(word.parts)
        match command:
            case Simple():
                self._note_simple(command)
            case Function():
                self.functions.add(command.name)
            case For():
                self._note_values(command.variable, command.values or [])
                if command.is_select:
                    self.read_from_input.add(command.variable)
            case Conditional():
                self._note_test(command.words)

    def _note_expansions(self, parts: Parts) -> None:
        for part in expansions_in(parts):
            match part:
                case Variable() | Length():
                    self.read_in_passing.add(part.name)
                case Arithmetic() | OpaqueText():
                    self.read_in_passing.update(NAME.findall(text_with_holes(part.parts)))
                    self.assigned.update(names_set_by_arithmetic(text_with_holes(part.parts)))
            if isinstance(part, Variable) and part.operator.endswith("="):
                self._note_values(part.name, [Word(part.source, part.span, part.parts)])

    def _note_simple(self, command: Simple) -> None:
        for assignment in command.assignments:
            self._note_values(assignment.name, [assignment.value])
        if not command.words:
            return
        first, *args = command.words
        name = first.literal
        if name is None and isinstance(variable := first.sole_part, Variable):
            self.run_as_command.add(variable.name)
        if name not in BUILTINS:
            return
        self.has_eval |= name == "eval"
        self.has_exec |= name == "exec"
        match BUILTINS[name].effect:
            case Effect.DECLARES:
                self._note_declaration(args)
                self._note_exported_functions(args)
            case Effect.SETS_OPTIONS:
                if settings_of(name, [word.literal or HOLE for word in args]).changes.get("allexport"):
                    self.exported_functions.add(ANY_VARIABLE)
            case Effect.TESTS:
                self._note_test(args)
            case Effect.DOES_ARITHMETIC:
                self.assigned.update(name for word in args for name in names_set_by_arithmetic(word.source))
            case Effect.SETS_VARIABLES | Effect.UNSETS:
                if usage := usage_of(BUILTINS[name], [word.literal or HOLE for word in args]):
                    targets = variables_set_by(name, usage)
                    self.assigned.update(targets)
                    self.read_from_input.update(targets if name != "unset" else ())

    def _note_values(self, name: str, words: list[Word]) -> None:
        self.assigned.add(name)
        self.values[name] += [Given(word, self._function) for word in words]

    def _note_declaration(self, words: list[Word]) -> None:
        for word in words:
            assignment = as_assignment(word)
            if assignment:
                self._note_values(assignment.name, [assignment.value])
            elif word.literal:
                self.assigned.add(word.literal.partition("=")[0])
            self.declared.add(assignment.name if assignment else word.literal or ANY_VARIABLE)

    def _note_exported_functions(self, words: list[Word]) -> None:
        """`declare -f` counts too: it prints them, for `ssh` or `sudo` to run."""
        if not any(word.source.startswith("-") and "f" in word.source for word in words):
            return
        names = [word.literal or ANY_VARIABLE for word in words if not word.source.startswith("-")]
        self.exported_functions.update(names or [ANY_VARIABLE])

    def is_exported(self, function: str) -> bool:
        return function in self.exported_functions or ANY_VARIABLE in self.exported_functions

    @property
    def reads_pipestatus(self) -> bool:
        return not self.read_in_passing.isdisjoint(("PIPESTATUS", "pipestatus"))

    def _note_test(self, words: list[Word]) -> None:
        for operator, word in pairwise(words):
            if operator.source in ("-z", "-n") and isinstance(variable := word.sole_part, Variable):
                self.tested_for_empty.add(variable.name)

    @cached_property
    def measured(self) -> set[str]:
        """The variables that are no settings, and that a sourced file therefore has no cause to override.

        The script only ever takes each from `$#`, `$?` or `date`, or computes it from its own earlier value.
        """
        return {
            name
            for name, values in self.values.items()
            if all(_is_measurement(name, value.word) for value in values)
        }

    def worth_following(self, wanted: Iterable[Simple]) -> set[str]:
        """The variables that could matter to these commands. Leaving out the others only saves work."""
        sources = {
            name: _names_spelled_in(each.word for each in values) for name, values in self.values.items()
        }
        names = ["IFS", "PATH"]
        names += [name for command in wanted for name in _names_spelled_in(command.words)]
        for command in self.commands:
            names += _names_spelled_in(_deciding_words(command))
        return reachable(names, sources) & {*self.assigned, "IFS", "RANDOM"}


def _is_measurement(name: str, word: Word) -> bool:
    match word.sole_part:
        case Variable("#" | "?", operator=""):
            return True
        case Substitution(Script(sole_command=Simple(words=[program, *args]))):
            return program.literal == "date" or name in _names_spelled_in(args)
        case Arithmetic():
            return name in _names_spelled_in([word])
    return False


def _deciding_words(command: Command) -> list[Word]:
    """Those whose values would let us say more of its effect."""
    match command:
        case Conditional(words) | Simple(words=[Word(source="test" | "["), *words]):
            return words if any(word.source in NUMERIC_TESTS for word in words) else []
        case Simple(words=[first, *args]):
            name = first.literal
            if name is None:
                return [first]
            if name == "trap":
                return args[1:]
            if name in BUILTINS and BUILTINS[name].effect in _DECIDED_BY_ARGUMENTS:
                return args
    return []


def _names_spelled_in(words: Iterable[Word]) -> list[str]:
    """With or without a `$`, since arithmetic needs none."""
    return [name for word in words for name in NAME.findall(word.source)]


def _handler_of(command: Simple, shell: str) -> Script | None:
    """None unless it is plainly a `trap`, with commands that we can read."""
    words = command.words
    if len(words) < 3 or words[0].literal != "trap":
        return None
    action = words[2] if words[1].literal == "--" else words[1]
    text = text_with_holes(action.parts)
    if HOLE in text:
        text = _UNKNOWN_COMMAND + text.replace(HOLE, _UNKNOWN_TEXT)
    try:
        script = read(Reading(text, shell, sought=HOLE), text, range(len(text) + 1))
    except Unreadable:
        return None
    return None if script.unsupported else script
