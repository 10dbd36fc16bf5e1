"""Which variables a word or a builtin may set. The name "*" stands for any."""

import re
from collections.abc import Iterator, Sequence

from sya_expr.shell.syntax import Expansion, Parts

DECLARATIONS = ("export", "local", "declare", "typeset", "readonly")
RUNS_UNSEEN_CODE = ("eval", "source", ".")

NAME = re.compile(r"[A-Za-z_][A-Za-z0-9_]*")
_ASSIGNS = re.compile(r"(?<![=!<>])=(?!=)|<<=|>>=|\+\+|--")
# Builtins that set the variables that their arguments name, and those that each sets besides.
_READERS = {
    "read": ["REPLY"],
    "getopts": ["OPTARG", "OPTIND"],
    "mapfile": ["MAPFILE"],
    "readarray": ["MAPFILE"],
    "unset": [],
}
SETTERS = {*_READERS, "let", "printf", "wait", "cd", "pushd", "popd"}


def expansions_in(parts: Parts) -> Iterator[Expansion]:
    for part in parts:
        if isinstance(part, Expansion):
            yield part
            yield from expansions_in(part.argument)


def set_by_arithmetic(source: str) -> list[str]:
    if not _ASSIGNS.search(source):
        return []
    return ["*"] if re.search(r"\$\{?\w+\}?\s*(?:[-+*/%]?=(?!=)|\+\+|--)", source) else NAME.findall(source)


def set_by_parts(parts: Parts) -> Iterator[str]:
    for part in expansions_in(parts):
        if part.name and part.operator.endswith("="):
            yield part.name
        elif not part.name and not part.script:  # arithmetic, or a `${...}` with arithmetic in it
            yield from set_by_arithmetic(part.source)


def set_by_builtin(name: str, args: Sequence[str | None]) -> list[str]:
    """Besides the plain assignments of a declaration. None is an argument that is not known."""
    if name in ("cd", "pushd", "popd"):
        return ["PWD", "OLDPWD"]
    if name == "let":
        return [found for arg in args for found in (["*"] if arg is None else set_by_arithmetic(arg))]
    if name in ("printf", "wait") and args and (args[0] or "").startswith(("-v", "-p")):
        named = [(args[0] or "")[2:]] if len(args[0] or "") > 2 else args[1:2]
    elif name in _READERS:
        # What follows -p is a prompt, which may be anything.
        named = [
            arg
            for before, arg in zip(["", *args], args, strict=False)
            if arg or not (before or "").startswith("-")
        ]
    else:
        return []
    return _READERS.get(name, []) + [
        found for arg in named for found in (["*"] if arg is None else NAME.findall(arg))
    ]
