"""What the outcome of a test tells us: after `[ $i -lt 3 ]` has succeeded, `i` is below 3."""

from collections.abc import Iterable
from typing import NamedTuple

from sya_expr.doctor.shell.builtins import NUMERIC_TESTS
from sya_expr.doctor.shell.flow.evaluation import Evaluator, names_in
from sya_expr.doctor.shell.ranges import Range
from sya_expr.doctor.shell.state import State
from sya_expr.doctor.shell.syntax import Variable, Word

# Two plain integers are the same text just if they are the same number.
_SYMBOLS = NUMERIC_TESTS | {"=": "==", "==": "==", "!=": "!="}
_OPPOSITE = {"==": "!=", "!=": "==", "<": ">=", ">=": "<", ">": "<=", "<=": ">"}
_MIRRORED = {"==": "==", "!=": "!=", "<": ">", ">": "<", "<=": ">=", ">=": "<="}


class Outcomes(NamedTuple):
    """The state after a test, or None for an outcome that cannot happen."""

    if_true: State | None
    if_false: State | None

    def negated(self) -> "Outcomes":
        return Outcomes(self.if_false, self.if_true)


class _Side(NamedTuple):
    variable: str  # empty if it is something else
    range: Range


def marked_as_examined(state: State, names: Iterable[str]) -> State:
    unmarked = [name for name in names if name in state.variables and not state.variables[name].was_examined]
    if not unmarked:
        return state
    marked = {name: state.variables[name]._replace(was_examined=True) for name in unmarked}
    return state._replace(variables=state.variables | marked)


def after_test(
    words: list[Word], state: State, evaluator: Evaluator, is_double_bracket: bool = False
) -> Outcomes:
    """Of the words of `test`, or of those between brackets."""
    names = names_in(words)
    if state.variables.keys().isdisjoint(names):
        return Outcomes(state, state)
    state = marked_as_examined(state, names)
    is_negated = len(words) > 1 and words[0].source == "!" and len(words) != 3
    outcomes = _after_simple_test(words[1:] if is_negated else words, state, evaluator)
    if is_negated:
        outcomes = outcomes.negated()
    # dash fails on what it does not know, whatever the values are.
    is_posix = not is_double_bracket and not any(word.source == "==" for word in words)
    if not is_posix and evaluator.may_be_dash:
        return Outcomes(outcomes.if_true, state)
    return outcomes


def _after_simple_test(words: list[Word], state: State, evaluator: Evaluator) -> Outcomes:
    match words:
        case [left, Word(source=operator), right] if operator in _SYMBOLS:
            first, second = _side_of_word(left, state, evaluator), _side_of_word(right, state, evaluator)
            if first and second:
                symbol = _SYMBOLS[operator]
                if_false = _assuming(first, _OPPOSITE[symbol], second, state)
                return Outcomes(_assuming(first, symbol, second, state), if_false)
    return Outcomes(state, state)


def _side_of_word(word: Word, state: State, evaluator: Evaluator) -> _Side | None:
    match evaluator.arguments([word], state):
        case [argument] if argument.range and argument.range.fits(evaluator.width):
            part = word.sole_part
            return _Side(part.name if isinstance(part, Variable) else "", argument.range)
    return None


def _assuming(left: _Side, symbol: str, right: _Side, state: State) -> State | None:
    for side, relation, other in (left, symbol, right), (right, _MIRRORED[symbol], left):
        narrowed = side.range.where(relation, other.range)
        if not narrowed:
            return None
        if value := state.get(side.variable):
            state = state.knowing(side.variable, value._replace(integers=narrowed, was_examined=True))
    return state
