"""Finds the commands of a Dockerfile: those of RUN, and of CMD and its kin."""

import json
import re
from collections.abc import Iterator

from sya_expr.doctor.hosts.pieces import Piece, launch_of
from sya_expr.doctor.hosts.source_map import Excerpt
from sya_expr.doctor.shell.launchers import shebang_words
from sya_expr.doctor.shell.rough_scan import HERE_DOCUMENT, end_of_documents
from sya_expr.doctor.shell.syntax import Launch, Layer

JSON_STRING = Layer(lambda text: json.dumps(text, ensure_ascii=False)[1:-1])

_DEFAULT_SHELL = Launch("sh")
_ESCAPE_DIRECTIVE = re.compile(r"(?i)(?:#[ \t]*\w+[ \t]*=.*\n)*#[ \t]*escape[ \t]*=[ \t]*`")
_SKIPPED_LINE = r"(?:[ \t]*(?:#.*)?\n)"  # a comment or a blank line, even within an instruction
_KEYWORD = re.compile(
    r"(?i)[ \t]*(?:ONBUILD[ \t]+)?(?:HEALTHCHECK[ \t]+(?:--\S+[ \t]+)*)?(\w+)[ \t]+(?:--\S+[ \t]+)*"
)
_HERE_DOCUMENT = re.compile(HERE_DOCUMENT)
_STRING = re.compile(r'"((?:[^"\\]|\\.)*)"')
_JSON_ESCAPE = re.compile(r"\\(?:u....|.)")


def pieces(excerpt: Excerpt) -> Iterator[Piece]:
    shell: Launch | None = _DEFAULT_SHELL  # None under one that is no Unix shell, such as PowerShell
    shells_of_stages: dict[str, Launch | None] = {}
    stage = ""
    for instruction in instructions(excerpt):
        found = _KEYWORD.match(instruction.text)
        if not found:
            continue
        keyword, arguments = found[1].upper(), instruction.cut(found.end())
        if keyword == "FROM":
            names = arguments.text.lower().split() or [""]
            shell, stage = shells_of_stages.get(names[0], _DEFAULT_SHELL), names[-1]
        elif keyword == "SHELL":
            shell = launch_of(" ".join(_as_json(arguments.text) or []).split())
        elif keyword in ("RUN", "CMD", "ENTRYPOINT") and (piece := _piece_of(arguments, shell)):
            stops = "the build" if keyword == "RUN" else ""
            yield piece._replace(launch=piece.launch._replace(stops=stops))
        shells_of_stages[stage] = shell


def instructions(excerpt: Excerpt) -> Iterator[Excerpt]:
    """Each as one line, and then any here-documents."""
    text = excerpt.text
    escape = "`" if _ESCAPE_DIRECTIVE.match(text) else r"\\"
    continuation = re.compile(rf"{escape}[ \t]*\n{_SKIPPED_LINE}*")
    instruction = re.compile(rf"^[ \t]*(?=[^#\s])(?:.*{continuation.pattern})*.*", re.M)
    position = 0
    while found := instruction.search(text, position):
        line = excerpt.cut(*found.span()).replacing(continuation, "")
        position = end_of_documents(text, found.end(), _HERE_DOCUMENT.findall(line.text))
        documents = excerpt.cut(found.end(), position)
        yield Excerpt(line.text + documents.text, [*line.offsets[:-1], *documents.offsets])


def _piece_of(arguments: Excerpt, shell: Launch | None) -> Piece | None:
    if (words := _as_json(arguments.text)) is not None:
        return _piece_of_exec_form(arguments, words)
    first_line = arguments.text.partition("\n")[0]
    if "\n" in arguments.text and _HERE_DOCUMENT.fullmatch(first_line.strip()):  # the document is the script
        arguments = arguments.cut(len(first_line) + 1, arguments.text.rindex("\n"))
        if arguments.text.lstrip("\t").startswith("#!"):
            shell = launch_of(shebang_words(arguments.text.lstrip("\t")))
    return Piece(arguments, shell) if shell else None


def _as_json(text: str) -> list[str] | None:
    try:
        words = json.loads(text)
    except (ValueError, RecursionError):
        return None
    return words if isinstance(words, list) and all(isinstance(word, str) for word in words) else None


def _piece_of_exec_form(arguments: Excerpt, words: list[str]) -> Piece | None:
    """No shell reads `["expr", "2", "*", "3"]`, but one reads the last word of `["sh", "-c", "..."]`."""
    has_command_last = len(words) > 2 and re.fullmatch("-[a-z]*c[a-z]*", words[-2])
    launch = launch_of(words[:-1]) if has_command_last else None
    if not launch:
        return None
    *_, last = _STRING.finditer(arguments.text)
    command = arguments.cut(*last.span(1)).replacing(_JSON_ESCAPE, lambda found: json.loads(f'"{found[0]}"'))
    return Piece(command, launch, (JSON_STRING,))
