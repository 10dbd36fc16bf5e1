"""Makes a failing formula smaller for as long as the program still fails on it."""

from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import replace

from sya_expr.errors import ExprError
from sya_expr.formulas import infix
from sya_expr.teaching.marking.answers import evaluate
from sya_expr.teaching.marking.programs.program import Attempt, Program
from sya_expr.teaching.marking.questions import Question
from sya_expr.tree import Node

_MOST_ROUNDS = 8


def shrunk(attempt: Attempt, program: Program, fails_alike: Callable[[Attempt], bool]) -> Attempt:
    for _ in range(_MOST_ROUNDS):
        if attempt.hangs:  # each try would cost a whole timeout
            break
        with closing(program.ask(_smaller_questions(attempt.question, program))) as attempts:
            smaller = next((each for each in attempts if fails_alike(each)), None)
        if smaller is None:
            break
        attempt = smaller
    return attempt


def _smaller_questions(question: Question, program: Program) -> list[Question]:
    """The smallest first."""
    texts = [infix.infix(tree, question.formula.grammar) for tree in _smaller_trees(question.tree)]
    questions = []
    for text in dict.fromkeys(texts):
        try:
            smaller = program.question(text)
            if smaller.tree.children and _is_fair(smaller):
                questions.append(smaller)
        except ExprError:
            continue  # it divides by zero
    return sorted(questions, key=lambda each: len(each.tokens))


def _is_fair(question: Question) -> bool:
    """If it has numbers, all correct programs must be able to evaluate it alike, whatever their division."""
    if not question.operands[0].isdigit():
        return True
    formula = question.formula
    with_exact_division = replace(formula, grammar=formula.grammar.with_division("exact"))
    return evaluate(with_exact_division.tree(), {}).is_portable


def _smaller_trees(node: Node) -> Iterator[Node]:
    """The tree with one operation replaced by one of its operands, in each way."""
    yield from node.children
    for at, child in enumerate(node.children):
        for smaller in _smaller_trees(child):
            yield Node(node.token, (*node.children[:at], smaller, *node.children[at + 1 :]))
