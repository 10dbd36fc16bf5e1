r"""Turns a pattern's tree into instructions for the matcher.

    a\|b      SPLIT L1;  a;  JUMP L2;  L1: b;  L2:
    \(a\)*    L1: SPLIT L2;  OPEN;  a;  CLOSE;  JUMP L1;  L2:
    [0-9]*    RUN

A SPLIT prefers the instruction after it, which is what makes repeats greedy and alternatives
left-first. A counted group is written out with a copy for each round, so nested counts multiply.

Which rounds are tried first decides what a group captures. GNU has habits of its own there, and much of
this module copies them.
"""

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
    Repeat,
    WordCharacters,
    is_nothing,
    too_many_nodes,
)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from sya_expr.dialects import Dialect
    from sya_expr.text import Locale

    # A method writes one node, and yields each child when its turn comes, instead of recursing.
    # With the child goes `first_copy`: whether it is in the first copy of each repeat around it.
    Children = Iterator[tuple[Node, bool]]

TEXT = 0  # this `text`
ONE = 1  # one of the `members`
RUN = 2  # from `least` to `most` of the `members`
LAST_RUN = 3  # a RUN that only the end of the pattern follows, so giving back cannot help
SPLIT = 4  # go on, or else to `target`. Each has the number of its `choice`
JUMP = 5  # go to `target`
OPEN = 6  # `group` starts. It has a `slot` if a back-reference names it
CLOSE = 7  # `group` ends. If it `gives_way`, an empty capture leaves an earlier one standing
RECALL = 8  # the text in `slot`
ANCHOR = 9  # the symbol in `text` has to hold at this position
ACCEPT = 10

# GNU's order of rounds can take time quadratic in their number. For more than these, POSIX's is used.
_MOST_ROUNDS_IN_GNUS_ORDER = 1000
# `x\+` is written as `xx*`, which doubles the code of all that is nested in it.
_MOST_DOUBLINGS = 3


class Instruction:
    """Its opcode says which of the fields it has."""

    text = ""
    members: CharSet
    least = target = choice = group = 0
    most: int | None = None
    slot: int | None = None
    gives_way = False
    next_round: int | None = None  # of a SPLIT that may end a counted repeat, for the automaton

    def __init__(self, opcode: int, fields: "dict[str, object]") -> None:
        self.opcode = opcode
        for name in fields:
            setattr(self, name, fields[name])


def _last_literal(root: Group) -> str:
    """A character that every match holds. Its absence is the commonest way for a hard match to fail."""
    literals = [node for node in root.branches[0] if isinstance(node, Literal)]
    return literals[-1].char if literals and len(root.branches) == 1 else ""


