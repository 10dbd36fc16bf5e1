r"""Reads a basic regular expression into a tree, in one pass and without recursion.

    pattern = branch ("\|" branch)*
    branch  = (anchor | atom repeat*)*
    atom    = character | "." | bracket | "\(" pattern "\)" | "\1" ... "\9" | "\w" | "\s" ...
    repeat  = "*" | "\+" | "\?" | "\{" least "," most "\}"

Much is special only in some places. A `*` with nothing to repeat is a plain character, and so are
a `^` that starts no branch and a `$` that ends none.
"""

from sya_expr.bre.nodes import Anchor, BackReference, CharSet, Group, Literal, Node, OneOf, Pattern, repeat
from sya_expr.text import CLASSES, is_raw_byte

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sya_expr.values import Context

_LARGEST_COUNT = 32767
_LONGEST_NAME = 31
_REPEATS = {"*": (0, None), r"\+": (1, None), r"\?": (0, 1)}
_ANCHORS = {r"\`": "^", r"\'": "$", r"\<": "<", r"\>": ">", r"\b": "b", r"\B": "B"}
_SHORTHANDS = {r"\w": ("_", "alnum"), r"\W": ("_", "alnum"), r"\s": ("", "space"), r"\S": ("", "space")}


def parse(pattern: str, context: "Context") -> Pattern:
    return Parser(pattern, context).parse()


