r"""Reads a basic regular expression into a tree, in one pass and without recursion.

    pattern = branch ("\|" branch)*
    branch  = (anchor | atom repeat*)*
    atom    = character | "." | bracket | "\(" pattern "\)" | "\1" ... "\9" | "\w" | "\s" ...
    repeat  = "*" | "\+" | "\?" | "\{" least "," most "\}"

Much is special only in some places. A `*` with nothing to repeat is a plain character, and so are
a `^` that starts no branch and a `$` that ends none.
"""

from sya_expr.bre.brackets import Cursor, read_bracket
from sya_expr.bre.nodes import (
    MOST_NODES,
    Anchor,
    BackReference,
    CharSet,
    Group,
    Literal,
    Node,
    OneOf,
    Pattern,
    is_nothing,
    repeat,
    too_many_nodes,
)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sya_expr.dialects import Dialect
    from sya_expr.text import Locale

_DIGITS = "0123456789"
_REPEATS = {"*": (0, None), r"\+": (1, None), r"\?": (0, 1)}
_TEXT_ANCHORS = {r"\`": "^", r"\'": "$"}
_CONTROLS = {r"\t": "\t", r"\n": "\n", r"\r": "\r", r"\f": "\f", r"\a": "\a", r"\e": "\x1b"}
_SHORTHANDS = {r"\w": ("_", "alnum"), r"\W": ("_", "alnum"), r"\s": ("", "space"), r"\S": ("", "space")}


def parse(pattern: str, dialect: "Dialect", alphabet: "Locale") -> Pattern:
    return Parser(pattern, dialect, alphabet).parse()


