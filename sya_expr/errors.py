"""An error as data. The dialect words it, and a command prints it."""

INVALID = 2
FAILED = 3


class ExprError(Exception):
    """An expression has no value.

    `message` is what the command prints after "expr: ", `status` is its exit status, and `index`
    is the position of the argument at fault, counted from 0, or None if there is no such argument.
    """

    def __init__(
        self, kind: str, message: str, status: int = INVALID, index: int | None = None, culprit: str = ""
    ) -> None:
        super().__init__(kind, message, status, index, culprit)
        self.culprit = culprit
        self.kind = kind
        self.message = message
        self.status = status
        self.index = index

    def __str__(self) -> str:
        return self.message
