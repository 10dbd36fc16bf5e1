"""Proves, from a whole script, which variables hold plain integers at each call, and whose status is unused.

It walks the tree with the ranges of the variables that are proven. Where paths meet, what holds on all of
them is kept. A function starts with nothing known, and a call of it forgets all that it may set.
"""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from sya_expr.calls.call import Call
from sya_expr.calls.probes import ARITHMETIC, COMPARISONS
from sya_expr.rewriting.operands import Declined, field_of, integer_of, tree_of
from sya_expr.rewriting.script import Outline, reads_status
from sya_expr.shell.arithmetic import names_set_by_expansions
from sya_expr.shell.effects import (
    Compound,
    declared_by,
    flat,
)
from sya_expr.shell.flow.ranges import Range, calculate
from sya_expr.shell.syntax import (
    Assignment,
    Chain,
    Char,
    CommandSubstitution,
    Expansion,
    Length,
    Parts,
    Script,
    Simple,
    Substitution,
    Variable,
    Word,
    expansions_in,
)
from sya_expr.tree import Node

State = dict[str, Range]

_PLAIN = re.compile(r"0|-?[1-9][0-9]{0,17}")
_STEP = re.compile(r"\$\(\( *\$?(\w+) *([-+]) *(0|[1-9][0-9]{0,9}) *\)\)")
_SPECIAL = {"?": Range(0, 255), "#": Range(0, 2**31), "$": Range(1, 2**31)}
_DEEPEST_LOOP = 6
_MOST_PROVEN = 100


@dataclass
class Facts:
    """About one call."""

    state: State
    is_status_read: bool
    substitution: Expansion | None  # that holds this call and nothing else
    holder: Simple | None  # the command that only assigns that substitution


def range_of(call: Call, node: Node, state: Mapping[str, Range], splits_digits: bool) -> Range | None:
    """None unless it is sure to be a plain integer, reached with no error and no overflow."""
    if (number := integer_of(call, node)) is not None:
        return Range(number, number) if abs(number) < 2**62 else None
    if operand := field_of(call, node):
        is_split = splits_digits and not all(part.quoted for part in operand.expansions)
        return None if is_split else _range_of_parts(operand.word.parts, state)
    if node.token.text not in (*ARITHMETIC, *COMPARISONS):
        return None
    left, right = (range_of(call, child, state, splits_digits) for child in node.children)
    return calculate(node.token.text, left, right) if left and right else None


def _range_of_parts(parts: Parts, state: Mapping[str, Range]) -> Range | None:
    part = parts[0] if len(parts) == 1 else None
    if not isinstance(part, Expansion):
        text = "".join(each.text if isinstance(each, Char) else "?" for each in parts)
        return Range(int(text), int(text)) if _PLAIN.fullmatch(text) else None
    if isinstance(part, Length):
        return _SPECIAL["#"]
    if (step := _STEP.fullmatch(part.source)) and step[1] in state:
        return calculate(step[2], state[step[1]], Range(int(step[3]), int(step[3])))
    if not isinstance(part, Variable):
        return None
    return _SPECIAL.get(part.name) or state.get(part.name) if part.operator in ("", ":-", "-") else None


def _join(*states: State | None) -> State | None:
    """None is a place that is never reached."""
    if not (reached := [state for state in states if state is not None]):
        return None
    joined = reached[0]
    for other in reached[1:]:
        joined = {name: known.join(other[name]) for name, known in joined.items() if name in other}
    return joined


def _without(state: State, names: Iterable[str]) -> State:
    gone = set(names)
    return (
        {}
        if "*" in gone
        else {name: known for name, known in state.items() if name not in gone}
        if gone
        else state
    )


