"""What to do about an operator that the grammar lacks, or that has no meaning."""

from sya_expr.formulas.arithmetic import POWER_SIGNS, has_meaning
from sya_expr.formulas.grammar import DEFAULT, Grammar, Row, in_a_file
from sya_expr.lexer import Token

# What courses use beyond the default grammar, each with its usual kind. The longer ones come first.
_USUAL_KINDS = {
    **dict.fromkeys(["**", "->", ":="], "right"),
    **dict.fromkeys(["&&", "||", "//", "<<", ">>"], "left"),
    "<>": "none",
    **dict.fromkeys(["$", "↑", "→"], "right"),
    **dict.fromkeys(["#", "&", "|", "@", "\\", "∧", "∨"], "left"),
    **dict.fromkeys(["~", "¬"], "prefix"),
}


def for_unknown_symbol(text: str, culprit: Token, grammar: Grammar) -> str | None:
    """None unless such an operator stands at the fault."""
    symbol = _symbol_at(text, culprit.column - 1, grammar)
    if symbol is None:
        return None
    is_default = grammar.levels == DEFAULT.levels
    if symbol in POWER_SIGNS or symbol == "$":
        if is_default:  # a user's grammar takes its place, so one line would not do
            lines = f"`left + -`, `left * /` and `right ^ {symbol}`"
            return f"for `{symbol}` as a power, write `^`, or give a grammar of the three lines {lines}"
        return f"for `{symbol}` as a power, add it to the grammar, as in `right ^ {symbol}`"
    line = f"`{_USUAL_KINDS[symbol]} {in_a_file(symbol)}`"
    if is_default:
        hint = f"to use `{symbol}`, give a grammar that lists all your operators, with a line such as {line}"
    else:
        hint = f"to use `{symbol}`, add it to the grammar, as in {line}"
    if symbol == "~":
        return f"a unary minus is `-` in infix, and otherwise `u-`; {hint}"
    return hint


def _symbol_at(text: str, position: int, grammar: Grammar) -> str | None:
    """The fault may be at either character of one such as `**`."""
    for symbol in _USUAL_KINDS:
        starts = range(max(position - len(symbol) + 1, 0), position + 1)
        if any(text.startswith(symbol, start) for start in starts):
            return None if symbol in grammar.spellings else symbol
    return None


def for_no_meaning(row: Row) -> str | None:
    if row.spelling == "$":
        return "it is a power on one level with `^`, as in `right ^ $`"
    if has_meaning(row.position, row.spelling.lower()):
        return f"`{row.spelling.lower()}` has one"
    return None
