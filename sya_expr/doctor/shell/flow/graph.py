"""Turns the tree of a script into its control-flow graph.

Each method is told where control goes after a construct, and gives the node at which the construct starts.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property

from sya_expr.doctor.shell import syntax
from sya_expr.doctor.shell.builtins import ANY_VARIABLE, DECLARATIONS
from sya_expr.doctor.shell.flow.escaping_names import EscapingNames
from sya_expr.doctor.shell.flow.evaluation import variables_in
from sya_expr.doctor.shell.flow.nodes import (
    Assign,
    Capture,
    CaseSubject,
    Choice,
    Compute,
    Define,
    Exits,
    Expand,
    Forget,
    Fork,
    GiveUp,
    Invoke,
    LoopEnds,
    LoopHead,
    Node,
    ReadStatus,
    Result,
    RoundEnd,
    Routine,
    Run,
    Scope,
    ScriptEnd,
    SkippedByAnd,
    SubshellEnd,
    TakeValue,
    Test,
)
from sya_expr.doctor.shell.launchers import KORN_SHELLS, NOT_LIKE_DASH
from sya_expr.doctor.shell.options import ALLOWED_FOR, FOLLOWED
from sya_expr.doctor.shell.parsing.words import as_assignment
from sya_expr.doctor.shell.special_names import looks_at_status
from sya_expr.doctor.shell.walk import active_expansions, words_of

_MOST_NAMESAKES_CALLED = 8


class Graph:
    def __init__(self, script: syntax.Script, escaping: EscapingNames) -> None:
        self.inventory = escaping.inventory
        self.escaping = escaping
        self.shell = script.launch.syntax
        self._may_be_dash = script.launch.program not in NOT_LIKE_DASH
        self._may_be_ksh = script.launch.program in KORN_SHELLS
        self.runs: dict[syntax.Simple, Run] = {}
        self.functions: defaultdict[str, list[Routine]] = defaultdict(list)
        self.definitions: list[Define] = []
        self._stand_ins_by_name: dict[str, Routine] = {}
        self._ordinals = {function: number for number, function in enumerate(_top_functions(script), 1)}
        self.end = ScriptEnd(stops_host=bool(script.launch.stops))
        self.start = self._top_level(script.chains)
        for construct in _unsupported_throughout(script):
            self.start = GiveUp(self.start, construct)

    def functions_named(self, name: str) -> list[Routine]:
        """Many definitions share a stand-in, or each call would have to go through them all."""
        routines = self.functions.get(name, [])
        if len(routines) <= _MOST_NAMESAKES_CALLED:
            return routines
        if name not in self._stand_ins_by_name:
            self._stand_ins_by_name[name] = _calling_one_of(routines)
        return [self._stand_ins_by_name[name]]

    # Stand-ins for a call of a function that we cannot name.

    @cached_property
    def any_function(self) -> Routine | None:
        return self._any_of(self.functions)

    @cached_property
    def any_escaping_function(self) -> Routine | None:
        return self._any_of(sorted(self.functions.keys() & self.escaping.functions))

    def _any_of(self, names: Iterable[str]) -> Routine | None:
        routines = [routine for name in names for routine in self.functions[name]]
        return _calling_one_of(routines) if routines else None

    # Lists.

    def _top_level(self, chains: list[syntax.Chain]) -> Node:
        start: Node = self.end
        next_line = start
        for chain in reversed(chains):
            if chain.ends_line:
                next_line = start
            start = self._chain(chain, Exits.to(start), Scope(on_error=next_line))
        return start

    def _list(self, chains: list[syntax.Chain], exits: Exits, scope: Scope) -> Node:
        start: Node = Choice(list(exits)) if not chains else exits.success
        for chain in reversed(chains):
            start = self._chain(chain, exits, scope)
            exits = Exits.to(start)
        return start

    def _condition(self, chains: list[syntax.Chain], exits: Exits, scope: Scope) -> Node:
        return self._list(chains, exits, scope._replace(is_tested=True, is_condition=True))

    def _chain(self, chain: syntax.Chain, exits: Exits, scope: Scope) -> Node:
        if chain.background:
            end = SubshellEnd(is_background=True)
            subshell = self._pipelines(chain.pipelines, Exits.to(end), _in_subshell(scope, end))
            start: Node = Fork(Result(exits, scope), subshell)
        else:
            start = self._pipelines(chain.pipelines, exits, scope)
        if self._may_be_dash and _redirects_both_streams(chain):
            return GiveUp(start, "&>, which starts a job in dash")
        return start

    def _pipelines(self, pipelines: list[syntax.Pipeline], exits: Exits, scope: Scope) -> Node:
        start = self._pipeline(pipelines[-1], exits, scope)
        if len(pipelines) == 1:
            return start
        # A status skips ahead to the next pipeline that is joined by the operator that wants it.
        on_success = exits.success
        on_failure = exits.failure if scope.is_condition else SkippedByAnd([exits.failure])
        tested = scope._replace(is_tested=True)
        for position in reversed(range(len(pipelines) - 1)):
            if pipelines[position + 1].joined_by == "&&":
                on_success = start
            else:
                on_failure = start
            start = self._pipeline(pipelines[position], Exits(on_success, on_failure), tested)
        return start

    def _pipeline(self, pipeline: syntax.Pipeline, exits: Exits, scope: Scope) -> Node:
        if pipeline.is_coprocess:
            return GiveUp(self._piped(pipeline.commands, exits, scope), "coproc")
        if pipeline.negated:
            scope = scope._replace(is_tested=True)
            exits = Exits(Result(Exits.to(exits.failure), scope), Result(Exits.to(exits.success), scope))
        return self._piped(pipeline.commands, exits, scope)

    def _piped(self, commands: list[syntax.Command], exits: Exits, scope: Scope) -> Node:
        *earlier, last = commands
        start = self._command(last, exits, scope)
        if not earlier:
            return start
        # Some shells run the last command themselves. In the others, all that it sets is lost.
        result = Result(exits, scope)
        start = Choice([start, result])
        for command in reversed(earlier):
            end = SubshellEnd(owner=result, is_piped=True)
            inside = _in_subshell(scope, end)._replace(
                capture=None, feeds_pipe=isinstance(command, syntax.Simple)
            )
            start = Fork(start, self._command(command, Exits.to(end), inside))
        return start

    # Commands.

    def _command(self, command: syntax.Command, exits: Exits, scope: Scope) -> Node:
        if isinstance(command, syntax.Simple):
            start = self._simple(command, exits, scope)
        else:
            start = self._redirections(command, self._compound(command, exits, scope), exits)
            start = self._words(command.words_of_redirects, start, scope)
        # In ksh, an error such as a `shift` too many leaves the function, and the script goes on.
        if self._may_be_ksh and scope.on_return and scope.on_error:
            return Choice([start, scope.on_error])
        return start

    def _redirections(self, command: syntax.Command, then: Node, exits: Exits) -> Node:
        """Opens the files, and goes on to `then` unless that fails."""
        start = then
        if not all(syntax.never_fails(redirect) for redirect in command.redirects):
            start = Choice([then, exits.failure])
        variables = [each.variable for each in command.redirects if each.variable]
        names = [name if syntax.NAME.fullmatch(name) else ANY_VARIABLE for name in variables]
        return Forget(start, names) if names else start

    def _compound(self, command: syntax.Command, exits: Exits, scope: Scope) -> Node:
        match command:
            case syntax.Group():
                return self._list(command.body, exits, scope)
            case syntax.Subshell():
                result = Result(exits, scope)
                end = SubshellEnd(owner=result, is_owners_only_source=True)
                return Fork(result, self._list(command.body, Exits.to(end), _in_subshell(scope, end)))
            case syntax.If():
                return self._if(command, exits, scope)
            case syntax.Case():
                return self._case(command, exits, scope)
            case syntax.While():
                return self._while(command, exits, scope)
            case syntax.For():
                return self._for(command, exits, scope)
            case syntax.ArithmeticFor():
                return self._arithmetic_for(command, exits, scope)
            case syntax.ArithmeticCommand():
                return self._arithmetic(command.expression, exits, scope)
            case syntax.Conditional():
                return self._words(command.words, Test(exits, scope, command.words), scope)
            case syntax.Function():
                return self._function(command, exits, scope)
        return GiveUp(Result(exits, scope), "a piece of a script")

    def _if(self, command: syntax.If, exits: Exits, scope: Scope) -> Node:
        start = self._list(command.otherwise, exits, scope)
        for branch in reversed(command.branches):
            start = self._condition(
                branch.condition, Exits(self._list(branch.body, exits, scope), start), scope
            )
        return start

    def _case(self, command: syntax.Case, exits: Exits, scope: Scope) -> Node:
        has_default = any(word.source == "*" for arm in command.arms for word in arm.patterns)
        later_arms = Choice([] if has_default else [exits.success])
        for arm in reversed(command.arms):
            arm_exits = Exits.to(Choice([later_arms, *exits])) if arm.falls_through else exits
            body = self._list(arm.body, arm_exits, scope)
            later_arms = Choice([self._words(arm.patterns, Choice([body, later_arms]), scope)])
        return self._words([command.subject], CaseSubject(later_arms, command.subject), scope)

    def _while(self, loop: syntax.While, exits: Exits, scope: Scope) -> Node:
        after, head = Choice(list(exits)), LoopHead()
        scope = _in_loop(scope, LoopEnds(after, head))
        body = self._list(loop.body, Exits.to(RoundEnd(head, after)), scope)
        tested = Exits(after, body) if loop.is_until else Exits(body, after)
        head.successors.append(self._condition(loop.condition, tested, scope))
        return head

    def _for(self, loop: syntax.For, exits: Exits, scope: Scope) -> Node:
        after, head = Choice(list(exits)), LoopHead()
        body = self._list(loop.body, Exits.to(head), _in_loop(scope, LoopEnds(after, head)))
        head.successors += [TakeValue(body, loop), after]
        return self._words(loop.values or [], head, scope)

    def _arithmetic_for(self, loop: syntax.ArithmeticFor, exits: Exits, scope: Scope) -> Node:
        """Any piece of the header may run before any round."""
        after, head = Choice(list(exits)), LoopHead()
        body = self._list(loop.body, Exits.to(RoundEnd(head, after)), _in_loop(scope, LoopEnds(after, head)))
        head.successors.append(
            self._arithmetic(loop.header, Exits(body, after), scope._replace(is_tested=True))
        )
        head.successors.append(body)  # the header leaves `$?` as it was, for the body to see
        return head

    def _arithmetic(self, expression: syntax.Arithmetic, exits: Exits, scope: Scope) -> Node:
        inside = syntax.Word("", expression.span, expression.parts)
        return self._words([inside], Compute(exits, scope, expression.parts), scope)

    def _function(self, function: syntax.Function, exits: Exits, outer: Scope) -> Node:
        routine = Routine(ordinal=self._ordinals.get(function))
        scope = Scope(
            on_error=routine.error_exit,
            on_return=routine.exit,
            is_in_substitution=outer.is_in_substitution,
        )
        routine.entry.successors.append(self._command(function.body, Exits.to(routine.exit), scope))
        self.functions[function.name].append(routine)
        self.definitions.append(Define(exits.success, function.name, routine))
        return self.definitions[-1]

    def _handler(self, script: syntax.Script) -> Routine:
        routine = Routine()
        # A `return` leaves the function that the signal interrupted.
        scope = Scope(routine.error_exit, GiveUp(routine.exit, "return in a trap"))
        routine.entry.successors.append(self._list(script.chains, Exits.to(routine.exit), scope))
        return routine

    def _simple(self, command: syntax.Simple, exits: Exits, scope: Scope) -> Node:
        result: Result
        if command.words:
            handler = self.inventory.handlers.get(command)
            result = self.runs[command] = Run(
                exits, scope, command, self._handler(handler) if handler else None
            )
        else:
            result = Result(exits, scope)
        # A command with no name has the status of its last substitution.
        may_have_no_name = not command.words or command.words[0].literal is None
        owner = result if may_have_no_name else None

        start = self._redirections(command, result, exits)
        for assignment in reversed(command.assignments):
            start = Assign(start, assignment, scope, is_sure=not command.words and not command.redirects)
            start = self._words(
                assignment.words, start, scope, command=command, owner=owner, assignment=assignment
            )
        words = command.words + command.words_of_redirects
        start = self._words(words, start, scope, command=command, owner=owner)
        set_early = _declared_and_then_read(command)
        return Forget(start, set_early) if set_early else start

    # Words.

    def _words(
        self,
        words: list[syntax.Word],
        then: Node,
        scope: Scope,
        *,
        command: syntax.Simple | None = None,
        owner: Result | None = None,
        assignment: syntax.Assignment | None = None,
    ) -> Node:
        """Expands them, and goes on to `then`. The `owner` takes over the status of a substitution."""
        expansions = active_expansions(words)
        substitutions = [part for part in expansions if isinstance(part, syntax.Substitution)]
        is_alone = command is not None and len(substitutions) == 1 and _count_substitutions(command) == 1
        if substitutions:
            then = self._with_later_reader(words_of(command) if command else words, then)
        for part in reversed(substitutions):
            end = SubshellEnd(
                owner, is_alone, resumes=then, is_background=isinstance(part, syntax.ProcessSubstitution)
            )
            is_whole_value = assignment is not None and assignment.value.sole_part is part
            capture = Capture(part, end, command, assignment if is_whole_value else None, is_alone)
            inside = _in_subshell(scope, end)._replace(is_in_substitution=True, capture=capture)
            then = Fork(then, self._list(part.script.chains, Exits.to(end), inside), is_substitution=True)
        others = [part for part in expansions if not isinstance(part, syntax.Substitution)]
        if any(isinstance(part, syntax.UnknownSyntax) for part in others):
            then = GiveUp(then, "syntax that is not known")
        if any(isinstance(part, syntax.Hole) for part in others):
            then = GiveUp(then, "a placeholder, which may hold any shell text")
        return Expand(then, others, scope) if others else then

    def _with_later_reader(self, words: list[syntax.Word], then: Node) -> Node:
        """In bash, a `$?` after a substitution in the same command gives the status of that."""
        is_read = any(looks_at_status(part, self.shell) for part in active_expansions(words))
        return ReadStatus(then) if is_read else then


def _unsupported_throughout(script: syntax.Script) -> list[str]:
    constructs = [
        each.construct for each in script.unsupported if script.launch.program not in each.harmless_in
    ]
    return constructs + [f"the option {option}" for option in script.launch.options - FOLLOWED - ALLOWED_FOR]


def _top_functions(script: syntax.Script) -> list[syntax.Function]:
    """Those whose definition is sure to run, if the script gets past it."""
    functions = []
    for chain in script.chains:
        match chain:
            case syntax.Chain(
                [syntax.Pipeline([syntax.Function() as function], is_coprocess=False)], background=False
            ):
                functions.append(function)
    return functions


def _declared_and_then_read(command: syntax.Simple) -> list[str]:
    """In `typeset i=1 k=$i`, some shells set `i` before they expand the next word, and some after."""
    if not command.words or command.words[0].literal not in DECLARATIONS:
        return []
    declared: set[str] = set()
    names: set[str] = set()
    for word in command.words[1:]:
        if word.is_inert:
            names |= declared.intersection(variables_in(word))
        else:
            names |= declared  # a command in it may read any of them
        if assignment := as_assignment(word):
            declared.add(assignment.name)
    return sorted(names)


def _redirects_both_streams(chain: syntax.Chain) -> bool:
    for pipeline in chain.pipelines:
        for command in pipeline.commands:
            if any(redirect.takes_both_streams for redirect in command.redirects):
                return True
    return False


def _calling_one_of(routines: Sequence[Routine]) -> Routine:
    stand_in = Routine()
    scope = Scope(on_error=stand_in.error_exit)
    stand_in.entry.successors += [Invoke(Exits.to(stand_in.exit), scope, routine) for routine in routines]
    return stand_in


def _in_subshell(scope: Scope, end: SubshellEnd) -> Scope:
    return scope._replace(on_error=None, on_return=end, loops=())


def _in_loop(scope: Scope, ends: LoopEnds) -> Scope:
    return scope._replace(loops=(ends, *scope.loops))


def _count_substitutions(command: syntax.Simple) -> int:
    return sum(isinstance(part, syntax.Substitution) for part in active_expansions(words_of(command)))
