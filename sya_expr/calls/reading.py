"""Reads the shell in a text, with an eye for the calls of expr."""

from dataclasses import dataclass
from functools import partial

from sya_expr.calls.call import name_among
from sya_expr.calls.integers import output_of_expr
from sya_expr.context import Context
from sya_expr.hosts.make import recipes as makefile
from sya_expr.hosts.sources import Source, other_language, pieces_of
from sya_expr.shell.cursor import Reading
from sya_expr.shell.flow.analysis import Site, sites_of
from sya_expr.shell.flow.inventory import Inventory
from sya_expr.shell.launchers import SHELLS, shebang_of
from sya_expr.shell.reader import read
from sya_expr.shell.syntax import HOLE, Script, Simple, Unreadable


@dataclass(frozen=True)
class Analysed:
    """The shell in a text, and what the analysis says of it."""

    context: Context
    scripts: list[Script]
    commands: list[Simple]  # an inner one before the one that it is in
    inventory: Inventory
    sites: dict[Simple, Site]  # of each command that is written as a call


def analyse(source: Source, context: Context) -> Analysed:
    """Raises Unreadable."""
    scripts, reading = _read(source)
    inventory = Inventory(scripts)
    # A text that turned out to be malformed leaves commands behind that are not in the tree.
    commands = [command for command in reading.commands if command in inventory.commands]
    calls = {command for command in commands if _is_call(command, inventory)}
    sites = sites_of(scripts, inventory, calls, {"expr": partial(output_of_expr, context)})
    return Analysed(context, scripts, commands, inventory, sites)


def _is_call(command: Simple, inventory: Inventory) -> bool:
    name = name_among(command.words)
    return name is not None and name.source not in inventory.functions


def _read(source: Source) -> tuple[list[Script], Reading]:
    text = source.text
    if HOLE in text:
        raise Unreadable("a shell text cannot hold a NUL", (text.index(HOLE), text.index(HOLE) + 1))
    shebang = shebang_of(text)
    if source.is_makefile:
        reading = Reading(text, source.shell or makefile.shell_of(text), name_among, "expr")
        pieces = [piece for piece in makefile.commands_in(text) if "expr" in piece[0]]
        scripts = [read(reading, *piece, may_be_fragment=True) for piece in pieces]
    else:
        if other := other_language(source, shebang.program):
            raise Unreadable(f"this is {other}, and only sh, bash and zsh can be read", (0, 0))
        reading = Reading(text, source.shell or SHELLS.get(shebang.program, "bash"), name_among, "expr")
        scripts = [
            read(reading, *piece, may_be_fragment=source.may_be_fragment) for piece in pieces_of(source)
        ]
    knows_options = not (source.is_makefile and makefile.sets_shell_options(text))
    for script in scripts:
        script.shell = reading.shell
        script.program = source.shell or shebang.program
        script.options = shebang.options | source.options
        script.knows_options = knows_options
    return scripts, reading
