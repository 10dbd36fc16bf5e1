"""Where a command's streams go, and whether the shell could open those files."""

import os
from collections.abc import Iterable

from sya_expr.doctor.shell.fields import Field
from sya_expr.doctor.shell.run.expander import RunExpander
from sya_expr.doctor.shell.syntax import Redirect, never_fails
from sya_expr.text import UTF8


def takes_a_file(redirects: Iterable[Redirect]) -> bool:
    return any(
        ">" in each.operator and each.target.source not in ("/dev/null", "1", "2") for each in redirects
    )


def targets_of(expander: RunExpander, redirects: list[Redirect]) -> dict[Redirect, Field]:
    targets = {}
    for redirect in redirects:
        targets[redirect] = Field(redirect.target, expander.atoms(redirect.target.parts))
        if redirect.variable:
            expander.env.set(redirect.variable.partition("[")[0], None)
        if redirect.document:
            expander.atoms(redirect.document.parts)  # for the commands inside it
    return targets


def opens(expander: RunExpander, targets: dict[Redirect, Field]) -> bool | None:
    """Whether the shell could open these files, and so would start the command. None if we cannot know."""
    for redirect, target in targets.items():
        is_opened = _opens_one(expander, redirect, target)
        if not is_opened:
            return is_opened
    return True


def _opens_one(expander: RunExpander, redirect: Redirect, target: Field) -> bool | None:
    name, path = target.text, UTF8.encode(target.text)
    if never_fails(redirect) or (target.known and name == "/dev/null"):
        return True
    if redirect.operator.endswith("&"):  # it copies a descriptor that may be closed
        return None
    knows_files = expander.env.knows_folder and expander.knows_files
    knows_name = target.known and not name.startswith("~") and not expander.is_glob(target)
    if not (knows_files and knows_name):
        if redirect.operator != "<":
            expander.knows_files = False
        return None
    is_split = any(atom.text == " " and not atom.is_literal and not atom.quoted for atom in target.atoms)
    if not name or is_split:
        return False if expander.env.shell == "bash" else None
    if redirect.operator == "<":
        return name in expander.files_made or os.path.exists(path)
    if os.path.isdir(path) or not os.path.isdir(os.path.dirname(path) or b"."):
        return False
    expander.files_made.add(name)
    return True
