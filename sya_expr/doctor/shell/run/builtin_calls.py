"""What a builtin does in one run: its status, its output and its jumps. An unknown argument is None."""

import operator
import re
from collections.abc import Sequence

from sya_expr.doctor.shell.arithmetic import names_set_by_arithmetic
from sya_expr.doctor.shell.builtins import ANY_VARIABLE, BUILTINS, Effect, Usage, usage_of, variables_set_by
from sya_expr.doctor.shell.effects import declared_by_words
from sya_expr.doctor.shell.options import HARMLESS, settings_of
from sya_expr.doctor.shell.run.environment import Environment, Jump
from sya_expr.doctor.shell.run.expander import RunExpander
from sya_expr.doctor.shell.syntax import HOLE, Word
from sya_expr.text import UTF8

Arguments = Sequence[str | None]

_INTEGER = re.compile(r"\s*[-+]?[0-9]{1,18}\s*", re.ASCII)
_OCTAL_ESCAPES = re.compile(r"(?:\\(?!000)[0-3][0-7]{2})+")
_ON_INTEGERS = {f"-{name}": getattr(operator, name) for name in ("eq", "ne", "lt", "le", "gt", "ge")}
_ON_STRINGS = {"=": operator.eq, "==": operator.eq, "!=": operator.ne}

_MODELLED_OPTIONS = {"errexit", "noglob", "nounset", "pipefail"}
_ENDING_SIGNALS = {"EXIT", "0", "INT", "TERM", "HUP", "1", "2", "15"}
_PROGRAMS_THAT_ONLY_READ = ("cat", "date", "wc", "ls", "grep", "sleep")


def status_of_test(args: Arguments) -> int | None:
    match args:
        case []:
            return 1
        case [str(text)] | ["-n", str(text)]:
            return _status_for(bool(text))
        case ["-z", str(text)]:
            return _status_for(not text)
        case [str(left), str(symbol), str(right)] if symbol in _ON_STRINGS:
            return _status_for(_ON_STRINGS[symbol](left, right))
        case [str(left), str(symbol), str(right)] if symbol in _ON_INTEGERS:
            if not (_INTEGER.fullmatch(left) and _INTEGER.fullmatch(right)):
                return 2
            return _status_for(_ON_INTEGERS[symbol](int(left), int(right)))
        case ["!", *rest] if len(rest) <= 3:
            status = status_of_test(rest)
            return _status_for(status == 1) if status in (0, 1) else status
        case [str(symbol), str()] if symbol in _ON_INTEGERS or symbol in _ON_STRINGS:
            return 2
    return None


def _status_for(is_true: bool) -> int:
    return 0 if is_true else 1


def printed(name: str | None, args: Arguments) -> str | None:
    """What a command prints, where every shell is sure to print the same."""
    if name in BUILTINS and BUILTINS[name].is_silent and "-p" not in args[:1]:
        return ""
    match name, list(args):
        case "set", [] | ["-o"] | ["+o"]:
            return None
        case "set" | "read", _:
            return ""
        case "printf", [str(text)] if _OCTAL_ESCAPES.fullmatch(text):  # as our fixes write
            return UTF8.decode(bytes(int(code, 8) for code in text.split("\\")[1:]))
        case "echo", _ if None not in args:
            line = " ".join(map(str, args))
            return None if line.startswith("-") or "\\" in line else line + "\n"
    return None


def leaves_files_alone(name: str | None) -> bool:
    if name in BUILTINS:
        return BUILTINS[name].leaves_files_alone
    return name in _PROGRAMS_THAT_ONLY_READ


def targets_of(name: str, args: Arguments) -> list[str]:
    """The variables that `read` or its like may set."""
    usage = usage_of(BUILTINS[name], _with_holes(args))
    return variables_set_by(name, usage) if usage else [ANY_VARIABLE]


def _with_holes(args: Arguments) -> list[str]:
    return [HOLE if arg is None else arg for arg in args]


