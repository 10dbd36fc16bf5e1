"""Which of the dollars in a Makefile make has a meaning for."""

import re
from collections.abc import Iterator

from sya_expr.doctor.hosts.make.references import masked, reference_at, references_in
from sya_expr.doctor.hosts.make.statements import Assignment, Include, RecipeLine, Statement, statements
from sya_expr.doctor.hosts.source_map import Excerpt

_FUNCTIONS = re.compile(
    r"abspath|addprefix|addsuffix|and|basename|call|dir|error|eval|file|filter|filter-out|findstring|firstword"
    r"|flavor|foreach|guile|if|info|intcmp|join|lastword|let|notdir|or|origin|patsubst|realpath|shell|sort"
    r"|strip|subst|suffix|value|warning|wildcard|word|wordlist|words"
)
_BOUND_BY_FUNCTION = re.compile(r"\$[({](?:foreach|let|eval)\s+(\w+)")
_SHELL_FUNCTION_OR_CALL = re.compile(r"\$\$|\$[({]shell\s|(?P<call>\$\(expr\s)")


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
