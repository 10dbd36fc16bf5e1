"""Draws each stage of a record with rich."""

from collections.abc import Callable, Iterator, Sequence

from rich.console import RenderableType
from rich.table import Table
from rich.text import Text

from sya_expr.dialects import GNU
from sya_expr.formulas import PARSERS, ebnf
from sya_expr.formulas.spelling import polish_words
from sya_expr.lexer import FUNCTION, KEYWORD, MARKER, OPERAND, OPERATOR, Token
from sya_expr.tracing.formulas import in_reading_order, side_by_side
from sya_expr.tracing.patterns import study
from sya_expr.tracing.record import Excerpt, Instruction, Item, Record, Step
from sya_expr.tracing.views import labels, tables
from sya_expr.tracing.views.terminal import pattern_dump
from sya_expr.tracing.views.terminal.screen import THEME, Exact, heading, prose, table
from sya_expr.tree import Node
from sya_expr.visible import count, labelled, show

Parts = Iterator[RenderableType]

_DEEPEST = 16
_IN_A_CELL = 12
_MOST_MATCHES = 8
# The tables of a formula are what a student has to write, so they leave out less than those of expr.
_ROOM_IN_A_FORMULA = 120


def chip(token: Token, most: int = labels.LONGEST) -> Text:
    return Text(labels.of_token(token, most), token.kind)


def outcome(record: Record, node: Node) -> Text:
    """What follows a node in a tree."""
    label = labels.of_outcome(record, node)
    return Text(label and f"  {label}", {"skipped": "aside", "fails": "error"}.get(label, "value"))


def tail(chips: Sequence[Text], total: int, width: int) -> Text:
    """As many of the last `chips` as fit in `width`, after a count of the rest of the `total`."""
    shown = list(chips)
    while True:
        rest = [Text(f"[{total - len(shown):,} more]", "aside")] if len(shown) < total else []
        line = Text(" ").join(rest + shown)
        if line.cell_len <= width or len(shown) <= 1:
            return line
        del shown[0]


def _excerpt(record: Record, items: Sequence[Item]) -> Excerpt[Item]:
    excerpt: Excerpt[Item] = Excerpt(brief=record.steps.room is not None)
    for item in items:
        excerpt.append(item)
    return excerpt


def _fill(grid: Table, items: Excerpt[Item], noun: str, row: Callable[[Item], list[Text]]) -> Table:
    for position, item in enumerate(items):
        if items.left_out and position == len(items.head):
            gap = Text(f"... {count(items.left_out, noun)} left out", "aside")
            grid.add_row(*[""] * (len(grid.columns) - 1), gap)
        grid.add_row(*row(item))
    return grid


def describe(record: Record, token: Token) -> str:
    if record.formula:
        row = getattr(token, "operator", None)
        if token.kind == FUNCTION and row:
            return f"column {token.column}, {count(row.arity, 'argument')}"
        if row and record.method != "polish":
            return f"column {token.column}, precedence {row.precedence}"
        return f"column {token.column}"
    if token.kind == OPERAND and token.text == record.context.dialect.quote:
        return "may quote the next token"
    if token.kind == OPERAND:
        return "a string" if record.context.integer(token.text) is None else "an integer"
    if token.kind == OPERATOR:
        return f"precedence {token.operator.precedence}"
    if token.kind == KEYWORD:
        return f"takes {count(token.operator.arity, 'operand')}"
    return ""


def tokens(record: Record) -> Parts:
    def row(token: Token) -> list[Text]:
        detail = Text(describe(record, token), "aside")
        if record.is_culprit(token):
            detail.append("  <- the fault", "error")
        return [Text(str(token.index + 1)), Text(show(token.text, 200), token.kind), Text(token.kind), detail]

    yield heading("Tokens", "" if record.formula else "one for each argument")
    yield _fill(table("#", "text", "kind", ""), _excerpt(record, record.tokens), "token", row)


