"""What `trap` and `alias` do to a state."""

import re

from sya_expr.doctor.shell.builtins import Usage
from sya_expr.doctor.shell.flow.nodes import Run
from sya_expr.doctor.shell.flow.worklist import Worklist
from sya_expr.doctor.shell.state import Hazard, Kind, State
from sya_expr.doctor.shell.syntax import HOLE

# Not CHLD, which comes each time that expr ends, nor DEBUG or RETURN.
_USUAL_SIGNAL = re.compile(
    r"(?:SIG)?(?:HUP|INT|QUIT|ILL|TRAP|ABRT|BUS|FPE|KILL|USR[12]|SEGV|PIPE|ALRM|TERM|CONT|STOP|TSTP|TTIN|TTOU"
    r"|XCPU|XFSZ|WINCH)|[1-9]|1[0-5]|2[4-8]"
)
_RESERVED_WORD = re.compile(
    r"if|then|elif|else|fi|while|until|for|in|do|done|case|esac|select|function|time|\W\W?"
)


def set_trap(node: Run, usage: Usage, state: State, worklist: Worklist, program: str) -> State:
    if usage.options or not usage.operands:
        return state  # it only prints
    action, *signals = usage.operands
    if action in ("", "-") or action.isdigit() or (not signals and HOLE not in action):
        return state  # it ignores the signals, or resets them
    if not node.handler or not signals:
        return state.lost_at("a trap whose commands are not known")

    worklist.traps[node.handler] = None
    for signal in map(str.upper, signals):
        is_exit = signal.removeprefix("SIG") in ("EXIT", "0")
        if is_exit and state.frame and program in ("zsh", "ksh"):
            state = state.lost_at("a trap on EXIT in a function, which runs when that returns")
        elif is_exit:
            state = state.with_hazard(Kind.EXIT_TRAP)
        elif signal in ("ERR", "ZERR"):
            state = _interruptible(node, state.with_hazard(Kind.ERROR_TRAP), worklist)
        elif _USUAL_SIGNAL.fullmatch(signal):
            state = _interruptible(node, state, worklist)
        else:
            state = state.lost_at(
                "a trap on a signal that is not known" if HOLE in signal else f"trap {signal}"
            )
    return state


def _interruptible(node: Run, state: State, worklist: Worklist) -> State:
    """From here on the handler may run at any moment. That matters only if it comes back."""
    assert node.handler
    for exit in node.handler.exit, node.handler.error_exit:
        exit.callers[node] = None
        summary = worklist.summaries.get(exit)
        if not summary or not summary.frame:
            continue
        volatile = {Hazard(Kind.VOLATILE, name) for name in summary.frame.changed}
        state = state.with_hazards(volatile | summary.frame.new_hazards)
        if summary.frame.changed_options:
            state = state.lost_at("a trap that sets options")
    return state


def define_aliases(usage: Usage, state: State, shell: str) -> State:
    if "g" in usage.options and shell == "zsh":  # to the others it is only a mistake
        return state.lost_at("a global alias")
    for text in usage.operands:
        name, equals, _ = text.partition("=")
        if HOLE in name or _RESERVED_WORD.fullmatch(name):
            return state.lost_at("an alias that may be of any word")
        if equals:
            state = state.with_hazard(Kind.ALIAS, name)
    return state
