"""The shell's options: how `set`, `shopt` and `setopt` spell them, and which of them matter to us."""

from collections.abc import Sequence
from typing import NamedTuple

# Those whose state we keep. Setting one that is neither here nor harmless makes everything unknown.
FOLLOWED = frozenset({"errexit", "noglob", "nounset", "pipefail", "nocasematch"})
# These change no variable, and nothing about which commands run.
HARMLESS = frozenset(
    {"allexport", "errtrace", "functrace", "hashall", "verbose", "xtrace", "monitor", "notify", "nolog"}
    | {"emacs", "vi", "ignoreeof", "histappend", "checkwinsize", "checkhash", "cmdhist", "huponexit"}
)
# These change what the interpreter would work out. The analysis allows for either state of each.
ALLOWED_FOR = frozenset(
    {"braceexpand", "noclobber", "physical", "posix", "lastpipe", "inherit_errexit", "expand_aliases"}
    | {"dotglob", "extglob", "globstar", "nocaseglob", "nullglob"}
)

_LETTERS = {
    "a": "allexport",
    "b": "notify",
    "e": "errexit",
    "f": "noglob",
    "h": "hashall",
    "m": "monitor",
    "u": "nounset",
    "v": "verbose",
    "x": "xtrace",
    "B": "braceexpand",
    "C": "noclobber",
    "E": "errtrace",
    "P": "physical",
    "T": "functrace",
}
# They say how a shell starts, and set no option.
_OF_A_START = frozenset({"-c", "-l", "-p", "-s", "--login", "--noprofile", "--norc"})


class Settings(NamedTuple):
    changes: dict[str, bool]  # by name, whether it is turned on. A letter that we do not know is "-k"
    operands: Sequence[str]  # the arguments after the options


def settings_of(builtin: str, args: Sequence[str]) -> Settings:
    """What `set`, `shopt`, `setopt` or `unsetopt` does with these arguments."""
    if builtin == "set":
        return _settings_of_set(args)
    if builtin == "shopt":
        return _settings_of_shopt(args)
    # zsh takes any case and any underscores in the name of an option.
    return Settings({arg.lower().replace("_", ""): builtin == "setopt" for arg in args}, [])


def _settings_of_set(args: Sequence[str]) -> Settings:
    changes = {}
    position = 0
    while position < len(args) and _is_option(arg := args[position]):
        position += 1
        turns_on = arg.startswith("-")
        if arg.startswith("--"):
            changes["posix" if arg == "--posix" else arg] = True
            continue
        for letter in arg[1:]:
            if letter != "o":
                changes[_LETTERS.get(letter, f"-{letter}")] = turns_on
            elif position < len(args):
                changes[args[position]] = turns_on
                position += 1
    return Settings(changes, args[position:])


def _is_option(arg: str) -> bool:
    return arg.startswith(("-", "+")) and arg not in ("-", "--")


def _settings_of_shopt(args: Sequence[str]) -> Settings:
    flags = "".join(arg for arg in args if arg.startswith("-"))
    names = [arg for arg in args if not arg.startswith("-")]
    if "s" not in flags and "u" not in flags:
        return Settings({}, names)  # it only asks
    return Settings(dict.fromkeys(names, "s" in flags), [])


def options_at_start(shell: str, args: Sequence[str]) -> frozenset[str]:
    """The options that matter, of a shell that is started with these arguments."""
    turned_on = set()
    for name, is_on in _settings_of_set(args).changes.items():
        if name == "noglob" and shell == "zsh" and "noglob" not in args:
            continue  # its -f only skips the start-up files
        if is_on and name not in HARMLESS and name not in _OF_A_START:
            turned_on.add(name)
    return frozenset(turned_on)
