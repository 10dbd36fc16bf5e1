"""For the hosts that are YAML: reads it with PyYAML, and finds each character of a step in the file."""

import re
from collections.abc import Callable, Iterator

import yaml

from sya_expr.doctor.hosts.pieces import WORKFLOW_EXPRESSION, Piece
from sya_expr.doctor.hosts.source_map import Excerpt
from sya_expr.doctor.shell.syntax import HOLE, NO_EDITS, Launch, Layer

_LAYERS = {
    "'": Layer(lambda text: text.replace("'", "''")),
    '"': Layer(lambda text: re.sub(r'["\\]', r"\\\g<0>", text)),
}
# PyYAML refuses a file with a control character or a byte that is not UTF-8, and ends a line at U+2028.
_TROUBLESOME = re.compile("[\0-\b\v-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]")
_ANCHOR_OR_TAG = r"(?:[&!]\S*\s+)*"
_BLANKS = " \t\n"
# For each style: what stands before the text, and the spelling of one character that is no blank.
_IN_A_BLOCK = re.compile(rf"{_ANCHOR_OR_TAG}.*\n?"), re.compile(r"[^ \t\n]")
_SPELLINGS = {
    None: (re.compile(_ANCHOR_OR_TAG), re.compile(r"[^ \t\n]")),
    "'": (re.compile(f"{_ANCHOR_OR_TAG}'"), re.compile(r"''|[^ \t\n]")),
    '"': (re.compile(f'{_ANCHOR_OR_TAG}"'), re.compile(r"\\(?:x..|u.{4}|U.{8}|.)|[^ \t\n]", re.DOTALL)),
    "|": _IN_A_BLOCK,
    ">": _IN_A_BLOCK,
}
_ESCAPED_BLANK = re.compile(r"\\(?:[nt \t\n]|(?:x|u00|U000000)(?:20|09|0[aA]))")
_PLACEHOLDER = re.compile(rf"{WORKFLOW_EXPRESSION.pattern}|\$\[\[[^]\n]*\]\]")
_STEP_ON_ONE_LINE = re.compile(r"""(?:-|run:)[^\S\n]+(["']?)(?P<command>expr [^\n]*)\1[ \t]*$""", re.M)

Steps = dict[yaml.ScalarNode, Launch]


def _documents(text: str) -> list[yaml.Node] | None:
    """None if the text is no YAML. These are nodes, so nothing is built or run."""
    try:
        return list(yaml.compose_all(_TROUBLESOME.sub("\ufffd", text), Loader=yaml.SafeLoader))
    except (yaml.YAMLError, RecursionError, ValueError):
        return None


def entries(node: yaml.Node | None) -> dict[str, yaml.Node]:
    """Of a mapping. Any other node has none."""
    if not isinstance(node, yaml.MappingNode):
        return {}
    return {key.value: value for key, value in node.value if isinstance(key, yaml.ScalarNode)}


def items(node: yaml.Node | None) -> list[yaml.Node]:
    return node.value if isinstance(node, yaml.SequenceNode) else []


def text_of(node: yaml.Node | None) -> str:
    return node.value if isinstance(node, yaml.ScalarNode) else ""


def scalars_in(root: yaml.Node) -> Iterator[yaml.ScalarNode]:
    """Of a scalar, or of lists within lists. Each comes once, however many aliases it has."""
    seen: set[yaml.Node] = set()
    pending = [root]
    while pending:
        node = pending.pop()
        if node in seen:
            continue
        seen.add(node)
        pending += items(node)
        if isinstance(node, yaml.ScalarNode):
            yield node


def _layers_of(scalar: yaml.ScalarNode, file: Excerpt) -> tuple[Layer, ...]:
    has_anchor = file.text.startswith("&", scalar.start_mark.index)
    if has_anchor:  # an alias may use it where it is no shell
        return (NO_EDITS,)
    return (_LAYERS[scalar.style],) if scalar.style in _LAYERS else ()


def _excerpt_of(scalar: yaml.ScalarNode, file: Excerpt) -> Excerpt:
    """YAML folds and drops blanks, but it keeps the other characters in their order. So those are paired."""
    opening, character = _SPELLINGS[scalar.style]
    opened = opening.match(file.text, scalar.start_mark.index)
    assert opened
    spellings = (
        found
        for found in character.finditer(file.text, opened.end())
        if not _ESCAPED_BLANK.fullmatch(found[0])
    )
    positions = []
    position = opened.end()  # just after the last character that is no blank
    for char in scalar.value:
        if char in _BLANKS:
            positions.append(position)
            position += 1
        else:
            spelling = next(spellings)
            positions.append(spelling.start())
            position = spelling.end()
    positions.append(position)
    return Excerpt(scalar.value, [file.offsets[min(each, len(file.text))] for each in positions])


def pieces_of_steps(file: Excerpt, steps_in: Callable[[yaml.Node], Steps]) -> Iterator[Piece]:
    """`steps_in` finds those of one document."""
    roots = _documents(file.text)
    if roots is None:
        text = file.replacing(_STEP_ON_ONE_LINE, _command_alone).replacing(_PLACEHOLDER, HOLE)
        yield Piece(text, layers=(NO_EDITS,), is_shell=False, remark="this is not valid YAML")
        return
    steps: Steps = {}
    for root in roots:
        steps |= steps_in(root)
    for scalar in sorted(steps, key=lambda node: node.start_mark.index):
        text = _excerpt_of(scalar, file).replacing(_PLACEHOLDER, HOLE)
        yield Piece(text, steps[scalar]._replace(stops="the job"), _layers_of(scalar, file))


def _command_alone(step: re.Match[str]) -> str:
    """At the start of a line, where a recovered call is looked for. It keeps its place in the text."""
    if step[1] == '"' and "\\" in step["command"]:
        return step[0]  # its escapes are YAML's
    return "\n" * (step.start("command") - step.start()) + step["command"]
