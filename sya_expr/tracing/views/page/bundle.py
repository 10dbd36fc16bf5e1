"""Joins the page's scripts into one, since a saved page is a single file.

They are JavaScript modules that import each other by name alone. In one script they share a scope, so the
`import` lines and the word `export` can simply go. Two modules must therefore not declare the same name.
"""

import re
from graphlib import TopologicalSorter
from pathlib import Path

_IMPORT = re.compile(r'^import \{[^}]*\} from "(?P<path>[^"]+)";\n', re.MULTILINE)
_EXPORT = re.compile(r"^export ", re.MULTILINE)


def bundle(entry: Path) -> str:
    """`entry` and all that it imports, each after those that it needs."""
    sources: dict[Path, str] = {}
    imports: dict[Path, list[Path]] = {}
    pending = [entry.resolve()]
    while pending:
        path = pending.pop()
        if path not in sources:
            sources[path] = path.read_text("utf-8")
            imports[path] = [
                (path.parent / each["path"]).resolve() for each in _IMPORT.finditer(sources[path])
            ]
            pending += imports[path]
    in_order = TopologicalSorter(imports).static_order()
    return "\n".join(_EXPORT.sub("", _IMPORT.sub("", sources[path])) for path in in_order)