class Parser:
    def __init__(self, pattern: str, context: "Context") -> None:
        self.pattern = pattern
        self.context = context
        self.position = 0
        self.any_character = CharSet(context.locale, negated=True)
        # The groups that a back-reference may name here: closed, and not in a rival branch.
        self.closed: set[int] = set()
        self.referenced: set[int] = set()

    def take(self) -> str:
        """The next character, or a backslash with the one after it. Empty at the end."""
        start = self.position
        self.position += 2 if self.pattern.startswith("\\", start) else 1
        return self.pattern[start : self.position]

    def sees(self, *texts: str) -> bool:
        return self.pattern.startswith(texts, self.position)

    def at_end(self) -> bool:
        return self.position >= len(self.pattern)

    def parse(self) -> Pattern:
        group = Group(0, 0)
        group_count = 0
        # What was closed before this group began, and in its earlier branches.
        before: set[int] = set()
        in_rivals: set[int] = set()
        enclosing = []
        while not self.at_end():
            start = self.position
            symbol = self.take()
            if symbol == r"\(":
                enclosing.append((group, before, in_rivals))
                group_count += 1
                group, before, in_rivals = Group(group_count, start), self.closed, set()
                continue
            if symbol == r"\|":
                group.branches.append([])
                in_rivals |= self.closed
                self.closed = before
                continue
            node: Node
            if symbol == r"\)":
                if not enclosing:
                    raise self.context.error("unopened-group")
                node = group
                group.close()
                self.closed = self.closed | in_rivals | ({group.number} if group.number <= 9 else set())
                group, before, in_rivals = enclosing.pop()
            else:
                node = self.atom(symbol, starts_branch=not group.branches[-1])
                node.start = start
            node.end = self.position
            group.branches[-1].append(node if isinstance(node, Anchor) else self.repeats(node))
        if enclosing:
            raise self.context.error("unclosed-group")
        group.close()
        return Pattern(group, group_count, self.referenced, self.any_character)

    def atom(self, symbol: str, starts_branch: bool) -> Node:
        if symbol == ".":
            return OneOf(self.any_character)
        if symbol == "[":
            return OneOf(self.bracket())
        if symbol == "^" and starts_branch:
            return Anchor("^")
        if symbol == "$" and (self.at_end() or self.sees(r"\)", r"\|")):
            return Anchor("$")
        if symbol == "\\":
            raise self.context.error("trailing-backslash")
        if symbol in _ANCHORS:
            return Anchor(_ANCHORS[symbol])
        if symbol in _SHORTHANDS:
            return OneOf(CharSet(self.context.locale, symbol.isupper(), *_SHORTHANDS[symbol]))
        if len(symbol) == 2 and "1" <= symbol[1] <= "9":
            number = int(symbol[1])
            if number not in self.closed:
                raise self.context.error("bad-back-reference")
            self.referenced.add(number)
            return BackReference(number)
        return Literal(symbol[-1])

    def repeats(self, node: Node) -> Node:
        while self.sees("*", r"\+", r"\?", r"\{"):
            symbol = self.take()
            node = repeat(node, *(_REPEATS.get(symbol) or self.interval()))
            node.end = self.position
        return node

    def interval(self) -> tuple[int, int | None]:
        """What follows `\\{`."""
        least, stop = self.count()
        most = least
        if stop == ",":
            most, stop = self.count()
            least = least or 0
        if least is None or stop == "," or (most is not None and most < least):
            raise self.context.error("bad-interval")
        if max(least, most or 0) > _LARGEST_COUNT:
            raise self.context.error("big-interval")
        return least, most

    def count(self) -> tuple[int | None, str]:
        """One side of an interval, and the comma or brace that ends it."""
        digits = ""
        while (symbol := self.take()) not in (",", r"\,", r"\}"):
            if not symbol:
                raise self.context.error("unclosed-interval")
            digits += "0" if symbol == r"\0" else symbol
        if not digits:
            return None, symbol[-1]
        if not (digits.isdigit() and digits.isascii()):
            raise self.context.error("bad-interval")
        return min(int(digits.lstrip("0")[:9] or "0"), _LARGEST_COUNT + 1), symbol[-1]

    def bracket(self) -> CharSet:
        """What follows `[`. A backslash is a plain character here, and so is a first `]`."""
        members = CharSet(self.context.locale, negated=self.sees("^"))
        self.position += members.negated
        if self.at_end():
            raise self.context.error("empty-bracket")
        first = self.position
        while self.position == first or not self.sees("]"):
            if self.position > first and self.sees("-") and not self.sees("-]"):
                raise self.context.error("bad-range")
            mark, name = self.bracket_element()
            if mark == ":":
                if name not in CLASSES:
                    raise self.context.error("bad-class")
                members.classes.add(name)
            elif mark != "=" and self.at_end():
                raise self.context.error("unclosed-bracket")
            elif mark != "=" and self.sees("-") and not self.sees("-]"):
                self.position += 1
                members.ranges.append(self.bracket_range(mark, name))
            elif not self.is_invalid(char := self.collating_element(mark, name)):
                members.chars.add(char)
        self.position += 1
        return members

    def bracket_element(self) -> tuple[str, str]:
        """A plain character with no mark, or the mark and the name of `[:a:]`, `[=a=]` or `[.a.]`."""
        if self.at_end():
            raise self.context.error("unclosed-bracket")
        start = self.position
        if not self.sees("[:", "[=", "[."):
            self.position += 1
            return "", self.pattern[start]
        mark = self.pattern[start + 1]
        end = self.pattern.find(mark + "]", start + 2)
        name = self.pattern[start + 2 : end]
        if end < 0 or len(self.context.locale.encode(name)) > _LONGEST_NAME:
            raise self.context.error("unclosed-bracket")
        self.position = end + 2
        return mark, name

    def bracket_range(self, low_mark: str, low_name: str) -> tuple[str, str]:
        high_mark, high_name = self.bracket_element()
        if high_mark in (":", "="):
            raise self.context.error("bad-range")
        low, high = self.collating_element(low_mark, low_name), self.collating_element(high_mark, high_name)
        if self.is_invalid(low) or self.is_invalid(high):
            raise self.context.error("bad-collation")
        return low, high

    def collating_element(self, mark: str, name: str) -> str:
        if mark and len(self.context.locale.encode(name)) != 1:
            raise self.context.error("bad-collation")
        return name

    def is_invalid(self, char: str) -> bool:
        return self.context.locale.multibyte and is_raw_byte(char)
