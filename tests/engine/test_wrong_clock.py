"""The clock frees nothing, also when it is a year wrong."""

from contextlib import contextmanager
from datetime import timedelta

import msgspec
import pytest

from rulebook.records import Order
from tests.support import OnPaper, layout_named, train

YEAR = timedelta(days=365)
TODAY = "2027-03-01"
DAILY = {
    "trains": [
        {"train": "11", "calls": [{"place": "A", "departure": 540}, {"place": "C", "arrival": 565}]}
    ]
}


@contextmanager
def a_year_ahead(line):
    right = line.now
    line.now += YEAR
    yield
    line.now = right + timedelta(minutes=10)


def railway(timetable):
    line = OnPaper()
    if timetable:
        line.do("ADM", "set_timetable", timetable=timetable)
    return line


def slow(line, number, origin="A", target="B"):
    stretch = {"from": origin, "to": target}
    line.do("TL", "issue_order", order=number, kind="speed", speed=40, **stretch)


def run(line, number, origin, target):
    way = train(number, origin, target)
    line.do(target, "line_clear", **way)
    line.do(origin, "train_out", **way)
    line.do(target, "train_in", **way, basis="driver")


either_way = pytest.mark.parametrize("timetable", [None, DAILY], ids=["unplanned", "planned"])


@either_way
@pytest.mark.parametrize("orders", [1, 5])
def test_orders_issued_a_year_ahead_retire_nothing(timetable, orders):
    line = railway(timetable)
    line.do("TL", "cancel_train", order="1", date=TODAY, **train("11", "A", "B"))
    line.do("TL", "extra_train", order="2", date=TODAY, **train("91", "B", "C"))
    for place, order in (("A", "1"), ("B", "1"), ("B", "2"), ("C", "2")):
        line.do(place, "receipt_order", order=order)
    with a_year_ahead(line):
        for number in range(orders):
            slow(line, f"A{number}", "C", "D")
            line.now += timedelta(hours=1)
    slow(line, "3", "C", "D")

    assert {"1", "2"} <= {order.number for order in line.state.all(Order)}
    assert line.send("B", "line_clear", **train("11", "A", "B")).rules == ["ORD-4"]
    extra = line.do("C", "line_clear", **train("91", "B", "C"))
    assert "DBT-4" not in [doubt.id for doubt in extra.outcome.doubts]


def test_a_day_that_was_a_year_ahead_does_not_count_towards_retiring():
    line = railway(DAILY)
    line.do("TL", "cancel_train", order="1", date=TODAY, **train("11", "A", "B"))
    for place in "AB":
        line.do(place, "receipt_order", order="1")
    with a_year_ahead(line):
        slow(line, "2", "C", "D")
    for number in "34":
        line.now += timedelta(days=1, hours=1)
        slow(line, number, "C", "D")
    assert line.state.named(Order, "1")


@either_way
def test_a_delivery_stamped_a_year_ahead_does_not_hold_for_good(timetable):
    line = railway(timetable)
    slow(line, "1")
    with a_year_ahead(line):
        line.do("A", "deliver_order", order="1", train="11", method="system")
    line.now += timedelta(days=2)
    line.do("B", "line_clear", **train("11", "A", "B"))
    assert line.send("A", "authority", **train("11", "A", "B")).rules == ["ORD-3"]
    line.do("A", "deliver_order", order="1", train="11", method="system")
    line.do("A", "train_out", **train("11", "A", "B"))


@either_way
def test_a_train_that_set_out_a_year_ahead_lends_its_orders_to_no_later_one(timetable):
    line = railway(timetable)
    slow(line, "1", "B", "C")
    with a_year_ahead(line):
        line.do("B", "deliver_order", order="1", train="11", method="system")
        run(line, "11", "A", "B")
    line.now += timedelta(days=2, hours=1)
    line.do("C", "line_clear", **train("11", "B", "C"))
    assert line.send("B", "authority", **train("11", "B", "C")).rules == ["ORD-3"]


@either_way
def test_a_train_that_set_out_a_year_ahead_comes_in_and_is_bound_by_todays_orders(timetable):
    line = railway(timetable)
    line.do("TL", "cancel_train", order="1", date=TODAY, **train("11", "B", "C"))
    with a_year_ahead(line):
        line.do("B", "line_clear", **train("11", "A", "B"))
        line.do("A", "train_out", **train("11", "A", "B"))
    assert line.send("A", "line_clear", **train("12", "B", "A")).rules == ["TAM-2"]
    line.do("B", "train_in", **train("11", "A", "B"), basis="driver")
    assert line.send("C", "line_clear", **train("11", "B", "C")).rules == ["ORD-4"]
    line.do("A", "line_clear", **train("12", "B", "A"))


def test_a_layout_set_a_year_ahead_retires_no_cancellation():
    line = OnPaper()
    line.do("TL", "cancel_train", order="1", date="2027-03-01", **train("11", "A", "B"))
    for place in "AB":
        line.do(place, "receipt_order", order="1")
    layout = msgspec.to_builtins(layout_named("m"))
    layout["places"]["B"]["phone"] = "123"
    line.now += timedelta(days=365)
    line.send("ADM", "set_layout", layout=layout)
    line.now -= timedelta(days=365)
    assert line.send("B", "line_clear", **train("11", "A", "B")).rules == ["ORD-4"]


def test_a_train_in_holds_its_track_although_that_number_once_ran_a_year_ahead():
    line = railway(None)
    with a_year_ahead(line):
        run(line, "1", "B", "C")
    line.now += timedelta(days=1)
    way = train("1", "A", "B")
    line.do("B", "line_clear", **way)
    line.do("A", "train_out", **way)
    line.now += timedelta(minutes=10)
    line.do("B", "train_in", **way, basis="driver", track="1", time=line.now.isoformat())
    assert line.send("B", "authority", train="2", place="B", track="1").rules == ["TRK-1"]
