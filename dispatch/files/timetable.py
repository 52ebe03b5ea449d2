"""The timetable table: reading it, and writing it clean."""

import csv
import io
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta

import msgspec

from dispatch.files.cells import CellError, read_date, read_days, read_time, write_days
from dispatch.files.places import PlaceNames
from dispatch.files.source import InputError, Source
from dispatch.files.tables import Columns, Row, read_table
from rulebook.command import explain
from rulebook.fields import TrainId
from rulebook.layout import Layout
from rulebook.timetable import DAY, EVERY_DAY, MAX_RUN_DAYS, Call, Timetable, Train, faults

COLUMNS = Columns(
    {
        "train": ("Tåg", "Tågnr", "Tågnummer", "Train number", "Train no"),
        "place": ("Driftplats", "Plats", "Trafikplats", "Station", "Signatur", "Dp", "Stop"),
        "arrival": ("Ank", "Ankomst", "Ankomsttid", "Anktid", "Arr", "Arrival time"),
        "departure": ("Avg", "Avgång", "Avgångstid", "Avgtid", "Dep", "Departure time"),
        "date": ("Datum", "Trafikdatum"),
        "days": ("Dagar", "Gångdagar", "Trafikdagar", "Running days"),
    },
    required=("train", "place", "arrival", "departure"),
)

# A clock time earlier than the one before has passed midnight only if the step is this short.
LONGEST_STEP = 8 * 60


class UnknownPlacesError(InputError):
    def __init__(self, source: Source, lines: dict[str, int]) -> None:
        self.names = list(lines)
        shown = ", ".join(self.names[:10]) + " …" * (len(lines) > 10)
        super().__init__(
            source.name,
            next(iter(lines.values())),
            f"Järnvägen har ingen plats som heter {shown}",
            f"The railway has no place called {shown}",
        )


@dataclass(slots=True)
class Draft:
    """A train as far as it has been read, with the line of each call."""

    train: str
    days: tuple[int, ...] = EVERY_DAY
    dates: tuple[date, ...] = ()
    calls: list[Call] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)


def read_timetable(
    source: Source, layout: Layout | None, chosen: Mapping[str, str] | None = None
) -> Timetable:
    """`chosen` matches names in the file that the railway does not know to its places."""
    names = PlaceNames(layout, chosen)
    drafts: dict[object, Draft] = {}
    unknown: dict[str, int] = {}
    for row in read_table(source, COLUMNS):
        try:
            _add(row, drafts, names, unknown)
        except CellError as error:
            raise source.error(row.line, *error.cause) from None
    if unknown:
        raise UnknownPlacesError(source, unknown)
    return finished(source, layout, list(drafts.values()))


def _add(row: Row, drafts: dict[object, Draft], names: PlaceNames, unknown: dict[str, int]) -> None:
    train, name = row.text("train"), row.text("place")
    if not train or not name:
        raise CellError("Raden saknar tåg eller plats", "The row has no train, or no place")
    place = names.find(name)
    if place is None:
        unknown.setdefault(name, row.line)
    if row.text("date") and row.text("days"):
        raise CellError("Ange datum eller gångdagar, inte båda", "Give a date or days, not both")
    dates = (read_date(row.cells["date"]),) if row.text("date") else ()
    days = read_days(row.text("days"))
    times = [read_time(row.cells.get(column, "")) for column in ("arrival", "departure")]
    key = (train, dates, days)
    draft = drafts.get(key)
    first = next((moment for moment in times if isinstance(moment, datetime)), None)
    if draft and first and not dates and draft.calls[-1].departure is None and times[0] is None:
        # The number comes back on another day, and only the times say so.
        drafts[key, row.line] = drafts.pop(key)
        draft = None
    if draft is None:
        draft = drafts[key] = Draft(train, days, dates or ((first.date(),) if first else ()))
    last = draft.calls[-1].last if draft.calls else None
    arrival = _minute(times[0], draft, last)
    departure = _minute(times[1], draft, last if arrival is None else arrival)
    draft.calls.append(Call(place=place or name, arrival=arrival, departure=departure))
    draft.lines.append(row.line)


