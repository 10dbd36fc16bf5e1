"""What a simple command does to a state: a function, a builtin, a program, or one that we cannot name."""

import re
from collections.abc import Sequence

from sya_expr.shell.builtins import (
    ANY_VARIABLE,
    BUILTINS,
    NUMERIC_TESTS,
    Effect,
    Usage,
    builtin_named,
    usage_of,
    variables_set_by,
)
from sya_expr.shell.flow import declarations, settings
from sya_expr.shell.flow.assigner import Assigner
from sya_expr.shell.flow.conditions import after_test, names_in
from sya_expr.shell.flow.evaluation import USUAL_STATUS
from sya_expr.shell.flow.graph import Graph
from sya_expr.shell.flow.nodes import Routine, Run
from sya_expr.shell.flow.programs import Argument
from sya_expr.shell.flow.ranges import ANY_LENGTH, Width
from sya_expr.shell.flow.state import Hazard, Kind, State
from sya_expr.shell.flow.values import join, of_range
from sya_expr.shell.flow.worklist import Worklist
from sya_expr.shell.syntax import HOLE, NAME, Char, Expansion, Variable, Word

_PLAIN_NAME = re.compile(r"[\w./:+@-]+|\[")
_DESCRIPTOR_VARIABLE = re.compile(r"\{(\w+)\}")
_MOST_WORDS_PASSED = 60
_SPECIAL_BUILTINS = re.compile(
    r"[:.]|break|continue|eval|exec|exit|export|readonly|return|set|shift|trap|unset"
)


