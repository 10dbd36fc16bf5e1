"""Names the mistakes behind a program's wrong answers.

Each variant is a theory of the program, and is held against all its answers. A topic gets the best theory
that none of the topic's answers contradicts. With no such theory, its wrong answers are unexplained.
"""

from dataclasses import dataclass
from functools import cached_property

from sya_expr.lexer import OPEN
from sya_expr.marking.faulty_yard import is_power
from sya_expr.marking.mistakes import BRACKET_IN_OUTPUT, CRASH, UNEXPLAINED
from sya_expr.marking.programs.program import Attempt
from sya_expr.marking.variants import Variant, faulty_variants


@dataclass(frozen=True)
class Blame:
    """One cause of one wrong answer."""

    code: str
    attempt: Attempt
    variant: Variant | None = None
    rival: Variant | None = None  # has other mistakes, and fits the answers just as well


class Theory:
    """That the program is this `variant`."""

    def __init__(self, variant: Variant, attempts: list[Attempt]) -> None:
        self.variant = variant
        self.explained: list[Attempt] = []  # the wrong answers that it gives too
        self.contradictions: list[Attempt] = []
        for attempt in attempts:
            if attempt.answer is None:
                continue
            predicted = attempt.question.answer_of(variant)
            if predicted.is_written_as(attempt.answer):
                if not attempt.is_right:
                    self.explained.append(attempt)
            elif predicted.is_certain:
                self.contradictions.append(attempt)

    @property
    def rank(self) -> tuple[int, int, int]:
        """The lowest is the best."""
        return len(self.contradictions), len(self.variant.mistakes), -len(self.explained)

    @cached_property
    def is_credible(self) -> bool:
        """Each of its mistakes shows somewhere, and it fails no plain formula that the program gets right."""
        if any(attempt.is_right and _is_plain(attempt) for attempt in self.contradictions):
            return False
        shown = {code for attempt in self.explained for code in self.causes_of(attempt)}
        return shown == set(self.variant.codes)

    def fits(self, topic: list[Attempt]) -> bool:
        if any(attempt in topic for attempt in self.contradictions):
            return False
        # Where it only says "anything may come of this", it has to be right about all else.
        return not self.contradictions or any(attempt in topic for attempt in self.explained)

    def causes_of(self, attempt: Attempt) -> list[str]:
        """The mistakes without which the answer would be another. Or all, if each is enough by itself."""
        question, variant = attempt.question, self.variant
        predicted = question.answer_of(variant)
        needed = [code for code in variant.codes if question.answer_of(variant.without(code)) != predicted]
        return needed or [
            code for code in variant.codes if question.answer_of(variant.with_only(code)) == predicted
        ]

    def accounts_for(self, attempt: Attempt) -> bool:
        """A mistake that leads to a division by zero, say, accounts for any answer and for none."""
        predicted = attempt.question.answer_of(self.variant)
        if attempt.answer is not None and predicted.is_written_as(attempt.answer):
            return True
        return not predicted.is_certain


def _is_plain(attempt: Attempt) -> bool:
    """With parentheses or powers, a second fault that we do not know might cancel the first."""
    return not any(token.kind == OPEN or is_power(token.text) for token in attempt.question.tokens)


def credible_theories(attempts: list[Attempt]) -> list[Theory]:
    """The best first."""
    if all(attempt.is_right or attempt.answer is None for attempt in attempts):
        return []
    question = attempts[0].question
    variants = faulty_variants(question.formula.notation, question.goal)
    theories = [Theory(variant, attempts) for variant in variants]
    return sorted((theory for theory in theories if theory.is_credible), key=lambda theory: theory.rank)


def blame(topic: list[Attempt], theories: list[Theory]) -> list[Blame]:
    """The causes of each answer in the topic that is not right."""
    failures = [attempt for attempt in topic if not attempt.is_right]
    theory = next((theory for theory in theories if theory.fits(topic)), None)
    if theory is None:
        return _without_a_theory(failures)
    rival = _rival_of(theory, theories)
    blames = []
    for attempt in failures:
        if theory.accounts_for(attempt):
            blames += [Blame(code, attempt, theory.variant, rival) for code in theory.causes_of(attempt)]
        else:
            blames.append(Blame(CRASH, attempt))
    return blames


def _without_a_theory(failures: list[Attempt]) -> list[Blame]:
    answers = [attempt.answer for attempt in failures if attempt.answer is not None]
    # There are too many ways to let a parenthesis through to have a variant for each, but it is plain to see.
    all_have_brackets = all("(" in answer or ")" in answer for answer in answers)
    code = BRACKET_IN_OUTPUT if all_have_brackets else UNEXPLAINED
    return [Blame(CRASH if attempt.answer is None else code, attempt) for attempt in failures]


def _rival_of(best: Theory, theories: list[Theory]) -> Variant | None:
    for theory in theories:
        if theory.rank == best.rank and theory.variant.codes != best.variant.codes:
            return theory.variant
    return None
