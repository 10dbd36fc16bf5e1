"""Where a command's streams go, and whether the shell could open those files."""

import os
from collections.abc import Iterable

from sya_expr.shell.expander import Expander
from sya_expr.shell.fields import Field
from sya_expr.shell.syntax import Redirect
from sya_expr.text import UTF8


def takes_stdout(redirects: Iterable[Redirect]) -> bool:
    return any(redirect.descriptor in ("", "1") and redirect.operator[0] in ">&" for redirect in redirects)


def takes_a_file(redirects: Iterable[Redirect]) -> bool:
    return any(
        ">" in each.operator and each.target.source not in ("/dev/null", "1", "2") for each in redirects
    )


def targets_of(expander: Expander, redirects: list[Redirect]) -> dict[Redirect, Field]:
    targets = {}
    for redirect in redirects:
        targets[redirect] = Field(redirect.target, expander.atoms(redirect.target.parts))
        if redirect.document:
            expander.atoms(redirect.document.parts)  # for the commands inside it
    return targets


def opens(expander: Expander, targets: dict[Redirect, Field]) -> bool | None:
    """Whether the shell could open these files, and so would start the command. None if we cannot know."""
    for redirect, target in targets.items():
        name, path = target.text, UTF8.encode(target.text)
        is_copy = redirect.operator[-1] == "&"
        if "<<" in redirect.operator or (
            target.known and name in (("1", "2") if is_copy else ("/dev/null",))
        ):
            continue
        knows_files = expander.env.knows_folder and expander.knows_files
        if is_copy or not target.known or not knows_files or name.startswith("~") or expander.is_glob(target):
            expander.knows_files &= is_copy or redirect.operator == "<"
            return None
        if not name or any(
            not (atom.is_literal or atom.quoted) and atom.text == " " for atom in target.atoms
        ):
            return False if expander.env.shell == "bash" else None
        if redirect.operator == "<":
            if name not in expander.files_made and not os.path.exists(path):
                return False
        elif os.path.isdir(path) or not os.path.isdir(os.path.dirname(path) or b"."):
            return False
        else:
            expander.files_made.add(name)
    return True
