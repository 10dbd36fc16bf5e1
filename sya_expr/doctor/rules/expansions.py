"""What became of a word that was not quoted: file names, several arguments, or none."""

from collections.abc import Iterator

from sya_expr.doctor.calls import Call
from sya_expr.doctor.findings import (
    ERROR,
    WARNING,
    Code,
    Edit,
    Finding,
    cite,
    double_quote,
    name_of,
    rewrite,
    severity_of,
)
from sya_expr.doctor.rules.probes import ARITHMETIC, is_only_text, is_pattern, parses
from sya_expr.shell.syntax import Expansion, Word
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
    "It became none. In arithmetic, give it a value or a default",
    "s=; expr $s = a",
    's=; expr "$s" = a',
)


def globs(call: Call) -> Iterator[Finding]:
    for index, field in enumerate(call.fields):
        if field not in call.globs:
            continue
        files = call.globs[field]
        wildcards = [atom for atom in field.atoms if atom.text and atom.text in "*?[" and not atom.quoted]
        variables = [atom.part for atom in wildcards if isinstance(atom.part, Expansion)]
        is_operand = field.text != "*" and not is_pattern(call, index)
        if is_operand and (len(files or ()) == 1 or (variables and not files)) and parses(call, call.texts):
            continue  # a file was probably meant, or a value merely holds such a character
        text = cite(field.text) if field.known else "this word"
        if files:
            names = " ".join(map(cite, files[:3])) + (f" and {len(files) - 3:,} more" if files[3:] else "")
            message = f"the shell replaced {text} with the names of files: {names}"
        else:
            message = f"the shell will replace {text} with the names of files, as soon as any match"
        edits: tuple[Edit, ...]
        if not field.is_whole_word:
            edits, advice = (), "turn file patterns off with set -f"
        else:
            only_variables = len(variables) == len(wildcards)
            edits = double_quote(list(dict.fromkeys(variables))) if only_variables else rewrite(call, field)
            advice = r"write \*" if field.text == "*" and not variables else "quote it"
        yield Finding(GLOB, ERROR if files else WARNING, message, field.word.span, advice, edits)


def split_or_empty(call: Call) -> Iterator[Finding]:
    indexes: dict[Word, list[int]] = {word: [] for word in call.words}
    for index, field in enumerate(call.fields):
        indexes.setdefault(field.word, []).append(index)
    as_written = [call.texts[found[0]] if len(found) == 1 else "1" for found in indexes.values()]
    is_broken = not parses(call, call.texts)
    fails = is_broken or (call.known and call.record.error is not None)
    # Splitting on purpose, as of a variable that holds `+ 1`, leaves a line that parses only that way.
    if not parses(call, as_written) and not (is_broken and call.known):
        return

    for position, (word, found) in enumerate(indexes.items()):
        variables = [part for part in word.parts if isinstance(part, Expansion) and not part.quoted]
        if len(found) == 1 or not variables:
            continue
        name, quoted = name_of(variables[0]), double_quote(variables)
        neighbours = {*as_written[max(position - 1, 0) : position], *as_written[position + 1 : position + 2]}
        if not found:
            message = f"{name} is empty or unset, and with no quotes it makes no argument at all"
            if neighbours & set(ARITHMETIC) and not neighbours & {":", "length"}:
                default = (
                    f', or give it a default: "${{{variables[0].name}:-0}}"' if variables[0].name else ""
                )
                yield Finding(
                    EMPTY_VARIABLE, severity_of(call), message, word.span, "give it a value" + default
                )
            else:
                yield Finding(
                    EMPTY_VARIABLE, severity_of(call), message, word.span, "put it in double quotes", quoted
                )
            continue
        pieces = call.texts[found[0] : found[-1] + 1]
        wants_text = is_only_text(call, found[0]) or is_only_text(call, found[-1])
        if (wants_text and len(indexes) > 1 and ":" not in pieces) or (
            fails and not _is_expression(call, pieces)
        ):
            message = f"{name} has no quotes, so the shell split it into {count(len(found), 'argument')}"
            yield Finding(
                WORD_SPLIT, severity_of(call), message, word.span, "put it in double quotes", quoted
            )


def _is_expression(call: Call, pieces: list[str]) -> bool:
    return parses(call, pieces) and any(piece.isdigit() for piece in pieces)
