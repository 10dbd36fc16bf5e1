"""The tree of a parsed pattern."""

from sya_expr.errors import FAILED, ExprError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sya_expr.text import Locale

# Longer than any subject. Nested counts are capped here, or they would be slow to multiply.
_ENDLESS = 1 << 60
_MOST_ANSWERS = 256
MOST_NODES = 250_000


def too_many_nodes() -> ExprError:
    return ExprError("limit", f"pattern expands past the limit of {MOST_NODES:,} parts", FAILED)


class Node:
    """Stands for `pattern[start:end]`, and matches no fewer than `shortest` characters."""

    start = 0
    end = 0
    shortest = 0
    may_be_empty = False  # anywhere, so not thanks to an anchor or a back-reference


class CharSet(dict[str, bool]):
    """Says whether a character is a member. The first answers are remembered."""

    def __init__(
        self, locale: "Locale", negated: bool = False, chars: str = "", class_name: str = ""
    ) -> None:
        self.locale = locale
        self.negated = negated
        self.chars = set(chars)
        self.classes = {class_name} if class_name else set()
        self.ranges: list[tuple[str, str]] = []

    def __missing__(self, char: str) -> bool:
        if self.locale.is_invalid(char):
            # Not even `.` matches an invalid byte. Only the byte itself does.
            member = char in self.chars and not self.negated
        else:
            member = self.negated != (
                char in self.chars
                or any(low <= char <= high for low, high in self.ranges)
                or any(self.locale.in_class(char, name) for name in self.classes)
            )
        if len(self) < _MOST_ANSWERS or char.isascii():
            self[char] = member
        return member


class WordCharacters(CharSet):
    """As the word anchors see them: GNU judges an invalid byte as if it were Latin-1."""

    def __missing__(self, char: str) -> bool:
        return self[chr(ord(char) & 0xFF)] if self.locale.is_invalid(char) else super().__missing__(char)


class Literal(Node):
    shortest = 1

    def __init__(self, char: str) -> None:
        self.char = char


class OneOf(Node):
    shortest = 1

    def __init__(self, members: CharSet) -> None:
        self.members = members


class Anchor(Node):
    """Matches at a position, and takes no character. The `symbol` is one of ^ $ < > b B."""

    def __init__(self, symbol: str) -> None:
        self.symbol = symbol


class BackReference(Node):
    def __init__(self, number: int) -> None:
        self.number = number


class Group(Node):
    """Alternatives, each a sequence of nodes. The whole pattern is group 0."""

    def __init__(self, number: int, start: int) -> None:
        self.number = number
        self.start = start
        self.branches: list[list[Node]] = [[]]

    def close(self) -> None:
        self.shortest = min([sum([node.shortest for node in branch]) for branch in self.branches])
        self.may_be_empty = any(all(node.may_be_empty for node in branch) for branch in self.branches)


class Repeat(Node):
    """From `least` to `most` of `body`, or any number from `least` if `most` is None."""

    def __init__(self, body: Node, least: int, most: int | None) -> None:
        self.body = body
        self.least = least
        self.most = most
        self.start = body.start
        self.shortest = min(body.shortest * least, _ENDLESS)
        self.may_be_empty = least == 0 or body.may_be_empty


def repeat(body: Node, least: int, most: int | None) -> Repeat:
    r"""A Repeat. `a\{1,9\}\{1,9\}` becomes `a\{1,81\}`, as any two do that leave no count out."""
    if (
        isinstance(body, Repeat)
        and isinstance(body.body, Literal | OneOf)
        and (body.least <= 1 or least == most)
    ):
        if most != 0:
            most = body.most and most and min(body.most * most, _ENDLESS)
        return Repeat(body.body, min(body.least * least, _ENDLESS), most)
    return Repeat(body, least, most)


class Pattern:
    def __init__(self, root: Group, group_count: int, referenced: set[int], any_character: CharSet) -> None:
        self.root = root
        self.group_count = group_count
        self.referenced = referenced
        self.any_character = any_character  # the members of every `.`


def is_nothing(node: Node) -> bool:
    r"""Whether `\{0\}` has taken it away."""
    while isinstance(node, Repeat) and node.most != 0:
        node = node.body
    return isinstance(node, Repeat)
