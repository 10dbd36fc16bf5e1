"""Picks the commands out of text as people paste it: a terminal, a trace, a Dockerfile or a workflow."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from sya_expr.hosts.edited import Edit, Edited
from sya_expr.hosts.make import recipes as makefile
from sya_expr.hosts.pastes import dockerfile, terminal, workflow
from sya_expr.hosts.pastes.selection import Selection
from sya_expr.hosts.sources import BOM, Source
from sya_expr.shell.quoting import quote

_PROSE = re.compile(r"(?!echo |for |case |while |until |if |read |set |local )\w[\w']*,? [\w\s,.'?!:()-]+")
_WORD_WITH_PUNCTUATION = re.compile(r"\S*[^\w\s]\S*")
# The first that finds a call wins.
_KINDS = (terminal.after_prompts, dockerfile.run_commands, workflow.steps, terminal.traced_calls)


@dataclass
class Paste:
    source: Source
    cut: Edited  # finds a span of the source in the text as it was pasted
    messages: list[str]  # the lines that look like output of expr or the shell
    is_trace: bool = False


def pick_commands(text: str, drops_prose: bool = False) -> Paste:
    lines = text.split("\n")
    is_script = text.lstrip(BOM).startswith("#!")
    selection = None if is_script else _of_a_known_kind(lines)
    selection = selection or _all_but_noise(lines, is_script, drops_prose)

    cuts = [cut for cut in _cuts(lines, selection, len(text)) if cut.text or cut.span[0] < cut.span[1]]
    cut = Edited(text, cuts)
    commands = cut.text if cut.text.endswith("\r\n") else cut.text.rstrip("\n")
    source = Source(
        commands,
        is_makefile=not is_script and makefile.looks_like_one(commands),
        shell=selection.shell,
        options=selection.options,
        may_be_fragment=True,
        new_shells=tuple(sorted({number for number in selection.new_shells if number < len(selection.kept)})),
    )
    dropped = [line for number, line in enumerate(lines) if number not in selection.kept]
    return Paste(source, cut, [line for line in dropped if terminal.is_message(line)], selection.is_trace)


def _of_a_known_kind(lines: list[str]) -> Selection | None:
    without_returns = [line.removesuffix("\r") for line in lines]
    for select in _KINDS:
        selection = select(without_returns)
        if selection and selection.has_expr:
            return selection
    return None


def _all_but_noise(lines: list[str], is_script: bool, drops_prose: bool) -> Selection:
    selection = Selection(lines)
    for number, line in enumerate(lines):
        is_prose = drops_prose and _PROSE.fullmatch(line) and "expr " not in line
        is_other_command = not is_script and terminal.PROMPT.match(line)
        if not (is_prose or is_other_command or line.startswith("```") or terminal.is_message(line)):
            selection.keep(number)
    return selection


def _cuts(lines: list[str], selection: Selection, size: int) -> Iterator[Edit]:
    """The edits that leave only what was selected."""
    last_kept = max(selection.kept, default=0)
    offset = 0
    for number, line in enumerate(lines):
        next_offset = min(offset + len(line) + 1, size)
        if number in selection.kept:
            start, end = selection.kept[number]
            yield Edit((offset, offset + start), "")
            if selection.is_trace:
                yield from _quotes_for_trace(line[start:end], offset + start)
            drops_newline = number == last_kept and next_offset < size
            yield Edit((offset + end, next_offset if drops_newline else offset + len(line)), "")
        else:
            yield Edit((offset, next_offset), "")
        offset = next_offset


def _quotes_for_trace(command: str, offset: int) -> Iterator[Edit]:
    """bash quotes what it traces, and dash does not."""
    if "'" in command:
        return
    for word in _WORD_WITH_PUNCTUATION.finditer(command):
        yield Edit((offset + word.start(), offset + word.end()), quote(word[0]))
