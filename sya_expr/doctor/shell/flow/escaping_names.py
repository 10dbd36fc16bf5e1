"""The names that a script holds as data, as in `ask month`, `run read n` or `e='i=0'`.

A command that we cannot see into can use a name only if it is handed that name. So we follow the literal
texts of the script through its variables and the arguments of its functions, to where they are used:

    verb=read                  # the holder `verb` is given the text "read"
    run() { $1 answer; }       # a command's name comes from the holder "the arguments of run"
    run $verb                  # which gets all that `verb` holds, so "read" is among the `command_names`

Order plays no part in this. A text that a holder is given anywhere may be in it everywhere.
"""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import dropwhile

from sya_expr.doctor.shell.builtins import ANY_VARIABLE, BUILTINS, IN_EVERY_SHELL, Effect
from sya_expr.doctor.shell.flow.inventory import Given, Inventory, reachable
from sya_expr.doctor.shell.syntax import (
    HOLE,
    NAME,
    ArrayValue,
    Char,
    Command,
    Expansion,
    For,
    OpaqueText,
    Simple,
    Substitution,
    Variable,
    Word,
    expansions_in,
    text_with_holes,
)

# What can hold a text: a variable, by its name, or one of the three below. No variable has their names.
Holder = str
_INPUT: Holder = "the input"
_ANY_ARGUMENTS: Holder = "the arguments of any function"


def _arguments_of(function: str) -> Holder:
    return f"the arguments of {function}()"


_TOKEN = re.compile(r"[\w./:@+\0-]+=?")  # `read`, `./tool`, `n=`
_LIST_OF_NAMES = re.compile(r"[\w\s,:{}]+")  # `day month`, `{day,month}`; but not a sentence or a path
_SEPARATOR = re.compile(r"[;&|(){}`\n]")  # of commands
_BEFORE_A_COMMAND = ("!", "if", "then", "elif", "else", "while", "until", "do", "time", "eval", HOLE)
_DEFINITION = re.compile(r"([\w.:@+\0-]+)\s*\(\s*\)|\bfunction\s+([\w.:@+\0-]+)")  # `f ()`, `function f`
# The `n` of `n=1`, `n[2] += 1` or `n++`, and of `++n`.
_TARGET = re.compile(r"(?<![\w\0-])([\w\0]+)(?:\[.{0,40}?\])?\s*(?:(?:<<|>>|[-+*/%&|^])?=|\+\+|--(?!\w))")
_PREFIXED_TARGET = re.compile(r"(?:\+\+|--)\s*([\w\0]+)")


