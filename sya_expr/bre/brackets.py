"""Reads a bracket expression such as `[^a-z[:digit:]]`."""

from sya_expr.bre.nodes import CharSet
from sya_expr.errors import BadPattern
from sya_expr.text import CLASSES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sya_expr.dialects import Dialect
    from sya_expr.text import Locale

_LONGEST_NAME = 31


class Cursor:
    """A place in a pattern, for the parser too. It has no module of its own, as each one slows a call."""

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


def read_bracket(cursor: Cursor) -> CharSet:
    """What follows `[`. A backslash is a plain character here, and so is a first `]`."""
    members = CharSet(cursor.alphabet, negated=cursor.sees("^"))
    cursor.position += members.negated
    if cursor.at_end():
        raise cursor.fault("empty-bracket")
    first = cursor.position
    while cursor.position == first or not cursor.sees("]"):
        if (
            cursor.position > first
            and _sees_range(cursor)
            and not (cursor.dialect.chains_ranges and cursor.sees("--"))
        ):
            raise cursor.fault("bad-range")
        mark, name = _element(cursor)
        if mark == ":":
            if name not in CLASSES:
                raise cursor.fault("bad-class")
            members.classes.add(name)
        elif mark != "=" and cursor.at_end() and not cursor.dialect.has_bsd_brackets:
            raise cursor.fault("unclosed-bracket")
        elif mark != "=" and _sees_range(cursor):
            cursor.position += 1
            members.ranges.append(_range(cursor, mark, name))
        elif not cursor.alphabet.is_invalid(char := _character(cursor, mark, name)):
            members.chars.add(char)
    cursor.position += 1
    return members


def _sees_range(cursor: Cursor) -> bool:
    return cursor.sees("-") and not cursor.sees("-]")


def _element(cursor: Cursor) -> tuple[str, str]:
    """A plain character with no mark, or the mark and the name of `[:a:]`, `[=a=]` or `[.a.]`."""
    if cursor.at_end():
        raise cursor.fault("unclosed-bracket")
    pattern, start = cursor.pattern, cursor.position
    if not cursor.sees("[:", "[=", "[."):
        cursor.position += 1
        return "", pattern[start]
    mark = pattern[start + 1]
    if mark != ":" and not cursor.dialect.has_collating_elements:
        raise cursor.fault("bad-collation")
    end = pattern.find(mark + "]", start + 2)
    name = pattern[start + 2 : end]
    if end < 0 or len(cursor.alphabet.encode(name)) > _LONGEST_NAME:
        if cursor.dialect.has_bsd_brackets or not cursor.dialect.has_collating_elements:
            raise cursor.fault("bad-class" if mark == ":" else "bad-collation")
        raise cursor.fault("unclosed-bracket")
    cursor.position = end + 2
    return mark, name


def _range(cursor: Cursor, low_mark: str, low_name: str) -> tuple[str, str]:
    high_mark, high_name = _element(cursor)
    if high_mark in (":", "="):
        raise cursor.fault("bad-range")
    low, high = _character(cursor, low_mark, low_name), _character(cursor, high_mark, high_name)
    if cursor.alphabet.is_invalid(low) or cursor.alphabet.is_invalid(high):
        raise cursor.fault("bad-collation")
    if low > high and not cursor.dialect.allows_backward_range:
        raise cursor.fault("bad-range")
    return low, high


def _character(cursor: Cursor, mark: str, name: str) -> str:
    if not mark or len(cursor.alphabet.encode(name)) == 1:
        return name
    if cursor.dialect.has_bsd_brackets:
        from sya_expr.bre.names import CHARACTER_NAMES

        if len(char := CHARACTER_NAMES.get(name, name)) == 1:
            return char
    raise cursor.fault("bad-collation")
