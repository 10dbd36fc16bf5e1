"""Random scripts that try to make a safe rewrite wrong, and their runs before and after it.

For a long run: python -m tests.support.hostile SEED COUNT dash bash zsh mksh
"""

import random
import re
import signal
import subprocess
import sys
import tempfile
from contextlib import suppress
from functools import cache
from pathlib import Path

from sya_expr.context import Context
from sya_expr.dialects import GNU
from sya_expr.doctor.hosts.sources import Source
from sya_expr.doctor.rewrite import rewrite
from sya_expr.doctor.shell.syntax import Unreadable
from sya_expr.text import UTF8


def rows(text):
    return [form for line in text.strip().splitlines() for form in line.strip().split(" ;; ")]


# What comes from outside. None names a variable of the script, which the docs list as an assumption.
HOSTILE = ["08", "010", "", "1.5", "9" * 20, "x[$(echo ran)]", "(", "-x", "-e", "0", "-3", " 4", "1 2", "+"]
FILES = {"input": "08\n010\n", "conf": 'a=08\nlog() { eval "$1=08"; }\n'}
SHEBANGS = {
    "dash": ["#!/bin/sh", "#!/bin/dash", "", "#!/bin/sh -e"],
    "bash": ["#!/bin/bash", "#!/bin/bash", "#!/bin/sh", ""],
    "zsh": ["#!/bin/zsh"],
    "mksh": ["#!/bin/mksh", "#!/system/bin/sh", "#!/bin/ksh"],
}

