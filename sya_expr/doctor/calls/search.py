"""Makes a `Call` of a command, and finds the calls of a text without following a run of it."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace

from sya_expr.context import Context
from sya_expr.dialects import BUSYBOX
from sya_expr.doctor.calls.call import MOST_WRAPPER_WORDS, Call, Confidence, expr_position
from sya_expr.doctor.calls.reading import Analysed
from sya_expr.doctor.shell.fields import Field
from sya_expr.doctor.shell.flow.analysis import Site
from sya_expr.doctor.shell.launchers import base_name
from sya_expr.doctor.shell.run.environment import Environment, Jump
from sya_expr.doctor.shell.run.expander import Exhausted, RunExpander
from sya_expr.doctor.shell.run.redirections import targets_of
from sya_expr.doctor.shell.state import State
from sya_expr.doctor.shell.syntax import Simple

_LOCALE_VARIABLES = {"LC_ALL", "LC_CTYPE", "LC_COLLATE", "LANG"}
_WRAPPERS_WITH_OWN_LOCALE = {"env", "sudo"}


def call_of(command: Simple, fields: list[Field], expander: RunExpander, analysed: Analysed) -> Call | None:
    """None if these fields do not start expr."""
    names = [field.text for field in fields[:MOST_WRAPPER_WORDS]]
    position = expr_position(names)
    if position is None:
        return None
    wrappers = {base_name(name) for name in names[:position]}
    name, arguments = fields[position].word, fields[position + 1 :]
    sets_locale = wrappers & _WRAPPERS_WITH_OWN_LOCALE or analysed.inventory.assigned & _LOCALE_VARIABLES
    return Call(
        command,
        context=Context(BUSYBOX, analysed.context.locale) if "busybox" in wrappers else analysed.context,
        shell=expander.env.shell,
        inventory=analysed.inventory,
        site=analysed.sites.get(command),
        name=name,
        words=command.words[command.words.index(name) + 1 :],
        fields=arguments,
        globs={field: expander.files_for(field) for field in arguments if expander.is_glob(field)},
        targets=targets_of(expander, command.redirects),
        right_side=_right_side(command, expander.env, analysed.context),
        variables=expander.env.variables,
        knows_locale=not sets_locale,
        sees_files=analysed.sees_files,
        confidence=analysed.confidence_in.get(command, Confidence.CERTAIN),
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


def _expander_that_runs_nothing(env: Environment, context: Context, knows_files: bool) -> RunExpander:
    expander = RunExpander(env, context.locale, lambda script: None, supplied={})
    expander.knows_files = knows_files
    return expander


def calls_among(
    commands: Iterable[Simple], analysed: Analysed, knows_files: bool = False, uses_constants: bool = True
) -> list[Call]:
    """Each call once, with no values but those that the analysis is sure of."""
    calls = []
    for command in commands:
        site = analysed.sites.get(command)
        if not site:
            continue
        constants = site.constants_in(command.words if uses_constants else [])
        call = _call_with(constants, command, site, analysed, knows_files)
        if not call:  # the shell would stop at `${v:?}`, but the call is still there
            call = _call_with(site.constants_in([]), command, site, analysed, knows_files)
        if call:
            calls.append(_in_its_place(call, site))
    return calls


def _call_with(
    constants: State, command: Simple, site: Site, analysed: Analysed, knows_files: bool
) -> Call | None:
    expander = _expander_that_runs_nothing(Environment(site.shell, constants), analysed.context, knows_files)
    try:
        fields = [field for word in command.words for field in expander.fields(word)]
        return call_of(command, fields, expander, analysed)
    except (Exhausted, Jump):
        return None


def _in_its_place(call: Call, site: Site) -> Call:
    call = replace(
        call, is_tested=site.scope.is_tested or site.is_condition, is_substituted=site.capture is not None
    )
    if site.stops and (not call.answer or call.answer.status == 1):
        return replace(call, stops=site.stops)
    return call
