"""What the tables of a trace hold, apart from how any format draws them."""

from collections.abc import Callable
from typing import NamedTuple

from sya_expr.formulas import ebnf
from sya_expr.formulas.grammar import Grammar, Row
from sya_expr.formulas.pratt import power_of_right_side
from sya_expr.formulas.recursion import Frame
from sya_expr.lexer import Token
from sya_expr.tracing.formulas import operands_after
from sya_expr.tracing.record import Record, Step
from sya_expr.tracing.views import labels
from sya_expr.tracing.views.pointer import cell_len

BINDING_POWERS = ("operators", "kind", "power", "right side")


class Track(NamedTuple):
    """A place where tokens stand. A brief record keeps only the last of the `total`."""

    name: str
    tokens: list[Token]
    total: int


def tracks(record: Record, step: Step | None) -> list[Track]:
    """Those of the record's method, after a step or at the start. The parser's stack comes last."""
    stack, depth, output_size = (step.stack, step.depth, step.output_size) if step else ([], 0, 0)
    if record.method == "polish":
        if record.computes_as_it_reads:
            stack = operands_after(step, record)
        return [Track("stack", stack, len(stack))]
    if record.method == "two-stack":
        operands = operands_after(step, record)
        return [Track("operands", operands, len(operands)), Track("operators", stack, depth)]
    name = "calls" if record.method in ("descent", "pratt") else "stack"
    return [Track("output", record.output[:output_size], output_size), Track(name, stack, depth)]


class Move(NamedTuple):
    token: str | None  # None at the end of the input
    action: str
    tracks: list[str]
    reason: str

    def cells(self, code: Callable[[str], str], prose: Callable[[str], str]) -> list[str]:
        """The two functions spell tokens and a sentence in some format."""
        token = "end" if self.token is None else code(self.token)
        return [token, self.action, *map(code, self.tracks), prose(self.reason)]

    @property
    def plain_cells(self) -> list[str]:
        return self.cells(code=str, prose=lambda sentence: sentence.replace("`", ""))


class Moves(NamedTuple):
    """The table that a textbook prints, with nothing left out."""

    head: list[str]
    rows: list[Move]


def of_steps(record: Record) -> Moves:
    rows = []
    for step in record.steps:
        token = labels.of_token(step.token) if step.token else None
        cells = [" ".join(map(labels.of_token, track.tokens)) for track in tracks(record, step)]
        rows.append(Move(token, step.action, cells, step.reason))
    names = [track.name.title() for track in tracks(record, None)]
    return Moves(["Token", "Action", *names, "Reason"], rows)


def of_instructions(record: Record) -> Moves:
    rows = [
        Move(labels.of_token(done.token), done.action, [" ".join(labels.of_values(done))], done.reason)
        for done in record.instructions
    ]
    return Moves(["Token", "Action", "Stack", "Reason"], rows)


def as_text(moves: Moves) -> str:
    """Numbered, and in columns for a font of fixed width."""
    rows = [["Step", *moves.head]]
    rows += [[str(number), *move.plain_cells] for number, move in enumerate(moves.rows, 1)]
    widths = [max(map(cell_len, column)) for column in zip(*rows, strict=True)]
    rows.insert(1, ["-" * width for width in widths])
    lines = []
    for row in rows:
        padded = (cell + " " * (width - cell_len(cell)) for cell, width in zip(row, widths, strict=True))
        lines.append("  ".join(padded).rstrip() + "\n")
    return "".join(lines)


def binding_powers(grammar: Grammar) -> list[list[str]]:
    """A row for each level. A prefix has no power to compare, and a postfix no right side."""
    table = []
    for precedence, level in enumerate(grammar.levels, 1):
        row: Row = next(row for row in grammar.rows.values() if row.precedence == precedence)
        power = "" if level.kind == "prefix" else str(precedence)
        right_side = "" if level.kind == "postfix" else f"parse({power_of_right_side(row)})"
        table.append([" ".join(level.spellings), level.kind, power, right_side])
    return table


def rule_in_force(record: Record, step: Step | None) -> list[str]:
    """For the stepper, which has no room for descent's whole grammar: the rule of the newest call, if any."""
    call = step.stack[-1] if step and step.stack else None
    if record.formula and record.method == "descent" and isinstance(call, Frame):
        return [f"{call.name} = {ebnf.productions(record.formula.grammar)[call.name]} ;"]
    return []
