"""Which variables the shell's own arithmetic may set. Its value is never worked out."""

import re

from sya_expr.doctor.shell.builtins import ANY_VARIABLE
from sya_expr.doctor.shell.syntax import (
    NAME,
    Arithmetic,
    ArrayValue,
    Expansion,
    OpaqueText,
    Parts,
    Variable,
    expansions_in,
    text_with_holes,
)

_ASSIGNS = r"(?:<<|>>|[-+*/%&|^])=|(?<![=!<>])=(?!=)|\+\+|--"
_ANY_ASSIGNMENT = re.compile(_ASSIGNS)
_ASSIGNS_UNKNOWN_NAME = re.compile(rf"""[\0$][\w"]*(?:\[.*\])?\s*(?:{_ASSIGNS})|(?:\+\+|--)\s*[\w"]*[\0$]""")


def names_set_by_arithmetic(text: str) -> list[str]:
    """All that it may set, whatever its form. The list may hold ANY_VARIABLE."""
    if not _ANY_ASSIGNMENT.search(text):
        return []
    if _ASSIGNS_UNKNOWN_NAME.search(text):
        return [ANY_VARIABLE]
    return NAME.findall(text)


def has_arithmetic(part: Expansion) -> bool:
    """Whether some of its parts are read as arithmetic."""
    match part:
        case Arithmetic() | OpaqueText(has_arithmetic=True) | ArrayValue(has_subscripts=True):
            return True
    return False


def names_set_by_expansions(parts: Parts) -> list[str]:
    names = []
    for part in expansions_in(parts):
        if isinstance(part, Variable) and part.operator.endswith("="):
            names.append(part.name)
        elif has_arithmetic(part):
            names += names_set_by_arithmetic(text_with_holes(part.parts))
    return names
