"""What became of a word that was not quoted: file names, several arguments, or none."""

from collections.abc import Iterator

from sya_expr.doctor.calls.call import Call
from sya_expr.doctor.calls.edits import double_quote, edit, respell, with_default
from sya_expr.doctor.calls.queries import ARITHMETIC, INFIX, is_only_text, is_pattern, neighbours, parses
from sya_expr.doctor.findings import ERROR, WARNING, Code, Finding, cite, name_of, severity_of, suggest
from sya_expr.doctor.hosts.source_map import NO_FIX, Fix
from sya_expr.doctor.shell.fields import Atom, Field
from sya_expr.doctor.shell.syntax import Expansion, Variable, Word
from sya_expr.visible import count

GLOB = Code(
    "glob",
    "An unquoted `*`, `?` or `[…]` becomes file names, today or some day",
    "expr 7 * 9",
    r"expr 7 \* 9",
)
WORD_SPLIT = Code(
    "word-split",
    "An unquoted variable became several arguments",
    "s='a b'; expr $s : a",
    "s='a b'; expr \"$s\" : a",
)
EMPTY_VARIABLE = Code(
    "empty-variable",
    "An empty variable without quotes gives no argument at all. In arithmetic, give it a value or a default",
    "s=; expr $s = a",
    's=; expr "$s" = a',
)

_QUOTE_IT = "put it in double quotes"


def globs(call: Call) -> Iterator[Finding]:
    for index, field in enumerate(call.fields):
        if field not in call.globs:
            continue
        if _has_slash_for_backslash(call, index):
            message = "a / does not quote, so the shell takes /* for the names of the files in /"
            fix = edit(call.command, field.word.span, r"\*")
            yield Finding(GLOB, ERROR, message, field.word.span, r"write \*", fix)
            continue
        is_operand = field.text != "*" and not is_pattern(call, index)
        if is_operand and _is_harmless_as_operand(call, field):
            continue
        strikes_now = bool(call.globs[field]) or call.shell == "zsh"
        advice, fix = _fix_for_glob(call, field)
        is_safe = not is_operand and not field.expansions
        severity = ERROR if strikes_now else WARNING
        yield Finding(GLOB, severity, _glob_message(call, field), field.word.span, advice, fix, is_safe)


def _has_slash_for_backslash(call: Call, index: int) -> bool:
    """As in `expr 9 /* 3`."""
    if call.fields[index].word.source != "/*" or not call.syntax_error:
        return False
    return 0 < index < len(call.texts) - 1 and not neighbours(call.texts, index) & set(INFIX)


def _wildcards_in(field: Field) -> list[Atom]:
    return [atom for atom in field.chars if atom.text in "*?[" and not atom.quoted]


def _is_harmless_as_operand(call: Call, field: Field) -> bool:
    """Whether a file was probably meant, or a value merely holds such a character."""
    wildcards, files = _wildcards_in(field), call.globs[field]
    if not field.known and not any(atom.is_literal for atom in wildcards):
        return True
    if call.syntax_error:
        return False
    if files:
        return len(files) == 1
    may_be_path = files is None and "/" in field.text
    return may_be_path or not all(atom.is_literal for atom in wildcards)


def _glob_message(call: Call, field: Field) -> str:
    text = cite(field.text) if field.known else "this word"
    if files := call.globs[field]:
        names = " ".join(map(cite, files[:3]))
        more = f" and {len(files) - 3:,} more" if len(files) > 3 else ""
        return f"the shell replaced {text} with the names of files: {names}{more}"
    if call.shell == "zsh":
        return f"zsh replaces {text} with the names of files, and gives up if none match"
    return f"the shell will replace {text} with the names of files, as soon as any match"


def _fix_for_glob(call: Call, field: Field) -> tuple[str, Fix]:
    if not field.is_whole_word:
        return "turn file patterns off with set -f", NO_FIX
    wildcards = _wildcards_in(field)
    variables = [atom.part for atom in wildcards if isinstance(atom.part, Expansion)]
    if len(variables) == len(wildcards):
        return "quote it", double_quote(call, list(dict.fromkeys(variables)))
    return r"write \*" if field.text == "*" else "quote it", respell(call, field)


def escaped_quotes(call: Call) -> Iterator[Finding]:
    r"""In `"$(expr \"$x\" ...)"` quoting starts afresh, so the inner quotes need no backslash."""
    for word in call.words:
        if not (word.source.startswith('\\"$') and word.source.endswith('\\"') and len(word.parts) > 2):
            continue
        message = "escaped quotes are plain characters: they join the value, and the shell splits it"
        fix = edit(call.command, word.parts[0].span, '"') + edit(call.command, word.parts[-1].span, '"')
        yield Finding(WORD_SPLIT, severity_of(call), message, word.span, "drop the backslashes", fix)


def split_or_empty(call: Call) -> Iterator[Finding]:
    if call.is_vague:
        return
    indexes: dict[Word, list[int]] = {word: [] for word in call.words}  # of the fields that each gave
    for index, field in enumerate(call.fields):
        indexes.setdefault(field.word, []).append(index)
    # The call as it was meant, with a harmless operand for each word that split or vanished.
    unsplit = [call.texts[found[0]] if len(found) == 1 else "1" for found in indexes.values()]
    is_surely_broken = call.known and call.syntax_error
    if not is_surely_broken and not parses(call, unsplit):
        return  # it is split on purpose, as is a variable that holds `+ 1`

    for position, (word, found) in enumerate(indexes.items()):
        variables = [part for part in word.parts if isinstance(part, Expansion) and not part.quoted]
        if len(found) == 1 or not variables or not all(call.fields[index].known for index in found):
            continue
        if not found:
            beside = neighbours(unsplit, position)
            is_number = bool(beside & set(ARITHMETIC)) and not beside & {":", "length"}
            yield _empty(call, word, variables, is_number)
        elif _was_one_value(call, found):
            pieces = count(len(found), "argument")
            message = f"{name_of(variables[0])} has no quotes, so the shell split it into {pieces}"
            fix = double_quote(call, variables)
            yield Finding(WORD_SPLIT, severity_of(call), message, word.span, _QUOTE_IT, fix)


def _empty(call: Call, word: Word, variables: list[Expansion], is_number: bool) -> Finding:
    first = variables[0]
    message = f"{name_of(first)} is empty or unset, and with no quotes it makes no argument at all"
    if not is_number:
        fix = double_quote(call, variables)
        return Finding(EMPTY_VARIABLE, severity_of(call), message, word.span, _QUOTE_IT, fix)
    advice = "give it a value"
    if isinstance(first, Variable):
        advice += f', or give it a default: "${{{first.name}:-0}}"'
    suggestions = suggest(with_default(call, word), "with a default")
    return Finding(EMPTY_VARIABLE, severity_of(call), message, word.span, advice, suggestions=suggestions)


def _was_one_value(call: Call, indexes: list[int]) -> bool:
    """Whether the fields of one word were meant to stay together."""
    pieces = call.texts[indexes[0] : indexes[-1] + 1]
    wants_text = is_only_text(call, indexes[0]) or is_only_text(call, indexes[-1])
    if wants_text and len(call.words) > 1 and ":" not in pieces:
        return True
    fails = bool(call.syntax_error) or (call.known and call.record.error is not None)
    is_expression = parses(call, pieces) and any(piece.isdigit() for piece in pieces)
    return fails and not is_expression
