"""What became of a word that was not quoted: file names, several arguments, or none."""

from collections.abc import Iterator

from sya_expr.calls.call import Call
from sya_expr.calls.edits import double_quote, edit, rewrite
from sya_expr.calls.probes import ARITHMETIC, is_only_text, is_pattern, parses
from sya_expr.doctor.findings import ERROR, WARNING, Code, Finding, cite, name_of, severity_of
from sya_expr.hosts.edited import Edit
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
        if is_operand and not field.known and not any(atom.is_literal for atom in wildcards):
            continue
        if (
            is_operand
            and (len(files or ()) == 1 or (variables and not files) or (files is None and "/" in field.text))
            and parses(call, call.texts)
        ):
            continue  # a file was probably meant, or a value merely holds such a character
        text = cite(field.text) if field.known else "this word"
        if files:
            names = " ".join(map(cite, files[:3])) + (f" and {len(files) - 3:,} more" if files[3:] else "")
            message = f"the shell replaced {text} with the names of files: {names}"
        elif call.site.shell == "zsh":
            message = f"zsh replaces {text} with the names of files, and gives up if none match"
        else:
            message = f"the shell will replace {text} with the names of files, as soon as any match"
        edits: tuple[Edit, ...]
        if not field.is_whole_word:
            edits, advice = (), "turn file patterns off with set -f"
        else:
            only_variables = len(variables) == len(wildcards)
            edits = (
                double_quote(call, list(dict.fromkeys(variables))) if only_variables else rewrite(call, field)
            )
            advice = r"write \*" if field.text == "*" and not variables else "quote it"
        is_safe = not is_operand and not field.expansions
        severity = ERROR if files or call.site.shell == "zsh" else WARNING
        yield Finding(GLOB, severity, message, field.word.span, advice, edits, is_safe)


def escaped_quotes(call: Call) -> Iterator[Finding]:
    r"""In `"$(expr \"$x\" ...)"` quoting starts afresh, so the inner quotes need no backslash."""
    for word in call.words:
        first, last = word.parts[0], word.parts[-1]
        if word.source.startswith('\\"$') and word.source.endswith('\\"') and len(word.parts) > 2:
            message = "escaped quotes are plain characters: they join the value, and the shell splits it"
            edits = edit(call.command, first.span, '"') + edit(call.command, last.span, '"')
            yield Finding(WORD_SPLIT, severity_of(call), message, word.span, "drop the backslashes", edits)


def split_or_empty(call: Call) -> Iterator[Finding]:
    indexes: dict[Word, list[int]] = {word: [] for word in call.words}
    for index, field in enumerate(call.fields):
        indexes.setdefault(field.word, []).append(index)
    as_written = [call.texts[found[0]] if len(found) == 1 else "1" for found in indexes.values()]
    is_broken = not parses(call, call.texts)
    if call.is_vague:
        return
    fails = is_broken or (call.known and call.record.error is not None)
    # Splitting on purpose, as of a variable that holds `+ 1`, leaves a line that parses only that way.
    if not parses(call, as_written) and not (is_broken and call.known):
        return

    for position, (word, found) in enumerate(indexes.items()):
        variables = [part for part in word.parts if isinstance(part, Expansion) and not part.quoted]
        if len(found) == 1 or not variables or not all(call.fields[index].known for index in found):
            continue
        name, quoted = name_of(variables[0]), double_quote(call, variables)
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
