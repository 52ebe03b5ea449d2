from playwright.sync_api import expect

from tests.browser.actions import (
    bar,
    fill,
    offered,
    press,
    train_row,
)
from tests.support import train


def test_a_train_in_names_its_track_and_a_second_train_is_kept_off_it(log_in, line):
    for number, origin in (("1", "A"), ("2", "C")):
        line.do("B", "line_clear", **train(number, origin, "B"))
        line.do(origin, "train_out", **train(number, origin, "B"))
    desk = log_in(line, "B")
    form = desk.locator("#dialog form")

    press(train_row(desk, "1"), "In")
    bar(desk).get_by_role("radio", name="1", exact=True).check()
    expect(bar(desk).locator("[data-verdict]")).to_contain_text("spår 1")
    bar(desk).locator(".doubt", has_text="DBT-1").get_by_role("checkbox").check()
    press(bar(desk), "Signera")
    expect(desk.locator("#picture .box.occupied")).to_have_text("1 ▶")

    press(offered(train_row(desk, "2")), "Körtillstånd in till spår")
    expect(form).to_be_visible()
    fill(form, {"track": "1"})
    expect(form.locator("[data-verdict]")).to_contain_text("Tåg 1 står på spår 1 i B-stad")
    expect(form.locator("[data-verdict]")).to_contain_text("(TRK-1, Tågboks egen regel)")
    fill(form, {"track": "2"})
    press(form, "Signera")
    expect(form).to_be_hidden()
    assert line.entries.last().body.phrase == "Körtillstånd för tåg 2 in till B-stad, spår 2"