def _minute(value: int | datetime | None, draft: Draft, last: int | None) -> int | None:
    minute: int | None
    if isinstance(value, datetime):
        if not draft.dates:
            raise CellError(
                "Tiden har ett datum, men tågets första tid har inget",
                "The time has a date, but the train's first time has none",
            )
        minute = (value - datetime.combine(draft.dates[0], time())) // timedelta(minutes=1)
    elif value is None or last is None or value >= last:
        minute = value
        if value is not None and last is not None and last < 0 and value - DAY >= last:
            minute = value - DAY
    else:
        step = (value - last) % DAY
        minute = last + step if step <= LONGEST_STEP else value
    if minute is not None and not -DAY <= minute <= MAX_RUN_DAYS * DAY:
        raise CellError(
            "Tiden ligger för långt från tågets datum", "The time is too far from the train's date"
        )
    return minute


def finished(source: Source, layout: Layout | None, drafts: list[Draft]) -> Timetable:
    if not drafts:
        raise source.error(None, "Filen innehåller inga tåg", "The file holds no trains")
    earlier: dict[str, list[Draft]] = {}
    for draft in drafts:
        train, line = draft.train, draft.lines[0]
        try:
            msgspec.convert(train, TrainId)
        except msgspec.ValidationError as error:
            sv, en = explain(error)
            raise source.error(line, f"Tågnumret: {sv}", f"The train number: {en}") from None
        if len(draft.calls) < 2:
            raise source.error(
                line, f"Tåg {train} har bara en plats", f"Train {train} has only one place"
            )
        for index, text in faults(layout, train, tuple(draft.calls)):
            raise source.error(draft.lines[index], *text)
        for other in earlier.setdefault(train, []):
            if _share_a_day(draft, other):
                raise source.error(
                    line,
                    f"Tåg {train} går samma dag också enligt rad {other.lines[0]}",
                    f"Train {train} also runs on the same day according to line {other.lines[0]}",
                )
        earlier[train].append(draft)
    drafts = sorted(drafts, key=lambda draft: draft.lines[0])
    return Timetable(
        trains=tuple(
            Train(train=d.train, calls=tuple(d.calls), days=d.days, dates=d.dates) for d in drafts
        )
    )


def _share_a_day(one: Draft, other: Draft) -> bool:
    if one.dates and other.dates:
        return not set(one.dates).isdisjoint(other.dates)
    weekdays = [{day.weekday() for day in d.dates} or set(d.days) for d in (one, other)]
    return not weekdays[0].isdisjoint(weekdays[1])


def clean_rows(timetable: Timetable, day: date | None = None) -> list[list[str]]:
    """The table with its header. For one `day`, only that day's trains."""
    trains = [train for train in timetable.trains if day is None or train.runs_on(day)]
    has_dates = any(t.dates and (day is None or t.calls[0].first < 0) for t in trains)
    has_days = day is None and any(train.days != EVERY_DAY for train in trains)
    rows = [["train", *["date"] * has_dates, *["days"] * has_days, "place", "arrival", "departure"]]
    for train in trains:
        for run_day in ([day] if day else train.dates or [None]) if has_dates else [None]:
            days = "" if run_day else write_days(train.days)
            start = [train.train, *[str(run_day or "")] * has_dates, *[days] * has_days]
            rows += [
                [*start, c.place, _written(c.arrival, run_day), _written(c.departure, run_day)]
                for c in train.calls
            ]
    return rows


def _written(minute: int | None, day: date | None) -> str:
    if minute is None:
        return ""
    if day:
        return f"{datetime.combine(day, time()) + timedelta(minutes=minute):%Y-%m-%d %H:%M}"
    return f"{minute // 60:02}:{minute % 60:02}"


def as_csv(rows: list[list[str]]) -> str:
    output = io.StringIO()
    csv.writer(output, lineterminator="\n").writerows(rows)
    return output.getvalue()
