from datetime import UTC, datetime

import msgspec
from playwright.sync_api import expect

from rulebook.timetable import Call, Timetable, Train
from tests.browser.actions import answer, card, fill, press, sign
from tests.railway import TestRailway


def opposing_trains(line):
    """Train 11 is about to leave A, and train 12 is to wait for it at C and leave soon after."""
    local = datetime.now(UTC).astimezone(line.layout.zone)
    now = local.hour * 60 + local.minute

    def calls(*stops):
        return tuple(Call(place=p, arrival=now + m, departure=now + m) for p, m in stops)

    trains = [
        Train(train="11", calls=calls(("A", 1), ("B", 1), ("C", 2)), dates=(local.date(),)),
        Train(train="12", calls=calls(("C", 2), ("B", 12), ("A", 60)), dates=(local.date(),)),
    ]
    line.do("ADM", "set_timetable", timetable=msgspec.to_builtins(Timetable(trains=tuple(trains))))


def test_an_order_from_issue_to_delivery(log_in):
    line = TestRailway(receipt_minutes=0)
    opposing_trains(line)
    controller, a, b = (log_in(line, who) for who in ("TL", "A", "B"))

    controller.get_by_text("Ny order").click()
    press(controller, "Hastighetsnedsättning")
    form = controller.locator("#dialog")
    fill(form, {"from": "B", "to": "C", "speed": "40", "km_from": "13,2", "km_to": "14+100"})
    expect(form).to_contain_text("Mellan C-stad och B-stad är största tillåtna hastighet 40")
    expect(form).to_contain_text("Går till B-stad, C-stad")
    sign(controller)
    order = controller.locator("#orders tbody tr")
    expect(controller.locator("#inbox")).to_contain_text("B-stad har inte kvitterat order 1")
    answer(b, "Order 1 ska kvitteras", "Kvittera")
    expect(order).to_contain_text("B-stad: kvitterad B")
    expect(order).to_contain_text("11: ska delges")

    press(a, "Ordertavla")
    press(a.locator(".chip", has_text="11:"), "ska delges")
    expect(a.locator("#dialog")).to_contain_text("Tåg elva, det här är tågklareraren A-stad")
    expect(a.locator("#dialog")).to_contain_text(
        "Mellan B-stad och C-stad är största tillåtna hastighet fyra-nolla"
    )
    sign(a, driver="Förare", read_back=True)
    expect(order).to_contain_text("11: delgiven, väntar på B-stad, C-stad")
    answer(b, "Tåg 11 har delgivits säkerhetsorder 1")
    expect(order).to_contain_text("11: delgiven, väntar på C-stad")


def test_a_meet_is_moved_for_a_late_train(log_in, line):
    opposing_trains(line)
    controller, b, c = (log_in(line, who) for who in ("TL", "B", "C"))
    twelve = card(c, "Mot B-stad").locator(".row", has=c.locator(".lead", has_text="12"))
    expect(twelve).to_contain_text("k-möte med tåg 11")

    press(controller, "Försening")
    sign(controller, train="11", minutes="15")
    expect(controller.locator("#meets")).to_contain_text("från C-stad till B-stad")
    press(controller.locator("#meets"), "Signera order")
    expect(controller.locator("#meets")).to_have_count(0)

    answer(c, "Order 1 ska kvitteras", "Kvittera")
    press(twelve, "Begär klart")
    expect(b.locator("#inbox")).to_contain_text("KM-4")
    answer(b, "Ordna påminnelse för tåg 11", "Ordnad")
    answer(b, "begär klart för tåg 12", "Lämna klart")
    answer(c, "Påminnelse ordnad för tåg 11. Klart för tåg 12 till B-stad")
    press(twelve, "Delge order 1")
    sign(c, method="system")
    press(twelve, "Utanmälan")
    answer(b, "Tåg 12 ut från C-stad")

    press(controller, "Graf")
    expect(controller.locator(".graph .train.planned")).to_have_count(2)
    controller.locator(".graph circle").click()
    expect(controller.locator("main")).to_contain_text("Tåg 12 ut från C-stad")


def test_an_emergency_is_one_step_away_and_alarms_the_others(log_in, line):
    controller, a, b = (log_in(line, who) for who in ("TL", "A", "B"))
    press(a, "Nödmeddelande")
    sign(a)
    for other in (b, controller):
        expect(other.locator("#inbox .alarm")).to_contain_text("Nödsituation, stopp för alla tåg")
    press(controller.locator("#inbox"), "Avsluta")
    sign(controller, reason="Falskt larm")
    expect(b.locator("#inbox .alarm")).to_have_count(0)
