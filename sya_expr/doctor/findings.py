"""What a rule finds, and the fix for it."""

from typing import NamedTuple

from sya_expr.doctor.calls.call import Call
from sya_expr.doctor.hosts.source_map import NO_FIX, Fix
from sya_expr.doctor.shell.syntax import VERBATIM, Expansion, Span, Substitution
from sya_expr.visible import escape, show

ERROR, WARNING, NOTE = "error", "warning", "note"
NOWHERE: Span = (0, 0)  # the span of a finding about the text as a whole


class Code(str):
    """A kind of finding. It stands beside its rule, and the table in the docs is made from these.

    `fixed` is the corrected `example`. Where there is none, `advice` says what to do.
    """

    example: str
    meaning: str
    fixed: str | None
    advice: str

    def __new__(
        cls, name: str, meaning: str, example: str, fixed: str | None = None, advice: str = ""
    ) -> "Code":
        code = CODES[name] = super().__new__(cls, name)
        code.meaning, code.example, code.fixed, code.advice = meaning, example, fixed, advice
        return code


CODES: dict[str, Code] = {}


class Suggestion(NamedTuple):
    """A change that is right only if a guess is, and that we therefore show and never apply."""

    fix: Fix
    purpose: str  # such as "if they are versions"
    text: str = ""  # the whole text after it. Only `explain` works that out


def suggest(fix: Fix, purpose: str = "") -> tuple[Suggestion, ...]:
    return (Suggestion(fix, purpose),) if fix else ()


class Finding(NamedTuple):
    code: Code
    severity: str
    message: str
    span: Span
    help: str = ""
    fix: Fix = NO_FIX
    is_safe: bool = False  # whether the fix leaves every run that worked as it was
    suggestions: tuple[Suggestion, ...] = ()
    errors: frozenset[str] = frozenset()  # the kinds that expr would report, if its code does not tell
    call: Span | None = None  # of the word `expr` that it is about

    @property
    def is_fault(self) -> bool:
        return self.severity != NOTE

    @property
    def full_help(self) -> str:
        """With each way spelled out, where there are several and the suggestions are not shown."""
        if len(self.suggestions) < 2:
            return self.help
        return "; ".join(f"{each.purpose}, write {escape(each.fix[0].text)}" for each in self.suggestions)

    @property
    def safety(self) -> str | None:
        """Of its fix, if it has one that we would apply."""
        if not self.fix or not self.is_fault:
            return None
        return "safe" if self.is_safe else "unsafe"


def line_around(text: str, span: Span) -> tuple[str, str, str]:
    """The line that the span starts in: what is before the span, in it, and after it."""
    start, end = span
    before = text[:start].rpartition("\n")[2]
    rest = text[start:].partition("\n")[0]
    return before, rest[: end - start], rest[end - start :]


def cite(text: str) -> str:
    """A user's text, for use in a message."""
    return show(text, 40, quoted=True)


def name_of(expansion: Expansion) -> str:
    if isinstance(expansion, Substitution):
        return "the command substitution"
    return escape(expansion.source.strip(VERBATIM)[:40])


def severity_of(call: Call) -> str:
    """An error if the call fails, and a warning if it goes wrong in silence."""
    return ERROR if call.fails else WARNING
