"""The playground in a real browser, from its own server and as a site under nginx: `make test-browser`."""

import re
from pathlib import Path
from xml.etree import ElementTree

import pytest
from playwright.sync_api import expect

from sya_expr.playground.examples import EXAMPLES
from tests.support.axe import axe_faults

pytestmark = pytest.mark.browser

MARKUP = "<img src=x onerror=alert(1)>"
on_both = pytest.mark.parametrize("address", ["server", "site"], indirect=True)
on_the_site = pytest.mark.parametrize("address", ["site"], indirect=True)


def answer(page, name):
    return page.locator(f'.answer[data-name="{name}"] code')


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def copied_by(page, name):
    button(page, name).click()
    expect(page.get_by_text("Done", exact=True).last).to_be_visible()
    return page.evaluate("navigator.clipboard.readText()")


def tab_to(page, selector):
    for _ in range(60):
        if page.evaluate("selector => document.activeElement.matches(selector)", selector):
            return
        page.keyboard.press("Tab")
    pytest.fail(f"Tab does not reach {selector}")


@on_both
def test_the_box_takes_each_kind_of_text(visit):
    page = visit()
    expect(page.locator("#examples")).to_be_visible()
    page.type("#text", "2+3*4")
    expect(answer(page, "value")).to_have_text("14")
    for text, reading in ("a+b*c", "infix"), ("abc*+", "postfix"), ("+ a * b c", "prefix"):
        page.fill("#text", text)
        expect(page.locator("#reading")).to_have_text(f"Read as {reading}.")
        expect(answer(page, "postfix")).to_have_text("a b c * +")
    page.select_option("#read", "infix")
    expect(page.locator("#problem")).to_contain_text("sound as prefix")
    page.select_option("#read", "auto")

    page.fill("#text", r"expr 2 \* 21")
    expect(page.locator("#reading")).to_contain_text("Read as a call of expr")
    expect(page.locator("#reason")).to_have_text("42 (status 0)")

    page.fill("#text", "$ n=$(expr $size * 2)\nexpr: syntax error")
    expect(page.locator("#findings mark").first).to_have_text("*")
    page.fill("#let", "size = 4")
    expect(page.locator("#reason")).to_have_text("8 (status 0)")
    assert copied_by(page, "Copy: Corrected") == r"n=$(expr $size \* 2)"

    page.fill("#text", "expr length abc")
    expect(page.locator("#systems .differs b")).to_have_text(["macOS", "FreeBSD"])
    page.select_option("#dialect", "bsd")
    expect(page.locator("#reason")).to_have_text("syntax error (status 2)")


@on_both
def test_check_my_answer(visit):
    page = visit(text="a^b^c")
    page.check("#check")
    expect(page.locator("#answers")).to_be_hidden()
    page.fill("#answer", "ab^c^")
    button(page, "Check").click()
    expect(page.locator("#marks")).to_contain_text("Powers are grouped from the left")
    button(page, "Show move 4").first.click()
    expect(page.locator("#reason")).to_have_text("^ and ^ bind equally: right first")
    page.select_option("#check-goal", "prefix")
    expect(page.locator("#answer")).to_be_empty()
    page.fill("#answer", "^a^bc")
    page.keyboard.press("Enter")
    expect(page.locator("#marks")).to_contain_text("Right")
    button(page, "Next exercise").click()
    expect(page.locator("#text")).not_to_have_value("a^b^c")
    expect(page.locator("#answer")).to_be_focused()


def test_an_answer_outlasts_a_reply_that_comes_late(visit):
    page = visit(text="x+1", check="postfix")
    expect(page.locator("#answer")).to_be_visible()
    held_back = []
    page.route("**/trace", lambda route: held_back.append(route), times=1)
    page.fill("#let", "x=2")
    page.fill("#answer", "x1+")
    button(page, "Check").click()
    expect(page.locator("#reading")).to_have_text("Working…")
    held_back[0].continue_()
    expect(page.locator("#marks")).to_contain_text("Right", timeout=10_000)
    expect(page.locator("#answer")).to_have_value("x1+")


