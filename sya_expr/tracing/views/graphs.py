"""The tree with each node's value, as Graphviz DOT and as SVG."""

import textwrap
from html import escape

from sya_expr.lexer import PREFIX
from sya_expr.tracing.record import Record
from sya_expr.tracing.views import labels
from sya_expr.tracing.views.layout import tidy
from sya_expr.tracing.views.pointer import cell_len
from sya_expr.tree import Node, walk

# The fill and the outline of each look.
_COLOURS = {
    "operand": ("#e0f2fe", "#0369a1"),
    "operator": ("#fae8ff", "#a21caf"),
    "keyword": ("#e0e7ff", "#4338ca"),
    "prefix": ("#fae8ff", "#a21caf"),
    "postfix": ("#fae8ff", "#a21caf"),
    "function": ("#e0e7ff", "#4338ca"),
    "skipped": ("#f4f4f5", "#a1a1aa"),
    "fails": ("#fee2e2", "#b91c1c"),
}
_FONT = "ui-monospace, 'DejaVu Sans Mono', Menlo, Consolas, monospace"
_BIG, _SMALL = 18, 14
_EM = 0.61  # the width of a monospace character, as a share of its size
_ROW, _MARGIN, _LINE = 76, 16, 20


def _look(record: Record, node: Node, most: int = 14) -> tuple[str, str, str]:
    """The name of a node's colours, its label, and the line below that."""
    outcome = labels.of_outcome(record, node)
    look = outcome if outcome in _COLOURS else node.token.kind
    label = node.token.text if node.token.kind == PREFIX else labels.of_token(node.token, most)
    return look, label, outcome.replace("->", "=", 1) if node.children else ""


def _captions(record: Record) -> list[str]:
    below = ", ".join(filter(None, [labels.of_result(record), labels.of_dialect(record)]))
    return [labels.of_command(record) + labels.of_arguments(record), below]


def _dot_string(*lines: str) -> str:
    escaped = (line.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;") for line in lines if line)
    return '"' + "\\n".join(escaped) + '"'


def dot(record: Record) -> str:
    caption = [line for text in _captions(record) for line in textwrap.wrap(text, 80, max_lines=4)]
    lines = [
        f'graph [ordering=out, fontname="monospace", label={_dot_string(*caption)}];',
        'node [shape=box, style="rounded,filled", fontname="monospace"];',
        "edge [arrowhead=none];",
    ]
    for root in record.trees:
        for node, _, _ in walk(root):
            look, *label = _look(record, node)
            fill, outline = _COLOURS[look]
            name = f"n{node.token.index}"
            lines.append(f'{name} [label={_dot_string(*label)}, fillcolor="{fill}", color="{outline}"];')
            lines.extend(f"{name} -> n{child.token.index};" for child in node.children)
    return "digraph expr {\n" + "".join(f"  {line}\n" for line in lines) + "}\n"


def _text(text: str, x: float, y: float, size: int, role: str, colour: str) -> str:
    return (
        f'<text class="{role}" x="{x:.0f}" y="{y:.0f}" font-size="{size}" fill="{colour}" '
        f'xml:space="preserve">{escape(text, quote=False)}</text>'
    )


def svg(record: Record, captioned: bool = True) -> str:
    most = 14 if captioned else 40  # a page can scroll

    def width_of(node: Node) -> float:
        _, label, below = _look(record, node, most)
        return max(cell_len(label) * _BIG * _EM, cell_len(below) * _SMALL * _EM, 20) + 20

    places, tree_width = tidy(record.trees, width_of, gap=14)
    columns = max(int(tree_width / (_SMALL * _EM)), 60)
    title, result = (textwrap.wrap(text, columns, max_lines=4) * captioned for text in _captions(record))
    width = max([tree_width, *(cell_len(line) * _SMALL * _EM for line in title + result)]) + 2 * _MARGIN
    top = _MARGIN + (len(title) * _LINE + 12 if title else 0)
    bottom = top + max((depth * _ROW + 36 for _, depth in places.values()), default=0)
    height = bottom + _MARGIN + (len(result) * _LINE + 12 if result else 0)

    def corner(node: Node) -> tuple[float, float]:
        """The middle of the node's top edge."""
        x, depth = places[node]
        return x + (width - tree_width) / 2, top + depth * _ROW

    shapes = ['<rect width="100%" height="100%" fill="#ffffff"/>'] * captioned
    for number, line in enumerate(title):
        shapes.append(_text(line, width / 2, _MARGIN + 14 + number * _LINE, _SMALL, "caption", "#3f3f46"))
    for node in places:
        look, label, below = _look(record, node, most)
        (x, y), (fill, outline) = corner(node), _COLOURS[look]
        box_width, box_height = width_of(node), 50 if below else 36
        shapes.append(f'<g class="node {node.token.kind}" data-index="{node.token.index}">')
        for child_x, child_y in map(corner, node.children):
            edge = f"M{x:.0f} {y + box_height:.0f}L{child_x:.0f} {child_y:.0f}"
            shapes.append(f'<path d="{edge}" stroke="#71717a" stroke-width="1.5"/>')
        box = f'x="{x - box_width / 2:.0f}" y="{y:.0f}" width="{box_width:.0f}" height="{box_height}"'
        shapes.append(f'<rect {box} rx="9" fill="{fill}" stroke="{outline}" stroke-width="1.5"/>')
        shapes.append(_text(label, x, y + (21 if below else 24), _BIG, "label", "#18181b"))
        if below:
            colour = {"fails": outline, "skipped": "#52525b"}.get(look, "#166534")
            shapes.append(_text(below, x, y + 41, _SMALL, "outcome", colour))
        shapes.append("</g>")
    for number, line in enumerate(result):
        colour = "#b91c1c" if record.error else "#166534"
        shapes.append(_text(line, width / 2, bottom + 28 + number * _LINE, _SMALL, "caption", colour))

    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0f}" height="{height:.0f}" '
        f'viewBox="0 0 {width:.0f} {height:.0f}" font-family="{_FONT}" text-anchor="middle" '
        'role="img" aria-label="Syntax tree">\n' + "\n".join(shapes) + "\n</svg>\n"
    )
