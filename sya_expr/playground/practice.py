"""Marks an answer that is typed into the page, and chooses the exercise that follows a round of Predict."""

from dataclasses import replace
from zlib import crc32

from sya_expr.formulas.conversion import convert
from sya_expr.formulas.formula import Formula
from sya_expr.formulas.grammar import DEFAULT_TEXT
from sya_expr.formulas.operands import numbers_of_names
from sya_expr.playground.calls import arguments_in
from sya_expr.playground.formulas import read_formula
from sya_expr.playground.reading import FORMULA, kind_of
from sya_expr.playground.request import Problem, Reply, Request
from sya_expr.quoting import quote
from sya_expr.teaching import exercises as levels
from sya_expr.teaching.conversion import as_formulas
from sya_expr.teaching.exercises import exercises, has_level
from sya_expr.teaching.marking import GOALS
from sya_expr.teaching.marking.findings import RIGHT, Finding
from sya_expr.teaching.marking.written import mark_answer
from sya_expr.tracing.formulas import record_formula
from sya_expr.tracing.record import Record, record_run
from sya_expr.visible import escape

# The rules that each level of exercise is there to teach. The other rules are met at every level.
_TAUGHT_AT = {
    levels.PRECEDENCE: "pop-tighter push-tighter read-tighter",
    levels.ASSOCIATIVITY: "pop-equal",
    levels.PARENTHESES: "open push-shielded pop-for-close close read-open read-close",
    levels.KEYWORDS: "keyword pop-keyword",
    levels.SHORT_CIRCUITS: "marker",
    levels.POWERS: "push-equal",
    levels.SIGNS: "prefix read-prefix build-prefix",
    levels.FUNCTIONS: "function comma pop-function read-function read-comma",
}
_FIRST_LEVELS = [levels.PRECEDENCE, levels.ASSOCIATIVITY, levels.PARENTHESES]
_LEVELS_OF_CALLS = [*_FIRST_LEVELS, levels.KEYWORDS, levels.SHORT_CIRCUITS]
_LEVELS_OF_FORMULAS = [*_FIRST_LEVELS, levels.POWERS, levels.SIGNS, levels.FUNCTIONS]


def check_answer(request: Request) -> Reply:
    if request.check not in GOALS or not request.answer.strip():
        raise Problem("answer", "Type your answer first.")
    formula = replace(read_formula(request).formula, parser="yard", goal=request.check)
    marks = mark_answer(formula, request.answer)
    return {
        "isRight": marks.verdict == RIGHT,
        "summary": escape(marks.summary),
        "comparison": _comparison(marks.findings[0]) if marks.findings else [],
        "mistakes": [_mistake(finding) for finding in marks.findings],
    }


def _comparison(finding: Finding) -> list[tuple[str, str]]:
    """It is the same for all the findings on one answer."""
    rows = [("Expected", finding.expected), ("Yours", escape(finding.got))]
    return [*rows, ("That means", finding.meaning)] if finding.meaning else rows


def _mistake(finding: Finding) -> Reply:
    mistake: Reply = {"message": finding.message}
    if move := finding.divergence:
        fields = {"parser": move.formula.parser, "to": move.formula.goal or ""}
        mistake["move"] = {"text": move.text, "step": move.number, "fields": fields}
    return mistake


def next_exercise(request: Request) -> Reply:
    """The `fields` to change, for an exercise like the one just done."""
    return {"fields": _next_formula(request) if kind_of(request) == FORMULA else _next_call(request)}


def _next_formula(request: Request) -> dict[str, str]:
    done = read_formula(request).formula
    # The rules that the yard needs for it tell how hard it is.
    is_polish = done.notation != "infix" and done.is_sound()
    as_infix = Formula(convert(done, "infix") if is_polish else done.text, done.grammar)
    level = _next_level(
        _LEVELS_OF_FORMULAS, record_formula(as_infix, request.context), request.missed.split()
    )

    has_letters = None in numbers_of_names(done.tokens(), done.values).values()
    made = exercises(level, _seed(request), request.context)
    formulas = as_formulas(made, Formula("", notation=done.notation), has_letters)
    exercise = next(formula for formula in formulas if formula.text != done.text)
    fields = {"text": exercise.text, "let": ""}
    if not replace(exercise, grammar=done.grammar).is_sound():
        fields["grammar"] = DEFAULT_TEXT.strip()
    return fields


def _next_call(request: Request) -> dict[str, str]:
    context = request.context
    ladder = [level for level in _LEVELS_OF_CALLS if has_level(context.dialect, level)]
    try:
        args = arguments_in(request.text)
    except ValueError:
        args = []  # it was a call inside a script, and counts as the easiest
    level = _next_level(ladder, record_run(args, context), request.missed.split())
    exercise = next(each for each in exercises(level, _seed(request), context) if each.args != args)
    return {"text": " ".join(["expr", *map(quote, exercise.args)]), "read": "auto", "call": ""}


def _next_level(ladder: list[int], done: Record, missed: list[str]) -> int:
    """The level that teaches a rule that was missed. After a slip the same level, and otherwise the next."""
    for rule in missed:
        for level in ladder:
            if rule in _TAUGHT_AT[level].split():
                return level
    rules_met = {step.rule for step in done.steps}
    levels_met = [level for level in ladder if rules_met & set(_TAUGHT_AT[level].split())]
    present_level = max(levels_met, default=ladder[0])
    if missed or present_level == ladder[-1]:
        return present_level
    return ladder[ladder.index(present_level) + 1]


def _seed(request: Request) -> int:
    return crc32(request.seed.encode("utf-8", "replace"))
