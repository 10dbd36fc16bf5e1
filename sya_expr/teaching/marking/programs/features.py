"""Finds out what a program has: a power, other operators, numbers of several digits, a kind of division."""

from contextlib import suppress
from dataclasses import replace

from sya_expr.errors import ExprError
from sya_expr.teaching.marking import POWER_SIGNS
from sya_expr.teaching.marking.answers import number_in
from sya_expr.teaching.marking.programs.output import is_a_lone_operand
from sya_expr.teaching.marking.programs.probing import probe_operators
from sya_expr.teaching.marking.programs.program import Attempt, Program
from sya_expr.teaching.marking.variants import single_mistakes

_STRAY_SIGNS = "@?~`"
_OPERANDS = {"letters": ("a", "b", "c"), "capitals": ("A", "B", "C"), "digits": ("5", "2", "3")}


def find_features(program: Program) -> tuple[Program, dict[str, Attempt]]:
    """The program with its features noted, and for each that it lacks an attempt to show it."""
    program = _with_division(program)
    program, no_power = _with_power(program)
    program, no_operator = _with_other_operators(program)
    program, no_numbers = _with_long_numbers(program)
    lacks = {"power": no_power, "operators": no_operator, "numbers": no_numbers}
    return program, {feature: attempt for feature, attempt in lacks.items() if attempt}


def _with_division(program: Program) -> Program:
    division = program.task.division
    if division is None and program.task.goal == "value" and "/" in program.task.operators:
        (attempt,) = program.ask([program.question("7 / 2")])
        quotient = number_in(attempt.answer or "")
        if quotient in (3, 0):  # the 0 is 2/7, from swapped operands
            division = "integer"
        elif quotient is not None and quotient.denominator > 1:
            division = "exact"
    return program.with_format(replace(program.io_format, division=division))


def _with_power(program: Program) -> tuple[Program, Attempt | None]:
    task = program.task
    if task.power_sign is None or task.power == "none":
        return program, None
    if task.power is not None:
        return program.with_format(replace(program.io_format, power=task.power)), None

    signs = [sign for sign in task.operators if sign in POWER_SIGNS]
    signs += [sign for sign in POWER_SIGNS if sign.isascii() and sign not in task.grammar.spellings]
    failures = []
    for sign in signs:
        candidate = program.with_format(replace(program.io_format, power=sign))
        failure = _lack_of(sign, candidate, is_required="power" in task.required)
        if failure is None:
            return candidate, None
        failures.append(failure)
    with_caret = program.with_format(replace(program.io_format, power="^", power_is_xor=True))
    if task.goal == "value" and "^" in signs and _computes_xor(with_caret):
        return with_caret, None
    return program, failures[0]


def _computes_xor(program: Program) -> bool:
    attempts = program.ask([program.question("5 ^ 3"), program.question("7 ^ 3")])
    return [number_in(attempt.answer or "") for attempt in attempts] == [5 ^ 3, 7 ^ 3]


def _with_other_operators(program: Program) -> tuple[Program, Attempt | None]:
    found, first_failure = [], None
    for operator in program.task.other_operators:
        failure = _lack_of(operator, program, is_required="operators" in program.task.required)
        if failure is None:
            found.append(operator)
        first_failure = first_failure or failure
    return program.with_format(replace(program.io_format, other_operators=tuple(found))), first_failure


def _lack_of(operator: str, program: Program, is_required: bool) -> Attempt | None:
    """The attempt that shows that the program lacks the operator. None if it has it, rightly or not."""
    _, tight = probe_operators(program)
    rows = [(operator,), (tight, operator), (operator, tight)]  # a^b, a*b^c and a^b*c
    alone, *mixed = _ask_about(program, rows)
    if not _is_understood(alone):
        return alone
    if program.task.goal == "value" and operator in POWER_SIGNS:  # no program computes one by chance
        return None
    is_our_guess = operator not in program.task.operators
    for attempt in mixed:
        # `**` may be read as two signs, and `$` as the bottom of the stack. That can look like a mistake.
        if len(operator) > 1 and not attempt.is_right:
            return attempt
        if is_our_guess and not _is_understood(attempt):
            return attempt

    attempts = [alone, *mixed, *_ask_about(program, [(operator, operator)])]  # a^b^c
    wrong = [attempt for attempt in attempts if not attempt.is_right]
    # If the teacher requires it, the student meant it to work, and is better served by the mistake's name.
    was_meant = is_required and all(attempt.is_right for attempt in mixed)
    if wrong and not was_meant and _treats_as_any_stray_sign(program, operator, attempts):
        return wrong[0]
    return None


def _ask_about(program: Program, rows_of_operators: list[tuple[str, ...]]) -> list[Attempt]:
    first, *others = _OPERANDS[program.io_format.operands]
    questions = []
    for operators in rows_of_operators:
        rest = [f"{operator} {operand}" for operator, operand in zip(operators, others, strict=False)]
        with suppress(ExprError):  # the two may not chain
            questions.append(program.question(" ".join([first, *rest])))
    return list(program.ask(questions))


def _treats_as_any_stray_sign(program: Program, operator: str, attempts: list[Attempt]) -> bool:
    """As a program does that has `precedence.get(sign, 0)`, and no row for this operator."""
    stray = next(sign for sign in _STRAY_SIGNS if sign not in program.task.grammar.spellings)
    inputs = [program.io_format.input_for(each.line.replace(operator, stray)) for each in attempts]
    answers = []
    for attempt, run in zip(attempts, program.runner(inputs, program.timeout), strict=True):
        respelled = replace(run, output=run.output.replace(stray, operator))
        answers.append(program.answer_in(respelled, attempt.question))
    return answers == [attempt.answer for attempt in attempts]


def _with_long_numbers(program: Program) -> tuple[Program, Attempt | None]:
    loose, _ = probe_operators(program)
    question = program.question(f"96 {loose} 12")
    may_add_spaces = not program.io_format.spaces and program.task.spaces is None
    spacings = [False, True] if may_add_spaces else [False]
    for adds_spaces in spacings:
        io_format = replace(program.io_format, has_long_numbers=True, numbers_need_spaces=adds_spaces)
        candidate = program.with_format(io_format)
        (attempt,) = candidate.ask([question])
        if _is_understood(attempt):
            return candidate, None
    return program, attempt


def _is_understood(attempt: Attempt) -> bool:
    """Whether the answer is right, or that of a known mistake."""
    question = attempt.question
    if attempt.is_right:
        return True
    if attempt.answer is None or is_a_lone_operand(attempt.answer, question):
        return False
    variants = single_mistakes(question.formula.notation, question.goal)
    return any(attempt.has_answer(question.answer_of(variant)) for variant in variants)
