"""A formula that is set as a question: its right answer, and the answer that each variant would give.

A faulty yard's output is the answer itself if postfix is asked for, and is read backwards to make prefix by
reversal. Otherwise it goes to a second stack, of operands, which builds a tree to write out or to evaluate.
"""

from dataclasses import replace

from sya_expr.formulas import reversal, roles
from sya_expr.formulas.conversion import why_no_value
from sya_expr.formulas.formula import Formula
from sya_expr.formulas.operands import numbers_of_names
from sya_expr.formulas.spelling import plain, polish_words
from sya_expr.lexer import OPERAND, OPERATOR, Token
from sya_expr.teaching.marking.answers import Answer, Value, Words, evaluate
from sya_expr.teaching.marking.faulty_yard import FaultyYard
from sya_expr.teaching.marking.mistakes import OPERANDS_SWAPPED
from sya_expr.teaching.marking.variants import Variant
from sya_expr.tree import Node, grow, in_postorder, in_preorder


class Question:
    """Asks for the `formula` in the notation that is its goal. Raises ExprError if that has no answer."""

    def __init__(self, formula: Formula) -> None:
        self.formula = formula
        self.goal = str(formula.goal)
        self.tree = formula.tree()
        # Only parsing tells which `-` is a sign, so the tokens take their roles from the tree.
        self.tokens = roles.taken_from(in_postorder(self.tree), formula.tokens())
        self.words = [token.text for token in self.tokens]
        self.operands = [token.text for token in self.tokens if token.kind == OPERAND]
        self.right = self._right_answer()
        self._mirrored = reversal.mirror_image(self.tokens) if formula.method == "reversal" else []
        self._numbers = numbers_of_names(self.tokens, formula.values)
        self._answers: dict[tuple[object, ...], Answer] = {}

    def _right_answer(self) -> Answer:
        """It comes from the real parser and the real machine."""
        if self.goal != "value":
            return self._answer_from(self.tree)
        number = self.formula.value()
        if number is None:
            raise why_no_value(self.formula)
        return Value(number)

    def read_answer(self, text: str) -> Formula:
        """An answer in postfix or prefix, as a formula of its own."""
        return replace(self.formula.read_as(self.goal), text=text)

    def answer_of(self, variant: Variant) -> Answer:
        output = self._output_of(variant)
        # Hundreds of variants make only a few different outputs.
        key = (variant.reverses, variant.forms.get(OPERANDS_SWAPPED), *output)
        if key not in self._answers:
            self._answers[key] = self._answer_from_output(output, variant)
        return self._answers[key]

    def yard_of(self, variant: Variant) -> FaultyYard:
        """After its run. Only infix needs a yard."""
        yard = FaultyYard(variant)
        yard.run(self._mirrored if variant.reverses else self.tokens)
        return yard

    def tree_of(self, variant: Variant) -> Node:
        """For a variant that hands its output to a stack of operands."""
        return _top_of_the_stack(self._output_of(variant), variant)

    def _output_of(self, variant: Variant) -> list[Token]:
        if self.formula.notation != "infix":
            return in_postorder(self.tree)
        return self.yard_of(variant).output

    def _answer_from_output(self, output: list[Token], variant: Variant) -> Answer:
        if variant.reverses:
            unmirrored = [self.tokens[image.index] for image in output]
            return _words(unmirrored[::-1])
        output_is_the_answer = self.formula.notation == "infix" and self.goal == "postfix"
        if output_is_the_answer:
            return _words(output)
        return self._answer_from(_top_of_the_stack(output, variant))

    def _answer_from(self, tree: Node) -> Answer:
        if self.goal == "value":
            return evaluate(tree, self._numbers)
        return _words(in_preorder(tree) if self.goal == "prefix" else in_postorder(tree))


def _words(tokens: list[Token]) -> Words:
    return Words(tuple(polish_words(tokens)))


def _top_of_the_stack(output: list[Token], variant: Variant) -> Node:
    """There is more below it only if operators were left behind."""
    return _with_swaps(grow(output)[-1], variant)


def _with_swaps(node: Node, variant: Variant) -> Node:
    children = [_with_swaps(child, variant) for child in node.children]
    if swaps_operands(variant, node.token):
        children.reverse()
    return Node(node.token, tuple(children))


def swaps_operands(variant: Variant, token: Token) -> bool:
    return token.kind == OPERATOR and variant.makes_with(OPERANDS_SWAPPED, plain(token))
