"""`--formula` and `--grammar`."""

import json

import pytest

from sya_expr import trace
from tests.support.terminal import Terminal

# Format 1, as released. Every later release has to read it so.
LOGIC = "# logic\nformat 1\nright -> →\n\nleft or  # loosest but one\nLeft\tand\nprefix not\nnone ==\n"


@pytest.mark.parametrize("parser", ["yard", "descent", "pratt", "all"])
@pytest.mark.parametrize("formula", ["-2^x", "2*(3"])
def test_the_text_trace(sya_expr, snapshot, formula, parser):
    assert sya_expr("trace", "--formula", formula, "--parser", parser, "--let", "x=1/2")[0] == snapshot


@pytest.mark.parametrize(
    ("encoding", "line_end"), [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("utf-8", "\r")]
)
@pytest.mark.parametrize("locale", ["C", "C.UTF-8"])
def test_a_grammar_however_it_was_saved(sya_expr, tmp_path, encoding, line_end, locale):
    (tmp_path / "g").write_bytes(LOGIC.replace("\n", line_end).encode(encoding))
    stdout, _, _ = sya_expr(
        "trace", "--format=json", "--grammar=g", "--formula=not android or b→c->d", LANG=locale
    )
    assert json.loads(stdout)["rpn"] == ["android", "not", "b", "or", "c", "d", "->", "→"]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (b"left +\nlefty *", "line 2: 'lefty' is no kind"),
        (b"left", "line 1: left needs"),
        (b"left +, -", "no commas"),
        (b"left !\n\npostfix !", "line 3: ! is already on line 1"),
        (b"left \xd7", "save the file as UTF-8"),
        (b"format 2\nleft +", "format 1 only"),
        (b"left #", "unless it is quoted: '#'"),
        (b"left '1'", "neither a short word nor a symbol"),
        (b"", "no level"),
    ],
)
def test_a_fault_in_a_grammar_names_its_line(sya_expr, tmp_path, text, words):
    (tmp_path / "g").write_bytes(text)
    stdout, stderr, status = sya_expr("trace", "--grammar", "g", "--formula", "1")
    assert (stdout, words in stderr, stderr.count("\n"), status) == ("", True, 1, 2)


@pytest.mark.parametrize(
    ("line", "hints"),
    [("2+3*4", True), ("A * B + C", True), ("1 / 0", False), ("1 + 2", False), ("abc", False)],
)
def test_a_line_that_looks_like_a_formula(sya_expr, line, hints):
    assert ("--formula" in sya_expr("trace", "--line", line)[1]) == hints
    assert ("--formula" in sya_expr("trace", "--", *line.split())[1]) == hints


@pytest.mark.parametrize(
    ("args", "hint"),
    [
        (["--formula", "2 3 * 4 +"], "--from postfix"),
        (["--formula", "+P*QR"], "--from prefix"),
        (["--from", "postfix", "--formula", "1+2"], "--from infix"),
        (["23*4+"], "--from postfix --formula"),
        (["--from", "infix", "--formula", "+P*QR"], ""),
        (["--formula", "-12"], ""),
    ],
)
def test_a_hint_names_the_notation(sya_expr, args, hint):
    assert sya_expr("trace", *args)[1].partition("; try ")[2].strip() == hint


@pytest.mark.parametrize(
    "options",
    [
        "--formula=A+B*C",
        "--formula=73-2^ --from=postfix",
        "--formula=/-PQ+RS --from=prefix",
        "--formula=a-b-(c*d) --to=prefix",
        "--formula=2*(3+4) --parser=two-stack",
        "--formula=73-2^ --from=postfix --format=markdown",
    ],
)
def test_the_other_tables(sya_expr, snapshot, options):
    assert sya_expr("trace", *options.split())[0] == snapshot


def test_a_quoted_operator_stays_quoted_in_the_record():
    record = trace(formula="p#q'r", grammar="""right '#' "+" ' # a comment""")
    assert (record["grammar"], record["rpn"]) == ("right '#' + '\n", [*"pqr'#"])


def test_a_grammar_may_have_its_own_use_for_a_look_alike():
    assert trace(formula="4—2 - aˆb", grammar="left - —\nright ^ ˆ")["rpn"] == ["4", "2", "—", "aˆb", "-"]
    assert trace(formula="4—2", grammar="left - —")["result"]["value"] is None


def test_step_shows_the_three_stacks(installed):
    terminal = Terminal(installed, "sya-expr step --parser all --formula '1+2*3'")
    terminal.wait_for("q quit")
    terminal.send("    ")
    terminal.wait_for("+ *", "sum:+ product:*", "parse(0):+ parse(2):*")
    terminal.send("q")
    assert terminal.finish() == 0


def test_quiz_takes_another_parser(sya_expr):
    assert (
        "Score: 3 of 3"
        in sya_expr("quiz", "--formula", "7", "--parser", "pratt", stdin="call\noutput\nreturn\n")[0]
    )


def test_quiz_takes_postfix(sya_expr):
    stdout = sya_expr("quiz", "--from", "postfix", "--formula", "ab+", stdin="push\npush\napply\n")[0]
    assert stdout.endswith("Infix: a + b\n\nScore: 3 of 3 right.\n")


def test_step_shows_two_stacks(installed):
    terminal = Terminal(installed, "sya-expr step --parser two-stack --formula '2*3+x'")
    terminal.wait_for("q quit")
    terminal.send("      ")
    terminal.wait_for("operators  +", "operands   6 x")
    terminal.send("q")
    assert terminal.finish() == 0


def test_a_reason_tells_the_two_signs_apart(sya_expr):
    assert "`u-` binds tighter than `-`" in sya_expr("trace", "--format", "json", "--formula", "-1-2")[0]
