"""How a formula is written for a program, where its answer stands, and which features it has."""

from dataclasses import dataclass

from sya_expr.formulas.grammar import Grammar
from sya_expr.lexer import OPERATOR
from sya_expr.teaching.marking.programs.output import Label
from sya_expr.teaching.marking.programs.task import Task
from sya_expr.teaching.marking.questions import Question

ONE_LINE = "{}"
AFTER_A_ONE = "1\n{}"  # the number of formulas, or the first choice of a menu
_SHOWN_WORDS = 4  # of a label


@dataclass(frozen=True)
class IOFormat:
    spaces: bool = False
    operands: str = "letters"
    template: str = ONE_LINE  # all of its input, with {} for the formula
    label: Label | None = None
    usual_failure: str = ""  # how it ends even after a right answer, as at a second prompt
    never_ends: bool = False
    seconds: float = 0  # until it has answered

    # Its features.
    power: str | None = None
    power_is_xor: bool = False
    other_operators: tuple[str, ...] = ()
    has_long_numbers: bool = False  # of several digits
    numbers_need_spaces: bool = False
    division: str | None = None  # None if it is neither exact nor integer, or was not asked

    def grammar_under(self, task: Task) -> Grammar:
        return task.grammar_with(self.power, self.division or "exact")

    def line_for(self, question: Question) -> str:
        if self.spaces or self._needs_spaces(question):
            return " ".join(question.words)
        return "".join(question.words)

    def _needs_spaces(self, question: Question) -> bool:
        if self.numbers_need_spaces and any(len(operand) > 1 for operand in question.operands):
            return True
        operators = [token.text for token in question.tokens if token.kind == OPERATOR]
        if question.formula.notation != "infix":  # there they stand side by side, as `**` and `*` may
            return any(len(operator) > 1 or operator.isalpha() for operator in operators)
        return any(operator.isalpha() for operator in operators)

    def input_for(self, line: str) -> str:
        return self.template.replace("{}", line) + "\n"


def in_words(io_format: IOFormat, task: Task) -> dict[str, str]:
    words = {
        "task": f"{task.notation} to {task.goal}",
        "spaces": "between all tokens" if io_format.spaces else "none",
        "operands": io_format.operands,
    }
    if io_format.template != ONE_LINE:
        words["input"] = io_format.template.replace("\n", r"\n") + ", where {} is the formula"
    if task.power_sign:
        words["power"] = io_format.power or "none"
    if io_format.power_is_xor:
        words["power"] += ", but it computes the exclusive or, as ^ does in C, Java and Python"
    if task.other_operators:
        words["operators"] = _other_operators(io_format, task)
    words["numbers"] = "may have several digits" if io_format.has_long_numbers else "have one digit only"
    if io_format.numbers_need_spaces:
        words["numbers"] += ", with spaces"
    if task.goal == "value":
        words["division"] = io_format.division or "neither exact nor integer"
    words["answer"] = _where_the_answer_is(io_format.label, task)
    if io_format.usual_failure:
        words["ending"] = f"after its answer it {io_format.usual_failure}, which is no fault"
    return words


def _other_operators(io_format: IOFormat, task: Task) -> str:
    words = "it has " + " ".join([*task.basic_operators, *io_format.other_operators])
    if lacking := [each for each in task.other_operators if each not in io_format.other_operators]:
        words += ", and lacks " + " ".join(lacking)
    return words


def _where_the_answer_is(label: Label | None, task: Task) -> str:
    sides = []
    if label and (words := label.before.split()):
        if len(words) > _SHOWN_WORDS:
            words = ["...", *words[-_SHOWN_WORDS:]]
        sides.append(f'after "{" ".join(words)}"')
    if label and label.after:
        sides.append(f'before "{label.after.strip()}"')
    if sides:
        return " and ".join(sides)
    if label:
        return "at the start of a line"
    if task.goal == "value":
        return "the last number that it prints"
    return "the last text that it prints with all the operands"
