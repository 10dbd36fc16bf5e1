"""`sya-expr step` and `sya-expr quiz`, through a pseudo-terminal."""

import re
import shlex
from itertools import islice

import pytest

from sya_expr import build_ast, trace
from sya_expr.context import Context
from sya_expr.dialects import GNU
from sya_expr.teaching.exercises import exercises
from sya_expr.text import UTF8
from sya_expr.tracing.record import record_whole
from sya_expr.tracing.views.terminal import scenes
from tests.support.cases import LINES
from tests.support.terminal import Terminal
from tools import peers

RIGHT, LEFT, END = "\x1b[C", "\x1b[D", "\x1b[F"


def test_step_goes_forward_and_back(installed, snapshot):
    terminal = Terminal(installed, "sya-expr step --line '2 * ( 3 + 4 )'")
    terminal.wait_for("step 0 of 15", "q quit")
    terminal.send(RIGHT * 8 + LEFT)
    assert terminal.wait_for("step 7 of 15", "ends the right side", "└─ 4", "q quit") == snapshot
    terminal.send(END)
    terminal.wait_for("Value: 14")
    terminal.send("q")
    assert terminal.finish() == 0


@pytest.mark.parametrize(("key", "status"), [("q", 0), ("\x03", 130), ("\x1c", 131)])
def test_step_restores_the_terminal(installed, key, status):
    line = """ulimit -c 0; trap : INT QUIT; modes=$(stty -g); sya-expr step 1; status=$?
        [ $modes = $(stty -g) ] && echo same $status"""
    terminal = Terminal(installed, line)
    terminal.wait_for("q quit")
    terminal.send(key)
    terminal.finish()
    assert f"same {status}".encode() in terminal.written.partition(b"\x1b[?25h\x1b[?1049l")[2]
    assert b"Traceback" not in terminal.written


def test_step_without_a_terminal_is_the_text_trace(sya_expr):
    assert sya_expr("step", "--", "1", "+", "2") == sya_expr("trace", "--", "1", "+", "2")


@pytest.mark.parametrize("name", LINES)
@pytest.mark.parametrize("height", [3, 14, 24])
def test_every_frame_draws(name, height):
    record = record_whole(shlex.split(LINES[name]), Context(GNU, UTF8))
    frames = [scenes.frame(record, number, 40, height) for number in range(scenes.last_frame(record) + 1)]
    assert all(line.plain.isprintable() for frame in frames for line in frame)
    assert any(f"(status {record.status})" in line.plain for line in frames[-1])


def test_quiz_explains_a_wrong_answer(installed):
    terminal = Terminal(installed, "sya-expr quiz --line '1 + 2 * 3'", size=(80, 80))
    terminal.wait_for("Move 1 of 7", "Next move")
    terminal.send("1\npush\nnonsense\no\npop\n")
    terminal.wait_for(
        "No, it is push: `*` binds tighter than `+`.", "none of the moves", "+ *  <- top", "Move 5 of 7"
    )
    terminal.send("1\n3\n3\n")
    assert terminal.finish() == 0
    assert terminal.text.endswith("Value: 7 (status 0)\n\nScore: 6 of 7 right.")


@pytest.mark.parametrize(
    ("level", "rule"), [*enumerate(["tighter", "equally", "meets", "all its", "can skip"], 1)]
)
def test_each_level_adds_its_rule_and_the_key_is_right(sya_expr, gnu, tmp_path, level, rule):
    command = ["quiz", "--worksheet", "4", "--level", str(level), "--seed", "3"]
    sheet, _, status = sya_expr(*command, "--key", "key.md")
    key = (tmp_path / "key.md").read_text()
    lines = re.findall(r"## Exercise \d\n\n`(.*)`", sheet)
    assert (status, len(set(lines)), rule in sheet) == (0, 4, False)
    assert all(any(rule in step["reason"] for step in trace(line.split())["steps"]) for line in lines)
    expected = [peers.call(gnu, line.split())[0].decode().strip() for line in lines]
    assert re.findall(r"\*\*Value:\*\* `(.*)`", key) == expected
    assert sya_expr(*command)[0].endswith(key)


def made(level):
    return [" ".join(record.args) for record in islice(exercises(level, 1, Context(GNU, UTF8)), 40)]


@pytest.mark.parametrize("level", [1, 2, 3, 6, 7, 8])
def test_every_division_is_exact(level):
    for text in made(level):
        assert eval(text.replace("^", "**")) == eval(text.replace("^", "**").replace("/", "//"))


def test_parentheses_matter_and_some_nest():
    texts = made(3)
    assert all(
        str(build_ast(formula=text)) != str(build_ast(formula=re.sub("[()]", "", text))) for text in texts
    )
    assert sum(text.count("(") == 2 for text in texts) == 20


@pytest.mark.parametrize(
    ("level", "sign"), [(6, r"\^ \d \^"), (7, r"- \d \^"), (8, r"m(in|ax) \(.* [-+*/] .*\)")]
)
def test_the_formula_levels(level, sign):
    assert all(re.search(sign, text) for text in made(level))


@pytest.mark.parametrize(("name", "blank"), [("sheet.md", "| &nbsp; |"), ("sheet.html", "<td></td>")])
def test_a_worksheet_has_room_and_a_table_of_precedence(sya_expr, tmp_path, name, blank):
    sya_expr("quiz", "--worksheet", "2", "--level", "6", "-o", name, "--key", "key")
    sheet = (tmp_path / name).read_text()
    assert (blank in sheet, "from the right" in sheet, "Answer" in sheet) == (True, True, False)
