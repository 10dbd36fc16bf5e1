"""Cuts a Makefile into its statements, as GNU make does. No variable is expanded."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from sya_expr.doctor.hosts.make.references import masked
from sya_expr.doctor.hosts.source_map import Excerpt

# Outside a recipe, make puts one blank in place of all this.
CONTINUATION = re.compile(r"(?<![ \t])(?:[ \t]*\\\n)+[ \t]*|(?:\\\n)+[ \t]*")

_LINE = re.compile(r"(?:[^\\\n]+|\\.?)+", re.DOTALL)
# configure makes each of these nothing, or a `#`.
_CONDITIONS = r"(?:@\w+_(?:TRUE|FALSE)@)+"
_CONDITIONS_OF_STATEMENT = re.compile(rf"(?<!\\\n)^{_CONDITIONS}", re.M)
_CONDITIONS_OF_LATER_LINE = re.compile(rf"(?<=\n){_CONDITIONS}")
_MODIFIERS = r"[ \t]*(?:(?:override|export|private)[ \t]+)*"
_ASSIGNMENT = re.compile(rf"{_MODIFIERS}(?P<name>[^\s:#=;]+?)[ \t]*(?P<operator>:{{1,3}}=|[+?!]?=)[ \t]*")
_PREFIX_OR_ASSIGNMENT_OF_SHELL = re.compile(r"\s*(?:[@-]|\w+=\S)")
_DEFINE = re.compile(rf"{_MODIFIERS}define[ \t]+(?P<name>[^\s:+?!=]+)")
_ENDEF = re.compile(r"[ \t]*endef\b")
_IF = r"if(?:n?eq|n?def|(?=[ \t]+!?\w+[ \t]*$))"  # the last is automake's
_CONDITIONAL = re.compile(rf"[ \t]*(?:(?P<start>{_IF})|else(?:[ \t]+{_IF})?|(?P<end>endif))(?![\w:=-])")
_INCLUDE = re.compile(r"[ \t]*[-s]?include[ \t]")
_COLON = re.compile(r"[^#:;]*(?P<colon>::?)")
_INLINE_RECIPE = re.compile(r"[^#;]*;")
_COMMENT = re.compile(r"(?<!\\)#")
_QUOTED_SIDE = re.compile(r""""[^"]*"?|'[^']*'?""")


@dataclass(frozen=True)
class Statement:
    text: Excerpt  # what make expands in it


class Include(Statement):
    pass


@dataclass(frozen=True)
class Rule(Statement):
    targets: list[str]


@dataclass(frozen=True)
class RecipeLine(Statement):
    """Its text is without the tab."""

    has_optional_parts: bool  # that configure may comment out


@dataclass(frozen=True)
class Assignment(Statement):
    """Its text is the value."""

    name: str
    operator: str  # "define" for one of several lines
    is_sure: bool  # it is in no conditional, and holds for every target


def statements(file: Excerpt) -> list[Statement]:
    return list(_Reader(file.replacing(_CONDITIONS_OF_STATEMENT, "")).statements())


class _Reader:
    def __init__(self, file: Excerpt) -> None:
        self.file = file
        self.lines = _LINE.finditer(file.text)
        self.recipe_prefix = "\t"
        self.is_in_rule = False
        self.open_conditionals = 0

    def statements(self) -> Iterator[Statement]:
        for found in self.lines:
            line = self.file.cut(*found.span())
            if self.is_recipe(line.text):
                yield self.recipe_line(line.cut(1))
            elif not line.text.strip() or line.text.lstrip().startswith("#"):
                continue
            elif definition := _DEFINE.match(line.text):
                yield self.definition(definition["name"], found.end())
            else:
                yield from self.other(line)

    def is_recipe(self, line: str) -> bool:
        if not line.startswith(self.recipe_prefix):
            return False
        if self.is_in_rule:
            return True
        # In a paste the rule may be missing. But a tab also indents what is inside a conditional.
        assignment = _ASSIGNMENT.match(masked(line))
        is_of_make = assignment is not None and not _PREFIX_OR_ASSIGNMENT_OF_SHELL.match(line)
        return not (is_of_make or self.open_conditionals or _CONDITIONAL.match(line))

    def recipe_line(self, text: Excerpt) -> RecipeLine:
        prefix_after_newline = re.compile(rf"(?<=\n){re.escape(self.recipe_prefix)}")
        whole = text.replacing(_CONDITIONS_OF_LATER_LINE, "")
        return RecipeLine(whole.replacing(prefix_after_newline, ""), has_optional_parts=whole is not text)

    def definition(self, name: str, start: int) -> Assignment:
        self.is_in_rule = False
        end = len(self.file.text)
        depth = 1
        for line in self.lines:
            if _DEFINE.match(line[0]):
                depth += 1
            elif _ENDEF.match(line[0]):
                depth -= 1
            if not depth:
                end = line.start()
                break
        return Assignment(self.file.cut(start, end), name, "define", is_sure=False)

    def other(self, line: Excerpt) -> Iterator[Statement]:
        joined = _without_comment(line.replacing(CONTINUATION, " "))
        if assignment := self.assignment(joined, is_sure=not self.open_conditionals):
            self.is_in_rule = False
            yield assignment
        elif conditional := _CONDITIONAL.match(joined.text):
            yield from self.conditional(joined.cut(conditional.end()), conditional)
        elif _INCLUDE.match(joined.text):
            self.is_in_rule = False
            yield Include(joined)
        elif colon := _COLON.match(masked(line.text)):
            yield from self.rule(line, colon)
        else:
            self.is_in_rule = False
            yield Statement(joined)

    def assignment(self, line: Excerpt, is_sure: bool) -> Assignment | None:
        found = _ASSIGNMENT.match(masked(line.text))
        if not found:
            return None
        name, value = line.text[slice(*found.span("name"))], line.cut(found.end())
        if name == ".RECIPEPREFIX":
            self.recipe_prefix = value.text[:1] or "\t"
        return Assignment(value, name, found["operator"], is_sure)

    def conditional(self, rest: Excerpt, keyword: re.Match[str]) -> Iterator[Statement]:
        if keyword["end"]:
            self.open_conditionals = max(self.open_conditionals - 1, 0)
        elif keyword["start"]:
            self.open_conditionals += 1
        if not rest.text.lstrip().startswith(("'", '"')):
            yield Statement(rest)
            return
        # In `ifeq "a" "b"` a side ends at the next quote, even if that is inside a reference.
        for side in _QUOTED_SIDE.finditer(rest.text):
            yield Statement(rest.cut(*side.span()))

    def rule(self, line: Excerpt, colon: re.Match[str]) -> Iterator[Statement]:
        after_colon = _without_comment(line.cut(colon.end()).replacing(CONTINUATION, " "))
        if for_these_targets := self.assignment(after_colon, is_sure=False):
            self.is_in_rule = False
            yield for_these_targets
            return
        self.is_in_rule = True
        inline_recipe = _INLINE_RECIPE.match(masked(line.text), colon.end())
        head = line.cut(0, inline_recipe.end() - 1) if inline_recipe else line
        targets = line.text[: colon.start("colon")].split()
        yield Rule(_without_comment(head.replacing(CONTINUATION, " ")), targets)
        if inline_recipe:
            yield self.recipe_line(line.cut(inline_recipe.end()))


def _without_comment(line: Excerpt) -> Excerpt:
    comment = _COMMENT.search(masked(line.text)) if "#" in line.text else None
    return line.cut(0, comment.start()) if comment else line
