"""The shell's own commands. The few that are modelled have their effect, and the rest are forgotten."""

import operator
import re
from collections.abc import Sequence

from sya_expr.shell.effects import DECLARATIONS, RUNS_UNSEEN_CODE, set_by_builtin
from sya_expr.shell.environment import UNSET, Environment, Jump
from sya_expr.shell.launchers import options_after, options_after_setopt
from sya_expr.text import UTF8

_INTEGER = re.compile(r"\s*[-+]?[0-9]{1,18}\s*", re.ASCII)
_ON_INTEGERS = {f"-{name}": getattr(operator, name) for name in ("eq", "ne", "lt", "le", "gt", "ge")}
_ON_STRINGS = {"=": operator.eq, "==": operator.eq, "!=": operator.ne}

_JUMPS = ("exit", "return", "break", "continue")
_SILENT = (":", "true", "false", "test", "[", "unset", "read", "wait", "shift", "let", *_JUMPS)
# These change how later commands are read, found or ended.
_UNSETTLING = (
    "shopt",
    "setopt",
    "unsetopt",
    "emulate",
    "alias",
    "enable",
    "hash",
    "kill",
    "ulimit",
    "builtin",
)
_MODELLED_OPTIONS = {"errexit", "noglob", "nounset", "pipefail", "xtrace", "verbose"}
LEAVE_FILES_ALONE = (
    *_SILENT,
    *DECLARATIONS,
    "set",
    "echo",
    "printf",
    "cd",
    "pwd",
    "cat",
    "date",
    "wc",
    "ls",
    "grep",
)


def test(args: Sequence[str | None]) -> int | None:
    match args:
        case []:
            return 1
        case [str(text)] | ["-n", str(text)]:
            return int(not text)
        case ["-z", str(text)]:
            return int(bool(text))
        case [str(left), str(symbol), str(right)] if symbol in _ON_STRINGS:
            return int(not _ON_STRINGS[symbol](left, right))
        case [str(left), str(symbol), str(right)] if symbol in _ON_INTEGERS:
            if not (_INTEGER.fullmatch(left) and _INTEGER.fullmatch(right)):
                return 2
            return int(not _ON_INTEGERS[symbol](int(left), int(right)))
        case ["!", *rest] if len(rest) <= 3:
            status = test(rest)
            return 1 - status if status is not None and status < 2 else status
        case [str(symbol), str()] if symbol in _ON_INTEGERS or symbol in _ON_STRINGS:
            return 2
    return None


def printed(args: Sequence[str | None]) -> str | None:
    """What a command prints, where every shell is sure to print the same."""
    match args:
        case [name, *_] if name in _SILENT:
            return ""
        case [name, *rest] if (
            name in ("set", *DECLARATIONS) and "-p" not in rest and rest not in (["-o"], ["+o"])
        ):
            return "" if rest else None
        case ["printf", str(text)] if re.fullmatch(
            r"(?:\\(?!000)[0-3][0-7]{2})+", text
        ):  # as our cures write
            return UTF8.decode(bytes(int(code, 8) for code in text.split("\\")[1:]))
        case ["echo", *rest] if None not in rest:
            line = " ".join(map(str, rest))
            return None if line.startswith("-") or "\\" in line else line + "\n"
    return None


def _set(env: Environment, args: list[str | None]) -> None:
    known = [arg for arg in args[: [*args, None].index(None)] if arg is not None]
    env.options, used = options_after(env.options, known)
    if args[used:]:
        env.take_arguments(args[used + (args[used] in ("--", "-")) :])
    flags = "".join(arg[1:] for arg in known[:used] if arg[0] in "-+")
    if env.options - _MODELLED_OPTIONS or set(flags) - set("efuxvoEah") or args[used : used + 1] == [None]:
        env.doubt()


def _shift(env: Environment, args: list[str | None]) -> int | None:
    now, count = env.arguments(), _number(args[0]) if args else 1
    if now is None or count is None or not 0 <= count <= len(now):
        env.take_arguments(None)
        return None
    env.take_arguments(now[count:])
    return 0


def _number(text: str | None) -> int | None:
    return int(text) if text and _INTEGER.fullmatch(text) else None


def _jump(env: Environment, name: str, args: list[str | None]) -> Jump:
    if name in ("exit", "return"):
        status = _number(args[0] if args else env.variables.get("?"))
        return Jump(name, status and status % 256)
    if not (loops := _number(args[0]) if args else 1) or loops < 0:
        env.lose_track()
    return Jump(name, loops if loops and loops > 0 else 1)


def perform(env: Environment, name: str, args: list[str | None]) -> int | None:
    """The status of a command, or None if only running it would tell."""
    if name == "test" or (name == "[" and args[-1:] == ["]"]):
        return test(args[:-1] if name == "[" else args)
    if name in _JUMPS:
        raise _jump(env, name, args)
    if name == "shift":
        return _shift(env, args)
    if name == "set":
        _set(env, args)
    elif name in ("setopt", "unsetopt") and env.shell == "zsh":
        env.options = options_after_setopt(env.options, name, list(map(str, args)))
        if env.options - _MODELLED_OPTIONS:
            env.lose_track()
            env.untracked |= {"*"}  # they may be split after all
    elif name == "unset" and "-f" in args:
        env.functions |= dict.fromkeys(env.functions.keys() & set(args))
    elif name == "unset" and all(arg and arg.isidentifier() for arg in args):
        for arg in args:
            env.set(str(arg), UNSET)
    elif name in (*RUNS_UNSEEN_CODE, *_UNSETTLING):
        env.lose_track()
    elif name == "trap" and not set(args[1:]) <= {"EXIT", "0", "INT", "TERM", "HUP", "1", "2", "15"}:
        env.lose_track()
        env.untracked |= {"*"}
    else:
        env.forget(set_by_builtin(name, args))
    if name in ("cd", "pushd", "popd"):
        env.knows_folder = False
    return int(name == "false") if name in (":", "true", "false", "set", "unset", "echo", "trap") else None
