"""The playground: its server, and in a browser the served page and an exported site."""

import http.client
import json
import re
import subprocess
import sys
from contextlib import contextmanager
from urllib.parse import urlencode, urlsplit

import pytest
from playwright.sync_api import expect

from sya_expr.playground.site import PINNED_PYODIDE
from tests.support.axe import NODE_MODULES, serious_faults
from tests.support.installing import ROOT

MARKUP = "<img src=x onerror=alert(1)>"


@contextmanager
def serving(*command):
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as process:
        try:
            yield re.search(r"http://127.0.0.1:\d+/", process.stdout.readline())[0]
        finally:
            process.kill()


@pytest.fixture(scope="module")
def server(installed):
    with serving(installed / "sya-expr", "playground", "--port", "0", "--no-browser") as address:
        yield address


@pytest.fixture(scope="module")
def site(installed, tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    export = ["playground", "--export", folder / "class", "--pyodide", NODE_MODULES / "pyodide"]
    subprocess.run([installed / "sya-expr", *export], check=True)
    with serving(sys.executable, "-um", "http.server", "-b", "127.0.0.1", "-d", folder, "0") as address:
        yield address + "class/"


@pytest.mark.parametrize(
    ("path", "body", "headers", "status"),
    [
        ("/", None, {}, 200),
        ("/trace", '{"text": "1+"}', {}, 200),
        ("/", None, {"Host": "example.test"}, 403),
        ("/trace", "{}", {"Origin": "http://example.test"}, 403),
        ("/", None, {"Host": "localhost:9"}, 200),
        ("/trace", "{}", {"Host": "[::1]:9", "Origin": "http://[::1]:9"}, 200),
        ("/trace", "{}", {"Host": "localhost:9", "Origin": "http://localhost:10"}, 403),
        ("/", None, {"Host": "localhost.example.test:9"}, 403),
        ("/../pyproject.toml", None, {}, 404),
        ("/trace", "{}", {"Content-Length": "99999999"}, 413),
        ("/trace", "[" * 50_000, {}, 400),
        ("/trace", '{"text": 1}', {}, 400),
    ],
    ids=lambda value: str(value)[:20],
)
def test_what_the_server_answers(server, path, body, headers, status):
    connection = http.client.HTTPConnection(urlsplit(server).netloc)
    connection.request("POST" if body else "GET", path, body, headers)
    assert connection.getresponse().status == status


def test_a_port_that_is_taken(sya_expr, server):
    _, stderr, status = sya_expr("playground", "--no-browser", "--port", str(urlsplit(server).port))
    assert ("already in use" in stderr, status) == (True, 3)


def test_an_export_loads_the_tested_release_and_spares_other_pages(sya_expr, tmp_path):
    assert [sya_expr("playground", "--export", "site")[2] for _ in range(2)] == [0, 0]
    assert json.dumps(PINNED_PYODIDE) in (tmp_path / "site/index.html").read_text("utf-8")
    assert PINNED_PYODIDE.split("/")[-2] in (ROOT / "Makefile").read_text()
    (tmp_path / "index.html").write_text("mine")
    assert (sya_expr("playground", "--export", ".")[2], (tmp_path / "index.html").read_text()) == (2, "mine")


@pytest.fixture(params=["server", "site"])
def visit(request, browser):
    """Opens the page, and fails if it asks for anything from elsewhere."""
    address, trouble = request.getfixturevalue(request.param), []
    context = browser.new_context(reduced_motion="reduce")
    context.on("request", lambda asked: asked.url.startswith(address) or trouble.append(asked.url))
    context.on("weberror", lambda error: trouble.append(error.error))
    context.on("dialog", trouble.append)
    expect.set_options(timeout=120_000)

    def visit(link=None, **fields):
        page = context.new_page()
        page.goto(link or f"{address}#{urlencode(fields)}")
        return page

    yield visit
    context.close()
    assert trouble == []


@pytest.mark.browser
def test_type_edit_the_grammar_and_share(visit):
    page = visit()
    expect(page.locator("#input-track li")).to_have_count(11)  # the ready example
    page.fill("#text", "")
    page.type("#text", "2+3*4")
    expect(page.locator("#reason")).to_have_text("14")
    page.fill("#grammar", "left + *\nlefty -")
    expect(page.locator("#grammar-problem")).to_contain_text("line 2")
    page.fill("#grammar", "left + *")
    expect(page.locator("#reason")).to_have_text("20")
    page.select_option("#parser", "pratt")
    expect(page.locator("#parser-name")).to_have_text("Pratt parser")
    page.fill("#slider", "3")

    shared = visit(page.url)
    expect(shared.locator("#stack-track")).to_have_text("parse(0):+")
    expect(shared.locator("#listing .now")).to_have_text("hold it")
    assert shared.input_value("#grammar") == "left + *"
    shared.select_option("#parser", "all")
    expect(shared.locator("#beside tr")).to_have_count(5)
    shared.fill("#text", "2*(3")
    expect(shared.locator("#text-problem")).to_have_text("Error: this ( is never closed")
    shared.fill("#text", r"expr length abc \* 2")
    expect(shared.locator("#reason")).to_have_text("6 (status 0)")


@pytest.mark.browser
def test_predict(visit):
    page = visit(text="1+2", predict=1)
    expect(page.locator("#input-track li")).to_have_count(3)
    page.keyboard.press("End")
    assert (page.text_content("#counter"), page.locator(".node:visible").count()) == ("0 / ?", 0)
    for move in "output", "pop":
        page.get_by_role("button", name=move).click()
    expect(page.locator("#story")).to_contain_text("Not pop. push: + waits for its right side")
    for move in "output", "pop":
        page.get_by_role("button", name=move).click()
    expect(page.locator("#score")).to_have_text("Score: 3 of 4")
    page.click("#end")
    expect(page.locator("#reason")).to_have_text("3")
    expect(visit(text="1+2", predict=1, step=2).locator("#counter")).to_have_text("2 / ?")


@pytest.mark.browser
def test_markup_stays_text(visit):
    page = visit(text=f"expr '{MARKUP}' : '{MARKUP}'", grammar=MARKUP, parser=MARKUP, let=MARKUP)
    expect(page.locator("#match-title")).to_contain_text(MARKUP)
    page.fill("#text", MARKUP)
    expect(page.locator("#text-problem")).to_contain_text("<img")
    assert page.locator("img").count() == 0


@pytest.mark.browser
def test_axe_finds_nothing_serious(visit):
    page = visit(text="max(1,x)+2^3", parser="all")
    expect(page.locator("#beside tr")).to_have_count(10)
    for width, scheme, step in (
        (1920, "light", "99"),
        (390, "dark", "99"),
        (1024, "light", "5"),
        (1024, "dark", "5"),
    ):
        page.set_viewport_size({"width": width, "height": 768})
        page.emulate_media(color_scheme=scheme)
        page.evaluate(f"goTo({step})")
        page.set_checked("#predict", step == "5" and scheme == "dark")
        assert serious_faults(page) == []
        assert page.evaluate("document.documentElement.scrollWidth") <= width
