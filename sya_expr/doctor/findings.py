"""What a rule finds, and the edits that would mend it."""

from dataclasses import dataclass

from sya_expr.calls.call import Call
from sya_expr.hosts.edited import Edit
from sya_expr.shell.syntax import VERBATIM, Expansion, Span
from sya_expr.visible import escape, show

ERROR, WARNING, NOTE = "error", "warning", "note"


class Code(str):
    """A kind of finding. It stands beside its rule, and the table in the docs is made from these.

    The `cure` is the corrected `example`, or where there is none, `advice` says what to do.
    """

    example: str
    meaning: str
    cure: str | None
    advice: str

    def __new__(
        cls, name: str, meaning: str, example: str, cure: str | None = None, advice: str = ""
    ) -> "Code":
        code = CODES[name] = super().__new__(cls, name)
        code.meaning, code.example, code.cure, code.advice = meaning, example, cure, advice
        return code


CODES: dict[str, Code] = {}


@dataclass(frozen=True)
class Finding:
    code: Code
    severity: str
    message: str
    span: Span
    help: str = ""
    edits: tuple[Edit, ...] = ()
    is_safe: bool = False  # whether the edits leave every run that worked as it was

    @property
    def cure(self) -> str | None:
        return None if not self.edits or self.severity == NOTE else "safe" if self.is_safe else "unsafe"


def cite(text: str) -> str:
    """A user's text, for use in a message."""
    return show(text, 40, quoted=True)


def name_of(expansion: Expansion) -> str:
    return "the command substitution" if expansion.script else escape(expansion.source.strip(VERBATIM)[:40])


def severity_of(call: Call) -> str:
    """An error if the call fails, and a warning if it goes wrong in silence."""
    return ERROR if call.fails else WARNING
