"""Finds the shell in a Makefile. `statements` cuts it up, and `recipes` says what each gives a shell."""

import re
from collections.abc import Iterator

from sya_expr.doctor.hosts.pieces import Piece
from sya_expr.doctor.hosts.source_map import Excerpt

_SIGN_OF_MAKE = re.compile(
    r"""\$[({]shell\s | ^\w+[ ]*[:?]=
    | (?<!\\\n)^\t[@-] | ^\t.*\$\$\( | ^\t.*expr.*\$\$[{\w]  # a recipe without its rule""",
    re.MULTILINE | re.VERBOSE,
)
_RULE_WITH_RECIPE = re.compile(r"^[\w.%$][\w./%$(){}@ -]*::?(?!=)[^;'\"\n]*\n(?:#.*\n|\n)*\t", re.M)
_SIGN_OF_SHELL = re.compile(r"^(?:fi|done|esac|then|do|\}|(?:if|while|for|case|cat|echo) .*)$", re.M)


def looks_like_one(text: str) -> bool:
    if _SIGN_OF_MAKE.search(text):
        return True
    return bool(_RULE_WITH_RECIPE.search(text)) and not _SIGN_OF_SHELL.search(text)


def pieces(file: Excerpt) -> Iterator[Piece]:
    from sya_expr.doctor.hosts.make import recipes  # late, since every paste is put to `looks_like_one`

    return recipes.pieces(file)
