"""Marks a program in two steps: `prepare` probes it and sets its questions, and `mark` asks them."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from sya_expr.formulas.formula import Formula
from sya_expr.teaching.marking.findings import (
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
from sya_expr.teaching.marking.mistakes import CRASH, MISSING, UNEXPLAINED, WORDINGS
from sya_expr.teaching.marking.programs.features import find_features
from sya_expr.teaching.marking.programs.hypotheses import (
    Blame,
    Hypothesis,
    blame,
    blame_without_a_hypothesis,
    credible_hypotheses,
)
from sya_expr.teaching.marking.programs.io_format import IOFormat, in_words
from sya_expr.teaching.marking.programs.probing import probe
from sya_expr.teaching.marking.programs.program import Attempt, Program, Runner
from sya_expr.teaching.marking.programs.shrinking import shrunk
from sya_expr.teaching.marking.programs.task import Task
from sya_expr.teaching.marking.programs.topics import Topic, questions_on, topics_of
from sya_expr.teaching.marking.questions import Question
from sya_expr.visible import count

_NAMES_OF_FEATURES = {
    "power": "a power",
    "numbers": "numbers of several digits",
    "operators": "some operators of the grammar",
}


@dataclass(frozen=True)
class Exam:
    program: Program
    io_format: dict[str, str]  # in words
    missing: dict[str, Attempt]  # each feature that is required and lacking, with an attempt that shows it
    questions: dict[Topic, list[Question]]

    @property
    def size(self) -> int:
        return sum(map(len, self.questions.values()))


def prepare(runner: Runner, task: Task) -> Exam:
    """Raises Unusable."""
    program, lacks = find_features(probe(Program(runner, task, IOFormat())))
    missing = {feature: attempt for feature, attempt in lacks.items() if feature in task.required}
    questions = {topic: questions_on(topic, program) for topic in topics_of(task)}
    return Exam(program, in_words(program.io_format, task), missing, questions)


def mark(exam: Exam, advance: Callable[[int], None]) -> Marks:
    """`advance` hears how many more questions are done."""
    program, missing, io_format = exam.program, exam.missing, exam.io_format
    attempts = {topic: _ask(program, questions, advance) for topic, questions in exam.questions.items()}
    hypotheses = credible_hypotheses([attempt for topic in attempts for attempt in attempts[topic]])

    results, blames = [], []
    for topic in attempts:
        own_blames = blame(attempts[topic], hypotheses)
        blames += own_blames
        results.append(_result(topic, attempts[topic], own_blames, is_missing=topic.feature in missing))

    findings = [_missing(feature, attempt, program) for feature, attempt in missing.items()]
    for code in dict.fromkeys(each.code for each in blames):
        example = _best_example([each for each in blames if each.code == code])
        if example.variant is None:
            example = _shrunk(example, program, hypotheses)
        findings.append(_finding(example, program))

    if failed := sum(result.status == FAILED for result in results):
        return Marks(
            WRONG, f"Wrong on {failed} of {count(len(results), 'topic')}.", findings, results, io_format
        )
    asked = sum(result.asked for result in results)
    return Marks(RIGHT, f"Right on all {asked} formulas.", findings, results, io_format)


def unusable(task: Task, reason: str) -> Marks:
    results = [TopicResult(topic.name, FAILED) for topic in topics_of(task)]
    return Marks(UNUSABLE, f"The program cannot be marked. {reason}", topics=results)


def _ask(program: Program, questions: list[Question], advance: Callable[[int], None]) -> list[Attempt]:
    attempts = []
    for attempt in program.ask(questions):
        attempts.append(attempt)
        advance(1)
    advance(len(questions) - len(attempts))  # those after a hang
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
    note = "until it hung" if attempts[-1].hangs else ""
    return TopicResult(topic.name, status, right, len(attempts), codes, note)


def _best_example(blames: list[Blame]) -> Blame:
    """The smallest formula whose answer comes of this mistake alone, or else the nearest to that."""
    alone, with_others = [], []
    for each in blames:
        attempt, variant = each.attempt, each.variant
        if variant and attempt.has_answer(attempt.question.answer_of(variant.with_only(each.code))):
            alone.append(each)
        elif variant and attempt.has_answer(attempt.question.answer_of(variant)):
            with_others.append(each)
    return min(alone or with_others or blames, key=lambda each: len(each.attempt.question.tokens))


def _shrunk(example: Blame, program: Program, hypotheses: list[Hypothesis]) -> Blame:
    def fails_alike(attempt: Attempt) -> bool:
        has_another_cause = bool(hypotheses) and hypotheses[0].allows(attempt)
        if attempt.is_right or has_another_cause:
            return False
        (cause,) = blame_without_a_hypothesis([attempt])
        return cause.code == example.code

    return replace(example, attempt=shrunk(example.attempt, program, fails_alike))


def _finding(cause: Blame, program: Program) -> Finding:
    attempt = cause.attempt
    finding = finding_for(cause.code, attempt.question, attempt.answer or "", cause.variant)
    return replace(
        finding,
        message=" ".join([finding.message, *_remarks(cause, program)]),
        input=attempt.line,
        formula=_for_step(finding.formula, attempt, program),
        advice=_advice(cause),
    )


def _remarks(cause: Blame, program: Program) -> list[str]:
    remarks = []
    if cause.code == CRASH:
        remarks.append(f"On this one it {cause.attempt.run.failure or 'prints none that can be found'}.")
    if cause.code == UNEXPLAINED and program.io_format.power_is_xor and "^" in cause.attempt.line:
        remarks.append("Its ^ computes the exclusive or, and not a power.")
    if cause.rival and not cause.rival.has(cause.code):
        remarks.append(f"With {' and '.join(cause.rival.codes)} instead, the answers would be the same.")
    return remarks


def _advice(cause: Blame) -> str:
    if cause.code == CRASH and not cause.attempt.run.failure:
        return "Run it on this formula, and see why it refuses it or prints the answer in another way."
    return WORDINGS[cause.code].advice


def _for_step(formula: Formula, attempt: Attempt, program: Program) -> Formula:
    """`sya-expr step` reads the task's grammar, which may have another sign for the power."""
    task = program.task
    words = attempt.question.words
    if task.power_sign:
        words = [task.power_sign if word == program.io_format.power else word for word in words]
    has_spaces = " " in attempt.line or task.notation != "infix"
    text = " ".join(words) if has_spaces else "".join(words)
    return replace(formula, text=text, grammar=task.grammar.with_division(formula.grammar.division))


def _missing(feature: str, attempt: Attempt, program: Program) -> Finding:
    finding = _finding(Blame(MISSING, attempt), program)
    return replace(finding, message=f"The program lacks {_NAMES_OF_FEATURES[feature]}, which is required.")
