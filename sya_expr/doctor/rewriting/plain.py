"""Writes a call as shell with no `expr`, in the form that suits the place where it stands.

`expressions` writes what the call computes. A rewrite that needs no assumption is safe.
"""

from dataclasses import replace

from sya_expr.doctor.calls.call import Call
from sya_expr.doctor.calls.edits import edit
from sya_expr.doctor.hosts.source_map import Fix
from sya_expr.doctor.rewriting.expressions import ARE_INTEGERS, ExpressionWriter
from sya_expr.doctor.rewriting.operands import (
    CANNOT_BE_SPELLED,
    MAY_HOLD_OPERATORS,
    Declined,
    Rewrite,
    expansions_of,
    has_side_effects,
    reads_status,
    tree_of,
)
from sya_expr.doctor.shell.expansion import separates_none_of
from sya_expr.doctor.shell.flow.analysis import Capture, Site
from sya_expr.doctor.shell.special_names import is_special
from sya_expr.doctor.shell.state import Kind
from sya_expr.doctor.shell.syntax import (
    HOLE,
    CommandSubstitution,
    Redirect,
    Simple,
    Span,
    Substitution,
    takes_stdout,
)
from sya_expr.doctor.shell.values import INTEGER_CHARACTERS
from sya_expr.tree import Node
from sya_expr.visible import escape

STATUS_IS_UNUSED = "nothing relies on status 1 for a result of 0 or nothing, not even set -e"
REDIRECTIONS_EXPAND = "expanding its redirections cannot fail, and changes nothing"
BOTH_ARE_USED = "both its output and its status are used"


def to_shell(call: Call, site: Site, text: str) -> Rewrite:
    """`text` is that of the whole file. Raises Declined."""
    writer = _Writer(call, site, text)
    edits = writer.edits(tree_of(call))
    if not edits:
        raise Declined(CANNOT_BE_SPELLED)
    return Rewrite(edits, writer.assumptions)


def _needs_no_expanding(redirect: Redirect) -> bool:
    if redirect.document:
        return not redirect.document.parts
    name = redirect.target.literal
    return name is not None and not any(char in name for char in "*?[{~=")


