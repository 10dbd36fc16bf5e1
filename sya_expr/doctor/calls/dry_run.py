"""Follows a text with its values, and notes each call of expr. It starts no program and writes no file."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial

from sya_expr.doctor.calls.call import Call
from sya_expr.doctor.calls.reading import Analysed
from sya_expr.doctor.calls.search import call_of
from sya_expr.doctor.shell.fields import Field
from sya_expr.doctor.shell.run.environment import Environment, Jump
from sya_expr.doctor.shell.run.execution import Outcome
from sya_expr.doctor.shell.run.expander import Exhausted
from sya_expr.doctor.shell.run.interpreter import Interpreter
from sya_expr.doctor.shell.run.redirections import opens
from sya_expr.doctor.shell.syntax import Script, Simple
from sya_expr.portability import Answer

_COST_OF_A_CALL = 100


class DryRun:
    """`supplied` values also stand in for what a command would have given."""

    def __init__(self, analysed: Analysed, variables: Mapping[str, str], supplied: Mapping[str, str]) -> None:
        self.analysed = analysed
        self.context = analysed.context
        self.variables = {**variables, **supplied}
        self.supplied = supplied
        self.calls: list[Call] = []
        self.gave_up = False

    def follow(self, script: Script, is_certain: bool) -> None:
        """Adds the calls in the order that they start."""
        if script.rejected or self.gave_up:
            return
        # The text around a recovered call may have set any variable.
        variables = self.supplied if script.is_recovered else self.variables
        env = Environment.at_start(script.launch.syntax, script.launch.options, variables)
        env.knows_folder = self.analysed.sees_files
        if not is_certain:
            env.may_exit()
        self.shell = Interpreter(env, self.context.locale, self._run_expr, self.supplied)
        try:
            with suppress(Jump):
                outcome = self.shell.run_list(script.chains)
                if script.launch.stops:
                    outcome.report_stop(script.launch.stops)
        except Exhausted:
            self.gave_up = True

    def _run_expr(self, command: Simple, fields: list[Field]) -> Outcome | None:
        shell = self.shell
        call = call_of(command, fields, shell.expander, self.analysed)
        if not call:
            return None
        shell.expander.spend(_COST_OF_A_CALL)
        is_opened = opens(shell.expander, call.targets)
        call = replace(
            call,
            starts=is_opened is not False,
            # A wrapper may be missing, or refuse.
            is_certain=shell.is_certain and bool(is_opened) and not call.has_wrapper,
            is_tested=shell.place.is_tested,
            is_substituted=shell.place.output is not None,
        )
        if shell.env.shell == "zsh" and (call.refused_by_zsh or None in call.globs.values()):
            self.calls.append(replace(call, starts=not call.refused_by_zsh, is_certain=False))
            shell.env.may_exit()
            shell.write(None)
            return Outcome(None)

        self.calls.append(call)
        if not call.starts:
            return Outcome(1)
        answer = call.answer if is_opened else None
        status = answer.status if answer else None
        shell.write(self._output_of(call, answer))
        if command.words[0].plain == "exec":
            raise Jump("exit", status)
        return Outcome(status, partial(self._note_stop, len(self.calls) - 1), call.is_captured)

    def _output_of(self, call: Call, answer: Answer | None) -> str | None:
        """What the substitution around the call gets, if that is known."""
        mixes_streams = any(redirect.operator == ">&" for redirect in call.targets)
        if not call.is_captured:
            return None if mixes_streams else ""
        if not answer or answer.option or (answer.error and mixes_streams):
            return None
        if answer.value is None:
            return ""
        return self.context.locale.to_unicode(answer.value) + "\n"

    def _note_stop(self, number: int, stopper: str) -> None:
        self.calls[number] = replace(self.calls[number], stops=stopper)
