"""Inputs that several tests share."""

import json
from pathlib import Path

from sya_expr.context import Context
from sya_expr.dialects import GNU
from sya_expr.text import UTF8
from sya_expr.tracing.record import record_whole
from sya_expr.tracing.views.formats import draw

LINES = {
    "precedence": "2 + 3 * ( 4 - 1 ) - 5",
    "short-circuit": "1 | 1 / 0 & 2",
    "keywords": "substr + length 2 length abc",
    "position": "-- = = =",
    "match": r"lib/z.so : '.*/\([a-z]\+\)\.so$'",
    "no-match": r"2024-1x : '[0-9]\{4\}-\([0-9][0-9]\)'",
    "bad-pattern": r"a : 'a\{2,1\}b'",
    "hostile": "'[red]x' = ':smile:' = '\x1b[2J' = '' = 'a b' = é\udcff",
    "machine-fault": "7 + ( 1 / 0 ) * 2",
    "syntax-fault": "1 + ( 2 3",
    "nothing": "",
}
HOSTILE = [
    "</script>",
    "<!--",
    '"',
    "'",
    "a|b",
    "``x`",
    "\\",
    "\\|",
    "&amp;",
    "\x1b[2J\n",
    "\udcff",
    "$style",
]


def load(name):
    lines = (Path(__file__).parent.parent / "cases" / f"{name}.jsonl").read_text("utf-8").splitlines()
    return [json.loads(line) for line in lines]


def write(files, folder):
    folder.mkdir(exist_ok=True)
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(text.encode("utf-8", "surrogateescape"))


def render(args, name):
    return draw(record_whole(args, Context(GNU, UTF8)), name).decode()
