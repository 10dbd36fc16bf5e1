"""Arguments that expr reads in another role than the one that was meant."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from sya_expr.doctor.calls.call import Call
from sya_expr.doctor.calls.edits import edit, insert, respell
from sya_expr.doctor.calls.queries import COMPARISONS, KEYWORDS, matched_length, neighbours, parses
from sya_expr.doctor.findings import ERROR, WARNING, Code, Finding, cite, severity_of
from sya_expr.doctor.hosts.source_map import Fix
from sya_expr.doctor.rules.dialects import portable_fix
from sya_expr.operators import operators_of
from sya_expr.quoting import quote

FOREIGN_OPERATOR = Code(
    "foreign-operator", "The operator belongs to `test`, C or another language", "expr 4 -eq 4", "expr 4 = 4"
)
OPERAND_IS_OPERATOR = Code(
    "operand-is-operator",
    "A value spells a keyword or a parenthesis",
    's=length; expr "$s" = a',
    's=length; expr + "$s" = a',
)

_ORDER = {"eq": "=", "ne": "!=", "lt": "<", "le": "<=", "gt": ">", "ge": ">="}
SAME_AS = {
    **_ORDER,
    **{f"-{name}": symbol for name, symbol in _ORDER.items()},
    **dict.fromkeys(["&&", "-a", "and"], "&"),
    **dict.fromkeys(["||", "-o", "or"], "|"),
    **dict.fromkeys(["==", "===", "is", "equals"], "="),
    **dict.fromkeys(["<>", "!==", "~=", "/=", "neq"], "!="),
    **dict.fromkeys(["x", "times"], "*"),
    **dict.fromkeys(["div", "//"], "/"),
    **dict.fromkeys(["mod", "%%"], "%"),
    **{"=<": "<=", "=>": ">=", "plus": "+", "minus": "-"},
}
NO_EQUIVALENT = {
    **dict.fromkeys(["**", "^"], "for a power, use bc, or $((a ** b)) in bash"),
    **dict.fromkeys(["<<", ">>", "xor"], "for bits, use $((...))"),
    **dict.fromkeys(["=~", "~", "!~"], "use : with a basic regular expression, which matches at the start"),
    **dict.fromkeys(["++", "--", "+=", "-=", "*="], 'assign in the shell: n=$(expr "$n" + 1)'),
    "?": "use the shell's if",
}
_PREFIXES = {"len": "length", "strlen": "length", "size": "length", "substring": "substr", "indexof": "index"}
_TESTS = {
    **dict.fromkeys(["!", "not"], r"compare with 0: \( ... \) = 0"),
    **dict.fromkeys(["-z", "-n"], "use test, or compare with ''"),
    **dict.fromkeys(["sqrt", "abs", "pow"], "use bc or awk"),
}


_INCREMENT = re.compile(r"-?[0-9]+(\+\+|--)|(\+\+)[0-9]+")


class _Foreign(NamedTuple):
    """An argument that is another language's operator, with expr's own or with advice."""

    position: int
    meant: str = ""
    advice: str = ""


def increment(call: Call) -> Iterator[Finding]:
    found = _INCREMENT.fullmatch(call.texts[0]) if len(call.texts) == 1 else None
    if found:
        message = f"{cite(found[1] or found[2])} is not an operator of expr"
        yield Finding(FOREIGN_OPERATOR, WARNING, message, call.span_of(0), NO_EQUIVALENT["++"])


def foreign_operator(call: Call) -> Iterator[Finding]:
    """Replaces each word that the yard trips over, until it trips over one that we do not know."""
    args = list(call.texts)
    while foreign := _first_foreign(call, args):
        field = call.fields[foreign.position]
        if not field.known or args[foreign.position] != field.text:
            return
        which = "this expr" if field.text in ("quote", "==") else "expr"
        message = f"{cite(field.text)} is not an operator of {which}"
        span, is_safe = field.word.span, not field.expansions
        if not foreign.meant:
            yield Finding(FOREIGN_OPERATOR, ERROR, message, span, foreign.advice)
            return
        fix = respell(call, field, [foreign.meant] + [""] * (len(field.text) - 1))
        yield Finding(FOREIGN_OPERATOR, ERROR, message, span, f"write {quote(foreign.meant)}", fix, is_safe)
        args[foreign.position] = foreign.meant


def _first_foreign(call: Call, args: list[str]) -> _Foreign | None:
    error = call.syntax_error_in(args)
    if not error or error.kind not in ("extra-argument", "unclosed-before"):
        return None
    index = error.index or 0
    word, before = args[index].lower(), args[index - 1].lower()
    has_right_side = index + 1 < len(args)
    if word in SAME_AS and has_right_side:
        return _Foreign(index, SAME_AS[word])
    keyword = _keyword_meant_by(before, call)
    if keyword and keyword != args[index - 1]:
        return _Foreign(index - 1, keyword)
    if word in ("=~", "~") and has_right_side and _matches_at_start(call, args[index - 1], args[index + 1]):
        return _Foreign(index, ":")
    if word in NO_EQUIVALENT:
        return _Foreign(index, advice=NO_EQUIVALENT[word])
    if before in _TESTS:
        return _Foreign(index - 1, advice=_TESTS[before])
    return None


def _keyword_meant_by(word: str, call: Call) -> str | None:
    dialect = call.context.dialect
    if word == "quote":
        return dialect.quote
    if not dialect.has_keywords:
        return None
    return word if word in KEYWORDS else _PREFIXES.get(word)


def _matches_at_start(call: Call, subject: str, pattern: str) -> bool:
    """Where a search anywhere in the subject can be told to mean the same as `:`."""
    return pattern.startswith(("^", ".*")) or matched_length(call, subject, pattern) > 0


def zsh_equals(call: Call) -> Iterator[Finding]:
    if call.shell != "zsh":
        return
    for word in call.words:
        if word.source == "==":
            message = "zsh takes == for the path of a command named =, and gives up"
            fix = edit(call.command, word.span, "=")
            yield Finding(FOREIGN_OPERATOR, ERROR, message, word.span, "write =", fix, is_safe=True)


def operand_is_operator(call: Call) -> Iterator[Finding]:
    quoter = call.context.dialect.quote
    indexes = _misread_operands(call)
    if not call.syntax_error and any(call.texts[index - 1 : index] == [quoter] for index in indexes):
        return
    advice = "start both sides with an X"
    if quoter:
        advice = f"put {quoter} before it, or for any expr {advice}"
    for index in indexes:
        message = f"the value {cite(call.texts[index])} spells part of expr's own syntax, and is read as that"
        fix = _as_operand(call, index)
        yield Finding(OPERAND_IS_OPERATOR, severity_of(call), message, call.span_of(index), advice, fix)


def _as_operand(call: Call, index: int) -> Fix:
    if call.context.dialect.quote == "+" and call.fields[index].is_whole_word:
        return insert(call.command, call.span_of(index)[0], "+ ")
    return portable_fix(call)


def _misread_operands(call: Call) -> list[int]:
    """The likeliest group of arguments that, read as plain text, would make an expression."""
    suspects = [index for index in range(len(call.texts)) if _may_be_misread(call, index)]
    from_variables = [index for index in suspects if call.fields[index].expansions]
    for group in [from_variables, *([index] for index in suspects), suspects]:
        if group and parses(call, ["a" if index in group else text for index, text in enumerate(call.texts)]):
            return group
    return []


def _may_be_misread(call: Call, index: int) -> bool:
    dialect, texts = call.context.dialect, call.texts
    is_option = index == 0 and (texts[0] == "--" or bool(dialect.option_in(texts)))
    is_syntax = _is_syntax(call, texts[index])
    if not is_syntax and not is_option:
        return False
    is_quoted = index > 0 and texts[index - 1] == dialect.quote
    if is_quoted and not call.syntax_error and parses(call, texts[index - 1 :]):
        return False
    if call.fields[index].expansions:
        return True
    # What was typed is taken at its word, unless the line is broken and it stands beside a test of text.
    is_beside_test = bool(neighbours(texts, index) & {":", *COMPARISONS, *KEYWORDS})
    return is_syntax and bool(call.syntax_error) and is_beside_test


def _is_syntax(call: Call, text: str) -> bool:
    """Whether this dialect would not read it as an operand, even where one belongs."""
    dialect = call.context.dialect
    if text in ("(", ")", dialect.quote):
        return True
    return text in operators_of(dialect) and (text in KEYWORDS or not dialect.operator_can_be_operand)
