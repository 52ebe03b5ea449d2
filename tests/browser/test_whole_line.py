import msgspec
from playwright.sync_api import expect

from rulebook.layout import Layout
from tests.browser.actions import answer, card, fill, press, sign, sign_in_spite_of
from tests.railway import TestRailway
from tests.support import train


def test_a_place_is_unstaffed_and_restaffed_under_traffic(log_in, line):
    line.run("11", "A", "B")
    line.do("A", "block", cause="4711", kind="a_skydd", **{"from": "A", "to": "B"})
    line.do("C", "line_clear", **train("11", "B", "C"))
    b, c = log_in(line, "B"), log_in(line, "C")

    press(b, "Ändra bevakning")
    leaving = card(b, "Lämna obevakad")
    expect(leaving).to_contain_text("reserverad för tåg 11 (BEV-2)")
    expect(leaving.get_by_role("button", name="Lämna obevakad")).to_be_disabled()
    line.do("B", "train_out", **train("11", "B", "C"))
    leaving.get_by_role("link", name="Lämna obevakad").click()
    sign(b, confirming=5)
    answer(c, "Tåg 11 finns på bevakningssträckan A-stad till C-stad")
    expect(c.locator("#picture .inner")).to_contain_text(["B-stad obevakad"])
    expect(card(c, "Mot A-stad")).to_contain_text("A-skydd 4711")

    press(b.locator("#vacancies"), "Ta upp bevakning")
    expect(b.locator("#dialog")).to_contain_text(
        "ange var det är i förhållande till B-stad (BEV-8)"
    )
    sign(b, confirming=3, train_position="past")
    answer(c, "Tåg 11 har passerat B-stad")
    expect(card(c, "Mot B-stad")).not_to_contain_text("A-skydd")
    press(card(c, "Mot B-stad"), "Inanmälan")
    sign_in_spite_of(c, "DBT-1")
    press(b, "Bord")
    answer(b, "Tåg 11 in till C-stad")
    answer(b, "Utför spärråtgärd i B-stad", "Utförd")


def test_a_signal_is_passed_at_stop(log_in, line):
    desk = log_in(line, "B")
    press(card(desk, "I B-stad"), "Signal i stopp")
    fill(desk.locator("#dialog"), {"signal": "B 1/2", "signal_kind": "entry", "points": "check"})
    fill(desk.locator("#dialog"), {"train": "413"})
    expect(desk.locator("#dialog")).to_contain_text(
        "Tåg fyra tretton får passera signal Bravo-ett-genom"
    )
    sign(desk, confirming=2)
    press(card(desk, "I B-stad"), "Passerad")
    expect(card(desk, "I B-stad")).to_contain_text("Fem minuter har gått först klockan")


def test_a_turnback_with_a_distance_dispatcher(log_in):
    line = TestRailway("branch")
    line.do("D", "request_clear", **train("11", "D", "F"))
    distant, origin = log_in(line, "A"), log_in(line, "D")
    press(distant.locator("#inbox"), "Lämna klart")
    sign(distant, return_train="12")
    answer(origin, "Klart för tåg 11 och 12 till F-stad")
    for step in ("Utanmälan", "Ankomstanmälan", "Körtillstånd", "Inanmälan"):
        press(card(origin, "Mot F-stad"), step)
    answer(distant, "Tåg 11 och 12 in till D-stad")


def test_one_dispatcher_works_57_places(log_in):
    places = {f"P{n}": {"name": f"Plats {n}", "remote": True} for n in range(57)}
    lines = [{"system": "H", "places": list(places), "tracks": ["U", "N"], "block_signals": True}]
    line = TestRailway(msgspec.convert({"name": "H", "places": places, "lines": lines}, Layout))
    line.person("FJ")
    for place in places:
        line.do("TL", "reassign_duty", place=place, to="FJ", reason="Fjärrbevakning")
    line.do("FJ", "depart", **train("11", "P40", "P41"))
    desk = log_in(line, "FJ")
    expect(desk.locator(".card")).to_have_count(4)
    press(card(desk, "Plats 40–Plats 41"), "Ankommit")
    press(card(desk, "Plats 41–Plats 42"), "Avgått")
    expect(desk.locator("#picture")).to_contain_text("U: Tåg 11 ▶")
    press(desk.locator("#picture"), "Plats 20")
    expect(card(desk, "I Plats 20")).to_be_visible()
