"""Commands that start other commands: wrappers such as `env` and `sudo`, and shells with their options."""

import re
from collections.abc import Sequence

SHELLS = {"bash": "bash", "zsh": "zsh", **dict.fromkeys(["sh", "dash", "ash", "ksh", "mksh", "posh"], "sh")}
OPTIONS = {"e": "errexit", "f": "noglob", "u": "nounset"}

# For each wrapper, the letters of its options that take a value, and how many operands it has of its own.
WRAPPERS = {
    **dict.fromkeys(["busybox", "toybox", "command", "nohup", "setsid", "unbuffer"], ("", 0)),
    **dict.fromkeys(["chroot", "taskset", "chrt", "flock"], ("w", 1)),
    **dict.fromkeys(["nice", "ionice"], ("cn", 0)),
    **dict.fromkeys(["sudo", "doas"], ("CDghprtTuU", 0)),
    "env": ("uC", 0),
    "exec": ("a", 0),
    "stdbuf": ("ioe", 0),
    "time": ("fo", 0),
    "timeout": ("ks", 1),
}
_SHEBANG = re.compile(r"\ufeff?#! *(.*)")


def base_name(path: str) -> str:
    return path.rpartition("/")[2]


def unwrap(names: Sequence[str]) -> int | None:
    """Where the real command starts, past any wrappers. None if there is none."""
    position = 0
    while position < len(names) and (wrapper := base_name(names[position])) in WRAPPERS:
        with_a_value, operands = WRAPPERS[wrapper]
        position += 1
        while position < len(names) and (names[position].startswith("-") or "=" in names[position]):
            option = names[position]
            if wrapper == "command" and option.lower() == "-v":
                return None
            position += 1 + (len(option) == 2 and option[1] in with_a_value)
        position += operands
    return position if position < len(names) else None


def options_after(options: frozenset[str], args: Sequence[str]) -> tuple[frozenset[str], int]:
    """The options once `set` has had these arguments, and how many of the arguments were options."""
    position = 0
    while position < len(args) and (arg := args[position]).startswith(("-", "+")) and arg not in ("-", "--"):
        names = set() if arg.startswith("--") else {OPTIONS[letter] for letter in arg if letter in OPTIONS}
        position += 1
        if arg.endswith("o") and position < len(args):
            names.add(args[position])
            position += 1
        options = options | names if arg[0] == "-" else options - names
    return options, position


def options_after_setopt(options: frozenset[str], command: str, args: Sequence[str]) -> frozenset[str]:
    """zsh takes any case and any underscores in the name of an option."""
    names = {arg.lower().replace("_", "") for arg in args}
    return options | names if command == "setopt" else options - names


def interpreter_of(text: str) -> tuple[str, frozenset[str]]:
    """The program that the `#!` line names, and its options. Empty if there is no such line."""
    found = _SHEBANG.match(text)
    words = found[1].split() if found else []
    if (position := unwrap(words)) is None:
        return "", frozenset()
    return base_name(words[position]), options_after(frozenset(), words[position + 1 :])[0]
