"""Draws the record of one match with rich."""

from collections.abc import Iterator

from rich.console import RenderableType
from rich.text import Text

from sya_expr.tracing.patterns import Study
from sya_expr.views.terminal.screen import heading, table
from sya_expr.visible import count, escape, show


def _pointer(text: str, position: int) -> Iterator[Text]:
    """The stretch of `text` around `position`, and a caret under that place."""
    before, after = escape(text[max(position - 40, 0) : position])[-40:], escape(text[position:][:20])[:20]
    left = Text.assemble("  ", "..." if len(escape(text[:position][-41:])) > 40 else "", (before, "value"))
    yield Text.assemble(left, after, "..." if len(text) > position + 20 else "")
    yield Text(" " * left.cell_len + "^", "error")


def verdict(study: Study) -> str:
    if study.problem:
        return escape(study.problem)
    if study.end is not None:
        capture = show(study.subject[slice(*study.capture)], 40, quoted=True) if study.capture else None
        return f"matched {count(study.end, 'character')}" + (
            f"; group 1 captured {capture}" if capture else ""
        )
    rest = study.subject[study.reach : study.reach + 1]
    expected = " or ".join(show(text, 30) for text in study.expected[:6])
    found = show(rest, quoted=True) if rest else "the end"
    return f"no match: after {count(study.reach, 'character')}, expected {expected} and found {found}"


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
    yield Text(verdict(study), "error" if study.end is None else "value")
    if study.problem_at is not None:
        yield from _pointer(study.pattern, study.problem_at)
    elif study.end is None and not study.problem:
        yield from _pointer(study.subject, study.reach)
