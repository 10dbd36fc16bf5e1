"""What the words of a script give in every run, and which programs its names stand for."""

import re
from collections.abc import Callable, Mapping, Sequence
from functools import reduce

from sya_expr.doctor.shell.builtins import possible_builtins, sure_builtins
from sya_expr.doctor.shell.expansion import Expander
from sya_expr.doctor.shell.fields import Atom, atoms_of
from sya_expr.doctor.shell.flow.inventory import Inventory
from sya_expr.doctor.shell.launchers import KORN_SHELLS, NOT_LIKE_DASH
from sya_expr.doctor.shell.ranges import ANY_COUNT, ANY_INTEGER, Width
from sya_expr.doctor.shell.state import DEFAULT_IFS, Kind, State
from sya_expr.doctor.shell.syntax import NAME, Arithmetic, Expansion, Launch, Script, Word
from sya_expr.doctor.shell.values import NOT_SET, Argument, Value, join, of_range

# Gives what a program prints for these arguments, without the newline at its end.
Output = Callable[[Sequence[Argument]], Value | None]
Programs = Mapping[str, Output]

_STANDARD_FOLDERS = ("/bin", "/usr/bin")
_SIMPLE_ARITHMETIC = re.compile(r"\$\(\((?:[\w +/%()-]|\*(?!\*)|\$(?=[A-Za-z_]))*\)\)")
_OPERAND_WITH_A_NAME = re.compile(r"\w*[^\W\d]\w*")
_WIDTHS = {
    **dict.fromkeys(["bash", "dash", "zsh"], Width.BITS_64),
    **dict.fromkeys(KORN_SHELLS, Width.BITS_32),  # a `ksh` may be mksh
}


class Evaluator:
    def __init__(self, launch: Launch, inventory: Inventory, programs: Programs) -> None:
        self.launch = launch
        self.shell = launch.syntax
        self.program = launch.program
        self.width = _WIDTHS.get(self.program, Width.EITHER)
        self.may_be_dash = self.program not in NOT_LIKE_DASH
        runner = "zsh" if self.shell == "zsh" else self.program  # a host may not be sure of the program
        self.possible_builtins = possible_builtins(runner)
        self.sure_builtins = sure_builtins(runner)
        self.inventory = inventory
        self._known_words: dict[object, list[Argument]] = {}
        self.programs = {"date": _output_of_date, **programs}

    # Commands.

    def is_genuine(self, name: str, state: State) -> bool:
        """Whether the script has no function or alias of this name."""
        return name not in self.inventory.functions and not state.has(Kind.ALIAS, name)

    def standard_program(self, path: str, state: State) -> str:
        """The name of the system's own program that `path` runs. Empty if it may be something else."""
        folder, slash, name = path.rpartition("/")
        if not self.is_genuine(path, state):
            return ""
        if slash:
            return name if folder in _STANDARD_FOLDERS else ""
        search_path = state.get("PATH")
        if search_path and search_path.integers:
            return ""
        for text in search_path.texts if search_path else ():
            if not set(text.split(":")) & set(_STANDARD_FOLDERS):
                return ""
        return name

    def output_of(self, script: Script, state: State) -> Value | None:
        """Of a substitution that only runs one of the programs that we know."""
        command = script.sole_command
        if not command or not command.words or command.assignments:
            return None
        only_hides_errors = all(
            each.descriptor == "2" and each.target.literal == "/dev/null" for each in command.redirects
        )
        name = self.standard_program(command.words[0].literal or "", state)
        if not only_hides_errors or name not in self.programs:
            return None
        args = self.arguments(command.words[1:], state)
        value = None if any(arg.may_split for arg in args) else self.programs[name](args)
        # expr fails when it prints 0, and what a trap on ERR prints then may be captured too.
        may_fail = not value or not value.range or value.range.may_be_zero
        return None if may_fail and state.has(Kind.ERROR_TRAP) else value

    # Words.

    def expander(self, state: State) -> Expander:
        return _ExpanderForAllRuns(self, state)

    def value_of(self, word: Word, state: State) -> Value | None:
        return self.expander(state).value_of(word)

    def arguments(self, words: list[Word], state: State) -> list[Argument]:
        return [argument for word in words for argument in self._arguments_of(word, state)]

    def _arguments_of(self, word: Word, state: State) -> list[Argument]:
        """Most words have no variable that we know, and so give the same each time."""
        key: object
        if word.is_inert and "$" not in word.source:
            key = word.source  # with no expansion, the state cannot matter
        elif word.is_inert and state.variables.keys().isdisjoint(variables_in(word)):
            key = word.source, state.get("IFS"), state.options["nounset"], state.is_lost
        else:
            return self.expander(state).arguments(word)
        if key not in self._known_words:
            self._known_words[key] = self.expander(state).arguments(word)
        return self._known_words[key]

    def value_in_loop(self, words: list[Word], state: State) -> Value | None:
        """What the variable of a `for` may hold."""
        values = [None if arg.may_split else arg.value for arg in self.arguments(words, state)]
        return reduce(join, values) if values else None

    def is_integer(self, word: Word, state: State) -> bool:
        value = self.value_of(word, state)
        return value is not None and value.range is not None


class _ExpanderForAllRuns(Expander):
    def __init__(self, evaluator: Evaluator, state: State) -> None:
        self._evaluator = evaluator
        self._state = state

    @property
    def shell(self) -> str:
        return self._evaluator.shell

    @property
    def state(self) -> State:
        return self._state

    def output_of(self, script: Script) -> Value | None:
        return self._evaluator.output_of(script, self.state)

    def expand(self, part: Expansion) -> list[Atom]:
        if isinstance(part, Arithmetic) and self._is_of_integers(part):
            return atoms_of(part, of_range(ANY_INTEGER))
        return super().expand(part)

    def _is_of_integers(self, arithmetic: Arithmetic) -> bool:
        """Its value is not worked out, but a counter such as `i=$((i + 1))` needs no note on fractions."""
        if not _SIMPLE_ARITHMETIC.fullmatch(arithmetic.as_read):
            return False
        values = [self.parameter(name) for name in _OPERAND_WITH_A_NAME.findall(arithmetic.as_read)]
        return all(value and value.range for value in values)

    def separators(self) -> str:
        """Shells differ in how they split at any others."""
        value = self.state.get("IFS")
        are_blanks = value is not None and not value.integers and value.texts <= {DEFAULT_IFS, NOT_SET}
        return DEFAULT_IFS if are_blanks else ""


def _output_of_date(args: Sequence[Argument]) -> Value | None:
    """The seconds since 1970 grow as a counter does."""
    texts = [arg.text for arg in args]
    return of_range(ANY_COUNT) if texts in (["+%s"], ["-u", "+%s"]) else None


def variables_in(word: Word) -> list[str]:
    """Every variable that it may read, and some other names."""
    return NAME.findall(word.source) if "$" in word.source else []


def names_in(words: list[Word]) -> list[str]:
    return [name for word in words for name in variables_in(word)]
