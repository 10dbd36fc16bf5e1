"""A record as GitHub-flavoured Markdown, for lecture notes."""

import re
from collections.abc import Iterable, Sequence

from sya_expr.lexer import Token
from sya_expr.tracing.formulas import side_by_side
from sya_expr.tracing.record import MOST_ARGUMENTS, Record
from sya_expr.views import labels


def _fence(text: str, least: int) -> str:
    """More backquotes than `text` has in a row."""
    return "`" * max([least, *(len(run) + 1 for run in re.findall("`+", text))])


def code(text: str) -> str:
    fence, padding = _fence(text, 1), " " * ("`" in text)
    return fence + padding + text + padding + fence if text else ""


def tokens(items: Iterable[Token]) -> str:
    return code(" ".join(labels.of_token(token) for token in items))


def table(
    rows: Iterable[list[str]], head: Sequence[str] = ("Token", "Action", "Output", "Stack", "Reason")
) -> str:
    lines = [head, ["---"] * len(head), *rows]
    return "\n".join("| " + " | ".join(cell.replace("|", r"\|") for cell in line) + " |" for line in lines)


def steps(record: Record) -> str:
    return table(
        [
            tokens([step.token]) if step.token else "end",
            step.action,
            tokens(record.rpn[: step.output_size]),
            tokens(step.stack),
            step.reason,
        ]
        for step in record.steps
    )


def tree(record: Record) -> str:
    text = "\n".join(
        f"{guides}{labels.of_token(node.token)}  {labels.of_outcome(record, node)}".rstrip()
        for root in record.trees
        for guides, node, _ in labels.outline(root, MOST_ARGUMENTS)
    )
    return f"{_fence(text, 3)}text\n{text}\n{_fence(text, 3)}"


def result(record: Record) -> str:
    word, text = labels.result_parts(record)
    return f"**{word}:** {code(text)}{labels.of_status(record)}"


def render(record: Record) -> str:
    paragraphs = [
        f"## {code(labels.of_command(record) + labels.of_arguments(record))}",
        f"{labels.of_parser(record)}." if record.formula else f"In the {labels.of_dialect(record)}.",
        steps(record),
    ]
    if record.others:
        rows = ([tokens([moment.token]), *map(tokens, moment.stacks)] for moment in side_by_side(record))
        paragraphs.append(table(rows, ["After", "Yard's stack", "Descent's calls", "Pratt's calls"]))
    if record.rpn:
        paragraphs += [f"**RPN:** {tokens(record.rpn)}", tree(record)]
    if pointer := "\n".join(labels.pointer(record)):
        paragraphs.append(f"{_fence(pointer, 3)}text\n{pointer}\n{_fence(pointer, 3)}")
    return "\n\n".join([*paragraphs, result(record)]) + "\n"
