"""What the proof needs to know of a script as a whole, before it walks it."""

import re
from collections.abc import Iterator

from sya_expr.shell.arithmetic import names_set_by_expansions
from sya_expr.shell.effects import (
    DECLARATIONS,
    RUNS_UNSEEN_CODE,
    SETTERS,
    Compound,
    declared_by,
    flat,
    set_by_builtin,
)
from sya_expr.shell.survey import Survey
from sya_expr.shell.syntax import (
    HOLE,
    NAME,
    Assignment,
    Chain,
    Char,
    Script,
    Simple,
    Variable,
    Word,
    expansions_in,
)
from sya_expr.shell.words import as_assignment

_SET_BY_THE_SHELL = {
    "RANDOM",
    "SECONDS",
    "LINENO",
    "OPTIND",
    "COLUMNS",
    "LINES",
    "UID",
    "EUID",
    "PPID",
    "status",
    "_",
}
_STATUS = re.compile(r"\$\{?\?|PIPESTATUS|pipestatus")
_ERREXIT = re.compile(
    r"""(?i:err_?(?:exit|return))|\bset\s+(?:-\w*e|"?[$`])|^\.(?:POSIX|SHELLFLAGS|ONESHELL)""", re.M
)
_PADDED = re.compile(r"date\b.*%[HIMSNdjmy]")


def commands_in(chains: list[Chain]) -> Iterator[Simple | Compound]:
    """Without those in substitutions, which cannot set a variable of this shell."""
    for command in (
        flat(command) for chain in chains for pipeline in chain.pipelines for command in pipeline.commands
    ):
        yield command
        for inner in command.lists if isinstance(command, Compound) else ():
            yield from commands_in(inner)


