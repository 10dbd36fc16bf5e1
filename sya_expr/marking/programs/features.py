"""Finds out what a program has: a power, other operators, numbers of several digits, a kind of division."""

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

    tried: list[tuple[Program, str, list[Attempt]]] = []
    for sign in dict.fromkeys([task.power_sign, *_POWER_SIGNS]):
        if sign in task.other_operators:
            continue
        candidate = program.but(replace(program.habits, power=sign))
        attempts = _try_operator(candidate, sign)
        if all(attempt.is_right for attempt in attempts):
            return candidate, None
        tried.append((candidate, sign, attempts))
    for candidate, sign, attempts in tried:
        if _is_known_to_it(candidate, sign, attempts):
            return candidate, None
    first, sign, attempts = tried[0]
    if task.goal == "value" and sign == "^" and _computes_xor(first):
        return first.but(replace(first.habits, power_is_xor=True)), None
    return program, _first_wrong(attempts)


def _computes_xor(program: Program) -> bool:
    attempts = program.ask([program.question("5 ^ 3"), program.question("7 ^ 3")])
    return [number_in(attempt.answer or "") for attempt in attempts] == [5 ^ 3, 7 ^ 3]


def _with_other_operators(program: Program) -> tuple[Program, Attempt | None]:
    found, lacking = [], []
    for operator in program.task.other_operators:
        attempts = _try_operator(program, operator)
        if all(attempt.is_right for attempt in attempts) or _is_known_to_it(program, operator, attempts):
            found.append(operator)
        else:
            lacking.append(_first_wrong(attempts))
    return program.but(replace(program.habits, other_operators=tuple(found))), next(iter(lacking), None)


def _try_operator(program: Program, operator: str) -> list[Attempt]:
    """Alone, and on each side of another, since a program that lacks it may get one right by chance."""
    a, b, c = _OPERANDS[program.habits.operands]
    _, tight = probe_operators(program)
    questions = []
    for text in f"{a} {operator} {b}", f"{a} {tight} {b} {operator} {c}", f"{a} {operator} {b} {tight} {c}":
        try:
            questions.append(program.question(text))
        except ExprError:
            continue  # the two do not chain
    attempts = []
    for attempt in program.ask(questions):
        attempts.append(attempt)
        if attempt.answer is None:  # it may well hang on the others too
            break
    return attempts


def _is_known_to_it(program: Program, operator: str, attempts: list[Attempt]) -> bool:
    """Whether it has the operator and makes a mistake with it, or just treats it as any stray sign."""
    is_one_sign = len(operator) == 1 and not operator.isalpha()
    if not is_one_sign or not all(map(_is_right_or_a_known_mistake, attempts)):
        return False
    inputs = [program.habits.input_for(each.line.replace(operator, _NO_OPERATOR)) for each in attempts]
    answers = []
    for attempt, run in zip(attempts, program.runner(inputs, program.timeout), strict=True):
        respelled = replace(run, output=run.output.replace(_NO_OPERATOR, operator))
        answers.append(program.answer_in(respelled, attempt.question))
    return answers != [attempt.answer for attempt in attempts]


def _with_numbers(program: Program) -> tuple[Program, Attempt | None]:
    _, tight = probe_operators(program)
    question = program.question(f"12 {tight} 34")
    can_do_without_spaces = program.task.notation == "infix" and not program.habits.spaces
    spacings = [False, True] if can_do_without_spaces else [True]
    if can_do_without_spaces and program.task.spaces is False:
        spacings = [False]
    attempts: list[Attempt] = []
    for spaces in spacings:
        candidate = program.but(replace(program.habits, has_numbers=True, numbers_need_spaces=spaces))
        attempts += candidate.ask([question])
        is_whole = number_in(attempts[-1].answer or "") not in (12, 34) or question.goal != "value"
        if is_whole and _is_right_or_a_known_mistake(attempts[-1]):
            return candidate, None
    return program, attempts[0]


def _is_right_or_a_known_mistake(attempt: Attempt) -> bool:
    question, answer = attempt.question, attempt.answer
    if answer is None:
        return False
    variants = single_mistakes(question.formula.notation, question.goal)
    return attempt.is_right or any(question.answer_of(each).is_written_as(answer) for each in variants)


def _first_wrong(attempts: list[Attempt]) -> Attempt:
    return next(attempt for attempt in attempts if not attempt.is_right)
