from playwright.sync_api import expect

from tests.browser.actions import (
    answer,
    bar,
    begin,
    do,
    fill,
    offered,
    plan,
    press,
    sign,
    train_row,
    waiting,
)
from tests.railway import TestRailway


def opposing_trains(line):
    """Train 11 is about to leave A, and train 12 is to wait for it at C and leave soon after."""
    plan(line, {"11": {"A": 1, "B": 1, "C": 2}, "12": {"C": 2, "B": 12, "A": 60}})


def test_an_order_from_issue_to_delivery(log_in):
    line = TestRailway(receipt_minutes=0)
    opposing_trains(line)
    controller, a, b = (log_in(line, who) for who in ("TL", "A", "B"))

    begin(controller, "Ny order", "Hastighetsnedsättning")
    form = controller.locator("#dialog")
    fill(form, {"from": "B", "to": "C", "speed": "40", "km_from": "13,2", "km_to": "14+100"})
    expect(form).to_contain_text("Mellan C-stad och B-stad är största tillåtna hastighet 40")
    expect(form).to_contain_text("Går till B-stad, C-stad")
    sign(controller)
    order = controller.locator("#orders tbody tr")
    expect(controller.locator("#inbox")).to_contain_text("B-stad har inte kvitterat order 1")
    answer(b, "Order 1: 40 km/tim, km 13,2–14,1")
    expect(order).to_contain_text("✓ B")
    expect(offered(order)).to_contain_text("✓ B-stad B")

    press(a, "Ordertavla")
    expect(a.locator("#orders")).to_be_visible()
    a.wait_for_load_state()
    a.locator('#orders a[href$="train=11"]').click()
    expect(a.locator("#dialog")).to_contain_text("Tåg elva, det här är tågklareraren A-stad")
    expect(a.locator("#dialog")).to_contain_text(
        "Mellan B-stad och C-stad är största tillåtna hastighet fyra-nolla"
    )
    sign(a, driver="Förare", read_back=True)
    expect(order).to_contain_text("✓väntar på B, C")
    answer(b, "Tåg 11 har delgivits säkerhetsorder 1")
    expect(order).to_contain_text("✓väntar på C")


def test_a_meet_is_moved_for_a_late_train(log_in, line):
    opposing_trains(line)
    controller, b, c = (log_in(line, who) for who in ("TL", "B", "C"))
    twelve = train_row(c, "12")
    expect(twelve).to_contain_text("k-möte 11")

    press(controller, "Försening")
    sign(controller, train="11", minutes="15")
    answer(controller, "från C-stad till B-stad", "Beordra")

    answer(c, "Order 1: Kontrollmöte")
    do(twelve, "Begär")
    press(waiting(b, "begär klart"), "k-möte ej säkrat")
    expect(bar(b)).to_contain_text("(KM-4")
    answer(b, "Ordna påminnelse för tåg 11", "Ordnad")
    answer(b, "begär klart för tåg 12", "Klart")
    answer(c, "Påminnelse ordnad för tåg 11. Klart för tåg 12 till B-stad")
    expect(twelve).to_contain_text("order 1 först")
    press(waiting(c, "Order 1 ska delges tåg 12"), "Delge")
    sign(c, method="written", driver="LF")
    do(twelve, "Ut")
    answer(b, "Tåg 12 ut från C-stad")

    press(controller, "Graf")
    expect(controller.locator(".graph .train.planned")).to_have_count(2)
    controller.locator(".graph .dots circle").click()
    expect(controller.locator("main")).to_contain_text("Tåg 12 ut från C-stad")
