"""What the page shows of a formula."""

from dataclasses import replace

from sya_expr.errors import ExprError
from sya_expr.formulas import PARSER_CHOICES, READABLE
from sya_expr.formulas.arithmetic import Number
from sya_expr.formulas.detection import Reading, detect
from sya_expr.formulas.formula import Formula
from sya_expr.formulas.grammar import DEFAULT, Grammar, Level, read_grammar
from sya_expr.formulas.operands import read_values
from sya_expr.playground.request import Problem, Reply, Request, settings_in
from sya_expr.playground.tracing import trace_of
from sya_expr.teaching.marking import POWER_SIGNS
from sya_expr.tracing.formulas import record_formula
from sya_expr.tracing.record import Record

# What the steps can lead to from each notation, the usual one first.
_GOALS = {
    "infix": ["postfix", "prefix"],
    "postfix": ["infix", "value", "prefix"],
    "prefix": ["infix", "value", "postfix"],
}


def read_formula(request: Request) -> Reading:
    """With all the choices of the request that apply to it."""
    try:
        grammar = read_grammar(request.grammar) if request.grammar else DEFAULT
    except ExprError as error:
        raise Problem("grammar", error.message) from None
    given = Formula(request.text, grammar, values=_values_in(request))
    reading = Reading(given.read_as(request.read)) if request.read in READABLE else detect(given)
    formula = reading.formula
    if formula.notation == "infix" and request.parser in PARSER_CHOICES:
        formula = replace(formula, parser=request.parser)
    if request.to in _goals_of(formula):
        formula = replace(formula, goal=request.to)
    return reading._replace(formula=formula)


def _values_in(request: Request) -> dict[str, Number]:
    values: dict[str, Number] = {}
    for name, value in settings_in(request.let).items():
        try:
            values |= read_values({name: value})
        except ExprError as error:
            if name in request.text:  # or else it is left over from a text for the shell
                raise Problem("let", error.message) from None
    return values


def _goals_of(formula: Formula) -> list[str]:
    """Of the parsers, only the yard has a way to prefix."""
    return _GOALS[formula.notation] if formula.parser == "yard" else ["postfix"]


def show_formula(request: Request) -> Reply:
    reading = read_formula(request)
    formula = reading.formula
    record = record_formula(formula, request.context)
    return {
        "kind": formula.notation,
        "reading": _in_words(reading),
        "goals": _goals_of(formula),
        "checks": _answers_to_ask_for(record, formula),
        "offer": None if record.is_parsed else _offer_of_a_power_sign(formula),
    } | trace_of(record)


def _offer_of_a_power_sign(formula: Formula) -> Reply | None:
    """A change to the grammar, if all that the text lacks is a textbook's other sign for `^`."""
    for sign in POWER_SIGNS:
        if sign not in formula.text or sign in formula.grammar.spellings:
            continue
        levels = list(formula.grammar.levels)
        for at, level in enumerate(levels):
            if "^" in level.spellings:
                levels[at] = Level(level.kind, (*level.spellings, sign))
        grammar = Grammar(levels)
        if any(replace(formula.read_as(notation), grammar=grammar).is_sound() for notation in READABLE):
            return {"label": f"Take {sign} for a power", "fields": {"grammar": str(grammar).strip()}}
    return None


def _in_words(reading: Reading) -> str:
    words = reading.note or f"read as {reading.formula.notation}"
    return f"{words[0].upper()}{words[1:]}."


def _answers_to_ask_for(record: Record, formula: Formula) -> list[str]:
    if not record.is_parsed:
        return []
    notations = [notation for notation in ("postfix", "prefix") if notation != formula.notation]
    has_a_value = not record.error and record.value is not None
    return [*notations, "value"] if has_a_value else notations
