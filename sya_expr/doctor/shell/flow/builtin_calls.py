"""Where each builtin sends a state, with a case for each `Effect` of the table in `shell/builtins.py`."""

from collections.abc import Callable, Sequence

from sya_expr.doctor.shell.builtins import (
    ANY_VARIABLE,
    BUILTINS,
    NUMERIC_TESTS,
    Effect,
    Usage,
    builtin_named,
    usage_of,
    variables_set_by,
)
from sya_expr.doctor.shell.effects import declared_by_argument, declared_by_words
from sya_expr.doctor.shell.expansion import USUAL_STATUS
from sya_expr.doctor.shell.flow import traps_and_aliases
from sya_expr.doctor.shell.flow.assignments import EffectsInAllRuns
from sya_expr.doctor.shell.flow.conditions import after_test
from sya_expr.doctor.shell.flow.evaluation import names_in
from sya_expr.doctor.shell.flow.graph import Graph
from sya_expr.doctor.shell.flow.worklist import Endings
from sya_expr.doctor.shell.ranges import ANY_LENGTH, Width
from sya_expr.doctor.shell.state import Hazard, Kind, State
from sya_expr.doctor.shell.syntax import HOLE, NAME
from sya_expr.doctor.shell.values import Argument, of_range


class BuiltinEffects:
    def __init__(
        self,
        endings: Endings,
        graph: Graph,
        effects: EffectsInAllRuns,
        run_wrapped_command: Callable[[Sequence[Argument], State], None],
    ) -> None:
        self.endings = endings
        self.node = endings.node
        self.words = self.node.command.words
        self.worklist = endings.worklist
        self.graph = graph
        self.effects = effects
        self.evaluator = effects.evaluator
        self.run_wrapped_command = run_wrapped_command  # for the `read n` in `command read n`

    def run(self, name: str, args: Sequence[Argument], state: State) -> None:
        builtin = builtin_named(name, self.evaluator.shell)
        usage = usage_of(builtin, [arg.text for arg in args])
        if usage is None or builtin.effect is Effect.UNKNOWN:
            self.endings.lose(state, name if usage else f"an option of {name}")
            return
        operands = args[len(args) - len(usage.operands) :]
        must_know_its_options = builtin.options is not None and not builtin.allows_for_hidden_option
        if must_know_its_options and _may_hide_option(operands):
            self.endings.lose(state, f"an option of {name} that a variable may hold")
            return
        if builtin.most_operands is not None and _may_exceed(operands, builtin.most_operands):
            self._drop_line(state)
        if builtin.takes_numbers:
            state = self._after_reading_numbers(operands, state)

        match builtin.effect:
            case Effect.NONE:
                may_fail_to_write = bool(self.node.command.redirects) or not builtin.is_silent
                self.endings.add(state, None if may_fail_to_write else builtin.status)
            case Effect.SETS_VARIABLES:
                self._set_variables(name, args, usage, state)
            case Effect.DECLARES:
                self._declare(name, args, usage, state)
            case Effect.UNSETS:
                self.endings.add(self.effects.unset(usage, self._without_functions(usage, state)))
            case Effect.TESTS:
                self._test(name, args, state)
            case Effect.DOES_ARITHMETIC:
                self._let(args, state)
            case Effect.SETS_OPTIONS:
                self.endings.add(self.effects.set_options(name, [arg.text for arg in args], state))
            case Effect.SETS_TRAP:
                self.endings.add(
                    traps_and_aliases.set_trap(self.node, usage, state, self.worklist, self.evaluator.program)
                )
            case Effect.DEFINES_ALIAS:
                self.endings.add(traps_and_aliases.define_aliases(usage, state, self.evaluator.shell))
            case Effect.EXITS:
                self._exit(operands, state)
            case Effect.RETURNS:
                self._return(operands, state)
            case Effect.LEAVES_ROUND:
                self._leave_round(name, usage, state)
            case Effect.RUNS_COMMAND:
                self._run_wrapped(usage, operands, state)
            case Effect.REPLACES_SHELL:
                if _may_give_no_command(args):
                    self.endings.add(state)
            case Effect.RUNS_UNSEEN_CODE:
                self._run_unseen_code(name, state)

    def _after_reading_numbers(self, args: Sequence[Argument], state: State) -> State:
        """ksh and zsh read such an operand as arithmetic. Of a script for sh, we assume that no ksh does."""
        if self.evaluator.shell != "zsh" and self.evaluator.width is not Width.BITS_32:
            return state
        for arg in args:
            if not arg.range:
                state = self.effects.after_arithmetic(state, arg.text)
        return state

    def _set_variables(self, name: str, args: Sequence[Argument], usage: Usage, state: State) -> None:
        builtin = BUILTINS[name]
        may_hide_option = builtin.has_targets and any(HOLE in text for text in usage.operands[:1])
        may_hide_operand = builtin.sets_its_operands and any(arg.may_split for arg in args)
        if may_hide_option or may_hide_operand:
            own_names = {arg.text for arg in args} & self.effects.followed
            state = self.effects.forget_escaping(state.forgetting(sorted(own_names)))
        state = self.effects.forget(state, variables_set_by(name, usage))
        if name == "getopts" and not state.has(Kind.SPECIAL, "OPTIND"):
            state = state.setting("OPTIND", of_range(ANY_LENGTH))
        self.endings.add(state)

    def _declare(self, name: str, args: Sequence[Argument], usage: Usage, state: State) -> None:
        options = len(args) - len(usage.operands)
        is_as_written = self.words[0].literal == name and all(
            word.literal is not None for word in self.words[: options + 1]
        )
        makes_floats = "F" in usage.options and self.evaluator.program != "bash"  # in zsh and ksh
        if makes_floats or any(text.startswith("+") for text in usage.operands):
            self.endings.lose(state, f"an option of {name}")
            return
        if is_as_written:
            operands = declared_by_words(self.words[options + 1 :], self.evaluator.expander(state))
        else:  # its arguments are split like any others
            operands = [declared_by_argument(arg) for arg in args[options:]]
        self.endings.add(self.effects.declare(name, set(usage.options), operands, state))

    def _without_functions(self, usage: Usage, state: State) -> State:
        """With no option, bash's `unset` removes a function if there is no such variable."""
        if "v" in usage.options:
            return state
        for name in usage.operands:
            if not NAME.fullmatch(name):
                state = state.with_hazard(Kind.REMOVED, ANY_VARIABLE)
            elif name in self.evaluator.inventory.functions:
                state = state.with_hazard(Kind.REMOVED, name)
        return state

    def _test(self, name: str, args: Sequence[Argument], state: State) -> None:
        texts = [arg.text for arg in args]
        for position, text in enumerate(texts):
            if text in NUMERIC_TESTS:
                sides = [*args[max(position - 1, 0) : position], *args[position + 1 : position + 2]]
                state = self._after_reading_numbers(sides, state)
            elif text in ("-v", "-R") and position + 1 < len(args):  # its operand may have a subscript
                state = self.effects.after_arithmetic(state, texts[position + 1])
        is_closed = name == "test" or self.words[-1].source == "]"
        if self.words[0].source != name or not is_closed or self.node.command.assignments:
            self.endings.add(state)
            return
        words = self.words[1:] if name == "test" else self.words[1:-1]
        outcomes = after_test(words, state, self.evaluator)
        self.worklist.send_outcomes(self.node.exits, outcomes, state, names_in(words))

    def _let(self, args: Sequence[Argument], state: State) -> None:
        for arg in args:
            state = self.effects.after_arithmetic(state, arg.text)
        self.endings.add(state)

    def _exit(self, args: Sequence[Argument], state: State) -> None:
        if _may_give_no_status(args):
            self.endings.reads_status()
        if self.evaluator.shell != "sh" and _may_exceed(args, 1):
            self._drop_line(state)  # with too many arguments, bash and zsh do not exit

    def _drop_line(self, state: State) -> None:
        self.worklist.send(self.node.scope.on_error, state)
        if self.evaluator.shell == "zsh":
            self.endings.add(state)

    def _return(self, args: Sequence[Argument], state: State) -> None:
        known = args[0].range if args else USUAL_STATUS
        if not known or known.between(USUAL_STATUS.low, USUAL_STATUS.high) != known:
            state = state.with_hazard(Kind.WIDE_STATUS)
        if _may_exceed(args, 1):
            self._drop_line(state)
        for assignment in self.node.command.assignments:
            state = state.forgetting([assignment.name])

        target = self.node.scope.on_return
        if _may_give_no_status(args):
            self.worklist.passes_status_to[self.node] = target or self.graph.end
        self.worklist.send(target, state)
        if not state.frame:  # outside a function, bash complains and goes on
            self.endings.add(state)

    def _leave_round(self, name: str, usage: Usage, state: State) -> None:
        loops = self.node.scope.loops
        depths = [str(depth) for depth in range(1, len(loops) + 1)]
        match list(usage.operands) or ["1"]:
            case [depth] if depth in depths:
                ends = loops[int(depth) - 1]
                self.worklist.send(ends.on_break if name == "break" else ends.on_continue, state)
            case _:  # it may leave a loop of the caller
                self.endings.lose(state, f"{name} out of a loop that is not known")

    def _run_wrapped(self, usage: Usage, args: Sequence[Argument], state: State) -> None:
        self.endings.add(state)  # it may only ask about a command, or not find it
        if not usage.options.keys() & set("vV"):
            self.run_wrapped_command(args, state)

    def _run_unseen_code(self, name: str, state: State) -> None:
        self.endings.reads_status()
        is_own_text = name == "eval" or bool(self.node.command.redirects)
        state = self._after_unseen_code(state, is_own_text)
        if is_own_text:
            escaping = self.graph.escaping
            if any(HOLE in each for each in escaping.definitions_in_code):
                state = state.lost_at("eval of a function whose name is not known")
            state = state.with_hazards(Hazard(Kind.ALIAS, each) for each in escaping.definitions_in_code)
            state = self.after_any_of(escaping.commands_in_code - {"eval"}, state)
        self.endings.add(state)
        if returned := self.endings.call(self.graph.any_function, state):
            self.endings.add(self._after_unseen_code(returned, is_own_text))

    def _after_unseen_code(self, state: State, is_own_text: bool = False) -> State:
        after = self.effects.forget_any(state) if is_own_text else self.effects.after_sourced_file(state)
        return after.with_hazard(Kind.UNSEEN_FUNCTIONS)

    # A builtin that a string may name, with arguments that we do not know.

    def after_any_of(self, names: set[str], state: State) -> State:
        """After any of the builtins among these names, with any arguments."""
        for name in sorted(self.evaluator.possible_builtins & names):
            state = self._after_any_use(name, state)
        if "return" in names:
            self.worklist.send(self.node.scope.on_return, state)
        return state

    def _after_any_use(self, name: str, state: State) -> State:
        """As in `run=read; $run n`: we know the builtin, but not its arguments.

        This is the worst that `run` could find. An effect with no case here makes everything unknown.
        """
        builtin = builtin_named(name, self.evaluator.shell)
        match builtin.effect:
            case Effect.NONE if builtin.options is None:
                return state
            case Effect.TESTS | Effect.REPLACES_SHELL:
                return state
            case Effect.RUNS_COMMAND:
                return state  # `commands` goes on to the command after it
            case Effect.SETS_VARIABLES if not builtin.has_targets:
                return self.effects.forget(state, builtin.also_sets)
            case Effect.SETS_VARIABLES if not builtin.sets_its_operands:
                return self.effects.forget_escaping(state)  # only an option makes it set one
            case Effect.SETS_VARIABLES | Effect.DECLARES if builtin.allows_for_hidden_option:
                return self.effects.forget_any(state)
            case Effect.DOES_ARITHMETIC:
                return self.effects.forget_any(state)
            case Effect.UNSETS:
                return self.effects.forget_any(state).with_hazard(Kind.REMOVED, ANY_VARIABLE)
            case Effect.SETS_OPTIONS if name == "set":
                return state.with_unknown_options()
            case Effect.EXITS:
                self.endings.reads_status()
                return state
            case Effect.RETURNS:
                self.endings.reads_status()
                return state.with_hazard(Kind.WIDE_STATUS)
            case Effect.RUNS_UNSEEN_CODE if name != "eval":
                self.endings.reads_status()
                return self._after_unseen_code(state)
        return state.lost_at(f"{name}, which a string may run")


def _may_exceed(operands: Sequence[Argument], most: int) -> bool:
    return len(operands) > most or any(operand.may_split for operand in operands)


def _may_give_no_command(args: Sequence[Argument]) -> bool:
    """Whether `exec` may only redirect, and let the script go on."""
    if not args:
        return True
    return args[0].may_split or args[0].text.startswith(("-", HOLE))


def _may_give_no_status(args: Sequence[Argument]) -> bool:
    """Whether `exit` or `return` may pass on the last status, as they do with no argument but `--`."""
    return not any(arg.range for arg in args)


def _may_hide_option(operands: Sequence[Argument]) -> bool:
    """Whether the first may be an option, with something after it to act on."""
    if not operands or not operands[0].text.startswith(HOLE):
        return False
    return operands[0].may_split or len(operands) > 1
