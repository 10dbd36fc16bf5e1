"""What assignments and builtins do to the variables and the options. A run and the analysis both use this.

Where control goes next, and with what status, is for each of them to say. The analysis overrides some
methods, in `flow/assignments`. Hazards, frames and being lost are explained in `state`.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from sya_expr.doctor.shell.builtins import ANY_VARIABLE, Usage
from sya_expr.doctor.shell.expansion import Expander
from sya_expr.doctor.shell.options import ALLOWED_FOR, FOLLOWED, HARMLESS, settings_of
from sya_expr.doctor.shell.parsing.words import as_assignment
from sya_expr.doctor.shell.special_names import SET_BY_THE_SHELL
from sya_expr.doctor.shell.state import Kind, State, Switch
from sya_expr.doctor.shell.syntax import HOLE, NAME, Word
from sya_expr.doctor.shell.values import UNSET_VALUE, Argument, Value, join, of_text

_SURELY_HAVE_LOCAL = ("", "sh", "ash", "dash", "bash", "mksh", "zsh")
_SURELY_HAVE_DECLARE = ("bash", "zsh")


class Declared(NamedTuple):
    """One operand of `export`, `local` or their kin."""

    name: str  # ANY_VARIABLE if it is not known
    is_assigned: bool = False
    value: Value | None = None


def declared_by_words(words: list[Word], expander: Expander) -> list[Declared]:
    """Every value is expanded before any is stored."""
    declared: list[Declared] = []
    for word in words:
        assignment = as_assignment(word)
        if not assignment:
            declared += map(declared_by_argument, expander.arguments(word))
            continue
        name = assignment.name if assignment.subscript is None else ANY_VARIABLE
        value = expander.value_given_by(assignment)
        has_braces = "{" in word.source and "{" in word.plain
        declared.append(Declared(name, True, None if has_braces else value))
    return declared


def declared_by_argument(argument: Argument) -> Declared:
    name, equals, text = argument.text.partition("=")
    is_known = NAME.fullmatch(name) and not argument.may_split
    return Declared(name if is_known else ANY_VARIABLE, bool(equals), of_text(text))


class Effects:
    def __init__(self, shell: str, program: str) -> None:
        self.shell = shell
        self.program = program  # empty if it may be any shell with that syntax

    def store(self, state: State, name: str, value: Value | None) -> State:
        """The one way in which a variable gets a value."""
        may_change_it = state.has(Kind.SPECIAL, name) or SET_BY_THE_SHELL.fullmatch(name)
        return state.setting(name, None if may_change_it else value)

    def forget(self, state: State, names: Iterable[str]) -> State:
        for name in names:
            state = self.forget_any(state) if name == ANY_VARIABLE else self.store(state, name, None)
        return state

    def forget_any(self, state: State) -> State:
        """After a variable was set whose name we do not know."""
        return state.forgetting([ANY_VARIABLE])

    def may_be_local(self, name: str) -> bool:
        """Whether the running function, or one of its callers, may have its own variable of this name.

        A run does not keep track of that. The analysis does, and overrides this.
        """
        return True

    def declare(self, builtin: str, flags: set[str], operands: list[Declared], state: State) -> State:
        """`export`, `local`, `readonly`, `declare` or `typeset`, with the letters of its options."""
        if flags & set("fF"):
            return state  # it is about functions
        if "p" in flags:
            return self.forget(state, [each.name for each in operands])
        if builtin == "readonly":
            flags = flags | {"r"}
        is_local = self._makes_locals(builtin) and "g" not in flags
        may_pass_over_local = "g" in flags and state.frame is not None
        # Where the shell may lack the builtin, or refuse it, the variable stays as it was.
        is_sure = self._is_sure_to_work(builtin, state)
        is_read_only = "r" in flags
        converts_values = bool(flags - set("gnrx"))  # as `-i` and `-u` do

        for name, is_assigned, value in operands:
            if name == ANY_VARIABLE:
                if is_read_only or converts_values:
                    return state.lost_at(f"{builtin} of a name that is not known")
                state = self.forget_any(state)
                state = state.with_local(ANY_VARIABLE, is_sure=False) if is_local else state
                continue
            if not is_assigned:
                value = UNSET_VALUE if is_local and self._starts_unset(name, state) else None
            if not is_sure:
                value = join(state.get(name), value)
            if converts_values:
                state = state.with_hazard(Kind.SPECIAL, name)
            if is_local:
                state = state.with_local(name, is_sure)
            if may_pass_over_local:
                state = _unknown_from_here_on(state, name)
            if is_assigned or is_local or converts_values:
                state = self.store(state, name, value)
            if is_read_only:  # only now, since this very value is still taken
                state = state.with_hazard(Kind.SPECIAL, name)
        return state

    def _makes_locals(self, builtin: str) -> bool:
        if builtin == "readonly":
            return self.shell == "zsh"
        return builtin in ("local", "declare", "typeset")

    def _is_sure_to_work(self, builtin: str, state: State) -> bool:
        if builtin == "local":
            return state.frame is not None and self.program in _SURELY_HAVE_LOCAL
        return builtin in ("export", "readonly") or self.program in _SURELY_HAVE_DECLARE

    def _starts_unset(self, name: str, state: State) -> bool:
        """A local variable does in bash, unless it was local already. dash keeps the outer value."""
        if not state.frame or not self.shell == self.program == "bash":
            return False
        return state.frame.possible_locals.isdisjoint((name, ANY_VARIABLE))

    def unset(self, usage: Usage, state: State) -> State:
        if "f" in usage.options:
            return state
        for name in usage.operands:
            if not name.isidentifier():  # it is not known, or has a subscript
                state = self.forget_any(state)
            elif state.frame and self.may_be_local(name):
                state = _unknown_from_here_on(state, name)
            else:
                state = self.store(state, name, UNSET_VALUE)
        return state

    def set_options(self, builtin: str, args: Sequence[str], state: State) -> State:
        changes, operands = settings_of(builtin, args)
        may_hide_option = bool(operands) and operands[0].startswith(HOLE)
        if may_hide_option or any(HOLE in option for option in changes):
            if builtin != "set" or self.shell == "zsh":
                return state.lost_at(f"{builtin} with an option that is not known")
            return state.with_unknown_options()
        for option, is_on in changes.items():
            if option in FOLLOWED:
                switch = _switch_for(option, is_on, state)
                if builtin != "set" and self.program != "zsh":  # `shopt` refuses a name of `set`
                    switch |= state.options[option]
                state = state.switching(option, switch)
            elif option not in HARMLESS and option not in ALLOWED_FOR:
                state = state.lost_at(f"the option {option}")
        return state


def _switch_for(option: str, is_on: bool, state: State) -> Switch:
    if not is_on:
        return Switch.OFF
    if option == "errexit" and state.frame and state.frame.is_tested:
        return Switch.SUSPENDED
    return Switch.ON


def _unknown_from_here_on(state: State, name: str) -> State:
    """After `unset` or `declare -g` in a function, we cannot tell which variable of this name is set."""
    return state.forgetting([name]).with_hazard(Kind.VOLATILE, name)
