"""The record of a run is true, and every format shows it safely."""

import json
import shlex
import shutil
import subprocess
from concurrent.futures import ThreadPoolExecutor
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from markdown_it import MarkdownIt

from sya_expr import ExprError, evaluate, to_rpn, trace
from sya_expr.tracing.record import MOST_ARGUMENTS
from sya_expr.tracing.views import FORMATS
from tests.support.cases import HOSTILE, LINES, render
from tests.support.thoroughness import draws
from tools import generators, peers

RANDOMS = st.randoms(use_true_random=False)
SVG_TEXT = "{http://www.w3.org/2000/svg}text"


@settings(max_examples=draws(300))
@given(RANDOMS)
def test_replaying_the_steps_gives_the_rpn(rng):
    args = generators.expression_call(rng)
    record = trace(args)
    unread, stack, output = list(args), [], []
    for step in record["steps"]:
        if step["action"] == "pop":
            output.append(stack.pop())
        elif step["action"] == "discard":
            assert (stack.pop(), unread.pop(0)) == ("(", ")")
        elif step["action"] in ("output", "push", "drop"):
            {"output": output, "push": stack, "drop": []}[step["action"]].append(unread.pop(0))
        assert (step["stack"], step["output"]) == (stack, output)
        assert step["reason"]
    assert output == record["rpn"]
    if record["result"]["value"] is not None:
        assert (unread, stack) == ([], [])
        assert output == [token.text for token in to_rpn(args)]


@settings(max_examples=draws(300))
@given(RANDOMS)
def test_the_rpn_gives_the_value_that_expr_prints(rng):
    args = generators.expression_call(rng)
    record = trace(args)
    result, (stdout, stderr, status) = record["result"], peers.ours(args)
    assert result["status"] == status
    if result["value"] is None:
        assert peers.raw(f"expr: {result['error']}\n") == stderr
        return
    # Back from RPN to an expression with every operand quoted and every operator in parentheses.
    is_operand = [
        step["action"] == "output" for step in record["steps"] if step["action"] in ("output", "pop")
    ]
    stack = []
    for text, operand in zip(record["rpn"], is_operand, strict=True):
        arity = 0 if operand else {"length": 1, "substr": 3}.get(text, 2)
        parts = [stack.pop() for _ in range(arity)][::-1]
        parts.insert(0 if operand or text.isalpha() else 1, ["+", text] if operand else [text])
        stack.append(["(", *(word for part in parts for word in part), ")"])
    assert peers.ours(*stack)[0] == stdout == peers.raw(result["value"] + "\n")
    assert record["ast"]["value"] == record["evaluation"][-1]["stack"][0]["value"] == result["value"]


@settings(max_examples=draws(300))
@given(RANDOMS)
def test_the_study_of_a_match_agrees_with_the_match(rng):
    args = generators.pattern_call(rng)
    record = trace(["+", args[0], ":", "+", args[2]])
    (match,) = record["matches"]
    assert match["problem"] == record["result"].get("error")
    if not match["problem"]:
        assert match["matched"] or match["expected"]
        if not any(part["meaning"].startswith("group") for part in match["parts"]):
            assert record["result"]["value"] == str(match["reach"] if match["matched"] else 0)


def test_short_circuits_leave_no_marker_in_the_rpn():
    assert trace(["1", "|", "1", "/", "0"])["rpn"] == ["1", "1", "0", "/", "|"]


@pytest.mark.parametrize("line", ["short-circuit", "no-match", "machine-fault"])
@pytest.mark.parametrize("name", FORMATS)
def test_snapshot(snapshot, name, line):
    text = render(shlex.split(LINES[line]), name)
    if name == "html":  # only its data: all else is copied in as it is
        text = text[text.index('<script id="data"') : text.index('<script type="module">')]
    assert text == snapshot


@pytest.mark.parametrize("name", FORMATS)
@pytest.mark.parametrize(
    "line", [*LINES.values(), "length " * (MOST_ARGUMENTS - 1) + "a"], ids=lambda line: repr(line[:9])
)
def test_every_format_is_well_formed(name, line):
    text = render(shlex.split(line), name)
    assert text.replace("\n", "").isprintable()
    if name == "json":
        assert json.loads(text)["result"] == trace(shlex.split(line))["result"]
    elif name == "svg":
        assert ElementTree.fromstring(text).tag.endswith("svg")


