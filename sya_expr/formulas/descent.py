"""Recursive descent: a rule for each level of precedence, which asks the next tighter one for its operands.

    sum     = product { ( "+" | "-" ) product } ;
    product = operand { ( "*" | "/" ) operand } ;

Written by hand, each rule is a function. Here the levels come from a table, so one function takes the
level's number. An operator waits in a local variable, which is to say on the call stack. `ebnf` writes
the rules out.
"""

from sya_expr.formulas import faults
from sya_expr.formulas.grammar import Grammar, Row
from sya_expr.formulas.recursion import Parser
from sya_expr.lexer import OPERATOR, POSTFIX, PREFIX

_NAMES = {
    "left +": "sum",
    "left *": "product",
    "right ^": "power",
    "none <": "compare",
    "prefix -": "unary",
    "postfix !": "factorial",
}


def rule_names(grammar: Grammar) -> list[str]:
    names = (_NAMES.get(f"{level.kind} {level.spellings[0]}") for level in grammar.levels)
    return [name or f"level{number}" for number, name in enumerate(names, 1)] + ["operand"]


class Descent(Parser):
    def expression(self) -> None:
        self.rule(1)

    def rule(self, level: int, has_operand: bool = False) -> None:
        """With `has_operand`, the first operand has been read already."""
        with self.call(rule_names(self.grammar)[level - 1], "rule"):
            if level > len(self.grammar.levels):
                if not has_operand:
                    self.operand()
                return

            # prefix:  this = operator this | tighter
            if not has_operand and (row := _at(level, self.prefix())):
                self.prefixed(row)
                return

            self.rule(level + 1, has_operand)
            while row := _at(level, self.infix_or_postfix()):
                operator = self.take("read-at-level", holds=True)
                if row.associativity == "postfix":
                    # postfix: this = tighter { operator }, which may be the left side of a tighter operator
                    self.output(operator.in_role(POSTFIX, row))
                    if self.infix_or_postfix():
                        self.rule(level + 1, has_operand=True)
                    continue
                # left:    this = tighter { operator tighter }
                # right:   this = tighter [ operator this ]
                # none:    this = tighter [ operator tighter ]
                self.rule(level if row.associativity == "right" else level + 1)
                if row.associativity == "none" and _at(level, self.infix_or_postfix()):
                    raise faults.chain(self.tokens[self.position])
                self.output(operator.in_role(OPERATOR, row))

    def operand(self) -> None:
        """operand = atom | a looser prefix and what it takes, as in 2^-3"""
        if row := self.prefix():
            self.prefixed(row)
        elif not self.atom():
            raise faults.operand_is_due(self.peek())

    def prefixed(self, row: Row) -> None:
        operator = self.take("read-prefix", holds=True)
        self.rule(row.precedence)
        self.output(operator.in_role(PREFIX, row), "build-prefix")


def _at(level: int, row: Row | None) -> Row | None:
    return row if row and row.precedence == level else None
