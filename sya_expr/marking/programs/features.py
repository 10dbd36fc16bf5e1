"""Finds out what a program has: a power, other operators, numbers of several digits, a kind of division."""

from contextlib import closing, suppress
from dataclasses import dataclass, replace

from sya_expr.errors import ExprError
from sya_expr.marking.answers import number_in
from sya_expr.marking.programs.probing import probe_operators
from sya_expr.marking.programs.program import Attempt, Program
from sya_expr.marking.variants import single_mistakes

_POWER_SIGNS = ("^", "$", "**")
_NO_OPERATOR = "@"
_OPERANDS = {"letters": ("a", "b", "c"), "capitals": ("A", "B", "C"), "digits": ("5", "2", "3")}


@dataclass(frozen=True)
class Features:
    program: Program  # with them among its habits
    lacks: dict[str, Attempt]  # for each that it lacks, the attempt that shows it


def find_features(program: Program) -> Features:
    program = _with_division(program)
    program, no_power = _with_power(program)
    program, no_operator = _with_other_operators(program)
    program, no_numbers = _with_numbers(program)
    lacks = {"power": no_power, "operators": no_operator, "numbers": no_numbers}
    return Features(program, {feature: attempt for feature, attempt in lacks.items() if attempt})


def _with_division(program: Program) -> Program:
    division = program.task.division
    if division is None and program.task.goal == "value" and "/" in program.task.operators:
        (attempt,) = program.ask([program.question("7 / 2")])
        quotient = number_in(attempt.answer or "")
        if quotient is not None and quotient.denominator == 1:
            division = "integer"
    return program.but(replace(program.habits, division=division or "exact"))


def _with_power(program: Program) -> tuple[Program, Attempt | None]:
    task = program.task
    if task.power_sign is None or task.power == "none":
        return program, None
    if task.power is not None:
        return program.but(replace(program.habits, power=task.power)), None

    signs = [sign for sign in (task.power_sign, *_POWER_SIGNS) if sign not in task.other_operators]
    failures = []
    for sign in dict.fromkeys(signs):
        candidate = program.but(replace(program.habits, power=sign))
        attempts = _try_operator(candidate, sign)
        if _has_operator(candidate, sign, attempts, is_required="power" in task.required):
            return candidate, None
        failures.append(_first_wrong(attempts))
    with_caret = program.but(replace(program.habits, power="^", power_is_xor=True))
    if task.goal == "value" and "^" in signs and _computes_xor(with_caret):
        return with_caret, None
    return program, failures[0]


def _computes_xor(program: Program) -> bool:
    attempts = program.ask([program.question("5 ^ 3"), program.question("7 ^ 3")])
    return [number_in(attempt.answer or "") for attempt in attempts] == [5 ^ 3, 7 ^ 3]


def _with_other_operators(program: Program) -> tuple[Program, Attempt | None]:
    found, lacking = [], []
    for operator in program.task.other_operators:
        attempts = _try_operator(program, operator)
        if _has_operator(program, operator, attempts, is_required="operators" in program.task.required):
            found.append(operator)
        else:
            lacking.append(_first_wrong(attempts))
    return program.but(replace(program.habits, other_operators=tuple(found))), next(iter(lacking), None)


def _try_operator(program: Program, operator: str) -> list[Attempt]:
    """Alone, on each side of another operator, and last in a chain with itself."""
    a, b, c = _OPERANDS[program.habits.operands]
    _, tight = probe_operators(program)
    questions = [program.question(f"{a} {operator} {b}")]
    for first, second in (tight, operator), (operator, tight), (operator, operator):
        with suppress(ExprError):  # the two may not chain
            questions.append(program.question(f"{a} {first} {b} {second} {c}"))
    attempts = []
    with closing(program.ask(questions)) as answers:
        for attempt in answers:
            attempts.append(attempt)
            if attempt.answer is None:  # it may well hang on the others too
                break
    return attempts


def _has_operator(program: Program, operator: str, attempts: list[Attempt], is_required: bool) -> bool:
    """Tells a program that makes a mistake with the operator from one that has never heard of it."""
    if all(attempt.is_right for attempt in attempts):
        return True
    unchained = attempts[:3]
    is_right_but_for_the_chain = all(attempt.is_right for attempt in unchained)
    if len(operator) > 1:  # `**` taken for two signs can look like a mistake with one
        return is_right_but_for_the_chain
    if not all(map(_is_right_or_a_known_mistake, unchained)):
        return False
    if is_required and is_right_but_for_the_chain:
        return True
    return not _treats_as_any_stray_sign(program, operator, attempts)


def _treats_as_any_stray_sign(program: Program, operator: str, attempts: list[Attempt]) -> bool:
    inputs = [program.habits.input_for(each.line.replace(operator, _NO_OPERATOR)) for each in attempts]
    answers = []
    for attempt, run in zip(attempts, program.runner(inputs, program.timeout), strict=True):
        respelled = replace(run, output=run.output.replace(_NO_OPERATOR, operator))
        answers.append(program.answer_in(respelled, attempt.question))
    return answers == [attempt.answer for attempt in attempts]


def _with_numbers(program: Program) -> tuple[Program, Attempt | None]:
    _, tight = probe_operators(program)
    question = program.question(f"12 {tight} 34")
    if program.task.notation != "infix" or program.habits.spaces:
        spacings = [True]
    elif program.task.spaces is False:
        spacings = [False]
    else:
        spacings = [False, True]
    attempts: list[Attempt] = []
    for spaces in spacings:
        candidate = program.but(replace(program.habits, has_numbers=True, numbers_need_spaces=spaces))
        attempts += candidate.ask([question])
        if _is_right_or_a_known_mistake(attempts[-1]) and not _is_a_lone_operand(attempts[-1]):
            return candidate, None
    return program, attempts[0]


def _is_right_or_a_known_mistake(attempt: Attempt) -> bool:
    question, answer = attempt.question, attempt.answer
    if answer is None:
        return False
    variants = single_mistakes(question.formula.notation, question.goal)
    return attempt.is_right or any(question.answer_of(each).is_written_as(answer) for each in variants)


def _is_a_lone_operand(attempt: Attempt) -> bool:
    """A program that stops reading at the first space gives that for the value."""
    return number_in(attempt.answer or "") in map(number_in, attempt.question.operands)


def _first_wrong(attempts: list[Attempt]) -> Attempt:
    return next(attempt for attempt in attempts if not attempt.is_right)
