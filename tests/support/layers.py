"""Edits random calls under layers of quoting, and runs them before and after. As a script: SEED COUNT.

In a command, § and ¶ stand for placeholders, which become a number and a word.
"""

import json
import random
import re
import subprocess
import sys
import tempfile
from collections import Counter

import yaml

from sya_expr.doctor.hosts.kinds import CRON, MAKE, host_by_name
from sya_expr.doctor.hosts.sources import Source
from tests.support.makefiles import EDITS, random_call

NUMBERS = [
    *["3", "$i", "§", '"§"', "'§'", "1§", "${i}§", "${u:-§}", "$((§+1))"],
    *["`echo §`", '"`echo §`"', "`echo §`§", "$(echo §)", '$(echo "§")', "$(expr § + 1)", "`expr § + 1`"],
]
TEXTS = [
    *["abc", "''", '"$s"', "¶", '"¶"', "'¶'", '"a¶$s"', "a'¶'\"¶\"", '"${u:-¶}"', "${s#¶}", '"${s%¶}"'],
    *["`echo ¶`", '"`echo ¶`"', '`echo "¶"`', "$(echo ¶)", '"$(echo "¶")"'],
]
PATTERNS = ["'a.*'", r"'\(.\).*'", r"'[a-z]\+'", "'¶.*'", r'"a\(¶\)"', "¶.*", "'.*'"]
CALLS = [
    *["expr {n} + {n}", "expr {n} * 2", r"expr {n} \* {n}", "expr {n} % 2", r"expr {n} \> {n}"],
    *["expr {n} == 7", "expr length {t}", "expr substr {t} 1 2", "expr substr {t} {n} 2"],
    *["expr index {t} b", "expr {t} : {p}", "expr match {t} {p}", "expr {t} = {t}"],
]
STEP = "jobs:\n  a:\n    container: debian\n    steps:\n      - run: "


def backquoted(text):
    return "`" + re.sub(r"[`\\]", r"\\\g<0>", text) + "`"


def in_single_quotes(text):
    return "sh -c '" + text.replace("'", "'\\''") + "'"


def in_double_quotes(text):
    return 'sh -c "' + re.sub(r'[$`"\\]', r"\\\g<0>", text) + '"'


PLACES = [
    lambda call: call,
    lambda call: f"x=$({call}); echo $x",
    lambda call: f"x={backquoted(call)}; echo $x",
    lambda call: f"if {call} >/dev/null; then echo yes; fi",
]
WRAPPERS = [str, str, in_single_quotes, in_double_quotes, lambda text: f"echo {backquoted(text)}"]


def marked(text, number, word):
    return text.replace("§", number).replace("¶", word)


def in_workflow(scalar):
    return Source(STEP + marked(scalar, "${{ n }}", "${{ w }}") + "\n", host_by_name("/action.yml"))


def of_workflow(text):
    script = yaml.safe_load(text)["jobs"]["a"]["steps"][0]["run"]
    return script.replace("${{ n }}", "7").replace("${{ w }}", "bc")


def of_makefile(text):
    values = {"$$": "$", "$(N)": "7", "${W}": "bc"}
    return re.sub(r"\$\$|\$\(N\)|\$\{W\}", lambda found: values[found[0]], text.removeprefix("a:\n\t"))


# For each host: how to put a command into a file, and what the shell then gets from that file.
HOSTS = {
    "script": (lambda command: Source("#!/bin/sh\n" + marked(command, "7", "bc")), str),
    "sh -c": (
        lambda command: Source("#!/bin/sh\nN=7; W=bc\n" + marked(in_double_quotes(command), "${N}", "${W}")),
        str,
    ),
    "template": (
        lambda command: Source("#!/bin/sh\n" + marked(command, "@N@", "@W@"), name="a.sh.in"),
        lambda text: text.replace("@N@", "7").replace("@W@", "bc"),
    ),
    "make": (
        lambda command: Source("a:\n\t" + marked(command.replace("$", "$$"), "$(N)", "${W}"), MAKE),
        of_makefile,
    ),
    "YAML block": (lambda command: in_workflow("|\n          " + command), of_workflow),
    'YAML "': (lambda command: in_workflow(json.dumps(command, ensure_ascii=False)), of_workflow),
    "YAML '": (lambda command: in_workflow("'" + command.replace("'", "''") + "'"), of_workflow),
    "Docker": (
        lambda command: Source(
            "RUN " + json.dumps(["sh", "-c", marked(command, "7", "bc")]), host_by_name("/Dockerfile")
        ),
        lambda text: json.loads(text.removeprefix("RUN "))[2],
    ),
    "cron": (
        lambda command: Source("@daily " + marked(command, "7", "bc").replace("%", r"\%"), CRON),
        lambda text: re.split(r"(?<!\\)%", text.removeprefix("@daily "))[0].replace(r"\%", "%"),
    ),
}


def command(rng):
    call = random_call(rng, CALLS, NUMBERS, TEXTS, PATTERNS)
    return rng.choice(WRAPPERS)("i=2; s=abc; " + rng.choice(PLACES)(call))


def outcome(script):
    """The folder is empty, so an unquoted `*` works."""
    with tempfile.TemporaryDirectory() as folder:
        env = {"PATH": "/usr/bin:/bin", "LANG": "C.UTF-8"}
        done = subprocess.run(["sh"], input=script, cwd=folder, env=env, capture_output=True, text=True)
    return done.stdout, done.stderr, done.returncode


def trials(seed, count):
    """For each edit to a file that worked: its host, the two texts, and whether they run alike."""
    rng = random.Random(seed)
    for _ in range(count):
        host = rng.choice(list(HOSTS))
        to_source, to_script = HOSTS[host]
        source = to_source(command(rng))
        before = outcome(to_script(source.text))
        if before[1:] != ("", 0):
            continue
        for edit in EDITS.values():
            edited = edit(source)
            if edited and edited != source.text:
                yield host, source.text, edited, outcome(to_script(edited)) == before


if __name__ == "__main__":
    results = list(trials(int(sys.argv[1]), int(sys.argv[2])))
    for host, text, edited, is_alike in results:
        if not is_alike:
            print(host, f"\n- {text.splitlines()[-1]}\n+ {edited.splitlines()[-1]}")
    print(f"{len(results)} edited, {sum(not each[3] for each in results)} changed")
    print(dict(Counter(each[0] for each in results)))