class Prover:
    def __init__(self, calls: Mapping[Simple, Call], outline: Outline) -> None:
        self.calls = calls
        self.outline = outline
        self.facts: dict[Simple, Facts] = {}
        self.jumps: list[State] = []  # at each `break` and `continue` of the loops that we are in
        self.loops = 0
        self.results: dict[Expansion, Range | None] = {}

    def prove(self, script: Script) -> None:
        self.sequence(script.chains, {}, is_read=True)

    def sequence(self, chains: list[Chain], state: State | None, is_read: bool) -> State | None:
        """The state after `chains`. `is_read` says whether their last status is looked at."""
        for chain, following in zip(chains, [*chains[1:], None], strict=False):
            before = after = state
            next_reads = chain.background or (reads_status(following, self.outline) if following else is_read)
            for position, pipeline in enumerate(chain.pipelines):
                matters = next_reads or self.outline.stops_on_error or position < len(chain.pipelines) - 1
                outcomes = [self.command(flat(command), after, matters) for command in pipeline.commands]
                # Some shells run the end of a pipeline themselves, and others do not.
                is_sure = not position and len(outcomes) == 1
                after = outcomes[0] if is_sure else _join(after, outcomes[-1])
            state = before if chain.background else after
        return state

    def command(self, command: Simple | Compound, state: State | None, is_read: bool) -> State | None:
        """What is never reached is walked too, with nothing known."""
        known = state or {}
        others = [word for each in command.redirects for word in each.words]
        if isinstance(command, Simple):
            after = self.simple(command, known, is_read, others)
        else:
            patterns = [word for words in command.patterns for word in words]
            after = self.compound(
                command, self.words([*others, *command.words, *patterns], known, True), is_read
            )
        # If a redirection fails, the command is skipped.
        return None if state is None else _join(after, known) if command.redirects else after

    def compound(self, command: Compound, state: State, is_read: bool) -> State | None:
        lists = command.lists
        match command.keyword:
            case "{":
                return self.sequence(lists[0], state, is_read)
            case "(":
                self.sequence(lists[0], state, is_read)
            case "function":
                outer, self.jumps = self.jumps, []
                self.sequence(lists[0], {}, True)
                self.jumps = outer
            case "if":
                ends, untaken = [], _join(state)
                for condition, body in zip(lists[::2], lists[1::2], strict=False):
                    untaken = self.sequence(condition, untaken, True)
                    ends.append(self.sequence(body, untaken, is_read))
                return _join(*ends, self.sequence(lists[-1], untaken, is_read) if len(lists) % 2 else untaken)
            case "case":
                ends = [state]
                for body in lists:
                    ends.append(
                        self.sequence(
                            body,
                            _join(*ends) if command.falls_through else state,
                            is_read or command.falls_through,
                        )
                    )
                return _join(*ends)
            case "while" | "until" | "for" | "for ((" | "select":
                return self.loop(command, state, is_read)
            case "gap":
                return {}
        return state

    def loop(self, loop: Compound, state: State, is_read: bool) -> State | None:
        is_read = is_read or any(reads_status(chains[0], self.outline) for chains in loop.lists if chains)
        values = [_range_of_parts(word.parts, {}) for word in loop.words[1:]] if loop.keyword == "for" else []
        first_jump, self.loops = len(self.jumps), self.loops + 1
        head = {} if self.loops > _DEEPEST_LOOP else state
        while True:
            del self.jumps[first_jump:]
            inside: State | None = _without(
                head, [loop.words[0].plain] if loop.keyword in ("for", "select") else []
            )
            if loop.keyword == "for ((":
                inside = _without(head, names_set_by_expansions(loop.words[0].parts))
            elif (
                inside is not None
                and values
                and all(values)
                and loop.words[0].plain not in self.outline.unprovable
            ):
                inside = inside | {
                    loop.words[0].plain: Range(
                        min(each.low for each in values if each), max(each.high for each in values if each)
                    )
                }
            tested = self.sequence(loop.lists[0], inside, True) if len(loop.lists) > 1 else inside
            again = (
                _join(head, tested, self.sequence(loop.lists[-1], tested, is_read), *self.jumps[first_jump:])
                or {}
            )
            widened = {name: wider for name in again if (wider := head[name].widened(again[name]))}
            if widened == head:
                self.loops -= 1
                return again  # its jumps stay listed, in case they leave the next loop too
            head = widened

    def simple(self, command: Simple, state: State, is_read: bool, others: list[Word]) -> State | None:
        name = command.words[0].source if command.words else ""
        if command in self.calls:
            self.facts[command] = Facts(state, is_read, None, None)
        assignments = declared_by(command)
        # A `$?` that follows a substitution in the same command may see its status.
        reads_own = bool(
            re.search(r"(?:`.*`|\)).*\$\{?\?", self.outline.text[slice(*command.span)], re.DOTALL)
        )
        state = self.words([*command.words, *others], state, reads_own or (is_read and not name))
        if command.embedded:
            self.prove(command.embedded)
        is_only_assignment = not name and len(command.assignments) == 1 and not command.redirects
        for each in command.assignments:
            state = self.words(
                [each.value],
                state,
                reads_own or (is_read and not name),
                command if is_only_assignment else None,
            )
            state = _without(state, [each.name]) if name else self.assign(each, state)
        if name in ("exit", "return"):
            return None if len(command.words) == 1 or command.words[1].source.isdigit() else state
        if name in ("break", "continue"):
            self.jumps.append(state)
        before = state
        state = _without(state, self.outline.set_by(command))
        for each in (
            assignments
            if name == "export" or (name == "local" and command in self.outline.in_functions)
            else ()
        ):
            state = state | _without(self.assign(each, before), before.keys() - {each.name})
        return state

    def assign(self, assignment: Assignment, state: State) -> State:
        name, value = assignment.name, assignment.value
        if not assignment.replaces_value or name in self.outline.unprovable or len(value.source) > 400:
            return _without(state, [name])
        part = value.parts[0] if len(value.parts) == 1 else None
        known = (
            self.results.get(part) if isinstance(part, Substitution) else _range_of_parts(value.parts, state)
        )
        if len(state) > _MOST_PROVEN:  # each command copies the state, so the oldest is forgotten
            state = _without(state, [next(iter(state))])
        return state | {name: known} if known else _without(state, [name])

    def words(self, words: list[Word], state: State, is_read: bool, holder: Simple | None = None) -> State:
        active = [part for word in words if not word.is_inert for part in word.parts]
        state = _without(state, names_set_by_expansions(active))
        for part in expansions_in(active):
            if not isinstance(part, Substitution):
                continue
            self.sequence(part.script.chains, state, is_read)
            commands = [
                each
                for chain in part.script.chains
                for pipeline in chain.pipelines
                for each in pipeline.commands
            ]
            self.results[part] = None
            if (
                len(commands) == 1
                and isinstance(commands[0], Simple)
                and (call := self.calls.get(commands[0]))
                and isinstance(part, CommandSubstitution)
            ):
                is_plain = (
                    not part.script.chains[0].background and not part.script.chains[0].pipelines[0].negated
                )
                self.facts[call.command] = Facts(
                    state, is_read, part if is_plain else None, holder if active == [part] else None
                )
                self.results[part] = self.result_of(call, state) if is_plain else None
        return state

    def result_of(self, call: Call, state: State) -> Range | None:
        try:
            root = tree_of(call)
        except Declined:
            return None
        is_printed = root.children and call.is_captured and call.name is call.command.words[0]
        return range_of(call, root, state, self.outline.splits_digits) if is_printed else None
