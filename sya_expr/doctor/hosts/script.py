"""A script goes straight to its shell, but it may be a template, a bats file, or the commands of a paste.

Unlike any other host it needs the whole `Source`, whose name and options say which shell that is.
"""

import re
from collections.abc import Iterator
from itertools import accumulate, pairwise

from sya_expr.doctor.hosts.pieces import (
    CONFIGURE_VARIABLE,
    OTHER_SHELLS,
    WORKFLOW_EXPRESSION,
    Piece,
    is_other_language,
    launch_of,
)
from sya_expr.doctor.hosts.source_map import Excerpt
from sya_expr.doctor.hosts.sources import Source
from sya_expr.doctor.shell.launchers import SHELLS, is_zsh_function, shebang_of, shebang_words
from sya_expr.doctor.shell.syntax import HOLE, Launch, Unreadable

_TEMPLATE_VARIABLE = re.compile(r"\{\{[^{}\n]*\}\}|<%=?[^%\n]*%>")  # of Jinja, Go, ERB and their like
_BATS_TEST = re.compile(r"@test[ \t].*(?=[ \t]\{[ \t]*(?:#.*)?$)", re.M)
_ZSH_FILE = re.compile(r".*\.zsh(?:\.in|-theme)?|\.?z(?:shrc|shenv|profile|login)")
_SIGNS_OF_OTHER_SHELLS = {
    "fish": r"^[ \t]*(?:set (?:-\w+ )*\w+|echo|(?:if|while) (?:test|\[)) (?:[^(\n]* )?\(expr ",
    "csh": r"^[ \t]*(?:set \w+ += |@ \w+ ?[-+]?= |foreach \w+ \(|endif$|setenv \w+ )",
}


def pieces(excerpt: Excerpt, source: Source) -> Iterator[Piece]:
    program = shebang_of(excerpt.text).program
    if not source.shell and is_other_language(program) and program not in OTHER_SHELLS:
        raise Unreadable(f"this is {program}, and only shell can be read", (0, 0))
    launch = _launch(excerpt.text, source)
    other_shell = _other_shell(excerpt.text, source, program)
    for text in _by_shell(_with_holes(excerpt, source, program), source):
        if other_shell:
            yield Piece(text, launch, is_shell=False, remark=f"this is {other_shell}")
        else:
            yield Piece(text, launch)


def _launch(text: str, source: Source) -> Launch:
    shebang = shebang_of(text)
    if launch := launch_of(shebang_words(text)):
        launch = launch._replace(program=shebang.program if launch.program else "")
    elif is_zsh_function(text) or _ZSH_FILE.fullmatch(source.name):
        launch = Launch("zsh", "zsh")
    else:
        launch = Launch("bash", shebang.program, shebang.options)
    return launch._replace(options=launch.options | source.options, stops=source.stops)


def _other_shell(text: str, source: Source, program: str) -> str:
    if source.shell or program in SHELLS:
        return ""
    extension = source.name.rpartition(".")[2]
    for name in (program, extension):
        if name in OTHER_SHELLS:
            return name
    if source.is_paste:
        for name, sign in _SIGNS_OF_OTHER_SHELLS.items():
            if re.search(sign, text, re.M):
                return name
    return ""


def _with_holes(excerpt: Excerpt, source: Source, program: str) -> Excerpt:
    if source.as_saved:
        return excerpt
    excerpt = excerpt.replacing(WORKFLOW_EXPRESSION, HOLE)
    if source.is_paste or source.name.endswith(".in") or program.startswith("@"):
        excerpt = excerpt.replacing(CONFIGURE_VARIABLE, HOLE).replacing(_TEMPLATE_VARIABLE, HOLE)
    if program == "bats" or source.name.endswith(".bats"):
        excerpt = excerpt.replacing(_BATS_TEST, "@t()")  # bats makes a function of each test
    return excerpt


def _by_shell(excerpt: Excerpt, source: Source) -> list[Excerpt]:
    """The steps of a build, in a paste, each get a shell of their own."""
    if not source.new_shells:
        return [excerpt]
    line_starts = [0, *accumulate(len(line) + 1 for line in source.text.split("\n"))]
    edges = [excerpt.position_of(line_starts[number]) for number in source.new_shells]
    return [excerpt.cut(start, end) for start, end in pairwise([0, *edges, len(excerpt.text)])]
