"""A program is taken as it is: what it reads, what it prints, and what it lacks."""

from dataclasses import replace

import pytest

from sya_expr.formulas.grammar import read_grammar
from sya_expr.teaching.marking.programs.program import Run
from tests.support.students import Student, codes, marks_for, marks_of

NO_POWER = {"+": 1, "-": 1, "*": 2, "/": 2}
WAYS_TO_PRINT = [
    "Enter a formula, such as a+b*c: {answer}",
    "Infix: {line}\nThe result is{answer}Again? ",
    "{answer} is what {line} comes to\n",
    "Result:-{answer}\n",
    "{line} - {spaced}\n",
    "--- {spaced} ---\n",
    "The value of {line} is {answer}.\n",
    "{answer}\nThat took 0.25 s\n",
    "{line} -> {list}\n",
    "\x1b[H\x1b[2J\x1b[32m{answer}\x1b[0m\r\n",
    "= {answer}\0\0\ufffdU\n",
    "{steps}{answer}\n",
    "Answer:\n\n  {answer}\n1. Again\n2. Quit\nIt took 0.25 s\n",
    "Answer: {answer}\nThe steps were:\n{steps}",
]


@pytest.mark.parametrize("prints", WAYS_TO_PRINT)
@pytest.mark.parametrize(
    ("goal", "mistake"),
    [("postfix", "never-pops"), ("prefix", "no-precedence"), ("value", "operands-swapped")],
)
def test_the_answer_is_found(prints, goal, mistake):
    notation = "postfix" if goal == "value" else "infix"
    sound = Student(goal, notation=notation, prints=prints, ranks=NO_POWER)
    assert marks_of(sound).verdict == "right"
    assert codes(marks_of(replace(sound, mistakes=mistake))) == [mistake]


@pytest.mark.parametrize(
    ("student", "habit", "words"),
    [
        (Student(reads="words"), "spaces", "between all tokens"),
        (Student(reads="first word"), "spaces", "none"),
        (Student(is_operand=str.isupper), "operands", "capitals"),
        (Student(is_operand=str.isdigit), "operands", "digits"),
        (Student(ranks={**NO_POWER, "$": 3}), "power", "$"),
        (Student(ranks={**NO_POWER, "**": 3}, reads="scanner"), "power", "**"),
        (Student(ranks=NO_POWER), "power", "none"),
        (Student(ranks=NO_POWER, stray_rank=0, from_the_right=()), "power", "none"),
        (Student(ranks=NO_POWER, stray_rank=3, from_the_right=()), "power", "none"),
        (Student("prefix", ranks=NO_POWER, is_operand=lambda token: token not in "+-*/()"), "power", "none"),
        (Student(ranks=NO_POWER, is_operand=lambda token: "A" <= token <= "z"), "power", "none"),
        (Student(reads="scanner", prints="{spaced}"), "numbers", "may have several digits"),
        (Student(reads="scanner"), "numbers", "have one digit only"),
        (Student("value", notation="postfix", reads="first word"), "numbers", "have one digit only"),
        (Student("value", notation="postfix"), "division", "integer"),
        (Student("value", notation="postfix", divide=lambda a, b: a / b), "division", "exact"),
    ],
)
def test_a_habit_is_reported_and_is_no_fault(student, habit, words):
    marks = marks_of(student)
    assert (marks.verdict, marks.io_format[habit]) == ("right", words)


def test_the_steps_are_shown_with_the_grammars_own_power():
    (finding,) = marks_of(Student(mistakes="power-from-left", ranks={**NO_POWER, "$": 3})).findings
    assert (finding.input, finding.formula.text) == ("a$b$c", "a^b^c")


@pytest.mark.parametrize(
    ("feature", "failed"),
    [
        ("power", ["right grouping", "powers"]),
        ("numbers", ["numbers of several digits"]),
        ("operators", ["other operators"]),
    ],
)
def test_what_is_required_may_not_be_lacking(feature, failed):
    grammar = read_grammar("left + -\nleft * / %\nright ^")
    marks = marks_of(Student(ranks=NO_POWER), required=frozenset([feature]), own_grammar=grammar)
    assert (marks.verdict, codes(marks)) == ("wrong", ["missing"])
    assert [topic.name for topic in marks.topics if topic.status == "failed"] == failed


