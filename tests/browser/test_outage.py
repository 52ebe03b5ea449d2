from datetime import timedelta
from urllib.parse import urljoin

from playwright.sync_api import expect

from journal import clock
from rulebook.records import Doubt
from tests.browser.actions import bar, confirm, do, fill, minutes_ago, offered, plan, press, waiting
from tests.railway import TestRailway
from tests.support import serving, train


def cut_off(desk):
    """The stream is silenced too, which a browser's own offline mode does not do."""
    desk.route_web_socket("**/stream", lambda socket: None)
    desk.reload()
    desk.wait_for_function(
        "() => Object.keys(localStorage).some((key) => key.startsWith('printout'))"
    )
    desk.context.set_offline(True)
    expect(desk.get_by_text("Arbeta med telefon och papper")).to_be_visible()


def ago(line, minutes):
    return f"{(clock.now() - timedelta(minutes=minutes)).astimezone(line.layout.zone):%H.%M}"


def test_after_an_outage_nothing_is_free_until_the_dispatcher_has_signed(log_in, line):
    line.do("A", "request_clear", **train("1", "A", "B"))
    desk, neighbour = log_in(line, "B"), log_in(line, "C")
    cut_off(desk)
    expect(desk.locator("#picture").get_by_text("Fritt").first).to_be_hidden()
    desk.context.set_offline(False)
    expect(desk.get_by_text("Arbeta med telefon och papper")).to_be_hidden()
    assert "Fritt" not in desk.locator("#picture").text_content()
    expect(neighbour.locator("#picture")).to_contain_text("Okänt läge")
    press(waiting(desk, "tåg 1"), "okänt läge")
    expect(bar(desk)).to_contain_text("SET-4")

    do(offered(waiting(desk, "Läget är okänt")), "Inget hände", confirming=1)
    expect(desk.locator("#picture")).not_to_contain_text("Okänt läge", use_inner_text=True)
    assert line.entries.last().body.phrase.startswith("Inget hände i B-stad under avbrottet")


def test_the_sheet_is_printed_without_the_server_and_comes_back_as_one_grid(log_in):
    with minutes_ago(90):
        line = TestRailway()
        plan(line, {"11": {"A": -45, "B": -30, "C": -10}, "13": {"A": 50, "B": 65}})
    desk = log_in(line, "B")
    cut_off(desk)
    desk.evaluate("window.print = () => null")
    press(desk, "Skriv ut läget")
    desk.emulate_media(media="print")
    expect(desk.locator("#printout tbody th").first).to_have_text("11B-stad")
    expect(desk.locator("#printout tr.blank")).to_have_count(8)
    expect(desk.locator("main")).to_be_hidden()
    desk.emulate_media(media="screen")
    desk.context.set_offline(False)

    press(waiting(desk, "Läget är okänt"), "För in")
    grid = desk.locator("[data-grid]")
    times = {"from_clear": 47, "from_out": 45, "from_in": 30, "to_clear": 30, "to_out": 30}
    fill(grid, {f"t1-{column}": ago(line, minutes) for column, minutes in times.items()})
    fill(grid, {"t3-train": "12", "t3-from": "C", "t3-from_clear": ago(line, 20)})
    desk.once("dialog", lambda leaving: leaving.accept())
    desk.reload()
    expect(grid).to_contain_text("Tåg 11, Ankomst, Grund: Måste anges")
    fill(grid, {"t1-from_basis": "seen"})
    expect(grid).to_contain_text("Rad 3, Ankomst, Klart: Tåg 11 finns på sträckan B-stad–C-stad")
    before = line.state.number
    with desk.expect_response(lambda response: response.status == 409):
        press(grid, "Signera allt")
    assert line.state.number == before

    fill(grid, {"t1-to_in": ago(line, 10), "t1-to_basis": "driver", "t3-from_clear": ago(line, 10)})
    fill(grid, {"is_all": True})
    confirm(grid, 1)
    grid.locator(".doubt", has_text="DBT-4").get_by_role("checkbox").check()
    press(grid, "Signera allt")
    expect(desk.locator("#picture")).to_contain_text("12 klart")
    written = [(entry.type, entry.train) for entry in line.entries.filter(number__gt=before)]
    passing = [("line_clear", "11"), ("train_out", "11"), ("train_in", "11")]
    assert written == [*passing, *passing, ("line_clear", "12"), ("end_outage", None)]
    assert line.state.all(Doubt) == []

    press(desk, "Bok")
    expect(desk.locator("#log tr", has_text="Tåg 11 in till C-stad")).to_contain_text("i efterhand")


def test_a_hidden_tab_with_slowed_timers_still_sounds_the_alarm(log_in, line):
    desk = log_in(line, "B")
    desk.add_init_script("window.setInterval = window.setTimeout = () => 0")
    cut = desk.context.set_offline
    desk.route_web_socket("**/stream", lambda socket: None)
    desk.reload()
    desk.keyboard.press("Z")
    desk.evaluate("() => { OscillatorNode.prototype.start = () => (window.hasRung = true); }")
    desk.evaluate("() => { OscillatorNode.prototype.stop = () => null; }")
    cut(True)
    expect(desk).to_have_title("✕ B-stad · Tågbok")
    assert desk.evaluate("hasRung")


def test_with_the_server_gone_even_a_reloaded_desk_shows_the_last_situation(window, tmp_path):
    with serving("demo", tmp_path / "data") as demo:
        desk = window(demo.url)
        desk.get_by_role("button", name="Gå in: Tågklarerare Dalmo").click()
        expect(desk.locator("#inbox")).to_be_visible()
        desk.evaluate("navigator.serviceWorker.ready")
        desk.wait_for_function(
            "() => Object.keys(localStorage).some((k) => k.startsWith('printout'))"
        )
    expect(desk.get_by_role("button", name="Skriv ut läget")).to_be_visible()
    desk.reload()
    for text in ("Ingen kontakt med servern", "Senast kända läge: 20", "A-skydd 4711", "Övning"):
        expect(desk.locator("main")).to_contain_text(text)
    assert desk.evaluate("Object.keys(localStorage).some((key) => key.startsWith('outage'))")


def test_a_page_that_cannot_be_had_is_an_outage_although_the_stream_lives(log_in, line):
    desk = log_in(line, "B")
    desk.route("**/desk", lambda route: route.abort())
    line.do("A", "request_clear", **train("1", "A", "B"))
    expect(desk.get_by_text("Arbeta med telefon och papper")).to_be_visible()
    line.do("TL", "reassign_duty", place="B", to="C", reason="Svarar inte")
    desk.unroute("**/desk")
    expect(desk.get_by_text("Arbeta med telefon och papper")).to_be_hidden()
    assert [doubt.place for doubt in line.state.all(Doubt)] == ["B"]


def test_a_draft_of_the_grid_does_not_come_back_at_the_next_outage(log_in, line):
    def outage_since(minutes):
        since = clock.now() - timedelta(minutes=minutes)
        line.do("B", "report_outage", since=since.isoformat(), places=["B"])
        desk.goto(urljoin(desk.url, "outage"))
        return desk.locator("[data-grid]")

    desk = log_in(line, "B")
    desk.on("dialog", lambda leaving: leaving.accept())
    fill(outage_since(30), {"t1-train": "12"})
    line.do("B", "end_outage", nothing_happened=True)
    expect(outage_since(5).locator("[name=t1-train]")).to_have_value("")
