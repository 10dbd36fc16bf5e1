"""`explain`: the diagnosis of a text as it was pasted."""

from collections.abc import Mapping
from dataclasses import replace

from sya_expr.context import Context
from sya_expr.doctor.diagnosis import LONGEST_LINE, Diagnosis, Follower, examine_and_fix
from sya_expr.doctor.findings import NOTE, NOWHERE, Code, Finding
from sya_expr.doctor.received import GUESSES
from sya_expr.doctor.rules.complaints import likely_causes
from sya_expr.hosts.pastes.picking import Paste, pick_commands
from sya_expr.hosts.sources import Source
from sya_expr.shell.launchers import base_name, shebang_of

OTHER_SHELL = Code(
    "other-shell",
    "A note: `$SHELL` is zsh, which reads the text otherwise than bash",
    "s='1 + 2'; expr $s",
    advice="Give `--shell`",
)


def explain(
    text: str, context: Context, environment: Mapping[str, str], supplied: Mapping[str, str], shell: str = ""
) -> Diagnosis:
    """Its `line` is the commands alone, and the spans of its findings are in that."""
    if len(text) > LONGEST_LINE:
        return Follower(context)(Source(text))
    diagnosis = _explain(pick_commands(text), context, environment, supplied, shell)
    if not diagnosis.is_unreadable:
        return diagnosis
    # An apostrophe in a sentence around the commands may be all that is wrong.
    again = _explain(pick_commands(text, drops_prose=True), context, environment, supplied, shell)
    return again if again.calls else diagnosis


def _explain(
    paste: Paste, context: Context, environment: Mapping[str, str], supplied: Mapping[str, str], shell: str
) -> Diagnosis:
    source = replace(paste.source, shell=shell or paste.source.shell)
    follower = Follower(context, environment, supplied, GUESSES if paste.is_trace else ())
    if "expr" not in source.text and paste.messages:
        return Diagnosis("", findings=_causes(paste), paste=paste)
    diagnosis = replace(examine_and_fix(source, follower)[0], paste=paste)
    if not diagnosis.faults and not any(call.fails for call in diagnosis.calls):
        diagnosis.findings += _causes(paste)
    uses_zsh = base_name(environment.get("SHELL", "")) == "zsh"
    if uses_zsh and not paste.is_trace and not _says_its_shell(source) and _differs(follower, source):
        message = "this was read as bash. Your $SHELL is zsh, which makes something else of it"
        advice = "if it ran there, give --shell zsh"
        diagnosis.findings.append(Finding(OTHER_SHELL, NOTE, message, NOWHERE, advice))
    return diagnosis


def _says_its_shell(source: Source) -> bool:
    return bool(source.shell or source.is_makefile or source.options or shebang_of(source.text).program)


def _causes(paste: Paste) -> list[Finding]:
    return list(dict.fromkeys(cause for line in paste.messages for cause in likely_causes(line)))


def _differs(follower: Follower, source: Source) -> bool:
    bash, zsh = (follower(replace(source, shell=shell)) for shell in ("bash", "zsh"))
    return [call.args for call in bash.calls] != [call.args for call in zsh.calls]
