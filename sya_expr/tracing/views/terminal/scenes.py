"""One state of a record, drawn with rich for the stepper and the quiz."""

from collections.abc import Sequence

from rich.text import Text

from sya_expr.formulas import PARSERS, READABLE
from sya_expr.lexer import Token
from sya_expr.tracing.formulas import in_reading_order, side_by_side
from sya_expr.tracing.patterns import study
from sya_expr.tracing.record import MOST_ARGUMENTS, Instruction, Record, Step
from sya_expr.tracing.views import labels, tables
from sya_expr.tracing.views.terminal.dumps import chip, outcome, result, tail
from sya_expr.tracing.views.terminal.screen import heading, prose
from sya_expr.tree import grow
from sya_expr.visible import labelled

_MARGIN = 10


def _row(name: str, content: Text, margin: int = _MARGIN) -> Text:
    return Text.assemble((f"  {name:<{margin - 2}}", "aside"), content)


def _head(chips: Sequence[Text], width: int) -> Text:
    line = Text()
    for position, item in enumerate(chips):
        if position and line.cell_len + item.cell_len > width - (11 if position < len(chips) - 1 else 0):
            return line.append(f"[{len(chips) - position} more]", "aside")
        line.append(item).append(" ")
    return line


def yard(record: Record, moves: int, width: int) -> list[Text]:
    """The input, the stack and any output after so many `moves`."""
    step = record.steps.head[moves - 1] if moves else None
    taken = step.taken if step else 0
    *outputs, stack = tables.tracks(record, step)
    margin = max(_MARGIN, len(stack.name) + 4)
    width -= margin

    waiting = [chip(token) for token in stack.tokens[-40:]]
    if step and waiting and step.culprit is stack.tokens[-1]:
        waiting[-1].stylize("reverse red")
    stack_line = tail(waiting, stack.total, width - 8)
    if waiting:
        stack_line.append("  <- top", "aside")

    rows = {"input": _head([chip(token) for token in in_reading_order(record)[taken:]], width)}
    rows[stack.name] = stack_line
    for name, calls in _other_parsers(record, taken).items():
        rows[name] = tail([chip(call) for call in calls], len(calls), width)
    for track in outputs:
        rows[track.name] = tail([chip(token) for token in track.tokens[-40:]], track.total, width)
    return [_row(name, line, margin) for name, line in rows.items()]


def _other_parsers(record: Record, taken: int) -> dict[str, list[Token]]:
    if not record.others:
        return {}
    states = side_by_side(record)[:taken]
    stacks = states[-1].stacks if states else [[] for _ in PARSERS]
    by_parser = dict(zip(PARSERS, stacks, strict=True))
    del by_parser["yard"]  # it has its own row
    return by_parser


def _machine(record: Record, executed: int, width: int) -> list[Text]:
    stack = labels.of_values(record.instructions.head[executed - 1])
    width -= _MARGIN
    return [
        _row("to run", _head([chip(token) for token in record.output[executed:]], width)),
        _row("running", chip(record.output[executed - 1])),
        _row(
            "values",
            tail([Text(label, "value") for label in stack[-40:]], len(stack), width),
        ),
    ]


def _tree(record: Record, built: int, executed: int, width: int, height: int) -> list[Text]:
    """The nodes built so far, with the values known so far, scrolled to the newest of them."""
    positions = {token.index: position for position, token in enumerate(record.output)}
    fancy = record.context.locale.encoding == "utf-8"
    lines: list[tuple[int, Text]] = []
    newest = record.output[(executed or built) - 1].index if built else None
    focus = 0
    trees = record.formula.trees(record.output[:built]) if record.formula else grow(record.output[:built])
    for root in trees:
        for guides, node, _ in labels.outline(root, MOST_ARGUMENTS, fancy):
            position = positions[node.token.index]
            line = Text.assemble((guides, "aside"), chip(node.token))
            if position < executed:
                line.append(outcome(record, node))
            if node.token.index == newest:
                focus = len(lines)
            lines.append((len(guides), line))
    first = max(0, min(focus - height // 2, len(lines) - height))
    shift = max(0, lines[focus][0] - width // 2) if lines else 0
    window = [
        Text.assemble(("> " if built and number == focus else "  ", "warning"), line[shift:])
        for number, (_, line) in enumerate(lines[first : first + height], first)
    ]
    if len(window) < len(lines) and height > 2:
        more = Text("  ...", "aside")
        window[0], window[-1] = (
            more if first else window[0],
            more if first + height < len(lines) else window[-1],
        )
    return window


def _title(record: Record, width: int, is_last: bool) -> list[Text]:
    if not record.formula:
        return [
            Text.assemble(("expr ", "heading"), _head([chip(token) for token in record.tokens], width - 5)),
            Text(),
        ]
    text, caret = (is_last and labels.of_place(record)) or (labels.of_arguments(record), "")
    return [Text(text, "heading"), Text(caret, "error")]


def last_frame(record: Record) -> int:
    return record.steps.total + len(record.replayed) + 1


def _story(record: Record, event: Step | Instruction | None) -> Text:
    if event:
        style = "error" if event.action == "error" else "warning"
        return Text.assemble((event.action + ": ", style), prose(event.reason))
    if not record.formula:
        remark = "each argument is a token"
    elif record.is_read_backwards:
        remark = labels.of_direction(record)
    else:
        remark = "the scanner has made the tokens"
    return Text.assemble(("start: ", "warning"), remark)


def _notes(record: Record, step: Step | None, done: Instruction | None) -> list[str]:
    if not done:
        return tables.rule_in_force(record, step)
    if not record.is_parsed:
        return [labels.DETOUR]
    if done.search:
        return [labels.of_match(study(*done.search, record.context))]
    return ["; ".join(labels.of_conversion(*conversion) for conversion in done.conversions)]


def _last_notes(record: Record) -> list[str]:
    if summary := labels.summary(record):
        return labelled({name: summary[name] for name in READABLE})
    return [labels.of_match(study(*search, record.context)) for search in record.searches[-1:]]


def frame(record: Record, number: int, width: int, height: int) -> list[Text]:
    """Frame 0 is the start. Then come the yard's moves, the machine's instructions, and the result."""
    moves = min(number, record.steps.total)
    step = record.steps.head[moves - 1] if moves else None
    is_last = number == last_frame(record)
    executed = 0 if is_last and step and step.action == "error" else min(number - moves, len(record.replayed))
    done = record.instructions.head[executed - 1] if executed else None
    notes = _last_notes(record) if is_last else _notes(record, step, done)

    lines = [
        *_title(record, width, is_last),
        heading(
            "Stack machine" if done else labels.of_parser(record),
            f"step {number} of {last_frame(record)}, {labels.of_dialect(record)}".removesuffix(", "),
        ),
        *(_machine(record, executed, width) if done else yard(record, moves, width)),
        Text(),
        result(record) if is_last else _story(record, done or step),
        *(Text(note, "aside") for note in notes or [""]),
        Text(),
        heading("Syntax tree"),
    ]
    built = step.output_size if step else 0
    room = max(height - len(lines), 0)
    return lines + _tree(record, built, executed or record.executed_by(step), width, room)
