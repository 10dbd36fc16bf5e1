"""Walks a script once, without following it: where each command stands, and what sets each variable."""

import itertools
from collections import Counter
from collections.abc import KeysView
from dataclasses import dataclass, field
from typing import NamedTuple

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
from sya_expr.shell.options import settings_of
from sya_expr.shell.syntax import (
    NAME,
    Chain,
    Expansion,
    Script,
    Simple,
    Substitution,
    Word,
    expansions_in,
)


class Site(NamedTuple):
    """What is true of a command wherever the script has been before it."""

    shell: str
    options: frozenset[str] = frozenset()
    is_tested: bool = False
    is_condition: bool = False
    stopper: str = ""  # what its status of 1 would cut short: "set -e" or "&&"
    is_top: bool = True  # it runs once, whatever happens
    substitution: Expansion | None = None  # the innermost one that it is in
    assigned_to: str = ""  # the variable that gets that substitution's output and nothing else


@dataclass
class Survey:
    sites: dict[Simple, Site] = field(default_factory=dict)
    writes: Counter[str] = field(default_factory=Counter)
    functions: set[str] = field(default_factory=set)
    # Variables that are tested at all, those tested for being empty, and those that are run as commands.
    tested: set[str] = field(default_factory=set)
    tested_for_empty: set[str] = field(default_factory=set)
    run_as_command: set[str] = field(default_factory=set)
    has_eval: bool = False
    _literals: dict[str, tuple[int, Word]] = field(default_factory=dict)
    _options: frozenset[str] = frozenset()

    @property
    def assigned(self) -> KeysView[str]:
        return self.writes.keys()

    def constant(self, name: str, position: int) -> str | None:
        """The value of a variable that is set once, for certain, before `position`.

        One that is tested may be kept from the command in question, so it has none.
        """
        if name in self.tested:
            return None
        if self.writes[name] != 1 or name not in self._literals or self._literals[name][0] > position:
            return None
        value = self._literals[name][1]
        return None if "~" in value.source else value.literal

    def add(self, script: Script) -> None:
        outer, self._options = self._options, script.options
        self._list(script.chains, Site(script.shell, is_top=not self.sites))
        self._options = outer

    def _list(self, chains: list[Chain], site: Site) -> None:
        """Only the last command's status becomes that of the list."""
        for chain in chains:
            here = site if chain is chains[-1] or not site.stopper else site._replace(stopper="")
            for position, pipeline in enumerate(chain.pipelines):
                own = here
                if position or chain.background or pipeline.commands[1:]:
                    own = own._replace(is_top=False)
                if pipeline.negated or position < len(chain.pipelines) - 1:
                    later = {each.joined_by for each in chain.pipelines[position + 1 :]}
                    stops = later == {"&&"} and not pipeline.negated and not site.is_condition
                    own = own._replace(is_tested=True, stopper="&&" * stops)
                elif "errexit" in self._options and not site.is_tested and not site.substitution:
                    own = own._replace(stopper="set -e")
                for command in pipeline.commands:
                    is_last = command is pipeline.commands[-1]
                    place = own if is_last else own._replace(stopper="", substitution=None, assigned_to="")
                    if isinstance(command, Simple):
                        self._simple(command, place)
                    else:
                        self._compound(flat(command), place)
                    for redirect in command.redirects:
                        self._words(redirect.words, own._replace(stopper=""))

    def _compound(self, command: Simple | Compound, site: Site) -> None:
        assert isinstance(command, Compound)
        inner = site._replace(is_top=site.is_top and command.keyword == "{", stopper="")
        if command.keyword == "function":
            self.functions.add(command.words[0].plain)
        elif command.keyword in ("for", "select"):
            self.writes[command.words[0].plain] += 2
        elif command.keyword in ("[[", "case"):
            self._note_guards(command.words)
        self._words([*command.words, *(word for words in command.patterns for word in words)], inner)
        options = self._options
        for number, chains in enumerate(command.lists):
            is_condition = (
                command.keyword in ("if", "while", "until")
                and number % 2 == 0
                and chains is not command.lists[-1]
            )
            self._list(chains, inner._replace(is_tested=True, is_condition=True) if is_condition else inner)
        if command.keyword == "(":
            self._options = options

    def _simple(self, command: Simple, site: Site) -> None:
        self.sites[command] = site if site.options is self._options else site._replace(options=self._options)
        name, assignments = command.words[0].source if command.words else "", command.assignments
        if name in DECLARATIONS:
            assignments = declared_by(command)
        elif name in SETTERS:
            self.writes.update(set_by_builtin(name, [word.literal for word in command.words[1:]]) * 2)
        elif name in ("set", "setopt", "unsetopt"):
            for option, is_on in settings_of(
                name, [word.source for word in command.words[1:]]
            ).changes.items():
                self._options = self._options | {option} if is_on else self._options - {option}
        elif name in RUNS_UNSEEN_CODE:
            self._literals.clear()
            self.has_eval |= name == "eval"
        elif name in ("[", "test"):
            self._note_guards(command.words)
        elif name.startswith(("$", '"$')):
            self.run_as_command.add(name.strip('"${}'))
        for each in assignments:
            self.writes[each.name] += 1
            if site.is_top and not (name or not each.replaces_value):
                self._literals[each.name] = command.span[1], each.value
        for each in command.assignments:
            if not each.value.is_inert:
                is_whole = len(each.value.parts) == 1 and not name
                self._words(
                    [each.value], site._replace(stopper="" if name else site.stopper), each.name * is_whole
                )
        self._words(command.words, site, passes_status=False)
        if command.embedded:
            self.add(command.embedded)

    def _note_guards(self, words: list[Word]) -> None:
        self.tested.update(name for word in words if word.is_inert for name in NAME.findall(word.source))
        for before, word in itertools.pairwise(words):
            if before.source in ("-z", "-n"):
                self.tested_for_empty.add(word.source.strip('"${}'))

    def _words(
        self, words: list[Word], site: Site, assigned_to: str = "", passes_status: bool = True
    ) -> None:
        for word in words:
            if word.is_inert:
                continue
            self.writes.update(list(names_set_by_expansions(word.parts)) * 2)
            for part in expansions_in(word.parts):
                if isinstance(part, Substitution):
                    options, stopper = self._options, site.stopper * passes_status
                    inner = site._replace(
                        is_top=False, stopper=stopper, substitution=part, assigned_to=assigned_to
                    )
                    self._list(part.script.chains, inner)
                    self._options = options
