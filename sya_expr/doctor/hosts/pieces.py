"""What every host gives: the texts that it hands to a shell, and how it starts that shell."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from sya_expr.doctor.hosts.source_map import Excerpt
from sya_expr.doctor.shell.launchers import SHELLS, base_name, unwrap
from sya_expr.doctor.shell.options import options_at_start
from sya_expr.doctor.shell.syntax import Launch, Layer

# Placeholders that several hosts have. Each becomes a hole.
CONFIGURE_VARIABLE = re.compile(r"@[A-Za-z_]\w*@")
WORKFLOW_EXPRESSION = re.compile(r"\$\{\{[^\n]{0,500}?\}\}")

OTHER_SHELLS = ("fish", "csh", "tcsh")
_OTHER_PROGRAM = re.compile(
    r"(?:perl|python|ruby|tclsh|wish|expect|node|php|awk|pwsh|powershell|cmd|rscript|psql|sqlite)[\d.]*(?:exe)?"
)
_SHELL_IN_PLACEHOLDER = re.compile(r"(?i)(?<![a-z])(bash|zsh|k?sh|shell)(?![a-z])")


def is_other_language(program: str) -> bool:
    return program in OTHER_SHELLS or bool(_OTHER_PROGRAM.fullmatch(program))


def launch_of(words: Sequence[str]) -> Launch | None:
    """Of a command such as `/usr/bin/env bash -eu`. None if that starts no shell."""
    position = unwrap(words)
    if position is None:
        return None
    program = base_name(words[position])
    options = options_at_start(program, words[position + 1 :])
    if program in SHELLS:
        return Launch(SHELLS[program], program, options)
    # A placeholder, such as @BASH@ or $(CONFIG_SHELL), may say what it stands for.
    is_placeholder = program.startswith(("@", "$"))
    if is_placeholder and (name := _SHELL_IN_PLACEHOLDER.search(program)):
        return Launch(SHELLS.get(name[1].lower(), "sh"), "", options, knows_options=False)
    return None


class Piece(NamedTuple):
    """The text that one shell gets, with a HOLE for each thing that the host fills in."""

    excerpt: Excerpt
    launch: Launch = Launch()
    layers: tuple[Layer, ...] = ()  # how the host wants an edit spelled
    is_shell: bool = True  # if not, the whole piece is a gap, and only its recovered calls are read
    remark: str = ""  # why it is a gap, where the user would not expect that
    unsupported: str = ""  # what may make the shell get another text, so that nothing can be proven
    may_be_quoted: bool = False  # a hole in it may open a quote, and another may close it