def test_an_option_overrides_each_guess():
    student = Student(mistakes="power-from-left", prints="Once: {answer}\nTwice: {answer}\n")
    marks = marks_of(student, spaces=True, operands="digits", power="none", label="Once:")
    assert marks.verdict == "right"
    assert [marks.io_format[name] for name in ("spaces", "operands", "power", "answer")] == [
        "between all tokens",
        "digits",
        "none",
        'after "Once:"',
    ]


def with_a_menu(choice):
    student = Student()

    def behave(text):
        first, _, rest = text.partition("\n")
        return student(rest) if first == choice else Run("Choose 1, 2 or 3: no such choice\n")

    return behave


def test_a_menu_is_answered_with_1_or_as_told():
    assert marks_for(with_a_menu("1")).verdict == "right"
    assert marks_for(with_a_menu("2")).verdict == "unusable"
    assert marks_for(with_a_menu("2"), template="2\n{}").verdict == "right"


def test_a_program_that_goes_round_again_is_marked_on_its_first_answer():
    student = Student(prints="{answer}")

    def behave(text):
        answer = student(text).output
        rounds = "".join(f"Infix: Postfix: {answer * times}\n" for times in range(1, 9))
        return Run(rounds, "printed more than the limit", has_flooded=True)

    assert marks_for(behave).verdict == "right"


def test_a_topic_ends_at_its_first_hang():
    student, hangs = Student(), []

    def behave(text):
        if "(" not in text:
            return student(text)
        hangs.append(text)
        return Run("", "ran past the limit", timed_out=True)

    assert (codes(marks_for(behave)), len(hangs)) == (["crash"], 2)


def test_half_an_answer_before_a_crash_is_no_answer():
    student = Student()
    marks = marks_for(lambda text: Run(text[1], "died") if text.startswith("(") else student(text))
    assert [(finding.code, finding.got) for finding in marks.findings] == [("crash", "")]


@pytest.mark.parametrize(
    ("behave", "reason"),
    [
        (lambda text: Run("ab*c+", took_input=False), "It reads no input. Change it to read one formula"),
        (lambda text: Run("ab*c+"), "It prints the same whatever the formula"),
        (lambda text: Run(text), "No postfix was found"),
        (lambda text: Run("", "ran past the limit", timed_out=True), "It hangs on every formula"),
        (lambda text: Run("", "stopped with SyntaxError", took_input=False), "SyntaxError, before it read"),
    ],
)
def test_a_program_that_cannot_be_marked_is_told_why(behave, reason):
    marks = marks_for(behave)
    assert (marks.verdict, reason in marks.summary) == ("unusable", True)


def test_stars_around_the_answer_are_no_operators():
    assert marks_of(Student(prints="*** {spaced} ***")).verdict == "right"


def test_a_full_stop_does_not_cut_a_decimal():
    student = Student("value", notation="postfix", prints="It is {answer}.", divide=lambda a, b: a / b)
    assert marks_of(student, division="exact").verdict == "right"


def test_an_answer_may_have_a_line_for_each_token():
    def marks(student):
        return marks_for(lambda text: Run("Infix: " + student(text).output.replace(" ", "\n")))

    assert marks(Student(prints="{spaced}\n")).verdict == "right"
    assert codes(marks(Student(mistakes="pops-one", prints="{spaced}\n"))) == ["pops-one"]


def test_the_last_row_of_a_table_may_be_the_only_answer():
    student = Student(prints="{steps}")
    assert marks_for(lambda text: student(f"({text.strip()})")).verdict == "right"


def test_a_converter_may_go_on_to_evaluate():
    settings = {"is_operand": str.isdigit, "reads": "scanner", "prints": "Postfix: {spaced}\n"}
    converter, evaluator = Student(**settings), Student("value", **settings)
    assert (
        marks_for(lambda text: evaluator(text) if evaluator(text).failure else converter(text)).verdict
        == "right"
    )


def test_a_power_in_the_last_else_of_an_evaluator_is_one():
    student = Student("value", "operands-swapped", "postfix")
    marks = marks_for(lambda text: student(text.replace("@", "^")), "value", "postfix")
    assert (marks.io_format["power"], codes(marks)) == ("^", ["operands-swapped"])


def test_a_wrong_label_or_notation_fails_no_program():
    assert marks_of(Student(prints="Postfix ==> {answer}"), label="Postfix").verdict == "unusable"
    marks = marks_for(Student("value", notation="postfix"), "value", "infix")
    assert (marks.verdict, "one formula in infix" in marks.summary) == ("unusable", True)
