"""What the page shows of one call of expr: the answer of each system, and the trace."""

from collections.abc import Sequence

from sya_expr.context import Context
from sya_expr.dialects import DIALECTS, Dialect
from sya_expr.errors import FAILED, ExprError
from sya_expr.playground.request import Problem, Reply, Request
from sya_expr.playground.tracing import trace_of
from sya_expr.portability import answer_in, rules_that_differ, wording
from sya_expr.quoting import split_words
from sya_expr.tracing.record import record_whole
from sya_expr.visible import spelled_out


def arguments_in(text: str) -> list[str]:
    """Split as in a batch. The word `expr` may be left out. Raises ValueError for an unclosed quote."""
    words = split_words(text.strip())
    return words[1:] if words[:1] == ["expr"] else words


def show_arguments(request: Request) -> Reply:
    try:
        args = arguments_in(request.text)
    except ValueError as error:
        raise Problem("text", str(error)) from None
    reading = "Read as the arguments of expr, with no shell to change them."
    return {"kind": "expr", "reading": reading} | show_call(args, request.context)


def show_call(args: list[str], context: Context, messages: Sequence[str] = ()) -> Reply:
    """The `messages` are lines of output that were pasted with the call."""
    answers = {name: answer_in(dialect, args, context.locale) for name, dialect in DIALECTS.items()}
    usual = answers[context.dialect.name]
    systems = []
    for name, answer in answers.items():
        differs = not answer.agrees_with(usual)
        # To reach a limit takes long, and finding the rules runs the call many times over.
        reaches_a_limit = FAILED in (answer.status, usual.status)
        reasons = _reasons(DIALECTS[name], args, context) if differs and not reaches_a_limit else []
        was_pasted = any(line.strip().endswith(f"expr: {answer.summary}") for line in messages)
        systems.append(
            {
                "name": DIALECTS[name].system,
                "differs": differs,
                "reasons": reasons,
                "wasPasted": was_pasted,
                "stdout": answer.shown_stdout or None,
                "stderr": answer.shown_stderr,
                "status": answer.status,
            }
        )
    try:
        trace = trace_of(record_whole(args, context))
    except ExprError as error:
        trace = {"noTrace": f"There is no trace: {error.message}."}
    return {"systems": systems, "howManySystems": spelled_out(len(systems))} | trace


def _reasons(other: Dialect, args: list[str], context: Context) -> list[str]:
    return [wording(rule, other) for rule in rules_that_differ(context.dialect, other, args, context.locale)]
