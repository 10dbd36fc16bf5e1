"""Follows the commands of a line, to find its calls of expr. It starts no program and writes no file."""

from collections.abc import Mapping
from contextlib import suppress
from functools import partial

from sya_expr.context import Context
from sya_expr.doctor.calls import Call, expr_position
from sya_expr.shell.environment import Exit
from sya_expr.shell.expander import Exhausted
from sya_expr.shell.fields import Field
from sya_expr.shell.interpreter import Interpreter, Jump, Outcome, takes_stdout
from sya_expr.shell.syntax import Script, Simple


class DryRun:
    def __init__(self, variables: Mapping[str, str], context: Context) -> None:
        self.shell = Interpreter(variables, context.locale, self.run_expr)
        self.context = context
        self.calls: list[Call] = []
        self.gave_up = False

    def follow(self, script: Script, commands: list[Simple]) -> list[Call]:
        """The calls in the order that they start, then those that never do, with nothing known."""
        try:
            if not script.rejected:
                with suppress(Exit, Jump):
                    self.shell.run_list(script.chains)
        except Exhausted:
            self.gave_up = True
        if not script.rejected:
            self.shell.env.forget_variables()
        reached = {call.command for call in self.calls}
        started, self.shell.expander.budget = len(self.calls), max(self.shell.expander.budget, 100_000)
        for command in commands:
            if command not in reached and expr_position([word.plain for word in command.words]) is not None:
                with suppress(Exhausted), self.shell.subshell():
                    self.shell.run_simple(command)
        for call in self.calls[started:]:
            call.starts = False
        return self.calls

    def run_expr(self, command: Simple, fields: list[Field]) -> Outcome | None:
        if (position := expr_position([field.text for field in fields[:9]])) is None:
            return None
        name, fields, place = fields[position], fields[position + 1 :], self.shell.place
        self.shell.expander.spend(100)
        globs = {
            field: self.shell.expander.files_for(field)
            for field in fields
            if self.shell.expander.is_glob(field)
        }
        targets = self.shell.targets(command.redirects)
        words = command.words[command.words.index(name.word) + 1 :]
        call = Call(
            command,
            self.context,
            dict(self.shell.env.variables),
            words,
            fields,
            globs,
            targets,
            self.shell.peek(command),
        )
        call.starts, call.is_certain, call.is_tested = (
            self.shell.opens(targets),
            place.is_certain,
            place.is_tested,
        )
        call.is_discarded = any(
            target.text == "/dev/null" and takes_stdout([redirect]) for redirect, target in targets.items()
        )
        call.is_substituted = place.output is not None
        call.is_captured = call.is_substituted and not takes_stdout(targets)
        if not place.is_peek:
            self.calls.append(call)
        if not call.starts:
            return Outcome(1)
        answer = call.answer
        if place.output is not None and call.is_captured:
            if (
                not answer
                or answer.option
                or not place.is_certain
                or (answer.error and any(r.operator == ">&" for r in targets))
            ):
                place.output.append(None)
            elif answer.value is not None:
                place.output.append(self.context.locale.to_unicode(answer.value) + "\n")
        return Outcome(answer.status if answer else None, partial(setattr, call, "stops"), call.is_captured)
