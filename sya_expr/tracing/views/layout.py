"""A tidy tree layout, after Reingold and Tilford.

Subtrees are laid out first, then pushed together until their outlines nearly touch, and the parent
is centred above them.
"""

from collections.abc import Callable, Sequence

from sya_expr.tree import Node, walk

# The left and right edge at each depth, measured from the middle of the root.
Outline = list[tuple[float, float]]


def _pack(outlines: list[Outline], gap: float) -> tuple[list[float], Outline]:
    """The offsets that set `outlines` side by side around 0, and their joint outline."""
    offsets: list[float] = []
    joint: Outline = []
    for outline in outlines:
        offset = max(
            (right - left + gap for (_, right), (left, _) in zip(joint, outline, strict=False)), default=0
        )
        offsets.append(offset)
        for depth, (left, right) in enumerate(outline):
            joint[depth : depth + 1] = [
                (joint[depth][0] if depth < len(joint) else left + offset, right + offset)
            ]
    middle = offsets[-1] / 2 if offsets else 0
    return [offset - middle for offset in offsets], [(left - middle, right - middle) for left, right in joint]


def tidy(
    roots: Sequence[Node], width_of: Callable[[Node], float], gap: float
) -> tuple[dict[Node, tuple[float, int]], float]:
    """The middle and the depth of each node, and the width of the whole."""
    nodes = [node for root in roots for node, _, _ in walk(root)]
    outlines: dict[Node, Outline] = {}
    offsets: dict[Node, list[float]] = {}
    for node in reversed(nodes):
        offsets[node], below = _pack([outlines.pop(child) for child in node.children], gap)
        outlines[node] = [(-width_of(node) / 2, width_of(node) / 2), *below]

    starts, whole = _pack([outlines[root] for root in roots], 2 * gap)
    left_edge = min((left for left, _ in whole), default=0)
    places = {root: (start - left_edge, 0) for root, start in zip(roots, starts, strict=True)}
    for node in nodes:
        x, depth = places[node]
        places |= {
            child: (x + offset, depth + 1) for child, offset in zip(node.children, offsets[node], strict=True)
        }
    return places, max((right for _, right in whole), default=0) - left_edge
