"""What a shell knows at one moment. A value that only running something would tell is None."""

from dataclasses import dataclass, field, replace


class Exit(Exception):
    """The shell ends, with this status."""

    def __init__(self, status: int | None) -> None:
        self.status = status


@dataclass
class Environment:
    variables: dict[str, str | None]
    options: set[str] = field(default_factory=set)
    knows_unset: bool = True  # until something such as `source` may have set any variable
    knows_folder: bool = True

    def copy(self) -> "Environment":
        return replace(self, variables=dict(self.variables), options=set(self.options))

    def forget_variables(self) -> None:
        self.variables = dict.fromkeys(self.variables) | {"IFS": self.variables.get("IFS", " \t\n")}
        self.knows_unset = False
