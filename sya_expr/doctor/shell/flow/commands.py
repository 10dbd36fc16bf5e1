"""Which thing a simple command runs: a function, a builtin, a program, or one that we cannot name."""

import re
from collections.abc import Sequence
from functools import partial

from sya_expr.doctor.shell.builtins import ANY_VARIABLE, BUILTINS
from sya_expr.doctor.shell.flow.assignments import EffectsInAllRuns
from sya_expr.doctor.shell.flow.builtin_calls import BuiltinEffects
from sya_expr.doctor.shell.flow.graph import Graph
from sya_expr.doctor.shell.flow.nodes import Run
from sya_expr.doctor.shell.flow.worklist import Endings, Worklist
from sya_expr.doctor.shell.state import Kind, State
from sya_expr.doctor.shell.syntax import HOLE, NAME
from sya_expr.doctor.shell.values import Argument

_PLAIN_NAME = re.compile(r"[\w./:+@-]+|\[")
_MOST_WORDS_PASSED = 60
_SPECIAL_BUILTINS = re.compile(
    r"[:.]|break|continue|eval|exec|exit|export|readonly|return|set|shift|trap|unset"
)


class CommandRun:
    """Works out one `Run` node, and adds each state that it may end in to its `Endings`."""

    def __init__(
        self, node: Run, state: State, graph: Graph, effects: EffectsInAllRuns, worklist: Worklist
    ) -> None:
        self.node = node
        self.words = node.command.words
        self.graph = graph
        self.effects = effects
        self.evaluator = effects.evaluator
        self.endings = Endings(node, state, worklist)
        self.words_passed = 0  # in search of the command's name

    def start(self) -> None:
        state = self.endings.before
        first = self.words[0]
        if state.is_lost:
            self.endings.add(state)  # nothing can be ruled out, not even that `exit` comes back
            if first.source != "set":  # of the builtins, only `set -e` is still worth following
                self._call_functions_named(first.source, state)
                return
        if _PLAIN_NAME.fullmatch(first.source) and not self._needs_arguments(first.source, state):
            self._run([Argument(first.source, None)], state)  # most commands do not, which saves much work
            return
        self._run(self.evaluator.arguments(self.words, state), state)

    def _needs_arguments(self, name: str, state: State) -> bool:
        if name in self.evaluator.possible_builtins and BUILTINS[name].heeds_arguments:
            return True
        return state.has(Kind.UNSEEN_FUNCTIONS) and self._may_be_handed_a_variable()

    def _may_be_handed_a_variable(self) -> bool:
        """By a word that is a name. One that is held by a variable is among the escaping names."""
        return any(word.source.strip("'\"").partition("=")[0] in self.effects.followed for word in self.words)

    def _run(self, args: Sequence[Argument], state: State, skips_functions: bool = False) -> None:
        if not args:
            self.endings.add(state)
            return
        name = args[0].text
        if HOLE in name:
            self._unknown_name(args, state)
        elif state.has(Kind.ALIAS, name):
            self.endings.lose(state, f"the alias {name}")
        elif skips_functions:
            self._builtin_or_outside_command(args, state)
        else:
            self._call_functions_named(name, state)
            if not self._is_surely_a_function(name, state):
                self._builtin_or_outside_command(args, state)

    def _builtin_or_outside_command(self, args: Sequence[Argument], state: State) -> None:
        name = args[0].text
        if name not in self.evaluator.possible_builtins:
            self._outside_command(args, state)
            return
        self._builtins().run(name, args[1:], state)
        if name not in self.evaluator.sure_builtins and name != "local":  # every sh is assumed to have it
            self._outside_command(args, state)

    def _builtins(self) -> BuiltinEffects:
        run_wrapped_command = partial(self._run_rest, skips_functions=True)
        return BuiltinEffects(self.endings, self.graph, self.effects, run_wrapped_command)

    def _outside_command(self, args: Sequence[Argument], state: State) -> None:
        """A program, or a function of another file."""
        name = args[0].text
        if state.has(Kind.UNSEEN_FUNCTIONS) and self._may_be_unseen_function(name):
            self._unseen_function(args, state)
        else:
            self.endings.add(state)

    def _may_be_unseen_function(self, name: str) -> bool:
        return "/" not in name and name not in self.evaluator.programs

    def _call_functions_named(self, name: str, state: State) -> None:
        for routine in self.graph.functions_named(name):
            self.endings.add(self.endings.call(routine, state))

    def _is_surely_a_function(self, name: str, state: State) -> bool:
        routines = self.graph.functions.get(name)
        if not routines:
            return False
        may_be_gone = state.has(Kind.REMOVED, name) or state.has(Kind.REMOVED, ANY_VARIABLE)
        is_defined = any(each.ordinal and each.ordinal <= state.definitions for each in routines)
        # A special builtin comes before a function in some shells.
        return is_defined and not may_be_gone and not _SPECIAL_BUILTINS.fullmatch(name)

    def _unseen_function(self, args: Sequence[Argument], state: State) -> None:
        """One from another file. It may use the names that it is handed."""
        own_names = [name for arg in args[1:] if NAME.fullmatch(name := arg.text.partition("=")[0])]
        state = state.forgetting(self.effects.followed.intersection(own_names))
        state = self.effects.forget_escaping(state)
        self.endings.add(state)
        self.endings.add(self.endings.call(self.graph.any_escaping_function, state))

    def _unknown_name(self, args: Sequence[Argument], state: State) -> None:
        if "/" in args[0].text and "=" not in args[0].text:
            self.endings.add(state)  # a path is a program
            return
        escaping = self.graph.escaping
        self._unseen_function(args, self._builtins().after_any_of(escaping.command_names, state))
        is_first_word = len(args) == len(self.words)
        if is_first_word and escaping.may_name_any_function(self.words[0]):
            self.endings.add(self.endings.call(self.graph.any_function, state))
        may_vanish = args[0].may_split and not args[0].text.strip(HOLE)
        if may_vanish or not escaping.command_names.isdisjoint(("command", "builtin")):
            self._run_rest(args[1:], state)  # as with `$sudo read n`, where `sudo` may be empty

    def _run_rest(self, args: Sequence[Argument], state: State, skips_functions: bool = False) -> None:
        self.words_passed += 1
        if self.words_passed > _MOST_WORDS_PASSED:
            self.endings.lose(state, "a long row of words before a command")
        else:
            self._run(args, state, skips_functions)
