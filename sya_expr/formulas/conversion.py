"""A formula in the notation that is asked for, or in all of them."""

from sya_expr.errors import ExprError
from sya_expr.formulas import hints
from sya_expr.formulas.arithmetic import NO_MEANING
from sya_expr.formulas.formula import Formula
from sya_expr.formulas.operands import is_name, numbers_of_names
from sya_expr.formulas.spelling import row_of
from sya_expr.formulas.writing import NOTATIONS
from sya_expr.lexer import OPERAND
from sya_expr.tree import Node, in_postorder
from sya_expr.visible import show


def convert(formula: Formula, notation: str) -> str:
    """Raises ExprError for a bad text, and for the value of a formula that has none."""
    if notation != "value":
        return NOTATIONS[notation].write(formula.tree(), formula.grammar)
    value = formula.value()
    if value is None:
        raise why_no_value(formula)
    return str(value)


def in_each_notation(root: Node, formula: Formula) -> dict[str, str]:
    """All but the value, which a formula may lack."""
    return {name: notation.write(root, formula.grammar) for name, notation in NOTATIONS.items()}


def why_no_value(formula: Formula) -> ExprError:
    tokens = in_postorder(formula.tree())
    numbers = numbers_of_names(tokens, formula.values)
    for token in tokens:
        if token.kind != OPERAND and token.operator.meaning == NO_MEANING:
            message = f"no meaning is known for `{show(token.text, 30)}`"
            if hint := hints.for_no_meaning(row_of(token)):
                message += f"; {hint}"
            return ExprError("no-meaning", message, index=token.index)
    letter = next(token for token in tokens if is_name(token) and numbers[token.text] is None)
    return ExprError("no-value", f"{show(letter.text, 30)} has no value", index=letter.index)
