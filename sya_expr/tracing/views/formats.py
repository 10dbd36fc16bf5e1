"""A record in the format that is asked for by name."""

import json

from sya_expr.tracing.data import as_data
from sya_expr.tracing.record import Record
from sya_expr.tracing.views import graphs, markdown, page
from sya_expr.tracing.views.terminal import dumps, screen


def _json(record: Record) -> str:
    """One line for each field. With `indent`, a long trace would be mostly spaces."""
    fields = (f'  "{key}": {json.dumps(value)}' for key, value in as_data(record).items())
    return "{\n" + ",\n".join(fields) + "\n}\n"


def draw(record: Record, name: str, descriptor: int | None = None) -> bytes:
    """Text is in the locale's encoding, and every other format in UTF-8."""
    if name == "text":
        return screen.render(dumps.report(record), record.context.locale, descriptor)
    renderers = {
        "json": _json,
        "markdown": markdown.render,
        "dot": graphs.dot,
        "svg": graphs.svg,
        "html": page.render,
    }
    return renderers[name](record).encode()
