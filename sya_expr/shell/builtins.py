"""The commands whose effect on a line we know: `test`, and those that set variables and options."""

import operator
import re
from collections.abc import Sequence

from sya_expr.shell.environment import Environment, Exit
from sya_expr.text import UTF8

_INTEGER = re.compile(r"\s*[-+]?[0-9]{1,18}\s*", re.ASCII)
_ON_INTEGERS = {f"-{name}": getattr(operator, name) for name in ("eq", "ne", "lt", "le", "gt", "ge")}
_ON_STRINGS = {"=": operator.eq, "==": operator.eq, "!=": operator.ne}
_OPTIONS = {"e": "errexit", "f": "noglob", "u": "nounset"}

DECLARATIONS = ("export", "local", "declare", "typeset", "readonly")
SILENT = (":", "true", "false", "test", "[", "set", "unset", "read", "cd", "wait", "shift", *DECLARATIONS)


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
    """The output of a `printf` that only spells characters in octal, as our own cures do."""
    match args:
        case ["printf", str(text)] if re.fullmatch(r"(?:\\(?!000)[0-3][0-7]{2})+", text):
            return UTF8.decode(bytes(int(code, 8) for code in text.split("\\")[1:]))
    return None


def _set(env: Environment, args: Sequence[str | None]) -> None:
    names: set[str] = set()
    for arg, following in zip(args, [*args[1:], None], strict=False):
        if arg == "--" or (not (arg or "").startswith(("-", "+")) and arg not in names):
            env.variables |= dict.fromkeys("123456789")
            return
        if arg and arg[0] in "-+":
            names = {(following or "") if letter == "o" else _OPTIONS.get(letter, "") for letter in arg[1:]}
            env.options = env.options | names if arg[0] == "-" else env.options - names


def perform(env: Environment, name: str | None, args: Sequence[str | None]) -> int | None:
    """The status of a command other than expr, or None if only running it would tell."""
    if name == "test" or (name == "[" and args[-1:] == ["]"]):
        return test(args[:-1] if name == "[" else args)
    if name == "exit":
        status = args[0] if args else env.variables.get("?")
        raise Exit(int(status) % 256 if status and _INTEGER.fullmatch(status) else None)
    if name == "set":
        _set(env, args)
    elif name == "unset":
        env.variables = {key: value for key, value in env.variables.items() if key not in args}
    elif name in ("read", "getopts") or (name == "printf" and "-v" in args):
        env.variables |= dict.fromkeys(filter(None, [*args, "REPLY", "OPTARG"]))
        return None
    elif name in ("eval", "source", ".", "let", "mapfile", "shift"):
        env.forget_variables()
    elif name in ("cd", "pushd", "popd", "shopt"):
        env.knows_folder = False
    if name in (":", "true", "false", "set", "unset", "echo", "printf", "wait", *DECLARATIONS):
        return int(name == "false")
    return None
