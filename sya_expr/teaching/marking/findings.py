"""What marking comes to: a finding for each mistake, and a verdict."""

from dataclasses import dataclass, field, replace
from fractions import Fraction

from sya_expr.errors import ExprError
from sya_expr.formulas import infix
from sya_expr.formulas.formula import Formula
from sya_expr.lexer import OPERAND
from sya_expr.teaching.marking.answers import Value, number_in, pieces_of
from sya_expr.teaching.marking.divergence import Divergence, divergence_of
from sya_expr.teaching.marking.mistakes import UNEXPLAINED, WORDINGS
from sya_expr.teaching.marking.questions import Question
from sya_expr.teaching.marking.variants import Variant
from sya_expr.tree import in_postorder

RIGHT, WRONG, UNUSABLE = "right", "wrong", "unusable"
PASSED, FAILED, SKIPPED = "passed", "failed", "skipped"


@dataclass(frozen=True)
class Finding:
    code: str
    message: str
    input: str
    expected: str
    got: str
    formula: Formula  # as `sya-expr step` is to show it
    meaning: str | None = None  # the infix that the wrong answer stands for
    divergence: Divergence | None = None
    advice: str | None = None


@dataclass(frozen=True)
class TopicResult:
    name: str
    status: str
    right: int = 0
    asked: int = 0
    codes: tuple[str, ...] = ()
    note: str = ""  # why nothing was asked, or no more


@dataclass(frozen=True)
class Marks:
    verdict: str
    summary: str
    findings: list[Finding] = field(default_factory=list)
    topics: list[TopicResult] = field(default_factory=list)
    io_format: dict[str, str] = field(default_factory=dict)  # what was found out about a program, in words


def finding_for(code: str, question: Question, got: str, variant: Variant | None = None) -> Finding:
    """The `variant` is the one that gives this answer, if any does."""
    divergence = divergence_of(question, variant.with_only(code)) if variant else None
    message = WORDINGS[code].message
    if code == UNEXPLAINED and (hint := _hint_for(got, question)):
        message = f"The answer is wrong. {hint}"
    return Finding(
        code=code,
        message=message,
        input=question.formula.text,
        expected=str(question.right),
        got=_spaced_out(got, question),
        formula=divergence.formula if divergence else question.formula,
        meaning=_meaning(got, question),
        divergence=divergence,
    )


def _spaced_out(got: str, question: Question) -> str:
    """To line up with the right answer, where that changes nothing."""
    characters = "".join(pieces_of(got))
    known = set(question.words)
    has_short_tokens = all(len(text) == 1 for text in known)
    if question.goal != "value" and has_short_tokens and set(characters) <= known:
        return " ".join(characters)
    return got


def _meaning(got: str, question: Question) -> str | None:
    if question.goal == "value":
        return None
    reading = question.read_answer(got)
    try:
        tree = reading.tree()
    except ExprError:
        return None
    operands = [token.text for token in in_postorder(tree) if token.kind == OPERAND]
    if sorted(operands) != sorted(question.operands):  # it was cut into tokens in some other way
        return None
    return infix.infix(tree, reading.grammar)


def _hint_for(got: str, question: Question) -> str | None:
    """For a wrong answer that comes of no mistake in the algorithm, such as one to another question."""
    if isinstance(question.right, Value):
        return _for_a_value(got, question.formula, question.right)
    other = "prefix" if question.goal == "postfix" else "postfix"
    if _answers(got, replace(question.formula, goal=other)):
        return f"It is the {other}, but the {question.goal} was asked for."
    if "".join(pieces_of(got)) == "".join(question.right.words):
        return "Only its spacing is wrong: put a space between each two tokens."
    return None


def _for_a_value(got: str, formula: Formula, right: Value) -> str | None:
    number = number_in(got)
    if number is None or right.number is None:
        return "It is no number: write one as in 12, -3.5 or 7/2."
    other = "integer" if formula.grammar.division == "exact" else "exact"
    if _answers(got, replace(formula, grammar=formula.grammar.with_division(other))):
        return f"It is the value under {other} division, but the division here is {formula.grammar.division}."
    if "." in got and abs(number - Fraction(right.number)) < Fraction(1, 10):
        return "It is close: give a fraction, or round to more places."
    return None


def _answers(got: str, formula: Formula) -> bool:
    try:
        return Question(formula).right.is_written_as(got)
    except ExprError:  # integer division can make a divisor 0
        return False