def test_the_table_and_the_tree_can_be_taken_away(visit):
    page = visit(text="1+2")
    assert copied_by(page, "Copy the prefix") == "+ 1 2"
    assert copied_by(page, "Copy as text").split("\n")[3].split()[:5] == ["2", "+", "push", "1", "+"]
    assert "| `2` | output | `1 2` | `+` |" in copied_by(page, "Copy as Markdown")
    with page.expect_download() as download:
        button(page, "Download SVG").click()
    assert "= 3" in ElementTree.fromstring(Path(download.value.path()).read_text("utf-8")).itertext()
    page.locator("#table tr").nth(1).click()
    expect(page.locator("#table .now td").first).to_have_text("2")
    expect(page.locator("#stack-track")).to_have_text("+")


def test_a_round_of_predict_by_keyboard_alone(visit):
    page = visit()
    tab_to(page, "#text")
    page.keyboard.type("7-2-1")
    expect(answer(page, "value")).to_have_text("4")
    tab_to(page, "#predict")
    page.keyboard.press("Space")
    expect(page.locator("#counter")).to_have_text("0 / ?")
    page.keyboard.press("End")
    assert (page.text_content("#counter"), page.locator("#table tr:visible").count()) == ("0 / ?", 0)
    page.keyboard.type("121")  # output, push, output
    for move in "push", "push", "output", "pop":
        tab_to(page, f'#choices button[title="{button(page, move).get_attribute("title")}"]')
        page.keyboard.press("Space")
    expect(page.locator("#report")).to_be_focused()
    expect(page.locator("#report-title")).to_have_text("You got 6 of 7 moves right")
    expect(page.locator("#missed")).to_contain_text("You said push, and it is pop")
    tab_to(page, "#next-exercise")
    page.keyboard.press("Enter")
    expect(page.locator("#counter")).to_have_text("0 / ?")
    expect(page.locator("#choices button").first).to_be_focused()
    assert page.input_value("#text") != "7-2-1"


def test_predict_folds_nothing(visit):
    page = visit(text="1+2*3", read="auto", parser="descent", fold=1, predict=1, step=38)
    button(page, "return").click()
    expect(page.locator("#counter")).to_contain_text("39 / ")


def test_an_example_and_its_steps_by_keyboard_alone(visit):
    page = visit()
    tab_to(page, "#examples a")
    page.keyboard.press("Enter")
    expect(page.locator("#counter")).to_have_text("0 / 13")
    for key, frame in ("ArrowRight", 1), ("PageDown", 2), ("End", 13), ("ArrowLeft", 12), ("Home", 0):
        page.keyboard.press(key)
        expect(page.locator("#counter")).to_have_text(f"{frame} / 13")
    tab_to(page, "#text")
    page.keyboard.press("End")
    page.keyboard.type("0")
    page.keyboard.press("Enter")
    expect(page.locator("#forward")).to_be_focused()
    expect(page.locator("#input-track li").last).to_have_text("40")


# The links, and what they showed, are those of release 7c286fc.
@pytest.mark.parametrize(
    ("link", "story", "stack"),
    [
        ("text=2+%2B+3+*+%284+-+1%29+%5E+2&step=10", "discard: ) meets its (: both go", "+*"),
        (
            "text=x%2B3*4&grammar=left+%2B+*&parser=pratt&let=x%3D2%2Cy%3D1&step=3",
            "read: + has binding power 1, which is above 0",
            "parse(0):+",
        ),
        ("text=x%2B3*4&grammar=left+%2B+*&let=x%3D2&step=13", "Value: 20", ""),
        ("text=expr+2+*+%28+3+%2B+4+%29&step=5", "push: ( shields the stack from +", "*(+"),
        ("text=2+3+%2B&step=2", "error: an operator is missing", ""),
        ("text=1%2B2&step=2&predict=1", "push: + waits for its right side", "+"),
    ],
)
def test_a_link_of_the_first_playground(visit, link, story, stack):
    page = visit(link)
    expect(page.locator("#story")).to_contain_text(story)
    expect(page.locator("#stack-track")).to_have_text(stack)
    expect(page.locator("#counter")).to_contain_text(re.search(r"step=(\d+)", link)[1] + " / ")
    page.fill("#text", "1 2 +")
    expect(page.locator("#reading")).to_have_text("Read as postfix.")


