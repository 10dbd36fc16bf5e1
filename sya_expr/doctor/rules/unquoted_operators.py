"""Operators that were meant for expr, and that the shell took for itself."""

import os
import re
import shutil
from collections.abc import Iterator
from itertools import pairwise

from sya_expr.doctor.calls.call import Call, Confidence
from sya_expr.doctor.calls.edits import edit, insert, respell
from sya_expr.doctor.calls.queries import INFIX, KEYWORDS
from sya_expr.doctor.findings import ERROR, Code, Finding, cite
from sya_expr.doctor.hosts.source_map import NO_FIX, Fix
from sya_expr.doctor.shell.fields import Field
from sya_expr.doctor.shell.syntax import Char, Redirect, Span
from sya_expr.quoting import quote
from sya_expr.text import UTF8

REDIRECT = Code("redirect", "The shell takes `<`, `>` or `>=` as a redirection", "expr 3 > 8", r"expr 3 \> 8")
PIPE = Code("pipe", "The shell takes the bar as a pipe", "expr 0 | 8", r"expr 0 \| 8")
BACKGROUND = Code(
    "background",
    "The shell takes `&` as an order to run the call in the background",
    "expr 3 & 8",
    r"expr 3 \& 8",
)
BARE_PAREN = Code(
    "bare-paren", "The shell takes a parenthesis as its own syntax", "expr ( 3 + 4 )", r"expr \( 3 + 4 \)"
)
_NUMBER = re.compile(r"[-+v]?[0-9][0-9.,:-]*")
_FILE_NAME = re.compile(r".*/.*|.*\.[A-Za-z]\w*|\..+", re.S)
_FILE_VARIABLE = re.compile(r"file|out|log|tmp|temp|dest|path", re.I)
# Commands that a line may mean even if this machine's PATH lacks them.
_COMMANDS = re.compile(
    r"[:.[]|awk|bc|break|cat|cd|continue|cut|dc|declare|die|echo|eval|exec|exit|export|fail|false|grep|head"
    r"|jq|kill|less|let|local|mail|mapfile|more|pbcopy|printf|read|readarray|return|rev|sed|set|shift|sleep"
    r"|sort|source|tail|tee|test|tr|trap|true|unset|usage|wait|wc|xargs|xclip|xxd"
)


_EFFECTS = {"|": "pipes expr into", "&": "starts expr in the background, then runs"}


def _strays_in(call: Call) -> list[Char]:
    words = [*call.words, *(redirect.target for redirect in call.targets)]
    return [part for word in words for part in word.parts if isinstance(part, Char) and part.stray]


def has_foreign_parentheses(call: Call) -> bool:
    """In a gap, `(count $x)` may be a substitution of fish, and `f(x)` a macro. We cannot judge that call."""
    is_in_gap = call.confidence in (Confidence.RECOVERED, Confidence.IN_DATA, Confidence.MAYBE_QUOTED)
    return is_in_gap and "(" not in call.texts and bool(_strays_in(call))


def bare_parentheses(call: Call) -> Iterator[Finding]:
    strays = _strays_in(call)
    if not strays:
        return
    message = "the shell reads a bare parenthesis as its own syntax, and refuses the whole line"
    fix = _escaped(call, strays)
    yield Finding(BARE_PAREN, ERROR, message, strays[0].span, r"write \( and \)", fix, is_safe=True)


def _escaped(call: Call, strays: list[Char]) -> Fix:
    """A pattern is put in quotes as a whole, and any other stray gets a backslash."""
    fix = NO_FIX
    if strays[0].span[0] == call.name.span[1]:
        fix += insert(call.command, call.name.span[1], " ")
    for before, field in pairwise(call.fields):
        if before.text == ":" and any(atom.part in strays for atom in field.atoms):
            fix += respell(call, field)
            strays = [stray for stray in strays if stray not in field.word.parts]
    for stray in strays:
        fix += edit(call.command, stray.span, "\\" + stray.text)
    return fix


def _is_lone_operand(call: Call) -> bool:
    """A call with no operator has no point, so one has probably gone missing."""
    words = [word for word in call.words if word.plain != "--"]
    return len(words) <= 1 and not any(field.is_list for field in call.fields)


def _with_spaces(call: Call, span: Span, text: str, touches_next: bool) -> Fix:
    """Replaces an operator of the shell, which needed no blanks around it, with an argument."""
    words = [*call.command.words, *(redirect.target for redirect in call.targets)]
    if any(word.span[1] == span[0] for word in words):
        text = " " + text
    if touches_next:
        text += " "
    return edit(call.command, span, text)


# Redirections.


def redirects(call: Call) -> Iterator[Finding]:
    for redirect, target in call.targets.items():
        if not _was_meant_for_expr(call, redirect, target):
            continue
        span, symbol = redirect.span, redirect.operator
        touches_next = span[1] == target.word.span[0]
        if touches_next and target.word.plain.startswith("="):  # `>=` is a `>` to a file named `=`
            span = span[0], target.word.parts[0].span[1]
            symbol += "="
            touches_next = len(target.word.parts) > 1
        message = f"the shell takes {symbol} as a redirection, and {_effect_of(symbol, target)}"
        fix = _with_spaces(call, span, f"{redirect.descriptor} {quote(symbol)}".lstrip(), touches_next)
        yield Finding(REDIRECT, ERROR, message, span, f"write {quote(symbol)}", fix)


