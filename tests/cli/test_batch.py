"""`sya-expr batch`."""

import codecs
import json
import random
import shlex
import subprocess

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sya_expr.decoding import LONGEST_LINE, read_lines
from sya_expr.dialects import DIALECTS
from sya_expr.quoting import split_words
from sya_expr.text import UTF8
from tests.support.cases import load
from tests.support.terminal import Terminal
from tests.support.thoroughness import draws
from tools import generators, peers

CLEAN = "2 * ( 3 + 4 )\n\n# a comment\n-- length 'é b' # three\n1 - 1\n"


def test_one_answer_for_each_line(sya_expr):
    assert sya_expr("batch", stdin=CLEAN) == ("14\n\n\n3\n0\n", "", 0)


@pytest.mark.parametrize(
    "line",
    ["1 / 0", "'open", "a\\", "a\0b", "--", "# sums\r1 + 2", "x" * (LONGEST_LINE + 99_999)],
    ids=lambda line: repr(line[:9]),
)
def test_a_bad_line_costs_only_itself(sya_expr, line):
    stdout, stderr, status = sya_expr("batch", stdin=f"1\n{line}\n3\n")
    assert (stdout, status) == ("1\n\n3\n", 2)
    assert stderr.startswith("sya-expr batch: line 2: ")
    assert stderr.count("\n") == 1


SAVED = {
    "bom": codecs.BOM_UTF8 + CLEAN.encode(),
    "crlf": CLEAN.replace("\n", "\r\n").encode(),
    "cr": CLEAN.replace("\n", "\r").encode(),
    "no-last-newline": CLEAN.rstrip().encode(),
    "utf-16": CLEAN.replace("\n", "\r\n").encode("utf-16"),
    "utf-16-be": codecs.BOM_UTF16_BE + CLEAN.encode("utf-16-be"),
    "utf-16-unmarked": CLEAN.encode("utf-16-le"),
    "utf-32": CLEAN.encode("utf-32"),
}


@pytest.mark.parametrize("name", SAVED)
@pytest.mark.parametrize(("locale", "length"), [("C.UTF-8", 3), ("C", 4)])
def test_however_the_file_was_saved(sya_expr, tmp_path, name, locale, length):
    (tmp_path / "é").write_bytes(SAVED[name])
    assert sya_expr("batch", "é", LANG=locale) == (f"14\n\n\n{length}\n0\n", "", 0)


@pytest.mark.parametrize("name", SAVED)
def test_input_that_arrives_a_byte_at_a_time(name):
    pieces = (bytes([byte]) for byte in SAVED[name])
    assert [
        line for lines in read_lines(lambda: next(pieces, b""), UTF8) for line in lines
    ] == CLEAN.splitlines()


@pytest.mark.parametrize(
    ("path", "cause"), [("absent", "No such file or directory"), (".", "Is a directory")]
)
def test_an_unreadable_file(sya_expr, path, cause):
    assert sya_expr("batch", path) == ("", f"sya-expr batch: {path}: {cause}\n", 2)


@pytest.mark.parametrize("locale", ["C", "C.UTF-8"])
def test_json_gives_the_recorded_answers(sya_expr, locale):
    cases = [case for case in load("gnu") if case["locale"] == locale and case["status"] < 2]
    stdout, _, _ = sya_expr(
        "batch", "--json", stdin="\n".join(json.dumps(c["args"]) for c in cases), LANG=locale
    )
    expected = [{"value": case["stdout"][:-1], "status": case["status"]} for case in cases]
    assert list(map(json.loads, stdout.splitlines())) == expected


def test_json_passes_over_blank_and_comment_lines(sya_expr):
    assert sya_expr("batch", "--json", stdin='# x\n["1"]\n \n') == (
        '\n{"value": "1", "status": 0}\n\n',
        "",
        0,
    )


def test_bad_json(sya_expr):
    lines = ["[1]", '"1"', "[", "[]", '["\\ud800"]', '["\\u0000"]', "[" * 100_000, "1" * 5000]
    stdout, stderr, status = sya_expr("batch", "--json", stdin="\n".join(lines))
    answers = list(map(json.loads, stdout.splitlines()))
    assert [(answer["value"], answer["status"]) for answer in answers] == [(None, 2)] * len(lines)
    assert (stderr.count("\n"), status) == (len(lines), 2)


@given(st.text("ab  \t'\"\\#é\xa0", max_size=12))
def test_words_are_split_as_in_sh(line):
    done = subprocess.run(
        ["sh", "-c", f"set -- {line}\nprintf '%s\\0' x \"$@\"".encode()], capture_output=True
    )
    try:
        words = split_words(line)
    except ValueError:
        assert done.returncode or line.endswith("\\")
    else:
        assert words == done.stdout.decode().split("\0")[1:-1]


def test_a_long_file_gets_a_progress_bar(installed, tmp_path):
    (tmp_path / "sums").write_text("1 + 2\n" * 60_000 + "'[red]' + 1\n")
    terminal = Terminal(installed, "sya-expr batch sums > answers", tmp_path)
    assert terminal.finish() == 2
    assert b"100%" in terminal.written
    assert terminal.text == "sya-expr batch: line 60001: non-integer argument"
    assert (tmp_path / "answers").read_text() == "3\n" * 60_000 + "\n"


@pytest.mark.parametrize(
    ("redirection", "stderr"),
    [("| head -1", b""), (">/dev/full", b"sya-expr batch: write error: No space left on device\n")],
)
def test_output_that_fails(installed, redirection, stderr):
    line = f"yes 1 | {installed}/sya-expr batch {redirection}"
    assert subprocess.run(["sh", "-c", line], capture_output=True).stderr == stderr


@pytest.mark.parametrize("text", ["length 'a\rb'", "length a\rb\n"])
def test_a_carriage_return_inside_a_line_is_data(sya_expr, text):
    assert sya_expr("batch", stdin=text) == ("3\n", "", 0)


@pytest.mark.parametrize(
    ("line", "answer"),
    [
        ('length "' + "a" * 4_000_000 + '"', "4000000"),
        ('length "' + r"\$" * 2_000_000 + '"', "2000000"),
        ("a : " + "a" * 4_000_000, ""),
    ],
    ids=["word", "escapes", "pattern"],
)
def test_a_long_line_fits_in_little_memory(installed, line, answer):
    command = ["sh", "-c", 'ulimit -v 300000; exec "$0" batch', installed / "sya-expr"]
    done = subprocess.run(command, input=line, capture_output=True, text=True)
    assert (done.stdout, "memory" in done.stderr) == (answer + "\n", False)


@pytest.mark.parametrize("dialect", DIALECTS)
def test_lines_of_one_shape_get_their_own_answers(sya_expr, dialect):
    rng = random.Random(2)
    calls = [generators.expression_call(rng) for _ in range(draws(3000))]
    calls = [args for args in calls if args and "\n" not in "".join(args)]
    stdout, _, _ = sya_expr("batch", "--dialect", dialect, stdin="\n".join(map(shlex.join, calls)))
    assert peers.raw(stdout) == b"".join(peers.ours(args, dialect=dialect)[0] or b"\n" for args in calls)
