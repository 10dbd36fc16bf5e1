"""Operators that were meant for expr, and that the shell took for itself."""

import os
import re
import shutil
from collections.abc import Iterator

from sya_expr.calls.call import Call
from sya_expr.calls.edits import edit, rewrite
from sya_expr.calls.probes import INFIX, KEYWORDS, parses
from sya_expr.doctor.findings import ERROR, Code, Finding, cite
from sya_expr.hosts.edited import Edit
from sya_expr.shell.fields import Field
from sya_expr.shell.quoting import quote
from sya_expr.shell.syntax import Char, Redirect
from sya_expr.text import UTF8

REDIRECT = Code("redirect", "The shell took `<`, `>` or `>=`", "expr 3 > 8", r"expr 3 \> 8")
PIPE = Code("pipe", "The shell took the bar", "expr 0 | 8", r"expr 0 \| 8")
BACKGROUND = Code("background", "The shell took `&`", "expr 3 & 8", r"expr 3 \& 8")
BARE_PAREN = Code("bare-paren", "The shell took a parenthesis", "expr ( 3 + 4 )", r"expr \( 3 + 4 \)")
_NUMBER = re.compile(r"[-+v]?[0-9][0-9.,:-]*")
_FILE_NAME = re.compile(r".*/.*|.*\.[A-Za-z]\w*|\..+", re.S)
_FILE_VARIABLE = re.compile(r"file|out|log|tmp|temp|dest|path", re.I)
# Commands that a line may mean even if this machine's PATH lacks them.
_COMMANDS = re.compile(
    r"[:.[]|awk|bc|break|cat|cd|continue|cut|dc|declare|die|echo|eval|exec|exit|export|fail|false|grep|head"
    r"|jq|kill|less|let|local|mail|mapfile|more|pbcopy|printf|read|readarray|return|rev|sed|set|shift|sleep"
    r"|sort|source|tail|tee|test|tr|trap|true|unset|usage|wait|wc|xargs|xclip|xxd"
)


def bare_parentheses(call: Call) -> Iterator[Finding]:
    words = [*call.words, *(redirect.target for redirect in call.targets)]
    strays = [part for word in words for part in word.parts if isinstance(part, Char) and part.stray]
    if not strays:
        return
    edits = tuple(change for part in strays for change in edit(call.command, part.span, "\\" + part.text))
    for index, field in enumerate(call.fields):
        if call.texts[index - 1 : index] == [":"] and any(atom.part in strays for atom in field.atoms):
            start, end = field.word.span
            edits = (
                *(change for change in edits if not start <= change.span[0] < end),
                *rewrite(call, field),
            )
    if strays[0].span[0] == call.name.span[1]:
        edits = (*edit(call.command, (call.name.span[1], call.name.span[1]), " "), *edits)
    message = "the shell reads a bare parenthesis as its own syntax, and refuses the whole line"
    yield Finding(BARE_PAREN, ERROR, message, strays[0].span, r"write \( and \)", edits, is_safe=True)


def _is_lone_operand(call: Call) -> bool:
    """A call with no operator has no point, so one has probably gone missing."""
    return len([word for word in call.words if word.plain != "--"]) <= 1 and not any(
        field.is_list for field in call.fields
    )


def _was_meant_for_expr(call: Call, redirect: Redirect, target: Field) -> bool:
    name = target.text
    if redirect.operator not in ("<", ">", "<<", ">>", "<>") or name.startswith("/dev/"):
        return False
    is_number = target.known and (bool(_NUMBER.fullmatch(name)) or name in ("(", "length") or name[:1] == "=")
    is_broken = not parses(call, call.texts) and not call.is_vague
    if not target.known and _FILE_VARIABLE.search(redirect.target.source):
        return False
    if redirect.descriptor:  # in `expr 3>8`, the 3 names a descriptor
        return is_broken and (is_number or not call.words)
    if is_number:
        return name != "length" or is_broken
    if redirect.operator not in ("<", ">") or not call.words or redirect.span < call.words[0].span:
        return False
    # Only the first can be the missing operator, and nobody compares a number with a bare word.
    is_odd_pair = (
        target.word.plain == name and name not in call.variables and _NUMBER.fullmatch("".join(call.texts))
    )
    is_lone = (
        _is_lone_operand(call) and redirect is next(iter(call.targets)) and not (is_odd_pair and call.known)
    )
    if _FILE_NAME.fullmatch(name):
        return is_lone and (redirect.operator == "<" or bool(_FILE_NAME.fullmatch("".join(call.texts))))
    goes_on = call.words[-1].span > redirect.span
    # expr reads no input, and a substitution whose output is sent away captures nothing.
    is_pointless = is_lone or redirect.operator == "<" or call.is_substituted
    return is_pointless or goes_on or call.texts[-2:-1] in (["&"], ["|"])


