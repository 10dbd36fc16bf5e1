"""Writes a call as `expr` that prints the same in every dialect, and what it printed before."""

from dataclasses import dataclass
from itertools import combinations

from sya_expr.bre.nodes import Anchor, Literal, Pattern
from sya_expr.bre.nodes import Node as Part
from sya_expr.calls.call import Call
from sya_expr.calls.edits import as_one_word, as_written, changes_in_quotes, edit
from sya_expr.calls.probes import ARITHMETIC, COMPARISONS
from sya_expr.rewriting.operands import (
    Declined,
    Rewrite,
    could_be_syntax,
    field_of,
    integer_of,
    literal_of,
    pattern_of,
    prefix_of,
    tree_of,
)
from sya_expr.rewriting.patterns import PortableWriter, bracket, escapes_in, without_start
from sya_expr.shell.fields import Field
from sya_expr.shell.quoting import quote
from sya_expr.tree import Node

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


@dataclass
class Words:
    """Part of an expression, as shell words."""

    text: str
    precedence: int = _ATOM
    may_start_with_dash: bool = False
    is_capture: bool = False

    def at(self, precedence: int) -> str:
        return self.text if self.precedence >= precedence else rf"\( {self.text} \)"


def to_posix(call: Call, is_loose: bool = False, has_no_sign: bool = False) -> Rewrite:
    """`is_loose` also writes what is right only for well-formed values. A portable call gets no edits."""
    writer, root = _Writer(call, is_loose, has_no_sign), tree_of(call)
    if not root.children and call.fields[root.token.index].expansions:
        raise Declined("a variable may hold part of the expression")
    writer.has_changed = any(step.action == "drop" for step in call.record.steps)
    words = writer.root(root)
    if ARE_PLAIN in writer.assumptions and not (is_loose or writer.has_changed):
        raise Declined("a value may be a number or text, and no guard suits both")
    text = writer.after_options(words, root)
    if not writer.has_changed:
        return Rewrite(())
    span = call.words[0].span[0], call.words[-1].span[1]
    if any(span[0] < redirect.span[0] < span[1] for redirect in call.targets) or not (
        edits := edit(call.command, span, text)
    ):
        raise Declined("there is no way to spell the change there")
    return Rewrite(edits, writer.assumptions)


