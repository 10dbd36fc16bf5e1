"""What the page asks. Most of its fields are also those of a link, which users keep."""

import json
import re
from dataclasses import dataclass, fields

from sya_expr.context import Context
from sya_expr.dialects import DIALECTS, GNU
from sya_expr.text import UTF8

Reply = dict[str, object]

_SETTING = re.compile(
    r"""(?P<name>[^\s,;=]+) \s* =
    (?: \s+ (?=[^\s,;=]+\s*=)  # no value, since the next setting follows
      | \s* (?: '(?P<in_single>[^']*)' | "(?P<in_double>[^"]*)" | (?P<bare>[^\s,;'"]*) )
    ) [\s,;]*""",
    re.VERBOSE,
)


@dataclass(frozen=True)
class Request:
    """A link may hold anything, so a choice that is not known counts as not made."""

    ask: str = ""  # "check" or "exercise". Anything else asks what to show
    text: str = ""
    read: str = "auto"  # what the text is: see `reading`
    let: str = ""  # the values of names
    # For a formula.
    grammar: str = ""
    parser: str = ""
    to: str = ""  # the notation that the steps lead to
    # For shell, and a call of expr.
    dialect: str = ""
    shell: str = ""
    call: str = ""  # the number of the call to trace
    # For practice.
    check: str = ""  # the notation of the answer
    answer: str = ""
    missed: str = ""  # the rules of the moves that were not foreseen
    seed: str = ""

    @property
    def context(self) -> Context:
        return Context(DIALECTS.get(self.dialect, GNU), UTF8)


class Problem(Exception):
    """Something to tell the user, beside the field that is named in `where`."""

    def __init__(self, where: str, message: str) -> None:
        super().__init__(message)
        self.where = where


def read_request(body: str) -> Request:
    """Raises ValueError for a request that the page would never send."""
    try:
        given = json.loads(body)
    except RecursionError:
        given = None
    if not isinstance(given, dict) or not all(isinstance(value, str) for value in given.values()):
        raise ValueError("expected an object of strings")
    return request_of(given)


def request_of(given: dict[str, str]) -> Request:
    """Some fields of a link are for the page alone, and are passed over."""
    return Request(**{field.name: given[field.name] for field in fields(Request) if field.name in given})


def settings_in(text: str) -> dict[str, str]:
    """From the field for values, such as `x = 3, name='my notes'`."""
    text = text.lstrip(" \t,;")
    settings, position = {}, 0
    while position < len(text):
        setting = _SETTING.match(text, position)
        if not setting:
            raise Problem("let", "a value is given as in x=3, or name='two words'")
        settings[setting["name"]] = setting["in_single"] or setting["in_double"] or setting["bare"] or ""
        position = setting.end()
    return settings
