"""Finds the shell in a Makefile: each line of a recipe, each `$(shell ...)`, and values that may be run."""

import re
from collections.abc import Iterator
from itertools import groupby

from sya_expr.doctor.hosts.make.references import reference_at, references_in
from sya_expr.doctor.hosts.make.settings import Settings, settings_of
from sya_expr.doctor.hosts.make.statements import (
    CONTINUATION,
    Assignment,
    RecipeLine,
    Rule,
    Statement,
    statements,
)
from sya_expr.doctor.hosts.make.variables import may_open_a_quote, variables_that_open
from sya_expr.doctor.hosts.pieces import CONFIGURE_VARIABLE, Piece
from sya_expr.doctor.hosts.source_map import Excerpt, joined
from sya_expr.doctor.shell.syntax import HOLE, NO_EDITS, Launch, Layer


def _escape_outside_recipe(text: str) -> str | None:
    """Versions of make differ in where a `#` starts a comment, and in what `\\#` gives."""
    return None if "#" in text else text.replace("$", "$$")


IN_RECIPE = Layer(lambda text: text.replace("$", "$$"))
OUTSIDE_RECIPE = Layer(_escape_outside_recipe)

_DEEPEST = 20
_SHELL_FUNCTION = re.compile(r"\$\$|\$[({]shell[ \t]")
# Variables such as $(Q) hold an `@` or nothing, by a wide custom.
_QUIET_NAME = r"Q|AT|AM_V_\w+|(?i:\w*(?:quiet|silent|noecho|verbose)\w*|hide|cmd_prefix)"
_QUIET = rf"\$Q|\$[({{](?:{_QUIET_NAME})[)}}]|\$\([VEMS]\)(?=[a-z])"
_PREFIXES = re.compile(rf"(?:[\s@+-]|{_QUIET})*")
_ESCAPED_HASH = re.compile(r"\\#")
# What `$(eval)` and then make would read as the start of a command: `$$$$(expr` and `$$(shell expr`.
_FOR_SECOND_EXPANSION = re.compile(r"\$\$\$\$|\$\$\(shell[ \t]")
_PREFIXES_IN_DEFINE = re.compile(rf"^[ \t]*[@+{HOLE}-]+(?=expr )", re.M)


def pieces(file: Excerpt) -> Iterator[Piece]:
    all_statements = statements(file)
    openers = variables_that_open(all_statements)
    for piece in _pieces_in(all_statements):
        as_written = file.cut(*map(file.position_of, piece.excerpt.span))
        yield piece._replace(may_be_quoted=may_open_a_quote(as_written.text, openers))


def _pieces_in(all_statements: list[Statement]) -> Iterator[Piece]:
    settings = settings_of(all_statements)
    targets: list[str] = []  # of the latest rule
    for is_recipe, group in groupby(all_statements, key=lambda each: isinstance(each, RecipeLine)):
        in_a_row = list(group)
        if is_recipe:
            yield from _recipe([each for each in in_a_row if isinstance(each, RecipeLine)], settings, targets)
        for statement in in_a_row:
            yield from _shell_functions(statement, settings)
            if isinstance(statement, Assignment):
                yield _value(statement, settings)
            elif isinstance(statement, Rule):
                targets = statement.targets


def _piece(text: Excerpt, settings: Settings, layer: Layer, stops: str = "") -> Piece:
    if not settings.launch:
        return Piece(_expanded(text), layers=(NO_EDITS,), is_shell=False, remark="SHELL is no shell")
    return Piece(_expanded(text), settings.launch._replace(stops=stops), (layer,))


def _expanded(text: Excerpt) -> Excerpt:
    """As the shell gets it, with a hole for each thing that make or configure fills in."""
    changes = []
    for start, end, body in references_in(text.text):
        changes.append(((start, end), "$" if body == "$" else HOLE))
    return text.with_changes(changes).replacing(CONFIGURE_VARIABLE, HOLE)


def _recipe(lines: list[RecipeLine], settings: Settings, targets: list[str]) -> Iterator[Piece]:
    scripts = [lines] if settings.is_one_shell else [[line] for line in lines]
    for script in scripts:
        prefixes = [_prefixes_of(line.text.text) for line in script]
        may_fail = settings.ignores_errors_of(targets) or "-" in prefixes[0]
        commands = [line.text.cut(len(prefix)) for line, prefix in zip(script, prefixes, strict=True)]
        piece = _piece(joined(commands), settings, IN_RECIPE, stops="" if may_fail else "make")
        if any(line.has_optional_parts for line in script):
            piece = piece._replace(unsupported="lines that configure may leave out")
        yield piece


def _prefixes_of(line: str) -> str:
    found = _PREFIXES.match(line)
    return found[0] if found else ""


def _shell_functions(statement: Statement, settings: Settings) -> Iterator[Piece]:
    text = statement.text
    openings = [found for found in _SHELL_FUNCTION.finditer(text.text) if found[0] != "$$"]
    ends_of_outer: list[int] = []
    for opening in openings:
        ends_of_outer = [end for end in ends_of_outer if end > opening.start()]
        if len(ends_of_outer) > _DEEPEST:
            continue
        call = reference_at(text.text, opening.start())
        ends_of_outer.append(call.end)
        command = text.cut(opening.end(), call.end_of_body).replacing(CONTINUATION, " ")
        yield _piece(command, settings, _layer_for(statement, opening[0]))


def _layer_for(statement: Statement, opening: str) -> Layer:
    if isinstance(statement, Assignment) and statement.operator == "define":
        return NO_EDITS  # `$(eval)` would expand it twice
    # A function with the other kind of brackets would take a comma in this one for its own.
    other_opening = r"\$\{[\w-]+\s" if "(" in opening else r"\$\([\w-]+\s"
    if re.search(rf"(?<!\$){other_opening}", statement.text.text):
        return NO_EDITS
    return IN_RECIPE if isinstance(statement, RecipeLine) else OUTSIDE_RECIPE


def _value(assignment: Assignment, settings: Settings) -> Piece:
    """That of `!=` is run at once. Any other may be shell for a recipe to use, or any text at all."""
    if assignment.operator == "define":
        body = assignment.text.replacing(_FOR_SECOND_EXPANSION, _after_first_expansion)
        lines = _expanded(body).replacing(_PREFIXES_IN_DEFINE, "")
        return Piece(lines, Launch(), (NO_EDITS,), is_shell=False)
    piece = _piece(assignment.text.replacing(_ESCAPED_HASH, "#"), settings, OUTSIDE_RECIPE)
    return piece if assignment.operator == "!=" else piece._replace(is_shell=False, remark="")


def _after_first_expansion(found: re.Match[str]) -> str:
    """Spelled for one expansion, so that both become `$(expr` for the shell."""
    return "$$(" if "shell" in found[0] else "$$"
