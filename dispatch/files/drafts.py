"""Trains as read from any kind of file, and the checks that make a timetable of them."""

from dataclasses import dataclass, field
from datetime import date

import msgspec
from msgspec.structs import replace

from dispatch.files.account import Account, short
from dispatch.files.places import LEFT_OUT
from dispatch.files.places import UnknownPlacesError as UnknownPlacesError
from dispatch.files.source import InputError, Source
from rulebook.command import explain
from rulebook.fields import TrainId
from rulebook.identifiers import normal
from rulebook.layout import Layout
from rulebook.timetable import DAY, EVERY_DAY, MAX_RUN_DAYS, Call, Timetable, Train, faults

MAX_RUNS = 1_000_000


@dataclass(slots=True)
class Draft:
    """A train as far as it has been read, with the line of each call."""

    source: Source
    train: str
    days: tuple[int, ...] = EVERY_DAY
    dates: tuple[date, ...] = ()
    calls: list[Call] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    # The file does not tell an arrival from a departure where the train begins and ends.
    has_loose_ends: bool = False

    _latest: int | None = None

    @property
    def latest(self) -> Call | None:
        """The last call to be added that has a time."""
        return None if self._latest is None else self.calls[self._latest]

    def add(self, line: int, call: Call) -> None:
        self._latest = len(self.calls) if is_timed(call) else self._latest
        self.calls.append(call)
        self.lines.append(line)

    def add_stop(self, line: int, call: Call) -> None:
        """As `add`, for a system that may have two stops at one place."""
        before = self.calls[-1] if self.calls else None
        if before is None or before.place != call.place or call.place == LEFT_OUT:
            self.add(line, call)
        elif not is_timed(before):
            self.calls[-1] = call
        elif is_timed(call):
            self.calls[-1] = replace(before, arrival=before.first, departure=call.last)

    def keep(self, indexes: list[int]) -> None:
        self.calls, self.lines = [self.calls[n] for n in indexes], [self.lines[n] for n in indexes]

    def error(self, index: int, sv: str, en: str) -> InputError:
        return self.source.error(self.lines[index], sv, en)


def is_timed(call: Call) -> bool:
    return call.arrival is not None or call.departure is not None


def on_the_railway(drafts: list[Draft], layout: Layout | None, account: Account) -> list[Draft]:
    """Without the stops that were chosen away or have no time, and the trains that leaves bare."""
    kept = []
    for draft in drafts:
        source, is_cut = draft.source, False
        for index, (line, call) in enumerate(zip(draft.lines, draft.calls, strict=True)):
            if call.place == LEFT_OUT:
                is_cut = True
                account.leave_out(source, line, "stopp utanför järnvägen", "stop off the railway")
            elif not is_timed(call):
                _check_passed(draft, index, layout)
                account.leave_out(source, line, "plats utan tid", "place with no time", call.place)
        first = draft.lines[0]
        draft.keep([n for n, c in enumerate(draft.calls) if c.place != LEFT_OUT and is_timed(c)])
        if not draft.calls or (len(draft.calls) == 1 and is_cut):
            sv, en = "tåg med färre än två platser", "train with fewer than two places"
            account.leave_out(source, first, sv, en, draft.train)
            continue
        if draft.has_loose_ends:
            start, end = draft.calls[0], draft.calls[-1]
            draft.calls[0] = replace(start, arrival=None, departure=start.last)
            draft.calls[-1] = replace(end, arrival=end.first, departure=None)
        kept.append(draft)
    return kept


