"""The variables and the functions to which a shell gives a meaning of its own."""

import re
from functools import cache

from sya_expr.doctor.shell.syntax import (
    NAME,
    Expansion,
    Hole,
    Length,
    OpaqueText,
    Parts,
    UnknownSyntax,
    Variable,
    text_with_holes,
)

SET_BY_THE_SHELL = re.compile(
    r"[0$!@*_-]|S?RANDOM|SECONDS|LINENO|PPID|E?UID|BASH\w*|EPOCH\w+|OPTIND|SHLVL|FUNCNAME|PIPESTATUS|GROUPS"
)
# The shell sets these by itself, or keeps them as numbers. We never know their values.
_SPECIAL = re.compile(
    rf"{SET_BY_THE_SHELL.pattern}|COLUMNS|LINES|HIST(?:CMD|SIZE|FILESIZE)|TMOUT|MAILCHECK|OPTERR|JOBMAX|E?GID"
    r"|PGRP|USER_ID|(?:KSH|ZSH_|COMP_|COPROC)\w*|DIRSTACK|SHELLOPTS|REPLY|(?:OLD)?PWD"
)
_SPECIAL_IN_ZSH = re.compile(
    r"(?:pipe)?status|argv|ARGC|\w*path|\w+PATH|SAVEHIST|KEYTIMEOUT|LISTMAX|ERRNO|TTYIDLE|TRY_BLOCK_\w+|match"
    r"|MATCH|m(?:begin|end)|M(?:BEGIN|END)|reply|prompt|psvar|PSVAR|fignore|FIGNORE|watch|WATCH|histchars"
    r"|HISTCHARS|KEYBOARD_HACK|USERNAME|signals|history\w*|(?:dir|func)stack|job\w+|modules|parameters"
    r"|builtins|reswords|(?:named|user)dirs|usergroups|widgets|keymaps|term(?:cap|info)|(?:zsh|dis)_\w+"
)
# In the arithmetic of ksh and zsh these are constants, in any case, and not variables.
_FLOAT_CONSTANTS = ("inf", "nan")
# Setting one of these changes which commands run.
_POWERFUL = re.compile(r"BASH_ALIASES|BASH_CMDS|EXECIGNORE|FUNCNEST|FPATH")
_POWERFUL_IN_ZSH = re.compile(r"[gs]?aliases|commands|options|\w*functions|(?:READ)?NULLCMD|f?path")
# The shell calls these functions by itself.
_HOOKS = re.compile(r"command_not_found_handler?|\w+\.(?:getn?|set|append|unset)")
_HOOKS_OF_ZSH = re.compile(r"TRAP\w+|chpwd|zshexit")


@cache
def is_special(name: str, shell: str) -> bool:
    return bool(_SPECIAL.fullmatch(name) or (shell == "zsh" and _SPECIAL_IN_ZSH.fullmatch(name)))


@cache
def is_powerful(name: str, shell: str) -> bool:
    return bool(_POWERFUL.fullmatch(name) or (shell == "zsh" and _POWERFUL_IN_ZSH.fullmatch(name)))


def is_float_constant(name: str) -> bool:
    return name.lower() in _FLOAT_CONSTANTS


def is_hook(function: str, shell: str) -> bool:
    return bool(_HOOKS.fullmatch(function) or (shell == "zsh" and _HOOKS_OF_ZSH.fullmatch(function)))


def _names_of_status(shell: str) -> set[str]:
    return {"?", "PIPESTATUS", "status", "pipestatus"} if shell == "zsh" else {"?", "PIPESTATUS"}


def mentions_status(parts: Parts, shell: str) -> bool:
    """Whether these parts name it with no `$`, as arithmetic may."""
    text = text_with_holes(parts)
    if shell == "zsh" and "?" in text:
        return True
    return not _names_of_status(shell).isdisjoint(NAME.findall(text))


def looks_at_status(part: Expansion, shell: str) -> bool:
    """Whether it may. The commands of a substitution are not looked into."""
    match part:
        case Variable() | Length():
            return part.name in _names_of_status(shell)
        case UnknownSyntax() | Hole() | OpaqueText(is_indirect=True):
            return True
    return mentions_status(part.parts, shell)
