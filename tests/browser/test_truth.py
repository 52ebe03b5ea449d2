"""The screen says only what is so."""

from playwright.sync_api import expect

from dispatch.models import Notification
from tests.browser.actions import (
    begin,
    do,
    keys,
    minutes_ago,
    offered,
    plan,
    press,
    sign,
    train_row,
    waiting,
)
from tests.railway import TestRailway
from tests.support import train

OPPOSING = {"11": {"A": 1, "B": 2, "C": 3}, "12": {"C": 3, "B": 13, "A": 60}}


def test_a_delay_reaches_desks_and_graph_and_its_meet_waits_for_the_controller(log_in, line):
    plan(line, OPPOSING)
    controller, desk = log_in(line, "TL"), log_in(line, "B")
    expect(controller.locator("#graph")).to_contain_text("Inga krockar")
    line.do("A", "report_delay", train="11", minutes=15)
    expect(train_row(desk, "11").locator(".late")).to_have_text(["+15", "+15"])
    expect(controller.locator("#graph .train.late")).to_have_count(1)
    expect(controller.locator("#graph .conflict")).to_have_count(1)
    expect(controller.locator("#graph .conflicts")).to_contain_text("12 och 11 (+15) på samma")

    expect(controller.locator("#inbox")).not_to_contain_text("Inget väntar")
    do(waiting(controller, "från C-stad till B-stad"), "Beordra")
    old = log_in(line, "C")
    press(old, "Avlösning")
    expect(old.locator("#situation")).to_contain_text("flyttat från C-stad till B-stad")
    expect(old.locator("#situation")).not_to_contain_text("ska k-möta tåg 11 i C-stad")
    # Only the train that comes to the old place first waits there.
    expect(old.locator("#situation").get_by_text("Tåget väntar i C-stad")).to_have_count(1)
    press(old, "Bord")
    expect(train_row(old, "12")).to_contain_text("order 1 först")


def test_an_order_counts_as_shown_only_when_it_has_been_on_the_screen(log_in, line):
    for number in range(1, 17):
        line.do("TL", "issue_order", order=str(number), kind="other", place="B", text="Text")
    desk, controller = log_in(line, "B"), log_in(line, "TL")
    answers = controller.locator("#orders td.answers")
    expect(answers.first).to_have_text("B visad")
    expect(answers.last).to_have_text("B skickad")
    waiting(desk, "Order 16:").scroll_into_view_if_needed()
    expect(answers.last).to_have_text("B visad")


def test_an_order_behind_an_open_form_or_on_another_page_is_not_shown(log_in, line):
    desk = log_in(line, "B")
    begin(desk, "Anteckning", "Skriv en anteckning")
    expect(desk.locator("#dialog")).to_be_visible()
    line.do("TL", "issue_order", order="1", kind="other", place="B", text="Text")
    expect(waiting(desk, "Order 1")).to_have_count(1)
    desk.wait_for_timeout(1500)
    assert not Notification.objects.filter(railway=line.railway).exclude(seen=None)
    with desk.expect_request("**/seen"):
        keys(desk, "Escape")


def test_an_early_train_is_early(log_in):
    with minutes_ago(30):
        line = TestRailway()
        plan(line, {"11": {"A": 5, "B": 25, "C": 40}})
        line.do("B", "line_clear", **train("11", "A", "B"))
    with minutes_ago(4):
        line.do("A", "train_out", **train("11", "A", "B"))
    row = train_row(log_in(line, "B"), "11")
    expect(row.locator(".early")).to_have_count(1)
    expect(row.locator(".late")).to_have_count(0)


def test_unstaffing_revives_no_train(log_in):
    with minutes_ago(260):
        line = TestRailway()
        plan(line, {"11": {"A": -270, "B": -255, "C": -240}, "13": {"A": 20, "C": 50}})
    with minutes_ago(255):
        line.do("C", "line_clear", **train("11", "B", "C"))
        line.do("B", "train_out", **train("11", "B", "C"))
    with minutes_ago(240):
        line.do("C", "train_in", **train("11", "B", "C", basis="seen"))
    desks = [log_in(line, end) for end in "AC"]
    line.do("B", "unstaff", place="B")
    for desk in desks:
        expect(desk.locator("#picture")).to_contain_text("B-stad, obevakad")
        expect(desk.locator("#sheet tbody tr:not(.done) th")).to_have_text(["13"])


def test_the_book_and_the_audit_list_say_that_a_block_was_lifted(log_in, line):
    way = {"from": "A", "to": "B"}
    line.do("A", "block", cause="7", kind="other", **way)
    line.do("A", "end", cause="7")
    line.do("A", "lift", **way)
    book = log_in(line, "A")
    press(book, "Bok")
    expect(book.locator("#sheet tr", has_text="orsak 7")).to_contain_text("upphävd")
    for page in (book, log_in(line, "AUD")):
        row = page.locator(".book tr", has_text="Kan avspärrningen")
        expect(row).to_contain_text("Avspärrningen A-stad till B-stad upphävs klockan")


def test_a_time_on_the_day_before_is_printed_as_the_clock_shows_it(log_in, line):
    calls = [{"place": "A", "departure": -11}, {"place": "B", "arrival": 24 * 60 + 5}]
    line.do("ADM", "set_timetable", timetable={"trains": [{"train": "1", "calls": calls}]})
    page = log_in(line, "TL")
    press(page, "Tidtabell")
    expect(page.locator("main")).to_contain_text("A 23.49 (dagen före) · B 00.05 (dygn 2)")


def test_the_swedish_fits_a_sparrfard_and_a_departure(log_in):
    line = TestRailway("hs")
    section = next(each for each in line.state.topology.sections.values() if each.system == "H")
    origin, target = section.ends
    line.do(origin, "depart", **train("1", origin, target))
    line.do(origin, "block", cause="9", kind="sparrfard", place=origin)
    desk = log_in(line, origin)
    expect(desk.locator("#in-force")).to_contain_text("Spärrfärd 9 inte startad")
    steps = offered(train_row(desk, "1"))
    expect(steps).to_contain_text("Återkalla avgång")
    expect(steps).not_to_contain_text("nmälan")
    do(steps, "Återkalla avgång", confirming=2)
    assert line.entries.last().body.phrase.startswith("Avgång för tåg 1 från")


def test_the_form_for_an_extra_train_draws_it_and_names_its_conflict(log_in, line):
    calls = [{"place": "A", "departure": 600}, {"place": "B", "arrival": 620}]
    line.do("ADM", "set_timetable", timetable={"trains": [{"train": "1", "calls": calls}]})
    controller = log_in(line, "TL")
    press(controller, "Extratåg")
    form = controller.locator("#dialog form")
    form.locator("[name=date]").fill("2099-03-01")
    for name, value in {"from": "B", "to": "A"}.items():
        form.locator(f"[name={name}]").select_option(value)
    form.locator("[name=train]").fill("90")
    form.locator("[name=timetable]").fill("B 10.10\nA 10.30")
    expect(form.locator(".conflicts")).to_contain_text(
        "1 och 90 på samma sträcka, A-stad–B-stad 10.15"
    )
    expect(form.locator(".graph .conflict")).to_have_count(1)
    form.locator("[name=timetable]").fill("B 10.21\nA 10.40")
    expect(form).to_contain_text("krockar inte")
    sign(controller)