def _check_passed(draft: Draft, index: int, layout: Layout | None) -> None:
    """Where there are several ways, a place with no time may be all that tells which is meant."""
    if layout is None or not layout.has_loop:
        return
    place, calls = draft.calls[index].place, draft.calls
    before = next((call.place for call in calls[:index][::-1] if is_timed(call)), "")
    after = next((call.place for call in calls[index + 1 :] if is_timed(call)), "")
    usual = layout.route_without_calls(before, after) if before and after else None
    there, onward = layout.route(before, place) or (), layout.route(place, after) or ()
    if usual and place not in usual and set(there) & set(onward) == {place}:
        raise draft.error(
            index,
            f"Tåg {draft.train} kan gå över {place} eller den kortaste vägen. Ge det en tid i "
            f"{place}, eller töm cellen.",
            f"Train {draft.train} could run by {place} or by the shortest way. Give it a time at "
            f"{place}, or empty the cell.",
        )


def check_runs(source: Source, count: int) -> None:
    if count > MAX_RUNS:
        raise source.error(
            None, f"Fler än {MAX_RUNS} tåglägen", f"More than {MAX_RUNS} runs of trains"
        )


def finished(source: Source, layout: Layout | None, drafts: list[Draft]) -> Timetable:
    if not drafts:
        raise source.error(None, "Filen innehåller inga tåg", "The file holds no trains")
    check_runs(source, sum(len(draft.dates) for draft in drafts))
    sound: set[tuple[Call, ...]] = set()
    taken: dict[str, dict[object, Draft]] = {}
    for draft in drafts:
        _check_number(draft)
        _take_days(draft, taken.setdefault(normal(draft.train), {}))
    for draft in drafts:
        if (calls := tuple(draft.calls)) not in sound:
            _check_calls(draft, layout)
            sound.add(calls)
    return Timetable(
        trains=tuple(
            Train(train=d.train, calls=tuple(d.calls), days=d.days, dates=d.dates) for d in drafts
        )
    )


def _check_number(draft: Draft) -> None:
    try:
        msgspec.convert(draft.train, TrainId)
    except msgspec.ValidationError as error:
        (sv, en), train = explain(error), short(draft.train)
        raise draft.error(
            0, f"Tågnumret {train}: {sv}", f"The train number {train}: {en}"
        ) from None


def _check_calls(draft: Draft, layout: Layout | None) -> None:
    train = draft.train
    if len(draft.calls) < 2:
        raise draft.error(0, f"Tåg {train} har bara en plats", f"Train {train} has only one place")
    for index, text in faults(layout, train, tuple(draft.calls)):
        raise draft.error(index, *text)
    for index, call in enumerate(draft.calls):
        if call.first < -DAY or call.last > MAX_RUN_DAYS * DAY:
            raise draft.error(
                index,
                "Tiden ligger för långt från tågets datum",
                "The time is too far from the train's date",
            )


def _take_days(draft: Draft, taken: dict[object, Draft]) -> None:
    """`taken` has each date and weekday of the number, and the weekdays of its dates."""
    weekdays = {day.weekday() for day in draft.dates} or set(draft.days)
    marked = [("dated", day) for day in weekdays]
    own, rivals = ([*draft.dates], [*weekdays]) if draft.dates else ([*weekdays], marked)
    if other := next((taken[day] for day in (*own, *rivals) if day in taken), None):
        sv, en = f"rad {other.lines[0]}", f"line {other.lines[0]}"
        if other.source.name != draft.source.name:
            where = other.source.name
            raise draft.error(
                0,
                f"Flera blad har tåg {draft.train} samma dag, också {where}, {sv}. Dölj det blad "
                "som inte gäller, eller ge tågen olika dagar.",
                f"Several sheets have train {draft.train} on the same day, also {where}, {en}. "
                "Hide the sheet that does not hold, or give the trains different days.",
            )
        raise draft.error(
            0,
            f"Tåg {draft.train} börjar på nytt här, men går samma dag enligt {sv}. Är det en tur: "
            "ange tiderna däremellan. Är det två: ge dem olika nummer eller dagar.",
            f"Train {draft.train} begins again here, but runs on the same day according to {en}. "
            "If it is one run, give the times between. If it is two, give them different numbers "
            "or days.",
        )
    taken.update(dict.fromkeys([*own, *(marked if draft.dates else ())], draft))
