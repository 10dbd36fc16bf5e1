"""The playground: a page that asks this module for each trace, over HTTP or in Pyodide, with no rich."""

import json
from dataclasses import replace

from sya_expr.context import Context
from sya_expr.dialects import dialect_named
from sya_expr.errors import ExprError
from sya_expr.formulas import PARSER_CHOICES
from sya_expr.formulas.formula import Formula
from sya_expr.formulas.grammar import read_grammar
from sya_expr.formulas.operands import read_settings
from sya_expr.shell.splitting import split_words
from sya_expr.teaching.choices import CHOICES, choices_for
from sya_expr.text import UTF8
from sya_expr.tracing.formulas import record_formula
from sya_expr.tracing.record import Record, record_whole
from sya_expr.views.page import replay_data

_FIELDS = ("text", "grammar", "parser", "let", "dialect")


def _record(text: str, grammar: str, parser: str, let: str, dialect: str) -> Record:
    context = Context(dialect_named(dialect or "gnu"), UTF8)
    if text.split()[:1] == ["expr"]:
        return record_whole(split_words(text.strip())[1:], context)
    values = read_settings(let.replace(",", " ").split())
    formula = Formula(text, parser=parser if parser in PARSER_CHOICES else "yard", values=values)
    return record_formula(replace(formula, grammar=read_grammar(grammar)) if grammar else formula, context)


def reply_to(request: dict[str, str]) -> dict[str, object]:
    """What the page replays, or a `problem` and `where` it is."""
    try:
        record = _record(*(request.get(name, "") for name in _FIELDS))
    except (ExprError, ValueError) as error:
        where = "grammar" if isinstance(error, ExprError) and error.kind == "bad-grammar" else "text"
        return {"problem": str(error), "where": where}
    choices = dict.fromkeys([*choices_for([record]), "error"])  # offered always, or it would be a hint
    return replay_data(record) | {"choices": [[action, CHOICES[action]] for action in choices]}


def answer(body: str) -> str:
    """JSON for JSON. Raises ValueError for a request that the page would never send."""
    try:
        request = json.loads(body)
    except RecursionError:
        request = None
    if not isinstance(request, dict) or not all(isinstance(value, str) for value in request.values()):
        raise ValueError("expected an object of strings")
    return json.dumps(reply_to(request))
