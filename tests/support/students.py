"""Stand-ins for students' programs, which share no code with the marker and need no process."""

import re
from dataclasses import dataclass, field
from fractions import Fraction

from sya_expr.teaching.marking.programs.marker import mark, prepare, unusable
from sya_expr.teaching.marking.programs.probing import Unusable
from sya_expr.teaching.marking.programs.program import Run
from sya_expr.teaching.marking.programs.task import Task

CUTTERS = {
    "characters": lambda line: list(line.replace(" ", "")),
    "first word": lambda line: list(line.split()[0]),
    "words": str.split,
    "scanner": lambda line: re.findall(r"\w+|\*\*|\S", line),
}


@dataclass
class Student:
    goal: str = "postfix"
    mistakes: str = ""
    notation: str = "infix"
    reads: str = "characters"
    prints: str = "{answer}\n"  # may also have {line}, {spaced}, {list} and {steps}
    ranks: dict = field(default_factory=lambda: {"+": 1, "-": 1, "*": 2, "/": 2, "^": 3})
    from_the_right: tuple = ("^", "$", "**")
    is_operand: object = str.isalnum
    stray_rank: int | None = None  # of any other sign; with None it is skipped
    reverses: bool = True  # to make prefix
    divide: object = lambda left, right: int(left / right)

    def __call__(self, text):
        line = text.splitlines()[0]
        self.steps = ""
        try:
            words = self.answer(CUTTERS[self.reads](line))
        except (ArithmeticError, LookupError, TypeError) as error:
            return Run(self.prints.partition("{")[0], f"stopped with {error!r}")
        forms = {"answer": "".join(words), "spaced": " ".join(words), "list": words}
        return Run(self.prints.format(line=line, steps=self.steps, **forms))

    def makes(self, mistake):
        return mistake in self.mistakes.split()

    def answer(self, tokens):
        if self.makes("crash") and "(" in tokens:
            raise KeyError("(")
        if self.goal == "prefix" and self.notation == "infix" and self.reverses:
            mirrored = [{"(": ")", ")": "("}.get(token, token) for token in reversed(tokens)]
            return self.shunt(mirrored, is_turned=not self.makes("reversed-grouping"))[::-1]
        if self.notation == "infix":
            tokens = self.shunt(tokens, is_turned=False)
        if self.goal == "postfix" and self.notation == "infix":
            return tokens
        stack = []
        for token in reversed(tokens) if self.notation == "prefix" else tokens:
            if self.is_operand(token):
                stack.append(self.number(token) if self.goal == "value" else [token])
            elif token in self.ranks:
                right, left = stack.pop(), stack.pop()
                if self.makes("operands-swapped") != (self.notation == "prefix"):
                    left, right = right, left
                stack.append(self.combine(token, left, right))
        return [str(stack[-1])] if self.goal == "value" else stack[-1]

    def number(self, token):
        if not token.isdigit():
            raise TypeError(token)
        return int(token)

    def combine(self, operator, left, right):
        if self.goal != "value":
            return [operator, *left, *right] if self.goal == "prefix" else [*left, *right, operator]
        if operator == "/":
            return self.divide(left, right)
        if operator in "+-*":
            return {"+": left + right, "-": left - right, "*": left * right}[operator]
        if self.makes("xor"):
            return left ^ right
        power = float(left) ** float(right)
        return int(power) if isinstance(left, int) else Fraction(power)

    def rank(self, operator):
        if self.makes("no-precedence"):
            return 1
        is_raised = self.makes("uneven-level") and operator in "/+"
        return self.ranks.get(operator, self.stray_rank) + is_raised / 2

    def must_pop(self, top, new, is_turned):
        if top == "(" or self.makes("never-pops"):
            return False
        if self.rank(top) != self.rank(new):
            return self.rank(top) > self.rank(new)
        if new in self.from_the_right:
            from_the_left = self.makes("power-from-left") or self.makes("no-precedence")
        else:
            from_the_left = not self.makes("equal-not-popped")
        return from_the_left != is_turned

    def shunt(self, tokens, is_turned):
        output, stack = [], []
        for token in tokens:
            if self.is_operand(token):
                if not (self.makes("drops-zero") and token == "0"):
                    output.append(token)
            elif token == "(":
                stack.append(token)
            elif token == ")":
                while stack[-1] != "(":
                    output.append(stack.pop())
                stack.pop()
                if self.makes("bracket-in-output"):
                    output.append(token)
            elif token in self.ranks or self.stray_rank is not None:
                while stack and self.must_pop(stack[-1], token, is_turned):
                    output.append(stack.pop())
                    if self.makes("pops-one"):
                        break
                stack.append(token)
            self.steps += f"{token:6}{''.join(output):22}{''.join(stack)}\n"
        if self.makes("stack-not-emptied"):
            return output
        if self.makes("short-buffer"):
            return (output + stack[::-1])[:8]
        return output + (stack if self.makes("empties-from-the-bottom") else stack[::-1])


def marks_for(behave, goal="postfix", notation="infix", **settings):
    """`behave` is a function from the input to a Run."""

    def runner(inputs, timeout):
        return (behave(text) for text in inputs)

    task = Task(notation, goal, **settings)
    try:
        exam = prepare(runner, task)
    except Unusable as error:
        return unusable(task, str(error))
    return mark(exam, lambda _: None)


def marks_of(student, **settings):
    return marks_for(student, student.goal, student.notation, **settings)


def codes(marks):
    return sorted(finding.code for finding in marks.findings)
