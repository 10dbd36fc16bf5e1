"""The grammar that descent prints is read back here, and has to take the formulas that descent takes."""

import random
import re

import pytest

from sya_expr.formulas import ebnf
from sya_expr.formulas.formula import Formula
from sya_expr.formulas.grammar import DEFAULT_TEXT, read_grammar
from tests.support.thoroughness import draws
from tests.support.trees import grammar_text, random_levels

CLOSERS = {"(": ")", "[": "]", "{": "}"}


def choices(words):
    """Takes a right side off `words`, as lists of items. An item is a word, or (bracket, choices)."""
    found = [[]]
    while (word := words.pop(0)) not in (";", *CLOSERS.values()):
        if word == "|":
            found.append([])
        else:
            found[-1].append((word, choices(words)) if word in CLOSERS else word)
    return found


def recognizer(lines):
    """A left-recursive rule would overflow the stack."""
    rules = {line.split()[0]: choices(line.split()[2:]) for line in lines}
    terminals = {"NUMBER": r"\d", "NAME": "[a-z]"}

    def first_fit(alternatives, tokens, start):
        for items in alternatives:
            end = start
            for item in items:
                if end is not None:
                    end = end_of(item, tokens, end)
            if end is not None:
                return end
        return None

    def end_of(item, tokens, start):
        if isinstance(item, tuple):
            bracket, alternatives = item
            end = first_fit(alternatives, tokens, start)
            if end is None:
                return None if bracket == "(" else start
            return end_of(item, tokens, end) if bracket == "{" else end
        if item in rules:
            return first_fit(rules[item], tokens, start)
        pattern = terminals.get(item) or re.escape(re.fullmatch('"(.+)"', item)[1])
        return start + 1 if start < len(tokens) and re.fullmatch(pattern, tokens[start]) else None

    return lambda tokens: end_of(next(iter(rules)), tokens, 0) == len(tokens)


@pytest.mark.parametrize("seed", range(draws(4)))
def test_it_takes_what_descent_takes(seed):
    rng, taken = random.Random(seed), 0
    for text in [DEFAULT_TEXT] * 5 + [grammar_text(random_levels(rng)) for _ in range(25)]:
        grammar = read_grammar(text)
        accepts = recognizer(ebnf.lines(grammar))
        symbols = [symbol for level in grammar.levels for symbol in level.spellings]
        for _ in range(150):
            tokens = []
            for _ in range(rng.randint(1, 3)):
                tokens += rng.choices(symbols, k=rng.choice([0, 1, 1, 2]) if tokens else rng.randint(0, 1))
                tokens += rng.choice(["1", "x", "1", "( x )", "f ( 1 , x )", "f ( )", "( 1"]).split()
            tokens += rng.choices(symbols, k=rng.random() < 0.2)
            is_sound = Formula(" ".join(tokens), grammar, "descent").is_sound()
            assert accepts(tokens) == is_sound, (tokens, text)
            taken += is_sound
    assert taken > 500