# A word in capitals stands for one of its forms.
FORMS = {
    "VAR": ["a", "b", "c"],
    "GOOD": ["0", "1", "1", "2", "3", "-2", "65536", "$#", "$VAR"],
    "BAD": ["08", "010", "''", "x", "1.5", '"$given"', "0", "4611686018427387904"],
    "OPERAND": [
        "$VAR",
        "$VAR",
        "$VAR",
        '"$VAR"',
        "1",
        "1",
        "2",
        "0",
        "010",
        "$?",
        "${#VAR}",
        "${VAR:-1}",
        "$((VAR + 1))",
    ],
    "OPERATOR": ["+", "+", "+", "-", "-", r"\*", "/", "%", r"\<", "="],
    "CALL": ["expr OPERAND OPERATOR OPERAND"] * 6
    + ["expr $VAR", "expr $(CALL) + 1", r"expr $VAR \* $VAR \* 4"],
    "ORDINARY": rows("""
        VAR=GOOD ;; VAR=GOOD ;; VAR=$(CALL) ;; VAR=$(CALL) ;; VAR=`expr $VAR + 1` ;; VAR=$(expr $VAR - 1)
        echo "$(CALL)" ;; echo $(CALL) ;; CALL ;; CALL >/dev/null ;; echo "$a $b $c" ;; echo $? ;; f ;; g
        true ;; VAR=$(CALL) || echo failed ;; VAR=$((VAR + 1)) ;; expr "x$given" : x-E >/dev/null ;; VAR=$(f)
    """),
    "TRICK": rows(r"""
        VAR=BAD ;; VAR=BAD ;; read VAR <input ;; unset VAR ;; export VAR=BAD ;; export "VAR=$given"
        . ./conf ;; export $(cat conf) ;; local VAR ;; local VAR=GOOD ;; local VAR=BAD ;; typeset VAR=GOOD
        readonly VAR ;; declare -i VAR ;; declare -n VAR=VAR ;; declare -u VAR ;; VAR=BAD f ;; VAR=GOOD :
        VAR=GOOD read VAR <input ;; : $((VAR = 0)) ;; : $((VAR++)) ;; ((VAR--)) ;; let VAR=0
        e='VAR=0'; : $((e)) ;; : $((1 / VAR)) ;; : $((given)) ;; x[VAR++]=1 ;; : "${x[VAR=0]}"
        : "${given:VAR--}" ;; [[ VAR=0 -eq 0 ]] ;; : ${VAR:=08} ;; [ VAR=0 -eq 0 ] ;; printf %d VAR=0
        printf -v VAR 08 ;; printf %n VAR ;; VAR+=8 ;; VAR=(08 1) ;; set -e ;; set +e ;; set -u
        set -o pipefail ;; set $given ;; set -- 1 2 ;; shopt -s nocasematch ;; shopt -s lastpipe ;; IFS=1
        IFS=- ;; IFS=$given ;; unset IFS ;; break ;; continue ;; break 2 ;; return ;; return $VAR
        return 300 ;; exit ;; exit $nothing ;; exit 1 2 ;; false ;; echo "$(CALL) $?" ;; VAR=$(false)$(CALL)
        VAR=$(CALL) VAR=$? ;; echo "${PIPESTATUS[0]}" ;; echo $status ;; report ;; wait "$!" ;; CALL | cat
        CALL & wait "$!" ;; ! CALL ;; CALL &>/dev/null; wait ;; echo $(report) ;; ask VAR <input
        trap 'VAR=BAD' USR1 ;; trap f USR1 ;; trap 'echo $?' EXIT ;; trap 'echo error' ERR ;; kill -USR1 $$
        echo() { printf '<%s>\n' "$*"; } ;; true() { return 3; } ;; f() { VAR=BAD; } ;; unset -f g ;; $chosen
        alias expr='echo 7' ;; alias g='VAR=08' ;; shopt -s expand_aliases ;; exec {VAR}>/dev/null
        getopts x VAR ;; VAR=GOOD >absent/file ;; { VAR=GOOD; } <absent ;; float VAR ;; integer VAR
        print -v VAR 08 ;; . ./conf; a=1; b=2; c=3; log VAR ;; o=FLAG; test -f input || o=; typeset $o VAR=VAR
        x[VAR<<=62]=1 ;; VAR[ 0 ]=08 ;; time VAR=GOOD ;; time f ;; exit -- ;; return -- ;; echo $((?))
        declare -g VAR=GOOD ;; typeset VAR=BAD VAR=$(CALL) ;; readonly VAR=GOOD ;; shift 3 ;; : ${nothing:?}
        set -E ;; { true; } {VAR}>/dev/null ;; CALL 2>"${nothing?}"
    """),
    # Each of these can also be run in a roundabout way.
    "HIDDEN": rows("""
        BUILTIN ;; BUILTIN ;; BUILTIN ;; read VAR ;; set -e ;; export VAR=08 ;; unset VAR ;; f ;; g ;; break
        return 2 ;; let VAR=0 ;; local VAR ;; readonly VAR ;; trap g USR1 ;; eval VAR=08 ;; exit
    """),
    "ROUNDABOUT": rows("""
        HIDDEN ;; HIDDEN ;; command HIDDEN ;; builtin HIDDEN ;; run HIDDEN ;; eval HIDDEN ;; eval 'HIDDEN'
        e='HIDDEN'; $e ;; e='HIDDEN'; eval "$e" ;; $nothing HIDDEN ;; for e in 'HIDDEN'; do $e; done
    """),
    "ARGUMENTS": [
        "",
        "VAR",
        "VAR",
        "VAR=08",
        "x VAR",
        "FLAG VAR",
        "FLAG VAR",
        "FLAG VAR=08",
        "FLAG g VAR",
        "FLAG expr",
    ],
    "FLAG": [f"-{letter}" for letter in "aAefFgilnprsuvxC"],
    "TEST": rows("""
        [ $VAR -lt 2 ] ;; [ "$VAR" -gt 0 ] ;; [ $VAR != 0 ] ;; [ -n "$given" ] ;; [ -z "$VAR" ] ;; f ;; ! g
        CALL >/dev/null ;; VAR=$(CALL) ;; [[ $VAR -ge 1 ]] ;; ((VAR < 2)) ;; [ $VAR -eq $VAR ]
        [ $VAR == 0 ] ;; ! [[ $VAR -eq 0 ]]
    """),
    "COMPOUND": rows("""
        if TEST; then LIST; fi ;; if TEST; then LIST; else LIST; fi ;; TEST && { LIST; } ;; TEST || { LIST; }
        ( LIST ) ;; { LIST; } ;; echo | { LIST; } ;; { LIST; } | cat ;; VAR=$( LIST )
        for k in 1 2 3; do LIST; done ;; for VAR in 1 0 2; do LIST; done ;; for VAR in {1..2}; do LIST; done
        for VAR in $(seq 0 1); do LIST; done ;; while read k; do LIST; done <input
        case $given in 0*) LIST;; -*) LIST;; esac ;; for k in 1 2 3; do TEST || break; LIST; done
    """),
}
ARITHMETIC_LOOP = "for ((VAR = 0, k = 0; k < 2; VAR++, k++)); do LIST; done"
# With random arguments these would signal other processes, stop the shell, or starve expr.
FIXED_USES = {"kill": "kill -0 $$", "suspend": "suspend -x", "ulimit": "ulimit -c 0"}
# Whether dash accepts the broken mode in `umask a` depends on what any earlier command left in its memory.
FIXED_USES["umask"] = "umask 027"
PRELUDE = """trap : USR1; chosen=g
run() { "$@"; }; ask() { read "$1"; }; report() { echo "status $?"; }"""
PROBE = 'echo "$? $a $b $c"; echo "$(expr $a + 1) $(expr 6 / $b) $(expr $c - 1)"'


@cache
def builtins():
    return subprocess.check_output(["bash", "-c", "compgen -b"], text=True).split()


