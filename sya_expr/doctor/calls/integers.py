"""The range of the integer that a call gives, from the ranges of its arguments."""

import re
from collections.abc import Sequence

from sya_expr.context import Context
from sya_expr.doctor.shell.ranges import COMPARISONS, Range, Width, calculate
from sya_expr.doctor.shell.syntax import HOLE
from sya_expr.doctor.shell.values import Argument, Value, of_range
from sya_expr.errors import ExprError
from sya_expr.positions import parse
from sya_expr.tree import Node, grow

MOST_PROVEN_ARGUMENTS = 100
_DECIMAL = re.compile("-?[0-9]{1,18}")
_OPERATORS = ("+", "-", "*", "/", "%", *COMPARISONS)


def output_of_expr(context: Context, args: Sequence[Argument]) -> Value | None:
    """For the analysis, which knows nothing of expr."""
    if len(args) > MOST_PROVEN_ARGUMENTS or any(HOLE in arg.text and not arg.range for arg in args):
        return None
    try:
        (root,) = grow(parse(["1" if HOLE in arg.text else arg.text for arg in args], context))
    except ExprError:
        return None
    return of_range(range_of_call(root, args, context))


def range_of_call(root: Node, args: Sequence[Argument], context: Context) -> Range | None:
    """None unless it is sure to print a plain integer."""
    first = args[0].range
    may_start_with_dash = first.low < 0 if first else args[0].text.startswith("-")
    if context.dialect.reads_leading_options and may_start_with_dash:
        return None
    if not root.children and not args[root.token.index].range:
        return None  # a lone 007 is printed as it is
    return range_of(root, args, Width.BITS_64)


def range_of(node: Node, args: Sequence[Argument], width: Width) -> Range | None:
    """None unless integers of that width are sure to work it out."""
    if not node.children:
        argument = args[node.token.index]
        is_decimal = not argument.may_split and _DECIMAL.fullmatch(argument.text)
        known = Range.of(int(argument.text)) if is_decimal else argument.range
        return known if known and known.fits(width) else None
    symbol = "==" if node.token.text == "=" else node.token.text
    if symbol not in _OPERATORS:
        return None
    left, right = (range_of(child, args, width) for child in node.children)
    return calculate(symbol, left, right, width) if left and right else None