@pytest.mark.parametrize(
    ("old_step", "story", "output"),
    [
        (16, "is a prefix", "2"),
        (26, "the prefix - has its operand", "23u-"),
        (31, "^ has all its operands", "23u-^"),
    ],
)
def test_an_old_link_into_a_descent_that_had_more_calls(visit, old_step, story, output):
    page = visit(f"text=2%5E-3&parser=descent&step={old_step}")
    expect(page.locator("#story")).to_contain_text(story)
    expect(page.locator("#output-track")).to_have_text(output)


def test_a_textbooks_power_sign_is_offered_and_the_grammar_can_be_reset(visit):
    page = visit(text="A$B*C")
    button(page, "Take $ for a power").click()
    expect(answer(page, "postfix")).to_have_text("A B $ C *")
    button(page, "Reset the grammar").click()
    expect(page.locator("#problem")).to_contain_text("Error")


def test_a_change_keeps_the_place_and_back_undoes_it(visit):
    page = visit()
    page.type("#text", "1+2*3-4")
    expect(answer(page, "value")).to_have_text("3")
    page.fill("#slider", "6")
    page.select_option("#parser", "pratt")
    expect(page.locator("#stack-track")).to_have_text("parse(0):+parse(2)")
    expect(page.locator("#output-track")).to_have_text("123*")
    page.fill("#grammar", "left + -\nlefty *")
    expect(page.locator("#grammar-problem")).to_contain_text("line 2")
    page.fill("#grammar", "left + - *")
    expect(answer(page, "value")).to_have_text("5")
    expect(page.locator("#input-track")).to_have_text("-4")

    shared = visit(page.url.partition("#")[2])
    expect(shared.locator("#story")).to_have_text(page.text_content("#story"))
    expect(shared.locator("#grammar")).to_have_value("left + - *")

    page.go_back()
    expect(answer(page, "value")).to_have_text("3")
    page.go_back()
    expect(page.locator("#parser-name")).to_have_text("Shunting yard")
    expect(page.locator("#counter")).to_contain_text("6 / ")
    page.go_back()
    expect(page.locator("#examples")).to_be_visible()


def test_a_link_with_a_bad_grammar_can_be_fixed(visit):
    page = visit(text="1+2", grammar="lefty +")
    expect(page.locator("#grammar-problem")).to_contain_text("line 1")
    page.fill("#grammar", "left +")
    expect(answer(page, "value")).to_have_text("3")


def test_the_theme_outlasts_a_reload(visit):
    page = visit()
    page.click("#theme")
    page.reload()
    expect(page.locator("html")).to_have_class("dark")


def test_what_each_parser_shows(visit):
    page = visit(text="1+2*3", read="auto", parser="pratt", step=3)
    expect(page.locator("#listing .yes")).to_contain_text("while")
    expect(page.locator("#powers .now td")).to_have_text(["+ -", "left", "2", "parse(2)"])

    page = visit(text="1+2*3", read="auto", parser="descent", step=0)
    page.check("#fold")
    for stack in "sum", "sumoperand":
        page.click("#forward")
        expect(page.locator("#stack-track")).to_have_text(stack)
    expect(page.locator("#productions .now")).to_contain_text("NUMBER")
    assert "fold=1" in page.url

    page = visit(text="1+2*3-4", read="auto", parser="all", step=5)
    for stacks in ["*+", "product:*sum:+", "parse(2):*parse(0):+"], ["+", "sum:+", "parse(0):+"], [""] * 3:
        expect(page.locator("#beside td")).to_have_text(stacks)
        page.click("#forward")


@on_the_site
def test_while_python_is_starting(visit, context):
    context.route("**/worker.js*", lambda route: route.fulfill(body="", content_type="text/javascript"))
    page = visit(text="5*6", read="auto", step=2)
    expect(page.locator("#status")).to_contain_text("Python is starting")
    expect(page.locator("#yard")).to_be_hidden()
    for example in (example for group in EXAMPLES.values() for example in group):
        page.click("#to-examples")
        page.get_by_role("link", name=example.idea).click()
        expect(page.locator("#text")).to_have_value(example.fields["text"])
        expect(page.locator("#yard")).to_be_visible()
    page.evaluate("location.hash = 'text=7*8'")
    expect(page.locator("#text")).to_have_value("7*8")
    assert not page.is_visible("#yard") and not page.is_visible("#systems")


