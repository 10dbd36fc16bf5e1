"""The topics of a task, and the questions that a program is asked on each."""

from collections.abc import Callable
from dataclasses import dataclass
from random import Random

from sya_expr.errors import ExprError
from sya_expr.teaching.marking.programs import operands
from sya_expr.teaching.marking.programs.program import Program
from sya_expr.teaching.marking.programs.shapes import Shapes
from sya_expr.teaching.marking.programs.task import Task
from sya_expr.teaching.marking.questions import Question


@dataclass(frozen=True)
class Topic:
    name: str
    shapes: Callable[[Shapes], list[str]]
    feature: str | None = None  # a program that lacks this is asked nothing


def _inexact_divisions(shapes: Shapes) -> list[str]:
    return ["7 / 2", "9 / 6", "5 / 2 / 5"]


SINGLE_OPERATIONS = Topic("single operations", Shapes.single_operations)
POWERS = Topic("powers", Shapes.powers, "power")
OTHER_OPERATORS = Topic("other operators", Shapes.other_operators, "operators")
NUMBERS = Topic("numbers of several digits", Shapes.numbers, "numbers")
DIVISION = Topic("division", _inexact_divisions)
LONG_FORMULAS = Topic("long formulas", Shapes.long_formulas)
_OF_INFIX = [
    Topic("precedence", Shapes.precedence),
    Topic("left grouping", Shapes.left_grouping),
    Topic("right grouping", Shapes.right_grouping, "power"),
    Topic("parentheses", Shapes.parentheses),
]
_OF_POSTFIX_AND_PREFIX = [Topic("nested operations", Shapes.nested_operations)]


def topics_of(task: Task) -> list[Topic]:
    """They do not depend on the program, so a whole class has the same ones."""
    topics = [SINGLE_OPERATIONS]
    topics += _OF_INFIX if task.notation == "infix" else _OF_POSTFIX_AND_PREFIX
    topics += [POWERS, OTHER_OPERATORS, NUMBERS]
    if task.goal == "value" and task.division and "/" in task.operators:  # a guess needs no test
        topics.append(DIVISION)
    topics.append(LONG_FORMULAS)
    power = [task.power_sign] if task.power_sign else []
    with_everything = Shapes(task.grammar, task.basic_operators, power, task.other_operators, Random(0))
    return [topic for topic in topics if topic.shapes(with_everything)]


def questions_on(topic: Topic, program: Program) -> list[Question]:
    """The shortest first. There are none if the program lacks what the topic is about."""
    task, io_format = program.task, program.io_format
    if topic is NUMBERS and not io_format.has_long_numbers:
        return []
    random = Random(f"{task.seed} {topic.name}")
    grammar = io_format.grammar_under(task)
    power = [io_format.power] if io_format.power else []
    shapes = Shapes(grammar, task.basic_operators, power, list(io_format.other_operators), random)
    questions = {}
    for shape in topic.shapes(shapes):
        try:
            if text := _with_operands(shape, topic, program, shapes):
                question = program.question(text)
                questions[question.formula.text] = question
        except ExprError:
            continue  # it has two operators that do not chain
    return sorted(questions.values(), key=lambda question: len(question.tokens))


def _with_operands(shape: str, topic: Topic, program: Program, shapes: Shapes) -> str | None:
    if topic is DIVISION:
        return shape
    # A converter that takes numbers often goes on to evaluate them, so they have to be safe for that too.
    if topic is NUMBERS or program.io_format.operands == "digits":
        pool = operands.LONG_NUMBERS if topic is NUMBERS else operands.DIGITS
        text = operands.with_telling_values(shape, pool, shapes.grammar, shapes.random)
        if text or program.task.goal == "value":
            return text
    return operands.with_symbols(shape, "numbers" if topic is NUMBERS else program.io_format.operands)
