"""What a tired dispatcher's hands do, and what must not come of it."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.actions import bar, do, keys, named, plan, press, train_row, waiting, work_row
from tests.support import train


def middle_of(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def has_written_nothing(desk, line, before):
    """A later key is dealt with after the earlier ones, so its answer shows that they are done."""
    keys(desk, "Escape", "Z")
    expect(desk.locator("#bar-said")).to_contain_text("väntar på Z")
    return line.state.number == before


@pytest.fixture
def blocked(line):
    line.do("B", "block", cause="4711", kind="a_skydd", supervisor="TS", to="A", **{"from": "B"})
    for end in "AB":
        line.do(end, "measure", cause="4711", kind="signal")
    return line


def test_two_clicks_on_one_spot_do_not_start_and_end_a_work(log_in, blocked):
    desk, before = log_in(blocked, "B"), blocked.state.number
    spot = middle_of(named(work_row(desk, "4711"), "Start"))
    desk.mouse.click(*spot)
    desk.wait_for_timeout(900)
    desk.mouse.click(*spot)
    expect(bar(desk)).to_contain_text("4711")
    assert blocked.state.number == before

    keys(desk, "Enter")
    expect(named(work_row(desk, "4711"), "Avsluta")).to_be_visible()
    desk.mouse.click(*spot)
    keys(desk, "Enter")
    assert has_written_nothing(desk, blocked, before + 1)


def test_the_end_of_work_and_a_lifting_each_take_their_own_word(log_in, blocked):
    blocked.do("B", "start", cause="4711")
    desk, before = log_in(blocked, "B"), blocked.state.number
    keys(desk, "A")
    expect(bar(desk)).to_contain_text("Har tillsyningsmannen TS anmält avslut för A-skydd 4711?")
    for typed in ("", "ja", "4712"):
        desk.keyboard.type(typed)
        with desk.expect_response(lambda response: response.status == 409):
            keys(desk, "Enter")
        expect(bar(desk)).not_to_have_attribute("aria-busy", "true")
    expect(bar(desk)).to_contain_text("Inte signerat")
    assert blocked.state.number == before
    desk.keyboard.type("a-skydd 4711\n")
    expect(work_row(desk, "4711")).to_contain_text("okvitterat")

    blocked.do("A", "acknowledge", entry=before + 1)
    expect(named(work_row(desk, "4711"), "Upphäv")).to_be_visible()
    keys(desk, "A", "Enter")
    expect(bar(desk)).to_contain_text("Inte signerat")
    desk.keyboard.type("ja\n")
    expect(work_row(desk, "4711")).to_contain_text("upphävande begärt")


def test_a_second_click_in_the_inbox_finds_no_other_order_there(log_in, line):
    for number in "12":
        line.do("TL", "issue_order", order=number, kind="other", place="B", text=f"Text {number}")
    desk = log_in(line, "B")
    spot = middle_of(named(waiting(desk, "Order 1"), "Kvittera"))
    desk.mouse.click(*spot)
    expect(bar(desk)).to_contain_text("Text 1")
    keys(desk, "Enter")
    expect(waiting(desk, "Order 1")).to_have_count(0)
    before = line.state.number
    desk.wait_for_timeout(900)
    desk.mouse.click(*spot)
    keys(desk, "Enter")
    assert has_written_nothing(desk, line, before)


def test_l_clears_no_train_that_nobody_has_asked_for(log_in, line):
    plan(line, {"117": {"A": 30, "B": 45}, "119": {"A": 2, "B": 17}})
    desk, before = log_in(line, "B"), line.state.number
    expect(train_row(desk, "117").locator(".button")).to_have_count(0)
    keys(desk, "L", "Enter")
    assert has_written_nothing(desk, line, before)

    keys(desk, *"117", "L")
    expect(bar(desk)).to_contain_text("Klart för tåg 117 till B-stad")
    assert line.state.number == before


def test_digits_after_a_letter_choose_that_train_and_never_sign(log_in, line):
    plan(line, {"214": {"B": 1, "A": 15}, "117": {"B": 2, "C": 15}})
    desk, before = log_in(line, "B"), line.state.number
    keys(desk, "B")
    expect(bar(desk)).to_contain_text("214")
    keys(desk, *"117")
    expect(bar(desk)).to_contain_text("117")
    assert line.state.number == before
    keys(desk, "Enter")
    expect(train_row(desk, "117")).to_contain_text("begärt")

    keys(desk, "B", "Escape", *"214", "Enter")
    assert has_written_nothing(desk, line, before + 1)

    keys(desk, "B", *"118", "Enter")
    expect(desk.locator("#bar")).to_contain_text("Tåg 118 finns inte på bladet")
    assert has_written_nothing(desk, line, before + 1)


def test_no_key_reaches_an_order_that_is_out_of_sight(log_in, line):
    for number in range(1, 17):
        line.do("TL", "issue_order", order=str(number), kind="other", place="B", text=f"[{number}]")
    desk, before = log_in(line, "B"), line.state.number
    keys(desk, "K", "5", "Enter")
    assert has_written_nothing(desk, line, before)

    expect(waiting(desk, "Order 16:")).not_to_be_in_viewport()
    for _ in range(17):
        keys(desk, "K")
        expect(bar(desk).locator(".to-sign")).to_be_visible()
        expect(desk.locator(".armed")).to_be_in_viewport(ratio=0.7)
        expect(bar(desk)).not_to_contain_text("[16]")


def test_u_sends_off_no_train_that_has_not_come(log_in, line):
    plan(line, {"4": {"A": 0, "B": 1, "C": 15}})
    line.do("C", "line_clear", **train("4", "B", "C"))
    desk, before = log_in(line, "B"), line.state.number
    expect(train_row(desk, "4").locator(".button")).to_have_count(0)
    keys(desk, "U", "4", "Enter")
    expect(desk.locator("#bar-offer")).to_contain_text("Tåg 4")
    keys(desk, "U", "Enter")
    assert has_written_nothing(desk, line, before)


def test_the_basis_of_a_train_in_is_in_plain_sight_and_one_key_from_another(log_in, line):
    line.do("B", "line_clear", **train("1", "A", "B"))
    line.do("A", "train_out", **train("1", "A", "B"))
    desk = log_in(line, "B")
    keys(desk, "I")
    expect(bar(desk).get_by_label("Tåget iakttaget")).to_be_checked()
    expect(bar(desk).get_by_label("Tåget iakttaget")).to_be_in_viewport()
    keys(desk, "ArrowRight")
    expect(bar(desk).get_by_label("Ställverkets indikering")).to_be_checked()
    bar(desk).locator(".doubt").get_by_role("checkbox").check()
    press(bar(desk), "Signera")
    expect(train_row(desk, "1")).to_contain_text("okvitterat")
    assert line.entries.last().body.command["basis"] == "indication"


def test_a_step_that_has_gone_is_not_signed_in_another_ones_place(log_in, line):
    desk = log_in(line, "B")
    line.do("A", "request_clear", **train("1", "A", "B"))
    line.do("C", "request_clear", **train("2", "C", "B"))
    expect(desk.locator('#inbox [data-hotkey="L"]')).to_have_count(2)
    keys(desk, "L")
    expect(bar(desk)).to_contain_text("tåg 1")
    line.do("A", "cancel_request", **train("1", "A", "B"))
    expect(desk.locator("#bar-said")).to_contain_text("inte längre aktuellt")
    keys(desk, "Enter")
    assert has_written_nothing(desk, line, line.state.number)
    do(waiting(desk, "tåg 2"), "Klart")
    assert [entry.train for entry in line.entries.filter(type="line_clear")] == ["2"]


def test_a_number_that_the_server_did_not_answer_points_at_no_other_train(log_in, line):
    plan(line, {"214": {"B": 1, "A": 15}, "117": {"B": 2, "C": 15}})
    desk, before = log_in(line, "B"), line.state.number
    keys(desk, *"214", "B")
    expect(bar(desk)).to_contain_text("214")
    desk.route(re.compile(r"chosen=train%7C1"), lambda route: route.abort())
    keys(desk, "B", *"117", "Enter")
    expect(desk.locator("#bar-said")).not_to_be_empty()
    assert has_written_nothing(desk, line, before)


def test_a_step_that_is_left_in_the_bar_is_put_away_although_it_was_touched(log_in, line):
    line.do("B", "line_clear", **train("1", "A", "B"))
    line.do("A", "train_out", **train("1", "A", "B"))
    desk = log_in(line, "B")
    desk.evaluate("""() => {
        const real = setTimeout;
        window.setTimeout = (run, ms) => (ms > 60000 ? void (window.late = run) : real(run, ms));
    }""")
    keys(desk, "I", "ArrowRight")
    expect(bar(desk).get_by_label("Ställverkets indikering")).to_be_checked()
    desk.evaluate("late()")
    expect(desk.locator("#bar-armed form")).to_have_count(0)
