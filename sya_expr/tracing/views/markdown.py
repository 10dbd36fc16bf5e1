"""A record as GitHub-flavoured Markdown, for lecture notes."""

import re
from collections.abc import Iterable, Sequence

from sya_expr.formulas import ebnf
from sya_expr.lexer import Token
from sya_expr.tracing.formulas import side_by_side
from sya_expr.tracing.record import MOST_ARGUMENTS, Record
from sya_expr.tracing.views import labels, tables


def _fence(text: str, least: int) -> str:
    """More backquotes than `text` has in a row."""
    return "`" * max([least, *(len(run) + 1 for run in re.findall("`+", text))])


def code(text: str) -> str:
    fence, padding = _fence(text, 1), " " * ("`" in text)
    return fence + padding + text + padding + fence if text else ""


def tokens(items: Iterable[Token]) -> str:
    return code(" ".join(labels.of_token(token) for token in items))


def table(rows: Iterable[Sequence[str]], head: Sequence[str]) -> str:
    lines = [head, ["---"] * len(head), *rows]
    return "\n".join("| " + " | ".join(cell.replace("|", r"\|") for cell in line) + " |" for line in lines)


def _cells(move: tables.Move) -> list[str]:
    return move.cells(code, prose=str)  # a reason's backquotes are Markdown already


def moves(source: tables.Moves) -> str:
    return table(map(_cells, source.rows), source.head)


def numbered_moves(source: tables.Moves) -> str:
    rows = ([str(number), *_cells(move)] for number, move in enumerate(source.rows, 1))
    return table(rows, ["Step", *source.head])


def block(lines: Iterable[str]) -> str:
    text = "\n".join(lines)
    return f"{_fence(text, 3)}text\n{text}\n{_fence(text, 3)}"


def tree(record: Record) -> str:
    return block(
        f"{guides}{labels.of_token(node.token)}  {labels.of_outcome(record, node)}".rstrip()
        for root in record.trees
        for guides, node, _ in labels.outline(root, MOST_ARGUMENTS)
    )


def result(record: Record) -> str:
    word, text = labels.result_parts(record)
    return f"**{word}:** {code(text)}{labels.of_status(record)}"


def _rules(record: Record) -> list[str]:
    """What the parser goes by, where that is more than the table of precedence."""
    if record.formula and record.method == "descent":
        return [block(ebnf.lines(record.formula.grammar))]
    if record.formula and record.method == "pratt":
        rows = (
            [code(operators), *rest] for operators, *rest in tables.binding_powers(record.formula.grammar)
        )
        return [table(rows, [name.capitalize() for name in tables.BINDING_POWERS])]
    return []


def render(record: Record) -> str:
    how = f"{labels.of_parser(record)}: {labels.of_direction(record)}."
    paragraphs = [
        f"## {code(labels.of_command(record) + labels.of_arguments(record))}",
        how if record.formula else f"In the {labels.of_dialect(record)}.",
        *_rules(record),
        moves(tables.of_steps(record)),
    ]
    if record.others:
        rows = ([tokens([state.token]), *map(tokens, state.stacks)] for state in side_by_side(record))
        paragraphs.append(table(rows, ["After", "Yard's stack", "Descent's calls", "Pratt's calls"]))
    if record.method == "polish" and record.replayed:
        paragraphs += ["Evaluation.", moves(tables.of_instructions(record))]
    if summary := labels.summary(record):
        items = (f"- **{name.capitalize()}:** {code('; '.join(lines))}" for name, lines in summary.items())
        paragraphs += [tree(record), "\n".join(items)]
    elif record.output:
        paragraphs += [f"**RPN:** {tokens(record.rpn)}", tree(record)]
    if pointer := labels.of_place(record):
        paragraphs.append(block(pointer))
    return "\n\n".join([*paragraphs, result(record)]) + "\n"
