"""The grid that takes a paper back in."""

import json
from datetime import timedelta

import pytest

from journal import clock
from rulebook.records import Block, Doubt, Hold
from tests.railway import TestRailway
from tests.support import START, train

ORAL = {"oral-A": "A", "oral-C": "C"}
ARRIVAL = {"t1-train": "1", "t1-place": "B", "t1-from": "A", "t1-from_basis": "seen"}
TIMES = {"t1-from_clear": "08.05", "t1-from_out": "08.06", "t1-from_in": "08.20"}


@pytest.fixture
def back(servers):
    """It is 09.00, and the desk at B has had no contact since 08.00."""
    with clock.replaced_by(lambda: START):
        line = TestRailway()
    with clock.replaced_by(lambda: START + timedelta(hours=1)):
        line.browser("B").post(
            line.page("outage/report"), {"since": START.isoformat(), "place": "B"}
        )
        yield line


def enter(line, cells, by="B"):
    browser, fields = line.browser(by), ORAL | cells
    shown = browser.post(line.page("outage"), fields | {"preview": "1"}).json()
    answers = {
        "checked": json.dumps(shown["checklist"], ensure_ascii=False),
        "answered": [doubt["key"] for doubt in shown["doubts"]],
    }
    return browser.post(line.page("outage"), fields | answers).json()


def written_since(line, number):
    return [entry.type for entry in line.entries.filter(number__gt=number)]


def test_an_outage_is_written_once(back):
    report = {"since": "no time", "place": ["nowhere", "B"]}
    back.browser("B").post(back.page("outage/report"), report)
    assert [(doubt.place, doubt.since) for doubt in back.state.all(Doubt)] == [("B", START)]
    assert back.entries.filter(type="report_outage").count() == 1


def test_the_outage_stands_until_the_dispatcher_says_that_this_is_all(back):
    assert "written" in enter(back, ARRIVAL | TIMES)
    assert back.state.all(Doubt)
    assert "written" in enter(back, {"is_all": "on"})
    assert not back.state.all(Doubt)


def test_what_the_neighbour_has_entered_is_not_entered_twice(back):
    theirs = {"t1-train": "1", "t1-place": "A", "t1-to": "B", "t1-to_clear": "08.04", "oral-B": "B"}
    enter(back, theirs | {"t1-to_out": "08.07"}, by="A")
    before = back.state.number
    enter(back, ARRIVAL | TIMES)
    assert written_since(back, before) == ["train_in"]


def test_a_refused_line_leaves_the_whole_paper_out_unless_it_is_a_deviation(back):
    before, cells = back.state.number, ARRIVAL | TIMES | {"t1-to": "C", "t1-to_out": "08.21"}
    assert "TAM-1" in enter(back, cells)["errors"]["t1-to_out"]
    assert back.state.number == before
    enter(back, cells | {"t1-deviation": "Klartanmälan glömdes"})
    assert [entry.is_deviation for entry in back.entries.filter(number__gt=before)] == [
        False
    ] * 3 + [True]


@pytest.mark.parametrize(
    ("change", "wrong"),
    [
        ({"t1-from_out": "8"}, "t1-from_out"),
        ({"t1-from_out": "08.01"}, "t1-from_out"),
        ({"t1-from_in": "09.30"}, "t1-from_in"),
        ({"t1-train": ""}, "t1-train"),
        ({"t1-train": "1|2"}, "t1-from_clear"),
        ({"t1-from": "D"}, "t1-from"),
        ({"t1-from_basis": ""}, "t1-from_basis"),
        ({"oral-A": ""}, "oral-A"),
        ({"w1-blocked": "08.30", "w1-cause": "7", "w1-site": "B|Z|"}, "w1-site"),
    ],
)
def test_a_wrong_cell_is_named(back, change, wrong):
    assert list(enter(back, ARRIVAL | TIMES | change)["errors"]) == [wrong]


def test_an_order_is_delivered_before_its_train_leaves(back):
    back.do("TL", "issue_order", order="7", kind="speed", speed=40, to="C", **{"from": "B"})
    departure = {"t1-train": "1", "t1-place": "B", "t1-to": "C"}
    departure |= {"t1-to_clear": "08.10", "t1-to_out": "08.10"}
    assert "ORD-3" in enter(back, departure)["errors"]["t1-to_out"]
    assert "written" in enter(back, departure | {"t1-orders": "7", "t1-driver": "F"})
    assert [hold.is_out for hold in back.state.all(Hold)] == [True]


