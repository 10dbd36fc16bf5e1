"""`explain`: the diagnosis of a text as it was pasted."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from sya_expr.context import Context
from sya_expr.dialects import GNU, Dialect
from sya_expr.doctor.arguments import GUESSES
from sya_expr.doctor.explainer import LONGEST_TEXT, Explainer, Explanation, too_long
from sya_expr.doctor.findings import ERROR, NOTE, NOWHERE, Code, Finding, Suggestion
from sya_expr.doctor.hosts.kinds import SCRIPT
from sya_expr.doctor.hosts.pastes.picking import Paste, pick_commands
from sya_expr.doctor.hosts.source_map import Edited, compatible
from sya_expr.doctor.hosts.sources import Source
from sya_expr.doctor.rules import Rule, dialects, statuses
from sya_expr.doctor.rules.error_messages import Cause, complaints_in, is_known, likely_causes
from sya_expr.doctor.rules.whole_text import NOT_PLACED, UNREADABLE
from sya_expr.doctor.shell.launchers import base_name, shebang_of

OTHER_SHELL = Code(
    "other-shell",
    "A note: `$SHELL` is zsh, which reads the text otherwise than bash",
    "s='1 + 2'; expr $s",
    advice="Give `--shell`",
)

_NEXT = "sya-expr check SCRIPT finds the line, and sya-expr audit -- COMMAND shows its values"
# Each suggestion is tried on the whole text. These are in characters that are read.
_BUDGET_FOR_SUGGESTIONS = 250_000
_COST_OF_A_TRY = 1000
_COST_OF_A_CALL = 100


def explain(
    text: str,
    context: Context,
    environment: Mapping[str, str],
    supplied: Mapping[str, str],
    shell: str = "",
    is_dialect_given: bool = False,
    sees_files: bool = True,
) -> Explanation:
    """Its `text` is the commands alone, and the spans of its findings are in that."""
    if len(text) > LONGEST_TEXT:
        return too_long(text)
    paste = pick_commands(text)
    given = context.dialect if is_dialect_given or context.dialect is not GNU else None
    causes = [cause for line in paste.messages for cause in likely_causes(line, given)]
    if "expr" not in paste.source.text and paste.messages:
        return Explanation("", findings=_as_notes(causes), paste=paste)

    source = paste.source._replace(shell=shell or paste.source.shell)
    errors = _errors_shown(paste, given)
    rules = _rules_for(paste, errors)
    explainer = Explainer(context, environment, supplied, rules, paste.ends_by_set_e, sees_files)
    explanation = replace(explainer.explain(source), paste=paste)
    findings = _in_the_light_of(causes, errors, explanation)
    findings = _with_suggested_texts(findings, source, explainer)

    uses_zsh = base_name(environment.get("SHELL", "")) == "zsh"
    if uses_zsh and not paste.is_trace and not _says_its_shell(source) and _differs(explainer, source):
        message = "this was read as bash. Your $SHELL is zsh, which makes something else of it"
        findings.append(Finding(OTHER_SHELL, NOTE, message, NOWHERE, "if it ran there, give --shell zsh"))
    return replace(explanation, findings=findings)


def _errors_shown(paste: Paste, given: Dialect | None) -> set[str]:
    """The kinds of error that the paste's messages may stand for."""
    return {complaint.kind for line in paste.messages for complaint in complaints_in(line, given)}


def _rules_for(paste: Paste, errors: set[str]) -> list[Rule]:
    """Those that would be noise in `check`, where nobody has said that something went wrong."""
    rules: list[Rule] = [*GUESSES] if paste.is_trace else []
    rules.append(partial(statuses.unwatched_zero, is_shown=paste.shows_zero))
    if "illegal-option" in errors:
        rules.append(dialects.may_be_option)
    return rules


def _as_notes(causes: list[Cause]) -> list[Finding]:
    notes: list[Finding] = []
    for code, reason, advice in causes:
        if all(note.code != code for note in notes):
            notes.append(Finding(code, NOTE, f"perhaps {reason}", NOWHERE, advice))
    if notes and not notes[-1].help:
        notes[-1] = notes[-1]._replace(help=_NEXT)
    return notes


def _in_the_light_of(causes: list[Cause], errors: set[str], explanation: Explanation) -> list[Finding]:
    """What can give the paste's message comes first, and the notes that cannot are dropped."""
    codes = [cause.code for cause in causes if is_known(cause)]
    is_explained = bool(explanation.faults) or any(call.fails for call in explanation.calls)
    if not codes:
        return explanation.findings if is_explained else explanation.findings + _as_notes(causes)

    def can_give_it(finding: Finding) -> bool:
        return finding.code in codes and (not finding.errors or bool(finding.errors & errors))

    def rank(finding: Finding) -> int:
        return codes.index(finding.code) if can_give_it(finding) else len(codes)

    notes = [each for each in explanation.findings if not each.is_fault]
    likely = sorted(filter(can_give_it, notes), key=rank)
    if not likely and not is_explained:
        likely = _as_notes(causes)
    about_unread_text = [each for each in notes if each.code in (UNREADABLE, NOT_PLACED)]
    return sorted(explanation.faults, key=rank) + likely + about_unread_text


def _with_suggested_texts(findings: list[Finding], source: Source, explainer: Explainer) -> list[Finding]:
    cost = _COST_OF_A_TRY + len(source.text) + _COST_OF_A_CALL * source.text.count("expr")
    tries_left = _BUDGET_FOR_SUGGESTIONS // cost
    result = []
    for finding in findings:
        suggestions = []
        for suggestion in finding.suggestions[:tries_left]:
            tries_left -= 1
            if text := _text_after(suggestion, finding, source, explainer):
                suggestions.append(suggestion._replace(text=text))
        result.append(finding._replace(suggestions=tuple(suggestions)))
    return result


def _text_after(suggestion: Suggestion, finding: Finding, source: Source, explainer: Explainer) -> str:
    """With the fixes too. Empty if the call would still fail."""
    edited = Edited(source.text, compatible([suggestion.fix]))
    explanation = explainer.explain(source._replace(text=edited.text))
    for fault in explanation.faults:
        stays = fault.severity == ERROR and not fault.fix
        if stays and fault.call and edited.origin(fault.call) == finding.call:
            return ""
    return explanation.fixed or edited.text


def _says_its_shell(source: Source) -> bool:
    has_host = source.host is not SCRIPT
    return bool(source.shell or has_host or source.options or shebang_of(source.text).program)


def _differs(explainer: Explainer, source: Source) -> bool:
    bash, zsh = (explainer.examine(source._replace(shell=shell)) for shell in ("bash", "zsh"))
    return [call.args for call in bash.calls] != [call.args for call in zsh.calls]