class EscapingNames:
    """Each set is worked out when it is first needed, which for most scripts is never."""

    def __init__(self, inventory: Inventory) -> None:
        self.inventory = inventory

    @cached_property
    def variables(self) -> set[str]:
        """Those that a function of another file may be asked to set."""
        names = set(self._assigned_in_texts)
        for text in self._all_texts:
            if _LIST_OF_NAMES.fullmatch(text):
                names.update(NAME.findall(text))
        for text in self._code:
            names.update(NAME.findall(text))
        return names

    @cached_property
    def arithmetic_targets(self) -> set[str]:
        """Those that a text would set if it were read as arithmetic."""
        has_unknown_target = any(HOLE in target for target in self._assigned_in_texts)  # as in "$name=0"
        return self.variables if has_unknown_target else self._assigned_in_texts

    @cached_property
    def command_names(self) -> set[str]:
        """Those that a variable in a command's place may hold. A HOLE stands for text that is not known."""
        words = [given for command in self._simple_commands for given in self._names_of(command)]
        names = set()
        for text in self._texts_reaching(words):
            tokens = _TOKEN.findall(text)
            may_be_several = text.startswith(("{", HOLE)) or _is_wrapper(tokens[0] if tokens else "")
            names.update(tokens if may_be_several else tokens[:1])
        return names

    @cached_property
    def commands_in_code(self) -> set[str]:
        """Those that an `eval` may run."""
        return {
            name for text in self._code for piece in _SEPARATOR.split(text) for name in _names_at_start(piece)
        }

    @cached_property
    def definitions_in_code(self) -> set[str]:
        """The functions that an `eval` may define. A HOLE stands for text that is not known."""
        return {plain or keyworded for text in self._code for plain, keyworded in _DEFINITION.findall(text)}

    @cached_property
    def functions(self) -> set[str]:
        """Those of the script that a command which we cannot see into may call."""
        functions = self.inventory.functions
        names = self.command_names | self.commands_in_code
        for command in self._simple_commands:
            if command.words[0].literal not in IN_EVERY_SHELL:
                names.update(word.literal or "" for word in command.words[1:])
        prefixes = tuple({name.partition(HOLE)[0] for name in names if HOLE in name} - {""})
        return {function for function in functions if function in names or function.startswith(prefixes)}

    def may_name_any_function(self, word: Word) -> bool:
        """Whether the user may choose, as with `"$@"` or `do_$1`."""
        prefix = text_with_holes(word.parts).partition(HOLE)[0]
        names = self._sorted_functions
        position = bisect_left(names, prefix)
        if position == len(names) or not names[position].startswith(prefix):
            return False
        return bool(prefix) or not self._chosen_by_user.isdisjoint(_holders_in(Given(word, "")))

    @cached_property
    def _sorted_functions(self) -> list[str]:
        return sorted(self.inventory.functions)

    @cached_property
    def _chosen_by_user(self) -> set[Holder]:
        """The holders that may get the script's arguments or its input."""
        receivers: defaultdict[Holder, list[Holder]] = defaultdict(list)  # `_sources`, turned round
        for holder, sources in self._sources.items():
            for source in sources:
                receivers[source].append(holder)
        return reachable([_INPUT, _ANY_ARGUMENTS], receivers)

    # Where texts come from.

    @cached_property
    def _simple_commands(self) -> list[Simple]:
        return [
            command for command in self.inventory.commands if isinstance(command, Simple) and command.words
        ]

    @cached_property
    def _words_given(self) -> dict[Holder, list[Given]]:
        """The words that each holder may be given."""
        words_given: defaultdict[Holder, list[Given]] = defaultdict(list)
        for name, values in self.inventory.values.items():
            words_given[name] += values
        for command, function in self.inventory.commands.items():
            for holder, words in self._given_by(command, function):
                words_given[holder] += [Given(word, function) for word in words]
        return words_given

    def _given_by(self, command: Command, function: str) -> Iterator[tuple[Holder, list[Word]]]:
        """Other than by an assignment."""
        first = command.words[0] if isinstance(command, Simple) and command.words else None
        name = first.literal if first else None
        is_program = name is not None and name not in BUILTINS and name not in self.inventory.functions
        for redirect in command.redirects:
            if redirect.document and not is_program:
                yield _INPUT, [_as_literal(redirect.document), redirect.document]
            elif redirect.operator == "<<<" and not is_program:
                yield _INPUT, [redirect.target]
        if isinstance(command, Simple):
            # In `$sudo f x`, a variable from outside the script is a program's name or nothing.
            words = list(dropwhile(self._is_from_outside, command.words))
            if words and (holder := self._holder_of_arguments(words, function)):
                yield holder, words[1:]

    def _is_from_outside(self, word: Word) -> bool:
        part = word.sole_part if "$" in word.source else None
        if not isinstance(part, Variable) or part.operator:
            return False
        return bool(NAME.fullmatch(part.name)) and part.name not in self.inventory.assigned

    def _holder_of_arguments(self, words: list[Word], function: str) -> Holder | None:
        name = words[0].literal
        if name is None:
            return None if "/" in text_with_holes(words[0].parts) else _ANY_ARGUMENTS
        if name in self.inventory.functions:
            return _arguments_of(name)
        if name == "set":
            return _arguments_of(function)
        is_stored = name == "printf" and len(words) > 1 and words[1].literal == "-v"
        return _INPUT if is_stored else None

    @cached_property
    def _sources(self) -> dict[Holder, list[Holder]]:
        """For each holder, those whose texts it may get."""
        sources: defaultdict[Holder, list[Holder]] = defaultdict(list)
        for holder, words in self._words_given.items():
            sources[holder] += [source for given in words for source in _holders_in(given)]
        for name in self.inventory.read_from_input:
            sources[name].append(_INPUT)
        for command, function in self.inventory.commands.items():
            if isinstance(command, For) and command.values is None:
                sources[command.variable] += [_arguments_of(function), _ANY_ARGUMENTS]
        sources[ANY_VARIABLE] = list(self._words_given)
        return sources

    def _texts_reaching(self, words: list[Given]) -> list[str]:
        holders = reachable([holder for given in words for holder in _holders_in(given)], self._sources)
        return _texts_in(
            given.word for given in [*words, *(each for name in holders for each in self._words_given[name])]
        )

    # Where they are used.

    def _names_of(self, command: Simple) -> list[Given]:
        """The words that may give a command its name, if they are not literal."""
        function = self.inventory.commands[command]
        names = []
        for word in command.words:
            is_literal = word.literal is not None and not word.plain.startswith("{")
            if not is_literal:
                names.append(Given(word, function))
            if not (_is_wrapper(word.literal or "") or _may_vanish(word)):
                break
        return names

    @cached_property
    def _code(self) -> list[str]:
        """The texts that `eval` may be given, or that the script gives to `.` as its input."""
        words, texts = [], []
        for command in self._simple_commands:
            function = self.inventory.commands[command]
            literals = [word.literal for word in command.words]
            if "eval" in literals:
                code = command.words[literals.index("eval") + 1 :]
                words += [Given(word, function) for word in code]
                texts.append(" ".join(text_with_holes(word.parts) for word in code))
            elif literals[0] in (".", "source") and command.redirects:
                words += self._words_given[_INPUT]
        return texts + self._texts_reaching(words)

    @cached_property
    def _all_texts(self) -> list[str]:
        return _texts_in(given.word for words in self._words_given.values() for given in words)

    @cached_property
    def _assigned_in_texts(self) -> set[str]:
        return {
            target
            for text in self._all_texts
            for target in _TARGET.findall(text) + _PREFIXED_TARGET.findall(text)
        }


