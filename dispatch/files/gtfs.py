"""The rail trips of a GTFS feed."""

import csv
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from pathlib import PurePosixPath
from zipfile import ZipFile
from zoneinfo import ZoneInfo, available_timezones

from msgspec.structs import replace

from dispatch.files.cells import CellError, read_date
from dispatch.files.drafts import Draft, UnknownPlacesError, finished
from dispatch.files.places import LEFT_OUT, PlaceNames
from dispatch.files.source import InputError, Source
from dispatch.files.tables import MAX_ROWS
from dispatch.files.tracks import listed_track
from rulebook.identifiers import visible
from rulebook.layout import Layout
from rulebook.timetable import MAX_RUN_DAYS, Call, Timetable

RAIL = {"2", *map(str, range(100, 118))}
WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
MAX_RUNS = 1_000_000
MAX_SERVICE_DAYS = 3660

_TIME = re.compile(r"(\d{1,3}):([0-5]\d)(?::[0-5]\d)?")

Record = dict[str, str]


@dataclass
class Feed:
    source: Source
    archive: ZipFile
    folder: PurePosixPath
    # The row that is being read, for an error to name.
    file: str = ""
    line: int | None = None

    def has(self, name: str) -> bool:
        return str(self.folder / name) in self.archive.namelist()

    def part(self, name: str, content: bytes = b"") -> Source:
        return Source(f"{self.source.name}/{name}", content)

    def rows(self, name: str, *required: str, optional: bool = False) -> Iterator[Record]:
        self.file, self.line = name, None
        if not self.has(name):
            if optional:
                return
            raise CellError("Filen saknas", "The file is missing")
        text = self.part(name, self.archive.read(str(self.folder / name))).text()
        reader = csv.reader(io.StringIO(text), skipinitialspace=True)
        header = [heading.strip() for heading in next(reader, [])]
        for column in required if header else ():
            if column not in header:
                self.line = 1
                raise CellError(f"Kolumnen {column} saknas", f"The column {column} is missing")
        blank = dict.fromkeys(header, "")
        for cells in filter(any, reader):
            self.line = reader.line_num
            yield blank | dict(zip(header, map(str.strip, cells), strict=False))


def feed_in(source: Source, archive: ZipFile) -> Feed | None:
    paths = map(PurePosixPath, archive.namelist())
    found = next((path for path in paths if path.name == "stop_times.txt"), None)
    return Feed(source, archive, found.parent) if found else None


def read_feed(feed: Feed, names: PlaceNames) -> Timetable:
    try:
        drafts = _drafts(feed, names)
    except CellError as error:
        raise feed.part(feed.file).error(feed.line, *error.cause) from None
    except csv.Error as error:
        cause = f"Ogiltig CSV: {error}", f"Invalid CSV: {error}"
        raise feed.part(feed.file).error(feed.line, *cause) from None
    return finished(feed.part("stop_times.txt"), names.layout, drafts)


def _drafts(feed: Feed, names: PlaceNames) -> list[Draft]:
    trips = _rail_trips(feed)
    if names.layout:
        _check_zone(feed, names.layout)
    services = _service_days(feed, {trip["service_id"] for trip in trips.values()})
    if sum(len(services[trip["service_id"]]) for trip in trips.values()) > MAX_RUNS:
        raise CellError(f"Fler än {MAX_RUNS} tåglägen", f"More than {MAX_RUNS} runs of trains")
    for row in feed.rows("frequencies.txt", "trip_id", optional=True):
        if row["trip_id"] in trips:
            raise CellError(
                "Tåg som går med intervall saknar egna tider och nummer",
                "Trains that run at intervals have no times or numbers of their own",
            )
    drafts = []
    for key, calls in _calls(feed, trips, names).items():
        days = services[trips[key]["service_id"]]
        if days and len(calls) > 1:
            made = [call for _, call in calls]
            made[0] = replace(made[0], arrival=None, departure=made[0].last)
            made[-1] = replace(made[-1], arrival=made[-1].first, departure=None)
            number = visible(trips[key].get("trip_short_name") or "") or key
            drafts.append(Draft(number, dates=days, calls=made, lines=[n for n, _ in calls]))
    return drafts


def _rail_trips(feed: Feed) -> dict[str, Record]:
    routes = feed.rows("routes.txt", "route_id", "route_type")
    rail = {route["route_id"] for route in routes if route["route_type"] in RAIL}
    rows = feed.rows("trips.txt", "route_id", "service_id", "trip_id")
    trips = {trip["trip_id"]: trip for trip in rows if trip["route_id"] in rail}
    if not trips:
        raise InputError(
            feed.source.name,
            None,
            "Filen innehåller inga tåg: ingen tur har en route_type för järnväg",
            "The feed holds no trains: no trip has a rail route_type",
        )
    return trips


