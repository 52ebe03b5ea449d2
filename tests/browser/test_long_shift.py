import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from accounts.models import Membership
from tests.browser.actions import (
    do,
    plan,
    press,
)
from tests.railway import TestRailway
from tests.support import train

PAGES = {
    "A": [
        "desk",
        "staffing",
        "handover",
        "book",
        "book?page=1",
        "trains",
        "outage",
        "do/block",
        "do/deliver_order",
    ],
    "NY": ["desk"],
    "TL": ["orders", "graph", "do/issue_order", "paper?order=1", "timetable"],
    "AUD": ["audit", "audit/refusals", "audit/past", "audit/proof", "entries/7"],
    "ADM": ["layout", "people", "people/{}", "settings", "../../account", "../../?all"],
}
PUBLIC = ["../../login", "../../offline", "../../nowhere"]


@pytest.mark.parametrize(("theme", "width"), [("light", 1366), ("dark", 768), ("light", 390)])
def test_every_page_is_accessible_fits_the_screen_and_loads_nothing_from_elsewhere(
    servers, site, log_in, theme, width
):
    line, faults = TestRailway(is_exercise=True), []
    line.do("B", "line_clear", ack=False, **train("1", "A", "B"))
    line.do("C", "block", cause="7", kind="a_skydd", to="B", **{"from": "C"})
    line.do("A", "block", cause="8", kind="a_skydd", place="A")
    plan(line, {"1": {"A": 1, "B": 20}, "2": {"B": 10, "A": 30}})
    line.do("TL", "issue_order", order="1", kind="other", place="A", text="Text")
    someone = Membership.objects.filter(railway=line.railway).first().pk
    # On a telephone, the pages that traffic is worked from.
    pages = PAGES if width > 400 else {"A": ["desk", "book", "handover"], "TL": ["orders", "graph"]}
    for signature, routes in pages.items():
        page = log_in(line, signature)
        page.emulate_media(color_scheme=theme)
        page.set_viewport_size({"width": width, "height": 768})
        page.on("request", lambda r: r.url.startswith((site.url, "data:")) or faults.append(r.url))
        for route in routes + PUBLIC * (signature == "NY"):
            response = page.goto(site.url + line.page(route.format(someone)))
            assert response.ok or route.endswith("nowhere"), route
            found = Axe().run(page).response["violations"]
            faults.extend((route, v["id"], v["nodes"][0]["html"]) for v in found)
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
    do(first, "Kvittera")
    for tab in tabs:
        expect(tab).not_to_have_title(re.compile(r"^\("))


def test_the_pages_speak_english_and_the_phrases_stay_swedish(line, log_in):
    line.do("B", "line_clear", ack=False, **train("1", "A", "B"))
    desk = log_in(line, "A")
    desk.locator("#who").click()
    press(desk, "English")
    expect(desk.locator("#inbox")).to_contain_text("Waiting for you")
    expect(desk.locator("#inbox")).to_contain_text("Klart för tåg 1 till")
