"""A place in a pattern, which the parser and the reader of brackets share."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sya_expr.values import Context


class Cursor:
    def __init__(self, pattern: str, context: "Context") -> None:
        self.pattern = pattern
        self.position = 0
        self.context = context
        self.dialect = context.dialect
        self.alphabet = context.alphabet

    def take(self) -> str:
        """The next character, or a backslash with the one after it. Empty at the end."""
        start = self.position
        self.position += 2 if self.pattern.startswith("\\", start) else 1
        return self.pattern[start : self.position]

    def sees(self, *texts: str) -> bool:
        return self.pattern.startswith(texts, self.position)

    def at_end(self) -> bool:
        return self.position >= len(self.pattern)

    def fault(self, kind: str) -> Exception:
        return self.context.error(kind, self.pattern)
