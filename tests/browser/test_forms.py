from playwright.sync_api import expect

from tests.browser.actions import bar, begin, fill, keys, offered, press, sign, train_row, waiting
from tests.support import train


def test_a_block_names_its_section_asks_for_its_supervisor_and_outlasts_esc(log_in, line):
    desk = log_in(line, "B")
    form = desk.locator("#dialog form")
    begin(desk, "Avspärrning", "Avspärra mot C-stad")
    expect(form.locator(".subject")).to_have_text("Sträckan B-stad–C-stad")
    expect(form.locator("[name=cause]")).to_be_focused()
    fill(form, {"cause": "4711", "kind": "a_skydd", "supervisor": "TS"})
    before = line.state.number
    press(form, "Signera")
    expect(form.locator("[name=phone]")).to_be_focused()
    assert line.state.number == before

    keys(desk, "Escape")
    expect(form).to_be_hidden()
    begin(desk, "Avspärrning", "Avspärra mot A-stad")
    expect(form.locator(".subject")).to_have_text("Sträckan B-stad–A-stad")
    expect(form.locator("[name=cause]")).to_have_value("")
    keys(desk, "Escape")
    begin(desk, "Avspärrning", "Avspärra mot C-stad")
    expect(form.locator("[name=supervisor]")).to_have_value("TS")
    expect(form.locator("[name=phone]")).to_be_focused()
    sign(desk, phone="070-000 00 00")
    expect(desk.locator("#in-force")).to_contain_text("tel. 070-000 00 00")

    begin(desk, "Avspärrning", "Avspärra mot C-stad")
    expect(form.locator("[name=cause]")).to_have_value("")


def test_an_oral_exchange_says_so_and_can_be_disputed(log_in, line):
    line.do("A", "line_clear", ack=False, oral="B", **train("1", "A", "B"))
    desk, controller = log_in(line, "B"), log_in(line, "TL")
    row = waiting(desk, "Klart för tåg 1")
    expect(row).to_contain_text("Muntligt:")
    expect(train_row(desk, "1")).to_contain_text("muntligt")
    expect(train_row(desk, "1")).not_to_contain_text("✓")
    press(row, "Kontrasignera")
    expect(bar(desk)).to_contain_text("Muntlig anmälan, skriven av A")

    press(offered(row), "Bestrid: så sades det inte")
    expect(desk.locator("#dialog .subject")).to_contain_text("Klart för tåg 1")
    sign(desk, reason="Jag sade nej")
    expect(train_row(desk, "1")).to_contain_text("bestridd")
    expect(controller.locator("#inbox")).to_contain_text("Jag sade nej")
    expect(controller.locator("#inbox")).to_contain_text("Klart för tåg 1")
    assert line.send("A", "train_out", **train("1", "A", "B")).rules == ["GEN-7"]


def test_the_form_for_an_oral_exchange_asks_first_who_was_spoken_with(log_in, line):
    line.do("B", "request_clear", **train("1", "B", "C"))
    desk = log_in(line, "B")
    keys(desk, "1")
    press(desk.locator("#bar-offer"), "Klart har lämnats muntligt")
    expect(desk.locator("#dialog [name=oral]")).to_be_focused()
    expect(desk.locator("#dialog [data-verdict]")).to_be_empty()
    desk.keyboard.type("C")
    expect(desk.locator("#dialog")).to_contain_text("Går till C-stad")
