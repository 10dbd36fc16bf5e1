"""The one way in: a request as JSON, and its reply as JSON."""

import json

from sya_expr.errors import ExprError
from sya_expr.playground.calls import show_arguments
from sya_expr.playground.formulas import show_formula
from sya_expr.playground.practice import check_answer, next_exercise
from sya_expr.playground.reading import EXPR, SHELL, kind_of
from sya_expr.playground.request import Problem, Reply, Request, read_request


def answer(body: str) -> str:
    """Raises ValueError for a request that the page would never send."""
    return json.dumps(reply_to(read_request(body)))


def reply_to(request: Request) -> Reply:
    """What was asked for, or a `problem` and `where` it is."""
    try:
        return _reply_to(request)
    except Problem as problem:
        return {"problem": str(problem), "where": problem.where}
    except ExprError as error:
        return {"problem": error.message, "where": "text"}


def _reply_to(request: Request) -> Reply:
    if request.ask == "check":
        return check_answer(request)
    if request.ask == "exercise":
        return next_exercise(request)
    kind = kind_of(request)
    if kind == SHELL:
        # The doctor takes seconds to load under Pyodide, which a formula need not wait for.
        from sya_expr.playground.shell import show_shell

        return show_shell(request)
    return show_arguments(request) if kind == EXPR else show_formula(request)
