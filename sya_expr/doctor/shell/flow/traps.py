"""Reads the commands in the string that is given to `trap`."""

from sya_expr.doctor.shell.parsing.cursor import Reading
from sya_expr.doctor.shell.parsing.parser import read
from sya_expr.doctor.shell.syntax import HOLE, Script, Simple, Unreadable, text_with_holes

# In place of what is expanded when the trap is set. The analysis never knows an argument.
_UNKNOWN_TEXT = "${1}"
# Such a text may also hold commands of its own. This runs a variable that the script never sets.
_UNKNOWN_COMMAND = "${UNKNOWN_COMMAND_IN_TRAP}\n"


def handler_of(command: Simple, shell: str) -> Script | None:
    """None unless it is plainly a `trap`, with commands that we can read."""
    words = command.words
    if len(words) < 3 or words[0].literal != "trap":
        return None
    action = words[2] if words[1].literal == "--" else words[1]
    text = text_with_holes(action.parts)
    if HOLE in text:
        text = _UNKNOWN_COMMAND + text.replace(HOLE, _UNKNOWN_TEXT)
    try:
        script = read(Reading(text, shell, sought=HOLE), text, range(len(text) + 1))
    except Unreadable:
        return None
    return None if script.unsupported else script
