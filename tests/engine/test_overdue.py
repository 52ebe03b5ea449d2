"""The alert for a train that has been out too long."""

from datetime import timedelta

import pytest

from rulebook.views.trains import overdue
from tests.support import START, OnPaper, train

MINUTE = timedelta(minutes=1)
WAY = train("11", "A", "B")


def planned(*trains):
    return {
        "trains": [
            {
                "train": number,
                "calls": [{"place": origin, "departure": out}, {"place": target, "arrival": due}],
            }
            for number, origin, out, target, due in trains
        ]
    }


def late(line, minutes, margin=5):
    """The trains that are overdue this long after the last entry."""
    found = overdue(line.state, line.now + minutes * MINUTE, margin * MINUTE)
    return [each.train for each in found]


def sent_out(layout="m", timetable=None, after=0):
    line = OnPaper(layout)
    if timetable:
        line.do("ADM", "set_timetable", timetable=timetable)
    line.now += after * MINUTE
    line.do("B", "line_clear", **WAY)
    assert late(line, 600) == []
    line.do("A", "train_out", **WAY)
    return line


@pytest.mark.parametrize("margin", [0, 5, 30])
def test_a_train_is_overdue_after_its_running_time_and_the_margin(margin):
    line = sent_out(timetable=planned(("11", "A", 480, "B", 490)))
    assert late(line, 9.9 + margin, margin) == []
    assert late(line, 10.1 + margin, margin) == ["11"]


def test_the_running_time_counts_from_when_the_train_left():
    line = sent_out(timetable=planned(("11", "A", 480, "B", 490)), after=60)
    assert late(line, 14) == []
    (alert,) = overdue(line.state, line.now + 16 * MINUTE, 5 * MINUTE)
    assert alert.text.en == "Train 11 left A-stad at 09.00, and should have been at B-stad by 09.10"
    assert alert.section.ends == ("A", "B")
    assert abs(alert.since - (START + 70 * MINUTE)) < MINUTE


@pytest.mark.parametrize(("layout", "minutes"), [("m", 24), ("terminus", 10)], ids=["km", "no km"])
def test_a_train_with_no_plan_is_overdue_by_30_km_an_hour(layout, minutes):
    line = sent_out(layout)
    assert late(line, minutes + 4) == []
    assert late(line, minutes + 6) == ["11"]


def test_the_alert_frees_nothing_and_ends_with_the_train_in():
    line = sent_out(after=10)
    line.now += 600 * MINUTE
    assert late(line, 0) == ["11"]
    assert line.send("A", "line_clear", **train("12", "B", "A")).rules == ["TAM-2"]
    came = line.do("B", "train_in", **WAY, basis="driver")
    assert late(line, 0) == []
    line.do("B", "withdraw", entry=came.number, reason="That was another train")
    assert late(line, 0) == ["11"]


def test_a_corrected_departure_moves_the_alert():
    line = sent_out(after=20)
    out = next(event for event in line.events if event.type == "train_out")
    assert late(line, 10) == []
    line.do("A", "correct", entry=out.number, time=START.isoformat(), reason="Written late")
    assert late(line, 10) == ["11"]


def test_a_train_that_is_recalled_is_not_overdue():
    line = sent_out()
    line.do("A", "recall", what="out", **WAY)
    assert late(line, 600) == []


def test_a_turnback_is_overdue_on_either_way_but_not_while_it_stands():
    line, way = OnPaper("branch"), train("11", "D", "F")
    timetable = planned(("11", "D", 480, "F", 495), ("12", "F", 540, "D", 570))
    line.do("ADM", "set_timetable", timetable=timetable)
    line.do("A", "line_clear", **way, turnback="F", return_train="12")
    line.do("D", "train_out", **way)
    assert (late(line, 19), late(line, 21)) == ([], ["11"])

    line.now += 15 * MINUTE
    line.do("D", "arrival_report", train="11", place="F")
    assert late(line, 600) == []

    line.now += 45 * MINUTE
    line.do("D", "authority", **train("12", "F", "D"))
    assert (late(line, 34), late(line, 36)) == ([], ["12"])
    line.do("D", "train_in", **way, basis="driver")
    assert late(line, 600) == []