def test_a_work_goes_in_from_its_block_to_its_lifting(back):
    work = {"w1-cause": "4711", "w1-kind": "a_skydd", "w1-site": "B|C|", "w1-supervisor": "TS"}
    enter(back, work | {"w1-blocked": "08.10", "w1-secured": "08.11", "w1-started": "08.12"})
    assert back.entries.last().type == "start"
    assert back.send("C", "line_clear", **train("1", "B", "C"), time=START.isoformat()).findings
    enter(back, {"w1-cause": "4711", "w1-ended": "08.40", "w1-lifted": "08.40"})
    assert back.state.all(Block) == []


def work(row, name, site="B|C|", **times):
    cells = {"cause": name, "kind": "a_skydd", "site": site, "supervisor": "TS", **times}
    return {f"w{row}-{column}": value for column, value in cells.items()}


def whole(row, name, first, last, site="B|C|"):
    begun = dict.fromkeys(("blocked", "secured", "started"), first)
    return work(row, name, site, **begun, ended=last, lifted=last)


def test_a_work_of_the_same_name_elsewhere_is_not_taken_for_entered(back):
    cells = work(1, "4711", "B|A|", blocked="08.21") | work(2, "4711", blocked="08.22")
    assert list(enter(back, cells)["errors"]) == ["w2-blocked"]


@pytest.mark.parametrize("is_one_paper", [True, False])
def test_a_block_soon_after_the_lifting_of_its_namesake_is_a_new_one(back, is_one_paper):
    first, second = whole(1, "1", "08.21", "08.24"), work(2, "1", blocked="08.25")
    for cells in [first | second] if is_one_paper else [first, second]:
        assert "written" in enter(back, cells)
    assert len(back.state.all(Block)) == 1


def test_two_liftings_within_minutes_are_both_entered(back):
    enter(back, whole(1, "1", "08.21", "08.24") | whole(2, "2", "08.25", "08.27"))
    assert (back.entries.filter(type="lift").count(), back.state.all(Block)) == (2, [])


@pytest.mark.parametrize("again_by", ["B", "C"])
@pytest.mark.parametrize(
    "cells", [whole(1, "7", "08.10", "08.40"), work(1, "7", blocked="08.10", secured="08.11")]
)
def test_no_step_of_a_work_is_entered_twice(back, cells, again_by):
    assert "written" in enter(back, cells)
    again = enter(back, cells | {"oral-B": "B"}, by=again_by)
    assert again["errors"] == {"": "Det finns inget nytt att föra in."}


def test_no_delivery_is_entered_twice(back):
    back.do("TL", "issue_order", order="7", kind="speed", speed=40, to="C", **{"from": "B"})
    cells = {"t1-train": "1", "t1-place": "B", "t1-to": "C", "t1-orders": "7", "t1-driver": "F"}
    cells |= {"t1-to_clear": "08.10", "t1-to_out": "08.10"}
    assert "written" in enter(back, cells)
    assert enter(back, cells)["errors"] == {"": "Det finns inget nytt att föra in."}


def test_a_deviation_that_stops_the_rest_of_the_paper_says_what_to_do(back):
    cells = {"t1-train": "7", "t1-place": "B", "t1-to": "C", "t1-deviation": "Glömt"}
    cells |= {"t1-to_out": "08.10", "t1-to_in": "08.20", "t1-to_basis": "seen"}
    cells |= {"t2-train": "8", "t2-place": "B", "t2-to": "C", "t2-to_clear": "08.30"}
    assert "Signera raderna till och med avvikelsen" in enter(back, cells)["errors"]["t2-to_clear"]


def test_the_printed_sheet_names_the_orders_that_a_train_must_have(back):
    back.do("TL", "issue_order", order="7", kind="speed", speed=40, to="C", **{"from": "B"})
    back.do("C", "line_clear", **train("1", "B", "C"), time=START.isoformat())
    assert "order 7 först" in back.browser("B").get(back.page("outage/printout")).text
