"""Exercises to hand out, with their answer key: as Markdown, or as a page that prints well."""

from collections.abc import Sequence
from html import escape
from typing import NamedTuple

from sya_expr.teaching import tasks
from sya_expr.teaching.tasks import CHOICES, choices_for
from sya_expr.tracing.record import Record
from sya_expr.tracing.views import labels, markdown, tables

_PRECEDENCE = ("Loosest first", "They go")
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


def as_markdown(records: list[Record], subtitle: str) -> Handout:
    sheet = [
        f"# {tasks.title(records[0])}",
        subtitle,
        f"{tasks.instructions(records)} The actions are:",
        "\n".join(f"- **{action}**: {CHOICES[action]}" for action in choices_for(records)),
    ]
    if levels := tasks.precedence(records):
        sheet.append(markdown.table(([markdown.code(signs), kind] for signs, kind in levels), _PRECEDENCE))
    key = ["# Answer key", subtitle]
    for number, record in enumerate(records, 1):
        expression = markdown.code(labels.of_arguments(record))
        moves, answers = tables.of_steps(record), tasks.answers(record)
        blank_row = ["&nbsp;"] * len(moves.head)  # an empty one would have no height
        blanks = markdown.table([blank_row] * len(moves.rows), moves.head)
        sheet += [f"## Exercise {number}", expression, blanks, *(f"**{name}:**" for name in answers)]
        key += [f"## Answer {number}", expression, markdown.moves(moves)]
        key += [f"**{name}:** {markdown.code(text)}" for name, text in answers.items()]
    first, second = ("\n\n".join(filter(None, paragraphs)) + "\n" for paragraphs in (sheet, key))
    return Handout(first, second, f'{first}\n<div style="break-before: page"></div>\n\n{second}')


def _code(text: str) -> str:
    return f"<code>{escape(text)}</code>"


def _prose(sentence: str) -> str:
    """Every other part of it stands in backquotes."""
    return "".join(_code(part) if at % 2 else escape(part) for at, part in enumerate(sentence.split("`")))


def _table(head: Sequence[str], rows: list[list[str]], kind: str = "") -> str:
    lines = [
        "".join(f"<th>{name}</th>" for name in head),
        *("".join(f"<td>{cell}</td>" for cell in row) for row in rows),
    ]
    return f'<table class="{kind}">\n' + "".join(f"<tr>{line}</tr>\n" for line in lines) + "</table>"


def _blanks(moves: tables.Moves, answers: dict[str, str]) -> str:
    grid = _table(moves.head, [[""] * len(moves.head)] * len(moves.rows), "blank")
    lines = "".join(f"<span>{name}:</span>" for name in answers)
    return f'{grid}<p class="answers">{lines}</p>'


def _answer(moves: tables.Moves, answers: dict[str, str]) -> str:
    rows = [move.cells(_code, _prose) for move in moves.rows]
    lines = (f"<b>{name}:</b> {_code(text)}" for name, text in answers.items())
    return f"{_table(moves.head, rows)}<p>{' &emsp; '.join(lines)}</p>"


def as_page(records: list[Record], subtitle: str) -> Handout:
    title = tasks.title(records[0])
    actions = "".join(f"<li><b>{action}</b>: {CHOICES[action]}</li>" for action in choices_for(records))
    levels = [[_code(signs), kind] for signs, kind in tasks.precedence(records)]
    precedence = f"<div>{_table(_PRECEDENCE, levels)}</div>" if levels else ""
    sheet = f'<h1>{title}</h1><p class="answers"><span>Name:</span><span>Date:</span></p>'
    sheet += f"<p>{subtitle} {_prose(tasks.instructions(records))}</p>"
    sheet += f'<div class="rules"><ul>{actions}</ul>{precedence}</div>\n'
    key = f"<h1>Answer key</h1><p>{subtitle}</p>\n"
    for number, record in enumerate(records, 1):
        expression = _code(labels.of_arguments(record))
        moves, answers = tables.of_steps(record), tasks.answers(record)
        sheet += f"<section><h2>Exercise {number} {expression}</h2>{_blanks(moves, answers)}</section>\n"
        key += f"<section><h2>Answer {number} {expression}</h2>{_answer(moves, answers)}</section>\n"
    head = f'<!DOCTYPE html>\n<html lang="en">\n<meta charset="utf-8">\n<title>{title}</title>\n'
    head += f"<style>{_STYLE}</style>\n"
    sheet, key = f'<div class="sheet">{sheet}</div>\n', f'<div class="key">{key}</div>\n'
    return Handout(head + sheet, head + key, head + sheet + key)