@pytest.mark.parametrize("text", HOSTILE, ids=ascii)
def test_users_text_stays_text(text):
    args = ["length", text]
    label = list(ElementTree.fromstring(render(args, "svg")).iter(SVG_TEXT))[-2].text
    assert label == text or label.startswith("$'")
    tokens = MarkdownIt("commonmark").enable("table").parse(render(args, "markdown"))
    cells = [token.children for token in tokens if token.type == "inline"]
    assert [(span.type, span.content) for span in cells[12]] == [("code_inline", label)]
    page, plain = render(args, "html"), render(["length", "x"], "html")
    assert page.count("<") == plain.count("<")
    if not shutil.which("dot"):
        pytest.skip("Graphviz is not installed")
    drawn = subprocess.run(
        ["dot", "-Tsvg"], input=render(args, "dot").encode(), capture_output=True, check=True
    )
    assert label in [node.text for node in ElementTree.fromstring(drawn.stdout).iter(SVG_TEXT)]


def test_the_command_gives_the_librarys_record(sya_expr, tmp_path):
    args = ["--", "--", "=", "é"]
    assert sya_expr("trace", "--format", "json", "-o", "out", "--", *args) == ("", "", 0)
    assert json.loads((tmp_path / "out").read_text()) == trace(args)
    assert json.loads(sya_expr("trace", "--format=json", "--line", "-- -- = 'é'")[0]) == trace(args)
    assert trace(args)["result"]["value"] == evaluate(args).text


@pytest.mark.parametrize(
    ("args", "words", "status"),
    [
        (["--", *["1"] * 5000], "limit of 400", 3),
        (["--", "x" * 20_000], "limit of 10,000", 3),
        ([], "give an expression", 2),
        (["--line", "1", "--", "2"], "once", 2),
        (["--line", "'1"], "never closed", 2),
        (["-o", "no/folder", "1"], "cannot write", 3),
    ],
)
def test_refusals(sya_expr, args, words, status):
    stdout, stderr, actual = sya_expr("trace", *args)
    assert (stdout, words in stderr, stderr.count("\n"), actual) == ("", True, 1, status)


def test_the_library_refuses_a_long_trace():
    with pytest.raises(ExprError, match="limit"):
        trace(["1"] * 5000)


def test_parallel_calls_append_whole_dumps(installed, tmp_path):
    def run(number):
        variables = {"EXPR_DEBUG_SYA_STEP": "1", "EXPR_DEBUG_FILE": str(tmp_path / "log")}
        return peers.call(installed / "expr", [str(number), "+", "1"], **variables)

    with ThreadPoolExecutor(6) as pool:
        assert list(pool.map(run, range(6))) == [(b"%d\n" % (number + 1), b"", 0) for number in range(6)]
    calls = sorted((tmp_path / "log").read_text().split("\n\n\n")[:-1])
    ends = [(call.splitlines()[0], call.splitlines()[-1]) for call in calls]
    assert ends == [
        (f"expr {number} + 1  (gnu dialect)", f"Value: {number + 1} (status 0)") for number in range(6)
    ]


def test_an_unwritable_dump_file_costs_a_warning(installed):
    answer = peers.call(installed / "expr", ["7"], EXPR_DEBUG_RPN="1", EXPR_DEBUG_FILE="/")
    assert answer == (b"7\n", b"expr: warning: cannot append to /: Is a directory\n", 0)


def test_a_value_may_start_with_a_dash(sya_expr):
    assert json.loads(sya_expr("trace", "--format", "json", "--line", "-3+4")[0])["args"] == ["-3+4"]


def test_a_fault_of_the_machine_leaves_the_tree_whole():
    record = trace(shlex.split("1 + 4 / ( 2 - 2 ) + 7"))
    assert " ".join(record["rpn"]) == "1 4 2 2 - / + 7 +"
    assert record["ast"]["children"][0]["children"][1]["fails"]
    assert record["result"]["error"] == "division by zero"


def test_a_later_syntax_error_does_not_change_the_result():
    record = trace(shlex.split("1 / 0 + ( 2"))
    assert (record["ast"], record["steps"][-1]["action"]) == (None, "error")
    assert record["result"]["error"] == "division by zero"
