"""Follows the control flow of a script: its lists, pipelines, conditions, loops and functions.

A status that only running a command would tell is None. Then each branch is followed as one that may
be taken: its commands are not certain, and the variables that it changes become unknown.
"""

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from sya_expr.shell import builtin_actions as builtins
from sya_expr.shell.assignments import Assigner, Hidden
from sya_expr.shell.effects import DECLARATIONS, set_by_builtin
from sya_expr.shell.environment import Environment, Jump
from sya_expr.shell.expander import Exhausted, Expander
from sya_expr.shell.fields import Field
from sya_expr.shell.globs import matching, pattern_of
from sya_expr.shell.redirections import opens, takes_a_file, takes_stdout, targets_of
from sya_expr.shell.syntax import Chain, Compound, Pipeline, Script, Simple
from sya_expr.text import Locale

MOST_ROUNDS = 200
_DEEPEST = 50


@dataclass(frozen=True)
class Outcome:
    status: int | None
    on_stop: Callable[[str], None] | None = None  # hears what this status cuts short: "set -e" or "&&"
    is_captured: bool = False


@dataclass(frozen=True)
class Place:
    """Where a command stands."""

    output: list[str | None] | None = None  # of the command substitution that it is in
    output_doubts: object = None  # the doubts when that began: with no more, what is printed is sure
    is_tested: bool = False  # within a condition, or before `&&` or `||`: `set -e` lets it fail
    is_condition: bool = False
    branches: int = 0  # that may not be taken
    loops: int = 0
    locals: Hidden = None
    depth: int = 0


# Is offered each simple command with its words. Gives None for one that it does not know.
Handler = Callable[[Simple, list[Field]], Outcome | None]


