r"""Turns a pattern's tree into instructions for the matcher.

    a\|b      SPLIT L1;  a;  JUMP L2;  L1: b;  L2:
    \(a\)*    L1: SPLIT L2;  OPEN;  a;  CLOSE;  JUMP L1;  L2:
    [0-9]*    RUN

A SPLIT prefers the instruction after it, which is what makes repeats greedy and alternatives
left-first. Intervals are written out as copies, so nested ones multiply, and are limited.
"""

from sya_expr.bre.nodes import Anchor, BackReference, CharSet, Group, Literal, Node, OneOf, Pattern, Repeat
from sya_expr.errors import FAILED, ExprError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

    from sya_expr.values import Context

    # An opcode and three operands, whose types depend on it.
    Instruction = tuple[int, Any, Any, Any]
    # A method writes one node, and yields each child when its turn comes, instead of recursing.
    # With the child goes whether this is its first copy.
    Children = Iterator[tuple[Node, bool]]

TEXT = 0  # the text, its length
ONE = 1  # the members
RUN = 2  # the members, least, most
SPLIT = 3  # where the second choice starts, the number of this choice
JUMP = 4  # where to
OPEN = 5  # the group, its place among the referenced groups or None
CLOSE = 6  # the same, and whether an empty capture gives way to an earlier one
RECALL = 7  # the group's place among the referenced groups
ANCHOR = 8  # the symbol
ACCEPT = 9

MOST_NODES = 500_000
# GNU's order of trying an interval takes time quadratic in its count. Past this, POSIX's is used.
_MOST_COUNTED_DOWN = 1000
_MOST_COPIED = 10_000


def _is_nothing(node: Node) -> bool:
    while isinstance(node, Repeat) and node.most != 0:
        node = node.body
    return isinstance(node, Repeat)


