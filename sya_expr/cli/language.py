"""The user's language. GNU's messages are looked up in the host's own catalogue, so that they match."""

import _locale
import os

from sya_expr.cli import process
from sya_expr.context import Context
from sya_expr.dialects import GNU
from sya_expr.errors import HELP_HINT, ExprError


def _locale_name() -> str:
    """Empty for C, where gettext translates nothing."""
    name = _locale.setlocale(_locale.LC_MESSAGES) if process.IS_UNIX else "C"
    return "" if name in ("C", "POSIX") else name


def choose(known: tuple[str, ...]) -> str:
    """The language that gettext would pick among those `known`, or else English."""
    name = _locale_name()
    wishes = (os.environ.get("LANGUAGE") or name).split(":") if name else []
    return next((wish[:2] for wish in wishes if wish[:2] in known and not wish[2:3].isalpha()), "en")


def translate(message: str, context: Context) -> str:
    if context.dialect is not GNU or not _locale_name() or not hasattr(_locale, "dgettext"):
        return message
    try:
        return str(_locale.dgettext("coreutils", message))
    except ValueError:  # a catalogue that is not in the locale's encoding
        return message


def message_of(error: ExprError, context: Context) -> str:
    template = GNU.messages.get(error.kind)
    if context.dialect is not GNU or not template or not _locale_name():
        return error.message
    if template.endswith(HELP_HINT):
        hint = translate("Try '%s --help' for more information.\n", context).replace("%s", "expr")
        return translate(error.summary, context) + "\n" + hint.removesuffix("\n")
    marks = _quotation_marks(context) if "%q" in template else None
    return translate(template.replace("%q", "%s"), context).replace(
        "%s", context.locale.quote(error.culprit, marks)
    )


def _quotation_marks(context: Context) -> tuple[str, str] | None:
    """A catalogue gives its own as the translations of ` and '."""
    if not translate("", context):  # the header, which every catalogue has
        return None
    from sya_expr.cli import libc

    return (
        (translate("`", context), translate("'", context))
        if libc.is_in_catalogue(b"coreutils", b"`")
        else None
    )