def perform(env: Environment, name: str, args: Arguments) -> int | None:
    """The status of a builtin, or None if only running it would tell. Raises Jump."""
    builtin = BUILTINS[name]
    if name == "shift":
        return _shift(env, args)
    match builtin.effect:
        case Effect.TESTS:
            return _test(name, args)
        case Effect.EXITS | Effect.RETURNS:
            status = _number(args[0] if args else env.get("?"))
            raise Jump(name, None if status is None else status % 256)
        case Effect.LEAVES_ROUND:
            raise Jump(name, _loops_left(env, args))
        case Effect.REPLACES_SHELL:
            if args:
                raise Jump("exit")
        case Effect.SETS_OPTIONS:
            _set_options(env, name, args)
        case Effect.UNSETS:
            _unset(env, usage_of(builtin, _with_holes(args)))
        case Effect.SETS_VARIABLES:
            env.forget(targets_of(name, args))
            env.knows_folder &= "PWD" not in builtin.also_sets
        case Effect.DOES_ARITHMETIC:
            for arg in args:
                env.forget([ANY_VARIABLE] if arg is None else names_set_by_arithmetic(arg))
        case Effect.SETS_TRAP:
            if not set(args[1:]) <= _ENDING_SIGNALS:
                env.lose_track_for_good()
        case _ if builtin.effect is not Effect.NONE or builtin.may_end_shell:
            env.lose_track()
    return builtin.status


def _test(name: str, args: Arguments) -> int | None:
    if name == "test":
        return status_of_test(args)
    is_closed = bool(args) and args[-1] == "]"
    return status_of_test(args[:-1]) if is_closed else None


def _number(text: str | None) -> int | None:
    return int(text) if text and _INTEGER.fullmatch(text) else None


def _loops_left(env: Environment, args: Arguments) -> int:
    loops = _number(args[0]) if args else 1
    if loops is None or loops < 1:
        env.lose_track()
        return 1
    return loops


def _shift(env: Environment, args: Arguments) -> int | None:
    now = env.arguments()
    count = _number(args[0]) if args else 1
    if now is None or count is None or not 0 <= count <= len(now):
        env.take_arguments(None)
        return None
    env.take_arguments(now[count:])
    return 0


def _set_options(env: Environment, name: str, args: Arguments) -> None:
    if name == "shopt":  # it may change which files a pattern matches
        env.lose_track()
        return
    env.state = env.effects.set_options(name, _with_holes(args), env.state)
    changes, operands = settings_of(name, _with_holes(args))
    if not changes.keys() <= _MODELLED_OPTIONS | HARMLESS or operands[:1] == [HOLE]:
        env.may_exit()
    if operands:
        arguments = args[-len(operands) :]
        env.take_arguments(arguments[1:] if arguments[0] in ("--", "-") else arguments)


def _unset(env: Environment, usage: Usage | None) -> None:
    if usage is None:
        env.lose_track()
        return
    env.state = env.effects.unset(usage, env.state)
    if "f" in usage.options:
        env.functions |= dict.fromkeys(env.functions.keys() & set(usage.operands))


def declare(words: list[Word], expander: RunExpander) -> bool:
    """Of `export` or its kin. Says whether it only declares, and so prints nothing and succeeds."""
    keyword = words[0].plain
    options = [word for word in words[1:] if word.plain.startswith(("-", "+"))]
    flags = {letter for word in options for letter in word.plain[1:]} - {"-"}
    operands = declared_by_words([word for word in words[1:] if word not in options], expander)

    env = expander.env
    is_misplaced = keyword == "local" and not env.state.frame
    if "n" in flags:
        env.lose_track_for_good()  # one name may now stand for another
    elif is_misplaced or any(each.name == ANY_VARIABLE for each in operands):
        env.lose_track()
    else:
        env.state = env.effects.declare(keyword, flags, operands, env.state)
    return bool(operands) and not flags & set("pf")