class Generator:
    def __init__(self, rng, shell):
        self.rng = rng
        self.shell = shell

    def script(self):
        rng = self.rng
        lines = [rng.choice(SHEBANGS[self.shell]), PRELUDE]
        lines += [f"g() {{ {self.without_recursion('[fg]')}; }}", f"f() {{ {self.without_recursion('f')}; }}"]
        lines += ["a=1; b=2; c=3", *(self.commands(2) for _ in range(rng.randint(2, 4)))]
        return "\n".join([*lines, PROBE, self.fill("ORDINARY", 0), ""])

    def script_around(self, builtin):
        """A short one, so that nothing else keeps its calls from being rewritten."""
        use = self.rng.choice(["", "", "command ", "run ", "$nothing "]) + self.use_of(builtin)
        lines = [self.rng.choice(SHEBANGS[self.shell]), PRELUDE, "g() { a=08; }; a=1; b=2; c=3"]
        lines += ["k=$(expr $a - 1)", f"{use} <input >/dev/null", PROBE, "k=$(expr 1 - 1)", "echo end", ""]
        return "\n".join(lines)

    def without_recursion(self, names):
        while re.search(rf"(?<![-\w]){names}\b|chosen", body := self.commands(1)):
            pass
        return body

    def commands(self, depth):
        kinds = ["ORDINARY", "TRICK", "{ ROUNDABOUT; } <input >/dev/null", "COMPOUND"]
        chosen = self.rng.choices(kinds, [12, 3, 1, 5 if depth else 0], k=self.rng.randint(1, 3))
        return "; ".join(self.fill(kind, depth) for kind in chosen)

    def fill(self, text, depth):
        return re.sub(
            "|".join([*FORMS, "LIST", "BUILTIN"]), lambda found: self.form_of(found[0], depth), text
        )

    def form_of(self, kind, depth):
        if kind == "LIST":
            return self.commands(depth - 1)
        if kind == "BUILTIN":
            return self.use_of(self.rng.choice(builtins()))
        if kind == "COMPOUND" and self.shell in ("bash", "zsh") and self.rng.random() < 0.05:
            return self.fill(ARITHMETIC_LOOP, depth)
        return self.fill(self.rng.choice(FORMS[kind]), depth)

    def use_of(self, builtin):
        return FIXED_USES.get(builtin) or self.fill(f"{builtin} ARGUMENTS", 0)


def run(text, shell, given=""):
    """The output and the status. None if it does not end."""
    for _ in range(3):
        outcome = run_once(text, shell, given)
        # zsh crashes now and then on a `continue` outside a loop.
        has_crashed = outcome is not None and outcome[1] == -signal.SIGSEGV
        if not has_crashed:
            break
    return outcome


def run_once(text, shell, given):
    with tempfile.TemporaryDirectory() as folder:
        for name, content in {**FILES, "script": text}.items():
            Path(folder, name).write_text(content)
        env = {"PATH": "/usr/bin:/bin", "LC_ALL": "C.UTF-8", "HOME": folder, "FCEDIT": "true", "given": given}
        try:
            done = subprocess.run(
                [shell, *(["-e"] if text.startswith("#!/bin/sh -e") else []), "script"],
                cwd=folder,
                env=env,
                stdin=subprocess.DEVNULL,
                capture_output=True,
                timeout=10,
                start_new_session=True,
            )
        except subprocess.TimeoutExpired:
            return None
    return done.stdout, done.returncode


@cache
def safely_rewritten(text):
    return rewrite(Source(text), Context(GNU, UTF8), "shell", unsafe=False)


def difference(text, shell, values):
    """What a safe rewrite changes, as a report. Empty if nothing."""
    rewritten = safely_rewritten(text).text
    for given in values if rewritten != text else ():
        before, after = run(text, shell, given), run(rewritten, shell, given)
        is_repeatable = before == after or before == run(text, shell, given)
        if before is not None and before != after and is_repeatable:
            return f"{shell}, given={given!r}: {before} became {after}\n{text}\n{rewritten}"
    return ""


def scripts(generator, count):
    """`count` in which something is rewritten, then for every 20 of those one around each builtin."""
    made = 0
    while made < count:
        text = generator.script()
        with suppress(Unreadable):
            if safely_rewritten(text).rewritten:
                made += 1
                yield text
    for builtin in builtins() * (count // 20):
        yield generator.script_around(builtin)


def trial(seed, count, shell):
    """Gives the reports of the scripts that changed, and the numbers of scripts and of rewritten calls."""
    rng = random.Random(f"{seed} {shell}")
    texts = list(scripts(Generator(rng, shell), count))
    reports = [report for text in texts if (report := difference(text, shell, rng.sample(HOSTILE, 2)))]
    return reports, len(texts), sum(safely_rewritten(text).rewritten for text in texts)


if __name__ == "__main__":
    _, seed, count, *shells = sys.argv
    for shell in shells:
        reports, total, calls = trial(seed, int(count), shell)
        summary = f"{shell}: {len(reports)} of {total} scripts changed, with {calls} calls rewritten"
        print(*reports, summary, sep="\n", flush=True)
