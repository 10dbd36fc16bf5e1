"""The table of hosts. A host is what reads a text before the shell does, such as make.

To add one, write a module in this folder with a function `pieces`, as `Reader` describes it, and give it a
row in `HOSTS`. `gitlab` and `crontab` are short examples, and `hosts/__init__.py` explains a piece. The
search and the help follow from the row, and `make generated` puts it in the man page and docs/doctor.md.
"""

from __future__ import annotations

import re
from collections.abc import Iterable
from importlib import import_module
from typing import NamedTuple, Protocol, cast

from sya_expr.doctor.hosts.pieces import Piece, launch_of
from sya_expr.doctor.hosts.source_map import Excerpt
from sya_expr.doctor.shell.launchers import base_name, is_zsh_function, shebang_of, shebang_words


class Host(NamedTuple):
    module: str  # in this package. It is imported only when needed
    title: str  # of its files, in the help. Empty if it has none
    files: str  # for the docs: which files it has,
    reads: str  # and what is read in them
    names: str = ""  # a regular expression for the whole name of a file, without any `.in`
    paths: str = ""  # one for the end of its path, which counts if no host knows the name
    programs: tuple[str, ...] = ()  # that its `#!` line may name
    is_pasted: bool = False  # its module has `looks_like_one`
    passes_returns_on: bool = False  # a carriage return or a byte-order mark gets through to the shell
    takes_any_encoding: bool = False  # even UTF-16

    @property
    def reader(self) -> Reader:
        return cast(Reader, import_module(f"{__package__}.{self.module}"))


class Reader(Protocol):
    """The module of a host."""

    def pieces(self, file: Excerpt) -> Iterable[Piece]:
        """Each text that a shell gets. Made with `file.cut` and `replacing`, it knows its place."""

    def looks_like_one(self, text: str) -> bool:
        """Whether a pasted text is for this host."""


SCRIPT = Host(
    "script",
    title="scripts",
    files="`*.sh`, `*.bash`, `*.zsh`, `*.ksh`, `*.dash`, `*.bats`, or a `#!` line that names a shell",
    reads="All of it",
    names=r".*\.(?:sh|bash|zsh|ksh|dash|bats)",
    programs=("bats",),
    passes_returns_on=True,
)
MAKE = Host(
    "make",
    title="Makefiles",
    files="`Makefile`, `GNUmakefile`, `Kbuild`, `*.mk`, `*.mak`, `*.make`, `*.am`, `debian/rules`",
    reads="Recipes, `$(shell …)`, `!=` and the values of variables. It heeds `SHELL` and `.ONESHELL`",
    names=r"(?:GNUm|[Mm])akefile(?:\..*)?|Kbuild(?:\..*)?|.*\.(?:mk|mak|make|am)",
    paths=r"debian/rules",
    programs=("make", "gmake"),
    is_pasted=True,
)
CRON = Host(
    "crontab",
    title="crontabs",
    files="`crontab`, `*.cron`, `*.crontab`, `cron.d/*`",
    reads="Each command",
    names=r"crontab|.*\.cron(?:tab)?",
    paths=r"cron\.d/[^/]*",
    is_pasted=True,
    passes_returns_on=True,
)
# Where several fit, a file goes to the first of them, and a paste to the last.
HOSTS = (
    SCRIPT,
    Host(
        "m4",
        title="autoconf's files",
        files="`configure.ac`, `configure.in`, `*.m4`",
        reads="Each call by itself. No macro is expanded",
        names=r"configure\.(?:ac|in)|.*\.m4",
        is_pasted=True,
        passes_returns_on=True,
    ),
    MAKE,
    Host(
        "dockerfile",
        title="Dockerfiles",
        files="`Dockerfile`, `Containerfile`, and names such as `Dockerfile.dev` or `dev.dockerfile`",
        reads="`RUN`, `CMD` and `ENTRYPOINT`. It heeds `SHELL`",
        names=r"(?i)(?:docker|container)file(?:[.-].*)?|.*\.(?:docker|container)file",
    ),
    Host(
        "github",
        title="workflows",
        files="`action.yml`, and YAML in the `workflows` folder of `.github`, `.gitea` or `.forgejo`",
        reads="Each `run:`, in the shell that `shell:` names",
        names=r"action\.ya?ml",
        paths=r"\.(?:github|gitea|forgejo)/workflows/[^/]*\.ya?ml",
        takes_any_encoding=True,
    ),
    Host(
        "gitlab",
        title="GitLab's CI",
        files="`*.gitlab-ci.yml`, and YAML in `.gitlab/` or `.gitlab/ci/`",
        reads="`script`, `before_script` and `after_script`",
        names=r".*\.gitlab-ci\.ya?ml",
        paths=r"\.gitlab/(?:ci/.*|[^/]*)\.ya?ml",
        takes_any_encoding=True,
    ),
    CRON,
    Host(
        "programs",
        title="",
        files="Python, a Jenkinsfile and their like, only when pasted into `explain`",
        reads="The strings that go to a shell",
        is_pasted=True,
        takes_any_encoding=True,
    ),
)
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
    names = name, name.removesuffix(".in")  # a template has the name of its result before that
    for host in HOSTS:
        if host.names and any(re.fullmatch(host.names, each, re.DOTALL) for each in names):
            return host
    for host in HOSTS:
        if host.paths and re.search(rf"/(?:{host.paths})(?:\.in)?\Z", path):
            return host
    return None


def host_by_first_line(text: str) -> Host | None:
    program = shebang_of(text).program
    for host in HOSTS:
        if program in host.programs:
            return host
    return SCRIPT if launch_of(shebang_words(text)) or is_zsh_function(text) else None


def host_of(path: str, text: str) -> Host:
    """A file that says nothing of itself is taken for a script."""
    return host_by_first_line(text) or host_by_name(path) or SCRIPT


def host_of_paste(text: str) -> Host:
    starts_like_a_script = re.match(r"\ufeff?#!(?!.*(?:python|groovy))", text)  # those two are for `programs`
    if starts_like_a_script:
        return SCRIPT
    for host in reversed(HOSTS):
        if host.is_pasted and host.reader.looks_like_one(text):
            return host
    return SCRIPT