class CommandRun:
    """Works out one `Run` node.

    A command may be several things, such as a function in one run and a program in another. So the methods
    give no result. They call `_may_end_in` once for each possible state, and not at all for an `exit`.
    """

    def __init__(self, node: Run, graph: Graph, assigner: Assigner, worklist: Worklist) -> None:
        self.node = node
        self.words = node.command.words
        self.graph = graph
        self.assigner = assigner
        self.evaluator = assigner.evaluator
        self.inventory = graph.inventory
        self.worklist = worklist
        self.words_passed = 0  # in search of the command's name

    def start(self, state: State) -> None:
        if self.node.command.redirects:
            state = self._with_descriptor_variables(state)
        self.before = state
        first = self.words[0]
        if state.is_lost:
            self._may_end_in(state)  # nothing can be ruled out, not even that `exit` comes back
            if first.source != "set":  # of the builtins, only `set -e` is still worth following
                self._call_functions_named(first.source, state)
                return
        if _PLAIN_NAME.fullmatch(first.source) and not self._needs_arguments(first.source, state):
            self._run([Argument(first.source, None)], state)  # most commands do not, which saves much work
            return
        for possible in self._for_each_name(first, state):
            self._run(self.evaluator.arguments(self.words, possible), possible)

    def _with_descriptor_variables(self, state: State) -> State:
        """`{fd}>file` sets a variable."""
        found = [_DESCRIPTOR_VARIABLE.fullmatch(word.source) for word in self.words]
        return self.assigner.forget(state, [each[1] for each in found if each])

    def _needs_arguments(self, name: str, state: State) -> bool:
        if name in self.evaluator.possible_builtins and BUILTINS[name].heeds_arguments:
            return True
        return state.has(Kind.UNSEEN_FUNCTIONS) and self._may_be_handed_a_variable()

    def _may_be_handed_a_variable(self) -> bool:
        """By a word that is a name. One that is held by a variable is among the `handed`."""
        return any(
            word.source.strip("'\"").partition("=")[0] in self.assigner.followed for word in self.words
        )

    def _for_each_name(self, first: Word, state: State) -> list[State]:
        """If the command's name is a variable with a few possible texts, a state for each."""
        part = first.sole_part if "$" in first.source else None
        value = state.get(part.name) if isinstance(part, Variable) else None
        if not isinstance(part, Variable) or not value or value.integers:
            return [state]
        return [
            state.knowing(part.name, value._replace(texts=frozenset({text}))) for text in sorted(value.texts)
        ]

    # Where control goes.

    def _may_end_in(self, state: State | None, status: int | None = None) -> None:
        if state is None:
            return
        if state.is_lost:
            self._reads_status()
        for assignment in self.node.command.assignments:  # some shells put the old value back
            name = assignment.name
            state = state.knowing(name, join(state.get(name), self.before.get(name)))
        success, failure = self.node.exits
        if status is None:
            self.worklist.send_both(self.node.exits, state)
        else:
            self.worklist.send(success if status == 0 else failure, state)

    def _reads_status(self) -> None:
        self.worklist.readers_of_status.add(self.node)

    def _lose(self, state: State, construct: str) -> None:
        self._may_end_in(state.lost_at(construct))

    def _call(self, routine: Routine | None, state: State) -> State | None:
        return self.worklist.call(self.node, routine, state) if routine else None

    def _end_or_call(self, routine: Routine | None, state: State) -> None:
        self._may_end_in(state)
        self._may_end_in(self._call(routine, state))

    # Which command it is.

    def _run(self, args: Sequence[Argument], state: State, skips_functions: bool = False) -> None:
        if not args:
            self._may_end_in(state)
            return
        name = args[0].text
        if HOLE in name:
            self._unknown_name(args, state)
        elif state.has(Kind.ALIAS, name):
            self._lose(state, f"the alias {name}")
        elif skips_functions:
            self._builtin_or_outside_command(args, state)
        else:
            self._call_functions_named(name, state)
            if not self._is_surely_a_function(name, state):
                self._builtin_or_outside_command(args, state)

    def _builtin_or_outside_command(self, args: Sequence[Argument], state: State) -> None:
        name = args[0].text
        if name not in self.evaluator.possible_builtins:
            self._outside_command(args, state)
            return
        self._builtin(name, args[1:], state)
        if name not in self.evaluator.sure_builtins and name != "local":  # every sh is assumed to have it
            self._outside_command(args, state)

    def _outside_command(self, args: Sequence[Argument], state: State) -> None:
        """A program, or a function of another file."""
        name = args[0].text
        if state.has(Kind.UNSEEN_FUNCTIONS) and self._may_be_unseen_function(name):
            self._unseen_function(args, state)
        else:
            self._may_end_in(state)

    def _may_be_unseen_function(self, name: str) -> bool:
        return "/" not in name and name not in self.evaluator.programs

    def _call_functions_named(self, name: str, state: State) -> None:
        for routine in self.graph.functions.get(name, []):
            self._may_end_in(self._call(routine, state))

    def _is_surely_a_function(self, name: str, state: State) -> bool:
        routines = self.graph.functions.get(name)
        if not routines:
            return False
        may_be_gone = state.has(Kind.REMOVED, name) or state.has(Kind.REMOVED, ANY_VARIABLE)
        is_defined = any(each.ordinal and each.ordinal <= state.definitions for each in routines)
        # A special builtin comes before a function in some shells.
        return is_defined and not may_be_gone and not _SPECIAL_BUILTINS.fullmatch(name)

    def _unseen_function(self, args: Sequence[Argument], state: State) -> None:
        """One from another file. It may use the names that it is handed."""
        own_names = [name for arg in args[1:] if NAME.fullmatch(name := arg.text.partition("=")[0])]
        state = state.forgetting(self.assigner.followed.intersection(own_names))
        self._end_or_call(self.graph.any_handed_function, self.assigner.forget_handed(state))

    def _unknown_name(self, args: Sequence[Argument], state: State) -> None:
        if "/" in args[0].text and "=" not in args[0].text:
            self._may_end_in(state)  # a path is a program
            return
        handed = self.graph.handed
        self._unseen_function(args, self._after_any_of(handed.command_names, state))
        is_first_word = len(args) == len(self.words)
        if is_first_word and handed.may_name_any_function(self.words[0]):
            self._may_end_in(self._call(self.graph.any_function(self.node), state))
        may_vanish = args[0].may_split and not args[0].text.strip(HOLE)
        if may_vanish or not handed.command_names.isdisjoint(("command", "builtin")):
            self._run_rest(args[1:], state)  # as with `$sudo read n`, where `sudo` may be empty

    def _run_rest(self, args: Sequence[Argument], state: State, skips_functions: bool = False) -> None:
        self.words_passed += 1
        if self.words_passed > _MOST_WORDS_PASSED:
            self._lose(state, "a long row of words before a command")
        else:
            self._run(args, state, skips_functions)

    def _after_any_of(self, names: set[str], state: State) -> State:
        """After any of the builtins among these names, with any arguments."""
        for name in sorted(self.evaluator.possible_builtins & names):
            state = self._after_any_use(name, state)
        if "return" in names:
            self.worklist.send(self.node.scope.on_return, state)
        return state

    def _after_any_use(self, name: str, state: State) -> State:
        """As in `run=read; $run n`: we know the builtin, but not its arguments.

        This is the worst that `_builtin` could find. An effect with no case here makes everything unknown.
        """
        builtin = builtin_named(name, self.evaluator.shell)
        match builtin.effect:
            case Effect.NONE if builtin.options is None:
                return state
            case Effect.TESTS | Effect.REPLACES_SHELL:
                return state
            case Effect.RUNS_COMMAND:
                return state  # `_unknown_name` goes on to the command after it
            case Effect.SETS_VARIABLES if not builtin.has_targets:
                return self.assigner.forget(state, builtin.also_sets)
            case Effect.SETS_VARIABLES if not builtin.sets_its_operands:
                return self.assigner.forget_handed(state)  # only an option makes it set one
            case Effect.SETS_VARIABLES | Effect.DECLARES if builtin.allows_for_hidden_option:
                return self.assigner.forget_any(state)
            case Effect.DOES_ARITHMETIC:
                return self.assigner.forget_any(state)
            case Effect.UNSETS:
                return self.assigner.forget_any(state).with_hazard(Kind.REMOVED, ANY_VARIABLE)
            case Effect.SETS_OPTIONS if name == "set":
                return state.with_unknown_options()
            case Effect.EXITS:
                self._reads_status()
                return state
            case Effect.RETURNS:
                self._reads_status()
                return state.with_hazard(Kind.WIDE_STATUS)
            case Effect.RUNS_UNSEEN_CODE if name != "eval":
                self._reads_status()
                return self._after_unseen_code(state)
        return state.lost_at(f"{name}, which a string may run")

    # Builtins.

    def _builtin(self, name: str, args: Sequence[Argument], state: State) -> None:
        builtin = builtin_named(name, self.evaluator.shell)
        usage = usage_of(builtin, [arg.text for arg in args])
        if usage is None or builtin.effect is Effect.UNKNOWN:
            self._lose(state, name if usage else f"an option of {name}")
            return
        operands = args[len(args) - len(usage.operands) :]
        if (
            builtin.options is not None
            and not builtin.allows_for_hidden_option
            and _may_hide_option(operands)
        ):
            self._lose(state, f"an option of {name} that a variable may hold")
            return
        if builtin.most_operands is not None and _may_exceed(operands, builtin.most_operands):
            self._drop_line(state)
        if builtin.takes_numbers:
            state = self._after_reading_numbers(operands, state)

        match builtin.effect:
            case Effect.NONE:
                may_fail_to_write = bool(self.node.command.redirects) or not builtin.is_silent
                self._may_end_in(state, None if may_fail_to_write else builtin.status)
            case Effect.SETS_VARIABLES:
                self._set_variables(name, args, usage, state)
            case Effect.DECLARES:
                self._declare(name, args, usage, state)
            case Effect.UNSETS:
                self._may_end_in(declarations.unset(usage, state, self.assigner))
            case Effect.TESTS:
                self._test(name, args, state)
            case Effect.DOES_ARITHMETIC:
                self._let(args, state)
            case Effect.SETS_OPTIONS:
                self._may_end_in(settings.set_options(name, args, state, self.evaluator.shell))
            case Effect.SETS_TRAP:
                self._may_end_in(settings.set_trap(self.node, usage, state, self.worklist))
            case Effect.DEFINES_ALIAS:
                self._may_end_in(settings.define_aliases(usage, state, self.evaluator.shell))
            case Effect.EXITS:
                self._exit(operands, state)
            case Effect.RETURNS:
                self._return(operands, state)
            case Effect.LEAVES_ROUND:
                self._leave_round(name, usage, state)
            case Effect.RUNS_COMMAND:
                self._run_wrapped(usage, operands, state)
            case Effect.REPLACES_SHELL:
                if all(arg.may_split or arg.text.startswith(("-", HOLE)) for arg in args[:1]):
                    self._may_end_in(state)  # it may be given no command
            case Effect.RUNS_UNSEEN_CODE:
                self._run_unseen_code(name, state)

    def _after_reading_numbers(self, args: Sequence[Argument], state: State) -> State:
        """ksh and zsh read such an operand as arithmetic. Of a script for sh, we assume that no ksh does."""
        if self.evaluator.shell != "zsh" and self.evaluator.width is not Width.BITS_32:
            return state
        for arg in args:
            if not arg.range:
                state = self.assigner.compute_blindly(state, [Char(arg.text, (0, 0), quoted=True)])
        return state

    def _set_variables(self, name: str, args: Sequence[Argument], usage: Usage, state: State) -> None:
        builtin = BUILTINS[name]
        may_hide_option = builtin.has_targets and any(HOLE in text for text in usage.operands[:1])
        may_hide_operand = builtin.sets_its_operands and any(arg.may_split for arg in args)
        if may_hide_option or may_hide_operand:
            own_names = {arg.text for arg in args} & self.assigner.followed
            state = self.assigner.forget_handed(state.forgetting(sorted(own_names)))
        state = self.assigner.forget(state, variables_set_by(name, usage))
        if name == "getopts" and not state.has(Kind.SPECIAL, "OPTIND"):
            state = state.setting("OPTIND", of_range(ANY_LENGTH))
        self._may_end_in(state)

    def _declare(self, name: str, args: Sequence[Argument], usage: Usage, state: State) -> None:
        options = len(args) - len(usage.operands)
        is_as_written = self.words[0].literal == name and all(
            word.literal is not None for word in self.words[: options + 1]
        )
        if any(text.startswith("+") for text in usage.operands):
            self._lose(state, f"an option of {name}")
            return
        words = self.words[options + 1 :]
        if not is_as_written:  # then its arguments are split like any others
            words = [_as_word(arg) for arg in args[options:]]
        self._may_end_in(declarations.declare(name, set(usage.options), words, state, self.assigner))

    def _test(self, name: str, args: Sequence[Argument], state: State) -> None:
        texts = [arg.text for arg in args]
        for position, text in enumerate(texts):
            if text in NUMERIC_TESTS:
                sides = [*args[max(position - 1, 0) : position], *args[position + 1 : position + 2]]
                state = self._after_reading_numbers(sides, state)
            elif text in ("-v", "-R") and position + 1 < len(args):  # its operand may have a subscript
                state = self.assigner.compute_blindly(state, [Char(texts[position + 1], (0, 0), quoted=True)])
        is_closed = name == "test" or self.words[-1].source == "]"
        if self.words[0].source != name or not is_closed or self.node.command.assignments:
            self._may_end_in(state)
            return
        words = self.words[1:] if name == "test" else self.words[1:-1]
        outcomes = after_test(words, state, self.evaluator)
        self.worklist.send_outcomes(self.node.exits, outcomes, state, names_in(words))

    def _let(self, args: Sequence[Argument], state: State) -> None:
        for arg in args:
            if HOLE in arg.text:
                state = self.assigner.compute_blindly(state, _as_word(arg).parts)
            else:
                state, on_error = self.assigner.compute(state, _as_word(arg).parts)
                self._may_end_in(on_error)
        self._may_end_in(state)

    def _exit(self, args: Sequence[Argument], state: State) -> None:
        if all(arg.may_split for arg in args):
            self._reads_status()
        if self.evaluator.shell != "sh" and _may_exceed(args, 1):
            self._drop_line(state)  # with too many arguments, bash and zsh do not exit

    def _drop_line(self, state: State) -> None:
        self.worklist.send(self.node.scope.on_error, state)
        if self.evaluator.shell == "zsh":
            self._may_end_in(state)

    def _return(self, args: Sequence[Argument], state: State) -> None:
        known = args[0].range if args else USUAL_STATUS
        if not known or known.between(USUAL_STATUS.low, USUAL_STATUS.high) != known:
            state = state.with_hazard(Kind.WIDE_STATUS)
        if _may_exceed(args, 1):
            self._drop_line(state)
        for assignment in self.node.command.assignments:
            state = state.forgetting([assignment.name])

        target = self.node.scope.on_return
        if all(arg.may_split for arg in args):
            self.worklist.passes_status_to[self.node] = target or self.graph.end
        self.worklist.send(target, state)
        if not state.frame:  # outside a function, bash complains and goes on
            self._may_end_in(state)

    def _leave_round(self, name: str, usage: Usage, state: State) -> None:
        loops = self.node.scope.loops
        depths = [str(depth) for depth in range(1, len(loops) + 1)]
        match list(usage.operands) or ["1"]:
            case [depth] if depth in depths:
                ends = loops[int(depth) - 1]
                self.worklist.send(ends.on_break if name == "break" else ends.on_continue, state)
            case _:  # it may leave a loop of the caller
                self._lose(state, f"{name} out of a loop that is not known")

    def _run_wrapped(self, usage: Usage, args: Sequence[Argument], state: State) -> None:
        self._may_end_in(state)  # it may only ask about a command, or not find it
        if not usage.options.keys() & set("vV"):
            self._run_rest(args, state, skips_functions=True)

    def _run_unseen_code(self, name: str, state: State) -> None:
        self._reads_status()
        is_own_text = name == "eval" or bool(self.node.command.redirects)
        state = self._after_unseen_code(state, is_own_text)
        if is_own_text:
            handed = self.graph.handed
            if any(HOLE in each for each in handed.definitions_in_code):
                state = state.lost_at("eval of a function whose name is not known")
            state = state.with_hazards(Hazard(Kind.ALIAS, each) for each in handed.definitions_in_code)
            state = self._after_any_of(handed.commands_in_code - {"eval"}, state)
        self._may_end_in(state)
        if returned := self._call(self.graph.any_function(self.node), state):
            self._may_end_in(self._after_unseen_code(returned, is_own_text))

    def _after_unseen_code(self, state: State, is_own_text: bool = False) -> State:
        after = self.assigner.forget_any(state) if is_own_text else self.assigner.after_sourced_file(state)
        return after.with_hazard(Kind.UNSEEN_FUNCTIONS)


def _may_exceed(operands: Sequence[Argument], most: int) -> bool:
    return len(operands) > most or any(operand.may_split for operand in operands)


def _may_hide_option(operands: Sequence[Argument]) -> bool:
    """Whether the first may be an option, with something after it to act on."""
    if not operands or not operands[0].text.startswith(HOLE):
        return False
    return operands[0].may_split or len(operands) > 1


def _as_word(argument: Argument) -> Word:
    """A word that gives the same, and that is no assignment."""
    parts: list[Char | Expansion] = [
        Variable("@" if argument.may_split else "1", source="$@" if argument.may_split else "$1", quoted=True)
        if char == HOLE
        else Char(char, (0, 0), quoted=True)
        for char in argument.text
    ]
    return Word("''", (0, 0), parts)
