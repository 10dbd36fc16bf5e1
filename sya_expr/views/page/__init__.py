"""A record as a page. Its script parses nothing: it replays what is listed here."""

import json
from html import escape
from pathlib import Path
from string import Template

from sya_expr.formulas.recursion import Frame
from sya_expr.formulas.spelling import polish_words
from sya_expr.lexer import MARKER, Token
from sya_expr.tracing.formulas import in_reading_order, operands_after, side_by_side
from sya_expr.tracing.patterns import study
from sya_expr.tracing.record import Instruction, Record, Step
from sya_expr.tracing.terms import TERM
from sya_expr.views import graphs, labels, tables
from sya_expr.views.page import listings
from sya_expr.visible import escape as visible
from sya_expr.visible import show

_FOLDER = Path(__file__).parent


def _wagon(token: Token, depth: int = 0) -> str:
    """The name of a token on the page. A marker, a call and a term are wagons of their own."""
    if isinstance(token, Frame):
        return f"call {depth} {token.text}"
    if token.kind == TERM:
        return f"term {token.index}"
    return f"{token.index}?" if token.kind == MARKER else str(token.index)


def _listing(record: Record) -> listings.Listing:
    if not record.formula:
        return [
            line for line in listings.YARD if line[1] not in ("postfix", "pop-function")
        ] + listings.ONLY_IN_EXPR
    if record.method == "polish":
        return listings.PREFIX if record.is_read_backwards else listings.POSTFIX
    return listings.BY_METHOD.get(record.method, listings.YARD)


def _holds(call: Token, index: int | None) -> bool:
    return isinstance(call, Frame) and call.holds is not None and call.holds.index == index


def _step(step: Step, record: Record) -> dict[str, object]:
    culprit = step.culprit.index if step.culprit else None
    if record.formula and record.error and step.action == "error":
        culprit = record.error.index
    stack = tables.tracks(record, step)[-1].tokens
    operands = operands_after(step, record) if record.method == "two-stack" else []
    return {
        "action": step.action,
        "inHand": step.token and step.token.index,
        "culprit": culprit,
        "faulty": [_wagon(call, depth) for depth, call in enumerate(step.stack) if _holds(call, culprit)]
        or [str(culprit)],
        "line": next(
            (at for at, (_, rules) in enumerate(_listing(record)) if step.rule in rules.split()), None
        ),
        "stack": [_wagon(token, depth) for depth, token in enumerate(stack)],
        "outputSize": step.output_size,
        "operands": [_wagon(term) for term in operands],
        "executed": record.executed_by(step),
        "notes": tables.rule_in_force(record, step),
        "taken": step.taken,
        "reason": step.reason,
    }


def _instruction(done: Instruction, record: Record) -> dict[str, object]:
    notes = [labels.of_conversion(*conversion) for conversion in done.conversions]
    data: dict[str, object] = {
        "action": done.action,
        "stack": labels.of_values(done, 40),
        "notes": notes if record.is_parsed else [labels.DETOUR],
        "reason": done.reason,
    }
    if done.search:
        found = study(*done.search, record.context)
        parts = [
            [
                "  " * part.depth + visible(part.text),
                part.meaning,
                show(found.subject[slice(*part.span)], 80, True) if part.span else "",
            ]
            for part in found.parts
        ]
        title = f"{show(found.subject, 200)} : {show(found.pattern, 600)}"
        data["match"] = {
            "title": title,
            "parts": parts,
            "verdict": labels.of_match(found),
            "failed": found.end is None,
        }
    return data


def _words(record: Record) -> list[str]:
    """For the heading. In postfix and prefix, a token cannot be read without its mark."""
    if record.method == "polish":
        return [show(word, 200) for word in polish_words(record.tokens)]
    return [show(arg, 200) for arg in record.args]


def replay_data(record: Record) -> dict[str, object]:
    tokens = in_reading_order(record)
    wagons = {
        _wagon(token): token for token in tokens + [each for each in record.output if each.kind == MARKER]
    }
    for step in record.steps:
        wagons |= {_wagon(token, depth): token for depth, token in enumerate(step.stack)}
        wagons |= {_wagon(term): term for term in operands_after(step, record)}
    *outputs, stack = tables.tracks(record, None)
    instructions = list(record.instructions) if record.computes_as_it_reads else record.replayed
    moments = side_by_side(record) if record.others else None
    return {
        "command": labels.of_command(record).strip(),
        "parser": " · ".join(filter(None, [labels.of_parser(record), labels.of_dialect(record)])),
        "stackName": stack.name.title(),
        "outputName": outputs[0].name.title() if outputs else "",
        "input": [_wagon(token) for token in tokens],
        "grammar": labels.of_grammar(record),
        "listing": [text for text, _ in _listing(record)],
        "wagons": {
            name: {"label": labels.of_token(token, 30), "kind": token.kind} for name, token in wagons.items()
        },
        "args": _words(record),
        "tapeName": "Backwards" if record.is_read_backwards else "RPN",
        "rpn": [{"wagon": _wagon(t), "label": labels.of_token(t, 40), "kind": t.kind} for t in record.output],
        "steps": [_step(step, record) for step in record.steps],
        "instructions": [_instruction(done, record) for done in instructions],
        "replayed": len(record.replayed),
        "beside": moments
        and [
            [" ".join(map(labels.of_token, row)) for row in ([each.token], *each.stacks)] for each in moments
        ],
        "tree": graphs.svg(record, captioned=False),
        "result": labels.of_result(record),
        "summary": [[name, "\n".join(lines)] for name, lines in labels.summary(record).items()],
        "pointer": labels.of_place(record),
        "failed": record.error is not None,
    }


def as_script(data: object) -> str:
    """With no "<" in it, no text can end the script element."""
    return json.dumps(data, separators=(",", ":")).replace("<", "\\u003c")


def assemble(title: str, data: object, **additions: str) -> str:
    """The page around a record. The playground fills the template's other blanks with `additions`."""
    blanks = dict.fromkeys(["policy", "more_style", "header", "footer"], "") | {
        "more_script": "load(ready, 0);"
    }
    return Template((_FOLDER / "page.html").read_text("utf-8")).substitute(
        blanks | additions,
        title=escape(title),
        style=(_FOLDER / "page.css").read_text("utf-8"),
        record=as_script(data),
        script=(_FOLDER / "replay.js").read_text("utf-8"),
    )


def render(record: Record) -> str:
    return assemble(labels.of_command(record) + labels.of_arguments(record)[:80], replay_data(record))
