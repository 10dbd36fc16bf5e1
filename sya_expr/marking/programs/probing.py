"""Finds out how to write a formula for a program, and where it prints its answer."""

from contextlib import closing
from dataclasses import dataclass, replace
from enum import IntEnum

from sya_expr.marking import OPERANDS
from sya_expr.marking.programs.habits import AFTER_A_ONE, ONE_LINE, Habits
from sya_expr.marking.programs.output import (
    Place,
    Span,
    answer_in,
    cleaned,
    common_place,
    last_likely_answer,
    spans_of,
    stands_alone,
)
from sya_expr.marking.programs.program import Program, Run
from sya_expr.marking.questions import Question
from sya_expr.marking.variants import single_mistakes

# Few labels have these letters, and few menus these digits.
_PROBE_OPERANDS = {"letters": ("j", "q", "z"), "capitals": ("J", "Q", "Z"), "digits": ("7", "8", "9")}
_READ_A_LINE = (
    "Change it to read one formula from its standard input, "
    "with input() in Python, fgets in C, or a Scanner on System.in in Java."
)


class Unusable(Exception):
    """The program cannot be marked. The message says why, and what to change."""


class Fit(IntEnum):
    """How well an output answers a probe. A faulty program has to be understood too."""

    NO_ANSWER = 0
    SOME_ANSWER = 1
    KNOWN_MISTAKE = 2
    RIGHT = 3


@dataclass(frozen=True)
class Probe:
    habits: Habits
    question: Question
    run: Run
    output: str
    fit: Fit
    spans: list[Span]  # where that answer stands


def probe(program: Program) -> Program:
    """The program, with the habits that it takes to get an answer from it. Raises Unusable."""
    first = _best_way_to_ask(program)
    program = program.but(first.habits)
    question = _second_question(program)
    (run,) = program.runner([_input_for(question, first.habits)], program.timeout)
    second = _examined(first.habits, question, run)
    if second.output == first.output or (first.fit == Fit.SOME_ANSWER and _answer(second) == _answer(first)):
        raise Unusable(_why_no_answer(program, [first, second]))

    label = program.task.label
    habits = replace(
        first.habits,
        place=Place(label) if label else _place_of_the_answer(first, second),
        usual_failure=first.run.failure,
        never_ends=first.run.timed_out and second.run.timed_out,
        seconds=max(first.run.seconds, second.run.seconds),
    )
    if label and label not in first.output:
        raise Unusable(f'It does not print "{label}". {_what_happened(first)}')
    return program.but(habits)


def _best_way_to_ask(program: Program) -> Probe:
    probes = _try_each_way(program, program.task.template or ONE_LINE)
    is_understood = any(each.fit >= Fit.KNOWN_MISTAKE for each in probes)
    always_hangs = all(each.run.timed_out for each in probes)
    if not (is_understood or always_hangs or program.task.template):
        probes += _try_each_way(program, AFTER_A_ONE)
    best = max(probes, key=lambda each: each.fit)
    if best.fit == Fit.NO_ANSWER:
        raise Unusable(_why_no_answer(program, probes))
    return best


def _try_each_way(program: Program, template: str) -> list[Probe]:
    """Up to the first that gets the right answer."""
    ways = _ways_to_ask(program, template)
    questions = [_first_question(program.but(habits)) for habits in ways]
    inputs = [_input_for(question, habits) for question, habits in zip(questions, ways, strict=True)]
    probes = []
    with closing(program.runner(inputs, program.timeout)) as runs:
        for habits, question, run in zip(ways, questions, runs, strict=True):
            probes.append(_examined(habits, question, run))
            if not run.took_input:
                raise Unusable(_why_nothing_is_read(run))
            if probes[-1].fit == Fit.RIGHT:
                break
    return probes


def _ways_to_ask(program: Program, template: str) -> list[Habits]:
    task = program.task
    kinds = [task.operands] if task.operands else list(OPERANDS)
    if task.goal == "value":
        kinds = ["digits"]
    spacings = [False, True] if task.spaces is None else [task.spaces]
    return [Habits(spaces, operands, template) for operands in kinds for spaces in spacings]


def probe_operators(program: Program) -> tuple[str, str]:
    """A loose and a tight one. With + and *, not even swapped operands make a value negative."""
    basic = program.task.basic_operators
    return ("+" if "+" in basic else basic[0]), ("*" if "*" in basic else basic[-1])


