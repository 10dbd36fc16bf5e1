"""The grammar that recursive descent follows, derived from a table of precedence and written in EBNF.

Each level gives one rule, in which `next` is the rule of the next tighter level:

    left      this = next { OP next } ;
    right     this = next [ OP this ] ;
    none      this = next [ OP next ] ;
    prefix    this = OP this | next ;
    postfix   this = next { OP } ;

The part in brackets is the rule's tail. If a postfix operator is looser than an infix one, as it would be in
`a! * b`, that tail may also follow the postfix. It then becomes a rule of its own, such as `product_tail`.
"""

from functools import lru_cache

from sya_expr.formulas.descent import rule_names
from sya_expr.formulas.grammar import Grammar, Level

KEY = "{ } repeats, [ ] is optional, and the first choice that fits is taken"


@lru_cache(maxsize=8)  # a replay asks at each step
def productions(grammar: Grammar) -> dict[str, str]:
    """The right side of each rule, by its name. A formula is what the first rule reads."""
    names = rule_names(grammar)
    rules: dict[str, str] = {}
    has_looser_postfix = False
    for at, level in enumerate(grammar.levels):
        this, tighter = names[at], names[at + 1]
        if level.kind == "prefix":
            rules[this] = f"{_choice(level)} {this} | {tighter}"
        elif has_looser_postfix:
            rules[this] = f"{tighter} {this}_tail"
            rules[f"{this}_tail"] = _tail(grammar, at)
        else:
            rules[this] = f"{tighter} {_tail(grammar, at)}"
        has_looser_postfix = has_looser_postfix or level.kind == "postfix"
    rules["operand"] = " | ".join(
        ["NUMBER", "call", "NAME", f'"(" {names[0]} ")"', *_loose_prefixes(grammar)]
    )
    rules["call"] = f'NAME "(" [ {names[0]} {{ "," {names[0]} }} ] ")"'
    return rules


def lines(grammar: Grammar) -> list[str]:
    rules = productions(grammar)
    width = max(map(len, rules))
    return [f"{name:<{width}} = {right_side} ;" for name, right_side in rules.items()]


def _tail(grammar: Grammar, at: int) -> str:
    """What a level reads after its first operand."""
    names, level = rule_names(grammar), grammar.levels[at]
    if level.kind == "left":
        return f"{{ {_choice(level)} {names[at + 1]} }}"
    if level.kind == "right":
        return f"[ {_choice(level)} {names[at]} ]"
    if level.kind == "none":
        return f"[ {_choice(level)} {names[at + 1]} ]"
    # What ends in a postfix may be the left side of a tighter operator.
    tighter_levels = reversed(range(at + 1, len(grammar.levels)))
    tails = [f"{names[each]}_tail" for each in tighter_levels if grammar.levels[each].kind != "prefix"]
    return f"{{ {' '.join([_choice(level), *tails])} }}"


def _loose_prefixes(grammar: Grammar) -> list[str]:
    """A prefix may start the right side of a tighter operator, as in 2^-3."""
    names, choices = rule_names(grammar), []
    for at, level in enumerate(grammar.levels):
        has_tighter_operator = any(tighter.kind != "postfix" for tighter in grammar.levels[at + 1 :])
        if level.kind == "prefix" and has_tighter_operator:
            choices.append(f"{_choice(level)} {names[at]}")
    return choices


def _choice(level: Level) -> str:
    terminals = [f"'{each}'" if '"' in each else f'"{each}"' for each in level.spellings]
    return terminals[0] if len(terminals) == 1 else f"( {' | '.join(terminals)} )"
