"""A record as one self-contained page. Its script parses nothing: it replays what is listed here."""

import json
from html import escape
from pathlib import Path
from string import Template

from sya_expr.lexer import MARKER, Token
from sya_expr.tracing.patterns import study
from sya_expr.tracing.record import Record
from sya_expr.views import graphs, labels
from sya_expr.views.terminal.pattern_dump import verdict
from sya_expr.visible import show

_FOLDER = Path(__file__).parent


def _wagon(token: Token) -> str:
    """The name of a token on the page. A marker is a wagon apart from its operator."""
    return f"{token.index}?" if token.kind == MARKER else str(token.index)


def _script(record: Record) -> dict[str, object]:
    markers = [token for token in record.rpn if token.kind == MARKER]
    instructions = []
    for done in record.instructions:
        notes = [labels.of_conversion(*conversion) for conversion in done.conversions]
        if done.search:
            notes.append(verdict(study(*done.search, record.context)))
        stack = [labels.of_value(value, 14) for value in done.stack]
        instructions.append({"action": done.action, "stack": stack, "notes": notes, "reason": done.reason})
    return {
        "wagons": {
            _wagon(t): {"label": labels.of_token(t, 6), "kind": t.kind} for t in record.tokens + markers
        },
        "args": [show(arg, 40) for arg in record.args],
        "rpn": [{"wagon": _wagon(t), "label": labels.of_token(t, 14), "kind": t.kind} for t in record.rpn],
        "steps": [
            {
                "action": step.action,
                "inHand": step.token and step.token.index,
                "stack": [_wagon(token) for token in step.stack],
                "outputSize": step.output_size,
                "unread": step.unread,
                "reason": step.reason,
            }
            for step in record.steps
        ],
        "instructions": instructions,
        "result": labels.of_result(record),
        "failed": record.error is not None,
    }


def render(record: Record) -> str:
    def asset(name: str) -> str:
        return (_FOLDER / name).read_text("utf-8")

    return Template(asset("page.html")).substitute(
        title=escape("expr " + labels.of_arguments(record)[:80]),
        dialect=labels.of_dialect(record),
        style=asset("page.css"),
        tree=graphs.svg(record, captioned=False).replace(' xmlns="http://www.w3.org/2000/svg"', ""),
        # With no "<" in it, no text can end the script element.
        record=json.dumps(_script(record), separators=(",", ":")).replace("<", "\\u003c"),
        script=asset("page.js"),
    )
