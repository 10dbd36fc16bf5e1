"""The HTML page, in a real browser: `make test-browser`."""

import pytest

import sya_expr
from sya_expr import trace
from tests.support.axe import axe_faults
from tests.support.cases import HOSTILE, render

pytestmark = pytest.mark.browser

SHORT = ["2", "*", "(", "3", "+", "4", ")"]


@pytest.fixture
def open_page(browser, tmp_path):
    trouble, path = [], tmp_path / "trace.html"

    def open_page(args, **settings):
        path.write_text(render(args, "html"), "utf-8")
        page = browser.new_page(**settings)
        page.on("console", lambda message: trouble.append(message.text))
        page.on("pageerror", trouble.append)
        page.on("request", lambda request: request.url == path.as_uri() or trouble.append(request.url))
        page.goto(path.as_uri())
        return page

    yield open_page
    assert trouble == []


def on_line(page, line):
    return sorted(page.locator(f'#yard [data-line="{line}"]').all_text_contents())


def test_forward_back_and_to_the_end(open_page):
    page, steps = open_page(SHORT), trace(SHORT)["steps"]
    for button, visited in ("#forward", steps), ("#back", steps[-2::-1]):
        for step in visited:
            page.click(button)
            assert page.text_content("#reason") == step["reason"].replace("`", "")
            assert (on_line(page, "stack"), on_line(page, "output")) == (
                sorted(step["stack"]),
                sorted(step["output"]),
            )
    page.keyboard.press("End")
    assert page.text_content("#reason") == "14 (status 0)"
    assert page.locator(".node.reached").count() == 5
    page.keyboard.press("Home")
    assert on_line(page, "input") == sorted(SHORT)


def test_play_runs_to_the_end_and_stops(open_page):
    page = open_page(SHORT)
    page.clock.install()
    page.keyboard.press(" ")
    assert page.text_content("#play") == "Pause"
    page.clock.run_for(60_000)
    assert (page.text_content("#play"), page.text_content("#counter")) == ("Play", "15 / 15")


@pytest.mark.parametrize(
    "args",
    [
        [],
        ["1", "/", "0"],
        ["--", "(", "1"],
        ["1", "|", "(", "2"],
        [word for text in HOSTILE for word in ("|", text)][1:],
    ],
    ids=["nothing", "machine-fault", "syntax-fault", "fault-in-skipped", "hostile"],
)
def test_every_frame_on_a_phone(open_page, args):
    page = open_page(args, viewport={"width": 360, "height": 700}, color_scheme="dark")
    for _ in range(int(page.get_attribute("#slider", "max"))):
        page.keyboard.press("ArrowRight")
    assert page.text_content("#reason").endswith(f"(status {trace(args)['result']['status']})")
    assert page.evaluate("document.documentElement.scrollWidth") <= 360


@pytest.mark.parametrize(("motion", "moves"), [("reduce", False), ("no-preference", True)])
def test_reduced_motion(open_page, motion, moves):
    page = open_page(SHORT, reduced_motion=motion)
    assert (
        page.evaluate("document.getElementById('forward').click(), document.getAnimations().length > 0")
        == moves
    )


def test_the_tree_is_not_there_before_it_is_built(open_page):
    page = open_page(SHORT)
    page.fill("#slider", "4")
    assert page.locator(".node:visible .label").all_text_contents() == ["2", "3"]


def test_subtrees_stand_in_a_row(open_page):
    page = open_page(["1", "+", "2", "*", "(", "3", "-", "4", ")"])
    page.fill("#slider", "9")
    boxes = {
        node.locator(".label").text_content(): node.locator("rect").bounding_box()
        for node in page.locator(".node:visible").all()
    }
    assert boxes["1"]["x"] < boxes["2"]["x"] < boxes["3"]["x"] < boxes["-"]["x"] < boxes["4"]["x"]
    assert boxes["1"]["y"] == pytest.approx(boxes["2"]["y"]) == pytest.approx(boxes["-"]["y"], abs=2)


@pytest.mark.parametrize(("width", "height"), [(1920, 1080), (1280, 720), (390, 844)])
def test_twenty_tokens_stay_on_the_rails(browser, width, height):
    tab = browser.new_page(viewport={"width": width, "height": height}, reduced_motion="reduce")
    record = trace(formula="a+b*c-d/e^f+g*h-i*-j")
    tab.set_content(str(sya_expr.page(record)))
    middles = """line => [...document.querySelectorAll(`[data-line=${line}]`)].map(token => {
        const {x, y, width, height} = token.getBoundingClientRect();
        return [x + width / 2, Math.round(y + height / 2), token.style.opacity];
    })"""
    for _ in record["steps"]:
        on_the_line = tab.evaluate(middles, "output") + tab.evaluate(middles, "input")
        assert on_the_line == sorted(on_the_line)  # so the newest output is next to the junction
        assert {(y, opacity) for _, y, opacity in on_the_line} == {(on_the_line[0][1], "1")}
        assert on_the_line[0][0] > 0 and on_the_line[-1][0] < width
        tab.keyboard.press("ArrowRight")


def test_each_track_is_a_list_of_its_own_and_nothing_is_hidden(open_page):
    page = open_page(
        ["2", "+", "3", "*", "(", "4", "-", "1", ")", "-", "5"], viewport={"width": 1920, "height": 1080}
    )
    page.keyboard.press("End")
    assert (
        " ".join(
            page.get_by_role("list", name="Output", exact=True).get_by_role("listitem").all_text_contents()
        )
        == "2 3 4 1 - * + 5 -"
    )


def test_why_there_is_no_match_stays_to_the_end(open_page):
    page = open_page(["2024-1x", ":", pattern := r"[0-9]\{4\}-\([0-9][0-9]\)"])
    page.keyboard.press("End")
    assert pattern in on_line(page, "output")
    assert "expected [0-9] and found 'x'" in page.inner_text("#match-panel")
    assert "group 1" in page.inner_text("#match-parts")
    assert axe_faults(page) == []


def test_a_syntax_error_marks_its_parenthesis_and_ends_the_run(open_page):
    page = open_page(["(", "1", "+", "2"])
    page.keyboard.press("End")
    assert page.locator("#yard .fault").all_text_contents() == ["("]
    assert (page.text_content("#counter"), page.text_content("#values")) == ("7 / 7", "")


@pytest.mark.parametrize(
    ("settings", "stack", "output"),
    [
        ({"formula": "/ - 9 1 x", "from_": "prefix"}, ["9-1", "x"], []),
        ({"formula": "9 1 - 2 /", "from_": "postfix", "to": "value"}, ["2", "8"], []),
        ({"formula": "2*3+x", "parser": "two-stack"}, [], ["6"]),
        ({"formula": "a-b-c", "to": "prefix"}, ["-", "-"], ["b", "c"]),
    ],
)
def test_the_other_methods_after_four_moves(browser, settings, stack, output):
    tab = browser.new_page()
    tab.set_content(str(sya_expr.page(trace(**settings))))
    for _ in range(4):
        tab.click("#forward")
    assert (on_line(tab, "stack"), on_line(tab, "output")) == (stack, output)
    tab.click("#end")
    assert "Three-address" in tab.inner_text("#answers")
    assert axe_faults(tab) == []
