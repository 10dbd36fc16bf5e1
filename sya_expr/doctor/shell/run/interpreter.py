"""Follows one run of a script with its real values, for `explain`. It starts no program."""

import re
from collections.abc import Callable, Mapping
from functools import partial

from sya_expr.doctor.shell.builtins import DECLARATIONS, possible_builtins
from sya_expr.doctor.shell.fields import Field
from sya_expr.doctor.shell.functions import on_entry, on_return, summary_of
from sya_expr.doctor.shell.globs import matching, pattern_of
from sya_expr.doctor.shell.run import builtin_calls
from sya_expr.doctor.shell.run.environment import Environment, Jump
from sya_expr.doctor.shell.run.execution import Execution, Outcome
from sya_expr.doctor.shell.run.expander import Exhausted, RunExpander
from sya_expr.doctor.shell.run.redirections import opens, takes_a_file, targets_of
from sya_expr.doctor.shell.state import Switch
from sya_expr.doctor.shell.syntax import (
    ArithmeticCommand,
    ArithmeticFor,
    Branch,
    Case,
    Chain,
    Command,
    Conditional,
    For,
    Function,
    Group,
    If,
    Loop,
    Pipeline,
    Script,
    Simple,
    Subshell,
    While,
    takes_stdout,
)
from sya_expr.doctor.shell.values import Value
from sya_expr.text import Locale

MOST_ROUNDS = 200
_DEEPEST = 50
_PATTERN_OR_OCTAL = re.compile(r"[*?[\\]|^[\s+-]*0\d")

# Is offered each simple command with its words. Gives None for one that it does not know.
Handler = Callable[[Simple, list[Field]], Outcome | None]


