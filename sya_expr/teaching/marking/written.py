"""Marks one written answer: is it right, and if not, which mistakes would give it?"""

from contextlib import suppress

from sya_expr.errors import FAILED, ExprError
from sya_expr.formulas.conversion import convert
from sya_expr.formulas.formula import MOST_CHARACTERS, Formula
from sya_expr.formulas.typeset import LOOK_ALIKES, TYPESET_SIGNS
from sya_expr.teaching.marking.answers import Answer, Words
from sya_expr.teaching.marking.findings import RIGHT, WRONG, Marks, finding_for
from sya_expr.teaching.marking.mistakes import UNEXPLAINED
from sya_expr.teaching.marking.questions import Question
from sya_expr.teaching.marking.variants import Variant, variants_by_size

_UNMARKED = {"u-": "-", "u+": "+"}  # many courses do not mark the minus that is a sign


def mark_answer(formula: Formula, text: str) -> Marks:
    """The formula's goal says what was asked for. Raises ExprError if there is nothing to mark."""
    question = Question(formula)
    text = " ".join(text.split())
    if len(text) > MOST_CHARACTERS:
        raise ExprError("limit", f"the answer is past the limit of {MOST_CHARACTERS:,} characters", FAILED)
    spellings = _spellings(text, question)
    if _is_among(question.right, spellings):
        return Marks(RIGHT, f"Right: the {question.goal} is {question.right}")

    fitting = _simplest_variants_that_give(spellings, question)
    if not fitting:
        return Marks(WRONG, "Wrong.", [finding_for(UNEXPLAINED, question, text)])
    simplest = fitting[0]
    if len(simplest.codes) > 1:
        findings = [finding_for(code, question, text, simplest) for code in simplest.codes]
        return Marks(WRONG, "Wrong. These mistakes together would give this answer.", findings)

    # One answer seldom tells which mistake was made, so each one that would give it is listed.
    by_code: dict[str, Variant] = {}
    for variant in fitting:
        by_code.setdefault(variant.codes[0], variant)
    findings = [finding_for(code, question, text, variant) for code, variant in by_code.items()]
    cause = "This mistake" if len(findings) == 1 else "Any one of these mistakes"
    return Marks(WRONG, f"Wrong. {cause} would give this answer.", findings)


def _simplest_variants_that_give(spellings: list[str], question: Question) -> list[Variant]:
    for variants in variants_by_size(question.formula.notation, question.goal):
        if fitting := [variant for variant in variants if _is_among(question.answer_of(variant), spellings)]:
            return fitting
    return []


def _spellings(text: str, question: Question) -> list[str]:
    """The text, and what it is once it is spelled as we would spell it."""
    if question.goal == "value":
        return [text]
    spellings = [text, text.translate(str.maketrans(TYPESET_SIGNS | LOOK_ALIKES))]
    with suppress(ExprError):  # a wrong answer need not be valid
        spellings.append(convert(question.read_answer(text), question.goal))
    if all(operand == operand.lower() for operand in question.operands):
        spellings += [spelling.lower() for spelling in spellings]
    elif all(operand == operand.upper() for operand in question.operands):
        spellings += [spelling.upper() for spelling in spellings]
    return spellings


def _is_among(answer: Answer, spellings: list[str]) -> bool:
    forms = [answer]
    if isinstance(answer, Words):
        forms.append(Words(tuple(_UNMARKED.get(word, word) for word in answer.words)))
    return any(form.is_written_as(spelling) for form in forms for spelling in spellings)