class Program:
    """The `code` of a pattern, and what the matcher has to know about it."""

    def __init__(self, pattern: Pattern, context: "Context") -> None:
        self.locale = context.locale
        self.group_count = pattern.group_count
        self.referenced = sorted(pattern.referenced)
        self.code: list[Instruction] = []
        self.choice_count = 0
        self.has_anchors = False
        # How many loops around the node at hand can go round without reading a character.
        self._idle_loops = 0
        self._single_characters: dict[str, CharSet] = {}

        pending = [self._group(pattern.root, True)]
        for _ in range(2 * MOST_NODES):
            if child := next(pending[-1], None):
                pending.append(self._node(*child))
            elif len(pending) > 1:
                pending.pop()
            else:
                break
        else:
            raise ExprError("limit", f"pattern expands past the limit of {MOST_NODES:,} parts", FAILED)
        self._emit(ACCEPT)
        self.next_text = self._find_next_texts()

    def _emit(self, opcode: int, first: object = None, second: object = None, third: object = None) -> int:
        self.code.append((opcode, first, second, third))
        return len(self.code) - 1

    def _split(self) -> int:
        self.choice_count += 1
        return self._emit(SPLIT, None, self.choice_count - 1)

    def _land(self, address: int) -> None:
        """Points the SPLIT or JUMP at `address` to the next instruction to be written."""
        opcode, _, choice, _ = self.code[address]
        self.code[address] = (opcode, len(self.code), choice, None)

    def _node(self, node: Node, first_copy: bool) -> "Children":
        if isinstance(node, Literal):
            self._emit(TEXT, node.char, 1)
        elif isinstance(node, OneOf):
            self._emit(ONE, node.members)
        elif isinstance(node, Anchor):
            self.has_anchors = True
            self._emit(ANCHOR, node.symbol)
        elif isinstance(node, BackReference):
            self._emit(RECALL, self.referenced.index(node.number))
        elif isinstance(node, Group):
            yield from self._group(node, first_copy)
        elif isinstance(node, Repeat):
            yield from self._repeat(node, first_copy)

    def _group(self, group: Group, first_copy: bool) -> "Children":
        place = self.referenced.index(group.number) if group.number in self.referenced else None
        if self._records(group):
            self._emit(OPEN, group.number, place)
        branches = group.branches
        if len(branches) > 1 and all(_is_nothing(node) for node in branches[0]):
            branches = [branches[1], [], *branches[2:]]  # GNU tries an empty first branch second
        exits = []
        for branch in branches[:-1]:
            split = self._split()
            yield from self._sequence(branch, first_copy)
            exits.append(self._emit(JUMP))
            self._land(split)
        yield from self._sequence(branches[-1], first_copy)
        for jump in exits:
            self._land(jump)
        if self._records(group):
            self._emit(CLOSE, group.number, place, False)

    def _records(self, group: Group) -> bool:
        return group.number == 1 or group.number in self.referenced

    def _sequence(self, nodes: list[Node], first_copy: bool) -> "Children":
        text = ""
        for node in nodes:
            if isinstance(node, Literal):
                text += node.char
                continue
            if text:
                self._emit(TEXT, text, len(text))
                text = ""
            yield node, first_copy
        if text:
            self._emit(TEXT, text, len(text))

    def _repeat(self, repeat: Repeat, first_copy: bool) -> "Children":
        body, least, most = repeat.body, repeat.least, repeat.most
        # A RUN cannot be entered again where it stopped, which an idle loop would need.
        if isinstance(body, Literal | OneOf) and (least or not self._idle_loops):
            self._emit(RUN, self._members(body), least, most)
            return

        if most is None and least == 1 and len(self.code) > _MOST_COPIED:
            # `x\+` is `xx*`, but nested copies double at each level. Entering the loop is linear.
            jump = self._emit(JUMP)
            self.code[jump] = (JUMP, jump + 2, None, None)
            least = 0
        for copy in range(least):
            yield body, first_copy and copy == 0

        if most is None:
            split = self._split()
            self._idle_loops += not body.shortest
            yield from self._optional(repeat, 0, first_copy)
            self._idle_loops -= not body.shortest
            self._emit(JUMP, split)
            self._land(split)
        elif most - least <= _MOST_COUNTED_DOWN:
            # ((x? x)? x)? tries the highest count first.
            splits = [self._split() for _ in range(most - least)]
            for copy, split in enumerate(reversed(splits)):
                yield from self._optional(repeat, copy, first_copy)
                self._land(split)
        else:
            # (x (x x?)?)? makes each round as long as it can be.
            splits = []
            for copy in range(most - least):
                splits.append(self._split())
                yield from self._optional(repeat, copy, first_copy)
            for split in splits:
                self._land(split)

    def _optional(self, repeat: Repeat, copy: int, first_copy: bool) -> "Children":
        r"""A round that may be left out. If it is empty, `\(a*\)*` keeps the round before it."""
        yield repeat.body, first_copy and copy == 0 and repeat.least == 0
        # Without back-references, GNU does that only for the first such copy of a group.
        gives_way = self.referenced or (first_copy and copy == 0)
        if gives_way and isinstance(repeat.body, Group) and self._records(repeat.body):
            self.code[-1] = (*self.code[-1][:3], True)

    def _members(self, node: Literal | OneOf) -> CharSet:
        if isinstance(node, OneOf):
            return node.members
        if node.char not in self._single_characters:
            self._single_characters[node.char] = CharSet(self.locale, chars=node.char)
        return self._single_characters[node.char]

    def _find_next_texts(self) -> list[str]:
        """For each address, the character that the subject must have there, or "" if not known."""
        texts = [""] * len(self.code)
        for address in reversed(range(len(self.code))):
            opcode, text, _, _ = self.code[address]
            if opcode == TEXT:
                texts[address] = text[0]
            elif opcode in (OPEN, CLOSE):
                texts[address] = texts[address + 1]
        return texts
