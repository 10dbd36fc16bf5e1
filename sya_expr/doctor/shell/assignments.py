"""Carries out assignments for the interpreter: plain ones, and those of `export`, `local` and their kin."""

from collections.abc import Mapping

from sya_expr.doctor.shell.parsing.words import as_assignment
from sya_expr.doctor.shell.run.environment import UNSET
from sya_expr.doctor.shell.run.expander import Expander
from sya_expr.doctor.shell.syntax import Assignment, Simple, Substitution, Word

# In a function, the values that its own variables hide. None outside one.
Hidden = dict[str, str | None] | None

_MODELLED_FLAGS = set("-+grx")


class Assigner:
    """The `supplied` values stand in for those that commands would have given to these variables."""

    def __init__(self, expander: Expander, supplied: Mapping[str, str]) -> None:
        self.expander = expander
        self.supplied = supplied

    def assign(self, assignment: Assignment) -> None:
        self._store(assignment, self.expander.text_of(assignment.value))

    def _store(self, assignment: Assignment, value: str | None) -> None:
        env, name = self.expander.env, assignment.name
        runs_command = any(isinstance(part, Substitution) for part in assignment.value.parts)
        if value is None and runs_command:
            value = self.supplied.get(name)
        if assignment.subscript is not None:
            value = None
        elif assignment.appends and value is not None:
            before = env.get(name)
            value = None if before is None else before + value
        env.set(name, value)

    def declare(self, command: Simple, hidden: Hidden, is_certain: bool) -> bool:
        """Says whether it only declares, and so prints nothing and succeeds."""
        env = self.expander.env
        keyword = command.words[0].plain
        flags = "".join(word.plain for word in command.words[1:] if _is_option(word))
        operands = [word for word in command.words[1:] if not _is_option(word)]
        assignments = [as_assignment(word) for word in operands]
        # Every value is expanded before any is stored.
        values = [
            self.expander.text_of(assignment.value if assignment else word)
            for word, assignment in zip(operands, assignments, strict=True)
        ]
        is_local = keyword in ("local", "declare", "typeset") and "g" not in flags
        is_misplaced = keyword == "local" and hidden is None

        for assignment, value in zip(assignments, values, strict=True):
            name = assignment.name if assignment else value
            if "n" in flags:
                env.lose_track_for_good()  # one name may now stand for another
            elif not name or not name.isidentifier() or is_misplaced:
                env.lose_track()
            else:
                if is_local and hidden is not None and name not in hidden:
                    hidden[name] = env.variables.get(name) if is_certain else None
                    env.set(name, UNSET if env.shell == "bash" and not assignment else None)
                if assignment:
                    self._store(assignment, value)
                self._give_attributes(name, keyword, flags)
        return bool(operands) and not set(flags) & set("pf")

    def _give_attributes(self, name: str, keyword: str, flags: str) -> None:
        env = self.expander.env
        if set(flags) - _MODELLED_FLAGS:
            env.untracked |= {name}
        if "r" in flags or keyword == "readonly":
            env.read_only |= {name}


def _is_option(word: Word) -> bool:
    return word.plain.startswith(("-", "+"))
