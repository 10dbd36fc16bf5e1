"""What `export`, `local`, `unset` and their kin do to a state."""

from typing import NamedTuple

from sya_expr.doctor.shell.builtins import ANY_VARIABLE, Usage
from sya_expr.doctor.shell.flow.assigner import Assigner
from sya_expr.doctor.shell.parsing.words import as_assignment
from sya_expr.doctor.shell.state import Kind, State
from sya_expr.doctor.shell.syntax import NAME, Word
from sya_expr.doctor.shell.values import UNSET_VALUE, Value, join, of_text

_SURELY_HAVE_LOCAL = ("", "sh", "ash", "dash", "bash", "mksh", "zsh")
_SURELY_HAVE_DECLARE = ("bash", "zsh")


class _Declared(NamedTuple):
    name: str  # ANY_VARIABLE if it is not known
    is_assigned: bool = False
    value: Value | None = None


def declare(builtin: str, flags: set[str], words: list[Word], state: State, assigner: Assigner) -> State:
    """`words` are those after the options."""
    if flags & set("fF"):
        return state  # it is about functions
    if "p" in flags:
        return assigner.forget(state, [each.name for each in _declared_by(words, state, assigner)])
    if builtin == "readonly":
        flags = flags | {"r"}
    is_local = _makes_locals(builtin, assigner.shell) and "g" not in flags
    may_pass_over_local = "g" in flags and state.frame is not None
    # Where the shell may lack the builtin, or refuse it, the variable stays as it was.
    is_sure = _is_sure_to_work(builtin, state, assigner.evaluator.program)
    attributes = flags - set("gnx")

    for each in _declared_by(words, state, assigner):  # every value is expanded before any is stored
        if each.name == ANY_VARIABLE:
            if attributes:
                return state.lost_at(f"{builtin} of a name that is not known")
            state = assigner.forget_any(state)
            state = state.with_local(ANY_VARIABLE, is_sure=False) if is_local else state
            continue
        before = state.get(each.name)
        if attributes - {"r"}:
            state = state.with_hazard(Kind.SPECIAL, each.name)
        if is_local:
            state = state.with_local(each.name, is_sure)
        if may_pass_over_local:
            state = _unknown_from_here_on(state, each.name)
        if each.is_assigned:
            state = assigner.store(state, each.name, each.value if is_sure else join(before, each.value))
        elif is_local or attributes - {"r"}:
            state = assigner.store(state, each.name, _value_of_new_local(each.name, state, assigner, is_sure))
        if "r" in flags:
            state = state.with_hazard(Kind.SPECIAL, each.name)
    return state


def _makes_locals(builtin: str, shell: str) -> bool:
    if builtin == "readonly":
        return shell == "zsh"
    return builtin in ("local", "declare", "typeset")


def _is_sure_to_work(builtin: str, state: State, program: str) -> bool:
    if builtin == "local":
        return state.frame is not None and program in _SURELY_HAVE_LOCAL
    return builtin in ("export", "readonly") or program in _SURELY_HAVE_DECLARE


def _value_of_new_local(name: str, state: State, assigner: Assigner, is_sure: bool) -> Value | None:
    """In bash it is unset, unless it was local already. dash keeps the outer value."""
    if not is_sure or not state.frame or assigner.shell != "bash":
        return None
    is_declared_once = assigner.evaluator.inventory.declared[name] == 1
    names_its_shell = bool(assigner.evaluator.program)
    return UNSET_VALUE if is_declared_once and names_its_shell else None


def _declared_by(words: list[Word], state: State, assigner: Assigner) -> list[_Declared]:
    declared = []
    for word in words:
        if assignment := as_assignment(word):
            name = assignment.name if assignment.subscript is None else ANY_VARIABLE
            is_plain = assignment.replaces_value and not has_braces(word)
            value = assigner.evaluator.value_of(assignment.value, state) if is_plain else None
            declared.append(_Declared(name, True, value))
            continue
        for argument in assigner.evaluator.arguments([word], state):
            name, equals, text = argument.text.partition("=")
            is_known = NAME.fullmatch(name) and not argument.may_split
            declared.append(_Declared(name if is_known else ANY_VARIABLE, bool(equals), of_text(text)))
    return declared


def has_braces(word: Word) -> bool:
    return "{" in word.source and "{" in word.plain


def unset(usage: Usage, state: State, assigner: Assigner) -> State:
    inventory = assigner.evaluator.inventory
    for name in usage.operands:
        is_known = bool(NAME.fullmatch(name))
        # With no option, bash removes a function if there is no such variable.
        if "v" not in usage.options and (name in inventory.functions or not is_known):
            state = state.with_hazard(Kind.REMOVED, name if is_known else ANY_VARIABLE)
        if "f" in usage.options:
            continue
        if not is_known:
            state = assigner.forget_any(state)
        elif state.frame and (name in inventory.declared or ANY_VARIABLE in inventory.declared):
            state = _unknown_from_here_on(state, name)
        else:
            state = assigner.store(state, name, UNSET_VALUE)
    return state


def _unknown_from_here_on(state: State, name: str) -> State:
    """After `unset` or `declare -g` in a function, we cannot tell which variable of this name is set."""
    return state.forgetting([name]).with_hazard(Kind.VOLATILE, name)
