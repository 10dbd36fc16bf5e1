"""`explain`: the diagnosis of a text as it was pasted."""

from collections.abc import Mapping
from dataclasses import replace

from sya_expr.context import Context
from sya_expr.doctor.diagnosis import LONGEST_LINE, Diagnosis, Follower, mend
from sya_expr.doctor.findings import NOTE, Code, Finding
from sya_expr.doctor.received import GUESSES
from sya_expr.doctor.rules.complaints import likely_causes
from sya_expr.hosts.paste import Paste, pick_commands
from sya_expr.hosts.sources import Source
from sya_expr.shell.launchers import base_name, interpreter_of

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
    if diagnosis.status == 2:  # an apostrophe in a sentence around the commands may be all that is wrong
        again = _explain(pick_commands(text, drops_prose=True), context, environment, supplied, shell)
        return again if again.calls else diagnosis
    return diagnosis


def _explain(
    paste: Paste, context: Context, environment: Mapping[str, str], supplied: Mapping[str, str], shell: str
) -> Diagnosis:
    source = replace(paste.source, shell=shell or paste.source.shell)
    follower = Follower(context, environment, supplied, GUESSES if paste.is_trace else ())
    if "expr" not in source.text and paste.messages:
        return Diagnosis("", findings=_causes(paste), paste=paste)
    diagnosis = replace(mend(source, follower)[0], paste=paste)
    if not diagnosis.faults and not any(call.fails for call in diagnosis.calls):
        diagnosis.findings += _causes(paste)
    is_guess = not (
        source.shell
        or source.is_makefile
        or source.options
        or paste.is_trace
        or interpreter_of(source.text)[0]
    )
    if is_guess and base_name(environment.get("SHELL", "")) == "zsh" and _differs(follower, source):
        message = "this was read as bash. Your $SHELL is zsh, which makes something else of it"
        diagnosis.findings.append(
            Finding(OTHER_SHELL, NOTE, message, (0, 0), "if it ran there, give --shell zsh")
        )
    return diagnosis


def _causes(paste: Paste) -> list[Finding]:
    return list(dict.fromkeys(cause for _, line in paste.messages for cause in likely_causes(line)))


def _differs(follower: Follower, source: Source) -> bool:
    bash, zsh = (follower(replace(source, shell=shell)) for shell in ("bash", "zsh"))
    return [call.args for call in bash.calls] != [call.args for call in zsh.calls]
