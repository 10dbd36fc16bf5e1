"""Writes a call as shell with no `expr`: `$(( ))`, `${#v}`, `${v#...}`, `case` and `test`.

Each thing that is not proven is put down as an assumption. A rewrite with none is safe.
"""

import re
from dataclasses import replace

from sya_expr.bre.nodes import Anchor, Group, Literal, OneOf, Repeat
from sya_expr.bre.nodes import Node as Part
from sya_expr.calls.call import Call
from sya_expr.calls.edits import as_one_word, edit
from sya_expr.calls.probes import ARITHMETIC, COMPARISONS
from sya_expr.hosts.edited import Edit
from sya_expr.rewriting.operands import (
    Declined,
    Rewrite,
    could_be_syntax,
    field_of,
    integer_of,
    pattern_of,
    prefix_of,
    tree_of,
)
from sya_expr.rewriting.patterns import as_glob, is_anything, without_start
from sya_expr.rewriting.proof import Facts, range_of
from sya_expr.rewriting.script import Outline
from sya_expr.shell.fields import Field
from sya_expr.shell.flow.ranges import Range
from sya_expr.shell.redirections import takes_stdout
from sya_expr.shell.syntax import Char, Expansion, Variable
from sya_expr.tree import Node

ARE_INTEGERS = "each operand is a plain integer: not empty, and with no leading zero"
STAYS_IN_RANGE = "nothing passes 64 bits, or divides by zero"
STATUS_IS_UNUSED = "nothing relies on status 1 for a result of 0 or nothing, not even set -e"
IS_PLAIN_TEXT = "each text is ASCII, spells no operator of expr, and does not end in a newline"
MATCHES = "each value matches the pattern that trims it"

_TESTS = {"<": "-lt", "<=": "-le", "=": "-eq", "==": "-eq", "!=": "-ne", ">=": "-ge", ">": "-gt"}


def to_shell(call: Call, facts: Facts, outline: Outline) -> Rewrite:
    writer = _Writer(call, facts, outline)
    if not (edits := writer.edits(tree_of(call))):
        raise Declined("there is no way to spell the change there")
    return Rewrite(edits, writer.assumptions)