def _cell(track: tables.Track, record: Record) -> Text:
    if record.formula and record.method not in ("descent", "pratt"):
        return tail([chip(token) for token in track.tokens[-60:]], track.total, _ROOM_IN_A_FORMULA)
    if track.name == "output":
        return tail([chip(token, _IN_A_CELL) for token in track.tokens[-12:]], track.total, 20)
    width = 24 if track.name == "calls" else 14
    return tail([chip(token) for token in track.tokens[-8:]], track.total, width)


def _preamble(record: Record) -> Parts:
    """What a reader of the steps needs beside them."""
    if record.formula and record.method == "descent":
        yield heading("Grammar", ebnf.KEY)
        yield from map(Exact, ebnf.lines(record.formula.grammar))
        yield ""
    elif record.formula and record.method == "pratt":
        yield heading("Binding powers", "parse(N) takes an operator whose power is above N")
        grid = table(*tables.BINDING_POWERS)
        for operators, *rest in tables.binding_powers(record.formula.grammar):
            grid.add_row(Text(operators, "operator"), *map(Text, rest))
        yield grid
        yield ""
    elif record.method == "reversal":
        yield heading("Input, reversed")
        yield Text(" ").join(map(chip, in_reading_order(record)))
        yield ""


def steps(record: Record) -> Parts:
    def row(step: Step) -> list[Text]:
        style = "error" if step.action == "error" else ""
        return [
            Text(str(step.number)),
            chip(step.token, 6) if step.token else Text("end", "aside"),
            Text(step.action, style),
            *(_cell(track, record) for track in tables.tracks(record, step)),
            prose(step.reason, style),
        ]

    yield from _preamble(record)
    yield heading(labels.of_parser(record), labels.of_direction(record))
    names = [track.name for track in tables.tracks(record, None)]
    yield _fill(table("#", "token", "action", *names, "why"), record.steps, "step", row)
    if record.others:
        yield from ["", *three_parsers(record)]


def three_parsers(record: Record) -> Parts:
    yield heading("Three parsers", "the yard's stack, and the calls that hold a token")
    grid = table("after", *PARSERS)
    for state in side_by_side(record):
        grid.add_row(chip(state.token, 6), *(Text(" ").join(map(chip, stack)) for stack in state.stacks))
    yield grid


def rpn(record: Record) -> Parts:
    if record.formula and record.is_parsed:
        is_reversal = record.method == "reversal"
        output = record.output[::-1] if is_reversal else record.output
        words = zip(polish_words(output), output, strict=True)
        yield heading("Prefix", "the output, reversed") if is_reversal else heading("RPN")
        yield Text(" ").join(Text(show(word, 60), token.kind) for word, token in words)
        return
    yield heading("RPN", "" if record.is_parsed else "up to the fault")
    excerpt = _excerpt(record, record.output)
    chips = [chip(token, 60) for token in excerpt]
    if excerpt.left_out:
        chips.insert(len(excerpt.head), Text(f"... {count(excerpt.left_out, 'token')} left out ...", "aside"))
    yield Text(" ").join(chips) if chips else Text("nothing was output", "aside")
    for symbol, truth in ("|", "true"), ("&", "false"):
        if any(token.kind == MARKER and token.text == symbol for token in record.output):
            yield Text(
                f"{symbol}? is a short circuit: if the value before it is {truth}, skip to its {symbol}",
                "aside",
            )


def ast(record: Record) -> Parts:
    yield heading("AST", "" if record.is_parsed else "the parts built before the fault")
    fancy = record.context.locale.encoding == "utf-8"
    lines = _excerpt(
        record, [line for root in record.trees for line in labels.outline(root, _DEEPEST, fancy)]
    )
    for position, (guides, node, hidden) in enumerate(lines):
        if lines.left_out and position == len(lines.head):
            yield Text(f"... {count(lines.left_out, 'line')} left out", "aside")
        line = Text.assemble((guides, "aside"), chip(node.token))
        line.append(outcome(record, node))
        if hidden:
            line.append(f"  ... {count(hidden, 'node')} below", "aside")
        yield line
    if not lines.total:
        yield Text("nothing was built", "aside")


