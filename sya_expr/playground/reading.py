"""Tells whether a text is for the shell. Which notation a formula is in is for `formulas/detection.py`."""

import re

from sya_expr.doctor.hosts.pastes.terminal import holds_message
from sya_expr.errors import ExprError
from sya_expr.formulas import READABLE
from sya_expr.formulas.formula import Formula
from sya_expr.formulas.grammar import DEFAULT, read_grammar
from sya_expr.playground.request import Request

FORMULA, EXPR, SHELL = "formula", "expr", "shell"

_SIGN_OF_SHELL = re.compile(
    r"""\bg?expr\b | ^\#! | `.*`
    | (?<![\w)]) \$[({]  # but not A$(B+C), where a textbook's $ is a power
    | [\s="] \$\w""",
    re.VERBOSE,
)


def kind_of(request: Request) -> str:
    """SHELL is for the doctor. EXPR is the arguments of a call, with no shell to change them."""
    if request.read in READABLE:
        return FORMULA
    if request.read in (EXPR, SHELL):
        return request.read
    return SHELL if _looks_like_shell(request) else FORMULA


def starts_with_expr(text: str) -> bool:
    return text.split()[:1] == ["expr"]


def _looks_like_shell(request: Request) -> bool:
    text = request.text
    if starts_with_expr(text):
        return True
    has_a_sign = _SIGN_OF_SHELL.search(text) or any(map(holds_message, text.split("\n")))
    return bool(has_a_sign) and not _is_sound_infix(request)


def _is_sound_infix(request: Request) -> bool:
    """A formula may have a name `expr`, and its grammar an operator `$`."""
    try:
        grammar = read_grammar(request.grammar)
    except ExprError:
        grammar = DEFAULT
    return Formula(request.text, grammar).is_sound()
