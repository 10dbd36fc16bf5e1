"""Exercises to hand out, with their answer key: as Markdown, or as a page that prints well."""

from html import escape
from typing import NamedTuple

from sya_expr.teaching.choices import CHOICES, choices_for
from sya_expr.tracing.record import Record
from sya_expr.views import labels, markdown

_TITLE = "Shunting-yard exercises"
_TASK = "Fill in a row for each move, with the stack's top on the right. Then give the RPN and value."
_COLUMNS = ("Token", "Action", "Output", "Stack", "Reason")
_KINDS = {
    "left": "from the left",
    "right": "from the right",
    "none": "do not chain",
    "prefix": "before their operand",
    "postfix": "after their operand",
    "keyword": "before their operands",
}
_STYLE = """
@page { margin: 15mm; }
body { max-width: 48rem; margin: auto; font: 11pt/1.3 system-ui, sans-serif; }
h1 { margin: 0 0 .3em; font-size: 17pt; }
h2 { margin: 1em 0 .4em; font-size: 12pt; }
h2 code { margin-left: 1em; font-size: 14pt; }
section { break-inside: avoid; }
table { width: 99.5%; border-collapse: collapse; }
th, td { padding: 0 .4em; border: 1px solid #777; text-align: left; }
.blank td { height: 7mm; }
.blank th:nth-child(-n + 2) { width: 11%; }
.rules { display: flex; gap: 2em; font-size: 10pt; }
.rules > * { flex: 1; margin: 0; }
.answers { display: flex; gap: 2em; }
.answers span { flex: 1; padding-top: .3em; border-bottom: 1px solid #777; }
.key { font-size: 9.5pt; }
.sheet + .key { break-before: page; }
"""


class Handout(NamedTuple):
    sheet: str
    key: str
    both: str


def _precedence(records: list[Record]) -> list[tuple[str, str]]:
    """The levels that the exercises use, tightest first."""
    used = {(token.kind == "prefix", token.text) for record in records for token in record.rpn}
    levels = [line.split(maxsplit=1) for line in reversed(labels.of_grammar(records[0]).splitlines())]
    return [
        (signs, _KINDS[kind])
        for kind, signs in levels
        if any((kind == "prefix", sign) in used for sign in signs.split())
    ]


def as_markdown(records: list[Record], subtitle: str) -> Handout:
    sheet = [
        f"# {_TITLE}",
        subtitle,
        f"{_TASK} The actions are:",
        "\n".join(f"- **{action}**: {CHOICES[action]}" for action in choices_for(records)),
        markdown.table(
            ([markdown.code(signs), kind] for signs, kind in _precedence(records)),
            ["Tightest first", "They go"],
        ),
    ]
    key = ["# Answer key", subtitle]
    for number, record in enumerate(records, 1):
        expression = markdown.code(labels.of_arguments(record))
        blanks = markdown.table([["&nbsp;"] * 5] * record.steps.total)  # an empty row would have no height
        sheet += [f"## Exercise {number}", expression, blanks, "**RPN:**", "**Value:**"]
        rpn = f"**RPN:** {markdown.tokens(record.rpn)}"
        key += [f"## Answer {number}", expression, markdown.steps(record), rpn, markdown.result(record)]
    first, second = "\n\n".join(sheet) + "\n", "\n\n".join(key) + "\n"
    return Handout(first, second, f'{first}\n<div style="break-before: page"></div>\n\n{second}')


def _code(*texts: str) -> str:
    return f"<code>{escape(' '.join(texts))}</code>"


def _table(head: tuple[str, ...], rows: list[list[str]], kind: str = "") -> str:
    lines = [
        "".join(f"<th>{name}</th>" for name in head),
        *("".join(f"<td>{cell}</td>" for cell in row) for row in rows),
    ]
    return f'<table class="{kind}">\n' + "".join(f"<tr>{line}</tr>\n" for line in lines) + "</table>"


def _answer(record: Record) -> str:
    rows = [
        [
            _code(labels.of_token(step.token)) if step.token else "end",
            step.action,
            _code(*map(labels.of_token, record.rpn[: step.output_size])),
            _code(*map(labels.of_token, step.stack)),
            "".join(
                _code(part) if at % 2 else escape(part) for at, part in enumerate(step.reason.split("`"))
            ),
        ]
        for step in record.steps
    ]
    rpn, value = _code(*map(labels.of_token, record.rpn)), _code(labels.result_parts(record)[1])
    return f"{_table(_COLUMNS, rows)}<p><b>RPN:</b> {rpn} &emsp; <b>Value:</b> {value}</p>"


def as_page(records: list[Record], subtitle: str) -> Handout:
    actions = "".join(f"<li><b>{action}</b>: {CHOICES[action]}</li>" for action in choices_for(records))
    precedence = _table(
        ("Tightest first", "They go"), [[_code(signs), kind] for signs, kind in _precedence(records)]
    )
    sheet = f'<h1>{_TITLE}</h1><p class="answers"><span>Name:</span><span>Date:</span></p>'
    sheet += f"<p>{subtitle} {_TASK}</p>"
    sheet += f'<div class="rules"><ul>{actions}</ul><div>{precedence}</div></div>\n'
    key = f"<h1>Answer key</h1><p>{subtitle}</p>\n"
    for number, record in enumerate(records, 1):
        expression, blanks = (
            _code(labels.of_arguments(record)),
            _table(_COLUMNS, [[""] * 5] * record.steps.total, "blank"),
        )
        sheet += f"<section><h2>Exercise {number} {expression}</h2>{blanks}"
        sheet += '<p class="answers"><span>RPN:</span><span>Value:</span></p></section>\n'
        key += f"<section><h2>Answer {number} {expression}</h2>{_answer(record)}</section>\n"
    head = f'<!DOCTYPE html>\n<html lang="en">\n<meta charset="utf-8">\n<title>{_TITLE}</title>\n'
    head += f"<style>{_STYLE}</style>\n"
    sheet, key = f'<div class="sheet">{sheet}</div>\n', f'<div class="key">{key}</div>\n'
    return Handout(head + sheet, head + key, head + sheet + key)
