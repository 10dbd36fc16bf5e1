"""One moment of a record, drawn with rich for the stepper and the quiz."""

from collections.abc import Sequence

from rich.text import Text

from sya_expr.formulas import PARSERS
from sya_expr.tracing.formulas import side_by_side
from sya_expr.tracing.patterns import study
from sya_expr.tracing.record import MOST_ARGUMENTS, Record
from sya_expr.tree import grow
from sya_expr.views import labels
from sya_expr.views.terminal.dumps import chip, outcome, result, tail
from sya_expr.views.terminal.screen import heading, prose

_MARGIN = 10


def _row(name: str, content: Text) -> Text:
    return Text.assemble((f"  {name:<{_MARGIN - 2}}", "aside"), content)


def _head(chips: Sequence[Text], width: int) -> Text:
    line = Text()
    for position, item in enumerate(chips):
        if position and line.cell_len + item.cell_len > width - (11 if position < len(chips) - 1 else 0):
            return line.append(f"[{len(chips) - position} more]", "aside")
        line.append(item).append(" ")
    return line


def yard(record: Record, moves: int, width: int) -> list[Text]:
    """The input, the stack and the output after so many `moves`."""
    step = record.steps.head[moves - 1] if moves else None
    unread, stack, size = (step.unread, step.stack, step.output_size) if step else (0, [], 0)
    width -= _MARGIN
    waiting = [chip(token) for token in stack[-40:]]
    if step and waiting and step.culprit is stack[-1]:
        waiting[-1].stylize("reverse red")
    moments = side_by_side(record)[:unread] if record.others else []
    others = zip(PARSERS[1:], moments[-1].stacks[1:] if moments else [[]] * len(record.others), strict=False)
    return [
        _row("input", _head([chip(token) for token in record.tokens[unread:]], width)),
        _row(
            labels.of_stack(record),
            tail(waiting, len(stack), width - 8).append("  <- top" * bool(stack), "aside"),
        ),
        *(_row(name, tail(list(map(chip, calls)), len(calls), width)) for name, calls in others),
        _row("output", tail([chip(token) for token in record.rpn[:size][-40:]], size, width)),
    ]


def _machine(record: Record, executed: int, width: int) -> list[Text]:
    stack = record.instructions.head[executed - 1].stack
    width -= _MARGIN
    return [
        _row("to run", _head([chip(token) for token in record.rpn[executed:]], width)),
        _row("running", chip(record.rpn[executed - 1])),
        _row(
            "values",
            tail([Text(labels.of_value(value), "value") for value in stack[-40:]], len(stack), width),
        ),
    ]


def _tree(record: Record, built: int, executed: int, width: int, height: int) -> list[Text]:
    """The nodes built so far, with the values known so far, scrolled to the newest of them."""
    positions = {token.index: position for position, token in enumerate(record.rpn)}
    fancy = record.context.locale.encoding == "utf-8"
    lines: list[tuple[int, Text]] = []
    newest = record.rpn[(executed or built) - 1].index if built else None
    focus = 0
    for root in grow(record.rpn[:built]):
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
    text, caret = (is_last and labels.pointer(record)) or (labels.of_arguments(record), "")
    return [Text(text, "heading"), Text(caret, "error")]


def last_frame(record: Record) -> int:
    return record.steps.total + len(record.replayed) + 1


def frame(record: Record, number: int, width: int, height: int) -> list[Text]:
    """Frame 0 is the start. Then come the yard's moves, the machine's instructions, and the result."""
    moves = min(number, record.steps.total)
    step = record.steps.head[moves - 1] if moves else None
    is_last = number == last_frame(record)
    executed = 0 if is_last and step and step.action == "error" else min(number - moves, len(record.replayed))
    done = record.instructions.head[executed - 1] if executed else None

    notes = [labels.of_conversion(*conversion) for conversion in done.conversions] if done else []
    if done and done.search:
        notes = [labels.of_match(study(*done.search, record.context))]
    if done and not record.is_parsed:
        notes = [labels.DETOUR]
    if is_last:
        story, notes = (
            result(record),
            [labels.of_match(study(*search, record.context)) for search in record.searches[-1:]],
        )
    elif event := done or step:
        style = "error" if event.action == "error" else "warning"
        story = Text.assemble((event.action + ": ", style), prose(event.reason))
    else:
        story = Text.assemble(
            ("start: ", "warning"),
            "the scanner has made the tokens" if record.formula else "each argument is a token",
        )

    lines = [
        *_title(record, width, is_last),
        heading(
            "Stack machine" if done else labels.of_parser(record),
            f"step {number} of {last_frame(record)}, {labels.of_dialect(record)}".removesuffix(", "),
        ),
        *(_machine(record, executed, width) if done else yard(record, moves, width)),
        Text(),
        story,
        Text("; ".join(notes), "aside"),
        Text(),
        heading("Syntax tree"),
    ]
    return lines + _tree(
        record, step.output_size if step else 0, executed, width, max(height - len(lines), 0)
    )
