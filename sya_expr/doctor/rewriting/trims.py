"""A match, written as a pattern of the shell: for `case`, or for `${v#...}` and `${v%...}`."""

import re
from typing import NamedTuple

from sya_expr.bre.nodes import Anchor, Group, Literal, Node, OneOf, Pattern, Repeat
from sya_expr.doctor.rewriting.operands import Declined
from sya_expr.doctor.rewriting.patterns import leading_text, without_start

NO_EQUAL = "its pattern has no equal among the shell's"

_MOST_COPIES = 20
_PLAIN_IN_A_GLOB = "-_./:=,+@"


class Trim(NamedTuple):
    shape: str  # of a value that matches
    operator: str  # of the `${...}` that leaves the capture


def as_trim(source: str, pattern: Pattern, guard: str) -> Trim:
    """`guard` is the text before the variable, as in `"X$name"`."""
    nodes = without_start(pattern.root.branches[0])
    has_one_capture = len(pattern.root.branches) == 1 and pattern.group_count == 1
    if not has_one_capture or not leading_text(nodes).startswith(guard):
        raise Declined(NO_EQUAL)
    nodes = nodes[len(guard) :]
    for position, group in enumerate(nodes):
        if not isinstance(group, Group) or len(group.branches) > 1 or len(group.branches[0]) != 1:
            continue
        before, inside, after = nodes[:position], group.branches[0][0], nodes[position + 1 :]
        is_anchored = _ends_in_anchor(after)
        if is_anchored:
            after = after[:-1]
        if _is_anything(source, inside) and not after:
            return _without_prefix(source, before)
        if _is_anything(source, inside) and not before:
            return _without_suffix(source, after, is_anchored)
        if not before and not is_anchored:
            return _up_to_delimiter(source, inside, after)
    raise Declined(NO_EQUAL)


def _without_prefix(source: str, prefix: list[Node]) -> Trim:
    r"""PREFIX\(.*\)"""
    match prefix:
        case [run, Literal() as delimiter] if delimiter.char == _delimiter_of(source, run):
            glob = as_glob(source, [delimiter])
            return Trim(f"*{glob}*", f"#*{glob}")
        case []:
            return Trim("*", "")
    glob = as_glob(source, prefix)
    return Trim(f"{glob}*", f"##{glob}" if "*" in glob else f"#{glob}")


def _without_suffix(source: str, suffix: list[Node], is_anchored: bool) -> Trim:
    r"""\(.*\)SUFFIX"""
    glob = as_glob(source, suffix)
    if not is_anchored and not _is_anything(source, suffix[-1]):
        glob += "*"
    return Trim(f"*{glob}", f"%{glob}")


def _up_to_delimiter(source: str, run: Node, rest: list[Node]) -> Trim:
    r"""\([^c]*\), perhaps with c and .* after it."""
    delimiter = _delimiter_of(source, run)
    if rest and _is_anything(source, rest[-1]):
        rest = rest[:-1]
    if not delimiter or len(rest) > 1 or (rest and leading_text(rest) != delimiter):
        raise Declined(NO_EQUAL)
    glob = as_glob(source, [Literal(delimiter)])
    return Trim(f"*{glob}*" if rest else "*", f"%%{glob}*")


def _delimiter_of(source: str, node: Node) -> str:
    """The c of `[^c]*`."""
    if not (isinstance(node, Repeat) and isinstance(node.body, OneOf)):
        return ""
    found = re.fullmatch(r"\[\^([^]])\]\*", source[node.start : node.end])
    return found[1] if found else ""


class Shape(NamedTuple):
    """What a text looks like if one branch of a pattern matches it."""

    glob: str
    is_exact: bool  # it holds for any bytes, in any locale


def as_shape(source: str, branch: list[Node]) -> Shape:
    nodes = without_start(branch)
    is_anchored = _ends_in_anchor(nodes)
    nodes = nodes[:-1] if is_anchored else _with_fewest_repeats(nodes)
    glob = as_glob(source, nodes) if is_anchored else as_glob(source, nodes) + "*"
    if glob == "esac" or glob.startswith("="):  # a keyword, and an expansion in zsh
        glob = "\\" + glob
    return Shape(glob, all(isinstance(node, Literal) and node.char.isascii() for node in nodes))


def _with_fewest_repeats(nodes: list[Node]) -> list[Node]:
    """Where anything may follow, more of the last piece changes nothing."""
    while nodes and isinstance(last := nodes[-1], Repeat):
        if last.least > _MOST_COPIES:
            raise Declined(NO_EQUAL)
        nodes = nodes[:-1] + [last.body] * last.least
    return nodes


def _ends_in_anchor(nodes: list[Node]) -> bool:
    return bool(nodes) and isinstance(nodes[-1], Anchor) and nodes[-1].symbol == "$"


def _is_anything(source: str, node: Node) -> bool:
    return isinstance(node, Repeat) and source[node.start : node.end] == ".*"


def as_glob(source: str, nodes: list[Node]) -> str:
    """Only `.*` may repeat."""
    return "".join(_glob_piece(source, node) for node in nodes)


def _glob_piece(source: str, node: Node) -> str:
    spelled = source[node.start : node.end]
    if isinstance(node, Literal) and node.char.isprintable() and node.char != "'":
        return node.char if _is_plain(node.char) else "\\" + node.char
    if isinstance(node, OneOf) and spelled == ".":
        return "?"
    if isinstance(node, OneOf) and spelled.startswith("["):
        members = spelled[1:].removeprefix("^")
        if all(_is_plain(char) or char in "[]" for char in members):
            return spelled.replace("[^", "[!", 1)
    if _is_anything(source, node):
        return "*"
    raise Declined(NO_EQUAL)


def _is_plain(char: str) -> bool:
    return char.isalnum() or char in _PLAIN_IN_A_GLOB
