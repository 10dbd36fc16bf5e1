"""Picks the commands out of text as people paste it: a terminal, a log, a build file or a bug report."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from sya_expr.doctor.hosts.kinds import host_of_paste
from sya_expr.doctor.hosts.pastes import prose, terminal, workflow
from sya_expr.doctor.hosts.pastes.margins import without_colours, without_margins
from sya_expr.doctor.hosts.pastes.selection import Selection, any_starts_with
from sya_expr.doctor.hosts.source_map import Edit, Edited, Excerpt, Lines
from sya_expr.doctor.hosts.sources import BOM, Source
from sya_expr.doctor.shell.rough_scan import Quoting
from sya_expr.quoting import quote

_WORD_WITH_PUNCTUATION = re.compile(r"\S*[^\w\s]\S*")
_FUNCTION = re.compile(r"\s*(?:function +)?(?P<name>[\w:.-]+) *(?:\(\)|\{)")
_ZERO = re.compile(r"^(?:\++ \w+=)?0\r?$", re.M)
_RUN = re.compile(r"\A[ \t]*(?:Step \d+/\d+ : |(?:#\d+|=>(?: ERROR)?) \[[^]]*\] )?RUN (?:--\S+ )* *")


class Paste(NamedTuple):
    source: Source
    picked: Edited  # the way back from the text of the source to the text as it was pasted
    messages: list[str]  # the lines that hold output of expr or the shell
    shows_zero: bool  # as the output of a command
    is_trace: bool
    ends_by_set_e: bool


def pick_commands(text: str) -> Paste:
    is_script = text.lstrip(BOM).startswith("#!")
    plain = Edited(text) if is_script else without_colours(text)
    messages = [line for line in plain.text.split("\n") if terminal.holds_message(line)]
    if not is_script:
        plain = without_margins(plain)
    text = plain.text

    lines = text.split("\n")
    selection = None if is_script else _of_a_known_kind(lines)
    selection = selection or _all_but_noise(lines, is_script)
    _drop_remarks(selection)
    edits = [edit for edit in _cuts(lines, selection, len(text)) if edit.text or edit.span[0] < edit.span[1]]
    picked = plain.then(edits)

    commands = _without_last_newlines(picked.text)
    source = Source(
        commands,
        host_of_paste(commands),
        selection.shell,
        options=selection.options,
        stops=selection.stops,
        is_paste=True,
        new_shells=selection.new_shells,
    )
    shows_zero = bool(_ZERO.search(text))
    return Paste(source, picked, messages, shows_zero, selection.is_trace, selection.ends_by_set_e)


def _without_last_newlines(commands: str) -> str:
    if commands.endswith("\r\n"):
        return commands
    stripped = commands.rstrip("\n")
    backslashes = len(stripped) - len(stripped.rstrip("\\"))
    is_continued = backslashes % 2 == 1  # without its newline, the backslash would be an argument
    return commands[: len(stripped) + 1] if is_continued else stripped


def _of_a_known_kind(lines: list[str]) -> Selection | None:
    """The first kind that finds a call wins."""
    without_returns = [line.removesuffix("\r") for line in lines]
    for select in terminal.after_prompts, _run_instructions, workflow.steps, terminal.traced_calls:
        selection = select(without_returns)
        if selection and selection.has_expr:
            selection.drop_shells_without_expr()
            return selection
    return None


def _run_instructions(lines: list[str]) -> Selection | None:
    """Of a Dockerfile, or of the log of its build."""
    if not any_starts_with(_RUN, lines):
        return None
    from sya_expr.doctor.hosts import dockerfile

    may_be_bash = any("bash" in line for line in lines)
    selection = Selection(lines, shell="" if may_be_bash else "sh", stops="the build")
    as_file = Lines("\n".join(_RUN.sub("RUN ", line) for line in lines))
    for instruction in dockerfile.instructions(Excerpt.of(as_file.text)):
        first, *others = sorted({as_file.number_of(offset) - 1 for offset in instruction.offsets})
        if found := _RUN.match(lines[first]):
            selection.starts_of_shells.append(first)
            selection.keep(first, found.end())
            for number in others:
                selection.keep(number)
    return selection


def _all_but_noise(lines: list[str], is_script: bool) -> Selection:
    selection = Selection(lines)
    quoting = Quoting()
    functions = {found["name"] for line in lines if (found := _FUNCTION.match(line))}
    has_plain_call = any(prose.has_call(line) and not _is_talk(line) for line in lines)
    for number, line in enumerate(lines):
        words = line.split()
        calls_function = bool(words) and words[0] in functions
        is_surely_code = quoting.is_open or calls_function or (is_script and line[:1].isspace())
        if is_surely_code and not terminal.is_message(line):
            selection.keep(number)
        elif _is_talk(line):
            may_hold_call = prose.is_prose(line) and not has_plain_call
            call = prose.call_in(line.removesuffix("\r")) if may_hold_call else None
            if call:
                selection.keep(number, *call)
            continue
        elif line.startswith("```") or (not is_script and terminal.PROMPT.match(line)):
            continue
        else:
            if line.startswith("#!") and not any(lines[each].strip() for each in selection.kept):
                selection.kept.clear()  # it counts only on the first line
            selection.keep(number)
        quoting.follow(line[: prose.start_of_remark(line)])
    return selection


def _is_talk(line: str) -> bool:
    return prose.is_prose(line) or terminal.is_message(line)


def _drop_remarks(selection: Selection) -> None:
    quoting = Quoting()
    for number, (start, end) in selection.kept.items():
        command = selection.lines[number][start:end]
        remark = None if quoting.is_open else prose.start_of_remark(command)
        if remark is not None:
            selection.keep(number, start, start + remark)
        quoting.follow(command[:remark])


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
            if number + 1 in selection.folded:
                yield Edit((offset + end, next_offset), " ")
            else:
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
