from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.browser.actions import (
    bar,
    begin,
    fill,
    keys,
    press,
    train_row,
)
from tests.support import ONE_TRAIN, train

NOT_SIGNED = "Inte signerat. Rätta uppgiften, eller kryssa i rutan."


def test_a_doubt_takes_a_tick_of_its_own_which_enter_never_gives(log_in, line):
    line.do("ADM", "set_timetable", timetable=ONE_TRAIN)
    before, desk = line.state.number, log_in(line, "B")
    begin(desk, "Annat tåg", "Lämna klart från A-stad")
    form = desk.locator("#dialog form")
    doubt, number = form.locator(".doubt"), form.locator("[name=train]")
    tick = doubt.get_by_role("checkbox")

    fill(form, {"train": "98"})
    expect(doubt).to_contain_text("Tåg 98 finns varken i dagens tidtabell eller i någon order")
    expect(form.locator("[data-verdict]")).not_to_contain_text("DBT-4")
    for focused in (number, tick, form.get_by_role("button", name="Signera")):
        with desk.expect_response(lambda response: response.status == 409):
            focused.press("Enter")
        # An Enter is ignored until the page has read the answer to the last.
        expect(form).not_to_have_attribute("aria-busy", "true")
    expect(doubt.get_by_text(NOT_SIGNED)).to_be_visible()
    expect(tick).not_to_be_checked()
    assert [v["id"] for v in Axe().run(desk, "#dialog").response["violations"]] == []

    # The answer about one train is none about another, even before the form has caught up.
    tick.check()
    number.fill("99")
    number.press("Enter")
    expect(doubt).to_contain_text("Tåg 99")
    expect(tick).not_to_be_checked()
    assert line.state.number == before

    tick.check()
    with desk.expect_response(lambda response: "preview" in (response.request.post_data or "")):
        line.do("A", "write_note", place="A", text="Något annat händer")
    expect(tick).to_be_checked()
    press(form, "Signera")
    expect(form).to_be_hidden()
    expect(train_row(desk, "99")).to_contain_text("ifrågasatt")


def test_enter_never_signs_a_doubt_that_arose_after_the_bar_was_drawn(log_in, line):
    def overtaken(route):
        line.do("ADM", "set_timetable", timetable=ONE_TRAIN)
        route.continue_()

    line.do("A", "request_clear", **train("99", "A", "B"))
    desk = log_in(line, "B")
    form = bar(desk)
    keys(desk, "L")
    expect(form).to_contain_text("Klart för tåg 99")
    desk.route("**/do/line_clear", overtaken, times=1)
    keys(desk, "Enter")
    expect(form.locator(".doubt")).to_contain_text("Tåg 99 finns varken")
    expect(form.get_by_text(NOT_SIGNED)).to_be_visible()
    with desk.expect_response(lambda response: response.status == 409):
        keys(desk, "Enter")
    assert line.entries.last().type == "set_timetable"

    expect(form).not_to_have_attribute("aria-busy", "true")
    keys(desk, "Tab", " ", "Enter")
    expect(form).to_have_count(0)
    written = line.entries.last()
    assert (written.type, written.train, written.is_doubted) == ("line_clear", "99", True)
