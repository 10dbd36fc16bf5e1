"""The look that everything drawn with rich shares. Users' text only ever goes in as `Text`."""

import io
import os
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import groupby
from typing import TYPE_CHECKING

from rich.console import Console, RenderableType
from rich.segment import Segment
from rich.text import Text
from rich.theme import Theme

from sya_expr.text import Locale

if TYPE_CHECKING:
    from rich.table import Table

# The sixteen named colours only, which a terminal fits to its own background.
THEME = Theme(
    {
        "operand": "cyan",
        "operator": "bold magenta",
        "keyword": "bold blue",
        "prefix": "bold magenta",
        "postfix": "bold magenta",
        "function": "bold blue",
        "frame": "blue",
        "term": "green",
        "comma": "yellow",
        "stray": "bold red",
        "open": "yellow",
        "close": "yellow",
        "marker": "italic magenta",
        "dropped": "dim",
        "value": "green",
        "heading": "bold",
        "aside": "dim",
        "error": "bold red",
        "warning": "bold yellow",
        "note": "bold blue",
    }
)


@dataclass
class Exact:
    """Text that is there to be copied: it is not wrapped or trimmed, and its tabs stay tabs."""

    text: str
    style: str = ""

    def __rich_console__(self, console: Console, _: object) -> Iterable[Segment]:
        return [Segment(self.text, console.get_style(self.style or "none")), Segment.line()]


def width_of(descriptor: int | None) -> int:
    columns = os.environ.get("COLUMNS", "")
    width = int(columns) if columns.isdecimal() and len(columns) < 4 else 0
    if not width and descriptor is not None and os.isatty(descriptor):
        width = os.get_terminal_size(descriptor).columns
    return max(width or 80, 40)


def render(
    parts: Iterable[RenderableType], locale: Locale, descriptor: int | None = None, width: int = 0
) -> bytes:
    """`parts` as they should look on `descriptor`, or in a plain file if that is None."""
    is_terminal = descriptor is not None and os.isatty(descriptor)
    console = Console(
        # Told the encoding, rich keeps its own lines to ASCII where it has to.
        file=io.TextIOWrapper(io.BytesIO(), locale.encoding),
        force_terminal=is_terminal or (False if descriptor is None else None),
        width=width or width_of(descriptor),
        height=25,
        theme=THEME,
        markup=False,
        emoji=False,
        highlight=False,
    )
    text = ""
    for is_exact, group in groupby(parts, lambda part: isinstance(part, Exact)):
        with console.capture() as capture:
            for part in group:
                console.print(part, crop=False)
        text += (
            capture.get()
            if is_exact
            else "".join(line.rstrip(" ") + "\n" for line in capture.get().splitlines())
        )
    # A corrected line is there to be copied, so the C locale gets back the bytes that it gave.
    return locale.encode(locale.from_unicode(text))


def table(*headers: str) -> "Table":
    """A light table. A column headed "#" is a counter."""
    from rich.box import Box
    from rich.table import Table  # late, since the doctor draws none

    ruled_head = Box("    \n    \n -- \n" + "    \n" * 5, ascii=True)
    result = Table(box=ruled_head, show_edge=False, pad_edge=False, padding=(0, 1, 0, 0))
    for header in headers:
        if header == "#":
            result.add_column(header, justify="right", style="aside", no_wrap=True, overflow="fold")
        else:
            result.add_column(header, overflow="fold")
    return result


def heading(title: str, remark: str = "") -> Text:
    return Text.assemble((title, "heading"), (f"  {remark}", "aside") if remark else "")


def prose(sentence: str, style: str = "") -> Text:
    """Our own words, with what stands in backquotes picked out."""
    text = Text(sentence, style)
    text.highlight_regex("`[^`]+`", "bold")
    return text