class Interpreter:
    def __init__(
        self, env: Environment, locale: Locale, handler: Handler, supplied: Mapping[str, str]
    ) -> None:
        self.expander = Expander(env, locale, self.output_of)
        self.assigner = Assigner(self.expander, supplied)
        self.handler = handler
        self.supplied = supplied
        self.inherited = dict(env.variables)
        self.place = Place()
        self.substituted = Outcome(0)

    @property
    def env(self) -> Environment:
        return self.expander.env

    @property
    def is_certain(self) -> bool:
        return not self.place.branches and not self.env.escapes

    def doubts(self) -> object:
        return self.place.branches, [jump for jump, _ in self.env.escapes]

    def write(self, text: str | None) -> None:
        if self.place.output is not None and text != "":
            self.place.output.append(text if self.doubts() == self.place.output_doubts else None)

    @contextmanager
    def within(self, **changes: Any) -> Iterator[None]:
        outer, self.place = self.place, replace(self.place, **changes)
        try:
            yield
        finally:
            self.place = outer

    @contextmanager
    def perhaps(self) -> Iterator[None]:
        before = self.env.copy()
        try:
            with self.within(branches=self.place.branches + 1):
                yield
        except Jump as jump:
            self.expander.env, taken = before, self.env
            before.escapes = (*taken.escapes, (jump if jump.kind != "return" else Jump("return"), taken))
            if jump.kind == "exit":
                before.doubt()
        else:
            self.env.merge(before)

    def run_apart(self, run: Callable[[], Outcome], env: Environment | None = None) -> Outcome:
        """In a subshell, or with `env` in a new shell."""
        outer, doubts = self.env, self.doubts()
        self.expander.env = env or outer.copy()
        try:
            with self.within(locals=None if self.place.locals is None or env else {}):
                outcome = run()
        except Jump as jump:
            outcome = Outcome(jump.number if jump.kind in ("exit", "return") else None)
        finally:
            may_have_left, self.expander.env = self.doubts() != doubts, outer
        if may_have_left:
            self.write(None)
        return replace(outcome, status=None) if may_have_left else outcome

    def output_of(self, script: Script) -> str | None:
        printed: list[str | None] = []
        env = self.env.copy()
        if env.shell == "bash":
            env.options -= {"errexit"}
        with self.within(output=printed, output_doubts=self.doubts()):
            self.substituted = (
                Outcome(2) if script.rejected else self.run_apart(lambda: self.run_list(script.chains), env)
            )
        self.env.variables["?"] = None  # shells differ in whether the rest of the command sees this status
        return None if None in printed else "".join(filter(None, printed)).rstrip("\n")

    # Lists.

    def run_list(self, chains: list[Chain]) -> Outcome:
        outcome = Outcome(0)
        for chain in chains:
            if chain.background:
                self.run_apart(partial(self.run_chain, chain))
                self.env.variables["?"], outcome = "0", Outcome(0)
            else:
                outcome = self.run_chain(chain)
        return outcome

    def run_chain(self, chain: Chain) -> Outcome:
        outcome = Outcome(0)
        for position, (operator, pipeline) in enumerate(chain.links):
            if operator == "&&" and not self.place.is_condition:
                has_other_way = any(later == "||" for later, _ in chain.links[position:])
                if not has_other_way or outcome.is_captured:
                    _blame(outcome, "&&")
            is_last = position == len(chain.links) - 1
            with self.within(is_tested=self.place.is_tested or not is_last or pipeline.negated):
                if operator and outcome.status is None:
                    with self.perhaps():
                        self.run_pipeline(pipeline)
                    outcome = Outcome(None)
                elif not operator or (operator == "&&") == (outcome.status == 0):
                    outcome = self.run_pipeline(pipeline)
            self.env.variables["?"] = None if outcome.status is None else str(outcome.status)
        return outcome

    def run_pipeline(self, pipeline: Pipeline) -> Outcome:
        *earlier, last = pipeline.commands
        with self.within(output=None):
            outcomes = [self.run_apart(partial(self.run_command, command)) for command in earlier]
        if earlier and self.env.shell != "zsh":
            outcome = self.run_apart(partial(self.run_command, last))
        else:
            outcome = self.run_command(last)
        if "pipefail" in self.env.options and outcomes and outcome.status == 0:
            outcome = Outcome(None)  # a write to a closed pipe may fail too
        if pipeline.negated:
            return Outcome(None if outcome.status is None else int(not outcome.status))
        # In an `if` or a loop, `set -e` has already had its say on each command.
        is_judged = earlier or isinstance(last, Simple) or last.keyword in ("(", "[[", "((")
        if is_judged and outcome.status != 0 and "errexit" in self.env.options and not self.place.is_tested:
            _blame(outcome, "set -e")
            if outcome.status:
                raise Jump("exit", outcome.status)
            self.env.doubt()
        return outcome

    def run_command(self, command: Simple | Compound) -> Outcome:
        self.expander.spend(20 + len(self.env.variables) // 8)
        if self.place.depth > _DEEPEST:
            raise Exhausted
        if not self.is_certain and command.redirects and takes_a_file(command.redirects):
            self.expander.knows_files = False
        with self.within(depth=self.place.depth + 1):
            if isinstance(command, Simple):
                return self.run_simple(command)
            targets = targets_of(self.expander, command.redirects)
            with self.within(output=None if takes_stdout(targets) else self.place.output):
                if opens(self.expander, targets):
                    return self.run_compound(command)
                with self.perhaps():
                    self.run_compound(command)
                if "errexit" in self.env.options:
                    self.env.doubt()
                return Outcome(None)

    # Compound commands.

    def run_compound(self, command: Compound) -> Outcome:
        match command.keyword:
            case "{":
                return self.run_list(command.lists[0])
            case "(":
                return self.run_apart(lambda: self.run_list(command.lists[0]))
            case "if":
                return self.run_if(command.lists)
            case "case":
                return self.run_case(command)
            case "[[" | "((":
                return self.run_test(command)
            case "function":
                self.env.functions[command.words[0].plain] = command
                return Outcome(0)
            case "gap":
                self.env.lose_track()
                return Outcome(None)
        return self.run_loop(command)

    def run_test(self, command: Compound) -> Outcome:
        if len(command.words) > 3:  # it may stop before its later words
            with self.perhaps():
                self.expander.atoms([part for word in command.words for part in word.parts])
            return Outcome(None)
        texts = [self.expander.text_of(word) for word in command.words]
        # Here a pattern matches, and a leading zero is octal.
        is_plain = not any(re.search(r"[*?[\\]|^[\s+-]*0\d", text or "") for text in texts)
        status = builtins.test(texts) if is_plain else None
        return Outcome(None if status == 2 else status)

    def condition(self, chains: list[Chain]) -> int | None:
        with self.within(is_tested=True, is_condition=True):
            return self.run_list(chains).status

    def run_if(self, lists: list[list[Chain]]) -> Outcome:
        for position in range(0, len(lists) - 1, 2):
            status = self.condition(lists[position])
            if status is None:
                for number, chains in enumerate(lists[position + 1 :], position + 1):
                    with self.perhaps():
                        (self.run_list if number % 2 or chains is lists[-1] else self.condition)(chains)
                return Outcome(None)
            if status == 0:
                return self.run_list(lists[position + 1])
        return self.run_list(lists[-1]) if len(lists) % 2 else Outcome(0)

    def run_case(self, command: Compound) -> Outcome:
        subject = self.expander.text_of(command.words[0])
        for position, words in enumerate(command.patterns):
            for word in words:
                pattern = Field(word, self.expander.atoms(word.parts))
                if subject is None or not pattern.known or command.falls_through:
                    for chains in command.lists[position:]:
                        with self.perhaps():
                            self.run_list(chains)
                    return Outcome(None)
                if matching(pattern_of(pattern.atoms), [subject]):
                    return self.run_list(command.lists[position])
        return Outcome(0)

    def run_loop(self, loop: Compound) -> Outcome:
        values = self.expander.arguments(
            [field for word in loop.words[1:] for field in self.expander.fields(word)]
        )
        try:
            with self.within(loops=self.place.loops + 1):
                for number in range(MOST_ROUNDS):
                    if (goes_on := self.next_round(loop, values[number : number + 1])) is None:
                        break
                    if not goes_on:
                        return Outcome(None if number else 0)
                    self.run_round(loop)
                self.run_unknown_rounds(loop)
        except Jump as jump:
            if jump.kind in ("exit", "return"):
                raise
            if jump.number != 1:
                raise Jump(jump.kind, (jump.number or 2) - 1) from None
        finally:
            self.env.land("break", "continue")
            self.env.escapes = tuple(
                (
                    Jump(jump.kind, jump.number - 1)
                    if jump.number and jump.kind in ("break", "continue")
                    else jump,
                    state,
                )
                for jump, state in self.env.escapes
            )
        return Outcome(None)

    def next_round(self, loop: Compound, value: list[str | None]) -> bool | None:
        """Whether the loop goes round again, if that is known. `value` is a `for`'s next, if it has one."""
        if loop.keyword in ("while", "until"):
            status = self.condition(loop.lists[0])
            return None if status is None else (status == 0) == (loop.keyword == "while")
        if loop.keyword == "for ((":
            self.expander.text_of(loop.words[0])
            return None
        if loop.keyword == "for" and not value:
            return False
        name, known = loop.words[0].plain, value[0] if loop.keyword == "for" else None
        self.env.set(name, self.supplied.get(name) if known is None else known)
        return None if known is None else True

    def run_round(self, loop: Compound) -> None:
        try:
            self.run_list(loop.lists[-1])
        except Jump as jump:
            if (jump.kind, jump.number) != ("continue", 1):
                raise
        self.env.land("continue")

    def run_unknown_rounds(self, loop: Compound) -> None:
        """Goes round until another round would leave nothing more unknown."""
        before = None
        while before != (before := dict(self.env.variables)):
            with self.perhaps():
                self.next_round(loop, [None])
                self.run_round(loop)

    # Simple commands.

    def run_simple(self, command: Simple) -> Outcome:
        self.substituted = Outcome(0)
        if command.words and command.words[0].plain in DECLARATIONS:
            is_quiet = self.assigner.declare(command, self.place.locals, self.is_certain)
            self.write("" if is_quiet else None)
            return Outcome(0 if is_quiet else None)
        fields = [field for word in command.words for field in self.expander.fields(word)]
        hidden = {each.name: self.env.variables.get(each.name) for each in command.assignments if fields}
        for assignment in command.assignments:
            self.assigner.assign(assignment)
        is_function = bool(fields) and fields[0].known and fields[0].text in self.env.functions
        try:
            return (not is_function and self.handler(command, fields)) or self.run_other(command, fields)
        finally:
            # After a special builtin or a function, some shells keep such an assignment.
            self.env.variables |= dict.fromkeys(hidden) if self.env.shell == "sh" or is_function else hidden

    def run_other(self, command: Simple, fields: list[Field]) -> Outcome:
        substituted = self.substituted
        args, targets = self.expander.arguments(fields), targets_of(self.expander, command.redirects)
        is_opened = opens(self.expander, targets)
        if not args:
            self.write(None if targets else "")  # `$(<file)` gives the file
            return substituted if is_opened else Outcome(None)
        with self.within(output=None if takes_stdout(targets) else self.place.output):
            if is_opened:
                return self.run_named(command, *args)
            # A file that is missing here may be there where the line is meant to run.
            with self.perhaps():
                self.run_named(command, *args)
        return Outcome(None)

    def run_named(self, command: Simple, name: str | None, *args: str | None) -> Outcome:
        if function := self.env.functions.get(name or ""):
            return self.run_function(function, list(args))
        if name == "command" and args and args[0] not in ("-v", "-V"):
            name, args = args[0], args[1:]
        if command.embedded:
            return self.run_embedded(command.embedded, is_direct=name == command.embedded.shell)
        self.write(builtins.printed([name, *args]))
        self.expander.knows_files &= name in builtins.LEAVE_FILES_ALONE
        is_misplaced = (name in ("break", "continue") and not self.place.loops) or (
            name == "return" and self.place.locals is None
        )
        if name is None or name in self.env.functions or name in DECLARATIONS or is_misplaced:
            self.env.lose_track()
            return Outcome(None)
        if name == "exec" and args:
            raise Jump("exit")
        if name == "unset" and self.place.locals is not None:
            self.env.untracked |= set(set_by_builtin(name, args))  # it may uncover a caller's variable
        if name == "set" and self.place.is_tested:
            self.env.doubt()  # shells differ in what a `set -e` does from inside a condition
        status = builtins.perform(self.env, name, list(args))
        if name == "read":
            self.env.variables |= {
                key: self.supplied[key] for key in self.supplied.keys() & set_by_builtin(name, args)
            }
        return Outcome(status)

    def run_function(self, function: Compound, args: list[str | None]) -> Outcome:
        hidden: dict[str, str | None] = {}
        arguments = {
            name: value for name, value in self.env.variables.items() if name.isdigit() or name == "#"
        }
        earlier, self.env.escapes = self.env.escapes, ()
        self.env.take_arguments(args)
        try:
            with self.within(locals=hidden, loops=0, branches=self.place.branches + bool(earlier)):
                outcome = self.run_list(function.lists[0])
        except Jump as jump:
            if jump.kind != "return":
                raise
            outcome = Outcome(jump.number)
        finally:
            may_have_returned = self.env.land("return")
            self.env.escapes = (*earlier, *self.env.escapes)
            self.env.take_arguments(None)
            self.env.variables |= arguments | hidden
        return Outcome(None) if may_have_returned else outcome

    def run_embedded(self, script: Script, is_direct: bool) -> Outcome:
        """The new shell is known to have only the variables that this one inherited, and kept."""
        kept = {
            name: value
            for name, value in self.inherited.items()
            if value is not None and name.isidentifier() and self.env.variables.get(name) == value
        }
        env = Environment.at_start(script.shell, script.options, kept if is_direct else {})
        env.knows_folder, env.escapes = self.env.knows_folder, self.env.escapes
        if script.rejected:
            return Outcome(2)
        with self.within(
            is_tested=False, is_condition=False, loops=0, branches=self.place.branches + (not is_direct)
        ):
            outcome = self.run_apart(lambda: self.run_list(script.chains), env)
        return Outcome(outcome.status if is_direct else None)


def _blame(outcome: Outcome, stopper: str) -> None:
    if outcome.on_stop and outcome.status in (1, None):
        outcome.on_stop(stopper)
