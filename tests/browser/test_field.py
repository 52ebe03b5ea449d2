"""A supervisor and a driver on their telephones, with the desks and the board beside them."""

import re
from datetime import UTC, datetime, timedelta

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from rulebook.records import Block
from tests.browser.actions import (
    answer,
    begin,
    do,
    fill,
    offered,
    plan,
    press,
    sign,
    train_row,
    waiting,
    work_row,
)
from tests.railway import TestRailway
from tests.support import train

TELEPHONE = {"width": 360, "height": 640}


@pytest.fixture
def telephone(window, site):
    def opening(code):
        page = window("about:blank")
        page.set_viewport_size(TELEPHONE)
        page.goto(f"{site.url}/field/#{code.replace(' ', '')}")
        expect(page).to_have_url(f"{site.url}/field/")
        page.get_by_role("button", name="Öppna").click()
        expect(page.locator("body")).to_have_class(re.compile("is-live"))
        return page

    return opening


def is_usable(page):
    assert page.evaluate("document.documentElement.scrollWidth") <= TELEPHONE["width"]
    assert not Axe().run(page).response["violations"]


def code_shown(desk):
    code = desk.locator(".handout .code").inner_text()
    press(desk, "Tillbaka")
    return code


def in_minutes(line, minutes):
    return f"{(datetime.now(UTC) + timedelta(minutes=minutes)).astimezone(line.layout.zone):%H.%M}"


def test_a_planned_a_skydd_from_plan_to_lifting(log_in, telephone):
    line = TestRailway()
    plan(line, {"11": {"A": 30, "B": 40}, "13": {"A": 90, "B": 100}})
    controller, a = log_in(line, "TL"), log_in(line, "A")

    press(controller.locator(".beginnings"), "Planera arbete")
    form = controller.locator("#dialog")
    fill(form, {"cause": "5502", "kind": "a_skydd", "from": "A", "to": "B"})
    fill(form, {"begins": in_minutes(line, 5), "until": in_minutes(line, 60)})
    expect(form).to_contain_text(re.compile(r"Tåg i vägen: 1 · 11 \("))
    sign(controller, supervisor="TS", phone="070-174 06 05")
    expect(controller.locator("#graph rect.plan")).to_have_count(1)
    assert not line.state.all(Block)

    do(work_row(a, "Planerat: A-skydd 5502"), "Avspärra")
    expect(work_row(a, "Planerat")).to_have_count(0)
    line.do("B", "acknowledge", entry=line.state.number)
    line.do("B", "measure", cause="5502", kind="signal")
    answer(a, "Utför spärråtgärd", "Utförd")
    press(offered(work_row(a, "5502")), "Ge tillsyningsmannen länk")
    sign(a)
    supervisor = telephone(code_shown(a))

    expect(work_row(a, "5502")).to_contain_text("plats först")
    expect(supervisor.locator("#screen")).to_contain_text("Inget starttillstånd")
    expect(supervisor.locator("body")).not_to_contain_text("A-stad")
    is_usable(supervisor)
    supervisor.locator("[name=km]").first.fill("23")
    press(supervisor, "Bekräfta platsen")
    expect(supervisor.locator(".fault")).to_contain_text("ligger inte inom avspärrningen")
    expect(supervisor.locator("[name=km]").first).to_have_value("23")
    a.reload()
    expect(waiting(a, "km 23.000")).to_be_visible()
    supervisor.locator("[name=km]").first.fill("km 5,4")
    press(supervisor, "Bekräfta platsen")
    expect(supervisor.locator("#screen")).to_contain_text("Avspärrat: A-stad–B-stad")

    do(work_row(a, "5502"), "Start")
    start = supervisor.locator(".status.go")
    expect(start).to_contain_text("Starttillstånd")
    expect(start).to_be_visible()
    supervisor.get_by_text("Begär mer tid").click()
    supervisor.locator("[name=until]").fill(in_minutes(line, 80).replace(".", ":"))
    press(supervisor, "Begär")
    expect(supervisor.locator("#screen")).to_contain_text("inte beviljad än")
    answer(a, "begär tid", "Bevilja")
    expect(start).to_contain_text(re.compile(r"om 7\d min"))

    supervisor.get_by_text("Lämna tillbaka spåret").click()
    supervisor.get_by_text("Nej …").click()
    fill(supervisor, {"speed": "40", "km_from": "5,2", "km_to": "5,8"})
    for tick in supervisor.get_by_role("checkbox").all():
        tick.check()
    is_usable(supervisor)
    press(supervisor, "Signera")
    expect(supervisor.locator("#screen")).to_contain_text("Spåret är återlämnat")
    expect(start).to_have_count(0)

    answer(a, "spåret är återlämnat", "Avsluta", word="5502")
    line.do("B", "acknowledge", entry=line.state.number)
    expect(work_row(a, "5502")).to_contain_text("order först")
    press(waiting(controller, "nedsättning som saknar order"), "Skriv order")
    sign(controller)
    do(work_row(a, "5502"), "Upphäv", word="ja")
    line.do("B", "acknowledge", entry=line.state.number)
    expect(work_row(a, "5502")).to_have_class(re.compile("done"))
    expect(supervisor.locator("#screen")).to_contain_text("Länken gäller inte längre")