class Interpreter(Execution):
    def __init__(
        self, env: Environment, locale: Locale, handler: Handler, supplied: Mapping[str, str]
    ) -> None:
        super().__init__(RunExpander(env, locale, self.output_of, supplied))
        self.handler = handler
        self.supplied = supplied
        self.inherited = env.state.variables
        self.substituted = Outcome(0)  # of the last command substitution

    def output_of(self, script: Script) -> str | None:
        printed: list[str | None] = []
        env = self.env.copy()
        if env.shell == "bash":
            env.state = env.state.switching("errexit", Switch.OFF)
        if script.rejected:
            self.substituted = Outcome(2)
        else:
            with self.within(output=printed, output_uncertainty=self.uncertainty()):
                self.substituted = self.in_subshell(partial(self.run_list, script.chains), env)
        self.env.set("?", None)  # shells differ in whether the rest of the command sees this status
        if None in printed:
            return None
        return "".join(filter(None, printed)).rstrip("\n")

    # Lists.

    def run_list(self, chains: list[Chain]) -> Outcome:
        outcome = Outcome(0)
        for chain in chains:
            if chain.background:
                self.in_subshell(partial(self.run_chain, chain))
                self.env.set("?", "0")
                outcome = Outcome(0)
            else:
                outcome = self.run_chain(chain)
        return outcome

    def run_chain(self, chain: Chain) -> Outcome:
        outcome = Outcome(0)
        for position, pipeline in enumerate(chain.pipelines):
            if pipeline.joined_by == "&&" and not self.place.is_condition:
                has_other_way = any(later.joined_by == "||" for later in chain.pipelines[position:])
                if not has_other_way or outcome.is_captured:
                    outcome.report_stop("&&")
            is_tested = pipeline is not chain.pipelines[-1] or pipeline.negated
            with self.within(is_tested=self.place.is_tested or is_tested):
                outcome = self.run_if_wanted(pipeline, outcome)
            self.env.set("?", None if outcome.status is None else str(outcome.status))
        return outcome

    def run_if_wanted(self, pipeline: Pipeline, before: Outcome) -> Outcome:
        """As its `&&` or `||` says."""
        if pipeline.joined_by and before.status is None:
            with self.perhaps():
                self.run_pipeline(pipeline)
            return Outcome(None)
        skipping_operator = "||" if before.status == 0 else "&&"
        if pipeline.joined_by == skipping_operator:
            return before
        return self.run_pipeline(pipeline)

    def run_pipeline(self, pipeline: Pipeline) -> Outcome:
        *earlier, last = pipeline.commands
        for command in earlier:
            with self.within(output=None):
                self.in_subshell(partial(self.run_command, command))
        if earlier and self.env.shell != "zsh":
            outcome = self.in_subshell(partial(self.run_command, last))
        else:
            outcome = self.run_command(last)
        if earlier and self.env.is_on("pipefail") and outcome.status == 0:
            outcome = Outcome(None)  # a write to a closed pipe may fail too
        if pipeline.negated:
            return Outcome(None if outcome.status is None else int(not outcome.status))
        # In an `if` or a loop, `set -e` has already had its say on each command.
        if earlier or isinstance(last, Simple | Subshell | Conditional | ArithmeticCommand):
            self.apply_errexit(outcome)
        return outcome

    def apply_errexit(self, outcome: Outcome) -> None:
        if outcome.status == 0 or not self.env.is_on("errexit") or self.place.is_tested:
            return
        outcome.report_stop("set -e")
        if outcome.status is not None:
            raise Jump("exit", outcome.status)
        self.env.may_exit()

    def run_command(self, command: Command) -> Outcome:
        self.expander.spend(20 + len(self.env.state.variables) // 8)
        if self.place.depth > _DEEPEST:
            raise Exhausted
        if not self.is_certain and takes_a_file(command.redirects):
            self.expander.knows_files = False
        with self.within(depth=self.place.depth + 1):
            if isinstance(command, Simple):
                return self.run_simple(command)
            return self.run_redirected(command)

    # Compound commands.

    def run_redirected(self, command: Command) -> Outcome:
        targets = targets_of(self.expander, command.redirects)
        with self.within(output=None if takes_stdout(targets) else self.place.output):
            if opens(self.expander, targets):
                return self.run_compound(command)
            with self.perhaps():
                self.run_compound(command)
        if self.env.is_on("errexit"):
            self.env.may_exit()
        return Outcome(None)

    def run_compound(self, command: Command) -> Outcome:
        match command:
            case Group():
                return self.run_list(command.body)
            case Subshell():
                return self.in_subshell(partial(self.run_list, command.body))
            case If():
                return self.run_if(command)
            case Case():
                return self.run_case(command)
            case While() | For() | ArithmeticFor():
                return self.run_loop(command)
            case Conditional():
                return self.run_conditional(command)
            case ArithmeticCommand():
                self.expander.atoms([command.expression])
            case Function():
                self.env.functions[command.name] = command
                return Outcome(0)
            case _:
                self.env.lose_track()
        return Outcome(None)

    def run_conditional(self, command: Conditional) -> Outcome:
        if len(command.words) > 3:  # it may stop before its later words
            with self.perhaps():
                self.expander.atoms([part for word in command.words for part in word.parts])
            return Outcome(None)
        texts = [self.expander.text_of(word) for word in command.words]
        if any(_PATTERN_OR_OCTAL.search(text or "") for text in texts):  # `test` would read those otherwise
            return Outcome(None)
        status = builtin_calls.status_of_test(texts)
        return Outcome(None if status == 2 else status)

    def run_condition(self, chains: list[Chain]) -> int | None:
        with self.within(is_tested=True, is_condition=True):
            return self.run_list(chains).status

    def run_if(self, command: If) -> Outcome:
        for position, branch in enumerate(command.branches):
            status = self.run_condition(branch.condition)
            if status == 0:
                return self.run_list(branch.body)
            if status is None:
                self.run_any_branch(command.branches[position:], command.otherwise)
                return Outcome(None)
        return self.run_list(command.otherwise)

    def run_any_branch(self, branches: list[Branch], otherwise: list[Chain]) -> None:
        """The first one's condition has run, and its status is not known."""
        for branch in branches:
            if branch is not branches[0]:
                with self.perhaps():
                    self.run_condition(branch.condition)
            with self.perhaps():
                self.run_list(branch.body)
        with self.perhaps():
            self.run_list(otherwise)

    def run_case(self, command: Case) -> Outcome:
        subject = self.expander.text_of(command.subject)
        falls_through = any(arm.falls_through for arm in command.arms)
        for position, arm in enumerate(command.arms):
            for word in arm.patterns:
                pattern = Field(word, self.expander.atoms(word.parts))
                if subject is None or not pattern.known or falls_through:
                    for possible in command.arms[position:]:
                        with self.perhaps():
                            self.run_list(possible.body)
                    return Outcome(None)
                if matching(pattern_of(pattern.atoms), [subject]):
                    return self.run_list(arm.body)
        return Outcome(0)

    def run_loop(self, loop: Loop) -> Outcome:
        words = loop.values if isinstance(loop, For) else None
        values = self.expander.with_files(
            [field for word in words or () for field in self.expander.fields(word)]
        )
        try:
            with self.within(loops=self.place.loops + 1):
                return self.run_rounds(loop, values)
        except Jump as jump:
            if jump.kind in ("exit", "return"):
                raise
            if jump.number != 1:
                raise Jump(jump.kind, (jump.number or 2) - 1) from None
            return Outcome(None)
        finally:
            self.env.leave_loop()

    def run_rounds(self, loop: Loop, values: list[str | None]) -> Outcome:
        for number in range(MOST_ROUNDS):
            goes_on = self.start_round(loop, values[number : number + 1])
            if goes_on is None:
                break
            if not goes_on:
                return Outcome(0 if number == 0 else None)
            self.run_round(loop)
        self.run_unknown_rounds(loop)
        return Outcome(None)

    def start_round(self, loop: Loop, next_value: list[str | None]) -> bool | None:
        """Whether the loop goes round again, if that is known. A `for` has one `next_value`, or none left."""
        if isinstance(loop, While):
            status = self.run_condition(loop.condition)
            return None if status is None else (status == 0) != loop.is_until
        if isinstance(loop, ArithmeticFor):
            self.expander.atoms([loop.header])
            return None
        is_listed = loop.values is not None and not loop.is_select
        if is_listed and not next_value:
            return False
        if is_listed and next_value[0] is not None:
            self.env.set(loop.variable, next_value[0])
            return True
        self.env.set(loop.variable, self.supplied.get(loop.variable))
        return None

    def run_round(self, loop: Loop) -> None:
        try:
            self.run_list(loop.body)
        except Jump as jump:
            if (jump.kind, jump.number) != ("continue", 1):
                raise
        self.env.land("continue")

    def run_unknown_rounds(self, loop: Loop) -> None:
        """Goes round until another round would leave nothing more unknown."""
        before = None
        while self.env.variables != before:
            before = self.env.variables
            with self.perhaps():
                self.start_round(loop, [None])
                self.run_round(loop)

    # Simple commands.

    def run_simple(self, command: Simple) -> Outcome:
        self.substituted = Outcome(0)
        if command.words and command.words[0].plain in DECLARATIONS:
            is_quiet = builtin_calls.declare(command.words, self.expander)
            self.write("" if is_quiet else None)
            return Outcome(0 if is_quiet else None)

        fields = [field for word in command.words for field in self.expander.fields(word)]
        # An assignment before a command holds only while that runs.
        hidden = {each.name: self.env.state.get(each.name) for each in command.assignments if fields}
        for assignment in command.assignments:
            value = self.expander.value_given_by(assignment)
            self.env.store(assignment.name, value)
        is_function = bool(fields) and fields[0].known and fields[0].text in self.env.functions
        if is_function or self.env.shell == "sh":
            hidden = dict.fromkeys(hidden)  # after a function or a special builtin, some shells keep it
        try:
            outcome = None if is_function else self.handler(command, fields)
            return outcome or self.run_other(command, fields)
        finally:
            self.restore(hidden)

    def restore(self, values: Mapping[str, Value | None]) -> None:
        for name, value in values.items():
            self.env.state = self.env.state.setting(name, value)

    def run_other(self, command: Simple, fields: list[Field]) -> Outcome:
        substituted = self.substituted
        args = self.expander.with_files(fields)
        targets = targets_of(self.expander, command.redirects)
        is_opened = opens(self.expander, targets)
        if not args:
            self.write(None if targets else "")  # `$(<file)` gives the file
            return substituted if is_opened else Outcome(None)
        with self.within(output=None if takes_stdout(targets) else self.place.output):
            if is_opened:
                return self.run_named(command, args[0], args[1:])
            # A file that is missing here may be there where the line is meant to run.
            with self.perhaps():
                self.run_named(command, args[0], args[1:])
        return Outcome(None)

    def run_named(self, command: Simple, name: str | None, args: list[str | None]) -> Outcome:
        if function := self.env.functions.get(name or ""):
            return self.run_function(function, args)
        if name == "command" and args and args[0] in ("-v", "-V"):
            self.write(None)
            return Outcome(None)
        if name == "command" and args:
            name, args = args[0], args[1:]
        if command.embedded:
            return self.run_embedded(command.embedded, is_direct=name == command.embedded.launch.syntax)

        self.write(builtin_calls.printed(name, args))
        if not builtin_calls.leaves_files_alone(name):
            self.expander.knows_files = False
        if name is None or name in self.env.functions or self.is_misplaced(name):
            self.env.lose_track()
        elif name in possible_builtins("zsh" if self.env.shell == "zsh" else "sh"):
            return Outcome(self.run_builtin(name, args))
        return Outcome(None)

    def is_misplaced(self, name: str) -> bool:
        if name in ("break", "continue"):
            return not self.place.loops
        return name == "return" and not self.env.state.frame

    def run_builtin(self, name: str, args: list[str | None]) -> int | None:
        if name == "set" and self.place.is_tested:
            self.env.may_exit()  # shells differ in what a `set -e` does from inside a condition
        status = builtin_calls.perform(self.env, name, args)
        if name == "read":
            for target in self.supplied.keys() & builtin_calls.targets_of(name, args):
                self.env.set(target, self.supplied[target])
        return status

    def run_function(self, function: Function, args: list[str | None]) -> Outcome:
        caller = self.env.state
        outer_arguments = {
            name: value for name, value in caller.variables.items() if name.isdigit() or name == "#"
        }
        outer_jumps = self.env.possible_jumps
        branches = self.place.branches + 1 if outer_jumps else self.place.branches
        self.env.possible_jumps = ()
        self.env.state = on_entry(caller, is_tested=False)
        self.env.take_arguments(args)
        try:
            with self.within(loops=0, branches=branches):
                outcome = self.run_chain(Chain([Pipeline([function.body])]))
        except Jump as jump:
            if jump.kind != "return":
                raise
            outcome = Outcome(jump.number)
        finally:
            may_have_returned = self.env.land("return")
            self.env.possible_jumps = (*outer_jumps, *self.env.possible_jumps)
            self.env.state = on_return(caller, summary_of(self.env.state))
            self.env.take_arguments(None)
            self.restore(outer_arguments)
        return Outcome(None) if may_have_returned else outcome

    def run_embedded(self, script: Script, is_direct: bool) -> Outcome:
        """`is_direct` is false behind a wrapper, which may refuse or change the environment."""
        if script.rejected:
            return Outcome(2)
        env = Environment.at_start(
            script.launch.syntax, script.launch.options, self.still_inherited() if is_direct else {}
        )
        env.knows_folder = self.env.knows_folder
        env.possible_jumps = self.env.possible_jumps
        branches = self.place.branches if is_direct else self.place.branches + 1
        with self.within(is_tested=False, is_condition=False, loops=0, branches=branches):
            outcome = self.in_subshell(partial(self.run_list, script.chains), env)
        return Outcome(outcome.status if is_direct else None)

    def still_inherited(self) -> dict[str, str]:
        """The only variables that a new shell is known to have: those that this one was given, and kept."""
        return {
            name: value.text
            for name, value in self.inherited.items()
            if value.text is not None and name.isidentifier() and self.env.state.get(name) == value
        }
