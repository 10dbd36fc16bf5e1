"""Runs a call through our `expr`, in this process, or through another implementation."""

import functools
import os
import subprocess
from pathlib import Path

from sya_expr.cli.expr import answer
from sya_expr.context import Context
from sya_expr.dialects import DIALECTS
from sya_expr.text import C_LOCALE, UTF8

LOCALES = {"C": C_LOCALE, "C.UTF-8": UTF8}


def raw(text):
    return text if isinstance(text, bytes) else text.encode("utf-8", "surrogateescape")


def ours(args, locale_name="C.UTF-8", dialect="gnu"):
    locale = LOCALES[locale_name]
    stdout, stderr, status = answer(
        [locale.decode(raw(arg)) for arg in args], Context(DIALECTS[dialect], locale)
    )
    return locale.encode(stdout), locale.encode(stderr), status


def call(program, args, locale_name="C.UTF-8", timeout=20, **variables):
    """The stdout, stderr and status of `program` run as `expr`. No answer in time is None."""
    env = {"LC_ALL": locale_name, **variables} if locale_name else variables
    try:
        done = subprocess.run(
            [b"expr", *map(raw, args)], executable=program, env=env, capture_output=True, timeout=timeout
        )
    except subprocess.TimeoutExpired:
        return None
    return done.stdout, done.stderr, done.returncode


@functools.cache
def find_gnu():
    """GNU's `expr`, even where ours shadows it."""
    for folder in [*os.get_exec_path(), "/usr/bin"]:
        for program in (Path(folder, "expr"), Path(folder, "gexpr")):
            if os.access(program, os.X_OK) and call(program, ["--version"])[0].startswith(
                b"expr (GNU coreutils)"
            ):
                return program
    return None
