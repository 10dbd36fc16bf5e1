"""The menu on the first screen. Each example shows one idea, and is a link like any other."""

from typing import NamedTuple


class Example(NamedTuple):
    idea: str
    fields: dict[str, str]


def _example(idea: str, text: str, **fields: str) -> Example:
    return Example(idea, {"text": text, **fields})


EXAMPLES = {
    "Watch the shunting yard": [
        _example("Precedence: * binds tighter", "2 + 3 * 4"),
        _example("Minus groups from the left", "9 - 4 - 3"),
        _example("Powers group from the right", "2 ^ 3 ^ 2"),
        _example("Brackets shield the stack", "2 * (3 + 4) - 5"),
        _example("A sign waits for its power", "-2 ^ 2"),
        _example("Functions and their commas", "max(2, 3 + 4) * 5"),
    ],
    "Other notations and parsers": [
        _example("Infix to prefix, by reversal", "a - b * c - d", to="prefix"),
        _example("Evaluate postfix", "5 1 2 + 4 * + 3 -", to="value"),
        _example("Two stacks give the value", "(1 + 2) * 3 - 4", parser="two-stack"),
        _example("Recursive descent", "1 + 2 * 3", parser="descent", fold="1"),
        _example("Pratt's binding powers", "1 + 2 * 3 ^ 4 - 5", parser="pratt"),
        _example("Three parsers, one stack", "1 + 2 * 3 ^ 2 - 4", parser="all"),
    ],
    "Practise": [
        _example("Predict each move", "8 - 2 * 3 + 1", predict="1"),
        _example("Write the postfix", "a * (b + c) - d / e", check="postfix"),
        _example("Write the prefix", "a - b - c ^ d", check="prefix"),
        _example("Work out the value", "- * 4 5 / 8 2", check="value", to="value"),
        _example("What if + bound tighter?", "2 + 3 * 4", grammar="left * /\nleft + -"),
        _example("Where a syntax error shows", "2 * (3 + 4"),
    ],
    "When expr misbehaves": [
        _example("The shell takes the *", "expr 7 * 9"),
        _example("No spaces, no sum", "i=4; i=$(expr $i+1)"),
        _example("> writes a file", "expr 10 > 9"),
        _example("An empty variable vanishes", "n=''; expr $n \\* 2"),
        _example("What would a Mac say?", "expr length hello"),
        _example("A pattern, part by part", "expr v2.15 : 'v\\([0-9]*\\)\\.'"),
    ],
}
