"""Commands that start other commands: wrappers such as `env` and `sudo`, and the `#!` line."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from sya_expr.doctor.shell.options import options_at_start

# For each shell, the syntax in which we read its scripts.
SHELLS = {"bash": "bash", "zsh": "zsh", **dict.fromkeys(["sh", "dash", "ash", "ksh", "mksh", "posh"], "sh")}
KORN_SHELLS = ("ksh", "mksh", "lksh", "pdksh", "oksh", "posh")
NOT_LIKE_DASH = ("bash", "zsh", "ksh", "mksh")  # they share much syntax that dash lacks


class Wrapper(NamedTuple):
    options_with_value: str = ""
    operands: int = 0  # of its own, before the command


WRAPPERS = {
    **dict.fromkeys(["busybox", "toybox", "command", "nohup", "setsid", "unbuffer"], Wrapper()),
    **dict.fromkeys(["chroot", "taskset", "chrt", "flock"], Wrapper("w", operands=1)),
    **dict.fromkeys(["nice", "ionice"], Wrapper("cn")),
    **dict.fromkeys(["sudo", "doas"], Wrapper("CDghprtTuU")),
    "env": Wrapper("uC"),
    "exec": Wrapper("a"),
    "stdbuf": Wrapper("ioe"),
    "time": Wrapper("fo"),
    "timeout": Wrapper("ks", operands=1),
}
_SHEBANG = re.compile(r"\ufeff?#! *(.*)")


class Shebang(NamedTuple):
    program: str = ""
    options: frozenset[str] = frozenset()


def base_name(path: str) -> str:
    return path.rpartition("/")[2]


def unwrap(names: Sequence[str]) -> int | None:
    """Where the real command starts, past any wrappers. None if there is none."""
    position = 0
    while position < len(names) and (name := base_name(names[position])) in WRAPPERS:
        wrapper = WRAPPERS[name]
        position += 1
        while position < len(names) and _is_setting(option := names[position]):
            only_looks_up = name == "command" and "v" in option.lower()
            if only_looks_up:
                return None
            position += 2 if _takes_next_word(option, wrapper) else 1
        position += wrapper.operands
    return position if position < len(names) else None


def _is_setting(arg: str) -> bool:
    return arg.startswith("-") or "=" in arg


def _takes_next_word(option: str, wrapper: Wrapper) -> bool:
    """As `-iu` does in `sudo -iu bob`. In `-ubob` the value is in the same word."""
    if not re.fullmatch("-[A-Za-z]+", option):
        return False
    earlier, last = option[1:-1], option[-1]
    return last in wrapper.options_with_value and set(earlier).isdisjoint(wrapper.options_with_value)


def shebang_words(text: str) -> list[str]:
    found = _SHEBANG.match(text)
    return found[1].split() if found else []


def shebang_of(text: str) -> Shebang:
    """What the `#!` line names. Empty if there is no such line."""
    words = shebang_words(text)
    position = unwrap(words)
    if position is None:
        return Shebang()
    is_android = words[position] in ("/system/bin/sh", "/vendor/bin/sh")
    program = "mksh" if is_android else base_name(words[position])
    return Shebang(program, options_at_start(program, words[position + 1 :]))


def is_zsh_function(text: str) -> bool:
    return text.startswith(("#compdef", "#autoload"))
