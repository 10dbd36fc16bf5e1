"""What `sya-expr` says before it has a command: the help, and what a wrong first word may have meant."""

import os
import re
from collections.abc import Collection, Mapping, Sequence
from types import ModuleType

from sya_expr.context import Context
from sya_expr.dialects import GNU
from sya_expr.errors import ExprError
from sya_expr.positions import parse
from sya_expr.text import UTF8

_LONGEST_ECHOED = 200
_GENERAL_HINT = r"sya-expr --help lists the commands. To evaluate an expression, run expr, as in: expr 2 \* 3"


def examples_text(lines: list[str]) -> str:
    return "examples:\n" + "\n".join(f"  {line}" for line in lines)


def help_text(usage: str, description: str, groups: Mapping[str, Mapping[str, ModuleType]]) -> str:
    """The top-level help, with the commands in groups, which argparse cannot do."""
    modules = {name: module for commands in groups.values() for name, module in commands.items()}
    width = max(map(len, modules))
    paragraphs = [usage.rstrip(), description]
    for title, commands in groups.items():
        rows = [f"  {name:{width}}  {module.SUMMARY}" for name, module in commands.items()]
        paragraphs.append("\n".join([f"{title}:", *rows]))
    paragraphs.append(examples_text([module.EXAMPLES[0] for module in modules.values()]))
    paragraphs.append(
        "To evaluate one expression, run expr: expr 1 + 2\nFor a command's options: sya-expr COMMAND --help"
    )
    return "\n\n".join(paragraphs) + "\n"


def hint_for(args: Sequence[str], commands: Collection[str]) -> str:
    """For arguments whose first is no command."""
    from difflib import get_close_matches

    from sya_expr.quoting import quote

    if sum(map(len, args)) > _LONGEST_ECHOED:
        return _GENERAL_HINT
    first = args[0]
    text = " ".join(args)
    quoted = " ".join(map(quote, args))
    if first.startswith("-") and any(word in commands for word in args):
        return "The command comes first, and its options after it"
    if all(map(os.path.isfile, args)):
        return f"To check a script's calls of expr, run: sya-expr check {quoted}"
    if len(args) > 1 and _is_expression(args) and not _has_decimal_fraction(args):
        return f"To evaluate this, run: expr {quoted}"
    if len(args) == 1 and "expr " in first:
        return f"To see what this line does, run: sya-expr explain {quoted}"
    if alike := get_close_matches(first, commands, n=1, cutoff=0.7):
        return f"Did you mean sya-expr {alike[0]}?"
    is_long_option = first.startswith("--")
    if not is_long_option and not _is_like_a_file_name(text) and _is_formula(text):
        return f"For this formula's value and notations, run: sya-expr convert {quote(text)}"
    return _GENERAL_HINT


def _has_decimal_fraction(args: Sequence[str]) -> bool:
    return ":" not in args and any(re.fullmatch(r"-?\d*\.\d+", word) for word in args)


def _is_like_a_file_name(text: str) -> bool:
    """Such as `my-script` or `scripts/build`, which would also pass for formulas."""
    return bool(re.fullmatch(r"[\w./-]+", text) and re.search(r"[A-Za-z]{2}", text))


def _is_expression(args: Sequence[str]) -> bool:
    try:
        list(parse(args, Context(GNU, UTF8)))
    except ExprError:
        return False
    return True


def _is_formula(text: str) -> bool:
    """With at least two operands, since a word alone is a formula too, and so is an option such as `-x`."""
    from sya_expr.formulas.detection import detect
    from sya_expr.formulas.formula import Formula

    formula = detect(Formula(text)).formula
    return formula.is_sound() and len(formula.tree().children) > 1
