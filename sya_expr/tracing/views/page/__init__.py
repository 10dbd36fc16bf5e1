"""A record as a page that needs no network. `replay` makes its data, and `scripts/` only draw that.

In the scripts, start at `state.js` and then `player.js`. A frame is a position of the slider, and a state is
what the parser and the machine have done by then. They have no build step: `bundle` joins them.
"""

import json
from collections.abc import Iterable
from dataclasses import dataclass
from html import escape
from pathlib import Path
from string import Template

from sya_expr.tracing.record import Record
from sya_expr.tracing.views import labels
from sya_expr.tracing.views.page.bundle import bundle
from sya_expr.tracing.views.page.replay import replay_data

_FOLDER = Path(__file__).parent


@dataclass(frozen=True)
class Surroundings:
    """What stands around the replay. The playground has its own."""

    script: Path = _FOLDER / "scripts/saved.js"
    styles: tuple[Path, ...] = ()
    policy: str = ""  # what else the page may load
    heading: str = '<h1 id="expression" tabindex="0"></h1>'
    above: str = ""
    in_precedence: str = ""
    in_footer: str = ""


def assemble(title: str, data: object, surroundings: Surroundings) -> str:
    """The script finds `data` in the element with that id."""
    return Template(_joined([_FOLDER / "page.html"])).substitute(
        title=escape(title),
        policy=surroundings.policy,
        style=_joined([*sorted(_FOLDER.glob("styles/*.css")), *surroundings.styles]),
        heading=surroundings.heading,
        above=surroundings.above,
        in_precedence=surroundings.in_precedence,
        in_footer=surroundings.in_footer,
        # With no "<" in it, no text can end the script element.
        data=json.dumps(data, separators=(",", ":")).replace("<", "\\u003c"),
        script=bundle(surroundings.script),
    )


def _joined(paths: Iterable[Path]) -> str:
    return "\n".join(path.read_text("utf-8") for path in paths)


def render(record: Record) -> str:
    title = labels.of_command(record) + labels.of_arguments(record)[:80]
    return assemble(title, replay_data(record), Surroundings())
