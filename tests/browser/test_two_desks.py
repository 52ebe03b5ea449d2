from playwright.sync_api import expect

from tests.browser.actions import (
    answer,
    bar,
    begin,
    confirm,
    do,
    fill,
    keys,
    offered,
    press,
    sign,
    train_row,
    waiting,
    work_row,
)
from tests.support import train


def test_a_train_a_block_a_handover_and_an_order(log_in, line):
    line.person("NY")
    a, b = log_in(line, "A"), log_in(line, "B")

    begin(a, "Annat tåg", "Begär klart mot B-stad")
    sign(a, train="11")
    answer(b, "begär klart för tåg 11", "Klart")
    expect(train_row(a, "11")).to_contain_text("okvitterat")
    answer(a, "Klart för tåg 11 till B-stad")
    do(train_row(a, "11"), "Ut")
    answer(b, "Tåg 11 ut från A-stad")
    expect(b.locator("#picture")).to_contain_text("11 ▶ ute sedan")

    begin(a, "Annat tåg", "Lämna klart från B-stad")
    form = a.locator("#dialog form")
    fill(form, {"train": "12"})
    press(form, "Signera")
    expect(form).to_contain_text("Tåg 11 finns på sträckan A-stad–B-stad (TAM-2)")
    expect(form.locator("[name=train]")).to_have_value("12")
    press(form, "Avbryt")

    do(train_row(b, "11"), "In", doubt="DBT-1")
    answer(a, "Tåg 11 in till B-stad")
    expect(a.locator("#picture")).to_contain_text("Fritt")

    begin(a, "Avspärrning", "Avspärra mot B-stad")
    sign(a, cause="4711", kind="a_skydd", supervisor="TS", phone="070-000 00 00")
    answer(b, "Sträckan A-stad till B-stad avspärras")
    press(work_row(a, "4711"), "spärråtgärd först")
    expect(bar(a)).to_contain_text("Spärråtgärd saknas i B-stad (AVS-4")
    for desk in (a, b):
        answer(desk, "Utför spärråtgärd", "Utförd")
    do(work_row(a, "4711"), "Start")
    do(work_row(b, "4711"), "Avsluta", word="4711")
    answer(a, "är avslutat klockan")
    do(work_row(b, "4711"), "Upphäv", word="ja")
    answer(a, "Kan avspärrningen A-stad till B-stad upphävas?", "Svara", word="JA")
    for desk in (a, b):
        answer(desk, "Ta bort spärrad signal", "Borttagen")
    expect(work_row(a, "4711")).to_contain_text("upphävd")

    controller = log_in(line, "TL")
    begin(controller, "Ny order", "Hastighetsnedsättning")
    sign(controller, order="101", from_="A", to="B", speed="40")
    answer(a, "Order 101: 40 km/tim")
    expect(controller.locator("#orders .receipt")).to_have_text("✓ A")

    relief = log_in(line, "NY")
    press(b, "Avlösning")
    fill(b, {"to": "NY"})
    press(b, "Erbjud avlösning")
    press(relief, "Läs läget")
    expect(relief.locator("#situation")).to_contain_text("Order 101")
    confirm(relief, 1)
    press(relief, "Ta över")
    expect(relief.locator("#brand")).to_have_text("B-stad")
    answer(relief, "Order 101: 40")
    expect(controller.locator("#orders .receipt")).to_have_count(2)


def test_a_handover_is_refused_when_the_situation_has_changed(log_in, line):
    relief = log_in(line, "NY")
    line.do("B", "offer_handover", to="NY")
    press(relief, "Läs läget")
    confirm(relief, 1)
    line.do("B", "line_clear", **train("11", "A", "B"))
    expect(relief.locator("#situation .arrived").last).to_contain_text("Tåg 11")
    press(relief, "Ta över")
    expect(relief.locator("[data-verdict]")).to_contain_text("Klart för tåg 11 till B-stad")
    expect(relief.locator("[data-verdict]")).to_contain_text("HND-3")


def test_an_oral_exchange_a_deviation_and_a_correction(log_in, line):
    desk = log_in(line, "D")
    begin(desk, "Annat tåg", "Lämna klart från X-stad")
    sign(desk, train="12", oral="XK")
    # An external place's signature is asked for in the bar itself.
    press(train_row(desk, "12"), "Ut")
    expect(bar(desk).get_by_label("motpartens signatur")).to_be_focused()
    keys(desk, "X", "K", "Enter")
    expect(desk.locator("#picture")).to_contain_text("12 ute sedan")
    assert line.entries.last().body.command["oral"] == "XK"

    begin(desk, "Annat tåg", "Begär klart mot C-stad")
    sign(desk, train="14")
    press(offered(train_row(desk, "14")), "Tåget har gått utan klart")
    desk.locator("#dialog [name=deviation]").fill("Gick mot stopp")
    sign(desk)
    expect(desk.locator("#inbox")).to_contain_text("Avvikelse på D-stad–C-stad: Gick mot stopp")
    expect(train_row(desk, "14")).to_contain_text("avvikelse")

    offered(train_row(desk, "14")).get_by_text("Rätta ut").click()
    sign(desk, reason="Fel tid", time="2026-01-01 10.12")
    expect(train_row(desk, "14").locator("del")).to_have_count(1)
    expect(train_row(desk, "14")).to_contain_text("1/1 10.12")


def test_a_live_update_disturbs_nothing(log_in, line):
    first = line.do("A", "line_clear", ack=False, **train("12", "B", "A"))
    line.do("C", "line_clear", ack=False, **train("11", "B", "C"))
    desk = log_in(line, "B")
    button = waiting(desk, "tåg 11").get_by_role("button")
    button.hover()
    button.focus()
    box, rails = button.bounding_box(), desk.locator("#picture .knot")
    places = [knot.bounding_box() for knot in rails.all()]
    line.do("B", "acknowledge", entry=first.number)
    line.do("B", "train_out", **train("12", "B", "A"))
    expect(desk.locator("#picture")).to_contain_text("12 ute sedan")
    expect(desk.locator("#inbox .gone")).to_have_count(1)
    assert button.bounding_box() == box
    assert [knot.bounding_box() for knot in rails.all()] == places
    expect(button).to_be_focused()

    begin(desk, "Anteckning", "Skriv en anteckning")
    desk.locator("#dialog [name=text]").fill("Halvskriven")
    line.do("A", "request_clear", **train("13", "A", "B"))
    expect(desk.locator("#inbox")).to_contain_text("tåg 13")
    expect(desk.locator("#dialog [name=text]")).to_have_value("Halvskriven")
    expect(desk.locator("#dialog [name=text]")).to_be_focused()
