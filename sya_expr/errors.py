"""An error as data. The dialect words it, and a command prints it."""

INVALID = 2
FAILED = 3

HELP_HINT = "\nTry 'expr --help' for more information."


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

    @property
    def summary(self) -> str:
        """The message without the hint or the usage, which makes sense only from the command."""
        return self.message.removesuffix(HELP_HINT).partition("\nexpr: usage:")[0]

    def __str__(self) -> str:
        return self.message


class BadPattern(Exception):
    """A pattern is malformed, as was seen on reaching `position`. It has no wording yet."""

    def __init__(self, kind: str, position: int) -> None:
        self.kind = kind
        self.position = position
