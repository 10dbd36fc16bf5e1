"""Writes a call as `expr` that prints the same in every dialect, and what it printed before."""

from itertools import combinations
from typing import NamedTuple

from sya_expr.bre.nodes import Anchor, Pattern
from sya_expr.doctor.calls.call import Call
from sya_expr.doctor.calls.edits import as_one_word, as_written, changes_in_quotes, edit
from sya_expr.doctor.calls.queries import ARITHMETIC, COMPARISONS
from sya_expr.doctor.hosts.source_map import NO_FIX
from sya_expr.doctor.rewriting.operands import (
    CANNOT_BE_SPELLED,
    MAY_HOLD_OPERATORS,
    Declined,
    Rewrite,
    could_be_syntax,
    field_of,
    has_side_effects,
    integer_of,
    literal_of,
    pattern_of,
    prefix_of,
    reads_status,
    tree_of,
)
from sya_expr.doctor.rewriting.patterns import (
    PortableWriter,
    bracket,
    escapes_in,
    leading_text,
    without_start,
)
from sya_expr.doctor.shell.fields import Field, has_braces_or_tilde
from sya_expr.doctor.shell.special_names import is_special
from sya_expr.doctor.shell.syntax import Hole, Variable
from sya_expr.quoting import quote
from sya_expr.tree import Node, walk

_OR, _SUM, _MATCH, _ATOM = 1, 4, 6, 9
_LARGEST_COUNT = 255

ARE_INTEGERS = (
    "a value in arithmetic, or compared with a number, is a plain integer, and all stays within 64 bits"
)
ARE_PLAIN = (
    "a value that may be a number or text, in a comparison, | or &, spells no operator and has no padding"
)
IS_PORTABLE = "a pattern in a variable is portable"
HAS_NO_PADDING = "a text that had no quotes has no blanks around it, which the shell used to drop"
ARE_POSITIONS = "the position and the length of a substr are integers"


class Words(NamedTuple):
    """Part of an expression, as shell words."""

    text: str
    precedence: int = _ATOM
    may_start_with_dash: bool = False
    is_capture: bool = False

    def at(self, precedence: int) -> str:
        return self.text if self.precedence >= precedence else rf"\( {self.text} \)"


def to_posix(call: Call, is_loose: bool = False) -> Rewrite:
    """`is_loose` also writes what is right only for well-formed values. A portable call gets no edits."""
    root = tree_of(call)
    if not root.children and call.fields[root.token.index].expansions:
        raise Declined(MAY_HOLD_OPERATORS)
    writer = _Writer(call, root, is_loose)
    words = writer.root(root)
    if ARE_PLAIN in writer.assumptions and not (is_loose or writer.has_changed):
        raise Declined("a value may be a number or text, and no guard suits both")
    text = writer.after_options(words, root)
    if not writer.has_changed:
        return Rewrite(NO_FIX)
    start, end = call.words[0].span[0], call.words[-1].span[1]
    edits = edit(call.command, (start, end), text)
    if not edits or any(start < redirect.span[0] < end for redirect in call.targets):
        raise Declined(CANNOT_BE_SPELLED)
    return Rewrite(edits, sorted(writer.assumptions))


