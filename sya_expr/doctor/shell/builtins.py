"""The one table of builtins, which a run and the analysis both read.

To teach them what one more does, give it a row in `_KNOWN`. A builtin with no row, or with an option that its
row lacks, makes everything unknown.
"""

import re
import sys
from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import cache
from typing import NamedTuple

from sya_expr.doctor.shell.syntax import HOLE, NAME

# In place of a name that is not known. It never stands for IFS, since few proofs would survive that.
ANY_VARIABLE = "*"
NUMERIC_TESTS = {"-eq": "==", "-ne": "!=", "-lt": "<", "-le": "<=", "-gt": ">", "-ge": ">="}
# What each shell lists as its builtins. One that only stands in for a program, as ksh's `sleep`, is left out.
_OF_POSIX = """. : [ alias bg break cd command continue echo eval exec exit export false fg getopts hash jobs
    kill printf pwd read readonly return set shift test times trap true type ulimit umask unalias unset
    wait"""
IN_EVERY_SHELL = frozenset(_OF_POSIX.split())
_ALSO_IN = {
    "dash": "chdir fc local",
    "busybox": "chdir help history let local source",
    "bash": """bind builtin caller compgen complete compopt declare dirs disown enable fc help history let
        local logout mapfile popd pushd readarray shopt source suspend typeset""",
    "ksh93": """autoload builtin compound disown enum fc float functions hist integer let nameref print
        redirect source stop suspend typeset whence""",
    "mksh": """autoload bind builtin chdir fc functions global history integer let local login nameref print r
        source suspend typeset whence""",
    "zsh": """- autoload bindkey builtin bye chdir compadd comparguments compcall compctl compdescribe
        compfiles compgroups compquote compset comptags comptry compvalues declare dirs disable disown echotc
        echoti emulate enable fc float foreach functions getln history integer let limit local log logout
        nocorrect noglob popd print private pushd pushln r rehash repeat sched setopt source suspend ttyctl
        typeset unfunction unhash unlimit unsetopt vared whence where which zcompile zformat zle zmodload
        zparseopts zregexparse zstyle""",
}
NAMES_OF = {shell: IN_EVERY_SHELL.union(names.split()) for shell, names in _ALSO_IN.items()}
IN_SOME_SHELL = frozenset[str]().union(*NAMES_OF.values())


class Effect(Enum):
    NONE = auto()
    SETS_VARIABLES = auto()  # those that its row says, to values that we do not know
    DECLARES = auto()
    UNSETS = auto()
    TESTS = auto()
    DOES_ARITHMETIC = auto()
    SETS_OPTIONS = auto()
    EXITS = auto()
    RETURNS = auto()
    LEAVES_ROUND = auto()  # `break` and `continue`
    RUNS_COMMAND = auto()  # its operands are another command
    REPLACES_SHELL = auto()
    RUNS_UNSEEN_CODE = auto()
    SETS_TRAP = auto()
    DEFINES_ALIAS = auto()
    UNKNOWN = auto()


_EVERY_OPERAND = range(sys.maxsize)


class Builtin(NamedTuple):
    """`Builtin()` sets nothing and changes no file, whatever its arguments are."""

    effect: Effect = Effect.NONE
    # The options that the row holds for, written as for getopts: "" for none, and None for any at all.
    options: str | None = None
    allows_for_hidden_option: bool = False  # it also holds for `read $flag x`, whatever the flag is
    target_options: str = ""  # the value of each names a variable that it sets
    target_operands: range = range(0)  # the positions, from 0, of the operands that name one
    also_sets: tuple[str, ...] = ()
    takes_numbers: bool = False  # ksh and zsh read such an operand as arithmetic
    most_operands: int | None = None  # given more, bash drops the rest of the line
    status: int | None = None  # unless a redirection fails, or it cannot write
    is_silent: bool = False  # it prints nothing
    # The rest is for the interpreter alone.
    leaves_files_alone: bool = True
    may_end_shell: bool = False

    @property
    def heeds_arguments(self) -> bool:
        """Whether its effect depends on them."""
        is_always_the_same = self.effect in (Effect.NONE, Effect.RUNS_UNSEEN_CODE, Effect.SETS_VARIABLES)
        return self.options is not None or self.takes_numbers or not is_always_the_same

    @property
    def sets_its_operands(self) -> bool:
        return bool(self.target_operands)

    @property
    def has_targets(self) -> bool:
        return bool(self.target_options) or self.sets_its_operands