@on_the_site
def test_a_runtime_that_does_not_load_is_told(visit, context):
    context.route("**/pyodide.asm.wasm", lambda route: route.fulfill(status=404))
    expect(visit(text="5*6").locator("#problem")).to_contain_text("Python could not run here")


@pytest.mark.parametrize("address", ["site_with_few_types"], indirect=True)
def test_a_server_that_knows_only_html_and_js(visit):
    expect(answer(visit(text="5*6"), "value")).to_have_text("30")


@on_both
def test_markup_in_any_field_stays_text(visit):
    others = ["read", "parser", "to", "grammar", "let", "dialect", "shell", "call", "check", "fold", "step"]
    page = visit(**dict.fromkeys(others, MARKUP), text=f"expr '{MARKUP}' : '{MARKUP}'")
    expect(page.locator("#problem")).to_contain_text("x=3")
    page.fill("#let", f"x='{MARKUP}'")
    expect(page.locator("#match-title")).to_contain_text(MARKUP)
    page.fill("#text", f"expr length $x * '{MARKUP}'")
    expect(page.locator("#findings")).to_contain_text(MARKUP)
    expect(page.locator("#calls")).to_contain_text(MARKUP)
    page.fill("#text", "a <!-- c")
    expect(page.locator("#grammar-problem")).to_contain_text("<img")
    page.fill("#grammar", "left <!--")
    page.fill("#let", f"a='{MARKUP}'")
    expect(page.locator("#problem")).to_contain_text("<img")
    page.fill("#let", "")
    page.fill("#answer", MARKUP)
    button(page, "Check").click()
    expect(page.locator("#marks")).to_contain_text(MARKUP)
    page.uncheck("#check")
    page.select_option("#parser", "descent")
    expect(page.locator("#productions")).to_contain_text("<!--")
    page.click("#end")
    expect(page.locator("#tree")).to_contain_text("<!--")
    page.fill("#text", MARKUP)
    expect(page.locator("#problem")).to_contain_text("Error")
    assert page.locator("img").count() == 0


def mark_a_wrong_answer(page):
    page.fill("#answer", "abc--")
    button(page, "Check").click()
    expect(page.locator("#marks .finding").first).to_be_visible()


def end_the_round(page):
    button(page, "pop").click()
    expect(page.locator("#report")).to_be_visible()


@pytest.mark.parametrize(
    ("fields", "then"),
    [
        ({}, None),
        ({"text": "max(1,x)+2^3", "parser": "all", "step": 5}, None),
        ({"text": "1+2*3", "parser": "descent", "step": 20}, None),
        ({"text": "1+2*3", "parser": "pratt", "step": 7}, None),
        ({"text": "1+2*3", "step": 11}, None),
        ({"text": "2*(3"}, None),
        ({"text": "1", "grammar": "lefty"}, None),
        ({"text": "1+2", "predict": 1, "step": 2}, None),
        ({"text": "1", "predict": 1}, end_the_round),
        ({"text": "a-b-c", "check": "postfix"}, mark_a_wrong_answer),
        ({"text": "expr length abc; expr 2 * 3; expr a : 'b' + $x; expr 1+"}, None),
    ],
    ids=lambda value: " ".join(map(str, value.values())) if isinstance(value, dict) else "",
)
def test_axe_finds_nothing(visit, fields, then):
    page = visit(**fields)
    page.wait_for_load_state("networkidle")
    if then:
        then(page)
    for width, height, scheme in (1920, 1080, "light"), (1280, 720, "dark"), (390, 844, "light"):
        page.set_viewport_size({"width": width, "height": height})
        page.emulate_media(color_scheme=scheme)
        expect(page.locator("html.dark")).to_have_count(int(scheme == "dark"))
        assert axe_faults(page) == []
        assert page.evaluate("document.documentElement.scrollWidth") <= width
