"""A probe is a question that is put before we know where the program prints its answer.

We do know what to look for: the right answer, or failing that, the answer of a known mistake.
"""

import re
from dataclasses import dataclass
from enum import IntEnum

from sya_expr.teaching.marking.answers import Answer, Words
from sya_expr.teaching.marking.programs.io_format import IOFormat
from sya_expr.teaching.marking.programs.output import (
    JUNK,
    UNSIGNED,
    Span,
    cleaned,
    has_all_operands,
    is_a_lone_operand,
    last_likely_answer,
    tidied,
)
from sya_expr.teaching.marking.programs.program import Run
from sya_expr.teaching.marking.questions import Question
from sya_expr.teaching.marking.variants import single_mistakes

# Between two tokens: nothing, a space or two, or the `', '` of a list. A table's columns are further apart.
_SMALL_GAP = f"['\"]?,?[ {JUNK}]{{0,2}}['\"]?"
_WITHIN_AN_ANSWER = " '\","  # what may stand between two of its tokens


class Fit(IntEnum):
    """How well an output answers a probe. A faulty program has to be understood too."""

    NO_ANSWER = 0
    SOME_ANSWER = 1
    KNOWN_MISTAKE = 2
    RIGHT = 3


@dataclass(frozen=True)
class Probe:
    io_format: IOFormat  # how it was asked
    question: Question
    run: Run
    output: str
    fit: Fit
    spans: list[Span]  # each place in the output where an answer of that fit stands

    @property
    def answers(self) -> list[str]:
        return [tidied(self.output[start:end]) for start, end in self.spans]

    def stands_alone(self, span: Span) -> bool:
        return _stands_alone(span, self.output, self.question)


def examined(io_format: IOFormat, question: Question, run: Run) -> Probe:
    output = cleaned(run.output, question)
    fit, spans = _best_fit(output, question)
    return Probe(io_format, question, run, output, fit, spans)


def _best_fit(output: str, question: Question) -> tuple[Fit, list[Span]]:
    if spans := _spans_of(question.right, output):
        return Fit.RIGHT, spans
    variants = single_mistakes(question.formula.notation, question.goal)
    spans = []
    for mistaken in {question.answer_of(variant) for variant in variants}:
        for span in _spans_of(mistaken, output):
            if _could_be_an_answer(span, output, question) and _stands_alone(span, output, question):
                spans.append(span)
    if spans:
        return Fit.KNOWN_MISTAKE, sorted(spans)
    last = last_likely_answer(output, question)
    if last and _could_be_an_answer(last, output, question):
        return Fit.SOME_ANSWER, [last]
    return Fit.NO_ANSWER, []


def _spans_of(answer: Answer, output: str) -> list[Span]:
    if isinstance(answer, Words):
        pattern = _SMALL_GAP.join(map(re.escape, answer.words))
        return [found.span() for found in re.finditer(pattern, output)]
    # Before a number that should be positive, a dash belongs to the label, as in `Result:-39`.
    sign = "-" if str(answer).startswith("-") else ""
    return [found.span() for found in re.finditer(sign + UNSIGNED, output) if answer.is_written_as(found[0])]


def _could_be_an_answer(span: Span, output: str, question: Question) -> bool:
    text = output[slice(*span)]
    if question.goal == "value":
        return not is_a_lone_operand(text.lstrip("-"), question)
    return has_all_operands(text, question)


def _stands_alone(span: Span, output: str, question: Question) -> bool:
    """Whether no token of the question goes on from it, as `+` does from `ab` in `ab+`."""
    if question.goal == "value":
        return True
    start, end = span
    before = output[:start].rstrip(_WITHIN_AN_ANSWER)[-1:]
    after = output[end:].lstrip(_WITHIN_AN_ANSWER)[:1]
    return before not in question.words and after not in question.words
