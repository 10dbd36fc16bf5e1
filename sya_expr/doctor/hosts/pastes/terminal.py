"""Finds the commands in a terminal session: after prompts, or in the trace of `set -x`."""

import re

from sya_expr.doctor.hosts.pastes.prose import has_call, is_prose
from sya_expr.doctor.hosts.pastes.selection import Selection, any_starts_with

PROMPT = re.compile(
    r""" [ \t]* (?: \([\w.-]+\)[ ] )?              # a virtual environment
    (?: [$%❯λ»›] | └─[$#] | ~> | PS[ ][^>\n]*> | In[ ]\[\d+\]:[ ]!? | ➜[ ]+\S+ (?:[ ]git:\(\S*\))? (?:[ ]✗)?
      | \[[^]\n]*[@ ~/][^]\n]*(?<![ ])\][ ]?[$#%]  # [me@box tmp]#
      | \[[\w.-]+\][ ]?[$#%>]                         # [lab]$
      | [\w.-]+@[\w.-]+ [^$#%=`\n]*? [$#%>❯]        # me@box:~$
      | [\w.-]+: [~/\w][^\s$#]* (?:[ ]\w+)? [ ]?[$#]  # box:tmp me$
      | -?[a-z]*sh(?:-[\d.]+)?[$#] | [~/][^\s$#]*(?:[ ]\([^()\n]*\))?[ ]?[$#%>❯] | [\w-]+%
      | [^#=`'"\n]{1,60}[❯λ]
      | [\w.:~/\\-]+[ ]?[$#>](?=[ ]+(?:expr[ ]|echo[ ]|\w+=))  # any other, before a command
    ) (?: [ ]+ | $ )""",
    re.VERBOSE,
)
_ROOT_PROMPT = re.compile(r"[ \t]*# +(?=expr .*[\d$*'\x22]|\w+=\S|echo )")
_CONTINUATION = re.compile(r"[ \t]*(?:[a-z ]*>)(?: |$)")
_TRACE = re.compile(r"[ \t]*\++ ?(?:\S+:\d+(?::\S*)?[>:] )?(?=\S)")
_OF_EXPR = r"expr: |non-(?:integer|numeric) argument|not a decimal number|syntax error: \w+ argument"
_OF_THE_SHELL = (
    r"\.\w*sh: (?:line )?\d+: |^\S+: line \d+: |^-?(?:ba|z|da)?sh(?::\d+)?: |^Try .*expr --help|^usage: expr"
    r"|^make(?:\[\d+\])?: |not found: expr|.expr. is not recognized"
)
_MESSAGE = re.compile(f"{_OF_EXPR}|{_OF_THE_SHELL}")
_PRINTS_OR_SEEKS = re.compile(r"\b(?:echo|printf|grep)\b[^#]*$")
_SUBSTITUTION = re.compile(r"[`(]expr ")
_CALL = re.compile(r"(?:\S*/)?g?expr ")
_SETS_ERREXIT = re.compile(r"set (?:-\w+ )*(?P<sign>[-+])(?:\w*e|o errexit)")
_STARTS_WITH_ERREXIT = re.compile(r"sh -\w*e")
_ASSIGNMENT = re.compile(r"\w+=(?:0|''|)")


def holds_message(line: str) -> bool:
    """Whether output of expr or of the shell stands anywhere on it."""
    found = _MESSAGE.search(line.strip())
    return found is not None and not _PRINTS_OR_SEEKS.search(line.strip(), 0, found.start())


def is_message(line: str) -> bool:
    """And not a command with one in a remark."""
    if not holds_message(line):
        return False
    before = _MESSAGE.split(line.strip())[0]
    return not has_call(before) and not (before and _SUBSTITUTION.search(line))


def _lines_with_calls(lines: list[str]) -> list[str]:
    return [
        line
        for line in lines
        if "expr" in line and not (is_message(line) or is_prose(line) or line.lstrip().startswith("#"))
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
    has_errexit = False
    for number, line in enumerate(lines):
        found = _TRACE.match(line)
        if not found:
            has_errexit = has_errexit or bool(_STARTS_WITH_ERREXIT.search(line))
            continue
        command = line[found.end() :]
        if _CALL.match(command):
            selection.keep(number, found.end())
            selection.ends_by_set_e = has_errexit
        elif not _ASSIGNMENT.fullmatch(command):  # so the script went on
            selection.ends_by_set_e = False
        if setting := _SETS_ERREXIT.match(command):
            has_errexit = setting["sign"] == "-"
    return selection