def bare_tree(root: Node) -> Text:
    """For a console that does not have our theme."""
    lines = (
        Text.assemble(
            (guides, "dim"),
            (show(node.token.text), THEME.styles[node.token.kind]),
            f"  ... {hidden:,} more" * bool(hidden),
        )
        for guides, node, hidden in labels.outline(root, 100)
    )
    return Text("\n").join(lines)


def evaluation(record: Record) -> Parts:
    def row(done: Instruction) -> list[Text]:
        style = {"error": "error", "skip": "aside"}.get(done.action, "")
        values = [Text(label, "value") for label in labels.of_values(done, _IN_A_CELL)]
        if record.formula:
            stack = tail(values[-60:], done.depth, _ROOM_IN_A_FORMULA)
        else:
            stack = tail(values[-8:], done.depth, 22)
        notes = [Text(labels.of_conversion(*conversion), "aside") for conversion in done.conversions]
        why = Text("\n").join([prose(done.reason, style), *notes])
        return [
            Text(str(done.number)),
            chip(done.token, 6),
            Text(done.action, style),
            stack,
            why,
        ]

    if not record.formula:
        yield heading("Machine", "strings are in quotes, integers are not")
    else:
        yield heading("Machine", "it runs the prefix from the right" if record.is_read_backwards else "")
    yield _fill(table("#", "token", "action", "stack", "why"), record.instructions, "instruction", row)


def patterns(record: Record) -> Parts:
    if not record.searches:
        yield heading("Pattern", "none was tried")
    searches = record.searches if record.steps.room is None else record.searches[:_MOST_MATCHES]
    for subject, pattern in searches:
        yield from pattern_dump.draw(study(subject, pattern, record.context))
    if len(searches) < len(record.searches):
        yield Text(f"... {count(len(record.searches) - len(searches), 'pattern')} left out", "aside")


def summary(record: Record) -> Parts:
    if rows := labels.summary(record):
        yield heading("Notations")
        yield from map(Exact, labelled(rows))
        yield ""


def title(record: Record) -> Text:
    dialect = "" if record.formula else f"  ({labels.of_dialect(record)})"
    return Text.assemble(
        (labels.of_command(record), "heading"), labels.of_arguments(record), (dialect, "aside")
    )


def result(record: Record) -> Text:
    return Text(labels.of_result(record), "error" if record.error else "value")


STAGES: dict[str, Callable[[Record], Parts]] = {
    "TOKENS": tokens,
    "SYA_STEP": steps,
    "RPN": rpn,
    "AST": ast,
    "EVAL": evaluation,
    "REGEX": patterns,
}


def stages(record: Record, names: Sequence[str]) -> Parts:
    for name in names:
        yield from STAGES[name](record)
        yield ""


def brief_report(record: Record, names: Sequence[str]) -> Parts:
    """The stages alone. The dialect is named only if it is not the default."""
    if record.context.dialect is not GNU:
        yield Text(f"In the {labels.of_dialect(record)}", "aside")
    yield from stages(record, names)


def report(record: Record, names: Sequence[str] | None = None) -> Parts:
    """The stages, between the arguments and the result. By default, all that have something to show."""
    yield title(record)
    yield ""
    has_nothing = {
        "RPN": record.method in ("polish", "two-stack"),
        "EVAL": record.formula and not record.replayed,
        "REGEX": not record.searches,
    }
    yield from stages(record, names or [name for name in STAGES if not has_nothing.get(name)])
    yield from summary(record)
    yield from (
        Text(line, style) for line, style in zip(labels.of_place(record), ("", "error"), strict=False)
    )
    yield result(record)
