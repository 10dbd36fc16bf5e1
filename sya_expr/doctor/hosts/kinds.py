"""Tells the host of a file by its name and its first line, and hands a text to that host's module."""

import re
from collections.abc import Iterator
from dataclasses import replace

from sya_expr.doctor.hosts import crontab, dockerfile, m4, programs, script
from sya_expr.doctor.hosts.make import recipes
from sya_expr.doctor.hosts.pieces import CONFIGURE_VARIABLE, Piece, launch_of
from sya_expr.doctor.hosts.sources import Host, Source, as_meant
from sya_expr.doctor.shell.launchers import SHELLS, base_name, shebang_of, shebang_words
from sya_expr.doctor.shell.syntax import HOLE

# The first that matches wins. A template, such as `Makefile.in`, has the name of its result before `.in`.
_FILE_NAMES = [
    (Host.SCRIPT, r".*\.(?:sh|bash|zsh|ksh|dash|bats)"),
    (Host.M4, r"configure\.(?:ac|in)|.*\.m4"),
    (Host.MAKE, r"(?:GNUm|[Mm])akefile(?:\..*)?|Kbuild(?:\..*)?|.*\.(?:mk|mak|make|am)"),
    (Host.DOCKER, r"(?i)(?:docker|container)file(?:[.-].*)?|.*\.(?:docker|container)file"),
    (Host.GITHUB, r"action\.ya?ml"),
    (Host.GITLAB, r".*\.gitlab-ci\.ya?ml"),
    (Host.CRON, r"crontab|.*\.cron(?:tab)?"),
]
_PATHS = [
    (Host.MAKE, r"debian/rules"),
    (Host.GITHUB, r"\.(?:github|gitea|forgejo)/workflows/[^/]*\.ya?ml"),
    (Host.GITLAB, r"\.gitlab/(?:ci/.*|[^/]*)\.ya?ml"),
    (Host.CRON, r"cron\.d/[^/]*"),
]
# Anything may follow `Makefile.` or `Dockerfile.`, unless it names another kind of file.
_OF_ANOTHER_KIND = re.compile(
    r"(?i).*(?:~|\.(?:orig|rej|bak|md|rst|txt|html|toml|json|xml|dockerignore"
    r"|c|h|cc|cpp|go|rs|java|js|ts|rb|pl|pm|py|lua|vim|el))"
)


def host_by_name(path: str) -> Host | None:
    """`path` is absolute, and has `/` between its folders."""
    name = base_name(path)
    if _OF_ANOTHER_KIND.fullmatch(name):
        return None
    for host, pattern in _FILE_NAMES:
        if any(re.fullmatch(pattern, each, re.DOTALL) for each in (name, name.removesuffix(".in"))):
            return host
    for host, pattern in _PATHS:
        if re.search(rf"/{pattern}(?:\.in)?\Z", path):
            return host
    return None


def host_by_first_line(text: str) -> Host | None:
    program = shebang_of(text).program
    if program in ("make", "gmake"):
        return Host.MAKE
    if program == "bats" or launch_of(shebang_words(text)) or script.is_zsh_function(text):
        return Host.SCRIPT
    return None


def host_of(path: str, text: str) -> Host:
    """A file that says nothing of itself is taken for a script."""
    return host_by_first_line(text) or host_by_name(path) or Host.SCRIPT


def pieces_of(source: Source) -> list[Piece]:
    """Raises Unreadable for a program in another language."""
    pieces = list(_found_by_host(source))
    if source.name.endswith(".in"):
        pieces = [replace(each, excerpt=each.excerpt.replacing(CONFIGURE_VARIABLE, HOLE)) for each in pieces]
    return [_under(source.shell, piece) for piece in pieces] if source.shell else pieces


def _under(shell: str, piece: Piece) -> Piece:
    return replace(piece, launch=replace(piece.launch, syntax=SHELLS[shell], program=shell))


def _found_by_host(source: Source) -> Iterator[Piece]:
    file = as_meant(source)
    match source.host:
        case Host.SCRIPT:
            return script.pieces(file, source)
        case Host.MAKE:
            return recipes.pieces(file)
        case Host.M4:
            return m4.pieces(file)
        case Host.DOCKER:
            return dockerfile.pieces(file)
        case Host.CRON:
            return crontab.pieces(file)
        case Host.PROGRAM:
            return programs.pieces(file)
        case Host.GITHUB | Host.GITLAB:
            from sya_expr.doctor.hosts import workflows  # PyYAML is slow to import

            if source.host is Host.GITHUB:
                return workflows.github_pieces(file)
            return workflows.gitlab_pieces(file)