_DECLARE = Builtin(Effect.DECLARES, "aAfFgilprux", is_silent=True)
_CHANGE_FOLDER = Builtin(Effect.SETS_VARIABLES, also_sets=("PWD", "OLDPWD"))
_MAPFILE = Builtin(
    Effect.SETS_VARIABLES, "td:n:O:s:u:", target_operands=_EVERY_OPERAND, also_sets=("MAPFILE",)
)
_ONLY_PRINTS = (
    "caller dirs echotc echoti help log pwd rehash times ttyctl type umask unalias whence where which"
)

_KNOWN = {
    **dict.fromkeys(_ONLY_PRINTS.split(), Builtin()),
    **dict.fromkeys([":", "true"], Builtin(status=0, is_silent=True)),
    "false": Builtin(status=1, is_silent=True),
    "echo": Builtin(status=0),
    "hash": Builtin(options="rdlt", may_end_shell=True),
    "enable": Builtin(options="aps"),
    "jobs": Builtin(options="lnprs"),
    "shift": Builtin(takes_numbers=True, most_operands=1, is_silent=True),
    **dict.fromkeys(["bg", "disown", "fg"], Builtin(leaves_files_alone=False)),
    **dict.fromkeys(["kill", "stop"], Builtin(may_end_shell=True)),
    "suspend": Builtin(options="f", most_operands=0, may_end_shell=True),
    "ulimit": Builtin(takes_numbers=True, may_end_shell=True),
    # Variables.
    **dict.fromkeys(["cd", "chdir", "pushd", "popd"], _CHANGE_FOLDER),
    "read": Builtin(
        Effect.SETS_VARIABLES,
        "ersa:d:i:n:N:p:t:u:",
        allows_for_hidden_option=True,
        target_options="a",
        target_operands=_EVERY_OPERAND,
        also_sets=("REPLY",),
        is_silent=True,
    ),
    "getopts": Builtin(
        Effect.SETS_VARIABLES,
        "",
        allows_for_hidden_option=True,
        target_operands=range(1, 2),
        also_sets=("OPTARG", "OPTIND"),
    ),
    **dict.fromkeys(["mapfile", "readarray"], _MAPFILE),
    "printf": Builtin(
        Effect.SETS_VARIABLES, "v:", allows_for_hidden_option=True, target_options="v", takes_numbers=True
    ),
    "print": Builtin(Effect.SETS_VARIABLES, "lnru:v:", allows_for_hidden_option=True, target_options="v"),
    "wait": Builtin(
        Effect.SETS_VARIABLES, "fnp:", allows_for_hidden_option=True, target_options="p", is_silent=True
    ),
    **dict.fromkeys(["declare", "typeset", "local"], _DECLARE),
    "export": Builtin(Effect.DECLARES, "fnp", allows_for_hidden_option=True, is_silent=True),
    "readonly": Builtin(Effect.DECLARES, "aAfp", is_silent=True),
    "unset": Builtin(
        Effect.UNSETS,
        "fv",
        allows_for_hidden_option=True,
        target_operands=_EVERY_OPERAND,
        status=0,
        is_silent=True,
    ),
    "let": Builtin(Effect.DOES_ARITHMETIC, is_silent=True),
    # Control.
    **dict.fromkeys(["test", "["], Builtin(Effect.TESTS, is_silent=True)),
    "exit": Builtin(Effect.EXITS, takes_numbers=True, is_silent=True),
    "return": Builtin(Effect.RETURNS, takes_numbers=True, is_silent=True),
    **dict.fromkeys(["break", "continue"], Builtin(Effect.LEAVES_ROUND, is_silent=True)),
    "command": Builtin(Effect.RUNS_COMMAND, "pvV", allows_for_hidden_option=True),
    "builtin": Builtin(Effect.RUNS_COMMAND, "", allows_for_hidden_option=True),
    "exec": Builtin(Effect.REPLACES_SHELL, leaves_files_alone=False),
    **dict.fromkeys(["eval", "source", "."], Builtin(Effect.RUNS_UNSEEN_CODE, leaves_files_alone=False)),
    # The shell itself.
    "set": Builtin(Effect.SETS_OPTIONS, status=0),
    **dict.fromkeys(["shopt", "setopt", "unsetopt"], Builtin(Effect.SETS_OPTIONS)),
    "trap": Builtin(Effect.SETS_TRAP, "lp", allows_for_hidden_option=True, status=0),
    "alias": Builtin(Effect.DEFINES_ALIAS, "gp"),
}

