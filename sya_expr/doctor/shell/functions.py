"""Calls of functions.

What a function did is kept as a summary: the state at its exit, cut down to what it may have changed.
A caller keeps the rest of its own. So the analysis can go through a function once for all its callers.
"""

from sya_expr.doctor.shell.builtins import ANY_VARIABLE
from sya_expr.doctor.shell.state import SPARED, Frame, State


def on_entry(caller: State, is_tested: bool) -> State:
    if is_tested or (caller.frame and caller.frame.is_tested):
        return caller.with_errexit_suspended()._replace(frame=Frame(is_tested=True))
    return caller._replace(frame=Frame(is_tested=False))


def summary_of(at_exit: State) -> State:
    frame = at_exit.frame
    assert frame
    changed = at_exit.variables.keys() if ANY_VARIABLE in frame.changed else frame.changed
    # Of a variable that may be local, the value at the exit says nothing about the caller's.
    seen_by_caller = set() if ANY_VARIABLE in frame.possible_locals else set(changed) - frame.possible_locals
    seen_by_caller -= SPARED - frame.changed
    return State(
        variables={name: value for name in sorted(seen_by_caller) if (value := at_exit.get(name))},
        options={option: at_exit.options[option] for option in frame.changed_options},
        frame=Frame(
            is_tested=False,
            changed=frame.changed,
            changed_options=frame.changed_options,
            new_hazards=frame.new_hazards,
        ),
    )


def on_return(caller: State, summary: State) -> State:
    frame = summary.frame
    assert frame
    state = caller.forgetting(frame.changed - summary.variables.keys())
    for name, value in summary.variables.items():
        state = state.setting(name, value)
    for option, switch in summary.options.items():
        state = state.switching(option, switch)
    return state.with_hazards(frame.new_hazards) if frame.new_hazards else state
