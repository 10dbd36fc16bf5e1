"""Counts how often we agree with GNU's and BusyBox's expr on random calls, and says whose fault the rest are.

usage: python -m benchmarks.agreement [CALLS [SEED]]
"""

import random
import shutil
import sys
from collections import Counter

from sya_expr.dialects import BUSYBOX, GNU
from tools import generators, peers, posix


def measure(name, dialect, program, make_call, calls, seed):
    rng = random.Random(seed)
    verdicts = Counter()
    for _ in range(calls):
        args, locale = make_call(rng), rng.choice(list(peers.LOCALES))
        ours, theirs = peers.ours(args, locale, dialect.name), peers.call(program, args, locale, timeout=2)
        if ours == theirs:
            continue
        if make_call is generators.pattern_call:
            verdict = posix.verdict(args, locale, ours, theirs, dialect)
        else:
            verdict = posix.PEER_IS_WRONG[0] if theirs is None or theirs[2] < 0 else "the answers differ"
        verdicts[verdict] += 1
        if verdict not in posix.PEER_IS_WRONG:
            print(f"  {verdict}: {locale} {args!a}: {ours} against {theirs}")
    print(f"{name}: {calls - verdicts.total():,} of {calls:,} agree", dict(verdicts) or "")


def main(calls=20_000, seed=2026):
    gnu = peers.find_gnu() or sys.exit("GNU's expr is not installed")
    busybox = shutil.which("busybox") or sys.exit("BusyBox is not installed")
    for dialect, program in (GNU, gnu), (BUSYBOX, busybox):
        measure(f"{dialect.name} expressions", dialect, program, generators.expression_call, calls, seed)
        measure(f"{dialect.name} patterns", dialect, program, generators.pattern_call, calls, seed)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