_UNKNOWN = Builtin(Effect.UNKNOWN, leaves_files_alone=False)
BUILTINS = dict.fromkeys(IN_SOME_SHELL, _UNKNOWN) | _KNOWN

# zsh's `hash` can point a name at any program, and its `export` can give attributes.
_BUILTINS_OF_ZSH = BUILTINS | {"hash": _UNKNOWN, "export": Builtin(Effect.DECLARES, "p", is_silent=True)}

DECLARATIONS = frozenset(name for name, builtin in BUILTINS.items() if builtin.effect is Effect.DECLARES)

_STORES_A_COUNT = re.compile(r"%[^a-zA-Z%]*n")


def builtin_named(name: str, shell: str) -> Builtin:
    return _BUILTINS_OF_ZSH[name] if shell == "zsh" else BUILTINS[name]


@dataclass
class Usage:
    """The arguments of one use of a builtin. In each, a HOLE stands for text that is not known."""

    options: dict[str, str] = field(default_factory=dict)  # by letter, its value if it takes one
    operands: Sequence[str] = ()


def usage_of(builtin: Builtin, args: Sequence[str]) -> Usage | None:
    """None if it has an option that the table does not know."""
    if builtin.options is None:
        return Usage({}, args)
    options = {}
    rest = list(args)
    while rest and rest[0].startswith("-") and rest[0] != "-":
        letters = rest.pop(0)[1:]
        if letters == "-":
            break
        while letters:
            letter, letters = letters[0], letters[1:]
            if letter == ":" or letter not in builtin.options:
                return None
            if f"{letter}:" not in builtin.options:
                options[letter] = ""
            elif letters:
                options[letter], letters = letters, ""
            elif rest:
                options[letter] = rest.pop(0)
    return Usage(options, rest)


def variables_set_by(name: str, usage: Usage) -> list[str]:
    """Of a builtin that sets or unsets variables. The list may hold ANY_VARIABLE."""
    builtin = BUILTINS[name]
    targets = [text for position, text in enumerate(usage.operands) if position in builtin.target_operands]
    for letter, value in usage.options.items():
        # An option that has a value in bash may have none in ksh, and then that is an operand.
        if letter in builtin.target_options or NAME.fullmatch(value):
            targets.append(value)
    if name == "printf" and usage.operands and _STORES_A_COUNT.search(usage.operands[0]):
        targets.append(HOLE)
    return [*builtin.also_sets, *(target if NAME.fullmatch(target) else ANY_VARIABLE for target in targets)]


def _shells_behind(program: str) -> list[str]:
    """Those that may run a script with this program in its `#!` line."""
    if program in NAMES_OF:
        return [program]
    if program == "ksh":
        return ["ksh93", "mksh"]
    return [shell for shell in NAMES_OF if shell != "zsh"]


@cache
def possible_builtins(program: str) -> frozenset[str]:
    listed_by_none = frozenset(_KNOWN) - IN_SOME_SHELL
    return listed_by_none.union(*(NAMES_OF[shell] for shell in _shells_behind(program)))


@cache
def sure_builtins(program: str) -> frozenset[str]:
    return IN_SOME_SHELL.intersection(*(NAMES_OF[shell] for shell in _shells_behind(program)))
