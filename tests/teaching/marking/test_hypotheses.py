"""Each mistake gets its name, and nothing gets a name that is not its own."""

import operator
from random import Random

import pytest

from sya_expr.formulas.grammar import read_grammar
from sya_expr.teaching.marking.programs.operands import DIGITS, with_telling_values
from tests.support.students import Student, codes, marks_for, marks_of

OF_THE_YARD = [
    "power-from-left",
    "equal-not-popped",
    "pops-one",
    "never-pops",
    "no-precedence",
    "uneven-level",
]
NO_POWER = {"+": 1, "-": 1, "*": 2, "/": 2}


@pytest.mark.parametrize(
    ("notation", "goal", "mistakes"),
    [
        *(("infix", "postfix", each) for each in [*OF_THE_YARD, "stack-not-emptied", "bracket-in-output"]),
        *(("infix", "value", each) for each in [*OF_THE_YARD, "operands-swapped"]),
        *(("infix", "prefix", each) for each in ["power-from-left", "reversed-grouping", "pops-one"]),
        ("infix", "prefix", "no-precedence"),
        ("infix", "prefix", "stack-not-emptied"),
        ("postfix", "value", "operands-swapped"),
        ("postfix", "prefix", "operands-swapped"),
        ("prefix", "value", "operands-swapped"),
        ("infix", "postfix", "crash"),
        ("infix", "postfix", "crash equal-not-popped"),
        ("infix", "postfix", "pops-one power-from-left"),
        ("infix", "postfix", "bracket-in-output pops-one power-from-left"),
        ("infix", "value", "operands-swapped power-from-left"),
    ],
)
def test_a_mistake_is_named_with_a_short_formula(notation, goal, mistakes):
    marks = marks_of(Student(goal, mistakes, notation))
    assert (marks.verdict, codes(marks)) == ("wrong", mistakes.split())
    assert max(len(finding.input) for finding in marks.findings) <= 7


@pytest.mark.parametrize(
    ("notation", "goal"),
    [
        ("infix", "postfix"),
        ("infix", "prefix"),
        ("infix", "value"),
        ("postfix", "value"),
        ("prefix", "postfix"),
    ],
)
def test_a_sound_program_is_right(notation, goal):
    marks = marks_of(Student(goal, notation=notation, reads="scanner", prints="{spaced}"), seed=5)
    assert (marks.verdict, marks.findings) == ("right", [])
    assert {topic.status for topic in marks.topics} == {"passed"}


@pytest.mark.parametrize("divide", [operator.truediv, operator.floordiv])
def test_the_kind_of_division_hides_no_mistake_and_is_none(divide):
    sound = Student("value", ranks=NO_POWER, divide=divide)
    faulty = Student("value", "equal-not-popped", ranks=NO_POWER, divide=divide)
    assert (codes(marks_of(sound)), codes(marks_of(faulty))) == ([], ["equal-not-popped"])


def test_a_division_that_is_given_is_tested():
    marks = marks_of(Student("value", notation="postfix"), division="exact")
    assert [topic.name for topic in marks.topics if topic.status == "failed"] == ["division"]
    assert [(finding.expected, finding.got) for finding in marks.findings] == [("7/2", "3")]


def test_prefix_by_two_stacks_has_mistakes_of_its_own():
    assert codes(marks_of(Student("prefix", "pops-one", reverses=False))) == ["pops-one"]
    assert codes(marks_of(Student("prefix", "operands-swapped", reverses=False))) == ["operands-swapped"]


def test_a_mistake_that_cannot_be_told_from_another_says_so():
    (finding,) = marks_of(Student("prefix", "reversed-grouping", ranks=NO_POWER)).findings
    assert (finding.code, "equal-not-popped" in finding.message) == ("reversed-grouping", True)


@pytest.mark.parametrize(
    ("student", "smallest"),
    [
        (Student(mistakes="empties-from-the-bottom"), 5),
        (Student(mistakes="short-buffer"), 9),
        (Student(mistakes="drops-zero", is_operand=str.isdigit), 3),
        (Student(ranks={"+": 2, "-": 2, "*": 1, "/": 1}), 5),
        (Student(ranks={**NO_POWER, "^": 0}), 5),
    ],
)
def test_any_other_mistake_is_unexplained_with_the_smallest_formula(student, smallest):
    (finding,) = marks_of(student).findings
    assert (finding.code, len(finding.input.replace("(", "").replace(")", ""))) == ("unexplained", smallest)


def test_a_known_mistake_is_named_beside_an_unknown_one():
    marks = marks_of(Student(mistakes="equal-not-popped short-buffer"))
    assert codes(marks) == ["equal-not-popped", "unexplained"]


def test_a_finding_has_both_answers_and_the_move():
    (finding,) = marks_of(Student(mistakes="power-from-left")).findings
    assert (finding.input, finding.expected, finding.got) == ("a^b^c", "a b c ^ ^", "a b ^ c ^")
    assert (finding.meaning, finding.divergence.number) == ("(a ^ b) ^ c", 4)


def test_the_same_seed_gives_the_same_formulas():
    def formulas(seed):
        seen, student = [], Student()
        marks_for(lambda text: seen.append(text) or student(text), seed=seed)
        return seen

    assert formulas(1) == formulas(1) != formulas(2)


def test_a_teachers_grammar_decides():
    grammar = read_grammar("left + -\nleft * / %\nleft ^")
    ranks = {**NO_POWER, "%": 2, "^": 3}
    assert marks_of(Student(mistakes="power-from-left", ranks=ranks), own_grammar=grammar).verdict == "right"
    assert marks_of(Student(ranks=ranks), own_grammar=grammar).verdict == "wrong"


def test_a_grammar_may_have_words_and_levels_that_do_not_chain():
    grammar = read_grammar("left or\nleft and\nnone <")
    settings = {
        "ranks": {"or": 1, "and": 2, "<": 3},
        "reads": "words",
        "prints": "{spaced}",
        "is_operand": lambda token: token.isalnum() and token not in ("and", "or"),
    }
    assert marks_of(Student(**settings), own_grammar=grammar).verdict == "right"
    assert codes(marks_of(Student(mistakes="never-pops", **settings), own_grammar=grammar)) == ["never-pops"]


def test_a_caret_that_is_an_exclusive_or_is_pointed_out():
    finding = marks_of(Student("value", "xor", "postfix")).findings[0]
    assert (finding.code, len(finding.input), "exclusive or" in finding.message) == ("unexplained", 3, True)


def test_a_grammar_may_have_the_sign_that_we_try_as_a_stray_one():
    student = Student(mistakes="equal-not-popped", ranks={"+": 1, "@": 2})
    marks = marks_of(student, own_grammar=read_grammar("left +\nleft @"))
    assert [topic.status for topic in marks.topics if topic.name == "other operators"] == ["failed"]


def test_a_grammar_may_make_the_value_of_a_probe_negative():
    marks = marks_of(Student("value"), own_grammar=read_grammar("left -\nleft /"))
    assert marks.verdict == "right"


def test_no_seed_hides_the_grouping_of_a_power_in_a_value():
    shape, grammar = "a ^ b ^ c", read_grammar("right ^")
    for seed in range(30):
        a, b, c = map(int, with_telling_values(shape, DIGITS, grammar, Random(seed)).split("^"))
        assert (a**b) ** c != a ** (b**c)
