"""Reads the shell in a text, with an eye for the calls of expr."""

from sya_expr.calls.call import name_among
from sya_expr.hosts import makefile
from sya_expr.hosts.sources import Source, other_language, pieces_of
from sya_expr.shell.launchers import SHELLS, interpreter_of
from sya_expr.shell.reader import read
from sya_expr.shell.syntax import HOLE, Script, Unreadable
from sya_expr.shell.words import Reading


def read_source(source: Source) -> tuple[list[Script], Reading]:
    """Raises Unreadable."""
    text = source.text
    if HOLE in text:
        raise Unreadable("a shell text cannot hold a NUL", (text.index(HOLE), text.index(HOLE) + 1))
    program, options = interpreter_of(text)
    if source.is_makefile:
        reading = Reading(text, source.shell or makefile.shell_of(text), name_among, "expr")
        pieces = [piece for piece in makefile.commands_in(text) if "expr" in piece[0]]
        scripts = [read(reading, *piece, may_be_fragment=True) for piece in pieces]
    else:
        if other := other_language(source, program):
            raise Unreadable(f"this is {other}, and only sh, bash and zsh can be read", (0, 0))
        reading = Reading(text, source.shell or SHELLS.get(program, "bash"), name_among, "expr")
        scripts = [
            read(reading, *piece, may_be_fragment=source.may_be_fragment) for piece in pieces_of(source)
        ]
    for script in scripts:
        script.shell, script.options = reading.shell, options | source.options
    return scripts, reading
