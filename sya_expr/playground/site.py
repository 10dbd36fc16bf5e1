"""The playground's files: its one page, and for a static site the package that Pyodide runs."""

import io
import zipfile
from pathlib import Path

from sya_expr.formulas.grammar import DEFAULT_TEXT
from sya_expr.playground import reply_to
from sya_expr.views.page import as_script, assemble

TITLE = "sya-expr playground"
EXAMPLE = "2 + 3 * (4 - 1) ^ 2"
PINNED_PYODIDE = "https://cdn.jsdelivr.net/npm/pyodide@314.0.8/"

_FOLDER = Path(__file__).parent
_PACKAGE = _FOLDER.parent


def _asset(name: str) -> str:
    return (_FOLDER / name).read_text("utf-8")


def page(dialect: str, pyodide: str | None = None) -> bytes:
    """With no address of `pyodide`, it asks the server that it came from."""
    settings = {"text": EXAMPLE, "grammar": DEFAULT_TEXT.strip(), "dialect": dialect, "pyodide": pyodide}
    header, footer = _asset("controls.html").split("<!-- in the footer -->\n")
    return assemble(
        TITLE,
        reply_to({"text": EXAMPLE}),
        policy="; connect-src 'self'; worker-src 'self'",
        more_style=_asset("playground.css"),
        header=header,
        footer=footer,
        more_script=f"const DEFAULTS = {as_script(settings)};\n{_asset('playground.js')}",
    ).encode()


def static_files(dialect: str, pyodide: str) -> dict[str, bytes]:
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as package:
        for path in sorted(_PACKAGE.rglob("*.py")):
            package.writestr(path.relative_to(_PACKAGE.parent).as_posix(), path.read_bytes())
    return {
        "sya_expr.zip": archive.getvalue(),
        "worker.js": _asset("worker.js").encode(),
        "index.html": page(dialect, pyodide),
    }
