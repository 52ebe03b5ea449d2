"""The train sheet, in the book and on the desk."""

import io
from datetime import timedelta

import pytest
from django.db import transaction
from pypdf import PdfReader

from journal import clock, recent
from journal.folding import head_of, remember, state_of
from journal.memo import Memo
from rulebook.records import Deviation
from rulebook.views.ledger import Ledger
from tests.railway import TestRailway
from tests.support import START, train


class Day:
    def __init__(self, layout="m"):
        with self.at(0):
            self.line = TestRailway(layout)

    def at(self, minute):
        return clock.replaced_by(lambda: START + timedelta(minutes=minute))

    def do(self, minute, by, kind, /, **fields):
        with self.at(minute):
            return self.line.do(by, kind, **fields)

    def run(self, minute, number, origin, target):
        self.do(minute, target, "line_clear", **train(number, origin, target))
        self.do(minute + 1, origin, "train_out", **train(number, origin, target))
        return self.do(
            minute + 15, target, "train_in", **train(number, origin, target, basis="seen")
        )

    def sheet(self, minute, place, **query):
        """Each train's row: its number, and for each half the far end and three cells."""
        with self.at(minute):
            page = self.line.browser("TL").get(self.line.page("book"), {"place": place, **query})
        return [
            (row.train, *(self._half(half) for half in (row.arrival, row.departure)))
            for row in page.context["sheet"]
            if hasattr(row, "call")
        ]

    @staticmethod
    def _half(half):
        if half is None:
            return None
        cells = (
            "".join(f"[{was}]" for was in c.struck) + c.time + "?" * c.is_waiting
            for c in half.cells
        )
        return " ".join([half.far[0], *(cell or "-" for cell in cells)])


@pytest.fixture
def day(servers):
    return Day()


def test_a_train_has_one_row_for_each_call(day):
    day.run(0, "1", "A", "B")
    day.run(20, "1", "B", "C")
    day.run(40, "1", "C", "B")
    day.do(60, "A", "line_clear", ack=False, **train("1", "B", "A"))
    assert day.sheet(61, "B") == [
        ("1", "A 08.00 08.01 08.15", "C 08.20 08.21 08.35"),
        ("1", "C 08.40 08.41 08.55", "A 09.00? - -"),
    ]
    assert day.sheet(61, "A")[0] == ("1", None, "B 08.00 08.01 08.15")


def test_what_is_corrected_withdrawn_or_recalled_stays_struck_through(day):
    came = day.run(0, "1", "A", "B")
    assert day.sheet(16, "B") == [("1", "A 08.00 08.01 08.15", None)]
    time = (START + timedelta(minutes=14)).isoformat()
    day.do(17, "B", "correct", entry=came.number, reason="Fel", time=time)
    assert day.sheet(17, "B") == [("1", "A 08.00 08.01 [08.15]08.14", None)]
    day.do(18, "B", "withdraw", entry=came.number, reason="Fel tåg")
    assert day.sheet(18, "B") == [("1", "A 08.00 08.01 [08.14]", None)]
    day.do(19, "A", "recall", what="out", **train("1", "A", "B"))
    assert day.sheet(19, "B") == [("1", "A 08.00 [08.01] [08.14]", None)]
    day.do(20, "A", "recall", what="clear", **train("1", "A", "B"))
    assert day.sheet(20, "B") == [("1", "A [08.00] [08.01] [08.14]", None)]


def test_a_call_over_midnight_is_whole_on_both_days(day):
    day.run(15 * 60 + 50, "1", "A", "B")
    later = 4 * 24 * 60
    assert day.sheet(later, "B", day="2027-03-01") == [("1", "A 23.50 23.51 2/3 00.05", None)]
    assert day.sheet(later, "B", day="2027-03-02") == [("1", "A 1/3 23.50 1/3 23.51 00.05", None)]
    assert day.sheet(later, "B", day="2027-03-03") == []


def test_a_turnback_has_a_row_out_and_a_row_back(servers):
    day, way = Day("branch"), train("11", "D", "F")
    day.do(0, "A", "line_clear", **way, turnback="F", return_train="12")
    day.do(1, "D", "train_out", **way)
    day.do(20, "D", "arrival_report", train="11", place="F")
    day.do(25, "D", "authority", **train("12", "F", "D"))
    day.do(45, "D", "train_in", **way, basis="seen")
    assert day.sheet(46, "D") == [
        ("11", None, "F 08.00 08.01 08.20"),
        ("12", "F 08.00 08.25 08.45", None),
    ]
    assert day.sheet(46, "F")[0] == ("11", "D 08.00 08.01 08.20", None)