class _Writer:
    def __init__(self, call: Call, root: Node, is_loose: bool) -> None:
        self.call = call
        self.is_loose = is_loose
        leaves = [call.proven_arguments[node.token.index] for node, _, _ in walk(root) if not node.children]
        self.has_only_naturals = all(
            leaf.text.isdigit() or (leaf.range and leaf.range.low >= 0) for leaf in leaves
        )
        self.has_changed = any(step.action == "drop" for step in call.record.steps)
        self.assumptions: set[str] = set()

    def root(self, root: Node) -> Words:
        if root.children and root.token.text in (":", "match"):
            return self.match(root, only_truth=self.call.is_discarded)
        return self.node(root)

    def after_options(self, words: Words, root: Node) -> str:
        if not words.may_start_with_dash or self.has_only_naturals:
            return words.text
        self.has_changed = True  # FreeBSD would take it for an option
        if root.children and root.token.text in ARITHMETIC:
            return f"0 + {words.text}"
        return rf"\( {words.text} \)"

    def substitution(self, command: str) -> str:
        """Moves some of the call's words into a subshell."""
        call = self.call
        if call.command.assignments or call.has_wrapper or call.name.literal is None:
            raise Declined("it needs a second call, which would lack what stands before this one")
        if has_side_effects(call) or reads_status(call) or call.redirects_errors:
            raise Declined("it needs a second call, which would change a variable, a $? or a redirection")
        self.has_changed = True
        return f"$({command})"

    def second_call(self, node: Node) -> str:
        words = self.after_options(self.node(node), node)
        return self.substitution(f"{self.call.name.source} {words}")

    def node(self, node: Node) -> Words:
        if field := field_of(self.call, node):
            return self.leaf(node, field)
        match node.token.text:
            case ":" | "match":
                return self.match(node)
            case "length":
                return self.length(node)
            case "substr":
                return self.substr(node)
            case "index":
                return self.index(node)
        return self.infix(node)

    def leaf(self, node: Node, field: Field) -> Words:
        if not field.expansions and could_be_syntax(field) and integer_of(self.call, node) is None:
            raise Declined("an operand spells an operator, where no guard can go")
        prefix = prefix_of(field)
        starts_with_value = bool(field.expansions) and not prefix
        return Words(as_written(field), may_start_with_dash=starts_with_value or prefix.startswith("-"))

    def infix(self, node: Node) -> Words:
        symbol = node.token.text
        if symbol == "==":
            symbol = "="
            self.has_changed = True
        has_only_leaves = not any(child.children for child in node.children)
        if symbol in COMPARISONS and has_only_leaves and any(map(self.is_text, node.children)):
            left, right = self.guarded_sides(node)
        else:
            left, right = (self.operand(child, node) for child in node.children)
        precedence = node.token.operator.precedence
        text = f"{left.at(precedence)} {quote(symbol)} {right.at(precedence + 1)}"
        return Words(text, precedence, left.may_start_with_dash and left.precedence >= precedence)

    def operand(self, node: Node, parent: Node) -> Words:
        words, symbol = self.node(node), parent.token.text
        field = field_of(self.call, node)
        is_unknown = words.is_capture or bool(field and field.expansions)
        if is_unknown and not self.has_only_naturals:
            has_integer = any(integer_of(self.call, child) is not None for child in parent.children)
            is_number = symbol in ARITHMETIC or (symbol in COMPARISONS and has_integer)
            self.assumptions.add(ARE_INTEGERS if is_number else ARE_PLAIN)
        if not words.is_capture or symbol in ("|", "&"):
            return words
        # On macOS a capture is never a number, until it has left expr.
        output = self.substitution(f"{self.call.name.source} {words.text}")
        return Words(f'"{output}"', may_start_with_dash=True)

    def is_text(self, node: Node) -> bool:
        field = self.call.fields[node.token.index]
        typed = "".join(atom.text for atom in field.atoms if atom.is_literal)
        if typed.strip("0123456789-"):
            return True
        return not field.expansions and not typed.strip("-")

    def guarded_sides(self, comparison: Node) -> list[Words]:
        """One side is text, so the two compare as text, with an X before each or without."""
        sides = [self.call.fields[child.token.index] for child in comparison.children]
        if not any(map(self.needs_guard, comparison.children)):
            return [Words(as_written(side)) for side in sides]
        return [Words(self.guarded(side)) for side in sides]

    def needs_guard(self, leaf: Node) -> bool:
        field = self.call.fields[leaf.token.index]
        may_be_number = bool(field.expansions) and not self.is_text(leaf)
        return may_be_number or could_be_syntax(field)

    def guarded(self, field: Field) -> str:
        if has_braces_or_tilde(field.word):
            raise Declined("a guard would keep its ~ from being expanded")
        # A hole keeps the quotes that it has. With none, it may start with a blank or be several words.
        for part in filter(changes_in_quotes, field.expansions):
            if not isinstance(part, Hole):
                raise Declined(CANNOT_BE_SPELLED)
            if not part.quoted and not self.is_loose:
                raise Declined("a placeholder with no quotes may hold anything")
        if field.may_split:
            self.assumptions.add(HAS_NO_PADDING)
        self.has_changed = True
        return as_one_word(field, "X")

    def subject(self, node: Node, pattern: str) -> tuple[str, str]:
        """The left side of a match, and the guard that it has got."""
        field = field_of(self.call, node)
        if field and (could_be_syntax(field) or _could_be_operator(pattern)):
            return self.guarded(field), "X"
        if field:
            return as_written(field), ""
        words = self.node(node)
        if words.is_capture or words.may_start_with_dash or not pattern:
            output = self.substitution(f"{self.call.name.source} {self.after_options(words, node)}")
            return f'"X{output}"', "X"
        return words.at(_MATCH), ""

    def matching(self, subject: Node, pattern: str, captures: bool, only_truth: bool = False) -> Words:
        left, guard = self.subject(subject, pattern)
        text = f"{left} : {quote(guard + pattern, always=True)}"
        if captures or not guard or only_truth:
            return Words(text, _MATCH, is_capture=captures)
        # The guard adds one to the length, but no match has to stay 0.
        return Words(rf"\( {text} \) - 1" if pattern == ".*" else rf"\( {text} \| 1 \) - 1", _SUM)

    def match(self, node: Node, only_truth: bool = False) -> Words:
        subject, pattern_node = node.children
        if node.token.text == "match":
            self.has_changed = True
        if literal_of(self.call, pattern_node) is None and (self.is_loose or node.token.text == ":"):
            return self.match_of_unknown_pattern(subject, pattern_node)

        source, pattern = pattern_of(self.call, pattern_node)
        only_truth = only_truth and pattern.root.shortest > 0
        branches = [PortableWriter(source, pattern).branch(branch) for branch in pattern.root.branches]
        is_as_written = len(branches) == 1 and branches[0].replace("\\", "") == source.replace("\\", "")
        if not is_as_written or _has_odd_escape(source):
            self.has_changed = True
        if len(branches) == 1:
            return self.matching(subject, branches[0], bool(pattern.group_count), only_truth)
        any_branch_will_do = only_truth or _cannot_tie(pattern)
        if pattern.group_count or not any_branch_will_do or not self.may_be_repeated(subject):
            raise Declined(r"its pattern has a \| that cannot be taken apart")
        matches = [self.matching(subject, branch, False, only_truth).text for branch in branches]
        return Words(r" \| ".join(matches), _OR)

    def may_be_repeated(self, node: Node) -> bool:
        """Whether it is made of text and of ordinary variables, which need no evaluating."""
        field = field_of(self.call, node)
        return field is not None and all(
            isinstance(part, Variable) and not part.operator and not is_special(part.name, self.call.shell)
            for part in field.expansions
        )

    def match_of_unknown_pattern(self, subject: Node, pattern: Node) -> Words:
        field = field_of(self.call, subject)
        if not self.is_loose and (not field or could_be_syntax(field)):
            raise Declined("its pattern is not known")
        self.assumptions.add(IS_PORTABLE)
        left, right = self.node(subject), self.node(pattern)
        return Words(f"{left.at(_MATCH)} : {right.at(_ATOM)}", _MATCH, left.may_start_with_dash)

    def length(self, node: Node) -> Words:
        self.has_changed = True
        return self.matching(node.children[0], ".*", captures=False)

    def index(self, node: Node) -> Words:
        self.has_changed = True
        chars = literal_of(self.call, node.children[1])
        if not chars:
            raise Declined("the characters of its index are not known")
        pattern = f"{bracket(chars, negated=True)}*{bracket(chars)}"
        return self.matching(node.children[0], pattern, captures=False)

    def substr(self, node: Node) -> Words:
        self.has_changed = True
        position, size = (integer_of(self.call, child) or 0 for child in node.children[1:])
        if 0 < position <= _LARGEST_COUNT and 0 < size <= _LARGEST_COUNT:
            skipped = "." * (position - 1) if position < 5 else rf".\{{{position - 1}\}}"
            return self.matching(node.children[0], rf"{skipped}\(.\{{0,{size}\}}\)", captures=True)
        if not self.is_loose:
            raise Declined(
                f"its substr has a position or a length that is not known to be from 1 to {_LARGEST_COUNT}"
            )
        self.assumptions.add(ARE_POSITIONS)
        values = []
        for child in node.children:
            field = field_of(self.call, child)
            values.append(as_one_word(field) if field else f'"{self.second_call(child)}"')
        program = "'BEGIN { if (ARGV[2] > 0) print substr(ARGV[1], ARGV[2], ARGV[3]) }'"
        output = self.substitution(f"awk {program} {' '.join(values)}")
        return Words(rf""""X{output}" : 'X\(.*\)'""", _MATCH, is_capture=True)


def _could_be_operator(pattern: str) -> bool:
    could_be_keyword = pattern.isalpha() and len(pattern) in (5, 6)
    return could_be_keyword or pattern in ("", *ARITHMETIC, *COMPARISONS, *"|&:()")


def _has_odd_escape(source: str) -> bool:
    return source.startswith("*") or any(char.isalpha() or char in "'`+?|<>" for char in escapes_in(source))


def _cannot_tie(pattern: Pattern) -> bool:
    """Whether the first branch that matches is as long as any."""
    branches = pattern.root.branches
    if all(branch and isinstance(branch[-1], Anchor) for branch in branches):
        return True
    starts = [leading_text(without_start(branch)) for branch in branches]
    return not any(a.startswith(b) or b.startswith(a) for a, b in combinations(starts, 2))
