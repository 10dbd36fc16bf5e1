"""Puts questions to a program, and keeps what it answers."""

from collections.abc import Callable, Generator
from contextlib import closing
from dataclasses import dataclass, replace
from functools import cached_property

from sya_expr.formulas.conversion import convert
from sya_expr.formulas.formula import Formula
from sya_expr.teaching.marking.answers import Answer
from sya_expr.teaching.marking.programs.io_format import IOFormat
from sya_expr.teaching.marking.programs.output import answer_in, cleaned
from sya_expr.teaching.marking.programs.task import Task
from sya_expr.teaching.marking.questions import Question

USUAL_TIMEOUT = 3.0  # seconds


@dataclass(frozen=True)
class Run:
    output: str
    # How it went wrong, to follow the word "it": "ran past the limit of 3 s". An exit status is no failure.
    failure: str = ""
    timed_out: bool = False
    has_flooded: bool = False  # it was stopped for printing too much
    took_input: bool = True
    seconds: float = 0  # until its last output


# Runs the program once on each input, for at most so many seconds. Closing it stops the runs that are left.
Runner = Callable[[list[str], float], Generator[Run, None, None]]


@dataclass(frozen=True, eq=False)
class Attempt:
    question: Question
    line: str  # the formula as the program got it
    answer: str | None
    run: Run

    def has_answer(self, answer: Answer) -> bool:
        return self.answer is not None and answer.is_written_as(self.answer)

    @cached_property
    def is_right(self) -> bool:
        return self.has_answer(self.question.right)

    @property
    def hangs(self) -> bool:
        return self.answer is None and self.run.timed_out


@dataclass(frozen=True)
class Program:
    runner: Runner
    task: Task
    io_format: IOFormat

    def with_format(self, io_format: IOFormat) -> "Program":
        return replace(self, io_format=io_format)

    @property
    def timeout(self) -> float:
        """A program that is slow to start gets longer, or a busy machine would fail it."""
        return self.task.timeout or max(USUAL_TIMEOUT, 5 * self.io_format.seconds)

    def question(self, infix: str) -> Question:
        """The formula in the task's notation. Raises ExprError if it is not valid, or has no answer."""
        grammar = self.io_format.grammar_under(self.task)
        text = infix
        if self.task.notation != "infix":
            text = convert(Formula(infix, grammar), self.task.notation)
        return Question(Formula(text, grammar, notation=self.task.notation, goal=self.task.goal))

    def ask(self, questions: list[Question]) -> Generator[Attempt, None, None]:
        """It stops after the first on which the program hangs, or many such would take minutes."""
        lines = [self.io_format.line_for(question) for question in questions]
        inputs = [self.io_format.input_for(line) for line in lines]
        if self.io_format.never_ends:
            runs = self._runs_cut_short(questions, inputs)
        else:
            runs = self.runner(inputs, self.timeout)
        with closing(runs):
            for question, line, run in zip(questions, lines, runs, strict=True):
                attempt = Attempt(question, line, self.answer_in(run, question), run)
                yield attempt
                if attempt.hangs:
                    break

    def _runs_cut_short(self, questions: list[Question], inputs: list[str]) -> Generator[Run, None, None]:
        """The whole timeout for each would take minutes. A run that was cut too soon is done again."""
        ample_for_an_answer = 0.1 + 3 * self.io_format.seconds
        runs = list(self.runner(inputs, min(self.timeout, ample_for_an_answer)))
        for question, text, run in zip(questions, inputs, runs, strict=True):
            if run.timed_out and self.answer_in(run, question) is None:
                (run,) = self.runner([text], self.timeout)
            yield run

    def answer_in(self, run: Run, question: Question) -> str | None:
        answer = answer_in(cleaned(run.output, question), question, self.io_format.label)
        if answer is None or question.right.is_written_as(answer):
            return answer
        if self._broke_off(run):
            return None  # it had only begun to answer
        return answer

    def _broke_off(self, run: Run) -> bool:
        if self.io_format.never_ends and run.timed_out:
            return False
        return run.failure not in ("", self.io_format.usual_failure)
