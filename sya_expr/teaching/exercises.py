"""Makes expressions to practise on. Each needs the rule of its level to come out right."""

import re
from collections.abc import Iterator
from fractions import Fraction
from random import Random

from sya_expr.context import Context
from sya_expr.dialects import Dialect
from sya_expr.errors import ExprError
from sya_expr.formulas.formula import Formula
from sya_expr.formulas.grammar import DEFAULT, Grammar, read_grammar
from sya_expr.tracing.formulas import record_formula
from sya_expr.tracing.record import Record, record_whole
from sya_expr.tree import walk

PRECEDENCE, ASSOCIATIVITY, PARENTHESES, KEYWORDS, SHORT_CIRCUITS, POWERS, SIGNS, FUNCTIONS = range(1, 9)

_WORDS = ["yard", "rail", "track", "wagon", "signal", "siding"]
_LARGEST = 999

# How a student who has missed the rule of a level would read an exercise.
_MISREADINGS = {
    PRECEDENCE: read_grammar("left + - * /"),
    ASSOCIATIVITY: read_grammar("right + -\nright * /"),
    POWERS: read_grammar("left + -\nleft * /\nleft ^"),
    SIGNS: read_grammar("left + -\nleft * /\nright ^\nprefix -"),
}


def _terms(rng: Random, level: int, count: int) -> str:
    operands = [str(rng.randint(1, 9)) for _ in range(count)]
    place, word = rng.randrange(count), rng.choice(_WORDS)
    if level == KEYWORDS:
        operands[place] = rng.choice([f"length {word}", f"index {word} {rng.choice(word)}"])
    elif level == POWERS:
        operands[place] = f"{rng.randint(2, 5)} ^ {rng.randint(1, 3)} ^ {rng.randint(0, 3)}"
    elif level == SIGNS:
        operands[place] = f"-{rng.randint(2, 5)} ^ 2"
    elif level == FUNCTIONS:
        arguments = (_terms(rng, PRECEDENCE, size) for size in rng.sample([1, 2, 2], 2))
        operands[place] = f"{rng.choice(['min', 'max'])}({', '.join(arguments)})"
    symbols = "+-*/" + "|&" * (level == SHORT_CIRCUITS)
    return " ".join(word for operand in operands for word in (rng.choice(symbols), operand))[2:]


def _with_parentheses(rng: Random, depth: int) -> str:
    inside = _with_parentheses(rng, depth - 1) if depth > 1 else _terms(rng, PRECEDENCE, 2)
    outside, symbol = _terms(rng, PRECEDENCE, rng.randint(1, 2)), rng.choice("-*/")
    return rng.choice([f"{outside} {symbol} ( {inside} )", f"( {inside} ) {symbol} {outside}"])


def _candidate(rng: Random, level: int, number: int) -> str:
    if level == PARENTHESES:
        return _with_parentheses(rng, 1 + number % 2)  # every other one nests
    return _terms(
        rng,
        level,
        rng.randint(*{PRECEDENCE: (3, 4), ASSOCIATIVITY: (4, 5), SHORT_CIRCUITS: (4, 5)}.get(level, (2, 3))),
    )


def _value(text: str, grammar: Grammar = DEFAULT) -> object:
    try:
        return Formula(text, grammar).value()
    except ExprError:
        return None


def _without_each_pair(text: str) -> Iterator[str]:
    """The pairs of an exercise lie one inside the other."""
    openings, closings = ([found.start() for found in re.finditer(sign, text)] for sign in (r"\(", r"\)"))
    for start, end in zip(openings, reversed(closings), strict=True):
        yield text[:start] + text[start + 1 : end] + text[end + 1 :]


def _is_easy_arithmetic(record: Record) -> bool:
    """Small whole numbers, and no division that leaves a remainder."""
    for node, _, _ in walk(record.trees[0]):
        if node.children and node.token.index in record.values:
            value = Fraction(str(record.values[node.token.index]))
            if value.denominator > 1 or abs(value) > _LARGEST:
                return False
            if node.token.text == "/":
                dividend, divisor = (
                    Fraction(str(record.values[child.token.index])) for child in node.children
                )
                if dividend % divisor:
                    return False
    return True


def _needs_its_rule(text: str, record: Record, level: int) -> bool:
    rules = {step.rule for step in record.steps}
    if level == PRECEDENCE and "pop-equal" in rules:
        return False  # that is the next level's
    if level in _MISREADINGS:
        return _value(text) != _value(text, _MISREADINGS[level])
    if level == PARENTHESES:
        return all(_value(text) != _value(bare) for bare in _without_each_pair(text))
    return level != SHORT_CIRCUITS or (bool(record.skipped) and bool(rules & {"push-tighter", "pop-tighter"}))


def has_level(dialect: Dialect, level: int) -> bool:
    if level == KEYWORDS:
        return dialect.has_keywords
    if level == SHORT_CIRCUITS:
        return dialect.short_circuits
    return True


def exercises(level: int, seed: int, context: Context) -> Iterator[Record]:
    dialect = context.dialect
    if not has_level(dialect, level):
        lacks = "keywords" if level == KEYWORDS else "short circuits"
        raise ExprError("no-exercise", f"level {level} teaches {lacks}, which {dialect.name} does not have")
    rng = Random(seed)
    seen: set[str] = set()
    while True:
        if (text := _candidate(rng, level, len(seen))) in seen:
            continue
        record = (
            record_formula(Formula(text), context) if level >= POWERS else record_whole(text.split(), context)
        )
        if not record.error and _is_easy_arithmetic(record) and _needs_its_rule(text, record, level):
            seen.add(text)
            yield record
