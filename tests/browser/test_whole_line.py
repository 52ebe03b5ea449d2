import msgspec
from playwright.sync_api import expect

from rulebook.layout import Layout
from tests.browser.actions import (
    answer,
    bar,
    begin,
    do,
    fill,
    keys,
    named,
    offered,
    press,
    region,
    sign,
    train_row,
    work_row,
)
from tests.railway import TestRailway
from tests.support import train


def test_a_place_is_unstaffed_and_restaffed_under_traffic(log_in, line):
    line.run("11", "A", "B")
    line.do("A", "block", cause="4711", kind="a_skydd", **{"from": "A", "to": "B"})
    line.do("C", "line_clear", **train("11", "B", "C"))
    b, c = log_in(line, "B"), log_in(line, "C")

    press(b, "Bevakning")
    leaving = region(b, "Lämna obevakad")
    expect(leaving).to_contain_text("reserverad för tåg 11 (BEV-2)")
    expect(leaving.get_by_role("button", name="Lämna obevakad")).to_be_disabled()
    line.do("B", "train_out", **train("11", "B", "C"))
    leaving.get_by_role("link", name="Lämna obevakad").click()
    sign(b, confirming=5)
    answer(c, "Tåg 11 finns på bevakningssträckan A-stad till C-stad")
    expect(c.locator("#picture")).to_contain_text("B-stad, obevakad")
    expect(work_row(c, "A-skydd 4711")).to_contain_text("A-stad–C-stad")

    press(b.locator("#vacancies"), "Ta upp bevakning")
    expect(b.locator("#dialog")).to_contain_text("ange var det är i förhållande till B-stad (BEV-8")
    sign(b, confirming=3, train_position="past")
    answer(c, "Tåg 11 har passerat B-stad")
    expect(work_row(c, "A-skydd")).to_have_count(0)
    do(train_row(c, "11"), "In", doubt="DBT-1")
    press(b, "Bord")
    answer(b, "Tåg 11 in till C-stad")
    answer(b, "Utför spärråtgärd i B-stad", "Utförd")


def test_a_signal_is_passed_at_stop(log_in, line):
    desk = log_in(line, "B")
    begin(desk, "Signal i stopp", "In till eller inom B-stad")
    fill(desk.locator("#dialog"), {"signal": "B 1/2", "signal_kind": "entry", "points": "check"})
    fill(desk.locator("#dialog"), {"train": "413"})
    expect(desk.locator("#dialog")).to_contain_text(
        "Tåg fyra tretton får passera signal Bravo-ett-genom"
    )
    sign(desk, confirming=4)
    do(desk.locator("#in-force"), "Passerad")
    press(desk.locator("#in-force"), "Frige")
    expect(bar(desk)).to_contain_text("Fem minuter har gått först klockan")


def test_a_turnback_with_a_distance_dispatcher(log_in):
    line = TestRailway("branch")
    line.do("D", "request_clear", **train("11", "D", "F"))
    distant, origin = log_in(line, "A"), log_in(line, "D")
    press(distant.locator("#inbox"), "Klart")
    sign(distant, return_train="12")
    answer(origin, "Klart för tåg 11 och 12 till F-stad")
    for number, step in (("11", "Ut"), ("11", "Framme"), ("12", "Kör"), ("12", "In")):
        do(train_row(origin, number), step, confirming=int(step == "Kör"))
    answer(distant, "Tåg 11 och 12 in till D-stad")


def test_at_a_junction_a_train_with_no_plan_is_asked_its_way(log_in):
    places = {key: {"name": f"{key}-stad"} for key in "AJBC"}
    lines = [{"system": "M", "places": ["A", "J", "B"]}, {"system": "M", "places": ["J", "C"]}]
    line = TestRailway(msgspec.convert({"name": "Y", "places": places, "lines": lines}, Layout))
    line.run("5", "A", "J")
    junction, end = log_in(line, "J"), log_in(line, "C")
    expect(junction.locator("#picture .knot")).to_have_count(3)
    press(train_row(junction, "5"), "Välj väg")
    do(junction.locator("#bar-offer"), "Begär klart mot C-stad")
    answer(end, "begär klart för tåg 5", "Klart")
    answer(junction, "Klart för tåg 5")
    do(train_row(junction, "5"), "Ut")
    do(train_row(end, "5"), "In")
    expect(junction.locator("#sheet tbody tr")).to_have_count(1)

    # At the line's end it goes nowhere by itself, but may be sent back.
    expect(train_row(end, "5").locator(".button")).to_have_count(0)
    expect(offered(train_row(end, "5"))).to_contain_text("Begär klart mot J-stad")


def test_one_dispatcher_takes_works_and_hands_over_57_places(log_in):
    places = {f"P{n}": {"name": f"Plats {n}", "remote": True} for n in range(57)}
    lines = [{"system": "H", "places": list(places), "tracks": ["U", "N"], "block_signals": True}]
    layout = msgspec.convert({"name": "H", "places": places, "lines": lines}, Layout)
    line = TestRailway(layout, is_staffed=False)
    desk, relief = log_in(line, "FJ"), log_in(line, "NY")
    do(desk, "Träd i tjänst på alla 57")
    expect(desk.locator("#brand")).to_have_text("57 driftplatser")

    for number in ("59434", "59436"):
        line.do("FJ", "depart", **train(number, "P40", "P41"))
    line.do("FJ", "depart", **train("59438", "P41", "P42"))
    labels = desk.locator("#picture text.occupied")
    expect(labels).to_have_text(["59434▶ 59436▶", "59438▶"])
    first, second = (label.bounding_box() for label in labels.all())
    assert first["x"] + first["width"] < second["x"]
    assert desk.evaluate("document.documentElement.scrollHeight - innerHeight") == 0

    keys(desk, *"59434", "I", "Enter")
    expect(named(train_row(desk, "59434"), "Avgått")).to_be_visible()
    keys(desk, *"59434", "U", "Enter")
    expect(train_row(desk, "59434")).to_contain_text("Plats 42")
    desk.locator("#picture a", has_text="Plats 41").locator("rect").click()
    expect(train_row(desk, "59434")).to_contain_text("Plats 40")
    expect(desk.locator("#picture")).to_contain_text("Plats 42 · FJ")

    press(desk, "Avlösning")
    fill(desk, {"to": "NY"})
    press(desk, "Erbjud avlösning")
    press(relief, "Läs läget")
    relief.locator("[data-checklist] input").check()
    press(relief, "Ta över")
    expect(relief.locator("#brand")).to_have_text("57 driftplatser")