def _may_vanish(word: Word) -> bool:
    return word.literal is None and not any(isinstance(part, Char) for part in word.parts)


def _is_wrapper(name: str) -> bool:
    return name.startswith("-") or (name in BUILTINS and BUILTINS[name].effect is Effect.RUNS_COMMAND)


def _names_at_start(command: str) -> list[str]:
    """The words of this piece of code that may be the name of its command."""
    words = re.sub(r"""['"\\]""", "", command).split()
    for position, word in enumerate(words):
        if re.search("[=<>]", word):  # we do not work out where its value or its file ends
            return [name for rest in words[position + 1 :] for name in _TOKEN.findall(rest)]
        if word not in _BEFORE_A_COMMAND and not _is_wrapper(word):
            return [word]
    return []


def _holders_in(given: Given) -> Iterator[Holder]:
    """Those that a word takes text from."""
    if "$" not in given.word.source:
        return
    for word in [given.word, *_echoed_by(given.word)]:
        for part in expansions_in(word.parts):
            for name in _parameters_read_by(part):
                is_argument = name == "@" or name.isdigit() or (name == "*" and isinstance(part, Variable))
                if is_argument:
                    yield _arguments_of(given.function)
                    yield _ANY_ARGUMENTS
                else:
                    yield name


def _parameters_read_by(part: Expansion) -> list[str]:
    match part:
        case Variable():
            return [part.name]
        case OpaqueText(is_indirect=True):
            return [ANY_VARIABLE]
        case OpaqueText():
            return re.findall(r"^[@*]|\w+", text_with_holes(part.parts))
    return []


def _echoed_by(word: Word) -> list[Word]:
    """The arguments of `$(echo ...)` or `$(printf ...)` in it."""
    words = []
    for part in expansions_in(word.parts):
        command = part.script.sole_command if isinstance(part, Substitution) else None
        if command and command.words and command.words[0].literal in ("echo", "printf"):
            words += command.words[1:]
    return words


def _texts_in(words: Iterable[Word]) -> list[str]:
    """Each text that these words may give, as far as it is written in them."""
    texts = []
    for word in words:
        if (literal := word.literal) is not None:
            texts.append(literal)
            continue
        texts.append(text_with_holes(word.parts))
        for part in expansions_in(word.parts):
            if part.parts and isinstance(part, Variable | OpaqueText | ArrayValue):
                texts.append(text_with_holes(part.parts))
        texts += _texts_in(_echoed_by(word))
    return texts


def _as_literal(document: Word) -> Word:
    """The parts of a here-document lack its text."""
    return Word("''", document.span, [Char(document.source, document.span, quoted=True)])
