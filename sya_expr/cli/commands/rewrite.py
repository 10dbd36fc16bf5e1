"""`sya-expr rewrite`: calls of expr as portable expr, or as plain shell."""

from __future__ import annotations

import argparse
from collections import defaultdict
from dataclasses import dataclass, field
from functools import partial

from sya_expr.cli import scripts
from sya_expr.cli.common import CommandError, say
from sya_expr.context import Context
from sya_expr.errors import INVALID
from sya_expr.visible import count, escape, show

SUMMARY = "rewrite expr calls as portable expr, or as plain shell"
DESCRIPTION = """\
Print a diff that makes each call print the same on every system (posix), or
that replaces it with $(( )), ${v#...}, case or test (shell). A shell rewrite
is made only where the file proves that nothing changes. The count, and why
other calls are left, go to stderr. The status is 0, or 2 if a file cannot be
read."""
EXAMPLES = ["sya-expr rewrite --to shell build.sh", "sya-expr rewrite --to posix --write scripts/"]

# In short. docs/portability.md has them in full.
_ALWAYS_ASSUMED = [
    "code and text from outside a file leave its variables, options and $? alone",
    "expr is the standard one, and no counter outgrows the shell's integers",
]
_PLACES_SHOWN = 3


@dataclass
class Outcome:
    calls: int = 0
    rewritten: int = 0
    left: list[tuple[str, str]] = field(default_factory=list)  # each place, with the reason
    assumptions: set[str] = field(default_factory=set)
    diff: bytes = b""
    trouble: str = ""
    status: int = 0


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--to", choices=("posix", "shell"), required=True, help="what to write")
    parser.add_argument(
        "--unsafe", action="store_true", help="also what is right only for well-formed values"
    )
    parser.add_argument("--write", action="store_true", help="replace the files, in place of a diff")
    scripts.add_paths(parser)


def _rewrite_one(options: argparse.Namespace, context: Context, path: str) -> Outcome:
    from sya_expr.doctor.check import mentions_expr
    from sya_expr.doctor.hosts.source_map import Lines
    from sya_expr.doctor.rewrite import rewrite
    from sya_expr.doctor.shell.syntax import Unreadable

    try:
        script = scripts.load(path, context.locale)
        if not mentions_expr(script.text):
            return Outcome()
        result = rewrite(script.as_source(options.shell, context.locale), context, options.to, options.unsafe)
        if options.write and result.text != script.text:
            script.replace(result.text, context.locale)
    except CommandError as error:
        return Outcome(trouble=str(error), status=error.status)
    except Unreadable as error:
        place = f"{show(path)}:{Lines(script.text).number_of(error.span[0])}"
        return Outcome(trouble=f"{place}: {escape(str(error))}", status=INVALID)
    left = [(f"{show(path)}:{line}", reason) for line, reason in result.left]
    diff = b"" if options.write or not result.rewritten else script.diff(result.text)
    outcome = Outcome(result.calls, result.rewritten, left, result.assumptions, diff)
    if result.lost:
        line, reason = result.lost[0]
        outcome.trouble, outcome.status = f"{show(path)}:{line}: {escape(reason)}", INVALID
    return outcome


def run(options: argparse.Namespace, context: Context) -> int:
    if not (given := options.paths + (options.rest or [])):
        raise CommandError("give a script or a folder")
    if options.write and "-" in given:
        raise CommandError("--write needs a file to replace")
    paths = scripts.find(given, options, context.locale).paths
    outcomes = scripts.each_of(paths, partial(_rewrite_one, options, context), "rewrite", context.locale)
    scripts.put_diff(b"".join(each.diff for each in outcomes))
    troubles = [f"sya-expr rewrite: {each.trouble}" for each in outcomes if each.trouble]
    say("\n".join(troubles + _summary(outcomes, options)), context.locale)
    return max((each.status for each in outcomes), default=0)


def _summary(outcomes: list[Outcome], options: argparse.Namespace) -> list[str]:
    calls, rewritten = sum(each.calls for each in outcomes), sum(each.rewritten for each in outcomes)
    places: defaultdict[str, list[str]] = defaultdict(list)
    for place, reason in (entry for each in outcomes for entry in each.left):
        places[reason].append(place)
    lines = [
        f"{'Rewrote' if options.write else 'The diff rewrites'} {rewritten:,} of {count(calls, 'call')}."
    ]
    if (sound := calls - rewritten - sum(map(len, places.values()))) > 0 and options.to == "posix":
        lines.append(f"Left {sound:,}: already portable")
    for reason, where in sorted(places.items(), key=lambda item: -len(item[1])):
        shown = where[:_PLACES_SHOWN]
        if len(where) > _PLACES_SHOWN:
            shown.append("...")
        lines += [f"Left {len(where):,}: {reason}", "  " + ", ".join(shown)]
    if any(reason.startswith("the file does not prove") for reason in places):
        lines.append("--unsafe assumes what the file does not prove.")
    if rewritten:
        assumed = sorted({assumption for each in outcomes for assumption in each.assumptions})
        lines += ["Assumed:", *(f"  {assumption}" for assumption in _ALWAYS_ASSUMED + assumed)]
    return lines
