"""The inputs of the benchmarks. All are seeded."""

import itertools
import random
import shlex


def everyday(count):
    """Distinct calls of the kind that scripts make. A third are matches."""
    rng = random.Random(1)
    patterns = [r"X.*/\(.*\)", r"X\(.*\)/[^/]*$", r"X.*\.\([a-z]*\)$", "X/usr/", r"X[^0-9]*\([0-9]*\)"]
    for number in range(count):
        other = str(rng.randrange(1, 100_000))
        yield [
            [f"X/usr/lib/libz{number}.so", ":", rng.choice(patterns)],
            [str(number), "+", other],
            [str(number), rng.choice(["<", "=", ">="]), other],
            [f"X/home/user{number}/notes.txt", ":", rng.choice(patterns)],
            ["length", f"word{number}"],
            ["(", str(number), "-", other, ")", "*", "3"],
        ][number % 6]


def as_line(args):
    return shlex.join(args) + "\n"


def sized(scale):
    """Hard calls by name. At a `scale` of 100,000 they are as large as a command line carries."""
    rng = random.Random(1)
    run, mixed = "a" * scale, "".join(rng.choices("ab", k=scale))
    number = "9" + "".join(rng.choices("0123456789", k=scale - 1))
    depth = scale * 4 // 5
    return {
        "product of two n-digit numbers": [number, "*", number],
        "product of ten n-digit numbers": [number] + ["*", number] * 9,
        "sum of 0.8n terms": ["1"] + ["+", "1"] * (depth - 1),
        "0.8n nested parentheses": ["("] * depth + ["1"] + [")"] * depth,
        r"`.*/\(.*\)`": ["a/" * (scale // 2) + "x", ":", r".*/\(.*\)"],
        r"`\(a*\)*[bc]`": [run, ":", r"\(a*\)*[bc]"],
        r"five `\(.*\)`, then `[bc]`": [run, ":", r"\(.*\)" * 5 + "[bc]"],
        r"`[ab]*a[ab]\{20\}`": [mixed, ":", r"[ab]*a[ab]\{20\}"],
        r"`\(.*\)\1$`": [run + "a", ":", r"\(.*\)\1$"],
        "`index`, both sides n/2": ["index", "é" * (scale // 2) + "z", "ü" * (scale // 2) + "z"],
    }


LONG_PATTERNS = [
    r"\([a-z0-9]* *\)*$",
    r"\(w[0-9]*\| \)*$",
    r"\(\(.\|..\|...\)*\)\{20\}[xy]",
    r"\(.\?\)\{300\}.*[xy]",
    r".*\(w17999\|foo\|bar\)",
    r"\([^ ]* \)*\(.*\)",
    r"\(\(w\|[0-9]\)\+ \?\)\+[!?]",
]


def words(count):
    return " ".join(f"w{number}" for number in range(count))


COUNTED_REPEATS = {
    "600 fields": ("abcd," * 600, r"\([^,]*,\?\)\{1,500\}"),
    "700 words": ("ab " * 700, r"\(\w* *\)\{1,500\}"),
}

_FUNCTION = r"""
# Copies the files of step NUMBER, and says how many there were.
step_NUMBER() {
    count=0
    for file in "$source_dir"/*.NUMBER; do
        case $file in
            *.bak | */.*) continue ;;
        esac
        if [ -r "$file" ] && ! grep -q '^skip' "$file" 2>/dev/null; then
            cp -p "$file" "${target_dir:-/tmp}/$(basename "$file")" || return 1
            count=`expr $count + 1`
        else
            echo "passing over $file" >&2
        fi
    done
    printf '%s: %d files\n' "step NUMBER" "$count" | tee -a "$log"
}
"""


def script(functions, seed):
    return "#!/bin/sh\n" + "".join(
        _FUNCTION.replace("NUMBER", str(seed + number)) for number in range(functions)
    )


def counting_loop(rounds):
    return f'i=0\nwhile [ "$i" -lt {rounds} ]; do\n    i=$(expr "$i" + 1)\ndone\necho "$i"\n'


def joined(scripts, size):
    """One script of about `size` bytes, in which the `scripts` take turns, each in a subshell."""
    whole = bytearray(b"#!/bin/bash\n")
    turns = itertools.cycle(scripts)
    while len(whole) < size:
        whole += b"(\n" + next(turns) + b"\n)\n"
    return whole
