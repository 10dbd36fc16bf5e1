"""What the outcome of a test tells us: after `[ $i -lt 3 ]` has succeeded, `i` is below 3."""

from collections.abc import Iterable
from typing import NamedTuple

from sya_expr.doctor.shell.arithmetic import Expression, Operation, Pasted
from sya_expr.doctor.shell.builtins import NUMERIC_TESTS
from sya_expr.doctor.shell.flow.evaluation import Evaluator, names_in
from sya_expr.doctor.shell.ranges import COMPARISONS, Range
from sya_expr.doctor.shell.state import State
from sya_expr.doctor.shell.syntax import Char, Expansion, Variable, Word
from sya_expr.doctor.shell.values import EMPTY_TEXTS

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
        case [Word(source="-z"), word] | [word, Word(source="=" | "=="), Word(source='""' | "''")]:
            return _after_test_for_empty(word, state)
        case [Word(source="-n"), word] | [word, Word(source="!="), Word(source='""' | "''")] | [word]:
            return _after_test_for_empty(word, state).negated()
        case [left, Word(source=operator), right] if operator in _SYMBOLS:
            first, second = _side_of_word(left, state, evaluator), _side_of_word(right, state, evaluator)
            if first and second:
                return _after_comparison(first, _SYMBOLS[operator], second, state)
    return Outcomes(state, state)


def _after_test_for_empty(word: Word, state: State) -> Outcomes:
    part = word.sole_part
    name = _variable_of(part) if part and part.quoted else ""
    value = state.get(name)
    if not value:
        return Outcomes(state, state)
    empty = value._replace(integers=None).without(value.texts - EMPTY_TEXTS)
    filled = value.without(EMPTY_TEXTS)
    return Outcomes(empty and state.knowing(name, empty), filled and state.knowing(name, filled))


def after_arithmetic(expression: Expression, state: State, evaluator: Evaluator) -> Outcomes:
    """Of an expression that sets nothing."""
    if isinstance(expression, Operation) and expression.symbol in COMPARISONS:
        first = _side_of_expression(expression.left, state, evaluator)
        second = _side_of_expression(expression.right, state, evaluator)
        if first and second:
            return _after_comparison(first, expression.symbol, second, state)
    return Outcomes(state, state)


def _variable_of(part: Char | Expansion | None) -> str:
    return part.name if isinstance(part, Variable) and not part.operator else ""


def _side_of_word(word: Word, state: State, evaluator: Evaluator) -> _Side | None:
    match evaluator.arguments([word], state):
        case [argument] if argument.range and argument.range.fits(evaluator.width):
            return _Side(_variable_of(word.sole_part), argument.range)
    return None


def _side_of_expression(expression: Expression, state: State, evaluator: Evaluator) -> _Side | None:
    known = evaluator.range_of(expression, state, state)
    if not known:
        return None
    if isinstance(expression, Pasted):
        return _Side(_variable_of(expression.expansion), known)
    return _Side(expression if isinstance(expression, str) else "", known)


def _after_comparison(left: _Side, symbol: str, right: _Side, state: State) -> Outcomes:
    return Outcomes(_assuming(left, symbol, right, state), _assuming(left, _OPPOSITE[symbol], right, state))


def _assuming(left: _Side, symbol: str, right: _Side, state: State) -> State | None:
    for side, relation, other in (left, symbol, right), (right, _MIRRORED[symbol], left):
        narrowed = side.range.where(relation, other.range)
        if not narrowed:
            return None
        if value := state.get(side.variable):
            state = state.knowing(side.variable, value._replace(integers=narrowed, was_examined=True))
    return state
