"""What the controller is shown, for the examples of Tågföljd och kontrollmöte."""

from datetime import date, timedelta

import msgspec
import pytest

from dispatch.files.source import Source
from dispatch.files.timetable import read_timetable
from rulebook.chapters.orders.issuing import next_number
from rulebook.meeting import meets_of_day
from rulebook.profile import PROFILES
from rulebook.views.forecast import proposals
from rulebook.views.todo import todos
from tests.support import SCENARIOS, START, OnPaper, layout_named, train


def timetable(name):
    return read_timetable(Source.at(SCENARIOS / "timetables" / f"{name}.csv"), None)


def planned(name, layout="m"):
    line = OnPaper(layout, START - timedelta(minutes=5))
    line.do("ADM", "set_timetable", timetable=msgspec.to_builtins(timetable(name)))
    return line


def shown(line):
    found = proposals(line.state, line.now)
    return [(p.change, p.train, p.meets, p.place, p.moved_from) for p in found]


def sign_all(line):
    """Each proposal is accepted by the rules, and signing them leaves nothing more to order."""
    signed = []
    while found := proposals(line.state, line.now):
        signed.append(shown(line)[0])
        fields = found[0].command
        line.do("TL", fields.pop("type"), order=next_number(line.state), **fields)
        assert len(signed) < 5, signed
    return signed


@pytest.mark.parametrize(
    ("name", "late", "minutes", "orders"),
    [
        ("meet-at-c", "11", 0, []),
        ("meet-at-c", "11", 8, []),
        ("meet-at-c", "11", 33, [("moved", "12", "11", "B", "C")]),
        ("meet-at-c", "11", 120, [("moved", "12", "11", "A", "C")]),
        ("meet-at-c", "12", 90, [("dropped", "12", "11", "C", None)]),
        ("no-meet", "11", 30, [("new", "12", "11", "C", None)]),
        ("no-meet", "11", 93, [("new", "12", "11", "C", None), ("moved", "12", "11", "B", "C")]),
        ("meet-at-b", "11", 30, [("moved", "12", "11", "A", "B")]),
        ("meet-at-b", "12", 40, [("moved", "11", "12", "C", "B")]),
    ],
)
def test_a_late_train(name, late, minutes, orders):
    line = planned(name)
    line.do("TL", "report_delay", train=late, minutes=minutes)
    assert sign_all(line) == orders


def test_lateness_is_seen_without_a_report():
    line = planned("meet-at-c")
    line.now += timedelta(minutes=36)
    line.do("B", "line_clear", **train("11", "A", "B"))
    line.do("A", "train_out", **train("11", "A", "B"))
    assert shown(line) == [("moved", "12", "11", "B", "C")]


@pytest.mark.parametrize(
    ("cancelled", "orders"),
    [
        (train("12", "C", "B"), [("new", "12", "11", "B", None)]),
        (train("11", "B", "C"), [("moved", "12", "11", "B", "C")]),
        (train("11", "A", "C"), []),
    ],
)
def test_a_cancelled_train(cancelled, orders):
    line = planned("meet-at-c")
    line.do("TL", "cancel_train", order="1", **cancelled)
    assert sign_all(line) == orders


def test_an_extra_train():
    line = planned("no-meet")
    times = [("A", None, "09:33"), ("B", "09:43", "09:45"), ("C", "09:59", None)]
    calls = [{"place": p, "arrival": arrival, "departure": leaves} for p, arrival, leaves in times]
    line.do("TL", "extra_train", order="1", timetable=calls, **train("13", "A", "C"))
    # Its own meet is in its körplan.
    assert line.events[-1].phrase.endswith("Tåg 13 ska k-möta tåg 12 i B-stad.")
    assert sign_all(line) == [("new", "12", "13", "B", None)]


def test_an_unstaffed_meeting_place():
    line = planned("meet-at-b")
    line.do("B", "unstaff", place="B")
    ((change, _, _, place, moved_from),) = sign_all(line)
    assert (change, place in "AC", moved_from) == ("moved", True, "B")


def test_the_reminder_is_urgent_when_the_awaited_train_is_out():
    line = OnPaper()
    line.do("B", "line_clear", **train("13", "A", "B"))
    line.do("A", "train_out", **train("13", "A", "B"))
    line.do("TL", "order_meet", order="1", train="14", meets="13", place="B")
    first = todos(line.state, line.now)[0]
    assert (first.urgent, first.command["type"]) == (True, "set_reminder")


def test_two_balise_reports_in_a_row_call_for_an_order():
    line, wanted = OnPaper(), []
    for number, clear in (("1", False), ("2", True), ("3", False), ("4", False)):
        line.do("B", "report_balise", **train(number, "A", "B", clear=clear))
        wanted.append(bool(todos(line.state, line.now)))
    assert wanted == [False, False, False, True]


def test_the_sao_profile():
    table = msgspec.to_builtins(timetable("meet-at-c"))
    for call in table["trains"][1]["calls"]:
        call.update({key: call[key] + 30 for key in call.keys() - {"place"}})
    table = msgspec.convert(table, type(timetable("meet-at-c")))
    counts = [
        len(meets_of_day(layout_named(name), table, date(2027, 3, 1))) for name in ("m", "sao")
    ]
    assert counts == [1, 0]

    line = OnPaper("sao")
    order = line.do(
        "TL", "issue_order", order="7", kind="speed", speed=30, place="B", text="driftplats"
    )
    assert order.phrase.startswith("Order S10 7: ")
    assert order.phrase.endswith("driftplats")
    block = line.do("A", "block", cause="1", kind="sparrfard", **{"from": "A", "to": "B"})
    assert block.phrase == "Sträckan A-stad till B-stad hinderanmäls. Orsak: vagnuttagning 1"
    zone = line.state.layout.zone
    early_on_monday = START - timedelta(hours=5, minutes=1)
    assert f"{PROFILES['sao'].order_period(early_on_monday, zone)[1]:%F %R}" == "2027-03-01 03:00"
