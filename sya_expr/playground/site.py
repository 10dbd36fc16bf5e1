"""The playground's files: its one page, and for a static site all that Pyodide runs."""

import io
import zipfile
from hashlib import sha256
from html import escape
from pathlib import Path
from string import Template
from typing import NamedTuple
from urllib.parse import urlencode

from sya_expr.dialects import DIALECTS
from sya_expr.formulas.grammar import DEFAULT_TEXT
from sya_expr.playground.examples import EXAMPLES, Example
from sya_expr.playground.replies import reply_to
from sya_expr.playground.request import request_of
from sya_expr.tracing.views.page import Surroundings, assemble

TITLE = "sya-expr playground"
_PINNED_PYODIDE = "https://cdn.jsdelivr.net/npm/pyodide@314.0.8/"

_PACKAGE = Path(__file__).parent.parent
_PAGE = Path(__file__).parent / "page"


class Runtime(NamedTuple):
    """The addresses from which a site loads Pyodide."""

    folder: str
    loader: str
    core: str | None = None  # where the loader would not find it by itself


PINNED_RUNTIME = Runtime(_PINNED_PYODIDE, _PINNED_PYODIDE + "pyodide.mjs")


def served_page(dialect: str) -> bytes:
    """It asks the server that it came from."""
    return _page(dialect, {})


def static_files(dialect: str, runtime: Runtime) -> dict[str, bytes]:
    package, worker = _package(), (_PAGE / "worker.js").read_bytes()
    for_a_site: dict[str, object] = {
        "runtime": runtime._asdict(),
        # It is part of their addresses, or a browser may keep the files of an older export.
        "version": sha256(package + worker).hexdigest()[:12],
        "ready": [_with_its_reply(example, dialect) for group in EXAMPLES.values() for example in group],
    }
    return {"sya_expr.zip": package, "worker.js": worker, "index.html": _page(dialect, for_a_site)}


def copy_of_runtime(folder: Path) -> tuple[Runtime, dict[str, bytes]]:
    """From the folder of npm's pyodide. Raises OSError for another folder.

    A browser runs a module only if it is served as JavaScript, and nginx has no type for `.mjs`.
    """
    names = {"pyodide.mjs", "pyodide.asm.wasm", "python_stdlib.zip", "pyodide-lock.json"}
    names |= {path.name for path in folder.glob("pyodide.asm.*")}
    files = {f"pyodide/{name.replace('.mjs', '.js')}": (folder / name).read_bytes() for name in sorted(names)}
    has_a_core_module = "pyodide.asm.mjs" in names  # older releases load a plain script by themselves
    core = "pyodide/pyodide.asm.js" if has_a_core_module else None
    return Runtime("pyodide/", "pyodide/pyodide.js", core), files


def _package() -> bytes:
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as package:
        for path in sorted(_PACKAGE.rglob("*.py")):
            entry = zipfile.ZipInfo(path.relative_to(_PACKAGE.parent).as_posix())  # which has a fixed date
            package.writestr(entry, path.read_bytes(), zipfile.ZIP_DEFLATED)
    return archive.getvalue()


def _with_its_reply(example: Example, dialect: str) -> dict[str, object]:
    """So that it works while Python is still starting."""
    return {"fields": example.fields, "reply": reply_to(request_of({**example.fields, "dialect": dialect}))}


def _page(dialect: str, more_data: dict[str, object]) -> bytes:
    def part(name: str) -> str:
        return (_PAGE / name).read_text("utf-8")

    systems = "".join(f'<option value="{name}">{each.system}</option>' for name, each in DIALECTS.items())
    surroundings = Surroundings(
        script=_PAGE / "scripts/main.js",
        styles=tuple(sorted(_PAGE.glob("styles/*.css"))),
        policy="; connect-src 'self'; worker-src 'self'",
        heading=part("heading.html"),
        above=Template(part("above.html")).substitute(examples=_menu(), systems=systems),
        in_precedence=part("in_precedence.html"),
        in_footer=part("in_footer.html"),
    )
    data = {"grammar": DEFAULT_TEXT.strip(), "dialect": dialect, **more_data}
    return assemble(TITLE, data, surroundings).encode()


def _menu() -> str:
    groups = []
    for title, examples in EXAMPLES.items():
        items = "\n".join(map(_menu_item, examples))
        groups.append(f'<div class="panel"><h2>{escape(title)}</h2>\n<ul>\n{items}\n</ul></div>')
    return "\n".join(groups)


def _menu_item(example: Example) -> str:
    link = "#" + urlencode({**example.fields, "read": "auto", "step": "0"})
    idea, text = escape(example.idea), escape(example.fields["text"])
    return f'<li><a href="{escape(link)}"><span>{idea}</span> <code>{text}</code></a></li>'
