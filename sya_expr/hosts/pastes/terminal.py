"""Finds the commands in a terminal session: after prompts, or in the trace of `set -x`."""

import re

from sya_expr.hosts.pastes.selection import Selection, any_starts_with

PROMPT = re.compile(
    r""" [ \t]* (?: \([\w.-]+\)[ ] )?              # a virtual environment
    (?: [$%❯] | ➜[ ]+\S+ (?:[ ]git:\(\S*\))? (?:[ ]✗)?
      | \[[^]\n]*[@ ~/][^]\n]*(?<![ ])\][ ]?[$#%]  # [me@box tmp]#
      | [\w.-]+@[\w.-]+ [^$#%=`\n]*? [$#%>]        # me@box:~$
      | [\w.-]+: [~/\w][^\s$#]* (?:[ ]\w+)? [ ]?[$#]  # box:tmp me$
      | -?[a-z]*sh(?:-[\d.]+)?[$#] | [~/][^\s$#]*[ ]?[$#%] | [\w-]+%
    ) (?: [ ]+ | $ )""",
    re.VERBOSE,
)
_ROOT_PROMPT = re.compile(r"[ \t]*# +(?=expr .*[\d$*'\x22]|\w+=\S|echo )")
_CONTINUATION = re.compile(r"[ \t]*(?:[a-z ]*>)(?: |$)")
_LOG_PREFIX = r"(?:\d{4}-\d\d-\d\dT\S+ |\[?\d\d:\d\d:\d\d\]? |#\d+ [\d.]+ )?"
_TRACE = re.compile(rf"[ \t]*{_LOG_PREFIX}\++ ?(?:\S+:\d+(?::\S*)?[>:] )?(?=\S)")
_MESSAGE = re.compile(
    r"(?:.*[\s/:])?g?expr: .*|.*\.\w*sh: (?:line )?\d+: .*|\S+: line \d+: .*|-?(?:ba|z|da)?sh(?::\d+)?: .*"
    r"|Try .*expr --help.*|make(?:\[\d+\])?: .*"
)
_QUOTES_A_MESSAGE = re.compile(r"\b(?:echo|printf|grep)\b.*expr: |[`(]expr ")
_CALL = re.compile(r"(?:\S*/)?g?expr ")


def is_message(line: str) -> bool:
    """Whether it looks like output of expr or of the shell."""
    return bool(_MESSAGE.fullmatch(line.strip())) and not _QUOTES_A_MESSAGE.search(line)


def _lines_with_calls(lines: list[str]) -> list[str]:
    return [
        line
        for line in lines
        if "expr" in line and not is_message(line) and not line.lstrip().startswith("#")
    ]


def after_prompts(lines: list[str]) -> Selection | None:
    if any_starts_with(PROMPT, lines):
        prompt = PROMPT
    elif not _lines_with_calls(lines):  # a `#` may be root's prompt, and not the start of a comment
        prompt = _ROOT_PROMPT
    else:
        return None
    selection = Selection(lines)
    for number, line in enumerate(lines):
        found = prompt.match(line)
        if not found and number - 1 in selection.kept:
            found = _CONTINUATION.match(line)
        if found and line[found.end() :]:
            selection.keep(number, found.end())
        elif not found and selection.continues(number):
            selection.keep(number)
    return selection


def traced_calls(lines: list[str]) -> Selection | None:
    if not all(_TRACE.match(line) for line in _lines_with_calls(lines)):
        return None
    selection = Selection(lines, is_trace=True)
    for number, line in enumerate(lines):
        found = _TRACE.match(line)
        if found and _CALL.match(line, found.end()):
            selection.keep(number, found.end())
    return selection
