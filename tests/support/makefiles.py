"""Edits random Makefiles, and runs make before and after. As a script: SEED COUNT."""

import random
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from sya_expr.context import Context
from sya_expr.dialects import GNU
from sya_expr.doctor.check import check
from sya_expr.doctor.hosts.kinds import MAKE
from sya_expr.doctor.hosts.sources import Source
from sya_expr.doctor.rewrite import rewrite
from sya_expr.text import UTF8

CONTEXT = Context(GNU, UTF8)
EDITS = {
    "check --fix": lambda source: check(source, CONTEXT, fixes=True)[0].fixed,
    "check --fix --unsafe": lambda source: check(source, CONTEXT, fixes=True, unsafe=True)[0].fixed,
    "rewrite --to posix": lambda source: rewrite(source, CONTEXT, "posix", False).text,
    "rewrite --to posix --unsafe": lambda source: rewrite(source, CONTEXT, "posix", True).text,
    "rewrite --to shell": lambda source: rewrite(source, CONTEXT, "shell", False).text,
    "rewrite --to shell --unsafe": lambda source: rewrite(source, CONTEXT, "shell", True).text,
}

VARIABLES = "N = 7\nQUOTED = '4'\nSUM = 1 \\* 2\nW = a,bcd\nT = 'x y'\nD = \"p q\"\nQ = @\nVIA = $(QUOTED)\n"
VARIABLES += "SQ = '\nDQ = \"\nRUN = sh -c $(SQ)\n"
SETTINGS = [
    *[""] * 4,
    "SHELL := /bin/bash",
    "SHELL := /bin/bash -euo pipefail",
    "SHELL = /usr/bin/env bash\n.SHELLFLAGS = -ec",
    ".POSIX:",
    ".ONESHELL:",
    ".ONESHELL:\n.SHELLFLAGS = -e -c",
    "ifndef NONE\nSHELL := /bin/bash -e\nendif",
    "all: .SHELLFLAGS = -ec",
]
NUMBERS = ["3", "12", "1", "$$i", '"$$i"', "$(N)", '"$(N)"', "$(QUOTED)", "$(VIA)", "$(SUM)", "${N}"]
NUMBERS += ["$$(echo $(N))", "$${u:-$(N)}", "$$(($(N) + 1))"]
TEXTS = ["abc", '"$$s"', "$$s", "$(W)", '"$(W)"', "'$(W)'", "$(T)", "$(D)", "'$(D)'", '"X$$s"']
PATTERNS = ["'a.*'", r"'\(.\).*'", r"'[a-z]\+'", "a", r"'.*,\(.*\)'", "X", "'[^#]*'", r"'a\|x'", ".*"]
CALLS = [
    "expr {n} + {n}",
    "expr {n} - 1",
    r"expr {n} \* {n}",
    "expr {n} * 2",
    "expr {n} % 2",
    r"expr \( {n} + 1 \) / 2",
    r"expr {n} \> {n}",
    "expr {n} == 3",
    "expr length {t}",
    "expr substr {t} 1 2",
    "expr index {t} b,",
    "expr {t} : {p}",
    "expr match {t} {p}",
    "expr {t} = abc",
]
COMMANDS = [
    "{c}",
    "x=$$({c}); echo $$x",
    "x=`{c}`; echo $$x",
    'echo "$$({c})"',
    "{c} >/dev/null && echo yes || echo no",
    "if {c} >/dev/null; then echo yes; fi",
    "x=$$({c}); \\\n\techo $$x $$?",
]
# In each, {s} is a command, {v} a new variable, and the part after the `|` a line of the recipe.
PLACES = [
    "|@{s}",
    "|-@{s}",
    "|$(Q){s}",
    "|@echo $(DQ); {s}; echo $(DQ)",
    "|@$(RUN) true; {s}; echo $(SQ)",
    "|@echo '$(shell {s})'",
    "{v} := $(shell {s})|@echo '$({v})'",
    "{v} = ${{shell {s}}} # remark|@echo '$({v})'",
    "{v} != {s}|@echo '$({v})'",
    "{v} := $(if $(shell {s}),yes,no)|@echo '$({v})'",
    "{v} := $(if ${{shell {s}}},yes,no)|@echo '$({v})'",
    "{v} := $(subst 1,one,$(shell {s}))|@echo '$({v})'",
    "ifeq ($(shell {s}),1)\n{v} = yes\nendif|@echo '$({v})'",
    'ifeq "$(shell {s})" "1"\n{v} = yes\nendif|@echo \'$({v})\'',
    "ifneq '$(shell {s})' '0'\n\t{v} = yes\nendif|@echo '$({v})'",
    "$(eval {v} := $(shell {s}))|@echo '$({v})'",
    "define {v}\n{s}\nendef|@$({v})",
    "{v} = {s}|@$({v})",
    "{v}: ; @{s}\nall: {v}|@true",
]


def random_call(rng, calls, numbers, texts, patterns):
    call = rng.choice(calls)
    for mark, choices in ("{n}", numbers), ("{t}", texts), ("{p}", patterns):
        while mark in call:
            call = call.replace(mark, rng.choice(choices), 1)
    return call


def makefile(rng):
    heads, recipe = [], []
    for number in range(rng.randint(1, 2)):
        template = rng.choice(COMMANDS)
        command = "i=2; s=abc; " + template.format(c=random_call(rng, CALLS, NUMBERS, TEXTS, PATTERNS))
        head, line = (each.format(s=command, v=f"X{number}") for each in rng.choice(PLACES).split("|"))
        heads.append(head)
        recipe.append("\t" + line)
    return "\n".join([rng.choice(SETTINGS), VARIABLES, *heads, "all:", *recipe, "\t@echo end", ""])


def outcome(text):
    """The folder is empty, so an unquoted `*` works."""
    with tempfile.TemporaryDirectory() as home:
        Path(home, "Makefile").write_text(text)
        Path(home, "empty").mkdir()
        command = ["make", "-s", "-f", "../Makefile", "all"]
        env = {"PATH": "/usr/bin:/bin", "LANG": "C.UTF-8"}
        done = subprocess.run(command, cwd=Path(home, "empty"), env=env, capture_output=True, text=True)
    return done.stdout, done.stderr, done.returncode


def trials(seed, count):
    """For each edit to a Makefile that worked: its name, the two texts, and whether they run alike."""
    rng = random.Random(seed)
    for _ in range(count):
        text = makefile(rng)
        before = outcome(text)
        if before[1:] != ("", 0):
            continue
        # An unsafe edit may, by design, let a `$(shell)` go on where -e had silently cut it short.
        lenient = re.sub(r"-euo pipefail|-e\b|\.POSIX:", "", text).replace("-ec", "-c")
        was_cut_short = lenient != text and outcome(lenient) != before
        for name, edit in EDITS.items():
            if was_cut_short and "unsafe" in name:
                continue
            edited = edit(Source(text, MAKE))
            if edited and edited != text:
                yield name, text, edited, outcome(edited) == before


if __name__ == "__main__":
    results = list(trials(int(sys.argv[1]), int(sys.argv[2])))
    for name, text, edited, is_alike in results:
        if not is_alike:
            old, new = text.split("\n"), edited.split("\n")
            print(name, old[0], *(f"\n- {a}\n+ {b}" for a, b in zip(old, new, strict=False) if a != b))
    for name in EDITS:
        mine = [each[3] for each in results if each[0] == name]
        print(f"{name}: {len(mine)} edited, {mine.count(False)} changed")
