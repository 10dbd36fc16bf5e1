"""Writes the tree of a call as the shell's arithmetic, as an expansion or as a test.

Each thing that the analysis has not proven is put down as an assumption.
"""

import re
from typing import NamedTuple

from sya_expr.doctor.calls.call import Call
from sya_expr.doctor.calls.edits import as_one_word
from sya_expr.doctor.calls.integers import range_of
from sya_expr.doctor.calls.queries import ARITHMETIC, COMPARISONS
from sya_expr.doctor.rewriting.operands import (
    HAS_FAULT,
    Declined,
    could_be_syntax,
    field_of,
    integer_of,
    pattern_of,
    prefix_of,
)
from sya_expr.doctor.rewriting.padding import may_be_padded
from sya_expr.doctor.rewriting.trims import NO_EQUAL, as_shape, as_trim
from sya_expr.doctor.shell.fields import Field
from sya_expr.doctor.shell.flow.analysis import Site
from sya_expr.doctor.shell.ranges import Range, Width
from sya_expr.doctor.shell.special_names import is_float_constant
from sya_expr.doctor.shell.state import Switch
from sya_expr.doctor.shell.syntax import Char, Variable
from sya_expr.doctor.shell.values import EMPTY_TEXTS
from sya_expr.tree import Node, walk

ARE_INTEGERS = "each operand is a plain integer: not empty, not huge, and with no leading zero"
STAYS_IN_RANGE = "nothing divides by zero, or passes {integers}"
IS_PLAIN_TEXT = "each text is one word of ASCII, spells no operator of expr, and does not end in a newline"
MATCHES = "each value matches the pattern that trims it"
HEEDS_CASE = "nocasematch is off"

MAY_TEST_FOR_INTEGER = "its point may be to test for an integer, or to strip leading zeros"

_TESTS = {"<": "-lt", "<=": "-le", "=": "-eq", "==": "-eq", "!=": "-ne", ">=": "-ge", ">": "-gt"}
_NEUTRAL_OPERANDS = {"+": 0, "-": 0, "*": 1, "/": 1}
_WHOLE_TEXT = (".*", "^.*", ".*$")
_SUM = 4  # the precedence of + and -


class Piece(NamedTuple):
    """The part of a variable's text that a match captures, or that `substr` cuts out."""

    variable: str
    shape: str  # that its value has if the match succeeds
    expansion: str  # that gives the piece