class _Writer(ExpressionWriter):
    def __init__(self, call: Call, site: Site, text: str) -> None:
        super().__init__(call, site)
        self.text = text

    def edits(self, root: Node) -> Fix:
        call, capture = self.call, self.site.capture
        self.check_command()
        if not root.children and not call.range:
            raise Declined(MAY_HOLD_OPERATORS)
        is_quiet = all(self.only_silences(redirect) for redirect in call.targets)
        if is_quiet and call.is_discarded:
            edits = self.as_test(root)
        elif is_quiet and capture and self.is_all_of(capture):
            edits = self.as_expansion(root, capture)
        else:
            edits = self.as_echo(root)
        # Proven operands are not enough: BSD's expr takes a negative first one for an option.
        # `range_of_call` allows for that, and gives no range then.
        prints_a_number = self.is_numeric(root) and not call.is_discarded
        if prints_a_number and not call.range and not self.assumptions:
            self.assume(ARE_INTEGERS)
        return edits

    def check_command(self) -> None:
        call, site = self.call, self.site
        if call.has_wrapper or call.command.assignments:
            raise Declined("it runs behind another command, or with variables of its own")
        if site.evaluator.standard_program(call.name.literal or "", site.state) != "expr":
            raise Declined("it may run another program than the system's expr")
        if has_side_effects(call):
            raise Declined("expanding its words may set a variable")
        if site.obstacle:
            self.assume(f"this is harmless: {escape(site.obstacle[:80])}")

    def only_silences(self, redirect: Redirect) -> bool:
        if redirect.takes_both_streams and self.site.program not in ("bash", "zsh"):
            return False  # to dash, `&>` starts a job in the background
        if redirect.operator == ">&":
            return (redirect.descriptor, redirect.target.literal) == ("2", "1")
        return redirect.operator in (">", ">>", "&>", "<") and redirect.target.literal == "/dev/null"

    def is_all_of(self, capture: Capture) -> bool:
        substitution = capture.substitution
        is_alone = substitution.script.sole_command is self.call.command
        return (
            is_alone and isinstance(substitution, CommandSubstitution) and not takes_stdout(self.call.targets)
        )

    def replacing(self, command: Simple, span: Span, text: str) -> Fix:
        read = self.call.inventory.read_in_passing
        if "LINENO" in read and "\n" in self.text[slice(*span)]:
            raise Declined("it would change the line numbers, which the script reads")
        return edit(command, span, text)

    def require_last_argument_unread(self) -> None:
        if "_" in self.call.inventory.read_in_passing:
            raise Declined("it would change $_, which the script reads")

    def require_no_splitting(self, capture: Capture) -> None:
        """zsh and mksh split the output of a command in one way, and that of arithmetic in another."""
        is_split = not capture.substitution.quoted and not capture.assignment
        if not is_split or self.site.program in ("bash", "dash"):
            return
        if separates_none_of(INTEGER_CHARACTERS, self.site.state):
            return
        if self.site.state.get("IFS"):
            raise Declined("IFS holds a digit or a minus")
        self.assume("IFS holds no digit and no minus")

    # The three forms.

    def as_test(self, root: Node) -> Fix:
        self.require_last_argument_unread()
        if self.call.shell == "zsh" and self.site.scope.feeds_pipe:
            raise Declined("zsh sends its output to the pipe as well")
        text = self.condition(root)
        if text.startswith("case") and self.site.state.has(Kind.ERROR_TRAP):
            raise Declined("a trap on ERR would see another command")
        if text.startswith("case") and self.site.scope.is_in_substitution:
            raise Declined("bash can misread the ) of a case inside a substitution")
        return self.replacing(self.call.command, self.call.command.span, text)

    def as_echo(self, root: Node) -> Fix:
        call = self.call
        self.require_last_argument_unread()
        if self.site.is_condition and not self.always_succeeds():
            raise Declined(BOTH_ARE_USED)
        if self.is_numeric(root):
            self.require_builtins("echo")
            text = f'echo "{self.number(root)}"'
        else:
            self.require_builtins("printf")
            text = f"printf '%s\\n' \"{self.trimmed(root)}\""
        if self.site.observers and not self.always_succeeds():
            self.assume(STATUS_IS_UNUSED)
        # The shell expands a program's redirections in the child, and those of echo by itself.
        if not all(map(_needs_no_expanding, call.targets)):
            self.assume(REDIRECTIONS_EXPAND)
        if any(redirect.span < call.words[-1].span for redirect in call.targets):
            raise Declined(CANNOT_BE_SPELLED)
        return self.replacing(call.command, (call.name.span[0], call.words[-1].span[1]), text)

    def as_expansion(self, root: Node, capture: Capture) -> Fix:
        substitution = capture.substitution
        if self.text.endswith("$", 0, substitution.span[0]):
            raise Declined("the $ before it would join the new one")
        self.require_no_splitting(capture)
        if self.call.shell == "zsh" and self.call.inventory.has_exec:
            raise Declined("zsh's exec can show the status of any earlier substitution")
        outer = self.outside_of(substitution)
        holder = self.holder_of(capture)

        if not self.loses_status(capture):
            return self.without_status(root, capture, outer, holder)

        # A status that the script asks for is worth a longer text. One that only `set -e` sees is most likely
        # a fault, which `check` names, and to spell it out would make it look meant.
        is_asked_for = self.site.is_condition or self.site.is_status_read
        if is_asked_for and holder and self.is_numeric(root) and self.may_add_test_to(holder):
            return self.replacing(outer, holder.span, self.assignment_with_status(root))
        if self.site.is_condition:
            raise Declined(BOTH_ARE_USED)
        edits = self.without_status(root, capture, outer, holder)
        self.assume(STATUS_IS_UNUSED)
        return edits

    def outside_of(self, substitution: Substitution) -> Simple:
        """The call's command, for an edit that takes the place of its whole substitution."""
        command = self.call.command
        if not substitution.as_read.startswith("`"):
            return command
        # A part with a placeholder is copied from the file, with any backslash that the backquotes took.
        copied = [part.source for part in expansions_of(self.call) if HOLE in part.as_read]
        if any("\\" in source for source in copied):
            raise Declined(CANNOT_BE_SPELLED)
        return replace(command, layers=command.layers[1:])

    def without_status(self, root: Node, capture: Capture, outer: Simple, holder: Simple | None) -> Fix:
        if self.is_numeric(root):
            return self.replacing(outer, capture.substitution.span, self.number(root))
        variable, shape, expansion = self.piece(root)
        if not holder or shape == "*":
            return self.replacing(outer, capture.substitution.span, self.trimmed(root))
        self.require_exact_case()
        name = self.site.assigned_to
        text = f"case ${variable} in {shape}) {name}={expansion} ;; *) {name}= ;; esac"
        return self.replacing(outer, holder.span, text)

    def may_add_test_to(self, holder: Simple) -> bool:
        """Whether nobody could tell that the status comes from a command of its own."""
        if self.site.state.has(Kind.ERROR_TRAP) or self.call.inventory.reads_pipestatus:
            return False
        # At the end of a pipeline, ksh drops the status of an assignment.
        return holder.stands_alone or self.site.program != "ksh"

    def assignment_with_status(self, root: Node) -> str:
        self.require_builtins("[")
        self.require_last_argument_unread()
        name = self.site.assigned_to
        return f'{{ {name}={self.number(root)}; [ "${name}" -ne 0 ]; }}'

    def holder_of(self, capture: Capture) -> Simple | None:
        """The command that does nothing but give the output to an ordinary variable."""
        command, assignment = capture.command, capture.assignment
        if not command or not assignment or not assignment.replaces_value:
            return None
        if command.words or command.redirects or len(command.assignments) > 1:
            return None
        is_volatile = self.site.state.has(Kind.VOLATILE, assignment.name)
        if is_volatile or self.site.effects.may_refuse(assignment.name, self.site.state):
            return None
        return command

    # The status.

    def always_succeeds(self) -> bool:
        return self.call.range is not None and not self.call.range.may_be_zero

    def is_given_to_special_variable(self, capture: Capture) -> bool:
        """Such an assignment may have a status of its own, as bash's `GROUPS=` has."""
        assignments = capture.command.assignments if capture.command else []
        return any(is_special(assignment.name, self.call.shell) for assignment in assignments)

    def loses_status(self, capture: Capture) -> bool:
        """Whether someone could tell that the substitution, and with it its status, is gone."""
        if self.site.is_status_seen_nearby or (reads_status(self.call) and not capture.is_alone):
            return True
        if not self.site.observers:
            return False
        # The status of another substitution, beside this one or inside it, would come out in its place.
        has_inner = any(isinstance(part, CommandSubstitution) for part in expansions_of(self.call))
        if has_inner or not capture.is_alone or self.is_given_to_special_variable(capture):
            return True
        return not self.always_succeeds()
