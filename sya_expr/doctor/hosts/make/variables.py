"""What the variables of a Makefile hold: which dollars make has a meaning for, and which may open a quote."""

import re
from collections import defaultdict
from collections.abc import Iterator

from sya_expr.doctor.hosts.make.references import masked, reference_at, references_in
from sya_expr.doctor.hosts.make.statements import Assignment, Include, RecipeLine, Statement, statements
from sya_expr.doctor.hosts.source_map import Excerpt
from sya_expr.doctor.shell.rough_scan import is_left_open

_FUNCTIONS = re.compile(
    r"abspath|addprefix|addsuffix|and|basename|call|dir|error|eval|file|filter|filter-out|findstring|firstword"
    r"|flavor|foreach|guile|if|info|intcmp|join|lastword|let|notdir|or|origin|patsubst|realpath|shell|sort"
    r"|strip|subst|suffix|value|warning|wildcard|word|wordlist|words"
)
_BOUND_BY_FUNCTION = re.compile(r"\$[({](?:foreach|let|eval)\s+(\w+)")
_SHELL_FUNCTION_OR_CALL = re.compile(r"\$\$|\$[({]shell\s|(?P<call>\$\(expr\s)")
_NAME = re.compile(r"[^\s$(){},:=]+")


class Dollars:
    def __init__(self, file: Excerpt) -> None:
        self._statements = statements(file)
        self._values: dict[str, list[str]] = {name: [] for name in _BOUND_BY_FUNCTION.findall(file.text)}
        for statement in self._statements:
            if isinstance(statement, Assignment):
                value = "" if statement.operator == "!=" else statement.text.text  # that is a command
                self._values.setdefault(statement.name, []).append(value.strip())
        self.has_includes = any(isinstance(each, Include) for each in self._statements)

    def is_defined(self, name: str) -> bool:
        return name in self._values or bool(_FUNCTIONS.fullmatch(name))

    def shows_shell_syntax(self, reference: str) -> bool:
        """Whether the Makefile gives it a value with a quote, a backslash or a blank."""
        seen = set()
        pending = [reference]
        while pending:
            text = pending.pop()
            if re.search(r"""['"\\\s]""", masked(text)):
                return True
            for each in references_in(text):
                if each.body in self._values and each.body not in seen:
                    seen.add(each.body)
                    pending += self._values[each.body]
        return False

    def calls_as_variables(self) -> Iterator[tuple[int, bool]]:
        """The offset of each `$(expr ...)` with one `$`, and whether it stands in text for the shell."""
        for statement in self._statements:
            if isinstance(statement, Assignment) and statement.operator == "define":
                continue  # it may be text for a file, or for `$(value ...)`
            text = statement.text.text
            shell_text_ends = len(text) if _is_for_shell(statement) else 0
            for found in _SHELL_FUNCTION_OR_CALL.finditer(text):
                if found["call"] and not _is_in_comment(text, found.start()):
                    yield statement.text.offsets[found.start()], found.start() < shell_text_ends
                elif "shell" in found[0] and found.start() >= shell_text_ends:
                    shell_text_ends = reference_at(text, found.start()).end


def _is_for_shell(statement: Statement) -> bool:
    if isinstance(statement, Assignment):
        return statement.operator == "!="
    return isinstance(statement, RecipeLine)


def _is_in_comment(text: str, position: int) -> bool:
    line = text[text.rfind("\n", 0, position) + 1 : position]
    return bool(re.search(r"(?:^|[\s@])#", line))


def variables_that_open(statements: list[Statement]) -> set[str]:
    """Those whose value opens a quote, as in `BEGIN = sh -c '`, and those that are made from them."""
    openers = set()
    users = defaultdict(set)
    for statement in statements:
        if not isinstance(statement, Assignment):
            continue
        if _leaves_a_quote_open(statement.text.text):
            openers.add(statement.name)
        for reference in references_in(statement.text.text):
            for name in _NAME.findall(reference.body):
                users[name].add(statement.name)

    pending = list(openers)
    while pending:
        new_openers = users[pending.pop()] - openers
        openers |= new_openers
        pending += new_openers
    return openers


def may_open_a_quote(text: str, openers: set[str]) -> bool:
    """A function may give any of its arguments, or the value of any name among them."""
    for reference in references_in(text):
        names_an_opener = not openers.isdisjoint(_NAME.findall(reference.body))
        if names_an_opener or _leaves_a_quote_open(reference.body):
            return True
    return False


def _leaves_a_quote_open(text: str) -> bool:
    has_lone_backquote = text.count("`") % 2 == 1
    return is_left_open(text) or has_lone_backquote or text.rstrip().endswith("<<")
