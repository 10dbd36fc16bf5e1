"""Follows the commands of a line, to find its calls of expr. It starts no program and writes no file."""

import os
from collections.abc import Mapping
from contextlib import suppress

from sya_expr.context import Context
from sya_expr.doctor.calls import Call
from sya_expr.shell import builtins
from sya_expr.shell.expander import Exhausted, Exit
from sya_expr.shell.fields import Field
from sya_expr.shell.flow import Flow, Jump, Outcome, takes_stdout
from sya_expr.shell.reader import as_assignment, expr_position
from sya_expr.shell.syntax import (
    Assignment,
    Expansion,
    Redirect,
    Script,
    Simple,
)
from sya_expr.text import UTF8


class DryRun(Flow):
    def __init__(self, variables: Mapping[str, str], context: Context) -> None:
        super().__init__(variables, context.locale)
        self.context = context
        self.calls: list[Call] = []
        self.gave_up = False

    def follow(self, script: Script, commands: list[Simple]) -> list[Call]:
        """The calls in the order that they start, then those that never do, with nothing known."""
        try:
            if not script.rejected:
                with suppress(Exit, Jump):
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
            raise Jump(args[0])
        if (
            self.output is not None
            and args[0] not in (*builtins.SILENT, "exit")
            and not takes_stdout(targets)
        ):
            self.output.append(builtins.printed(args) if self.is_certain else None)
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
        call.starts, call.is_certain, call.is_tested = self.opens(targets), self.is_certain, self.is_tested
        call.is_discarded = any(
            target.text == "/dev/null" and takes_stdout([redirect]) for redirect, target in targets.items()
        )
        call.is_substituted = self.output is not None
        call.is_captured = call.is_substituted and not takes_stdout(targets)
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
