"""Follows a line as bash would, to find its calls of expr. It starts no program and writes no file.

A status that only running a command would tell is None. Then each branch is followed once, its calls
are marked as not certain, and the variables that it sets become unknown.
"""

import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass

from sya_expr.doctor.shell import builtins
from sya_expr.doctor.shell.calls import Call
from sya_expr.doctor.shell.expander import Exhausted, Exit, Expander
from sya_expr.doctor.shell.fields import Field
from sya_expr.doctor.shell.globs import matching, pattern_of
from sya_expr.doctor.shell.reader import as_assignment, expr_position
from sya_expr.doctor.shell.syntax import (
    Assignment,
    Chain,
    Compound,
    Expansion,
    Pipeline,
    Redirect,
    Script,
    Simple,
)
from sya_expr.text import UTF8
from sya_expr.values import Context

MOST_ROUNDS = 200


@dataclass(frozen=True)
class Outcome:
    status: int | None
    call: Call | None = None  # whose status this is


class _Jump(Exception):
    """`break` or `continue`."""


class DryRun(Expander):
    def __init__(self, variables: Mapping[str, str], context: Context) -> None:
        super().__init__(variables, context.locale)
        self.context = context
        self.calls: list[Call] = []
        self.gave_up = False
        self.output: list[str | None] | None = None  # of the command substitution that we are in
        self.substituted = Outcome(0)
        self.is_tested = False  # within a condition, or before `&&` or `||`: `set -e` lets it fail
        self.is_condition = False
        self.is_certain = True

    def follow(self, script: Script, commands: list[Simple]) -> list[Call]:
        """The calls in the order that they start, then those that never do, with nothing known."""
        try:
            if not script.rejected:
                with suppress(Exit, _Jump):
                    self.run_list(script.chains)
        except Exhausted:
            self.gave_up = True
        if not script.rejected:
            builtins.forget_variables(self)
        reached = {call.command for call in self.calls}
        started, self.budget = len(self.calls), max(self.budget, 100_000)
        for command in commands:
            if command not in reached and expr_position([word.plain for word in command.words]) is not None:
                with suppress(Exhausted), self.subshell():
                    self.run_simple(command)
        for call in self.calls[started:]:
            call.starts = False
        return self.calls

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
            suppress(Exit, _Jump),
        ):
            yield

    @contextmanager
    def perhaps(self) -> Iterator[None]:
        before = dict(self.variables)
        with self.setting(is_certain=False), suppress(Exit, _Jump):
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
        with self.setting(output=None if _takes_stdout(targets) else self.output):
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
            except _Jump as jump:
                if jump.args == ("break",):
                    return Outcome(0)
        raise Exhausted

    def assign(self, assignment: Assignment) -> None:
        before = self.variables.get(assignment.name, "") if assignment.appends else ""
        value = self.text_of(assignment.value)
        self.variables[assignment.name] = None if value is None or before is None else before + value

    def run_simple(self, command: Simple) -> Outcome:
        self.substituted = Outcome(0)
        fields: list[Field] = []
        for word in command.words:
            if command.words[0].plain in builtins.DECLARATIONS and (assignment := as_assignment(word)):
                self.assign(assignment)
            else:
                fields += self.fields(word)
        with self.setting(variables=dict(self.variables)) if fields else self.setting():
            for assignment in command.assignments:
                self.assign(assignment)

        position = expr_position([field.text for field in fields[:9]])
        if position is not None:
            return self.run_expr(command, fields[position], fields[position + 1 :])
        args, targets = self.arguments(fields), self.targets(command.redirects)
        opened = self.opens(targets)
        if not args:
            return self.substituted if opened else Outcome(1)
        if args[0] in ("break", "continue"):
            raise _Jump(args[0])
        if (
            self.output is not None
            and args[0] not in (*builtins.SILENT, "exit")
            and not _takes_stdout(targets)
        ):
            self.output.append(None)
        # A file that is missing here may be there where the line is meant to run.
        return Outcome(builtins.perform(self, args[0], args[1:]) if opened or args[0] == "read" else None)

    def run_expr(self, command: Simple, name: Field, fields: list[Field]) -> Outcome:
        self.spend(100)
        globs = {field: self.files_for(field) for field in fields if self.is_glob(field)}
        targets = self.targets(command.redirects)
        words = command.words[command.words.index(name.word) + 1 :]
        call = Call(
            command, self.context, dict(self.variables), words, fields, globs, targets, self.peek(command)
        )
        call.starts, call.is_certain = self.opens(targets), self.is_certain
        call.is_discarded = any(
            target.text == "/dev/null" and _takes_stdout({redirect: target})
            for redirect, target in targets.items()
        )
        call.is_substituted = self.output is not None
        call.is_captured = call.is_substituted and not _takes_stdout(targets)
        self.calls.append(call)
        if not call.starts:
            return Outcome(1)
        answer = call.answer
        if self.output is not None and call.is_captured:
            if (
                not answer
                or answer.option
                or not self.is_certain
                or (answer.error and any(r.operator == ">&" for r in targets))
            ):
                self.output.append(None)
            elif answer.value is not None:
                self.output.append(self.locale.to_unicode(answer.value) + "\n")
        return Outcome(answer.status if answer else None, call)

    def peek(self, command: Simple) -> list[Field]:
        """The words after a link, expanded with no effect on the line."""
        words = command.link.next_command.words[:3] if command.link else []
        with self.subshell(), self.setting(calls=[], files_made=set(), substituted=self.substituted):
            return [field for word in words for field in self.fields(word) or [Field(word)]]
        return []

    def targets(self, redirects: list[Redirect]) -> dict[Redirect, Field]:
        return {redirect: Field(redirect.target, self.atoms(redirect.target.parts)) for redirect in redirects}

    def opens(self, targets: dict[Redirect, Field]) -> bool:
        """Whether bash could open these files, and so would start the command."""
        for redirect, target in targets.items():
            if (
                not target.known
                or not self.knows_folder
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
                if name not in self.files_made and not os.path.exists(path):
                    return False
            elif os.path.isdir(path) or not os.path.isdir(os.path.dirname(path) or b"."):
                return False
            else:
                self.files_made.add(name)
        return True


def _takes_stdout(targets: dict[Redirect, Field]) -> bool:
    return any(redirect.descriptor in ("", "1") and redirect.operator[0] in ">&" for redirect in targets)
