"""What the analysis adds to `effects`, so that they hold in every shell and after code that we cannot see."""

from functools import cached_property
from typing import NamedTuple

from sya_expr.doctor.shell.arithmetic import names_set_by_arithmetic
from sya_expr.doctor.shell.builtins import ANY_VARIABLE
from sya_expr.doctor.shell.effects import Effects
from sya_expr.doctor.shell.flow.escaping_names import EscapingNames
from sya_expr.doctor.shell.flow.evaluation import Evaluator
from sya_expr.doctor.shell.special_names import is_powerful, is_special
from sya_expr.doctor.shell.state import SPARED, Hazard, Kind, State
from sya_expr.doctor.shell.syntax import HOLE, NAME, Assignment, text_with_holes
from sya_expr.doctor.shell.values import Value

_MOST_ESCAPING = 100
_LONGEST_TEXT = 1000  # or a text that doubles again and again would fill the memory


class Attempt(NamedTuple):
    """The state after something that may end in an error."""

    state: State
    on_error: State | None = None


class EffectsInAllRuns(Effects):
    def __init__(self, evaluator: Evaluator, escaping: EscapingNames, followed: set[str]) -> None:
        super().__init__(evaluator.shell, evaluator.program)
        self.escaping = escaping
        self.evaluator = evaluator
        self.followed = followed

    @cached_property
    def _escaping_variables(self) -> list[str]:
        return self._that_matter(self.escaping.variables)

    @cached_property
    def _escaping_settings(self) -> list[str]:
        """IFS and its like. An unknown name is one of these only if the script holds that as text."""
        return sorted(
            name for name in self.escaping.variables if name in SPARED or is_powerful(name, self.shell)
        )

    @cached_property
    def _escaping_targets(self) -> list[str]:
        return self._that_matter(self.escaping.arithmetic_targets)

    @cached_property
    def _overridable(self) -> list[str]:
        return self._that_matter(self.followed - self.evaluator.inventory.measured)

    def _that_matter(self, names: set[str]) -> list[str]:
        """Too many to forget one by one are forgotten all at once."""
        followed = sorted((names & self.followed) - SPARED)
        return followed if len(followed) <= _MOST_ESCAPING else [ANY_VARIABLE]

    def after_sourced_file(self, state: State) -> State:
        """It may set any variable, except that we assume it leaves those that the script has measured."""
        return self.forget_escaping(state.forgetting(self._overridable))

    def forget_any(self, state: State) -> State:
        return self.forget(super().forget_any(state), self._escaping_settings)

    def forget_escaping(self, state: State) -> State:
        """After code that we cannot see."""
        return self.forget(state.forgetting(self._escaping_variables), self._escaping_settings)

    def after_unknown_arithmetic(self, state: State) -> State:
        """bash reads a value such as `i=0` as more arithmetic."""
        return state.forgetting(self._escaping_targets)

    def may_refuse(self, name: str, state: State) -> bool:
        """Whether the variable may refuse a value, or hold another than it was given."""
        return state.has(Kind.SPECIAL, name) or is_special(name, self.shell)

    def store(self, state: State, name: str, value: Value | None) -> State:
        if is_powerful(name, self.shell) or (name == "PS4" and not _is_inert_prompt(value)):
            return state.lost_at(f"the variable {name}")
        if self.may_refuse(name, state):
            is_number = (
                value is not None and value.range is not None and value.range.fits(self.evaluator.width)
            )
            if not is_number:
                state = self.after_unknown_arithmetic(state)
            value = None
        if name not in self.followed:
            return state
        is_too_long = value is not None and any(len(text) > _LONGEST_TEXT for text in value.texts)
        return super().store(state, name, None if is_too_long else value)

    def may_be_local(self, name: str) -> bool:
        return not self.evaluator.inventory.declared.isdisjoint((name, ANY_VARIABLE))

    def assign(self, state: State, assignment: Assignment) -> Attempt:
        name = assignment.name
        value = None
        if name in self.followed or name == "PS4":
            value = self.evaluator.expander(state).value_given_by(assignment)
        if assignment.subscript is not None:
            state = self.after_arithmetic(state, text_with_holes(assignment.subscript))
        after = self.store(state, name, value)
        may_fail = assignment.subscript is not None or self.may_refuse(name, state)
        return Attempt(after, after.join(state) if may_fail else None)

    def after_arithmetic(self, state: State, text: str) -> State:
        """In `text`, a HOLE stands for each expansion."""
        targets = names_set_by_arithmetic(text)
        if HOLE in text:  # an expansion may hold an operator
            state = self.forget_escaping(state.forgetting(set(NAME.findall(text)) & self.followed))
        if self.shell == "zsh":  # it makes an integer or a float of a variable that arithmetic sets first
            if ANY_VARIABLE in targets:
                return state.lost_at("arithmetic")
            state = state.with_hazards(Hazard(Kind.SPECIAL, name) for name in targets)
        return self.forget(self.after_unknown_arithmetic(state), targets)


def _is_inert_prompt(value: Value | None) -> bool:
    """Under `set -x`, PS4 is expanded before each command."""
    text = value.text if value else None
    return text is not None and not any(sign in text for sign in ("$(", "`", "=", "[", "$?"))
