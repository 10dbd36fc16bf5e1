"""Trees and traces in Jupyter, in rich, and as text."""

import nbformat
import pytest
from nbclient import NotebookClient
from rich.console import Console

from sya_expr import Node, build_ast, page, trace
from tests.support.installing import ROOT


def test_the_example_runs_in_a_real_kernel(monkeypatch):
    monkeypatch.setenv("PATH", str(ROOT / ".venv/bin"), prepend=":")
    notebook = NotebookClient(nbformat.read(ROOT / "examples/parsing.ipynb", 4), timeout=120).execute()
    tree, _, marked, stepper = (cell.outputs[0].data for cell in notebook.cells if cell.cell_type == "code")
    assert tree["image/svg+xml"].count('class="label"') == 9
    assert marked["text/plain"] == "(True, '-4')"
    assert stepper["text/html"].startswith("<iframe")


@pytest.mark.parametrize(
    ("given", "text"),
    [
        ({"args": ["1", "+", "2"]}, "(+ 1 2)"),
        ({"args": ["substr", "a b", "+", ")", "length", ""]}, "(substr 'a b' ')' (length ''))"),
        ({"formula": "f(g(), -x)*2"}, "(* (f (g) (- x)) 2)"),
        ({"args": ["length"] * 5000 + ["a"]}, "(length " * 5000 + "a" + ")" * 5000),
    ],
    ids=range(4),
)
def test_str_is_the_s_expression(given, text):
    assert str(build_ast(**given)) == text


def test_rich_draws_a_tree():
    console = Console(record=True)
    console.print(build_ast(["[red]", "+", "2"]))
    assert console.export_text() == "+\n├─ [red]\n└─ 2\n"


def test_the_types_are_as_released():
    first, second = build_ast(["1", "+", "2"]), build_ast(["1", "+", "2"])
    assert (isinstance(first.children[0], Node), first == second, len({first, second})) == (True, False, 2)
    assert type(trace(["1"])) is dict


def test_a_page_is_of_the_same_run():
    assert "Value: 7/2" in str(page(trace(formula="x/2", let={"x": 7})))
    assert "bsd dialect" in str(page(trace(["1"], dialect="bsd")))
