"""Pratt parsing: one function, which is told how tightly an operator must bind for it to take that one.

    parse(power): read an operand. While the next operator binds tighter than `power`, take it, and
                  call parse with that operator's own power for the right side.

That is recursive descent with the calls that only pass through left out, and it is the shunting yard
with the call stack for its stack.
"""

from sya_expr.formulas import faults
from sya_expr.formulas.grammar import Row
from sya_expr.formulas.recursion import Parser
from sya_expr.lexer import OPERATOR, POSTFIX, PREFIX


def power_of_right_side(row: Row) -> int:
    """With one less, the right side takes an equal operator too, and so they group from the right."""
    return row.precedence - 1 if row.associativity == "right" else row.precedence


class Pratt(Parser):
    def expression(self, power: int = 0) -> None:
        with self.call(f"parse({power})", "power"):
            self.operand()
            while (row := self.infix_or_postfix()) and row.precedence > power:
                operator = self.take("read-tighter", holds=True)
                if row.associativity == "postfix":
                    self.output(operator.in_role(POSTFIX, row))
                    continue
                self.expression(power_of_right_side(row))
                if (
                    row.associativity == "none"
                    and (after := self.infix_or_postfix())
                    and after.precedence == row.precedence
                ):
                    raise faults.chain(self.tokens[self.position])
                self.output(operator.in_role(OPERATOR, row))

    def operand(self) -> None:
        if row := self.prefix():
            operator = self.take("read-prefix", holds=True)
            self.expression(power_of_right_side(row))
            self.output(operator.in_role(PREFIX, row), "build-prefix")
        elif not self.atom():
            raise faults.operand_is_due(self.peek())
