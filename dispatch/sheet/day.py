"""One place's sheet for one day, as the book and the archive show it."""

from collections.abc import Iterable
from datetime import UTC, date, datetime, timedelta
from textwrap import shorten

from django.utils.translation import get_language
from django.utils.translation import gettext as _

from dispatch.sheet.planned import plan_row
from dispatch.sheet.rows import Sheet, TrainRow, WorkRow
from journal import recent
from journal.memo import Memo
from rulebook import Event, State
from rulebook.timetable import DAY, moment_of
from rulebook.views.calls import Calls
from rulebook.views.ledger import TRAIN_STEPS, Ledger, Mark, Passing, Work
from rulebook.views.planned import planned_at

# A call that is under way at midnight is shown whole on both days.
MARGIN = timedelta(hours=12)
LONGEST_REMARK = 240
EARLIEST = datetime.min.replace(tzinfo=UTC)

_finished = Memo(2000)


def ledger_of_day(railway_id: int, state: State, place: str, day: date, now: datetime) -> Ledger:
    start, end = moment_of(state.layout, day, 0), moment_of(state.layout, day, DAY)
    if start <= now < end + MARGIN:
        return recent.folded(Ledger, railway_id, start - MARGIN, place)
    return recent.between(Ledger, railway_id, state.number, (start - MARGIN, end + MARGIN), place)


def day_sheet(
    state: State, ledger: Ledger, place: str, day: date, now: datetime
) -> list[TrainRow | WorkRow]:
    """In the order in which the rows were begun."""
    start, end = moment_of(state.layout, day, 0), moment_of(state.layout, day, DAY)
    sheet, calls = Sheet(state, ledger, day), Calls(state, ledger, now)

    def is_of_the_day(marks: Iterable[Mark | None], *, is_open: bool) -> bool:
        times = [mark.time for mark in marks if mark and mark.time]
        last = max(now if is_open else EARLIEST, max(times, default=EARLIEST))
        return min(times, default=EARLIEST) < end and last >= start

    def rows_of(train: str) -> list[tuple[datetime, TrainRow | WorkRow]]:
        found: list[tuple[datetime, TrainRow | WorkRow]] = []
        for call in calls.of(train, place):
            passings = [side.passing for side in call.sides if side.passing]
            marks = [getattr(passing, name) for passing in passings for name in TRAIN_STEPS]
            marks += [mark for passing in passings for _name, mark in passing.struck]
            if is_of_the_day(marks, is_open=not call.is_over):
                found.append((call.began or EARLIEST, sheet.train_row(call)))
        return found

    rows: list[tuple[datetime, TrainRow | WorkRow]] = []
    own = [ledger.passings[key] for key in ledger.at_place.get(place, ())]
    shown_as = (state.topology, place, day, get_language())
    for train in dict.fromkeys(t for each in own for t in (each.train, each.return_train) if t):
        passings = tuple(ledger.passings[key] for key in ledger.of_train[train])
        # A train that is gone from here looks the same until one of its entries is amended.
        holds = calls.holds.get(train, ())
        is_open = passings[-1].key > state.number or any(
            hold.entry in ledger.passings for hold in holds
        )
        if is_open or (sheet.unsigned and _is_waiting(sheet, passings)):
            rows += rows_of(train)
        else:
            given = len(ledger.deliveries.get(train, ()))
            rows += _finished.get((train, passings, given, shown_as), rows_of, train)
    for work in (work for work in ledger.works.values() if place in work.places):
        if is_of_the_day(_marks(work), is_open=not work.lifted):
            rows.append((work.blocked.time or EARLIEST, sheet.work_row(work)))
    rows += [(w.begins, plan_row(sheet, w)) for w in planned_at(state, [place], start, end)]
    rows += [
        (event.event_time, _remark(sheet, event))
        for event in ledger.remarks.values()
        if place in event.books and start <= event.event_time < end
    ]
    return [row for _time, row in sorted(rows, key=lambda pair: pair[0])]


def _is_waiting(sheet: Sheet, passings: Iterable[Passing]) -> bool:
    marks = (getattr(passing, name) for passing in passings for name in TRAIN_STEPS)
    return any(mark and mark.entry in sheet.unsigned for mark in marks)


def _marks(work: Work) -> list[Mark | None]:
    return [work.blocked, work.started, work.ended, work.lifted]


def _remark(sheet: Sheet, event: Event) -> WorkRow:
    details = [sheet.time(event.event_time), _("sign. %s") % event.signature]
    # The log has the whole of it.
    text = shorten(event.phrase, LONGEST_REMARK, placeholder=" …")
    return WorkRow(f"entry|{event.number}", text, event.event_time, [], details, "remark")
