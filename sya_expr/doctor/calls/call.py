"""One call of expr in a line: what the shell made of each word, and what expr would answer."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cached_property

from sya_expr.context import Context
from sya_expr.dialects import Dialect
from sya_expr.doctor.calls.integers import MOST_PROVEN_ARGUMENTS, range_of_call
from sya_expr.doctor.shell.fields import Field
from sya_expr.doctor.shell.flow.analysis import Site
from sya_expr.doctor.shell.flow.inventory import Inventory
from sya_expr.doctor.shell.launchers import base_name, unwrap
from sya_expr.doctor.shell.ranges import Range
from sya_expr.doctor.shell.syntax import Redirect, Simple, Span, Word, takes_stdout
from sya_expr.doctor.shell.values import ANY_ARGUMENTS, Argument
from sya_expr.errors import ExprError
from sya_expr.portability import Answer, answer_in
from sya_expr.positions import parse
from sya_expr.tracing.record import Record, record_run
from sya_expr.visible import escape

MOST_WRAPPER_WORDS = 12
_LONGEST_TRIED = 2000


class Confidence(Enum):
    """How sure we are that a call is what it seems."""

    CERTAIN = auto()
    AFTER_GAP = auto()  # the gap may have opened a quote, so no edit is safe
    RECOVERED = auto()  # it was read by itself, inside a gap. The text around it may be any shell, or none
    IN_DATA = auto()  # no run gets there, as after an `exit`, so the text may be data
    MAYBE_QUOTED = auto()  # a variable of make beside it may open a quote, so it may be mere text


def expr_position(names: Sequence[str]) -> int | None:
    """Where the word `expr` is, in a command that starts it."""
    position = unwrap(names[:MOST_WRAPPER_WORDS])
    if position is None or base_name(names[position]) not in ("expr", "gexpr"):
        return None
    return position


def name_among(words: list[Word]) -> Word | None:
    """The word `expr`, if these words as they are written start it."""
    first_words = words[:MOST_WRAPPER_WORDS]
    if not any("expr" in word.source for word in first_words):
        return None
    position = expr_position([word.literal or word.source.strip('"') for word in first_words])
    return None if position is None else words[position]


@dataclass(frozen=True, eq=False)
class Call:
    command: Simple
    context: Context
    variables: Mapping[str, str | None]
    shell: str
    inventory: Inventory
    site: Site | None  # None if only the values show that this command is a call
    name: Word  # the word `expr`
    words: list[Word]  # those after it
    fields: list[Field]
    # For each field that is a file pattern, the names that it matched, or None if we cannot know.
    globs: dict[Field, list[str] | None]
    targets: dict[Redirect, Field]
    right_side: list[Field]  # the command after a `|`, `&`, `&&` or `||`
    knows_locale: bool  # False where the script sets its own
    sees_files: bool  # False if the call is for another machine than this
    confidence: Confidence = Confidence.CERTAIN
    starts: bool = False  # the interpreter got to it, and the shell would start it
    is_certain: bool = True  # False if another command's status decides whether it starts
    is_substituted: bool = False  # inside `$(...)` or backquotes
    is_tested: bool = False  # the line acts on its status
    stops: str = ""  # what its status of 1 cuts short: "set -e", "&&", or a host such as "make"

    @property
    def has_wrapper(self) -> bool:
        """Whether it runs behind another command, such as `env` or `sudo`."""
        return self.name is not self.command.words[0]

    @property
    def is_captured(self) -> bool:
        return self.is_substituted and not takes_stdout(self.targets)

    @property
    def is_discarded(self) -> bool:
        return any(
            target.text == "/dev/null" and takes_stdout([redirect])
            for redirect, target in self.targets.items()
        )

    @property
    def redirects_errors(self) -> bool:
        return any(each.descriptor == "2" or each.takes_both_streams for each in self.targets)

    @property
    def has_expansions(self) -> bool:
        return any(field.expansions for field in self.fields)

    @property
    def assigned_to(self) -> str:
        return self.site.assigned_to if self.site else ""

    @cached_property
    def proven_arguments(self) -> list[Argument]:
        """For each field, what the analysis says that it holds whenever the call runs."""
        if not self.site or len(self.fields) != len(self.words):
            return [ANY_ARGUMENTS] * len(self.fields)
        return [self.site.argument_of(field.word) for field in self.fields]

    @cached_property
    def range(self) -> Range | None:
        """Of the result, if it is proven to be a plain integer."""
        if self.syntax_error or len(self.fields) > MOST_PROVEN_ARGUMENTS or not self.record.trees:
            return None
        return range_of_call(self.record.trees[0], self.proven_arguments, self.context)

    @cached_property
    def args(self) -> list[str | None]:
        """As expr receives them. None stands for whatever a word that we cannot know turns into."""
        return [arg for field in self.fields for arg in field.arguments(self.globs.get(field, []))]

    @cached_property
    def answer(self) -> Answer | None:
        args = [arg for arg in self.args if arg is not None]
        if len(args) < len(self.args):
            return None
        follows_locale = not "".join(args).isascii() or {"<", "<=", ">", ">="} & set(args)
        if follows_locale and not self.knows_locale:
            return None
        return self.answer_to(args)

    @cached_property
    def syntax_error(self) -> ExprError | None:
        return self.syntax_error_in(self.texts)

    def syntax_error_in(self, args: Sequence[str]) -> ExprError | None:
        try:
            for _ in parse(args, self.context):
                pass
        except ExprError as error:
            return error
        return None

    @cached_property
    def is_vague(self) -> bool:
        """Whether an unknown value may hold operators, so that not even the syntax can be judged."""
        if any(field.is_list for field in self.fields):
            return True
        error = self.syntax_error
        if not error or error.index is None or self.known:
            return False
        culprit = self.fields[error.index]
        if not culprit.is_blank or error.kind == "unclosed":
            return False
        return culprit.may_split or error.kind != "missing-operand"

    @property
    def refused_by_zsh(self) -> bool:
        """zsh gives up on a pattern that matches no file, and takes `==` for the path of a command `=`."""
        return [] in self.globs.values() or any(word.source == "==" for word in self.words)

    @property
    def fails(self) -> bool:
        if self.answer:
            return bool(self.answer.error)
        return bool(self.syntax_error) and not self.is_vague

    @property
    def complaint(self) -> str:
        """The error message, safe and short enough to show. Empty if there is none."""
        return escape(self.context.locale.to_unicode(self.answer.summary)[:200]) if self.answer else ""

    @cached_property
    def texts(self) -> list[str]:
        """The arguments as they were meant, with no file names in place of patterns."""
        return [field.text for field in self.fields]

    @cached_property
    def known(self) -> bool:
        return all(field.known for field in self.fields)

    @cached_property
    def record(self) -> Record:
        return record_run(self.in_locale(self.texts), self.context, brief=True)

    @cached_property
    def is_costly(self) -> bool:
        """Whether trying variants of this call would take much longer than the call."""
        if sum(map(len, self.texts)) > _LONGEST_TRIED:
            return True
        try:
            programs = [self.context.search(pattern, subject)[0] for subject, pattern in self.record.searches]
        except ExprError as error:
            return error.kind == "limit"
        return any(len(program.code) > _LONGEST_TRIED for program in programs)

    def in_dialect(self, dialect: Dialect) -> "Call":
        return replace(self, context=Context(dialect, self.context.locale))

    def in_locale(self, args: Sequence[str]) -> list[str]:
        return [self.context.locale.from_unicode(arg) for arg in args]

    def answer_to(self, args: Sequence[str]) -> Answer:
        return answer_in(self.context.dialect, self.in_locale(args), self.context.locale)

    def span_of(self, index: int | None) -> Span:
        return self.command.span if index is None else self.fields[index].word.span
