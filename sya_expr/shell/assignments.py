"""Carries out assignments: plain ones, and those of `export`, `local` and their kin."""

from collections.abc import Mapping

from sya_expr.shell.environment import UNSET
from sya_expr.shell.expander import Expander
from sya_expr.shell.reader import as_assignment
from sya_expr.shell.syntax import Assignment, Expansion, Simple

# In a function, the values that its own variables hide. None outside one.
Hidden = dict[str, str | None] | None


class Assigner:
    """The `supplied` values stand in for those that commands would have given to these variables."""

    def __init__(self, expander: Expander, supplied: Mapping[str, str]) -> None:
        self.expander = expander
        self.supplied = supplied

    def assign(self, assignment: Assignment) -> None:
        self._store(assignment, self.expander.text_of(assignment.value))

    def _store(self, assignment: Assignment, value: str | None) -> None:
        env, name = self.expander.env, assignment.name
        if value is None and any(
            isinstance(part, Expansion) and part.script for part in assignment.value.parts
        ):
            value = self.supplied.get(name)
        before = None if assignment.has_subscript else env.get(name) if assignment.appends else ""
        env.set(name, None if value is None or before is None else before + value)

    def declare(self, command: Simple, hidden: Hidden, is_certain: bool) -> bool:
        """Says whether it only declares, and so prints nothing and succeeds."""
        keyword, words = command.words[0].plain, command.words[1:]
        flags = "".join(word.plain for word in words if word.plain.startswith(("-", "+")))
        named = [(word, as_assignment(word)) for word in words if not word.plain.startswith(("-", "+"))]
        # Every value is expanded before any is stored.
        values = [
            self.expander.text_of(assignment.value if assignment else word) for word, assignment in named
        ]
        env, is_local = self.expander.env, keyword in ("local", "declare", "typeset") and "g" not in flags
        for (_, assignment), value in zip(named, values, strict=True):
            name = assignment.name if assignment else value
            if not (name and name.isidentifier()) or "n" in flags or (keyword == "local" and hidden is None):
                env.lose_track()
                env.untracked |= {"*"} if "n" in flags else set()  # one name may now stand for another
                continue
            if is_local and hidden is not None and name not in hidden:
                hidden[name] = env.variables.get(name) if is_certain else None
                env.set(name, UNSET if env.shell == "bash" and not assignment else None)
            if assignment:
                self._store(assignment, value)
            env.untracked |= {name} if set(flags) - set("-+grx") else set()
            env.read_only |= {name} if "r" in flags or keyword == "readonly" else set()
        return bool(named) and not set(flags) & set("pf")