class Program:
    """The `code` of a pattern, and what the matcher has to know about it."""

    def __init__(self, pattern: Pattern, dialect: "Dialect", alphabet: "Locale") -> None:
        self.locale = alphabet
        self.dialect = dialect
        self.word_characters = WordCharacters(alphabet, chars="_", class_name="alnum")
        self._as_gnu = dialect.has_gnu_captures
        self.group_count = pattern.group_count
        self.any_character = pattern.any_character
        self.referenced = sorted(pattern.referenced)
        self.code: list[Instruction] = []
        # The start and the end of each round that may be empty. With a direct move from one to the other,
        # the automaton crosses a row of such rounds in a few shifts.
        self.empty_rounds: list[tuple[int, int]] = []
        self.choice_count = 0
        self.has_branches = False
        # How many loops around the node at hand can go round without reading a character.
        self._idle_loops = 0
        self._doublings = 0  # how many repeats around it have written their body twice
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
            raise too_many_nodes()
        self._emit(ACCEPT)
        self._look_ahead()
        # Roughly, with each count on one character written out. The automaton's work grows with it.
        self.written_out_length = sum(instruction.most or 1 for instruction in self.code)
        self.required_text = _last_literal(pattern.root)
        anchors = {instruction.text for instruction in self.code if instruction.opcode == ANCHOR}
        self.may_avoid_anchors = self._as_gnu and bool(anchors if self.choice_count else anchors - {"^", "$"})

    @property
    def records_anything(self) -> bool:
        return any(instruction.opcode == OPEN for instruction in self.code)

    @property
    def omits_first_group(self) -> bool:
        return not any(instruction.opcode == OPEN and instruction.group == 1 for instruction in self.code)

    def anchor_holds(self, symbol: str, subject: str, position: int) -> bool:
        if symbol == "^":
            return position == 0
        if symbol == "$":
            return position == len(subject)
        if symbol in "bB" and position in (0, len(subject)) and self.dialect.edges_are_boundaries:
            return symbol == "b"
        word_before = position > 0 and self.word_characters[subject[position - 1]]
        word_after = position < len(subject) and self.word_characters[subject[position]]
        if symbol == "b":
            return word_before != word_after
        if symbol == "B":
            return word_before == word_after
        if symbol == "<":
            return word_after and not word_before
        return word_before and not word_after

    def _emit(self, opcode: int, **fields: object) -> int:
        self.code.append(Instruction(opcode, fields))
        return len(self.code) - 1

    def _split(self) -> int:
        self.choice_count += 1
        return self._emit(SPLIT, choice=self.choice_count - 1)

    def _land(self, address: int) -> None:
        """Points the SPLIT or JUMP at `address` to the next instruction to be written."""
        self.code[address].target = len(self.code)

    def _node(self, node: Node, first_copy: bool) -> "Children":
        if isinstance(node, Literal):
            self._emit(TEXT, text=node.char)
        elif isinstance(node, OneOf):
            self._emit(ONE, members=node.members, least=1, most=1)
        elif isinstance(node, Anchor):
            self._emit(ANCHOR, text=node.symbol)
        elif isinstance(node, BackReference):
            self._emit(RECALL, slot=self.referenced.index(node.number))
        elif isinstance(node, Group):
            yield from self._group(node, first_copy)
        elif isinstance(node, Repeat):
            yield from self._repeat(node, first_copy)

    def _group(self, group: Group, first_copy: bool) -> "Children":
        slot = self.referenced.index(group.number) if group.number in self.referenced else None
        if self._records(group):
            self._emit(OPEN, group=group.number, slot=slot)
        branches = group.branches
        self.has_branches |= len(branches) > 1
        if len(branches) > 1 and all(is_nothing(node) for node in branches[0]):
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
            self._emit(CLOSE, group=group.number, slot=slot)

    def _records(self, group: Group) -> bool:
        return group.number == 1 or group.number in self.referenced

    def _sequence(self, nodes: list[Node], first_copy: bool) -> "Children":
        """Neighbours share an instruction where they can: `abc` is one TEXT, and `..*` one RUN."""
        before: Instruction | None = None
        for node in nodes:
            if isinstance(node, Literal) and before and before.opcode == TEXT:
                before.text += node.char
                continue
            yield node, first_copy
            if not (isinstance(node, Literal | OneOf) or (isinstance(node, Repeat) and self._is_run(node))):
                before = None
                continue
            new = self.code[-1]
            if before and TEXT not in (before.opcode, new.opcode) and before.members is new.members:
                before.opcode, before.least = RUN, before.least + new.least
                before.most = before.most and new.most and before.most + new.most
                self.code.pop()
            before = self.code[-1]

    def _is_run(self, repeat: Repeat) -> bool:
        # A RUN cannot be entered again where it stopped, which an idle loop would need.
        may_run = repeat.most != 0 and (repeat.least > 0 or not self._idle_loops)
        return may_run and isinstance(repeat.body, Literal | OneOf)

    def _repeat(self, repeat: Repeat, first_copy: bool) -> "Children":
        body, least, most = repeat.body, repeat.least, repeat.most
        if self._is_run(repeat):
            self._emit(RUN, members=self._members(body), least=least, most=most)
            return

        if most is None:
            yield from self._endless(repeat, first_copy)
            return
        yield from self._required_rounds(body, least, first_copy)
        if most == least:
            return
        if most - least <= _MOST_ROUNDS_IN_GNUS_ORDER and self._as_gnu:
            yield from self._most_rounds_first(repeat, most - least, first_copy)
        else:
            yield from self._longest_rounds_first(repeat, most - least, first_copy)

    def _required_rounds(self, body: Node, count: int, first_copy: bool) -> "Children":
        for copy in range(count):
            start = len(self.code)
            yield body, first_copy and copy == 0
            if body.may_be_empty:
                self.empty_rounds.append((start, len(self.code)))

    def _endless(self, repeat: Repeat, first_copy: bool) -> "Children":
        """The required rounds, and then a loop."""
        body, least = repeat.body, repeat.least
        if least == 1 and self._doublings >= _MOST_DOUBLINGS:
            # In place of a copy for the first round, jump into the loop, past the SPLIT that comes next.
            self._emit(JUMP, target=len(self.code) + 2)
            least = 0
        doublings = self._doublings
        if least > 0:
            self._doublings += 1
        yield from self._required_rounds(body, least, first_copy)
        yield from self._loop(repeat, first_copy)
        self._doublings = doublings

    def _loop(self, repeat: Repeat, first_copy: bool) -> "Children":
        body = repeat.body
        may_idle = body.shortest == 0
        idle_loops = self._idle_loops
        if may_idle:
            self._idle_loops += 1
        split = self._split()
        yield from self._optional_round(repeat, 0, first_copy)
        self._emit(JUMP, target=split)
        self._land(split)
        self._idle_loops = idle_loops
        if may_idle and isinstance(body, Group) and self.dialect.empty_round_counts:
            # FreeBSD ends on an empty round, so there `aab : '\(a*\)*b'` captures nothing.
            self._emit(OPEN, group=body.number)
            self._emit(CLOSE, group=body.number)

    def _most_rounds_first(self, repeat: Repeat, count: int, first_copy: bool) -> "Children":
        r"""GNU's order tries xxx, then xx, then x, then none. So `aaaa : '\(a\{1,2\}\)\{0,3\}'` is `a`.

        To make fewer rounds, a path jumps to a later copy, and goes through all the rest:

            SPLIT END;  SPLIT L1;  x;  JUMP X1;  L1: SPLIT L2;  X1: x;  L2: x;  END:
        """
        skip_all = self._split()
        start_later = self._split() if count > 1 else None
        for copy in range(count):
            start = len(self.code)
            yield from self._optional_round(repeat, copy, first_copy)
            if start_later is None:
                break
            if copy < count - 2:
                self._emit(JUMP, target=len(self.code) + 2)  # past the next SPLIT
                self._land(start_later)
                start_later = self._split()
            else:  # the next copy is the last, so there is no later one to choose
                self._land(start_later)
                start_later = None
            if repeat.body.may_be_empty:
                self.empty_rounds.append((start, len(self.code)))
        self._land(skip_all)

    def _longest_rounds_first(self, repeat: Repeat, count: int, first_copy: bool) -> "Children":
        r"""POSIX's order makes each round as long as it can be. So `aaaa : '\(a\{1,2\}\)\{0,3\}'` is `aa`.

        A path may stop after any round:

            SPLIT END;  x;  SPLIT END;  x;  SPLIT END;  x;  END:
        """
        splits = []
        for copy in range(count):
            split = self._split()
            yield from self._optional_round(repeat, copy, first_copy)
            self.code[split].next_round = len(self.code)
            splits.append(split)
        for split in splits:
            self._land(split)

    def _optional_round(self, repeat: Repeat, copy: int, first_copy: bool) -> "Children":
        r"""The body of a round that may be left out. The caller writes its SPLIT.

        If such a round is empty, the capture of the round before stands: `aab : '\(a*\)*b'` is `aa`.
        """
        is_first_optional = first_copy and copy == 0
        has_required_rounds = repeat.least > 0  # then one of those was the body's first copy
        yield repeat.body, is_first_optional and not has_required_rounds
        # GNU lets only the first optional round give way like that.
        gives_way = is_first_optional or not self._as_gnu
        if gives_way and isinstance(repeat.body, Group) and self._records(repeat.body):
            self.code[-1].gives_way = True

    def _members(self, node: Node) -> CharSet:
        if isinstance(node, OneOf):
            return node.members
        assert isinstance(node, Literal)
        if node.char not in self._single_characters:
            self._single_characters[node.char] = CharSet(self.locale, chars=node.char)
        return self._single_characters[node.char]

    def _look_ahead(self) -> None:
        """Spares the matcher the stops of a RUN that what follows would refuse at once."""
        # For each address, the character that the subject must have there, or "" if not known.
        self.next_text = [""] * len(self.code)
        at_end = True
        for address in reversed(range(len(self.code) - 1)):
            instruction = self.code[address]
            opcode = instruction.opcode
            if opcode == TEXT:
                self.next_text[address] = instruction.text[0]
            elif opcode in (OPEN, CLOSE):
                self.next_text[address] = self.next_text[address + 1]
            elif opcode == JUMP and instruction.target > address:
                self.next_text[address] = self.next_text[instruction.target]
            elif opcode == RUN and at_end:
                instruction.opcode = LAST_RUN
            at_end = at_end and (opcode == CLOSE or (opcode, instruction.text) == (ANCHOR, "$"))
