"""Reads the shell in a text, with an eye for the calls of expr."""

import re
from dataclasses import dataclass, field, replace
from functools import cached_property, partial

from sya_expr.context import Context
from sya_expr.doctor.calls.call import Footing, name_among
from sya_expr.doctor.calls.integers import output_of_expr
from sya_expr.doctor.calls.recovered_calls import read_lone_calls
from sya_expr.doctor.hosts.kinds import pieces_of
from sya_expr.doctor.hosts.pieces import Excerpt, Launch, Piece
from sya_expr.doctor.hosts.sources import Host, Source
from sya_expr.doctor.shell.flow.analysis import Site, sites_of
from sya_expr.doctor.shell.flow.inventory import Inventory
from sya_expr.doctor.shell.parsing.cursor import Reading
from sya_expr.doctor.shell.parsing.parser import read
from sya_expr.doctor.shell.syntax import Doubt, Script, Simple, Unreadable

_TURNS_GLOBS_OFF = re.compile(r"\bset +-[a-z]*f\b|\b(?:setopt|-o) +no_?glob\b")


@dataclass(frozen=True)
class Analysed:
    """The shell in a text, and what the analysis says of it."""

    context: Context
    scripts: list[Script]
    commands: list[Simple]  # an inner one before the one that it is in
    inventory: Inventory
    sites: dict[Simple, Site]  # of each command that is written as a call
    footings: dict[Simple, Footing]
    troubles: list[Unreadable]  # what made each gap
    lost: list[Unreadable]  # what kept each call from being read
    start_of_data: int | None  # the text after an `exit` that ends the script, if there is any
    sees_files: bool  # whether the text runs on this machine, so that its files and programs may be looked at


def analyse(source: Source, context: Context, sees_files: bool = True) -> Analysed:
    """Raises Unreadable for a program in another language."""
    reader = _PieceReader(Reading(source.text, "sh", name_among, "expr"), source.is_paste)
    for piece in pieces_of(source):
        if source.host is Host.SCRIPT or "expr" in piece.excerpt.text:
            reader.add(piece)
    scripts = reader.scripts
    inventory = Inventory(scripts)
    # A text that turned out to be malformed leaves commands behind that are not in the tree.
    commands = [command for command in reader.reading.commands if command in inventory.commands]
    calls = {command for command in commands if _is_call(command, inventory)}
    sites = sites_of(scripts, inventory, calls, {"expr": partial(output_of_expr, context)})
    if not source.is_paste:  # there an `exit` may be the end of a branch whose start is missing
        reader.footings |= {
            command: Footing.IN_DATA for command, site in sites.items() if not site.is_reached
        }
    return Analysed(
        context,
        scripts,
        commands,
        inventory,
        sites,
        reader.footings,
        reader.troubles,
        reader.lost,
        reader.start_of_data,
        sees_files,
    )


def _is_call(command: Simple, inventory: Inventory) -> bool:
    name = name_among(command.words)
    return name is not None and name.source not in inventory.functions


@dataclass
class _PieceReader:
    reading: Reading
    may_be_fragment: bool
    scripts: list[Script] = field(default_factory=list)
    footings: dict[Simple, Footing] = field(default_factory=dict)  # of those that are not FIRM
    troubles: list[Unreadable] = field(default_factory=list)
    lost: list[Unreadable] = field(default_factory=list)
    start_of_data: int | None = None

    def add(self, piece: Piece) -> None:
        known_commands = len(self.reading.commands)
        self._read(piece)
        if piece.may_be_quoted:
            self.footings |= dict.fromkeys(self.reading.commands[known_commands:], Footing.MAYBE_QUOTED)

    def _read(self, piece: Piece) -> None:
        self.reading.shell = piece.launch.syntax
        text = piece.excerpt
        if not piece.is_shell:
            if piece.remark:
                self.troubles.append(Unreadable(piece.remark, (0, 0)))
            self._add_lone_calls(piece, text, Footing.LONE)
            return

        known_commands = len(self.reading.commands)
        script = read(
            self.reading,
            text.text,
            text.offsets,
            piece.layers,
            may_be_fragment=self.may_be_fragment,
            reads_on=True,
        )
        if piece.doubt:
            script.doubts |= {Doubt(piece.doubt)}
        self.scripts.append(_launched(script, piece.launch))
        if not script.gaps:
            return

        start_of_first_gap = script.gaps[0].span[0]
        for command in self.reading.commands[known_commands:]:
            if command.span[0] >= start_of_first_gap:
                self.footings[command] = Footing.AFTER_GAP
        for gap in script.gaps:
            inside = text.cut(*map(text.position_of, gap.span))
            if gap.trouble:
                self.troubles.append(gap.trouble)
                self._add_lone_calls(piece, inside, Footing.LONE)
            else:
                self.start_of_data = gap.span[0]
                self._add_lone_calls(piece, inside, Footing.IN_DATA)

    def _add_lone_calls(self, piece: Piece, gap: Excerpt, footing: Footing) -> None:
        known_commands = len(self.reading.commands)
        lone = read_lone_calls(self.reading, gap, piece.layers)
        self.footings |= dict.fromkeys(self.reading.commands[known_commands:], footing)
        if footing is Footing.LONE:
            self.lost += lone.lost
        for script in lone.scripts:
            script.is_lone = True
            self.scripts.append(_launched(script, self._launch_of_lone_calls(piece)))

    def _launch_of_lone_calls(self, piece: Piece) -> Launch:
        may_have_no_globs = piece.launch.syntax != "zsh" and self._turns_globs_off
        options = frozenset({"noglob"} if may_have_no_globs else ())
        return replace(piece.launch, options=options, knows_options=False, stops="")

    @cached_property
    def _turns_globs_off(self) -> bool:
        return bool(_TURNS_GLOBS_OFF.search(self.reading.text))


def _launched(script: Script, launch: Launch) -> Script:
    script.shell = launch.syntax
    script.program = launch.program
    script.options = launch.options
    script.knows_options = launch.knows_options
    script.stops = launch.stops
    return script
