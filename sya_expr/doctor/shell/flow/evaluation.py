"""What a word or an arithmetic expression gives, as far as a state says. Nothing here changes the state."""

import re
from functools import reduce

from sya_expr.doctor.shell import globs
from sya_expr.doctor.shell.builtin_names import possible_builtins, sure_builtins
from sya_expr.doctor.shell.fields import has_braces_or_tilde
from sya_expr.doctor.shell.flow.inventory import Inventory
from sya_expr.doctor.shell.flow.programs import Argument, Programs, output_of_date
from sya_expr.doctor.shell.launchers import KORN_SHELLS, NOT_LIKE_DASH
from sya_expr.doctor.shell.ranges import ANY_LENGTH, Range, Width
from sya_expr.doctor.shell.run.environment import DEFAULT_IFS
from sya_expr.doctor.shell.special_names import is_special
from sya_expr.doctor.shell.state import Kind, State, Switch
from sya_expr.doctor.shell.syntax import (
    HOLE,
    NAME,
    Char,
    CommandSubstitution,
    Expansion,
    Length,
    OpaqueText,
    Parts,
    Script,
    UnknownSyntax,
    Variable,
    Word,
)
from sya_expr.doctor.shell.values import (
    NOT_SET,
    Value,
    join,
    of_range,
    of_text,
)

USUAL_STATUS = Range(0, 511)  # ksh adds 256 to the number of a signal
_WIDE_STATUS = Range(-(2**31), 2**31)
_PARAMETERS = {"#": ANY_LENGTH, "$": Range(1, ANY_LENGTH.high)}
_STANDARD_FOLDERS = ("/bin", "/usr/bin")
_WILDCARD = re.compile(r"[*?[\]{}~]")
_WIDTHS = {
    **dict.fromkeys(["bash", "dash", "zsh"], Width.BITS_64),
    **dict.fromkeys(KORN_SHELLS, Width.BITS_32),  # a `ksh` may be mksh
}


