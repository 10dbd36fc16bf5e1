"""A tree or a page inside something else: a line of text, or a cell of a notebook."""

from html import escape

from sya_expr.context import Context
from sya_expr.dialects import GNU
from sya_expr.formulas import writing
from sya_expr.lexer import OPERAND, Token
from sya_expr.text import UTF8
from sya_expr.tracing.record import MOST_ARGUMENTS, Excerpt, Record
from sya_expr.tracing.views import graphs, page
from sya_expr.tree import Node, walk
from sya_expr.visible import show


def s_expression(root: Node) -> str:
    def label(token: Token) -> str:
        holds_a_bracket = token.kind == OPERAND and ("(" in token.text or ")" in token.text)
        return show(token.text, quoted=holds_a_bracket)

    return writing.s_expression(root, label)


def drawing(root: Node) -> str | None:
    """None for a tree that is too big to take in."""
    if sum(1 for _ in walk(root)) > MOST_ARGUMENTS:
        return None
    return graphs.svg(
        Record([], Context(GNU, UTF8), [], Excerpt(False), Excerpt(False), trees=[root]), captioned=False
    )


class Page:
    """The stepping page. A notebook shows it in a frame of its own, and `str` gives its HTML."""

    def __init__(self, record: Record) -> None:
        self._html = page.render(record)

    def __str__(self) -> str:
        return self._html

    def __repr__(self) -> str:
        return "<the stepping page>"

    def _repr_html_(self) -> str:
        frame = 'title="Trace" sandbox="allow-scripts allow-downloads"'
        frame += ' style="width: 100%; height: 680px; border: 0"'
        return f'<iframe {frame} srcdoc="{escape(self._html)}"></iframe>'