class Parser(Cursor):
    def __init__(self, pattern: str, dialect: "Dialect", alphabet: "Locale") -> None:
        super().__init__(pattern, dialect, alphabet)
        self.gnu = dialect.has_gnu_escapes
        self.any_character = CharSet(alphabet, negated=True)
        # The groups that a back-reference may name here: closed, and not in a rival branch.
        self.closed: set[int] = set()
        self.referenced: set[int] = set()

    def parse(self) -> Pattern:
        if len(self.pattern) > 2 * MOST_NODES:
            raise too_many_nodes()
        if not self.pattern and not self.dialect.allows_empty_pattern:
            raise self.fault("empty-pattern")
        if self.dialect.refuses_invalid_bytes and any(map(self.alphabet.is_invalid, self.pattern)):
            raise self.fault("invalid-byte")
        group = Group(0, 0)
        group_count = 0
        # What was closed before this group began, and in its earlier branches.
        before: set[int] = set()
        in_rivals: set[int] = set()
        enclosing = []
        parts = 0
        while not self.at_end():
            if (parts := parts + 1) > MOST_NODES:
                raise too_many_nodes()
            start = self.position
            symbol = self.take()
            if symbol == r"\(":
                enclosing.append((group, before, in_rivals))
                group_count += 1
                group, before, in_rivals = Group(group_count, start), self.closed, set()
                continue
            if symbol == r"\|" and self.gnu:
                group.branches.append([])
                in_rivals |= self.closed
                self.closed = before
                continue
            node: Node
            if symbol == r"\)":
                if not enclosing:
                    raise self.fault("unopened-group")
                node = group
                self.close(group)
                self.closed = self.closed | in_rivals | ({group.number} if group.number <= 9 else set())
                group, before, in_rivals = enclosing.pop()
            else:
                node = self.atom(symbol, starts_branch=not group.branches[-1])
                node.start = start
            node.end = self.position
            group.branches[-1].append(self.repeats(node) if self.may_repeat(node) else node)
        if enclosing:
            raise self.fault("unclosed-group")
        if max(self.referenced, default=0) > group_count:
            raise self.fault("bad-back-reference")
        self.close(group)
        return Pattern(group, group_count, self.referenced, self.any_character)

    def close(self, group: Group) -> None:
        group.close()
        if (
            not self.dialect.allows_empty_result
            and group.branches[0]
            and all(map(is_nothing, group.branches[0]))
        ):
            raise self.fault("empty-pattern")

    def may_repeat(self, node: Node) -> bool:
        if not isinstance(node, Anchor):
            return True
        return self.dialect.repeats_anchors and (node.symbol != "^" or (self.gnu and not self.sees("*")))

    def escape(self, symbol: str) -> Node:
        """A backslash and one character, if that is no group, repeat or back-reference."""
        dialect, char = self.dialect, symbol[1]
        if (char in "<>" and dialect.has_word_edges) or (char in "bB" and self.gnu):
            return Anchor(char)
        if symbol in _TEXT_ANCHORS and dialect.has_text_anchors:
            return Anchor(_TEXT_ANCHORS[symbol])
        if symbol in _SHORTHANDS and self.gnu:
            return OneOf(CharSet(self.alphabet, char.isupper(), *_SHORTHANDS[symbol]))
        if dialect.refuses_letter_escapes and (char in "`'" or self.alphabet.in_class(char, "alpha")):
            raise self.fault("trailing-backslash")
        if not dialect.has_perl_escapes:
            return Literal(char)
        if char in "+?":
            raise self.fault("bad-repeat")
        if char in "dD":
            return OneOf(CharSet(self.alphabet, char == "D", "", "digit"))
        return Literal(self.code_point() if char == "x" else _CONTROLS.get(symbol, char))

    def code_point(self) -> str:
        """What follows `\\x`: two hexadecimal digits at most, or eight in braces."""
        is_braced = self.sees("{")
        start = self.position = self.position + is_braced
        while self.position < start + (8 if is_braced else 2) and self.sees(*"0123456789abcdefABCDEF"):
            self.position += 1
        code = int(self.pattern[start : self.position] or "0", 16)
        if is_braced and self.take() != "}":
            raise self.fault("unclosed-code")
        return chr(min(code, 0x10FFFF))

    def atom(self, symbol: str, starts_branch: bool) -> Node:
        if symbol == ".":
            return OneOf(self.any_character)
        if symbol == "[" and self.dialect.has_bsd_brackets and self.sees("[:<:]]", "[:>:]]"):
            self.position += len("[:<:]]")
            return Anchor(self.pattern[self.position - 4])
        if symbol == "[":
            return OneOf(read_bracket(self))
        if symbol == "^" and starts_branch:
            return Anchor("^")
        if symbol == "$" and (self.at_end() or self.sees(r"\)") or (self.gnu and self.sees(r"\|"))):
            return Anchor("$")
        if symbol == "\\":
            raise self.fault("trailing-backslash")
        if symbol == r"\{" and not self.dialect.allows_stray_repeats:
            if self.dialect.reserves_star_plus:
                self.interval()  # for Apple's library, a fault inside it comes first
            raise self.fault("bad-repeat")
        if len(symbol) == 2 and "1" <= symbol[1] <= "9":
            number = int(symbol[1])
            if number not in self.closed and not self.dialect.has_lax_references:
                raise self.fault("bad-back-reference")
            self.referenced.add(number)
            return BackReference(number)
        return self.escape(symbol) if len(symbol) == 2 else Literal(symbol)

    def repeats(self, node: Node) -> Node:
        while self.sees("*", r"\{") or (self.gnu and self.sees(r"\+", r"\?")):
            symbol = self.take()
            node = repeat(node, *(_REPEATS.get(symbol) or self.interval()))
            node.end = self.position
            if not self.dialect.stacks_repeats:
                # Apple's library keeps `*\+` for later use, though `\+` alone is a plain character.
                if self.sees("*") or (symbol == "*" and self.dialect.reserves_star_plus and self.sees(r"\+")):
                    raise self.fault("bad-repeat")
                if self.sees(r"\{"):
                    break
        return node

    def interval(self) -> tuple[int, int | None]:
        """What follows `\\{`."""
        if self.dialect.has_strict_intervals:
            self.check_interval()
        least, stop = self.count()
        most = least
        if stop == ",":
            most, stop = self.count()
            least = least or 0
        if least is None or stop == "," or (most is not None and most < least):
            raise self.fault("bad-interval")
        if max(least, most or 0) > self.dialect.largest_count:
            raise self.fault("big-interval")
        return least, most

    def check_interval(self) -> None:
        """Apple's library needs the first count, and stops at the first character that is out of place."""
        end = self.pattern.find("}", self.position)
        rest = self.pattern[self.position : end + 1 or None]
        after = rest.lstrip(_DIGITS)
        if rest and after == rest:
            raise self.fault("bad-interval")
        after = after.removeprefix(",").lstrip(_DIGITS)
        if after not in ("", "\\") and not after.startswith(r"\}"):
            raise self.fault("bad-interval")

    def count(self) -> tuple[int | None, str]:
        """One side of an interval, and the comma or brace that ends it."""
        digits = ""
        while (symbol := self.take()) not in (",", r"\,", r"\}"):
            if not symbol:
                raise self.fault("unclosed-interval")
            digits += "0" if symbol == r"\0" else symbol
        if not digits:
            return None, symbol[-1]
        if not (digits.isdigit() and digits.isascii()):
            raise self.fault("bad-interval")
        return int(digits.lstrip("0")[:9] or "0"), symbol[-1]
