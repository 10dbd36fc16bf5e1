"""Follows the control flow of a line: its lists, pipelines, conditions and loops.

A status that only running a command would tell is None. Then each branch is followed once, its calls
are marked as not certain, and the variables that it sets become unknown.
"""

from abc import abstractmethod
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass

from sya_expr.doctor.calls import Call
from sya_expr.shell import builtins
from sya_expr.shell.expander import Exhausted, Exit, Expander
from sya_expr.shell.fields import Field
from sya_expr.shell.globs import matching, pattern_of
from sya_expr.shell.syntax import (
    Chain,
    Compound,
    Pipeline,
    Redirect,
    Script,
    Simple,
)
from sya_expr.text import Locale

MOST_ROUNDS = 200


@dataclass(frozen=True)
class Outcome:
    status: int | None
    call: Call | None = None  # whose status this is


class Jump(Exception):
    """`break` or `continue`."""


class Flow(Expander):
    def __init__(self, variables: Mapping[str, str], locale: Locale) -> None:
        super().__init__(variables, locale)
        self.output: list[str | None] | None = None  # of the command substitution that we are in
        self.substituted = Outcome(0)
        self.is_tested = False  # within a condition, or before `&&` or `||`: `set -e` lets it fail
        self.is_condition = False
        self.is_certain = True

    @abstractmethod
    def run_simple(self, command: Simple) -> Outcome:
        """Follows a command that is no compound."""

    @contextmanager
    def setting(self, **values: object) -> Iterator[None]:
        before = {name: getattr(self, name) for name in values}
        vars(self).update(values)
        try:
            yield
        finally:
            vars(self).update(before)

    @contextmanager
    def subshell(self) -> Iterator[None]:
        copies = {"variables": dict(self.variables), "options": set(self.options)}
        with (
            self.setting(**copies, knows_folder=self.knows_folder, knows_unset=self.knows_unset),
            suppress(Exit, Jump),
        ):
            yield

    @contextmanager
    def perhaps(self) -> Iterator[None]:
        before = dict(self.variables)
        with self.setting(is_certain=False), suppress(Exit, Jump):
            yield
        self.variables = {
            name: value if before.get(name) == value else None for name, value in self.variables.items()
        }

    def run_apart(self, chains: list[Chain], without: str = "") -> Outcome:
        with self.subshell():
            self.options.discard(without)
            try:
                return self.run_list(chains)
            except Exit as leaving:
                return Outcome(leaving.status)
        return Outcome(None)

    def output_of(self, script: Script) -> str | None:
        printed: list[str | None] = []
        with self.setting(output=printed):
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
            with self.setting(is_tested=self.is_tested or not is_last or pipeline.negated):
                if operator and outcome.status is None:
                    with self.perhaps():
                        self.run_pipeline(pipeline)
                elif not operator or (operator == "&&") == (outcome.status == 0):
                    outcome = self.run_pipeline(pipeline)
                    if outcome.status and "errexit" in self.options and not self.is_tested:
                        self.blame(outcome, "set -e")
                        raise Exit(outcome.status)
                elif operator == "&&" and not self.is_condition:
                    has_other_way = any(later == "||" for later, _ in chain.links[position:])
                    if not has_other_way or (outcome.call and outcome.call.is_captured):
                        self.blame(outcome, "&&")
            self.variables["?"] = None if outcome.status is None else str(outcome.status)
        return outcome

    def blame(self, outcome: Outcome, stopper: str) -> None:
        if outcome.call and outcome.status == 1:
            outcome.call.stops = stopper

    def run_pipeline(self, pipeline: Pipeline) -> Outcome:
        *earlier, last = pipeline.commands
        outcomes = []
        for command in earlier:
            with self.subshell(), self.setting(output=None):
                outcomes.append(self.run_command(command))
        outcome = Outcome(None)
        if earlier:
            with self.subshell():
                outcome = self.run_command(last)
        else:
            outcome = self.run_command(last)
        if "pipefail" in self.options and not outcome.status:
            outcome = next((other for other in reversed(outcomes) if other.status), outcome)
        return (
            Outcome(int(not outcome.status)) if pipeline.negated and outcome.status is not None else outcome
        )

    def run_command(self, command: Simple | Compound) -> Outcome:
        self.spend(20)
        if isinstance(command, Simple):
            return self.run_simple(command)
        targets = self.targets(command.redirects)
        with self.setting(output=None if takes_stdout(targets) else self.output):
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
                texts = [self.text_of(word) for word in command.words]
                has_pattern = any(char in (text or "") for text in texts for char in "*?[")
                status = None if has_pattern else builtins.test(texts)
                return Outcome(None if status == 2 else status)
            case "case":
                return self.run_case(command)
            case "((":
                self.text_of(command.words[0])  # for the calls inside it
                builtins.forget_variables(self)
                return Outcome(None)
        return self.run_loop(command)

    def condition(self, chains: list[Chain]) -> int | None:
        with self.setting(is_tested=True, is_condition=True):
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
        subject = self.text_of(command.words[0])
        for position, words in enumerate(command.patterns):
            for word in words:
                pattern = Field(word, self.atoms(word.parts))
                if subject is None or not pattern.known:
                    return self.run_any_of(command.lists[position:])
                if matching(pattern_of(pattern.atoms), [subject]):
                    return self.run_list(command.lists[position])
        return Outcome(0)

    def run_loop(self, loop: Compound) -> Outcome:
        values = self.arguments([field for word in loop.words[1:] for field in self.fields(word)])
        outcome = Outcome(0)
        for number in range(MOST_ROUNDS):
            if loop.keyword != "for":
                status = self.condition(loop.lists[0])
            elif not (status := int(number == len(values))):
                self.variables[loop.words[0].plain] = values[number]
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

    def targets(self, redirects: list[Redirect]) -> dict[Redirect, Field]:
        return {redirect: Field(redirect.target, self.atoms(redirect.target.parts)) for redirect in redirects}


def takes_stdout(redirects: Iterable[Redirect]) -> bool:
    return any(redirect.descriptor in ("", "1") and redirect.operator[0] in ">&" for redirect in redirects)
