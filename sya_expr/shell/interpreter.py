"""Follows the control flow of a line: its lists, pipelines, conditions and loops.

A status that only running a command would tell is None. Then each branch is followed once, its calls
are marked as not certain, and the variables that it sets become unknown.
"""

import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, nullcontext, suppress
from dataclasses import dataclass, replace
from typing import Any

from sya_expr.shell import builtins
from sya_expr.shell.environment import Environment, Exit
from sya_expr.shell.expander import Exhausted, Expander
from sya_expr.shell.fields import Field
from sya_expr.shell.globs import matching, pattern_of
from sya_expr.shell.reader import as_assignment
from sya_expr.shell.syntax import (
    Assignment,
    Chain,
    Compound,
    Expansion,
    Pipeline,
    Redirect,
    Script,
    Simple,
)
from sya_expr.text import UTF8, Locale

MOST_ROUNDS = 200


@dataclass(frozen=True)
class Outcome:
    status: int | None
    on_stop: Callable[[str], None] | None = None  # hears what this status cut short: "set -e" or "&&"
    is_captured: bool = False


@dataclass(frozen=True)
class Place:
    """Where a command stands."""

    output: list[str | None] | None = None  # of the command substitution that it is in
    is_tested: bool = False  # within a condition, or before `&&` or `||`: `set -e` lets it fail
    is_condition: bool = False
    is_certain: bool = True
    is_peek: bool = False  # it is only being looked at


# Is offered each simple command with its words. Gives None for one that it does not know.
Handler = Callable[[Simple, list[Field]], Outcome | None]


class Jump(Exception):
    """`break` or `continue`."""


