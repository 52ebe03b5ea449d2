"""A table's calls put together into runs: where one run ends, and the next begins."""

from dataclasses import dataclass
from datetime import datetime, time, timedelta

from msgspec.structs import replace

from dispatch.files.account import Account
from dispatch.files.cells import CellError
from dispatch.files.days import Dates, Days, on_days
from dispatch.files.drafts import Draft, check_runs, is_timed
from dispatch.files.places import LEFT_OUT
from dispatch.files.source import Source
from rulebook.fields import MAX_PLACES
from rulebook.identifiers import normal
from rulebook.layout import Layout
from rulebook.timetable import DAY, LONGEST_STEP, Call, minute_after

# A train that takes longer than these between two calls may be two runs.
SHORT_STEP, LONG_STEP = 30, 120
SLOWEST_KMH = 8

Moment = int | datetime | None


@dataclass(frozen=True, slots=True)
class Given:
    """One row's word on a call."""

    line: int
    place: str
    arrival: Moment
    departure: Moment
    track: str | None = None
    # It has one time, and does not say which.
    is_loose: bool = False

    @property
    def moment(self) -> datetime | None:
        return next((t for t in (self.arrival, self.departure) if isinstance(t, datetime)), None)


def _minute(value: Moment, draft: Draft, last: int | None) -> int | None:
    if not isinstance(value, datetime):
        return None if value is None else minute_after(value, last)
    if len(draft.dates) != 1:
        raise CellError(
            "Tiden har ett datum, men tågets första tid har inget",
            "The time has a date, but the train's first time has none",
        )
    return (value - datetime.combine(draft.dates[0], time())) // timedelta(minutes=1)


def _call(given: Given, draft: Draft) -> Call:
    last = before.last if (before := draft.latest) else None
    arrival = _minute(given.arrival, draft, last)
    departure = _minute(given.departure, draft, last if arrival is None else arrival)
    return Call(place=given.place, arrival=arrival, departure=departure, track=given.track)


def note_long_stand(draft: Draft, line: int, minutes: int, account: Account) -> None:
    if minutes > LONG_STEP:
        account.note(
            draft.source,
            line,
            "Läst som en tur, fast tåget står över två timmar mellan sina delar",
            "Read as one run, though the train stands for over two hours between its parts",
            draft.train,
        )


class Runs:
    def __init__(self, source: Source, layout: Layout | None, account: Account) -> None:
        self.source, self.layout, self.account = source, layout, account
        self.drafts: list[Draft] = []
        self._open: dict[tuple[str, Days, Dates], Draft] = {}
        self._last_added: Draft | None = None
        self._dates = 0
        # Trains that are known to have gaps, where an arrival alone always ends a run.
        self.broken: set[str] = set()

    def add(self, train: str, days: Days, dates: Dates, given: Given) -> Draft:
        key = normal(train), days, dates
        draft = self._open.get(key) or self._from_the_eve(key, given)
        if draft is None or self._begins_again(draft, given):
            draft = Draft(self.source, train, days, dates, has_loose_ends=given.is_loose)
            self.drafts.append(draft)
            self._dates += len(dates)
            check_runs(self.source, self._dates)
        if (moment := given.moment) and not draft.dates and draft.latest is None:
            draft.days, draft.dates = on_days(days, (moment.date(),))
        if len(draft.calls) >= MAX_PLACES:
            raise self.source.error(
                given.line,
                f"Tåg {train} har fler än {MAX_PLACES} rader",
                f"Train {train} has more than {MAX_PLACES} rows",
            )
        call, before = _call(given, draft), draft.calls[-1] if draft.calls else None
        if before and _is_its_departure(before, call, given):
            track = call.track or before.track
            note_long_stand(draft, given.line, call.last - before.first, self.account)
            draft.calls[-1] = replace(before, departure=call.last, track=track)
        else:
            draft.add(given.line, call)
        self._open[key] = self._last_added = draft
        return draft

    def goes_on(self, draft: Draft, given: Given) -> bool:
        return not self._begins_again(draft, given)

    def _from_the_eve(self, key: tuple[str, Days, Dates], given: Given) -> Draft | None:
        """A date column may give each call its own date, so that a night train has two."""
        train, days, dates = key
        if len(dates) != 1 or (given.arrival, given.departure) == (None, None):
            return None
        draft = self._open.get((train, days, (dates[0] - timedelta(days=1),)))
        before = draft.latest if draft else None
        if draft is None or before is None:
            return None
        call = _call(given, draft)
        is_on_that_date = call.last // DAY == (dates[0] - draft.dates[0]).days
        has_ended = before.departure is None and before.place != call.place
        is_near = 0 <= call.first - before.last <= LONGEST_STEP
        if not is_on_that_date or not is_near or has_ended:
            return None
        if call.arrival is None and call.place != before.place:
            sv, en = "Läst som en tur över midnatt", "Read as one run over midnight"
            self.account.note(self.source, given.line, sv, en, draft.train)
        return draft

    def _begins_again(self, draft: Draft, given: Given) -> bool:
        before, call = draft.latest, _call(given, draft)
        if before is None or not is_timed(call):
            return False
        gap = call.first - before.last
        has_ended = before.departure is None and call.arrival is None
        if call.place == before.place and call.place != LEFT_OUT:
            is_later_day = given.moment is not None and gap > LONGEST_STEP
            return is_later_day and (has_ended or call.arrival is not None)
        if has_ended:
            return not self._is_a_time_in_one_column(draft, before, call, given)
        # Where runs begin with a departure alone, an arrival begins none.
        is_arriving = call.arrival is not None and (
            call.departure is None or (draft.calls[0].arrival is None and gap <= DAY)
        )
        if gap >= 0 and (gap <= SHORT_STEP or is_arriving):
            return False
        earlier = [each for each in draft.calls if each.place == call.place and is_timed(each)]
        if earlier and call.place != LEFT_OUT:
            is_next_day = given.moment is not None and call.first - earlier[0].last > DAY * 5 / 6
            is_slow_back = gap > 3 * (before.first - earlier[-1].last)
            return gap < 0 or is_slow_back or (is_next_day and earlier[0] is draft.calls[0])
        return gap > LONG_STEP and self._is_too_slow(before.place, call.place, gap)

    def _is_a_time_in_one_column(
        self, draft: Draft, before: Call, call: Call, given: Given
    ) -> bool:
        """An arrival alone and then a departure alone may be two halts, if they are close."""
        is_new_place = all(each.place != call.place for each in draft.calls)
        is_close = 0 <= call.first - before.last <= SHORT_STEP and is_new_place
        if not is_close or draft is not self._last_added or draft.train in self.broken:
            return False
        self.account.note(
            self.source,
            given.line,
            "Läst som en tur, fast en ankomst utan avgång följs av en avgång utan ankomst",
            "Read as one run, though an arrival with no departure is followed by a departure with "
            "no arrival",
            draft.train,
        )
        return True

    def _is_too_slow(self, start: str, goal: str, minutes: int) -> bool:
        way = self.layout.route(start, goal) if self.layout else None
        km = self.layout.distance(way) if self.layout and way else None
        return minutes > 2 * LONGEST_STEP if km is None else km * 60 / minutes < SLOWEST_KMH


def _is_its_departure(before: Call, call: Call, given: Given) -> bool:
    is_pair = given.is_loose or (before.departure is None and call.arrival is None)
    is_same = before.place == call.place != LEFT_OUT
    return is_pair and is_same and is_timed(before) and is_timed(call)
