import re
from datetime import datetime, timedelta

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from accounts.models import Membership
from journal import clock
from tests.browser.actions import press, sign
from tests.railway import TestRailway
from tests.support import serving, train

PAGES = {
    "A": ["desk", "staffing", "handover", "book", "trains", "do/block", "do/deliver_order"],
    "NY": ["desk"],
    "TL": ["orders", "graph", "do/issue_order", "paper?order=1", "timetable"],
    "AUD": ["audit", "audit/refusals", "audit/past", "audit/proof", "entries/7"],
    "ADM": ["layout", "people", "people/{}", "settings", "../../account", "../../?all"],
}
PUBLIC = ["../../login", "../../offline", "../../nowhere"]


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_every_page_is_accessible_fits_a_tablet_and_loads_nothing_from_elsewhere(
    servers, site, log_in, theme
):
    line, faults = TestRailway(is_exercise=True), []
    line.do("B", "line_clear", ack=False, **train("1", "A", "B"))
    line.do("C", "block", cause="7", kind="a_skydd", to="B", **{"from": "C"})
    line.do("TL", "issue_order", order="1", kind="other", place="A", text="Text")
    someone = Membership.objects.filter(railway=line.railway).first().pk
    for signature, routes in PAGES.items():
        page = log_in(line, signature)
        page.emulate_media(color_scheme=theme)
        page.set_viewport_size({"width": 1366 if theme == "light" else 768, "height": 768})
        page.on("request", lambda r: r.url.startswith((site.url, "data:")) or faults.append(r.url))
        for route in routes + PUBLIC * (signature == "NY"):
            response = page.goto(site.url + line.page(route.format(someone)))
            assert response.ok or route.endswith("nowhere"), route
            found = Axe().run(page).response["violations"]
            serious = [v for v in found if v["impact"] in ("serious", "critical")]
            faults.extend((route, v["id"], v["nodes"][0]["html"]) for v in serious)
            if page.evaluate("document.documentElement.scrollWidth > innerWidth"):
                faults.append((route, "is too wide"))
            if not route.startswith(".."):
                expect(page.locator(".top .exercise")).to_be_visible()
    assert faults == []


def test_ten_tabs_stay_live_and_each_announces_what_waits(line, log_in):
    first = log_in(line, "A")
    tabs = [first, *(first.context.new_page() for _ in range(9))]
    for number, tab in enumerate(tabs[1:]):
        tab.goto(first.url.replace("desk", "book" if number % 2 else "desk"))
    first.evaluate("""() => {
        window.tones = 0;
        OscillatorNode.prototype.start = OscillatorNode.prototype.stop = () => window.tones++;
    }""")
    first.keyboard.press("?")
    expect(first.get_by_role("dialog", name="Tangenter")).to_be_visible()
    first.keyboard.press("Escape")
    line.do("B", "line_clear", ack=False, **train("1", "A", "B"))
    for tab in tabs:
        expect(tab).to_have_title(re.compile(r"^\(1\) "))
    assert first.evaluate("tones") > 0
    press(first, "Rätt uppfattat")
    for tab in tabs:
        expect(tab).not_to_have_title(re.compile(r"^\("))


def test_a_digit_stays_with_its_step(line, log_in):
    desk = log_in(line, "B")
    line.do("A", "request_clear", **train("1", "A", "B"))
    line.do("C", "request_clear", **train("2", "C", "B"))
    expect(desk.locator('#inbox [data-hotkey="L"]')).to_have_count(2)
    desk.keyboard.press("l")
    line.do("A", "cancel_request", **train("1", "A", "B"))
    expect(desk.locator('[data-hotkey="L"]', has_text="Lämna").first).to_have_attribute(
        "data-choice", "2"
    )
    desk.keyboard.press("Enter")
    desk.keyboard.press("l")
    desk.keyboard.press("Enter")
    expect(desk.locator("#book")).to_contain_text("Klart för tåg 2 till")
    assert [entry.train for entry in line.entries.filter(type="line_clear")] == ["2"]


def test_the_pages_speak_english_and_the_phrases_stay_swedish(line, log_in):
    line.do("B", "line_clear", ack=False, **train("1", "A", "B"))
    desk = log_in(line, "A")
    desk.locator("#who").click()
    press(desk, "English")
    expect(desk.locator("#inbox")).to_contain_text("Waiting for you")
    expect(desk.locator("#inbox")).to_contain_text("Klart för tåg 1 till")


def test_a_paper_entry_shows_both_times(line, log_in):
    desk = log_in(line, "B")
    then: datetime = (clock.now() - timedelta(minutes=20)).astimezone(line.layout.zone)
    desk.get_by_text("För in från papper").click()
    press(desk.locator(".from-paper"), "Klartanmälan")
    sign(desk, train="7", from_="A", to="B", time=f"{then:%H.%M}", oral="A")
    entry = line.entries.last()
    assert entry.is_late
    for moment in (then, entry.time.astimezone(line.layout.zone)):
        expect(desk.locator("#book tbody tr").first).to_contain_text(f"{moment:%H.%M}")


def test_with_the_server_gone_even_a_reloaded_desk_shows_the_last_situation(window, tmp_path):
    with serving("demo", tmp_path / "data") as demo:
        desk = window(demo.url)
        desk.get_by_role("button", name="Gå in: Tågklarerare Dalmo").click()
        expect(desk.locator("#inbox")).to_be_visible()
        desk.evaluate("navigator.serviceWorker.ready")
    expect(desk.get_by_role("button", name="Skriv ut läget")).to_be_visible()
    desk.reload()
    for text in ("Ingen kontakt med servern", "Senast kända läge: 20", "A-skydd 4711", "Övning"):
        expect(desk.locator("main")).to_contain_text(text)