def test_the_pdf_has_the_sheet_first_and_the_log_behind_it(day):
    day.run(0, "1", "A", "B")
    with day.at(20):
        answer = day.line.browser("B").get(day.line.page("book.pdf"))
    sheet, log = (page.extract_text() for page in PdfReader(io.BytesIO(answer.getvalue())).pages)
    assert "1 A-stad 08.00 B 08.01 A 08.15 B" in " ".join(sheet.split())
    assert "Tåg 1 in till B-stad" in log


def test_a_kept_ledger_forgets_what_was_rolled_back_and_catches_up_from_far_behind(line):
    def trains():
        state_of(line.railway.pk)
        return list(
            recent.folded(Ledger, line.railway.pk, clock.now() - timedelta(hours=1)).of_train
        )

    line.member("A"), line.member("B")
    with transaction.atomic():
        line.run("1", "A", "B")
        assert trains() == ["1"]
        transaction.set_rollback(True)
    for number in range(2, 4):
        line.run(str(number), "A", "B")
    assert trains() == ["2", "3"]
    for number in range(4, 14):
        line.run(str(number), "A", "B")
    assert trains() == [str(number) for number in range(2, 14)]


def test_the_csv_names_each_kind_in_swedish_and_by_its_command(day):
    day.run(0, "1", "A", "B")
    answer = day.line.browser("AUD").get(day.line.page("audit?format=csv&type=train_in"))
    headings, row = (each.split(";") for each in answer.getvalue().decode().splitlines())
    assert (row[headings.index("Slag")], row[headings.index("Kommando")]) == (
        "Inanmälan",
        "train_in",
    )


def test_a_train_in_that_was_never_out_stays_on_the_row_of_its_clear(servers):
    day = Day()
    day.do(1, "B", "line_clear", **train("1", "A", "B"))
    day.do(20, "B", "train_in", **train("1", "A", "B", basis="seen"), deviation="Kom ändå")
    (passing,) = recent.folded(Ledger, day.line.railway.pk, START).passings.values()
    assert (bool(passing.clear), passing.out, passing.came.flag) == (True, None, "deviation")


def test_a_second_train_out_strikes_the_first_through(servers):
    day = Day()
    day.do(1, "B", "line_clear", **train("1", "A", "B"))
    for minute, why in ((2, {}), (9, {"deviation": "Gick först nu"})):
        day.do(minute, "A", "train_out", **train("1", "A", "B"), **why)
    passings = recent.folded(Ledger, day.line.railway.pk, START).passings.values()
    marks = [mark for each in passings for mark in (*dict(each.struck).values(), each.out)]
    assert [mark.time - START for mark in marks] == [timedelta(minutes=2), timedelta(minutes=9)]


def test_a_head_that_this_connection_cannot_see_is_not_folded_up_to(servers):
    line = TestRailway()
    with transaction.atomic():
        line.do("B", "line_clear", **train("1", "A", "B"))
        unseen = head_of(line.railway.pk)
        transaction.set_rollback(True)
    remember(line.railway.pk, unseen)
    recent.folded(Ledger, line.railway.pk, START - timedelta(days=9000))
    assert unseen.hash not in {kept.hash for kept in recent._kept.values()}


def test_a_dispute_is_about_the_whole_section(servers):
    line = TestRailway()
    line.do("B", "unstaff", place="B")
    line.do("A", "line_clear", ack=False, oral="C", **train("1", "A", "C"))
    line.do("C", "dispute", entry=line.state.number, reason="Nej")
    assert [set(each.stretch) for each in line.state.all(Deviation)] == [set("ABC")]


def test_a_half_that_is_drawn_from_memory_follows_each_change(line, monkeypatch):
    def sheets():
        pages = (desk.get(line.page(route)).text for route in ("desk", "book"))
        return [page.partition("<tbody")[2].partition("</tbody>")[0] for page in pages]

    desk, named, seen = line.browser("B"), train("11", "A", "B"), []
    now = clock.now()
    with clock.replaced_by(lambda: now):
        for by, kind in (("A", "request_clear"), ("B", "line_clear"), ("A", "train_out")):
            body = line.do(by, kind, ack=False, **named)
            for place in (None, *body.outcome.awaits):
                if place:
                    line.do(place, "acknowledge", entry=body.number)
                remembered = sheets()
                with monkeypatch.context() as patch:
                    patch.setattr("journal.panels._drawn", Memo(1))
                    assert sheets() == remembered
                seen.append(remembered[0])
    assert len(set(seen)) >= 4