def _first_question(program: Program) -> Question:
    a, b, c = _PROBE_OPERANDS[program.habits.operands]
    loose, tight = probe_operators(program)
    if loose == tight:  # it may be one that does not chain
        return program.question(f"{a} {tight} {b}")
    return program.question(f"{a} {tight} {b} {loose} {c}")


def _second_question(program: Program) -> Question:
    """It starts and ends differently from the first, so that an echo is not taken for a label."""
    a, _, c = _PROBE_OPERANDS[program.habits.operands]
    _, tight = probe_operators(program)
    return program.question(f"{c} {tight} {a}")


def _input_for(question: Question, habits: Habits) -> str:
    return habits.input_for(habits.line_for(question))


def _examined(habits: Habits, question: Question, run: Run) -> Probe:
    output = cleaned(run.output)
    return Probe(habits, question, run, output, *_best_answer_in(output, question))


def _best_answer_in(output: str, question: Question) -> tuple[Fit, list[Span]]:
    if spans := spans_of(question.right, output):
        return Fit.RIGHT, spans
    mistaken = {
        question.answer_of(each) for each in single_mistakes(question.formula.notation, question.goal)
    }
    spans = [span for answer in mistaken for span in spans_of(answer, output)]
    spans = [span for span in spans if _could_be_an_answer(span, output, question)]
    if spans := [span for span in spans if stands_alone(span, output, question)]:
        return Fit.KNOWN_MISTAKE, sorted(spans)
    span = last_likely_answer(output, question)
    if span and _could_be_an_answer(span, output, question):
        return Fit.SOME_ANSWER, [span]
    return Fit.NO_ANSWER, []


def _could_be_an_answer(span: Span, output: str, question: Question) -> bool:
    """Unlike a lone operand, which is what a program makes of a formula that it has read only in part."""
    text = output[slice(*span)]
    if question.goal == "value":
        return text.lstrip("-").partition(".")[0] not in question.operands
    return all(operand in text for operand in question.operands)


def _answer(probe: Probe) -> str | None:
    return answer_in(probe.output, probe.question, None)


def _place_of_the_answer(first: Probe, second: Probe) -> Place | None:
    """A label counts only if it leads back to the answers of both probes."""
    probes = [first, second]
    if not second.spans:
        return None
    goes_round_again = bool(first.run.failure) and len(first.spans) > 2
    for is_first in goes_round_again, not goes_round_again:
        spans = [each.spans[0] if is_first else each.spans[-1] for each in probes]
        place = common_place([each.output for each in probes], spans, is_first)
        if place and all(_leads_to(place, span, each) for span, each in zip(spans, probes, strict=True)):
            return place
    return None


def _leads_to(place: Place, span: Span, probe: Probe) -> bool:
    found = answer_in(probe.output, probe.question, place)
    return found is not None and found == answer_in(probe.output[slice(*span)], probe.question, None)


def _why_nothing_is_read(run: Run) -> str:
    if run.timed_out:
        return f"It {run.failure} before it read any input. If it is only slow to start, raise --timeout."
    if run.failure:
        return f"It {run.failure}, before it read any input. See that the command runs by itself."
    return f"It reads no input. {_READ_A_LINE}"


def _why_no_answer(program: Program, probes: list[Probe]) -> str:
    first = probes[0]
    if all(each.run.timed_out for each in probes):
        return f"It hangs on every formula. {_what_happened(first)} If it is only slow, raise --timeout."
    if first.output.strip() and all(each.output == first.output and not each.run.failure for each in probes):
        return f"It prints the same whatever the formula. {_what_happened(first)} {_READ_A_LINE}"
    return (
        f"No {program.task.goal} was found in what it prints. {_what_happened(first)} "
        "It should read one formula and print the answer. If it asks for more, say so with --input."
    )


def _what_happened(probe: Probe) -> str:
    printed = " ".join(probe.output.split())
    if len(printed) > 80:
        printed = f"{printed[:40]} ... {printed[-40:]}"
    what = f'printed "{printed}"' if printed else "printed nothing"
    if probe.run.failure:
        what += f" and {probe.run.failure}"
    return f"Given {probe.habits.line_for(probe.question)}, it {what}."
