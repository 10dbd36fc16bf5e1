"""Finds the calls of expr in a text. It starts no program and writes no file.

`follow` goes through the text with its values. `visit` looks at each call once, wherever it stands.
"""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from functools import partial

from sya_expr.calls.call import Call, expr_position, name_among
from sya_expr.context import Context
from sya_expr.dialects import BUSYBOX
from sya_expr.shell.effects import NAME
from sya_expr.shell.environment import Environment, Jump
from sya_expr.shell.expander import Exhausted, Expander
from sya_expr.shell.fields import Field
from sya_expr.shell.interpreter import Interpreter, Outcome
from sya_expr.shell.launchers import base_name
from sya_expr.shell.redirections import opens, takes_stdout, targets_of
from sya_expr.shell.survey import Survey
from sya_expr.shell.syntax import Script, Simple

_LOCALE_VARIABLES = ("LC_ALL", "LC_CTYPE", "LC_COLLATE", "LANG")


def _call_of(
    command: Simple, fields: list[Field], expander: Expander, survey: Survey, context: Context
) -> Call | None:
    if (position := expr_position([field.text for field in fields[:12]])) is None:
        return None
    wrappers, name, fields = (
        [base_name(field.text) for field in fields[:position]],
        fields[position].word,
        fields[position + 1 :],
    )
    if "busybox" in wrappers:
        context = Context(BUSYBOX, context.locale)
    globs = {field: expander.files_for(field) for field in fields if expander.is_glob(field)}
    targets = targets_of(expander, command.redirects)
    # The words after a link are only looked at, so they get an expander that has no effect.
    onlooker = _inert_expander(expander.env.copy(), context) if command.link else expander
    right_side: list[Field] = []
    with suppress(Jump):
        for word in command.link.next_command.words[:3] if command.link else []:
            right_side += onlooker.fields(word) or [Field(word)]
    words = command.words[command.words.index(name) + 1 :]
    call = Call(
        command,
        context,
        dict(expander.env.variables),
        survey,
        name,
        words,
        fields,
        globs,
        targets,
        right_side,
    )
    call.is_discarded = any(
        target.text == "/dev/null" and takes_stdout([each]) for each, target in targets.items()
    )
    call.knows_locale = not {"env", "sudo"} & set(wrappers) and not any(
        survey.writes[name] for name in _LOCALE_VARIABLES
    )
    return call


def _inert_expander(env: Environment, context: Context) -> Expander:
    expander = Expander(env, context.locale, lambda script: None)
    expander.knows_files = False
    return expander


def visit(
    commands: Iterable[Simple],
    survey: Survey,
    context: Context,
    knows_files: bool = False,
    uses_constants: bool = True,
) -> list[Call]:
    """The calls among `commands`, with no values but those that the whole text settles."""
    calls = []
    for command in commands:
        if (
            command not in survey.sites
            or not (word := name_among(command.words))
            or word.source in survey.functions
        ):
            continue
        site = survey.sites[command]
        names = {
            name
            for each in command.words
            if uses_constants and "$" in each.source
            for name in NAME.findall(each.source)
        }
        constants = {
            name: value for name in names if (value := survey.constant(name, command.span[0])) is not None
        }
        env = Environment.at_start(site.shell, site.options, constants)
        env.forget(["?", "IFS"] if survey.writes["IFS"] and constants else ["?"])
        expander = _inert_expander(env, context)
        expander.knows_files = knows_files
        try:
            fields = [field for each in command.words for field in expander.fields(each)]
            call = _call_of(command, fields, expander, survey, context)
        except (Exhausted, Jump):
            continue
        if call:
            call.starts, call.is_tested, call.is_substituted = (
                False,
                site.is_tested,
                site.substitution is not None,
            )
            call.is_captured = call.is_substituted and not takes_stdout(call.targets)
            call.stops = site.stopper if site.stopper and (not call.answer or call.answer.status == 1) else ""
            calls.append(call)
    return calls


class DryRun:
    """`supplied` values also stand in for what a command would have given."""

    def __init__(
        self, variables: Mapping[str, str], supplied: Mapping[str, str], survey: Survey, context: Context
    ) -> None:
        self.variables = {**variables, **supplied}
        self.supplied = supplied
        self.survey = survey
        self.context = context
        self.calls: list[Call] = []
        self.gave_up = False

    def follow(self, script: Script, is_certain: bool) -> None:
        """Adds the calls in the order that they start."""
        env = Environment.at_start(script.shell, script.options, self.variables)
        if not is_certain:
            env.doubt()
        self.shell = Interpreter(env, self.context.locale, self.run_expr, self.supplied)
        try:
            if not script.rejected:
                with suppress(Jump):
                    self.shell.run_list(script.chains)
        except Exhausted:
            self.gave_up = True

    def run_expr(self, command: Simple, fields: list[Field]) -> Outcome | None:
        shell = self.shell
        if not (call := _call_of(command, fields, shell.expander, self.survey, self.context)):
            return None
        shell.expander.spend(100)
        is_opened = opens(shell.expander, call.targets)
        call.starts, call.is_tested = is_opened is not False, shell.place.is_tested
        # A wrapper may be missing, or refuse.
        call.is_certain = shell.is_certain and bool(is_opened) and call.name is command.words[0]
        call.is_substituted = shell.place.output is not None
        call.is_captured = call.is_substituted and not takes_stdout(call.targets)
        self.calls.append(call)
        if shell.env.shell == "zsh" and (call.refused_by_zsh or None in call.globs.values()):
            call.starts, call.is_certain = not call.refused_by_zsh, False
            shell.env.doubt()
            shell.write(None)
            return Outcome(None)
        if not call.starts:
            return Outcome(1)
        answer = call.answer if is_opened else None
        if (
            any(redirect.operator == ">&" for redirect in call.targets)
            and not (answer and not answer.error and call.is_captured)
        ) or (call.is_captured and (not answer or answer.option)):
            shell.write(None)
        elif call.is_captured and answer and answer.value is not None:
            shell.write(self.context.locale.to_unicode(answer.value) + "\n")
        if command.words[0].plain == "exec":
            raise Jump("exit", answer.status if answer else None)
        return Outcome(answer.status if answer else None, partial(setattr, call, "stops"), call.is_captured)