class Outline:
    def __init__(self, text: str, scripts: list[Script], survey: Survey) -> None:
        self.text = text
        self.bodies: dict[str, list[Simple | Compound]] = {}
        for command in (command for script in scripts for command in commands_in(script.chains)):
            if isinstance(command, Compound) and command.keyword == "function":
                self.bodies.setdefault(command.words[0].plain, []).extend(commands_in(command.lists[0]))
        self._reading_status = self._functions_that_read_status()
        self.in_functions = {command for body in self.bodies.values() for command in body}
        self.assignments: dict[str, list[Assignment]] = {}
        self.unprovable = set(_SET_BY_THE_SHELL) - (
            {"status"} if scripts and scripts[0].shell != "zsh" else set()
        )
        self.stops_on_error = bool(_ERREXIT.search(text)) or any(
            "errexit" in site.options for site in survey.sites.values()
        )
        self._set_by_function = {name: set[str]() for name in self.bodies}
        self._close_over_calls()
        for command in survey.sites:
            self._note(command)
        self.splits_digits = not self._is_harmless_separator("IFS", set())

    def _functions_that_read_status(self) -> set[str]:
        """Any that might: it looks at `$?` somewhere, or calls one that does."""
        readers: set[str] = set()
        size = -1
        while size != (size := len(readers)):
            readers |= {
                name for name, body in self.bodies.items() if any(self._looks(each, readers) for each in body)
            }
        return readers

    def looks_at_status(self, command: Simple | Compound) -> bool:
        return self._looks(command, self._reading_status)

    def _looks(self, command: Simple | Compound, readers: set[str]) -> bool:
        """By its own words, and not by those of its lists."""
        words = [*command.words, *(word for each in command.redirects for word in each.words)]
        if isinstance(command, Simple):
            words += [each.value for each in command.assignments]
            name = command.words[0].source if command.words else ""
            passes_it_on = name in ("exit", "return") and len(command.words) == 1
            if passes_it_on or name in RUNS_UNSEEN_CODE or name in readers or (readers and "$" in name):
                return True
        return any(_STATUS.search(self.text[slice(*word.span)]) for word in words)

    def _close_over_calls(self) -> None:
        total = -1
        while total != (total := sum(map(len, self._set_by_function.values()))):
            for name, body in self.bodies.items():
                self._set_by_function[name].update(
                    each for command in body for each in self._all_set_by(command)
                )

    def _all_set_by(self, command: Simple | Compound) -> Iterator[str]:
        words = list(command.words)
        if isinstance(command, Simple):
            words += [each.value for each in command.assignments]
            yield from (each.name for each in command.assignments)
            yield from self.set_by(command)
        elif command.keyword in ("for", "select"):
            yield command.words[0].plain
        yield from names_set_by_expansions(
            [part for word in words if not word.is_inert for part in word.parts]
        )

    def set_by(self, command: Simple) -> set[str]:
        """By the builtin or the function that it runs."""
        words = command.words
        while words and words[0].source in ("command", "builtin"):
            words = words[1:]
        if not words:
            return set()
        if any(HOLE in word.source for word in words):  # make may fill it with more commands
            return {"*"}
        name = words[0].source if words[0].source in self.bodies else words[0].literal
        if name is None:  # it could be any function
            return set().union(*self._set_by_function.values())
        if name in DECLARATIONS:
            named = [
                found.name if (found := as_assignment(word)) else word.literal or "*" for word in words[1:]
            ]
            return (
                set(named)
                if name != "export"
                else {found.name for word in words if (found := as_assignment(word))}
            )
        if name in ("eval", "trap"):
            return self._named_in(words[1:])
        if name in SETTERS:
            return set(set_by_builtin(name, [word.literal for word in words[1:]]))
        return self._set_by_function.get(name, set())

    def _named_in(self, words: list[Word]) -> set[str]:
        """Code in a string may set any variable that it names without a `$`, or call any function."""
        names = set(re.findall(r"(?<![\w${])[A-Za-z_]\w*", " ".join(word.source for word in words)))
        return names.union(*(self._set_by_function.get(name, ()) for name in names))

    def _note(self, command: Simple) -> None:
        name, *words = [word.source for word in command.words] or [""]
        declared = declared_by(command)
        for assignment in declared if name else command.assignments:
            self.assignments.setdefault(assignment.name, []).append(assignment)
        flags = "".join(word for word in words if word.startswith("-"))
        if name == "readonly" or (name in DECLARATIONS and flags):
            self.unprovable.update(
                NAME.findall(self.text)
                if "n" in flags and name != "export"
                else NAME.findall(" ".join(words))
            )
        elif name == "trap":
            self.stops_on_error |= bool({"ERR", "DEBUG"} & set(words))
            if not set(words[1:]) <= {"0", "EXIT"} and not re.search(r"\bexit\b[^;]*$", "".join(words[:1])):
                self.unprovable |= self._named_in(
                    command.words[1:2]
                )  # it may strike at any moment, and return

    def _is_harmless_separator(self, name: str, seen: set[str]) -> bool:
        """Whether this variable never holds a digit or a minus sign, so that as IFS it splits no integer."""
        if name in seen:
            return True
        parts = [part for each in self.assignments.get(name, []) for part in each.value.parts]
        if any(set(part.text) & set("0123456789-") for part in parts if isinstance(part, Char)):
            return False
        names = [part.name if isinstance(part, Variable) else "" for part in expansions_in(parts)]
        return all(
            (each == "IFS" or each in self.assignments) and self._is_harmless_separator(each, seen | {name})
            for each in names
        )

    def may_be_padded(self, source: str, seen: frozenset[str] = frozenset()) -> bool:
        """Whether this text may give a field of a date, such as 08, which the shell would read as octal."""
        names = set(re.findall(r"\$\{?(\w+)", source)) - seen
        values = [each.value.source for name in names for each in self.assignments.get(name, [])]
        return bool(_PADDED.search(source) or re.fullmatch(r"""['"]?0\d+['"]?""", source)) or any(
            self.may_be_padded(value, seen | names)
            for value in values
            if "expr" not in value and len(seen) < 20
        )


def reads_status(chain: Chain, outline: Outline) -> bool:
    """Whether `chain` may look at the status of the command before it."""
    for command in map(flat, chain.pipelines[0].commands):
        if outline.looks_at_status(command):
            return True
        if isinstance(command, Compound) and command.keyword != "function":
            lists = command.lists if command.keyword == "case" else command.lists[:1]
            if any(reads_status(chains[0], outline) for chains in lists if chains):
                return True
    return False
