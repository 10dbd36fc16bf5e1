"""Arguments that expr reads in another role than the one that was meant."""

import re
from collections.abc import Iterator

from sya_expr.calls.call import Call
from sya_expr.calls.edits import edit, rewrite
from sya_expr.calls.probes import COMPARISONS, KEYWORDS, parses, reach
from sya_expr.doctor.findings import ERROR, WARNING, Code, Finding, cite, severity_of
from sya_expr.doctor.rules.dialects import portable_cure
from sya_expr.operators import operators_of
from sya_expr.shell.quoting import quote

FOREIGN_OPERATOR = Code(
    "foreign-operator", "An operator of `test`, C or another language", "expr 4 -eq 4", "expr 4 = 4"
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


def _matches_at_start(call: Call, subject: str, pattern: str) -> bool:
    """Where a search anywhere in the subject can be told to mean the same as `:`."""
    return pattern.startswith(("^", ".*")) or (reach(call, subject, pattern) or 0) > 0


def foreign_operator(call: Call) -> Iterator[Finding]:
    """Replaces each word that the yard trips over, until it trips over one that we do not know."""
    dialect, args = call.context.dialect, list(call.texts)
    if len(args) == 1 and (step := re.fullmatch(r"-?[0-9]+(\+\+|--)|(\+\+)[0-9]+", args[0])):
        message = f"{cite(step[1] or step[2])} is not an operator of expr"
        yield Finding(FOREIGN_OPERATOR, WARNING, message, call.span_of(0), NO_EQUIVALENT["++"])
    prefixes = {word: keyword for word, keyword in _PREFIXES.items() if dialect.has_keywords}
    prefixes |= {word: word for word in KEYWORDS if dialect.has_keywords} | {"quote": dialect.quote or ""}
    while (error := call.syntax_error_in(args)) and error.kind in ("extra-argument", "unclosed-before"):
        index = error.index or 0
        word, before = args[index].lower(), args[index - 1].lower()
        has_right_side = index + 1 < len(args)
        if prefixes.get(before) not in (None, "", args[index - 1]) and not (
            word in SAME_AS and has_right_side
        ):
            index, meant, advice = index - 1, prefixes[before], ""
        elif word in SAME_AS and has_right_side:
            meant, advice = SAME_AS[word], ""
        elif (
            word in ("=~", "~")
            and has_right_side
            and _matches_at_start(call, args[index - 1], args[index + 1])
        ):
            meant, advice = ":", ""
        elif word in NO_EQUIVALENT:
            meant, advice = "", NO_EQUIVALENT[word]
        elif before in _TESTS:
            index, meant, advice = index - 1, "", _TESTS[before]
        else:
            return
        field = call.fields[index]
        if not field.known or args[index] != field.text:
            return
        edits = rewrite(call, field, [meant] + [""] * (len(field.text) - 1)) if meant else ()
        message = f"{cite(field.text)} is not an operator of {'this ' * (field.text in ('quote', '=='))}expr"
        yield Finding(
            FOREIGN_OPERATOR,
            ERROR,
            message,
            field.word.span,
            advice or f"write {quote(meant)}",
            edits,
            is_safe=not field.expansions,
        )
        if not meant:
            return
        args[index] = meant


def zsh_equals(call: Call) -> Iterator[Finding]:
    for word in call.words if call.site.shell == "zsh" else ():
        if word.source == "==":
            message = "zsh takes == for the path of a command named =, and gives up"
            yield Finding(
                FOREIGN_OPERATOR,
                ERROR,
                message,
                word.span,
                "write =",
                edit(call.command, word.span, "="),
                True,
            )


def operand_is_operator(call: Call) -> Iterator[Finding]:
    dialect, texts = call.context.dialect, call.texts
    special = {"(", ")", dialect.quote} | {
        word for word in operators_of(dialect) if word in KEYWORDS or not dialect.operator_can_be_operand
    }
    is_broken = not parses(call, texts)

    def is_suspect(index: int) -> bool:
        is_option = index == 0 and (texts[0] == "--" or dialect.option_in(texts))
        if index and texts[index - 1] == dialect.quote and parses(call, texts[index - 1 :]) and not is_broken:
            return False
        if call.fields[index].expansions:
            return bool(texts[index] in special or is_option)
        # What was typed is taken at its word, unless the line is broken and it stands beside a test of text.
        beside = {*texts[max(index - 1, 0) : index], *texts[index + 1 : index + 2]}
        return is_broken and texts[index] in special and bool(beside & {":", *COMPARISONS, *KEYWORDS})

    suspects = [index for index in range(len(texts)) if is_suspect(index)]
    values = [index for index in suspects if call.fields[index].expansions]
    for group in [values, *([index] for index in suspects), suspects]:
        if not group or not parses(
            call, ["a" if index in group else text for index, text in enumerate(texts)]
        ):
            continue
        if not is_broken and any(texts[index - 1 : index] == [dialect.quote] for index in group):
            return
        for index in group:
            span = call.span_of(index)
            can_mend = dialect.quote == "+" and call.fields[index].is_whole_word
            edits = (
                edit(call.command, (span[0], span[0]), f"{dialect.quote} ")
                if can_mend
                else portable_cure(call)
            )
            advice = (
                f"put {dialect.quote} before it, or for any expr " * bool(dialect.quote)
                + "start both sides with an X"
            )
            message = f"the value {cite(texts[index])} spells part of expr's own syntax, and is read as that"
            yield Finding(OPERAND_IS_OPERATOR, severity_of(call), message, span, advice, edits)
        return
