import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.browser.actions import begin, keys, plan, press, sign, waiting
from tests.support import train


def test_an_emergency_covers_every_page_and_form_until_it_is_acknowledged(log_in, line):
    controller, a, b, c = (log_in(line, who) for who in ("TL", "A", "B", "C"))
    press(c, "Tågordning")
    for desk in (a, b):
        begin(desk, "Anteckning", "Skriv en anteckning")
        desk.locator("#dialog [name=text]").fill("Halvskriven")
    press(b, "Nödmeddelande")
    expect(b.locator("#urgent [name=text]")).to_be_focused()
    b.keyboard.type("Urspårning")
    keys(b, "Control+Enter")

    for other in (a, c, controller):
        cover = other.get_by_role("alertdialog")
        expect(cover).to_contain_text("Nödsituation, stopp för alla tåg: Urspårning")
        expect(cover).to_contain_text(re.compile(r"Tågklareraren B-stad, sign. B, klockan \d\d"))
        assert cover.bounding_box() == {"x": 0, "y": 0, "width": 1366, "height": 768}
    assert Axe().run(a).response["violations"] == []
    before = line.state.number
    keys(a, "Enter", "Escape", "Escape", " ", "K", "Enter")
    expect(a.get_by_role("alertdialog")).to_be_visible()
    assert line.state.number == before

    for other in (a, controller):
        press(other, "Jag har läst: kvittera")
        expect(other.get_by_role("alertdialog")).to_be_hidden()
    for desk in (a, b):
        expect(desk.locator("#dialog [name=text]")).to_have_value("Halvskriven")
        expect(desk.locator("#emergencies")).to_contain_text("Urspårning")
    expect(controller.locator("#inbox")).to_contain_text("Inte kvitterat av C")

    press(waiting(controller, "Urspårning"), "Avsluta")
    sign(controller, reason="Falskt larm")
    expect(c.get_by_role("alertdialog")).to_be_hidden()
    expect(a.locator("#emergencies p")).to_have_count(0)


@pytest.mark.parametrize("who", ["B", "TL"])
def test_a_busy_screen_does_not_scroll_and_counts_what_it_hides(log_in, line, who):
    plan(line, {str(n): {"A": 5 * n, "B": 5 * n + 2, "C": 5 * n + 4} for n in range(1, 16)})
    for n in range(1, 9):
        line.do("TL", "issue_order", order=str(n), kind="speed", speed=40, to="C", **{"from": "B"})
    line.do("C", "block", ack=False, cause="9", kind="other", to="B", **{"from": "C"})
    page = log_in(line, who)
    overflow = """[
        document.documentElement.scrollHeight - innerHeight, document.body.scrollWidth - innerWidth
    ]"""
    assert page.evaluate(overflow) == [0, 0]
    expect(page.locator("#bar")).to_be_in_viewport(ratio=1)
    panels = {"#inbox": (10, 8), "#in-force": (9, 2)} if who == "B" else {"#orders": (8, 4)}
    for panel, (count, in_sight) in panels.items():
        rows = page.locator(f"{panel} :is(li, tbody tr)")
        expect(rows).to_have_count(count)
        expect(rows.nth(in_sight - 1)).to_be_in_viewport(ratio=0.9)
        shown = rows.evaluate_all("""(rows) => rows.filter((row) => {
            const box = row.getBoundingClientRect();
            const low = box.top + 0.75 * box.height;
            return row.contains(document.elementFromPoint(box.left + 30, low));
        }).length""")
        hidden = f"↓ {count - shown} till utom synhåll" if shown < count else ""
        expect(page.locator(f"{panel} .beyond")).to_have_text(hidden)


def test_the_page_goes_by_whether_sound_really_plays(log_in, line):
    desk = log_in(line, "B")
    # As in WebKit: having been touched is not enough, and only a gesture's own handler resumes.
    desk.add_init_script("""
        const Real = AudioContext;
        window.AudioContext = class extends Real {
            constructor() { super(); window.audio = this; this.is = "suspended"; }
            get state() { return this.is; }
            become(state) { this.is = state; this.dispatchEvent(new Event("statechange")); }
            async resume() {
                if (event?.isTrusted && event instanceof UIEvent) this.become("running");
            }
        };
    """)
    desk.reload()
    notice = desk.get_by_text("Ljudet är av")
    expect(notice).to_be_visible()
    keys(desk, "Z")
    expect(notice).to_be_hidden()
    desk.evaluate("audio.become('interrupted')")
    line.do("A", "request_clear", **train("1", "A", "B"))
    expect(desk).to_have_title(re.compile(r"^\(1\) "))
    expect(notice).to_be_visible()
    desk.mouse.click(300, 500)
    expect(notice).to_be_hidden()