class Evaluator:
    def __init__(self, script: Script, inventory: Inventory, programs: Programs) -> None:
        self.script = script
        self.shell = script.shell
        self.program = script.program
        self.width = _WIDTHS.get(script.program, Width.EITHER)
        self.may_be_dash = script.program not in NOT_LIKE_DASH
        runner = "zsh" if script.shell == "zsh" else script.program  # a host may not be sure of the program
        self.possible_builtins = possible_builtins(runner)
        self.sure_builtins = sure_builtins(runner)
        self.inventory = inventory
        self._known_words: dict[object, list[Argument]] = {}
        self.programs = {"date": output_of_date, **programs}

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

    def _program_in(self, script: Script, state: State) -> tuple[str, list[Argument]]:
        """The standard program whose output is that of `script`, with its arguments."""
        command = script.sole_command
        if not command or not command.words or command.assignments:
            return "", []
        only_hides_errors = all(
            each.descriptor == "2" and each.target.literal == "/dev/null" for each in command.redirects
        )
        if not only_hides_errors:
            return "", []
        name = self.standard_program(command.words[0].literal or "", state)
        if name not in self.programs:
            return "", []
        args = self.arguments(command.words[1:], state)
        return ("", []) if any(arg.may_split for arg in args) else (name, args)

    # Words.

    def value_of(self, word: Word, state: State) -> Value | None:
        """Of a word that is neither split nor matched with files."""
        if "~" in word.source and "~" in word.plain:
            return None
        literal = word.literal
        return self._value_of_parts(word.parts, state) if literal is None else of_text(literal)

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
            return self._expand(word, state)
        if key not in self._known_words:
            self._known_words[key] = self._expand(word, state)
        return self._known_words[key]

    def _expand(self, word: Word, state: State) -> list[Argument]:
        literal = word.literal
        if literal is not None and not _WILDCARD.search(literal):
            return [Argument(literal, of_text(literal))]
        values = [self._value_of_part(part, state) for part in word.parts]
        text = "".join(map(_text_or_hole, values))
        if has_braces_or_tilde(word) or globs.is_glob([(char, char == HOLE) for char in word.plain]):
            return [Argument(_WILDCARD.sub(HOLE, text), None, may_split=True)]
        value = values[0] if len(values) == 1 else of_text(text)
        if all(self._stays_whole(part, each, state) for part, each in zip(word.parts, values, strict=True)):
            vanishes = not text and not any(part.quoted for part in word.parts)
            return [] if vanishes else [Argument(text, value)]
        if len(values) == 1 and self._splits_at_blanks(text, state):
            return [Argument(piece, of_text(piece)) for piece in re.findall(r"[^ \t\n]+", text)]
        pieces = (
            _text_or_hole(each) if self._stays_whole(part, each, state) else HOLE
            for part, each in zip(word.parts, values, strict=True)
        )
        return [Argument("".join(pieces), None, may_split=True)]

    def _stays_whole(self, part: Char | Expansion, value: Value | None, state: State) -> bool:
        """Whether it is sure not to be split, matched with files, or dropped unless it is known to be."""
        if isinstance(part, Char):
            return True
        if part.quoted:
            return not _may_be_list(part)
        if value and value.range:
            return self.keeps_integers_whole(state)
        if not value or value.text is None:
            return False
        return not _WILDCARD.search(value.text) and self._separates_none_of(value.text, state)

    def keeps_integers_whole(self, state: State) -> bool:
        return self._separates_none_of("-0123456789", state)

    def _separates_none_of(self, chars: str, state: State) -> bool:
        separators = state.get("IFS")
        if not separators or separators.integers:
            return False
        return all(set(chars).isdisjoint(text.replace(NOT_SET, DEFAULT_IFS)) for text in separators.texts)

    def _splits_at_blanks(self, text: str, state: State) -> bool:
        return self.shell != "zsh" and _has_default_ifs(state) and not re.search(r"[\0*?[\\]", text)

    def value_in_loop(self, words: list[Word], state: State) -> Value | None:
        """What the variable of a `for` may hold."""
        values = [None if arg.may_split else arg.value for arg in self.arguments(words, state)]
        return reduce(join, values) if values else None

    def is_integer(self, word: Word, state: State) -> bool:
        value = self.value_of(word, state)
        return value is not None and value.range is not None

    # Expansions.

    def _value_of_parts(self, parts: Parts, state: State) -> Value | None:
        values = [self._value_of_part(part, state) for part in parts]
        return values[0] if len(values) == 1 else of_text("".join(map(_text_or_hole, values)))

    def _value_of_part(self, part: Char | Expansion, state: State) -> Value | None:
        match part:
            case Char():
                return of_text(part.text)
            case Variable():
                return self._value_of_variable(part, state)
            case Length():
                # One such as RANDOM may differ in a subshell, or change when it is read.
                is_ordinary = not is_special(part.name, self.shell)
                return of_range(ANY_LENGTH) if is_ordinary and _may_be_expanded(part.name, state) else None
            case CommandSubstitution():
                return self._output_of(part.script, state)
        return None

    def _output_of(self, script: Script, state: State) -> Value | None:
        name, args = self._program_in(script, state)
        value = self.programs[name](args) if name in self.programs else None
        # expr fails when it prints 0, and what a trap on ERR prints then may be captured too.
        may_fail = not value or not value.range or value.range.may_be_zero
        return None if may_fail and state.has(Kind.ERROR_TRAP) else value

    def _value_of_variable(self, part: Variable, state: State) -> Value | None:
        if state.is_lost:
            return None
        if part.name == "?":
            value = of_range(_WIDE_STATUS if state.has(Kind.WIDE_STATUS) else USUAL_STATUS)
        else:
            value = of_range(_PARAMETERS.get(part.name)) or state.get(part.name)
        if not value:
            return None
        if part.operator or not _may_be_expanded(part.name, state):
            return None
        if NOT_SET in value.texts:
            return value._replace(texts=value.texts - {NOT_SET} | {""})
        return value

    # Arithmetic.


def variables_in(word: Word) -> list[str]:
    """Every variable that it may read, and some other names."""
    return NAME.findall(word.source) if "$" in word.source else []


def names_in(words: list[Word]) -> list[str]:
    return [name for word in words for name in variables_in(word)]


def _text_or_hole(value: Value | None) -> str:
    text = value.text if value else None
    return HOLE if text is None else text


def _may_be_list(part: Expansion) -> bool:
    """As `"$@"` is, which gives several arguments even in quotes."""
    match part:
        case CommandSubstitution():
            return False
        case OpaqueText(is_indirect=True) | UnknownSyntax():
            return True
    return "@" in part.source


def _has_default_ifs(state: State) -> bool:
    separators = state.get("IFS")
    return separators is not None and not separators.integers and separators.texts <= {DEFAULT_IFS, NOT_SET}


def _may_be_expanded(name: str, state: State) -> bool:
    """Under `set -u`, a variable that is not set ends the subshell that expands it, which leaves no value."""
    if state.options["nounset"] is Switch.OFF or name in ("?", "#", "$", "@", "*"):
        return True
    value = state.get(name)
    return value is not None and NOT_SET not in value.texts
