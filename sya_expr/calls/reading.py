"""Reads the shell in a text, with an eye for the calls of expr."""

from sya_expr.calls.call import name_among
from sya_expr.hosts import makefile
from sya_expr.hosts.sources import Source, other_language, pieces_of
from sya_expr.shell.cursor import Reading
from sya_expr.shell.launchers import SHELLS, shebang_of
from sya_expr.shell.reader import read
from sya_expr.shell.survey import Survey
from sya_expr.shell.syntax import HOLE, Script, Simple, Unreadable


def read_source(source: Source) -> tuple[list[Script], Reading]:
    """Raises Unreadable."""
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
    for script in scripts:
        script.shell = reading.shell
        script.program = source.shell or shebang.program
        script.options = shebang.options | source.options
    return scripts, reading


def read_and_survey(source: Source) -> tuple[list[Script], list[Simple], Survey]:
    scripts, reading = read_source(source)
    survey = Survey()
    for script in scripts:
        survey.add(script)
    return scripts, [command for command in reading.commands if command in survey.sites], survey