class _Writer:
    def __init__(self, call: Call, facts: Facts, outline: Outline) -> None:
        self.call = call
        self.facts = facts
        self.outline = outline
        self.assumptions: set[str] = set()

    def edits(self, root: Node) -> tuple[Edit, ...]:
        call, command = self.call, self.call.command
        is_quiet = all(
            target.text == "/dev/null" or (each.descriptor, target.text) == ("2", "1")
            for each, target in call.targets.items()
        )
        if call.name is not command.words[0] or command.assignments:
            raise Declined("it runs behind another command, or with variables of its own")
        if not root.children:
            raise Declined("a variable may hold part of the expression")
        if call.is_discarded and is_quiet:
            return edit(command, command.span, self.condition(root))
        if self.facts.substitution and is_quiet and not takes_stdout(call.targets):
            return self.in_place_of(self.facts.substitution, root)
        if call.site.is_tested and self.facts.is_status_read:
            raise Declined("both its output and its status are used")
        if not self.is_numeric(root):
            text = f"printf '%s\\n' \"{self.trimmed(root)}\""
        else:
            text = f'echo "{self.number(root)}"'
        self.need_no_status(root)
        if any(each.span < call.words[-1].span for each in call.targets):
            raise Declined("there is no way to spell the change there")
        return edit(command, (call.name.span[0], call.words[-1].span[1]), text)

    def in_place_of(self, substitution: Expansion, root: Node) -> tuple[Edit, ...]:
        call, holder = self.call, self.facts.holder
        if self.outline.text.endswith("$", 0, substitution.span[0]):
            raise Declined("the $ before it would join the new one")
        outer = replace(call.command, layers=call.command.layers[substitution.source.startswith("`") :])
        if call.site.is_tested and self.facts.is_status_read and not self.is_never_zero(root):
            if not (holder and self.is_numeric(root)):
                raise Declined("both its output and its status are used")
            name = holder.assignments[0].name
            return edit(outer, holder.span, f'{{ {name}={self.number(root)}; [ "${name}" -ne 0 ]; }}')
        self.need_no_status(root)
        if self.is_numeric(root):
            return edit(outer, substitution.span, self.number(root))
        if holder and holder.assignments[0].replaces_value:
            variable, shape, trim = self.capture(root)
            name = holder.assignments[0].name
            if shape != "*":
                return edit(
                    outer, holder.span, f"case ${variable} in {shape}) {name}={trim} ;; *) {name}= ;; esac"
                )
        return edit(outer, substitution.span, self.trimmed(root))

    # Numbers.

    def range(self, node: Node) -> Range | None:
        return range_of(self.call, node, self.facts.state, self.outline.splits_digits)

    def is_never_zero(self, root: Node) -> bool:
        # With another substitution beside it, that one's status would come out.
        stands_alone = self.facts.holder or not self.facts.substitution
        return bool(stands_alone and (known := self.range(root)) and not known.may_be_zero)

    def need_no_status(self, root: Node) -> None:
        if self.facts.is_status_read and not self.is_never_zero(root):
            self.assumptions.add(STATUS_IS_UNUSED)

    def is_numeric(self, node: Node) -> bool:
        if node.token.text in (":", "match"):
            return not pattern_of(self.call, node.children[1])[1].group_count
        return node.token.text != "substr"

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
        if symbol not in (*ARITHMETIC, *COMPARISONS):
            raise Declined(f"the shell has no equal of its {symbol}")
        if symbol in COMPARISONS and not any(
            self.range(child) or child.token.text in ARITHMETIC for child in node.children
        ):
            raise Declined("it may compare text")
        precedence = node.token.operator.precedence
        # The shell ranks == below <, and expr does not.
        left = self.arithmetic(node.children[0], precedence + (symbol in COMPARISONS))
        right = self.arithmetic(node.children[1], precedence + 1)
        if integer_of(self.call, node.children[1]) == 0 and symbol in "/%":
            raise Declined("it has a fault, which check names")
        if not self.range(node) and symbol in ARITHMETIC:
            self.assumptions.add(STAYS_IN_RANGE)
        text = f"{left} {'==' if symbol == '=' else symbol} {right}"
        return text if precedence >= least else f"({text})"

    def operand(self, node: Node) -> str:
        operand = self.call.fields[node.token.index]
        if (number := integer_of(self.call, node)) is not None and abs(number) < 2**63:
            return str(number)
        parts = operand.word.parts
        if not operand.expansions or any(
            isinstance(part, Char) and part.text.strip("0123456789-") for part in parts
        ):
            raise Declined("an operand is no 64-bit integer")
        if not self.range(node):
            if self.outline.may_be_padded(operand.word.source.strip('"')) or prefix_of(operand).startswith(
                "0"
            ):
                raise Declined("an operand may have a leading zero, which the shell reads as octal")
            if (
                any(each.descriptor == "2" or each.operator[0] == "&" for each in self.call.targets)
                and self.call.site.is_tested
            ):
                raise Declined("it is there to test for an integer")
            self.assumptions.add(ARE_INTEGERS)
        only = parts[0] if len(parts) == 1 else None
        if isinstance(only, Variable) and only.name.isidentifier() and not only.operator:
            return only.name
        return "".join(part.text if isinstance(part, Char) else part.source for part in parts)

    def length(self, node: Node, least: int) -> str:
        if node.token.text != "length" and pattern_of(self.call, node.children[1])[0] not in (
            ".*",
            "^.*",
            ".*$",
        ):
            raise Declined("the shell cannot give the length of its match")
        prefix, variable = self.variable(node.children[0])
        text = f"${{#{variable}}}"
        return text if not prefix else f"({text} + {len(prefix)})" if least > 4 else f"{text} + {len(prefix)}"

    # Text.

    def variable(self, node: Node) -> tuple[str, str]:
        """The guard and the name, of an operand such as `"X$name"`."""
        operand = field_of(self.call, node)
        last = operand.word.parts[-1] if operand else None
        if (
            not (operand and isinstance(last, Variable) and re.fullmatch(r"[A-Za-z_]\w*|\d", last.name))
            or last.operator
            or operand.expansions != [last]
        ):
            raise Declined("its text is not in a variable")
        self.assumptions.add(IS_PLAIN_TEXT)
        return prefix_of(operand), last.name

    def trimmed(self, root: Node) -> str:
        _, shape, trim = self.capture(root)
        if shape != "*":
            self.assumptions.add(MATCHES)
        return trim

    def capture(self, node: Node) -> tuple[str, str, str]:
        """A variable, the shape that its value has if the match succeeds, and the expansion that captures."""
        guard, variable = self.variable(node.children[0])
        if node.token.text == "substr":
            position, size = (integer_of(self.call, child) or 0 for child in node.children[1:])
            if self.call.site.shell == "sh" or position < 1 or size < 1:
                raise Declined(
                    "sh has no substr"
                    if position > 0 < size
                    else "its substr has a position that is not known"
                )
            return variable, "*", f"${{{variable}:{position - 1}:{size}}}"
        source, pattern = pattern_of(self.call, node.children[1])
        nodes = _after(guard, pattern.root.branches)
        groups = [at for at, part in enumerate(nodes) if isinstance(part, Group) and len(part.branches) == 1]
        if pattern.group_count != 1 or not groups or not isinstance(group := nodes[groups[0]], Group):
            raise Declined("its pattern has no equal among the shell's")
        shape, operator = _as_trim(source, nodes[: groups[0]], group.branches[0], nodes[groups[0] + 1 :])
        return variable, shape, f"${{{variable}{operator}}}"

    # Conditions.

    def condition(self, root: Node) -> str:
        symbol = root.token.text
        if symbol in (":", "match"):
            return self.match_test(root)
        if symbol not in COMPARISONS:
            return f'[ "{self.number(root)}" -ne 0 ]'
        sides = [field_of(self.call, child) for child in root.children]
        left, right = sides
        if (
            left
            and right
            and _TESTS[symbol] in ("-eq", "-ne")
            and any(prefix_of(side).strip("0123456789-") for side in (left, right))
        ):
            self.need_plain_text(left, right)
            return f"[ {as_one_word(left)} {'!=' if symbol == '!=' else '='} {as_one_word(right)} ]"
        self.arithmetic(root)
        first, second = (self.test_operand(child) for child in root.children)
        return f"[ {first} {_TESTS[symbol]} {second} ]"

    def test_operand(self, node: Node) -> str:
        if (number := integer_of(self.call, node)) is not None:
            return str(number)
        return as_one_word(operand) if (operand := field_of(self.call, node)) else f'"{self.number(node)}"'

    def need_plain_text(self, *operands: Field) -> None:
        if any(
            operand.may_split or (operand.expansions and could_be_syntax(operand)) for operand in operands
        ):
            self.assumptions.add(IS_PLAIN_TEXT)

    def match_test(self, root: Node) -> str:
        source, pattern = pattern_of(self.call, root.children[1])
        if (
            pattern.group_count
            or not pattern.root.shortest
            or not (subject := field_of(self.call, root.children[0]))
        ):
            raise Declined("its pattern has no equal among the shell's")
        self.need_plain_text(subject)
        shapes = []
        for branch in map(without_start, pattern.root.branches):
            is_whole = bool(branch) and isinstance(branch[-1], Anchor) and branch[-1].symbol == "$"
            nodes = branch[:-1] if is_whole else branch
            while not is_whole and isinstance(last := nodes[-1], Repeat):  # more of it changes nothing
                nodes = nodes[:-1] + [last.body] * min(last.least, 20) if last.least <= 20 else [pattern.root]
            if not all(isinstance(part, Literal) and part.char.isascii() for part in nodes):
                self.assumptions.add(IS_PLAIN_TEXT)
            shapes.append(as_glob(source, nodes) + "*" * (not is_whole))
        return f"case {as_one_word(subject)} in {' | '.join(shapes)}) true ;; *) false ;; esac"


