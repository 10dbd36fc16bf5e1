"""Names the mistakes behind a program's wrong answers.

Each variant is a hypothesis about the program, and is held against all its answers. A topic gets the best one
that none of the topic's answers contradicts. If there is none, its wrong answers are unexplained.

Say a program turns `a-b-c` into `abc--`. Both `equal-not-popped` and `never-pops` explain that. But it also
turns `a*b+c` into `ab*c+`, which contradicts `never-pops`. So `equal-not-popped` is named.
"""

from dataclasses import dataclass

from sya_expr.lexer import OPEN
from sya_expr.teaching.marking import POWER_SIGNS
from sya_expr.teaching.marking.mistakes import BRACKET_IN_OUTPUT, CRASH, UNEXPLAINED
from sya_expr.teaching.marking.programs.program import Attempt
from sya_expr.teaching.marking.variants import Variant, variants_by_size


@dataclass(frozen=True)
class Blame:
    """One cause of one wrong answer."""

    code: str
    attempt: Attempt
    variant: Variant | None = None
    rival: Variant | None = None  # has other mistakes, and fits the answers just as well


class Hypothesis:
    """That the program is this `variant`."""

    def __init__(self, variant: Variant, attempts: list[Attempt]) -> None:
        self.variant = variant
        answered = [attempt for attempt in attempts if attempt.answer is not None]
        self.evidence = [attempt for attempt in answered if not attempt.is_right and self.predicts(attempt)]
        self.contradictions = [attempt for attempt in answered if not self.allows(attempt)]

    def predicts(self, attempt: Attempt) -> bool:
        return attempt.has_answer(attempt.question.answer_of(self.variant))

    def allows(self, attempt: Attempt) -> bool:
        """Where the variant divides by zero, say, or overflows, the program may answer anything or crash."""
        predicted = attempt.question.answer_of(self.variant)
        return attempt.has_answer(predicted) or not predicted.is_portable

    def causes_of(self, attempt: Attempt) -> list[str]:
        """The mistakes without which the answer would be another. Failing that, each that is enough alone."""
        question, variant = attempt.question, self.variant
        predicted = question.answer_of(variant)
        needed = [code for code in variant.codes if question.answer_of(variant.without(code)) != predicted]
        if needed:
            return needed
        return [code for code in variant.codes if question.answer_of(variant.with_only(code)) == predicted]


def credible_hypotheses(attempts: list[Attempt]) -> list[Hypothesis]:
    """The best first."""
    if all(attempt.is_right or attempt.answer is None for attempt in attempts):
        return []
    question = attempts[0].question
    hypotheses: list[Hypothesis] = []
    for variants in variants_by_size(question.formula.notation, question.goal):
        hypotheses += filter(_is_credible, [Hypothesis(variant, attempts) for variant in variants])
        one_fits_every_attempt = any(not hypothesis.contradictions for hypothesis in hypotheses)
        if one_fits_every_attempt:  # more mistakes could not do better
            break
    return sorted(hypotheses, key=_weakness)


def _is_credible(hypothesis: Hypothesis) -> bool:
    fails_where_the_program_does_not = any(
        each.is_right and _is_plain(each) for each in hypothesis.contradictions
    )
    if fails_where_the_program_does_not:
        return False
    mistakes_in_evidence = {code for attempt in hypothesis.evidence for code in hypothesis.causes_of(attempt)}
    return mistakes_in_evidence == set(hypothesis.variant.codes)


def _is_plain(attempt: Attempt) -> bool:
    """With parentheses or powers, a second fault that we do not know might cancel the first."""
    return not any(token.kind == OPEN or token.text in POWER_SIGNS for token in attempt.question.tokens)


def _weakness(hypothesis: Hypothesis) -> tuple[int, int, int]:
    return len(hypothesis.contradictions), len(hypothesis.variant.mistakes), -len(hypothesis.evidence)


def blame(attempts: list[Attempt], hypotheses: list[Hypothesis]) -> list[Blame]:
    """The causes of each failure among the attempts of one topic."""
    failures = [attempt for attempt in attempts if not attempt.is_right]
    hypothesis = next((each for each in hypotheses if _explains_topic(each, attempts)), None)
    if hypothesis is None:
        return blame_without_a_hypothesis(failures)
    rival = _rival_of(hypothesis, hypotheses)
    blames = []
    for attempt in failures:
        if hypothesis.allows(attempt):
            causes = hypothesis.causes_of(attempt)
            blames += [Blame(code, attempt, hypothesis.variant, rival) for code in causes]
        else:  # no answer here contradicts the hypothesis, so this attempt has none
            blames.append(Blame(CRASH, attempt))
    return blames


def _explains_topic(hypothesis: Hypothesis, attempts: list[Attempt]) -> bool:
    if any(attempt in attempts for attempt in hypothesis.contradictions):
        return False
    # To allow the wrong answers, and predict none of them, is not enough for one that fails elsewhere.
    has_evidence_here = any(attempt in attempts for attempt in hypothesis.evidence)
    holds_everywhere = not hypothesis.contradictions
    return has_evidence_here or holds_everywhere


def blame_without_a_hypothesis(failures: list[Attempt]) -> list[Blame]:
    answers = [attempt.answer for attempt in failures if attempt.answer is not None]
    # There are too many ways to let a parenthesis through to have a variant for each, but it is plain to see.
    all_have_brackets = all("(" in answer or ")" in answer for answer in answers)
    code = BRACKET_IN_OUTPUT if all_have_brackets else UNEXPLAINED
    return [Blame(CRASH if attempt.answer is None else code, attempt) for attempt in failures]


def _rival_of(best: Hypothesis, hypotheses: list[Hypothesis]) -> Variant | None:
    for hypothesis in hypotheses:
        if _weakness(hypothesis) == _weakness(best) and hypothesis.variant.codes != best.variant.codes:
            return hypothesis.variant
    return None