def _spaced(call: Call, span: tuple[int, int], text: str, next_start: int) -> tuple[Edit, ...]:
    ends = [word.span[1] for word in call.command.words] + [
        redirect.target.span[1] for redirect in call.targets
    ]
    return edit(call.command, span, " " * (span[0] in ends) + text + " " * (span[1] == next_start))


def redirects(call: Call) -> Iterator[Finding]:
    for redirect, target in call.targets.items():
        if not _was_meant_for_expr(call, redirect, target):
            continue
        span, symbol, next_start = redirect.span, redirect.operator, target.word.span[0]
        if target.word.plain.startswith("=") and span[1] == next_start:
            span, symbol = (span[0], target.word.parts[0].span[1]), symbol + "="
            next_start = span[1] if len(target.word.parts) > 1 else -1
        name = cite(target.text) if target.known else "after it"
        effect = (
            f"writes the output to a file named {name}"
            if ">" in symbol
            else f"reads input from a file named {name}"
        )
        if symbol == "<<":
            effect = "starts a here-document"
        message = f"the shell takes {symbol} as a redirection, and {effect}"
        edits = _spaced(call, span, f"{redirect.descriptor} {quote(symbol)}".lstrip(), next_start)
        yield Finding(REDIRECT, ERROR, message, span, f"write {quote(symbol)}", edits)


def _is_command(name: str) -> bool:
    if "/" in name:
        return not os.path.isdir(UTF8.encode(name)) and (
            name.startswith(("./", "~")) or bool(shutil.which(UTF8.encode(name)))
        )
    return bool(_COMMANDS.fullmatch(name) or (name and shutil.which(UTF8.encode(name))))


def _is_operand(call: Call, operator: str) -> bool:
    """Whether what follows the operator is the rest of an expression, and no command."""
    first, *rest = call.right_side
    name = first.text
    goes_on = bool(rest) and rest[0].known and rest[0].text in INFIX
    if not first.known:
        return goes_on or (_is_lone_operand(call) and not rest and len(operator) == 1)
    if _NUMBER.fullmatch(name) or name.startswith("(") or (not name and not rest):
        return True
    if name == "." and not rest:
        return True
    if name in call.survey.functions or _is_command(name):
        return False
    if goes_on or (name in KEYWORDS and bool(rest)):
        return True
    if rest or (len(operator) == 2 and not _is_lone_operand(call)):
        return False
    is_value = any(atom.quoted or not atom.is_literal for atom in first.atoms)
    has_match = ":" in call.texts or "match" in call.texts
    return (
        _is_lone_operand(call)
        or (has_match and (is_value or (call.starts and "/" not in name)))
        or (is_value and "$" not in first.word.plain and not first.expansions)
    )


def links(call: Call) -> Iterator[Finding]:
    link = call.command.link
    if not link or link.operator == "|&" or not call.right_side or call.is_discarded:
        return
    if link.next_command.assignments or not _is_operand(call, link.operator):
        return
    effect = {"|": "pipes expr into", "&": "starts expr in the background, then runs"}.get(
        link.operator, "may then run"
    )
    name = cite(call.right_side[0].text) if call.right_side[0].known else "what follows"
    message = f"the shell takes {link.operator} for itself, and {effect} {name} as a command"
    edits = _spaced(call, link.span, quote(link.operator), link.next_command.span[0])
    code = PIPE if link.operator[0] == "|" else BACKGROUND
    yield Finding(code, ERROR, message, link.span, f"write {quote(link.operator[0])}", edits)
