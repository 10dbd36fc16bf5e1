"""Random scripts, and what a real shell makes of them."""

import re
import subprocess
import tempfile
from pathlib import Path

from sya_expr.text import UTF8

NAMES = "abc"
VALUES = ["0", "1", "2", "3", "7", "''", "'x y'", "1.5", "$a", '"$b"', "$1", "$#", "$?", "${c:-4}", "$given"]
OPERANDS = ["1", "2", "0", "$a", "$b", '"$c"', "$1", "${a}", "$?", "$#", "$given", "$((a + 1))", "$(echo 3)"]
OPERATORS = ["+", "+", "-", r"\*", r"\<", "=", "/"]
SLIPS = ["*", "-eq", "×", "+1 -", "x"]
SIMPLE = """V=VALUE; V=VALUE; V=$(CALL); V=`CALL`; V=$(CALL); CALL; CALL; CALL >/dev/null; V+=1; unset V
export V=VALUE c=$a; local V=VALUE; declare -i V; readonly V=2; read V <<<VALUE; : $((V += 1)); ((V++))
let V=V+2; : ${V:=5}; V=(4 5); shift; set -- VALUE VALUE; set -e; set +e; set -u; set -o pipefail; f VALUE
g; f; break; continue; break 2; return; return 1; exit; false; true; eval 'V=9'; V=VALUE CALL; V=VALUE f
printf -v V 6; V=$(cat /dev/null); V=$(<one); cd /; IFS=1; sh -c 'expr 2 + 2'; env CALL; cat <<<$(CALL)
echo $(CALL) $(V=1); V=$(f 2); : ${V?}; getopts x V; CALL <absent; grep -q z one"""
CONDITIONS = [
    "[ $a = 1 ]",
    '[ -n "$b" ]',
    "CALL >/dev/null",
    "grep -q 1 one",
    "grep -q z one",
    "[[ $c -lt 2 ]]",
    "f",
]
COMPOUND = [
    "if TEST; then LIST; fi",
    "if TEST; then LIST; else LIST; fi",
    "if TEST; then LIST; elif TEST; then LIST; fi",
    "TEST && { LIST; }",
    "TEST || { LIST; }",
    "! { LIST; }",
    "( LIST )",
    "{ LIST; } | cat",
    "echo 1 | { LIST; }",
    "for V in 1 2; do LIST; done",
    "for V in $(cat one) 3; do LIST; done",
    "while read V; do LIST; done <one",
    "case $a in 1) LIST;; [2-7]) LIST;; *) LIST; esac",
    "case $b in 1) LIST;& 2) LIST;; esac",
    "V=$( LIST )",
]


def script(rng, slips=0.0):
    def fill(text, depth):
        def call():
            operator = rng.choice(SLIPS if rng.random() < slips else OPERATORS)
            return f"expr {rng.choice(OPERANDS)} {operator} {rng.choice(OPERANDS)}"

        makers = {
            "LIST": lambda: commands(depth - 1),
            "TEST": lambda: fill(rng.choice(CONDITIONS), depth),
            "CALL": call,
            "VALUE": lambda: rng.choice(VALUES),
            "V": lambda: rng.choice(NAMES),
        }
        return re.sub("|".join(makers), lambda found: makers[found[0]](), text)

    def commands(depth, most=3):
        simple = SIMPLE.replace("\n", "; ").split("; ")
        forms = (
            rng.choice(COMPOUND if depth and rng.random() < 0.35 else simple)
            for _ in range(rng.randint(1, most))
        )
        return "; ".join(fill(form, depth) for form in forms)

    body = commands(1)
    while re.search(r"\b[fg]\b(?!t)", body):  # no recursion
        body = commands(1)
    lines = ["a=1 b=2 c=3", f"f() {{ {body}; }}", "g() { local a=8; f 5; }"]
    return "\n".join([*lines, *(part for _ in range(4) for part in (commands(2), fill("CALL", 0)))]) + "\n"


def run(text, gnu, shell="bash", **variables):
    """The stdout, stderr and status, and the arguments of each call of expr, in a folder with one file."""
    with tempfile.TemporaryDirectory() as name:
        home = Path(name)
        (home / "work").mkdir()
        (home / "work/one").write_text("1\n")
        (home / "log").touch()
        (home / "expr").write_text(f"#!/bin/sh\nprintf '%s\\0' \"$@\" '\1' >>{home}/log\nexec {gnu} \"$@\"\n")
        (home / "expr").chmod(0o755)
        (home / "script").write_text(text)
        env = {"PATH": f"{home}:/usr/bin:/bin", "LC_ALL": "C.UTF-8", **variables}
        done = subprocess.run(
            [shell, "../script"],
            cwd=home / "work",
            env=env,
            capture_output=True,
            stdin=subprocess.DEVNULL,
            timeout=30,
        )
        calls = [
            entry.split("\0")[:-1] for entry in UTF8.decode((home / "log").read_bytes()).split("\1\0")[:-1]
        ]
    return done.stdout, done.stderr, done.returncode, calls