def _check_zone(feed: Feed, layout: Layout) -> None:
    seasons = [datetime(2027, month, 1, tzinfo=layout.zone) for month in (1, 7)]
    for agency in feed.rows("agency.txt", optional=True):
        name = agency.get("agency_timezone", "")
        if name in available_timezones() and any(
            moment != moment.replace(tzinfo=ZoneInfo(name)) for moment in seasons
        ):
            raise CellError(
                f"Tiderna gäller i {name}, men järnvägen ligger i {layout.timezone}",
                f"The times are those of {name}, but the railway is in {layout.timezone}",
            )


def _service_days(feed: Feed, wanted: set[str]) -> dict[str, tuple[date, ...]]:
    days: dict[str, set[date]] = {}
    columns = ("service_id", "start_date", "end_date", *WEEKDAYS)
    for row in feed.rows("calendar.txt", *columns, optional=True):
        if row["service_id"] in wanted:
            start, end = read_date(row["start_date"]), read_date(row["end_date"])
            if (end - start).days > MAX_SERVICE_DAYS:
                raise CellError("Perioden är längre än tio år", "The period is over ten years")
            period = (start + timedelta(days=n) for n in range((end - start).days + 1))
            days[row["service_id"]] = {d for d in period if row[WEEKDAYS[d.weekday()]] == "1"}
    exceptions = ("service_id", "date", "exception_type")
    for row in feed.rows("calendar_dates.txt", *exceptions, optional=True):
        if row["service_id"] in wanted:
            own = days.setdefault(row["service_id"], set())
            if row["exception_type"] not in ("1", "2"):
                raise CellError("exception_type ska vara 1 eller 2", "exception_type is not 1 or 2")
            (own.add if row["exception_type"] == "1" else own.discard)(read_date(row["date"]))
    for service in sorted(wanted - days.keys()):
        feed.file, feed.line = "calendar.txt", None
        raise CellError(f"Trafikdagarna {service} saknas", f"The service {service} is missing")
    return {service: tuple(sorted(own)) for service, own in days.items()}


def _calls(
    feed: Feed, trips: dict[str, Record], names: PlaceNames
) -> dict[str, list[tuple[int, Call]]]:
    stops = {stop["stop_id"]: stop for stop in feed.rows("stops.txt", "stop_id", "stop_name")}
    found: dict[str, dict[int, tuple[int, Call]]] = {}
    unknown: dict[str, int] = {}
    columns = ("trip_id", "stop_id", "stop_sequence", "arrival_time", "departure_time")
    rows = (row for row in feed.rows("stop_times.txt", *columns) if row["trip_id"] in trips)
    for count, row in enumerate(rows):
        calls, position = found.setdefault(row["trip_id"], {}), row["stop_sequence"]
        if count >= MAX_ROWS:
            raise CellError(f"Fler än {MAX_ROWS} rader", f"More than {MAX_ROWS} rows")
        if row["stop_id"] not in stops or not position.isdecimal() or int(position) in calls:
            raise CellError(
                "Okänt stop_id, eller ogiltigt stop_sequence",
                "An unknown stop_id, or an invalid stop_sequence",
            )
        stop = stops[row["stop_id"]]
        station = stops.get(stop.get("parent_station", ""), stop)
        place = _place_of(station, names)
        arrival, departure = _minute(row["arrival_time"]), _minute(row["departure_time"])
        if place is None:
            unknown.setdefault(station["stop_name"], feed.line or 0)
        elif place != LEFT_OUT and (arrival, departure) != (None, None):
            # A platform's name is for passengers, and need not be that of a track.
            track = listed_track(names.layout, place, stop.get("platform_code", ""))
            call = Call(place=place, arrival=arrival, departure=departure, track=track)
            calls[int(position)] = (feed.line or 0, call)
    if unknown:
        raise UnknownPlacesError(feed.part("stop_times.txt"), unknown)
    return {trip: [calls[n] for n in sorted(calls)] for trip, calls in found.items()}


def _place_of(stop: Record, names: PlaceNames) -> str | None:
    return names.find(*filter(None, [stop["stop_name"], stop.get("stop_code"), stop["stop_id"]]))


def _minute(text: str) -> int | None:
    found = _TIME.fullmatch(text)
    if text and (found is None or int(found[1]) >= 24 * MAX_RUN_DAYS):
        raise CellError(f"”{text[:40]}” är ingen tid", f"“{text[:40]}” is not a time")
    return int(found[1]) * 60 + int(found[2]) if found else None
