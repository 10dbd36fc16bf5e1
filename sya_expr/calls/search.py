"""Makes a `Call` of a command, and finds the calls of a text without following a run of it."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace

from sya_expr.calls.call import MOST_WRAPPER_WORDS, Call, expr_position, name_among
from sya_expr.context import Context
from sya_expr.dialects import BUSYBOX
from sya_expr.shell.environment import Environment, Jump
from sya_expr.shell.expander import Exhausted, Expander
from sya_expr.shell.fields import Field
from sya_expr.shell.launchers import base_name
from sya_expr.shell.redirections import targets_of
from sya_expr.shell.survey import Survey
from sya_expr.shell.syntax import NAME, Simple

_LOCALE_VARIABLES = {"LC_ALL", "LC_CTYPE", "LC_COLLATE", "LANG"}
_WRAPPERS_WITH_OWN_LOCALE = {"env", "sudo"}


def call_of(
    command: Simple, fields: list[Field], expander: Expander, survey: Survey, context: Context
) -> Call | None:
    """None if these fields do not start expr."""
    names = [field.text for field in fields[:MOST_WRAPPER_WORDS]]
    position = expr_position(names)
    if position is None:
        return None
    wrappers = {base_name(name) for name in names[:position]}
    name, arguments = fields[position].word, fields[position + 1 :]
    return Call(
        command,
        context=Context(BUSYBOX, context.locale) if "busybox" in wrappers else context,
        survey=survey,
        name=name,
        words=command.words[command.words.index(name) + 1 :],
        fields=arguments,
        globs={field: expander.files_for(field) for field in arguments if expander.is_glob(field)},
        targets=targets_of(expander, command.redirects),
        right_side=_right_side(command, expander.env, context),
        variables=dict(expander.env.variables),
        knows_locale=not (wrappers & _WRAPPERS_WITH_OWN_LOCALE or survey.assigned & _LOCALE_VARIABLES),
    )


def _right_side(command: Simple, env: Environment, context: Context) -> list[Field]:
    """The first words of the next command. They are only looked at, so they must have no effect."""
    if not command.link:
        return []
    expander = _expander_that_runs_nothing(env.copy(), context, knows_files=False)
    fields: list[Field] = []
    with suppress(Jump, Exhausted):
        for word in command.link.next_command.words[:3]:
            fields += expander.fields(word) or [Field(word)]
    return fields


def _expander_that_runs_nothing(env: Environment, context: Context, knows_files: bool) -> Expander:
    expander = Expander(env, context.locale, lambda script: None)
    expander.knows_files = knows_files
    return expander


def calls_among(
    commands: Iterable[Simple],
    survey: Survey,
    context: Context,
    knows_files: bool = False,
    uses_constants: bool = True,
) -> list[Call]:
    """Each call once, with no values but those that the whole text settles."""
    calls = []
    for command in commands:
        name = name_among(command.words)
        if not name or name.source in survey.functions:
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
        expander = _expander_that_runs_nothing(env, context, knows_files)
        try:
            fields = [field for word in command.words for field in expander.fields(word)]
            call = call_of(command, fields, expander, survey, context)
        except (Exhausted, Jump):
            continue
        if call:
            stops = site.stopper if site.stopper and (not call.answer or call.answer.status == 1) else ""
            calls.append(
                replace(
                    call, is_tested=site.is_tested, is_substituted=site.substitution is not None, stops=stops
                )
            )
    return calls
