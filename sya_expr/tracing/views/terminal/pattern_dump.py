"""Draws the record of one match with rich."""

from collections.abc import Iterator

from rich.console import RenderableType
from rich.text import Text

from sya_expr.tracing.patterns import Study
from sya_expr.tracing.views import labels
from sya_expr.tracing.views.terminal.screen import heading, table
from sya_expr.visible import count, escape, show


def _pointer(text: str, position: int) -> Iterator[Text]:
    """The stretch of `text` around `position`, and a caret under that place."""
    before, after = escape(text[max(position - 40, 0) : position])[-40:], escape(text[position:][:20])[:20]
    left = Text.assemble("  ", "..." if len(escape(text[:position][-41:])) > 40 else "", (before, "value"))
    yield Text.assemble(left, after, "..." if len(text) > position + 20 else "")
    yield Text(" " * left.cell_len + "^", "error")


def draw(study: Study) -> Iterator[RenderableType]:
    yield Text.assemble(
        heading("Pattern"),
        "  ",
        (show(study.pattern, 60), "operator"),
        ("  against  ", "aside"),
        (show(study.subject, 60), "operand"),
    )
    if study.parts:
        grid = table("part", "read as", "matched" if study.end is not None else "best attempt")
        for part in study.parts[:100]:
            matched = show(study.subject[slice(*part.span)], 24, quoted=True) if part.span else ""
            source = "  " * min(part.depth, 8) + show(part.text, 20)
            grid.add_row(Text(source, "operator"), Text(part.meaning), Text(matched, "value"))
        if len(study.parts) > 100:
            grid.add_row("", Text(f"... {count(len(study.parts) - 100, 'part')} left out", "aside"))
        yield grid
    yield Text(labels.of_match(study), "error" if study.end is None else "value")
    if study.problem_at is not None:
        yield from _pointer(study.pattern, study.problem_at)
    elif study.end is None and not study.problem:
        yield from _pointer(study.subject, study.reach)
