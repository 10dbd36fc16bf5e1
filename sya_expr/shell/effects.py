"""Which variables a word or a builtin may set. The name "*" stands for any."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from sya_expr.shell import syntax
from sya_expr.shell.syntax import NAME, Assignment, Chain, Command, Pipeline, Redirect, Simple, Word
from sya_expr.shell.words import as_assignment

DECLARATIONS = ("export", "local", "declare", "typeset", "readonly")
RUNS_UNSEEN_CODE = ("eval", "source", ".")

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


def set_by_arithmetic(source: str) -> list[str]:
    if not _ASSIGNS.search(source):
        return []
    return ["*"] if re.search(r"\$\{?\w+\}?\s*(?:[-+*/%]?=(?!=)|\+\+|--)", source) else NAME.findall(source)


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


@dataclass(eq=False)
class Compound:
    """Any compound command as its lists and its words, for a walk that treats them alike."""

    keyword: str
    lists: list[list[Chain]] = field(default_factory=list)
    words: list[Word] = field(default_factory=list)
    patterns: list[list[Word]] = field(default_factory=list)
    redirects: list[Redirect] = field(default_factory=list)
    falls_through: bool = False


def flat(command: Command) -> Simple | Compound:
    if isinstance(command, Simple):
        return command
    compound = _flat(command)
    compound.redirects = command.redirects
    return compound


def _word(part: str | syntax.Expansion) -> Word:
    if isinstance(part, str):
        return Word(part, (0, 0), [syntax.Char(part, (0, 0), False)])
    return Word(part.source, part.span, [part])


def _flat(command: Command) -> Compound:
    match command:
        case syntax.Group(body):
            return Compound("{", [body])
        case syntax.Subshell(body):
            return Compound("(", [body])
        case syntax.If(branches, otherwise):
            lists = [chains for each in branches for chains in (each.condition, each.body)]
            return Compound("if", [*lists, otherwise] if otherwise else lists)
        case syntax.Case(subject, arms):
            falls = any(arm.falls_through for arm in arms)
            return Compound(
                "case", [arm.body for arm in arms], [subject], [arm.patterns for arm in arms], [], falls
            )
        case syntax.While(condition, body):
            return Compound("while", [condition, body])
        case syntax.For(variable, values, body, is_select):
            return Compound("select" if is_select else "for", [body], [_word(variable), *(values or [])])
        case syntax.ArithmeticFor(header, body):
            return Compound("for ((", [body], [_word(header)])
        case syntax.ArithmeticCommand(expression):
            return Compound("((", [], [_word(expression)])
        case syntax.Conditional(words):
            return Compound("[[", [], words)
        case syntax.Function(name, body):
            return Compound("function", [[Chain([Pipeline([body])])]], [_word(name)])
    return Compound("gap")


def declared_by(command: Simple) -> list[Assignment]:
    if not command.words or command.words[0].source not in DECLARATIONS:
        return []
    return [found for word in command.words[1:] if (found := as_assignment(word))]