class ExpressionWriter:
    def __init__(self, call: Call, site: Site) -> None:
        self.call = call
        self.site = site
        self.assumptions: list[str] = []

    def assume(self, assumption: str) -> None:
        if assumption not in self.assumptions:
            self.assumptions.append(assumption)

    def require_builtins(self, *builtins: str) -> None:
        for name in builtins:
            if not self.site.evaluator.is_genuine(name, self.site.state):
                raise Declined(f"the script has its own {name}")

    def range(self, node: Node) -> Range | None:
        return range_of(node, self.call.proven_arguments, self.site.width)

    # Numbers.

    @property
    def shells_integers(self) -> str:
        if self.site.width is Width.BITS_64:
            return "the shell's 64-bit integers"
        return "the shell's integers, which in mksh have 32 bits"

    def is_numeric(self, node: Node) -> bool:
        if node.children and node.token.text in (":", "match"):
            return not pattern_of(self.call, node.children[1])[1].group_count
        return not node.children or node.token.text != "substr"

    def number(self, root: Node) -> str:
        text = self.arithmetic(root)
        return text if re.fullmatch(r"\$\{#\w+\}", text) else f"$(({text}))"

    def arithmetic(self, node: Node, least: int = 0) -> str:
        """With parentheses if it binds less tightly than `least`."""
        symbol = node.token.text
        if not node.children:
            return self.operand(node)
        if symbol in ("length", ":", "match"):
            return self.length(node, least)
        self.check_operation(node)
        precedence = node.token.operator.precedence
        # The shell ranks == below <, and expr does not.
        left = self.arithmetic(node.children[0], precedence + 1 if symbol in COMPARISONS else precedence)
        right = self.arithmetic(node.children[1], precedence + 1)
        if not self.range(node) and (symbol in ARITHMETIC or all(map(self.is_integer, node.children))):
            self.assume(STAYS_IN_RANGE.format(integers=self.shells_integers))
        text = f"{left} {'==' if symbol == '=' else symbol} {right}"
        return text if precedence >= least else f"({text})"

    def check_operation(self, node: Node) -> None:
        symbol = node.token.text
        if symbol not in (*ARITHMETIC, *COMPARISONS):
            raise Declined(f"the shell has no equal of its {symbol}")
        if symbol in COMPARISONS and not any(map(self.is_integer, node.children)):
            raise Declined("it may compare text")
        if symbol in ("/", "%") and integer_of(self.call, node.children[1]) == 0:
            raise Declined(HAS_FAULT)
        if self.changes_no_number(node):
            raise Declined(MAY_TEST_FOR_INTEGER)
        leaves = [self.range(leaf) for leaf, _, _ in walk(node) if not leaf.children]
        is_constant = all(known and known.low == known.high for known in leaves)
        if is_constant and symbol in ARITHMETIC and not self.range(node) and self.is_plain_arithmetic(node):
            raise Declined(f"it divides by zero, or passes {self.shells_integers}")

    def is_plain_arithmetic(self, root: Node) -> bool:
        return all(node.token.text in ARITHMETIC for node, _, _ in walk(root) if node.children)

    def is_integer(self, node: Node) -> bool:
        """Whether expr is sure to take it for one, if it gets that far."""
        if node.children:
            return node.token.text in (*ARITHMETIC, *COMPARISONS)
        return integer_of(self.call, node) is not None or bool(
            self.call.proven_arguments[node.token.index].range
        )

    def changes_no_number(self, node: Node) -> bool:
        """`$h + 0` has a point only if `h` may be something else than a plain integer."""
        left, right = node.children
        neutral = _NEUTRAL_OPERANDS.get(node.token.text)
        if neutral is None:
            return False
        if integer_of(self.call, right) == neutral:
            return not self.is_integer(left)
        is_commutative = node.token.text in ("+", "*")
        return is_commutative and integer_of(self.call, left) == neutral and not self.is_integer(right)

    def operand(self, node: Node) -> str:
        number = integer_of(self.call, node)
        if number is not None and abs(number) < 2**63:
            return str(number)
        field = self.call.fields[node.token.index]
        typed = "".join(part.text for part in field.word.parts if isinstance(part, Char))
        if not field.expansions or typed.strip("0123456789-"):
            raise Declined("an operand is no 64-bit integer")
        if not self.is_integer(node):
            self.assume_integer(field)
        match field.word.sole_part:
            case Variable(name, operator="") if name.isidentifier() and not is_float_constant(name):
                return name
        return "".join(part.text if isinstance(part, Char) else part.source for part in field.word.parts)

    def assume_integer(self, field: Field) -> None:
        if may_be_padded(field.word, self.call.inventory):
            raise Declined("an operand may have a leading zero, which the shell reads as octal")
        if self.visibly_holds_text(field):
            raise Declined("the script gives an operand a value that is no plain integer")
        if self.expects_failure():
            raise Declined(MAY_TEST_FOR_INTEGER)
        self.assume(ARE_INTEGERS)

    def visibly_holds_text(self, field: Field) -> bool:
        part = field.word.sole_part
        value = self.site.state.get(part.name) if isinstance(part, Variable) and not part.operator else None
        return value is not None and not value.integers and bool(value.texts - EMPTY_TEXTS)

    def expects_failure(self) -> bool:
        """Whether the script hides expr's message, or acts on the status of a sum, which is rarely 0."""
        root = self.call.record.trees[0].token.text
        is_condition = self.site.is_condition
        if self.call.redirects_errors:
            return root in ARITHMETIC or is_condition
        if root not in ARITHMETIC or (root == "%" and self.call.is_discarded):
            return False
        return self.site.is_status_read or (is_condition and root in ("+", "*"))

    def length(self, node: Node, least: int) -> str:
        if node.token.text != "length" and pattern_of(self.call, node.children[1])[0] not in _WHOLE_TEXT:
            raise Declined("the shell cannot give the length of its match")
        guard, variable = self.variable(node.children[0])
        text = f"${{#{variable}}}"
        if not guard:
            return text
        text = f"{text} + {len(guard)}"
        return f"({text})" if least > _SUM else text

    # Text.

    def variable(self, node: Node) -> tuple[str, str]:
        """The guard and the name, of an operand such as `"X$name"`."""
        field = field_of(self.call, node)
        match field.expansions if field else []:
            case [Variable(name, operator="") as part] if field and part is field.word.parts[-1]:
                if re.fullmatch(r"[A-Za-z_]\w*|\d", name) and "~" not in field.word.plain:
                    self.assume(IS_PLAIN_TEXT)
                    return prefix_of(field), name
        raise Declined("its text is not in a variable")

    def trimmed(self, root: Node) -> str:
        piece = self.piece(root)
        if piece.shape != "*":
            self.assume(MATCHES)
        return piece.expansion

    def piece(self, node: Node) -> Piece:
        guard, variable = self.variable(node.children[0])
        if node.token.text == "substr":
            return self.substring(node, variable, guard)
        trim = as_trim(*pattern_of(self.call, node.children[1]), guard)
        return Piece(variable, trim.shape, f"${{{variable}{trim.operator}}}")

    def substring(self, node: Node, variable: str, guard: str) -> Piece:
        position, size = (integer_of(self.call, child) or 0 for child in node.children[1:])
        if position <= len(guard) or size < 1:
            raise Declined("its substr has a position that is not known")
        if self.call.shell == "sh":
            raise Declined("sh has no substr")
        return Piece(variable, "*", f"${{{variable}:{position - 1 - len(guard)}:{size}}}")

    def require_exact_case(self) -> None:
        switch = self.site.state.options["nocasematch"]
        if Switch.ON in switch:
            raise Declined("nocasematch would change what case matches")
        if switch is not Switch.OFF:
            self.assume(HEEDS_CASE)

    # Conditions.

    def condition(self, root: Node) -> str:
        """A command with the status of the call, and no output."""
        symbol = root.token.text if root.children else ""
        if symbol in (":", "match"):
            return self.match_test(root)
        self.require_builtins("[")
        if symbol not in COMPARISONS:
            return f'[ "{self.number(root)}" -ne 0 ]'
        left, right = (field_of(self.call, child) for child in root.children)
        if left and right and symbol in ("=", "==", "!=") and (_is_text(left) or _is_text(right)):
            self.assume_plain_text(left, right)
            return f"[ {as_one_word(left)} {'!=' if symbol == '!=' else '='} {as_one_word(right)} ]"
        self.arithmetic(root)  # for what it assumes
        first, second = map(self.test_operand, root.children)
        return f"[ {first} {_TESTS[symbol]} {second} ]"

    def test_operand(self, node: Node) -> str:
        number, field = integer_of(self.call, node), field_of(self.call, node)
        if number is not None:
            return str(number)
        return as_one_word(field) if field else f'"{self.number(node)}"'

    def assume_plain_text(self, *fields: Field) -> None:
        for field in fields:
            argument = self.site.argument_of(field.word)
            may_split = field.may_split or argument.may_split
            may_hold_nul = self.call.shell == "zsh" and not argument.value  # it would end expr's argument
            if may_split or may_hold_nul or (field.expansions and could_be_syntax(field)):
                self.assume(IS_PLAIN_TEXT)

    def match_test(self, root: Node) -> str:
        source, pattern = pattern_of(self.call, root.children[1])
        subject = field_of(self.call, root.children[0])
        if pattern.group_count or not pattern.root.shortest or not subject:
            raise Declined(NO_EQUAL)
        self.assume_plain_text(subject)
        shapes = [as_shape(source, branch) for branch in pattern.root.branches]
        if not all(shape.is_exact for shape in shapes):
            self.assume(IS_PLAIN_TEXT)
        self.require_exact_case()
        self.require_builtins("true", "false")
        globs = " | ".join(shape.glob for shape in shapes)
        return f"case {as_one_word(subject)} in {globs}) true ;; *) false ;; esac"


def _is_text(field: Field) -> bool:
    return bool(prefix_of(field).strip("0123456789-"))
