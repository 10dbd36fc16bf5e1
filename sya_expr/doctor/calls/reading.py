"""Reads the shell in a text, with an eye for the calls of expr."""

import re
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import NamedTuple

from sya_expr.context import Context
from sya_expr.doctor.calls.call import Confidence, name_among
from sya_expr.doctor.calls.integers import output_of_expr
from sya_expr.doctor.calls.recovered_calls import recover_calls
from sya_expr.doctor.hosts.extraction import pieces_of
from sya_expr.doctor.hosts.kinds import SCRIPT
from sya_expr.doctor.hosts.pieces import Piece
from sya_expr.doctor.hosts.source_map import Excerpt
from sya_expr.doctor.hosts.sources import Source
from sya_expr.doctor.shell.flow.analysis import Site, sites_of
from sya_expr.doctor.shell.flow.inventory import Inventory
from sya_expr.doctor.shell.parsing.cursor import Reading
from sya_expr.doctor.shell.parsing.parser import read
from sya_expr.doctor.shell.syntax import Launch, Script, Simple, Unreadable, Unsupported

_TURNS_GLOBS_OFF = re.compile(r"\bset +-[a-z]*f\b|\b(?:setopt|-o) +no_?glob\b")


class Analysed(NamedTuple):
    """The shell in a text, and what the analysis says of it."""

    source: Source
    context: Context
    scripts: list[Script]
    commands: list[Simple]  # an inner one before the one that it is in
    inventory: Inventory
    sites: dict[Simple, Site]  # of each command that is written as a call
    confidence_in: dict[Simple, Confidence]
    parse_errors: list[Unreadable]  # what made each gap
    lost: list[Unreadable]  # what kept each call from being read
    start_of_data: int | None  # the text after an `exit` that ends the script, if there is any
    sees_files: bool  # whether the text runs on this machine, so that its files and programs may be looked at


def analyse(source: Source, context: Context, sees_files: bool = True) -> Analysed:
    """Raises Unreadable for a program in another language."""
    reader = _PieceReader(Reading(source.text, "sh", name_among, "expr"), source.is_paste)
    for piece in pieces_of(source):
        if source.host is SCRIPT or "expr" in piece.excerpt.text:
            reader.add(piece)
    scripts = reader.scripts
    inventory = Inventory(scripts)
    # A text that turned out to be malformed leaves commands behind that are not in the tree.
    commands = [command for command in reader.reading.commands if command in inventory.commands]
    calls = {command for command in commands if _is_call(command, inventory)}
    sites = sites_of(scripts, inventory, calls, {"expr": partial(output_of_expr, context)})
    if not source.is_paste:  # there an `exit` may be the end of a branch whose start is missing
        reader.confidence_in |= {
            command: Confidence.IN_DATA for command, site in sites.items() if not site.is_reached
        }
    return Analysed(
        source,
        context,
        scripts,
        commands,
        inventory,
        sites,
        reader.confidence_in,
        reader.parse_errors,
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
    confidence_in: dict[Simple, Confidence] = field(default_factory=dict)  # of those that are not CERTAIN
    parse_errors: list[Unreadable] = field(default_factory=list)
    lost: list[Unreadable] = field(default_factory=list)
    start_of_data: int | None = None

    def add(self, piece: Piece) -> None:
        known_commands = len(self.reading.commands)
        self._read(piece)
        if piece.may_be_quoted:
            self.confidence_in |= dict.fromkeys(
                self.reading.commands[known_commands:], Confidence.MAYBE_QUOTED
            )

    def _read(self, piece: Piece) -> None:
        self.reading.shell = piece.launch.syntax
        text = piece.excerpt
        if not piece.is_shell:
            if piece.remark:
                self.parse_errors.append(Unreadable(piece.remark, (0, 0)))
            self._add_recovered_calls(piece, text, Confidence.RECOVERED)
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
        if piece.unsupported:
            script.unsupported |= {Unsupported(piece.unsupported)}
        script.launch = piece.launch
        self.scripts.append(script)
        if not script.gaps:
            return

        start_of_first_gap = script.gaps[0].span[0]
        for command in self.reading.commands[known_commands:]:
            if command.span[0] >= start_of_first_gap:
                self.confidence_in[command] = Confidence.AFTER_GAP
        for gap in script.gaps:
            inside = text.cut(*map(text.position_of, gap.span))
            if gap.error:
                self.parse_errors.append(gap.error)
                self._add_recovered_calls(piece, inside, Confidence.RECOVERED)
            else:
                self.start_of_data = gap.span[0]
                self._add_recovered_calls(piece, inside, Confidence.IN_DATA)

    def _add_recovered_calls(self, piece: Piece, gap: Excerpt, confidence: Confidence) -> None:
        known_commands = len(self.reading.commands)
        recovered = recover_calls(self.reading, gap, piece.layers)
        self.confidence_in |= dict.fromkeys(self.reading.commands[known_commands:], confidence)
        if confidence is Confidence.RECOVERED:
            self.lost += recovered.lost
        for script in recovered.scripts:
            script.is_recovered = True
            script.unsupported |= {Unsupported("the text around the call")}
            script.launch = self._launch_of_recovered_calls(piece)
            self.scripts.append(script)

    def _launch_of_recovered_calls(self, piece: Piece) -> Launch:
        may_have_no_globs = piece.launch.syntax != "zsh" and self._turns_globs_off
        options = frozenset({"noglob"} if may_have_no_globs else ())
        return piece.launch._replace(options=options, knows_options=False, stops="")

    @cached_property
    def _turns_globs_off(self) -> bool:
        return bool(_TURNS_GLOBS_OFF.search(self.reading.text))
