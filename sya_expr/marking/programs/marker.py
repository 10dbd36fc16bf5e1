"""Marks a program whose habits are known: asks each topic's questions, and makes a finding of each cause."""

from collections.abc import Callable
from contextlib import closing
from dataclasses import replace

from sya_expr.marking.findings import (
    FAILED,
    PASSED,
    RIGHT,
    SKIPPED,
    UNUSABLE,
    WRONG,
    Finding,
    Marks,
    TopicResult,
    finding_for,
)
from sya_expr.marking.mistakes import CRASH, MISSING, WORDINGS
from sya_expr.marking.programs.features import Features
from sya_expr.marking.programs.habits import in_words
from sya_expr.marking.programs.naming import Blame, Theory, blame, credible_theories
from sya_expr.marking.programs.program import Attempt, Program
from sya_expr.marking.programs.shrinking import shrunk
from sya_expr.marking.programs.task import Task
from sya_expr.marking.programs.topics import Topic, questions_on, topics_of
from sya_expr.marking.questions import Question
from sya_expr.visible import count

_NAMES_OF_FEATURES = {
    "power": "a power",
    "numbers": "numbers of several digits",
    "operators": "some operators of the grammar",
}


def questions_for(program: Program) -> dict[Topic, list[Question]]:
    return {topic: questions_on(topic, program) for topic in topics_of(program.task)}


def mark_program(
    features: Features, questions: dict[Topic, list[Question]], advance: Callable[[int], None]
) -> Marks:
    """`advance` hears how many more questions are done."""
    program = features.program
    attempts = {topic: _ask(program, questions[topic], advance) for topic in questions}
    theories = credible_theories([attempt for topic in attempts for attempt in attempts[topic]])
    missing = {name: attempt for name, attempt in features.lacks.items() if name in program.task.required}

    results, blames = [], []
    for topic in attempts:
        own_blames = blame(attempts[topic], theories)
        blames += own_blames
        results.append(_result(topic, attempts[topic], own_blames, is_missing=topic.feature in missing))

    findings = [_missing(feature, attempt, program) for feature, attempt in missing.items()]
    for code in dict.fromkeys(each.code for each in blames):
        example = _best_example([each for each in blames if each.code == code])
        if example.variant is None:
            example = _shrunk(example, program, theories)
        findings.append(_finding(example, program))

    habits = in_words(program.habits, program.task)
    if failed := sum(result.status == FAILED for result in results):
        return Marks(
            WRONG, f"Wrong on {failed} of {count(len(results), 'topic')}.", findings, results, habits
        )
    asked = sum(result.asked for result in results)
    return Marks(RIGHT, f"Right on all {asked} formulas.", findings, results, habits)


def unusable(task: Task, reason: str) -> Marks:
    results = [TopicResult(topic.name, FAILED) for topic in topics_of(task)]
    return Marks(UNUSABLE, f"The program cannot be marked. {reason}", topics=results)


def _ask(program: Program, questions: list[Question], advance: Callable[[int], None]) -> list[Attempt]:
    """A topic ends at the first formula on which the program hangs, or it could take minutes."""
    attempts = []
    with closing(program.ask(questions)) as answers:
        for attempt in answers:
            attempts.append(attempt)
            advance(1)
            if attempt.hangs:
                break
    advance(len(questions) - len(attempts))
    return attempts


def _result(topic: Topic, attempts: list[Attempt], blames: list[Blame], is_missing: bool) -> TopicResult:
    if not attempts and is_missing:
        return TopicResult(topic.name, FAILED, codes=(MISSING,), note="it lacks this, which is required")
    if not attempts:
        return TopicResult(topic.name, SKIPPED, note="it lacks this, which is no fault")
    right = sum(attempt.is_right for attempt in attempts)
    codes = tuple(dict.fromkeys(each.code for each in blames))
    if is_missing:
        codes += (MISSING,)
    status = PASSED if right == len(attempts) and not is_missing else FAILED
    return TopicResult(topic.name, status, right, len(attempts), codes)


def _best_example(blames: list[Blame]) -> Blame:
    """The smallest formula, and if possible one whose answer comes of this mistake alone."""

    def preference(each: Blame) -> tuple[bool, bool, int]:
        question, answer = each.attempt.question, each.attempt.answer or ""
        if each.variant is None:
            return True, True, len(question.tokens)
        is_predicted = question.answer_of(each.variant).is_written_as(answer)
        is_alone = question.answer_of(each.variant.with_only(each.code)).is_written_as(answer)
        return not is_predicted, not is_alone, len(question.tokens)

    return min(blames, key=preference)


def _shrunk(example: Blame, program: Program, theories: list[Theory]) -> Blame:
    def fails_alike(attempt: Attempt) -> bool:
        has_another_cause = bool(theories) and theories[0].accounts_for(attempt)
        if attempt.is_right or has_another_cause:
            return False
        return [each.code for each in blame([attempt], [])] == [example.code]

    return replace(example, attempt=shrunk(example.attempt, program, fails_alike))


def _finding(example: Blame, program: Program) -> Finding:
    attempt = example.attempt
    finding = finding_for(example.code, attempt.question, attempt.answer or "", example.variant)
    message = finding.message
    if example.code == CRASH:
        message += f" On this one it {attempt.run.failure or 'prints none that can be found'}."
    if example.rival and not example.rival.has(example.code):
        message += f" With {' and '.join(example.rival.codes)} instead, the answers would be the same."
    # `step` reads the task's grammar, which may have another sign for the power.
    own_sign, task = program.habits.power, program.task
    words = [task.power_sign if token.text == own_sign else token.text for token in attempt.question.tokens]
    separator = " " if " " in attempt.line or task.notation != "infix" else ""
    grammar = task.grammar.with_division(program.habits.division)
    formula = replace(finding.formula, text=separator.join(map(str, words)), grammar=grammar)
    advice = WORDINGS[example.code].advice
    return replace(finding, message=message, input=attempt.line, formula=formula, advice=advice)


def _missing(feature: str, attempt: Attempt, program: Program) -> Finding:
    finding = _finding(Blame(MISSING, attempt), program)
    return replace(finding, message=f"The program lacks {_NAMES_OF_FEATURES[feature]}, which is required.")