def _after(guard: str, branches: list[list[Part]]) -> list[Part]:
    nodes = without_start(branches[0])
    if (
        len(branches) > 1
        or "".join(part.char if isinstance(part, Literal) else "\0" for part in nodes[: len(guard)]) != guard
    ):
        raise Declined("its pattern has no equal among the shell's")
    return nodes[len(guard) :]


def _stop_of(source: str, part: Part) -> str:
    """The c of `[^c]*`."""
    is_run = isinstance(part, Repeat) and isinstance(part.body, OneOf)
    found = re.fullmatch(r"\[\^([^]])\]\*", source[part.start : part.end]) if is_run else None
    return found[1] if found else ""


def _as_trim(source: str, before: list[Part], inside: list[Part], after: list[Part]) -> tuple[str, str]:
    """The shape of a value that matches, and the operator of `${...}` that leaves the capture."""
    ends = bool(after) and isinstance(after[-1], Anchor) and after[-1].symbol == "$"
    after = after[:-1] if ends else after
    takes_rest = len(inside) == 1 and is_anything(source, inside[0])

    def literal(parts: list[Part]) -> str | None:
        return as_glob(source, parts) if all(isinstance(part, Literal) for part in parts) else None

    if takes_rest and not after:  # PREFIX\(.*\)
        stop = _stop_of(source, before[0]) if len(before) == 2 else ""
        if stop and isinstance(before[1], Literal) and before[1].char == stop:
            return f"*{literal(before[1:])}*", f"#*{literal(before[1:])}"
        glob = as_glob(source, before)
        return f"{glob}*", f"{'##' if '*' in glob else '#'}{glob}" * bool(glob)
    if takes_rest and not before:  # \(.*\)SUFFIX
        glob = as_glob(source, after) + "*" * (not ends and not is_anything(source, after[-1]))
        return f"*{glob}", f"%{glob}"
    if not before and len(inside) == 1 and (stop := _stop_of(source, inside[0])) and not ends:  # \([^c]*\)c
        glob, rest = (
            as_glob(source, [Literal(stop)]),
            after[:-1] if after and is_anything(source, after[-1]) else after,
        )
        if literal(rest) in ("", glob):
            return f"*{glob}*" if rest else "*", f"%%{glob}*"
    raise Declined("its pattern has no equal among the shell's")