class Interpreter:
    def __init__(self, variables: Mapping[str, str], locale: Locale, handler: Handler) -> None:
        self.expander = Expander(Environment({"?": "0", **variables, "IFS": " \t\n"}), locale, self.output_of)
        self.handler = handler
        self.place = Place()
        self.substituted = Outcome(0)

    @property
    def env(self) -> Environment:
        return self.expander.env

    @contextmanager
    def within(self, **changes: Any) -> Iterator[None]:
        outer, self.place = self.place, replace(self.place, **changes)
        try:
            yield
        finally:
            self.place = outer

    @contextmanager
    def subshell(self) -> Iterator[None]:
        outer, self.expander.env = self.env, self.env.copy()
        try:
            with suppress(Exit, Jump):
                yield
        finally:
            self.expander.env = outer

    @contextmanager
    def perhaps(self) -> Iterator[None]:
        before = dict(self.env.variables)
        with self.within(is_certain=False), suppress(Exit, Jump):
            yield
        self.env.variables = {
            name: value if before.get(name) == value else None for name, value in self.env.variables.items()
        }

    def run_apart(self, chains: list[Chain], without: str = "") -> Outcome:
        with self.subshell():
            self.env.options.discard(without)
            try:
                return self.run_list(chains)
            except Exit as leaving:
                return Outcome(leaving.status)
        return Outcome(None)

    def output_of(self, script: Script) -> str | None:
        printed: list[str | None] = []
        with self.within(output=printed):
            self.substituted = (
                Outcome(2) if script.rejected else self.run_apart(script.chains, without="errexit")
            )
        return None if None in printed else "".join(filter(None, printed)).rstrip("\n")

    def run_list(self, chains: list[Chain]) -> Outcome:
        outcome = Outcome(0)
        for chain in chains:
            if chain.background:
                with self.subshell():
                    self.run_chain(chain)
                outcome = Outcome(0)
            else:
                outcome = self.run_chain(chain)
        return outcome

    def run_chain(self, chain: Chain) -> Outcome:
        outcome = Outcome(0)
        for position, (operator, pipeline) in enumerate(chain.links):
            is_last = position == len(chain.links) - 1
            with self.within(is_tested=self.place.is_tested or not is_last or pipeline.negated):
                if operator and outcome.status is None:
                    with self.perhaps():
                        self.run_pipeline(pipeline)
                elif not operator or (operator == "&&") == (outcome.status == 0):
                    outcome = self.run_pipeline(pipeline)
                    if outcome.status and "errexit" in self.env.options and not self.place.is_tested:
                        self.blame(outcome, "set -e")
                        raise Exit(outcome.status)
                elif operator == "&&" and not self.place.is_condition:
                    has_other_way = any(later == "||" for later, _ in chain.links[position:])
                    if not has_other_way or outcome.is_captured:
                        self.blame(outcome, "&&")
            self.env.variables["?"] = None if outcome.status is None else str(outcome.status)
        return outcome

    def blame(self, outcome: Outcome, stopper: str) -> None:
        if outcome.on_stop and outcome.status == 1:
            outcome.on_stop(stopper)

    def run_pipeline(self, pipeline: Pipeline) -> Outcome:
        *earlier, last = pipeline.commands
        outcomes = []
        for command in earlier:
            with self.subshell(), self.within(output=None):
                outcomes.append(self.run_command(command))
        outcome = Outcome(None)
        if earlier:
            with self.subshell():
                outcome = self.run_command(last)
        else:
            outcome = self.run_command(last)
        if "pipefail" in self.env.options and not outcome.status:
            outcome = next((other for other in reversed(outcomes) if other.status), outcome)
        return (
            Outcome(int(not outcome.status)) if pipeline.negated and outcome.status is not None else outcome
        )

    def run_command(self, command: Simple | Compound) -> Outcome:
        self.expander.spend(20)
        if isinstance(command, Simple):
            return self.run_simple(command)
        targets = self.targets(command.redirects)
        with self.within(output=None if takes_stdout(targets) else self.place.output):
            return self.run_compound(command)

    def run_compound(self, command: Compound) -> Outcome:
        match command.keyword:
            case "{":
                return self.run_list(command.lists[0])
            case "(":
                return self.run_apart(command.lists[0])
            case "if":
                return self.run_if(command.lists)
            case "[[":
                texts = [self.expander.text_of(word) for word in command.words]
                has_pattern = any(char in (text or "") for text in texts for char in "*?[")
                status = None if has_pattern else builtins.test(texts)
                return Outcome(None if status == 2 else status)
            case "case":
                return self.run_case(command)
            case "((":
                self.expander.text_of(command.words[0])  # for the calls inside it
                self.env.forget_variables()
                return Outcome(None)
        return self.run_loop(command)

    def condition(self, chains: list[Chain]) -> int | None:
        with self.within(is_tested=True, is_condition=True):
            return self.run_list(chains).status

    def run_if(self, lists: list[list[Chain]]) -> Outcome:
        for position in range(0, len(lists) - 1, 2):
            status = self.condition(lists[position])
            if status is None:
                return self.run_any_of(lists[position + 1 :])
            if status == 0:
                return self.run_list(lists[position + 1])
        return self.run_list(lists[-1]) if len(lists) % 2 else Outcome(0)

    def run_any_of(self, lists: list[list[Chain]]) -> Outcome:
        for chains in lists:
            with self.perhaps():
                self.condition(chains)
        return Outcome(None)

    def run_case(self, command: Compound) -> Outcome:
        subject = self.expander.text_of(command.words[0])
        for position, words in enumerate(command.patterns):
            for word in words:
                pattern = Field(word, self.expander.atoms(word.parts))
                if subject is None or not pattern.known:
                    return self.run_any_of(command.lists[position:])
                if matching(pattern_of(pattern.atoms), [subject]):
                    return self.run_list(command.lists[position])
        return Outcome(0)

    def run_loop(self, loop: Compound) -> Outcome:
        values = self.expander.arguments(
            [field for word in loop.words[1:] for field in self.expander.fields(word)]
        )
        outcome = Outcome(0)
        for number in range(MOST_ROUNDS):
            if loop.keyword != "for":
                status = self.condition(loop.lists[0])
            elif not (status := int(number == len(values))):
                self.env.variables[loop.words[0].plain] = values[number]
                status = None if values[number] is None else 0
            if status is None:
                with self.perhaps():
                    self.run_list(loop.lists[-1])
                return Outcome(None)
            if (status == 0) == (loop.keyword == "until"):
                return Outcome(outcome.status and None)
            try:
                outcome = self.run_list(loop.lists[-1])
            except Jump as jump:
                if jump.args == ("break",):
                    return Outcome(0)
        raise Exhausted

    def assign(self, assignment: Assignment) -> None:
        before = self.env.variables.get(assignment.name, "") if assignment.appends else ""
        value = self.expander.text_of(assignment.value)
        self.env.variables[assignment.name] = None if value is None or before is None else before + value

    def run_simple(self, command: Simple) -> Outcome:
        self.substituted = Outcome(0)
        fields: list[Field] = []
        for word in command.words:
            if command.words[0].plain in builtins.DECLARATIONS and (assignment := as_assignment(word)):
                self.assign(assignment)
            else:
                fields += self.expander.fields(word)
        with self.subshell() if fields else nullcontext():
            for assignment in command.assignments:
                self.assign(assignment)

        if outcome := self.handler(command, fields):
            return outcome
        args, targets = self.expander.arguments(fields), self.targets(command.redirects)
        opened = self.opens(targets)
        if not args:
            return self.substituted if opened else Outcome(1)
        if args[0] in ("break", "continue"):
            raise Jump(args[0])
        if (
            self.place.output is not None
            and args[0] not in (*builtins.SILENT, "exit")
            and not takes_stdout(targets)
        ):
            self.place.output.append(builtins.printed(args) if self.place.is_certain else None)
        # A file that is missing here may be there where the line is meant to run.
        return Outcome(builtins.perform(self.env, args[0], args[1:]) if opened or args[0] == "read" else None)

    def peek(self, command: Simple) -> list[Field]:
        """The words after a link, expanded with no effect on the line."""
        words = command.link.next_command.words[:3] if command.link else []
        fields, substituted = [], self.substituted
        with self.subshell(), self.within(is_peek=True):
            fields = [field for word in words for field in self.expander.fields(word) or [Field(word)]]
        self.substituted = substituted
        return fields

    def opens(self, targets: dict[Redirect, Field]) -> bool:
        """Whether bash could open these files, and so would start the command."""
        for redirect, target in targets.items():
            if (
                not target.known
                or not self.env.knows_folder
                or "<<" in redirect.operator
                or redirect.operator[-1] == "&"
            ):
                continue
            name, path = target.text, UTF8.encode(target.text)
            is_split = any(
                isinstance(a.part, Expansion) and not a.quoted and a.text == " " for a in target.atoms
            )
            if not name or is_split:
                return False
            if name.startswith("~"):
                continue
            if redirect.operator == "<":
                if name not in self.expander.files_made and not os.path.exists(path):
                    return False
            elif os.path.isdir(path) or not os.path.isdir(os.path.dirname(path) or b"."):
                return False
            elif not self.place.is_peek:
                self.expander.files_made.add(name)
        return True

    def targets(self, redirects: list[Redirect]) -> dict[Redirect, Field]:
        return {
            redirect: Field(redirect.target, self.expander.atoms(redirect.target.parts))
            for redirect in redirects
        }


def takes_stdout(redirects: Iterable[Redirect]) -> bool:
    return any(redirect.descriptor in ("", "1") and redirect.operator[0] in ">&" for redirect in redirects)