def test_an_order_from_the_controller_to_the_drivers_receipt(log_in, telephone):
    line = TestRailway()
    plan(line, {"11": {"A": 1, "B": 1, "C": 2}})
    controller, a = log_in(line, "TL"), log_in(line, "A")
    press(offered(train_row(a, "11")), "Ge föraren länk")
    sign(a, name="LF")
    driver = telephone(code_shown(a))
    expect(driver.locator("#screen")).to_contain_text("Sidan ger inget körtillstånd")
    expect(driver.locator("table")).to_contain_text("C-stad")

    begin(controller, "Ny order", "Hastighetsnedsättning")
    sign(controller, from_="B", to="A", speed="40", km_from="6", km_to="5")
    expect(waiting(a, "Order 1 ska delges tåg 11")).to_contain_text("kvittera med sin länk")
    expect(driver.locator(".status.wait")).to_contain_text("Mellan A-stad och B-stad")
    is_usable(driver)
    driver.get_by_role("checkbox").check()
    press(driver, "Kvittera order 1")
    expect(driver.locator("#screen")).to_contain_text("Order 1 är delgiven")
    expect(waiting(a, "ska delges")).to_have_count(0)
    expect(controller.locator("#orders td.done")).to_have_count(1)

    line.do("B", "line_clear", **train("11", "A", "B"))
    line.do("A", "train_out", **train("11", "A", "B"))
    driver.get_by_text("Hela tåget är inne i B-stad").click()
    driver.get_by_role("checkbox").check()
    press(driver, "Anmäl tåget inne i B-stad")
    expect(driver.locator("#screen")).to_contain_text("Anmält inne i B-stad")
    expect(train_row(a, "11")).to_contain_text("föraren: inne")
    came_in = line.do("B", "train_in", **train("11", "A", "B", basis="driver"))
    assert not came_in.outcome.doubts


def test_with_no_coverage_no_start_is_shown_but_the_code_ends_the_work(log_in, telephone):
    line = TestRailway()
    line.do("A", "block", cause="W", kind="a_skydd", **{"from": "A", "to": "B"})
    for end in "AB":
        line.do(end, "measure", cause="W", kind="signal")
    line.do("A", "link", cause="W", name="TS")
    a = log_in(line, "A")
    press(offered(work_row(a, "A-skydd W")), "Visa länken")
    supervisor = telephone(code_shown(a))
    supervisor.locator("[name=km]").first.fill("5")
    press(supervisor, "Bekräfta platsen")
    expect(supervisor.locator("#end-code")).to_be_visible()
    line.do("A", "start", cause="W")
    expect(supervisor.locator(".status.go")).to_be_visible()
    supervisor.evaluate("navigator.serviceWorker.ready.then(() => true)")

    # The telephone still thinks that it has a network, and nothing answers.
    supervisor.context.route("**/field/**", lambda route: route.abort())
    expect(supervisor.locator("#no-contact")).to_be_visible()
    expect(supervisor.locator(".status.go")).to_be_hidden()
    supervisor.context.set_offline(True)
    supervisor.reload()
    expect(supervisor.locator("#no-contact")).to_be_visible()
    supervisor.get_by_text("Visa avslutskoden").click()
    code = supervisor.locator(".code").inner_text()

    press(work_row(a, "A-skydd W"), "Med kod")
    fill(a.locator("#dialog"), {"code": "111 222 333"})
    expect(a.locator("#dialog")).to_contain_text("Koden hör inte till A-skydd W")
    fill(a.locator("#dialog"), {"code": code})
    a.locator("#dialog [name=guard]").fill("W")
    sign(a, confirming=1)
    assert "har läst upp avslutskoden" in line.entries.last().body.phrase
