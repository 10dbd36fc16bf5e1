"""A place in a pattern, which the parser and the reader of brackets share."""

from sya_expr.errors import BadPattern

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sya_expr.dialects import Dialect
    from sya_expr.text import Locale


class Cursor:
    def __init__(self, pattern: str, dialect: "Dialect", alphabet: "Locale") -> None:
        self.pattern = pattern
        self.position = 0
        self.dialect = dialect
        self.alphabet = alphabet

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
        return BadPattern(kind, self.position)