class _Writer:
    def __init__(self, call: Call, is_loose: bool, has_no_sign: bool) -> None:
        self.call = call
        self.is_loose = is_loose
        self.has_no_sign = has_no_sign  # the operands are known to be integers, and not negative
        self.has_changed = False
        self.assumptions: set[str] = set()

    def whole(self, node: Node) -> str:
        """As a call of its own, whose output is used."""
        return self.after_options(self.node(node), node)

    def root(self, root: Node) -> Words:
        return (
            self.match(root, self.call.is_discarded)
            if root.token.text in (":", "match") and root.children
            else self.node(root)
        )

    def after_options(self, words: Words, root: Node) -> str:
        if not words.may_start_with_dash or self.has_no_sign:
            return words.text
        self.has_changed = True  # FreeBSD would take it for an option
        return (
            f"0 + {words.text}" if root.token.text in ARITHMETIC and root.children else rf"\( {words.text} \)"
        )

    def node(self, node: Node) -> Words:
        symbol = node.token.text
        if operand := field_of(self.call, node):
            if not operand.expansions and could_be_syntax(operand) and integer_of(self.call, node) is None:
                raise Declined("an operand spells an operator, where no guard can go")
            return Words(
                as_written(operand),
                may_start_with_dash=prefix_of(operand)[:1] in ("-", "" if operand.expansions else "-"),
            )
        if symbol in (":", "match"):
            return self.match(node)
        if symbol in ("length", "substr", "index"):
            self.has_changed = True
            keyword = {"length": self.length, "substr": self.substr, "index": self.index}[symbol]
            return keyword(node)
        self.has_changed |= symbol == "=="
        if (
            symbol in COMPARISONS
            and any(map(self.is_text, node.children))
            and not any(child.children for child in node.children)
        ):
            left, right = self.guarded_sides(node)
        else:
            left, right = (self.operand(child, node) for child in node.children)
        precedence, spelling = node.token.operator.precedence, quote("=" if symbol == "==" else symbol)
        text = f"{left.at(precedence)} {spelling} {right.at(precedence + 1)}"
        return Words(text, precedence, left.may_start_with_dash and left.precedence >= precedence)

    def operand(self, node: Node, parent: Node) -> Words:
        words, symbol = self.node(node), parent.token.text
        has_integer = any(integer_of(self.call, child) is not None for child in parent.children)
        is_number = symbol in ARITHMETIC or (symbol in COMPARISONS and has_integer)
        operand = field_of(self.call, node)
        if (words.is_capture or (operand and operand.expansions)) and not self.has_no_sign:
            self.assumptions.add(ARE_INTEGERS if is_number else ARE_PLAIN)
        if not words.is_capture or parent.token.text in ("|", "&"):
            return words
        self.has_changed = True  # on macOS a capture is never a number, until it has left expr
        return Words(f'"$(expr {words.text})"', may_start_with_dash=True)

    def is_text(self, node: Node) -> bool:
        operand = field_of(self.call, node)
        if not operand:
            return False
        typed = "".join(atom.text for atom in operand.atoms if atom.is_literal)
        return bool(typed.strip("0123456789-")) or not (operand.expansions or typed.strip("-"))

    def guarded_sides(self, comparison: Node) -> list[Words]:
        """One side is text, so the two compare as text, with an X before each or without."""
        sides = [self.call.fields[child.token.index] for child in comparison.children]
        if not any(
            could_be_syntax(side) or (not self.is_text(child) and side.expansions)
            for side, child in zip(sides, comparison.children, strict=True)
        ):
            return [Words(as_written(side)) for side in sides]
        self.has_changed = True
        return [Words(self.guarded(side)) for side in sides]

    def guarded(self, operand: Field) -> str:
        if any(map(changes_in_quotes, operand.expansions)):
            raise Declined("there is no way to spell the change there")
        if operand.may_split:
            self.assumptions.add(HAS_NO_PADDING)
        return as_one_word(operand, "X")

    def subject(self, node: Node, pattern: str) -> tuple[str, str]:
        """The left side of a match, and the guard that it has got."""
        if not (operand := field_of(self.call, node)):
            words = self.node(node)
            if not words.is_capture and not words.may_start_with_dash and pattern:
                return words.at(_MATCH), ""
            self.has_changed = True
            return f'"X$(expr {self.whole(node)})"', "X"
        is_operator = pattern in ("", *ARITHMETIC, *COMPARISONS, *"|&:()") or (
            pattern.isalpha() and len(pattern) in (5, 6)
        )
        if not (could_be_syntax(operand) or is_operator):
            return as_written(operand), ""
        self.has_changed = True
        return self.guarded(operand), "X"

    def matching(self, subject: Node, pattern: str, captures: bool, only_truth: bool = False) -> Words:
        left, guard = self.subject(subject, pattern)
        text = f"{left} : {quote(guard + pattern, always=True)}"
        if captures or not guard or only_truth:
            return Words(text, _MATCH, is_capture=captures)
        # The guard adds one to the length, but no match has to stay 0.
        return Words(rf"\( {text} \) - 1" if pattern == ".*" else rf"\( {text} \| 1 \) - 1", _SUM)

    def match(self, node: Node, only_truth: bool = False) -> Words:
        subject, pattern_node = node.children
        self.has_changed |= node.token.text == "match"
        if literal_of(self.call, pattern_node) is None and (self.is_loose or node.token.text == ":"):
            operand = field_of(self.call, subject)
            if not self.is_loose and (not operand or could_be_syntax(operand)):
                raise Declined("its pattern is not known")
            self.assumptions.add(IS_PORTABLE)
            left, right = self.node(subject), self.node(pattern_node)
            return Words(f"{left.at(_MATCH)} : {right.at(_ATOM)}", _MATCH, left.may_start_with_dash)
        source, pattern = pattern_of(self.call, pattern_node)
        only_truth = only_truth and pattern.root.shortest > 0
        branches = [PortableWriter(source, pattern).branch(branch) for branch in pattern.root.branches]
        self.has_changed |= [source.replace("\\", "")] != [
            branch.replace("\\", "") for branch in branches
        ] or _has_odd_escape(source)
        if len(branches) == 1:
            return self.matching(subject, branches[0], bool(pattern.group_count), only_truth)
        operand = field_of(self.call, subject)
        if (
            pattern.group_count
            or not (only_truth or _cannot_tie(pattern))
            or not operand
            or operand.runs_command
        ):
            raise Declined(r"its pattern has a \| that cannot be taken apart")
        return Words(
            r" \| ".join(self.matching(subject, branch, False, only_truth).text for branch in branches), _OR
        )

    def length(self, node: Node) -> Words:
        return self.matching(node.children[0], ".*", captures=False)

    def index(self, node: Node) -> Words:
        if not (chars := literal_of(self.call, node.children[1])):
            raise Declined("the characters of its index are not known")
        return self.matching(
            node.children[0], f"{bracket(chars, negated=True)}*{bracket(chars)}", captures=False
        )

    def substr(self, node: Node) -> Words:
        position, size = (integer_of(self.call, child) or 0 for child in node.children[1:])
        if 0 < position <= _LARGEST_COUNT and 0 < size <= _LARGEST_COUNT:
            skipped = "." * (position - 1) if position < 5 else rf".\{{{position - 1}\}}"
            return self.matching(node.children[0], rf"{skipped}\(.\{{0,{size}\}}\)", captures=True)
        if not self.is_loose:
            raise Declined(
                f"its substr has a position or a length that is not known to be from 1 to {_LARGEST_COUNT}"
            )
        self.assumptions.add(ARE_POSITIONS)
        values = [
            as_one_word(each) if (each := field_of(self.call, child)) else f'"$(expr {self.whole(child)})"'
            for child in node.children
        ]
        program = "'BEGIN { if (ARGV[2] > 0) print substr(ARGV[1], ARGV[2], ARGV[3]) }'"
        return Words(rf""""X$(awk {program} {" ".join(values)})" : 'X\(.*\)'""", _MATCH, is_capture=True)


def _has_odd_escape(source: str) -> bool:
    return source.startswith("*") or any(char.isalpha() or char in "'`+?|<>" for char in escapes_in(source))


def _cannot_tie(pattern: Pattern) -> bool:
    """Whether the first branch that matches is as long as any."""

    def start(nodes: list[Part]) -> str:
        return "".join(
            node.char if isinstance(node, Literal) else "\0" for node in without_start(nodes)
        ).partition("\0")[0]

    branches = pattern.root.branches
    if all(branch and isinstance(branch[-1], Anchor) for branch in branches):
        return True
    return not any(a.startswith(b) or b.startswith(a) for a, b in combinations(map(start, branches), 2))