def _effect_of(symbol: str, target: Field) -> str:
    if symbol == "<<":
        return "starts a here-document"
    name = cite(target.text) if target.known else "after it"
    if ">" in symbol:
        return f"writes the output to a file named {name}"
    return f"reads input from a file named {name}"


def _was_meant_for_expr(call: Call, redirect: Redirect, target: Field) -> bool:
    if redirect.operator not in ("<", ">", "<<", ">>", "<>") or _is_surely_a_file(target):
        return False
    is_broken = bool(call.syntax_error) and not call.is_vague
    if redirect.descriptor:  # in `expr 3>8`, the 3 names a descriptor
        return is_broken and (_starts_an_operand(target) or not call.words)
    if _starts_an_operand(target):
        return target.text != "length" or is_broken
    follows_operand = bool(call.words) and call.words[0].span < redirect.span
    return redirect.operator in ("<", ">") and follows_operand and _is_comparison(call, redirect, target)


def _is_surely_a_file(target: Field) -> bool:
    is_named_as_file = not target.known and _FILE_VARIABLE.search(target.word.source)
    return target.text.startswith("/dev/") or bool(is_named_as_file)


def _starts_an_operand(target: Field) -> bool:
    name = target.text
    return target.known and (bool(_NUMBER.fullmatch(name)) or name in ("(", "length") or name.startswith("="))


def _is_comparison(call: Call, redirect: Redirect, target: Field) -> bool:
    """Of a `<` or a `>` before a word that could be a file's name or a text."""
    is_missing_operator = _is_missing_operator(call, redirect, target)
    if _FILE_NAME.fullmatch(target.text):
        compares_file_names = _FILE_NAME.fullmatch("".join(call.texts))
        return is_missing_operator and (redirect.operator == "<" or bool(compares_file_names))
    # expr reads no input, and a substitution whose output is sent away captures nothing.
    is_pointless = redirect.operator == "<" or call.is_substituted
    goes_on = call.words[-1].span > redirect.span
    ends_in_half_a_test = call.texts[-2:-1] in (["&"], ["|"])
    return is_missing_operator or is_pointless or goes_on or ends_in_half_a_test


def _is_missing_operator(call: Call, redirect: Redirect, target: Field) -> bool:
    if not _is_lone_operand(call) or redirect is not call.command.redirects[0]:
        return False
    # Nobody compares a number with a bare word.
    is_bare_word = target.word.plain == target.text and target.text not in call.variables
    return not (is_bare_word and call.known and _NUMBER.fullmatch("".join(call.texts)))


# Pipes, lists and the background.


def links(call: Call) -> Iterator[Finding]:
    link = call.command.link
    if not link or link.operator == "|&" or not call.right_side or call.is_discarded:
        return
    if link.next_command.assignments or not _is_rest_of_expression(call, link.operator):
        return
    effect = _EFFECTS.get(link.operator, "may then run")
    name = cite(call.right_side[0].text) if call.right_side[0].known else "what follows"
    message = f"the shell takes {link.operator} for itself, and {effect} {name} as a command"
    touches_next = link.span[1] == link.next_command.span[0]
    fix = _with_spaces(call, link.span, quote(link.operator), touches_next)
    code = PIPE if link.operator.startswith("|") else BACKGROUND
    yield Finding(code, ERROR, message, link.span, f"write {quote(link.operator[0])}", fix)


def _is_rest_of_expression(call: Call, operator: str) -> bool:
    """Whether that is what follows the operator, and no command."""
    first, *rest = call.right_side
    name = first.text
    goes_on = bool(rest) and rest[0].known and rest[0].text in INFIX
    is_doubled = operator in ("&&", "||")
    if not first.known:
        return goes_on or (_is_lone_operand(call) and not rest and not is_doubled)
    if _NUMBER.fullmatch(name) or name.startswith("("):
        return True
    if name in ("", ".") and not rest:
        return True
    if name in call.inventory.functions or _is_command(name, call.sees_files):
        return False
    if rest:
        return goes_on or name in KEYWORDS
    return _is_lone_operand(call) or (not is_doubled and _is_default_value(call, first))


def _is_default_value(call: Call, word: Field) -> bool:
    """As is the last word of `expr "$f" : '...' | none`."""
    is_value = any(atom.quoted or not atom.is_literal for atom in word.atoms)
    if ":" in call.texts or "match" in call.texts:
        return is_value or (call.starts and "/" not in word.text)
    return is_value and "$" not in word.word.plain and not word.expansions


def _is_command(name: str, sees_files: bool) -> bool:
    if _COMMANDS.fullmatch(name):
        return True
    if not sees_files:
        return name.startswith(("./", "~")) or "bin/" in name
    if "/" in name and os.path.isdir(UTF8.encode(name)):
        return False
    is_own_script = "/" in name and name.startswith(("./", "~"))
    return is_own_script or bool(name and shutil.which(UTF8.encode(name)))
