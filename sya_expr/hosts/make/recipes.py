"""Finds the shell text in a Makefile: each line of a recipe, and each `$(shell ...)`."""

import re
from collections.abc import Iterator

from sya_expr.shell.syntax import HOLE, Layer

MAKE = Layer("make", lambda text: text.replace("$", "$$"))
_DEFINED = Layer("define", None)  # `$(eval)` would expand it twice

_DEFINE = re.compile(r" *(?:override +|export +)*(define|endef)\b")
_LINE = re.compile(r"(?:[^\\\n]+|\\.?)+", re.DOTALL)
_RECIPE = re.compile(r"\t[\s@+-]*|[^\s#=:;][^#=:;\n]*::?(?!=)[^#=;\n]*;[\s@+-]*")
_SPECIAL = re.compile(r"\$.|\r(?=\n)|(?<=\n)\t", re.DOTALL)
_SHELL_FUNCTION = re.compile(r"\$\$|\$[({]shell[ \t]")
_ASSIGNED_OUTPUT = re.compile(r"\w+[ \t]*!=")
_SETS_OPTIONS = re.compile(r"^(?:\.POSIX|\.SHELLFLAGS|\.ONESHELL|SHELL\b.* -)", re.M)
_SHELL = re.compile(r"^SHELL[ \t]*[:?]*=.*?(bash|zsh)", re.M)
_SIGN_OF_MAKE = re.compile(
    r"\$[({]shell\s|^[^\s#=:][^=:\n]*:(?!=).*\n(?:[#\n].*\n)*\t|^\t[@-]|^\t.*\$\$[({\w]", re.M
)


def looks_like_one(text: str) -> bool:
    return bool(_SIGN_OF_MAKE.search(text))


def sets_shell_options(text: str) -> bool:
    return bool(_SETS_OPTIONS.search(text))


def shell_of(text: str) -> str:
    return found[1] if (found := _SHELL.search(text)) else "sh"


def commands_in(text: str) -> Iterator[tuple[str, list[int], tuple[Layer]]]:
    """Each text as the shell gets it, with holes for what make fills in, its offsets and its layer."""
    layer = MAKE
    for line in _LINE.finditer(text):
        start, end = line.span()
        if edge := _DEFINE.match(line[0]):
            layer = MAKE if edge[1] == "endef" else _DEFINED
        if line[0].lstrip(" ").startswith("#"):
            continue
        for found in _SHELL_FUNCTION.finditer(text, start, end):
            if found[0] != "$$":
                yield *_as_shell(text, found.end(), _closing(text, found.start() + 1, end)), (layer,)
        if recipe := _RECIPE.match(text, start, end) or _ASSIGNED_OUTPUT.match(text, start, end):
            yield *_as_shell(text, recipe.end(), end), (layer,)


def _closing(text: str, opening: int, end: int) -> int:
    """make counts only brackets of the one kind, and knows no quotes."""
    depth = 0
    for found in re.compile("[()]" if text[opening] == "(" else "[{}]").finditer(text, opening, end):
        depth += 1 if found[0] in "({" else -1
        if not depth:
            return found.start()
    return end


def _as_shell(text: str, position: int, end: int) -> tuple[str, list[int]]:
    pieces: list[str] = []
    offsets: list[int] = []
    while True:
        special = _SPECIAL.search(text, position, end)
        stop = special.start() if special else end
        pieces.append(text[position:stop])
        offsets += range(position, stop)
        if not special:
            return "".join(pieces), [*offsets, end]
        position = special.end()
        if special[0] in ("$(", "${"):
            position = min(_closing(text, stop + 1, end) + 1, end)
        if special[0].startswith("$"):
            pieces.append("$" if special[0] == "$$" else HOLE)
            offsets.append(stop)
