"""Finds out how to write a formula for a program, and where it prints its answer."""

from contextlib import closing
from dataclasses import replace

from sya_expr.errors import ExprError
from sya_expr.teaching.marking import OPERANDS
from sya_expr.teaching.marking.programs.io_format import AFTER_A_ONE, ONE_LINE, IOFormat
from sya_expr.teaching.marking.programs.output import Label
from sya_expr.teaching.marking.programs.probes import (
    Fit,
    Probe,
    examined,
    leads_to_the_answer,
    ways_to_find_the_answer,
)
from sya_expr.teaching.marking.programs.program import Program, Run
from sya_expr.teaching.marking.questions import Question

# Few labels have these letters. The digits divide exactly, and give values that no menu has.
_FIRST_OPERANDS = {"letters": ("j", "q", "z"), "capitals": ("J", "Q", "Z"), "digits": ("8", "4", "7")}
# These start and end differently, so that an echo is not taken for a part of the label.
_SECOND_OPERANDS = {"letters": ("z", "j"), "capitals": ("Z", "J"), "digits": ("9", "3")}
_READ_A_LINE = (
    "Change it to read one formula from its standard input, "
    "with input() in Python, fgets in C, or a Scanner on System.in in Java."
)


class Unusable(Exception):
    """The program cannot be marked. The message says why, and what to change."""


def probe(program: Program) -> Program:
    """The program, with the format that it takes to get an answer from it. Raises Unusable."""
    first = _best_way_to_ask(program)
    program = program.with_format(first.io_format)
    question = _second_question(program)
    (run,) = program.runner([_input_for(question, first.io_format)], program.timeout)
    second = examined(first.io_format, question, run)
    answers_alike = first.fit == Fit.SOME_ANSWER and first.answers == second.answers
    if first.output == second.output or answers_alike:
        raise Unusable(_why_no_answer(program, [first, second]))

    io_format = replace(
        first.io_format,
        label=_label(program, first, second),
        usual_failure=first.run.failure,
        never_ends=first.run.timed_out and second.run.timed_out,
        seconds=max(first.run.seconds, second.run.seconds),
    )
    return program.with_format(io_format)


def _label(program: Program, first: Probe, second: Probe) -> Label | None:
    if text := program.task.label:
        label = Label(text, takes_the_earliest=first.run.has_flooded)
        if not leads_to_the_answer(label, first):
            raise Unusable(f'Its answer does not come straight after "{text}". {_what_happened(first)}')
        return label
    if ways := ways_to_find_the_answer([first, second]):
        return ways[0]
    has_printed_the_right_answer = first.fit == Fit.RIGHT and any(map(first.stands_alone, first.spans))
    if has_printed_the_right_answer:  # so it must not be failed
        reason = "Its answer cannot be told from the rest of what it prints."
        raise Unusable(f"{reason} {_what_happened(first)} Put a label before the answer, such as Result:")
    return None


def _best_way_to_ask(program: Program) -> Probe:
    probes = _try_each_way(program, program.task.template or ONE_LINE)
    is_understood = any(each.fit >= Fit.KNOWN_MISTAKE for each in probes)
    always_hangs = all(each.run.timed_out for each in probes)
    if not (is_understood or always_hangs or program.task.template):
        # Any lesser answer may well be one to the 1.
        probes += [each for each in _try_each_way(program, AFTER_A_ONE) if each.fit >= Fit.KNOWN_MISTAKE]
    best = max(probes, key=lambda each: each.fit)
    if best.fit == Fit.NO_ANSWER:
        raise Unusable(_why_no_answer(program, probes))
    return best


def _try_each_way(program: Program, template: str) -> list[Probe]:
    """Up to the first that gets the right answer."""
    ways = _ways_to_ask(program, template)
    questions = [_first_question(program.with_format(io_format)) for io_format in ways]
    inputs = [_input_for(question, io_format) for question, io_format in zip(questions, ways, strict=True)]
    probes = []
    with closing(program.runner(inputs, program.timeout)) as runs:
        for io_format, question, run in zip(ways, questions, runs, strict=True):
            probes.append(examined(io_format, question, run))
            if not run.took_input:
                raise Unusable(_why_nothing_is_read(run))
            if probes[-1].fit == Fit.RIGHT:
                break
    return probes


def _ways_to_ask(program: Program, template: str) -> list[IOFormat]:
    task = program.task
    kinds = [task.operands] if task.operands else list(OPERANDS)
    if task.goal == "value":
        kinds = ["digits"]
    spacings = [False, True] if task.spaces is None else [task.spaces]
    if any(operator.isalpha() for operator in task.basic_operators):  # such as `and`
        spacings = [True]
    return [IOFormat(spaces, operands, template) for operands in kinds for spaces in spacings]


def probe_operators(program: Program) -> tuple[str, str]:
    """A loose and a tight one. With + and *, not even swapped operands make a value negative."""
    basic = program.task.basic_operators
    return ("+" if "+" in basic else basic[0]), ("*" if "*" in basic else basic[-1])


def _first_question(program: Program) -> Question:
    a, b, c = _FIRST_OPERANDS[program.io_format.operands]
    loose, tight = probe_operators(program)
    try:
        return program.question(f"{a} {tight} {b} {loose} {c}")
    except ExprError:  # the two do not chain
        return program.question(f"{a} {tight} {b}")


def _second_question(program: Program) -> Question:
    a, b = _SECOND_OPERANDS[program.io_format.operands]
    _, tight = probe_operators(program)
    return program.question(f"{a} {tight} {b}")


def _input_for(question: Question, io_format: IOFormat) -> str:
    return io_format.input_for(io_format.line_for(question))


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
    is_always_the_same = all(each.output == first.output for each in probes)
    never_fails = not any(each.run.failure for each in probes)
    if first.output.strip() and is_always_the_same and never_fails:
        reason = "It prints the same whatever the formula."
    else:
        reason = f"No {program.task.goal} was found in what it prints."
    return (
        f"{reason} {_what_happened(first)} It should read one formula in {program.task.notation}, "
        "and print the answer. If it asks for more than that, as a menu does, say so with --input."
    )


def _what_happened(probe: Probe) -> str:
    printed = " ".join(probe.output.split())
    if len(printed) > 80:
        printed = f"{printed[:40]} ... {printed[-40:]}"
    what = f'printed "{printed}"' if printed else "printed nothing on stdout"
    if probe.run.failure:
        what += f" and {probe.run.failure}"
    return f"Given {probe.io_format.line_for(probe.question)}, it {what}."
