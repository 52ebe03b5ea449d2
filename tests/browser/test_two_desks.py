from playwright.sync_api import expect

from tests.browser.actions import (
    answer,
    card,
    confirm,
    fill,
    from_menu,
    press,
    sign,
    sign_in_spite_of,
)
from tests.support import train


def test_a_train_a_block_a_handover_and_an_order(log_in, line):
    line.person("NY")
    a, b = log_in(line, "A"), log_in(line, "B")
    toward_b, toward_a = card(a, "Mot B-stad"), card(b, "Mot A-stad")

    press(toward_b, "Begär klart för annat tåg")
    sign(a, train="11")
    answer(b, "begär klart för tåg 11", "Lämna klart")
    answer(a, "Klart för tåg 11 till B-stad")
    press(toward_b, "Utanmälan")
    answer(b, "Tåg 11 ut från A-stad")
    expect(b.locator("#picture")).to_contain_text("Tåg 11 ▶ ute sedan")

    press(toward_b, "Lämna klart för annat tåg")
    form = a.locator("#dialog form")
    fill(form, {"train": "12"})
    press(form, "Signera")
    expect(form).to_contain_text("Tåg 11 finns på sträckan A-stad–B-stad (TAM-2)")
    expect(form.locator("[name=train]")).to_have_value("12")
    press(form, "Avbryt")

    press(toward_a, "Inanmälan")
    sign_in_spite_of(b, "DBT-1")
    answer(a, "Tåg 11 in till B-stad")
    expect(a.locator("#picture")).to_contain_text("Fritt")

    press(toward_b, "Avspärra")
    sign(a, cause="4711", kind="a_skydd", supervisor="TS", phone="070-000 00 00")
    answer(b, "Sträckan A-stad till B-stad avspärras")
    expect(toward_b).to_contain_text("Spärråtgärd saknas i B-stad (AVS-4)")
    for desk in (a, b):
        answer(desk, "Utför spärråtgärd", "Utförd")
    press(toward_b, "Starttillstånd")
    press(toward_a, "Avslutat")
    answer(a, "är avslutat klockan")
    press(toward_a, "Upphäv")
    answer(a, "Kan avspärrningen A-stad till B-stad upphävas?", "Ja, upphäv")
    for desk in (a, b):
        answer(desk, "Ta bort spärrad signal", "Borttagen")

    controller = log_in(line, "TL")
    controller.get_by_text("Ny order").click()
    press(controller, "Hastighetsnedsättning")
    sign(controller, order="101", from_="A", to="B", speed="40")
    answer(a, "Order 101 ska kvitteras", "Kvittera")
    expect(controller.locator(".chip.receipt")).to_contain_text("A-stad")

    relief = log_in(line, "NY")
    press(b, "Avlösning")
    fill(b, {"to": "NY"})
    press(b, "Erbjud avlösning")
    press(relief, "Läs läget")
    expect(relief.locator("#situation")).to_contain_text("Order 101")
    confirm(relief, 1)
    press(relief, "Ta över")
    expect(relief.locator("#brand")).to_have_text("Tågklareraren B-stad")
    answer(relief, "Order 101 ska kvitteras", "Kvittera")
    expect(controller.locator(".chip.receipt")).to_have_count(2)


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
    press(card(desk, "Mot X-stad"), "Lämna klart för annat tåg")
    sign(desk, train="12", oral="XK")
    expect(desk.locator("#book")).to_contain_text("XK muntligt")

    press(card(desk, "Mot C-stad"), "Begär klart för annat tåg")
    sign(desk, train="14")
    from_menu(card(desk, "Mot C-stad").locator(".row"), "Tåget har gått utan klart")
    desk.locator("#dialog [name=deviation]").fill("Gick mot stopp")
    sign(desk)
    expect(desk.locator("#inbox")).to_contain_text("Avvikelse på D-stad–C-stad: Gick mot stopp")

    press(desk.locator("#book tr", has_text="Tåg 14 ut"), "Rätta")
    sign(desk, reason="Fel tid", time="2026-01-01 10.12")
    expect(desk.locator("#book del")).to_have_count(1)


def test_a_live_update_disturbs_nothing(log_in, line):
    first = line.do("A", "line_clear", ack=False, **train("12", "B", "A"))
    line.do("C", "line_clear", ack=False, **train("11", "B", "C"))
    desk = log_in(line, "B")
    button = desk.locator("#inbox .row", has_text="tåg 11").get_by_role("button")
    button.hover()
    button.focus()
    box = button.bounding_box()
    line.do("B", "acknowledge", entry=first.number)
    expect(desk.locator("#inbox .gone")).to_have_count(1)
    assert button.bounding_box() == box
    expect(button).to_be_focused()

    press(card(desk, "I B-stad"), "Anteckning")
    desk.locator("#dialog [name=text]").fill("Halvskriven")
    line.do("A", "request_clear", **train("13", "A", "B"))
    expect(desk.locator("#inbox")).to_contain_text("tåg 13")
    expect(desk.locator("#dialog [name=text]")).to_have_value("Halvskriven")
    expect(desk.locator("#dialog [name=text]")).to_be_focused()
