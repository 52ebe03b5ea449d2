"""The rail trips of a GTFS feed."""

import csv
import re
from collections.abc import Container
from datetime import date, datetime
from functools import lru_cache
from zoneinfo import ZoneInfo, available_timezones

from msgspec.structs import replace

from dispatch.files.calendars import ANY_YEAR, dates_between
from dispatch.files.cells import CellError, read_date
from dispatch.files.days import Dates
from dispatch.files.drafts import Draft, check_runs, on_the_railway
from dispatch.files.gtfs_clock import on_the_local_clock
from dispatch.files.gtfs_feed import Feed as Feed
from dispatch.files.gtfs_feed import Record
from dispatch.files.gtfs_feed import feed_in as feed_in
from dispatch.files.joining import joined
from dispatch.files.places import LEFT_OUT
from dispatch.files.reading import Reading
from dispatch.files.sheets import MAX_ROWS
from dispatch.files.tracks import listed_track
from rulebook.identifiers import visible
from rulebook.timetable import MAX_RUN_DAYS, Call

RAIL = {"2", *map(str, range(100, 118))}
# Some railways are listed as tram or metro.
ON_RAILS = {"0", "1", "300", *map(str, [*range(400, 406), *range(900, 907)])}
WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
LONGEST_NUMBER = 20

_TIME = re.compile(r"(\d{1,3}):([0-5]\d)(?::[0-5]\d)?")


def read_feed(feed: Feed, reading: Reading) -> list[Draft]:
    try:
        drafts = _drafts(feed, reading)
    except CellError as error:
        raise feed.part(feed.file).error(feed.line, *error.cause) from None
    except csv.Error:
        raise feed.part(feed.file).error(
            feed.line, "Ett citattecken avslutas inte", "A quotation mark is not closed"
        ) from None
    for path in feed.archive.namelist():
        if path not in feed.opened and not path.endswith("/") and "__MACOSX" not in path:
            reading.account.leave_out(feed.source, None, "fil", "file", path)
    return drafts


def _drafts(feed: Feed, reading: Reading) -> list[Draft]:
    trips, zone = _rail_trips(feed, reading), _zone(feed, reading)
    repeated = {row["trip_id"] for row in feed.rows("frequencies.txt", "trip_id", optional=True)}
    if repeated >= trips.keys():
        # No matching of stops could help.
        _check_no_intervals(feed, trips)
    made = _calls(feed, trips, reading)
    reading.names.check()
    own = {
        id(draft) for draft in on_the_railway(list(made.values()), reading.layout, reading.account)
    }
    for key, trip in trips.items():
        if key not in made or (id(made[key]) in own and len(made[key].calls) < 2):
            _leave_out(
                feed, reading, trip, "tur med färre än två stopp", "trip with under two stops"
            )
    made = {key: draft for key, draft in made.items() if id(draft) in own and draft.calls[1:]}
    _check_no_intervals(feed, made)
    services = _service_days(feed, reading, [trips[key]["service_id"] for key in made])
    check_runs(feed.source, sum(len(services[trips[key]["service_id"]]) for key in made))
    drafts, numbers = list[Draft](), dict[str, dict[tuple[Call, ...], str]]()
    for key, draft in made.items():
        draft.dates = services[trips[key]["service_id"]]
        if not draft.dates:
            _leave_out(feed, reading, trips[key], "tur som inte går någon dag", "trip on no day")
            continue
        if len(draft.train) > LONGEST_NUMBER:
            _number_it(feed, reading, draft, trips[key], numbers)
        drafts += on_the_local_clock(draft, zone, reading)
    return joined(drafts, reading.account)


def _check_no_intervals(feed: Feed, trips: Container[str]) -> None:
    for row in feed.rows("frequencies.txt", "trip_id", optional=True):
        if row["trip_id"] in trips:
            raise CellError(
                "Tåg som går med intervall saknar egna tider och nummer",
                "Trains that run at intervals have no times or numbers of their own",
            )


def _leave_out(feed: Feed, reading: Reading, trip: Record, sv: str, en: str) -> None:
    reading.account.leave_out(feed.part("trips.txt"), int(trip[""]), sv, en, _number(trip))


def _number(trip: Record) -> str:
    return visible(trip.get("trip_short_name", "")) or trip["trip_id"]


def _number_it(
    feed: Feed,
    reading: Reading,
    draft: Draft,
    trip: Record,
    numbers: dict[str, dict[tuple[Call, ...], str]],
) -> None:
    """By its sign if that is a number, and otherwise by where and when it begins."""
    start, sign = draft.calls[0], trip.get("trip_headsign", "")
    name = f"{start.place[:10]}-{start.last // 60:02}{start.last % 60:02}"
    alike = numbers.setdefault(name, {})
    draft.train = alike.setdefault(tuple(draft.calls), name + f"-{len(alike) + 1}" * bool(alike))
    draft.train = sign if re.fullmatch(r"\d{1,6}", sign) else draft.train
    reading.account.note(
        feed.part("trips.txt"),
        int(trip[""]),
        "Turen har inget trip_short_name som duger som tågnummer, och har fått ett annat",
        "The trip has no trip_short_name that will do as a train number, and is given another",
        draft.train,
    )


def _rail_trips(feed: Feed, reading: Reading) -> dict[str, Record]:
    """Each has its line under the empty key."""
    routes = feed.rows("routes.txt", "route_id", "route_type")
    kinds = {route["route_id"]: route["route_type"] for route in routes}
    wanted = RAIL if RAIL & set(kinds.values()) else ON_RAILS
    trips: dict[str, Record] = {}
    part, account = feed.part("trips.txt"), reading.account
    for trip in feed.rows("trips.txt", "route_id", "service_id", "trip_id"):
        kind = kinds.get(trip["route_id"], "?")
        if kind not in wanted:
            sv, en = "tur som inte är tåg, med route_type", "trip that is no train, of route_type"
            account.leave_out(part, feed.line, sv, en, kind)
        elif trip["trip_id"] in trips:
            key = trip["trip_id"][:40]
            raise CellError(f"Turen {key} står två gånger", f"The trip {key} is given twice")
        else:
            trips[trip["trip_id"]] = trip | {"": str(feed.line)}
    if not trips:
        raise feed.source.error(
            None,
            "Filen innehåller inga tåg: ingen tur har en route_type för järnväg",
            "The feed holds no trains: no trip has a rail route_type",
        )
    if wanted is ON_RAILS:
        account.note(
            feed.part("routes.txt"),
            None,
            "Ingen linje är järnväg, så spårväg och tunnelbana är lästa som tåg",
            "No route is rail, so tram and metro are read as trains",
        )
    return trips


def _zone(feed: Feed, reading: Reading) -> ZoneInfo | None:
    layout, known = reading.layout, available_timezones()
    zone = layout.zone if layout else None
    for agency in feed.rows("agency.txt", optional=True):
        name = agency.get("agency_timezone", "")
        if name not in known:
            continue
        zone = zone or ZoneInfo(name)
        seasons = [datetime(2027, month, 1, tzinfo=zone) for month in (1, 7)]
        if layout and any(moment != moment.replace(tzinfo=ZoneInfo(name)) for moment in seasons):
            raise CellError(
                f"Tiderna gäller i {name}, men järnvägen ligger i {layout.timezone}",
                f"The times are those of {name}, but the railway is in {layout.timezone}",
            )
    return zone


def _service_days(feed: Feed, reading: Reading, used: list[str]) -> dict[str, Dates]:
    """`used` has the service of each trip."""
    days: dict[str, set[date]] = {}
    kept: dict[str, tuple[date, date]] = {}
    wanted, part, count = set(used), feed.part("calendar.txt"), 0
    for row in feed.rows("calendar.txt", "service_id", "start_date", *WEEKDAYS, optional=True):
        if (service := row["service_id"]) in wanted:
            if any(row[day] not in ("0", "1", "") for day in WEEKDAYS):
                raise CellError("En veckodag ska vara 0 eller 1", "A weekday must be 0 or 1")
            start = read_date(row["start_date"], ANY_YEAR)
            end = read_date(row.get("end_date") or date.max, ANY_YEAR)
            span = list(dates_between(part, feed.line, reading, (start, end), len(used)))
            if span and (span[0], span[-1]) != (start, end):
                kept[service] = span[0], span[-1]
            own = (day for day in span if row[WEEKDAYS[day.weekday()]] == "1")
            days.setdefault(service, set()).update(own)
            check_runs(feed.source, count := count + len(days[service]))
    exceptions = ("service_id", "date", "exception_type")
    for row in feed.rows("calendar_dates.txt", *exceptions, optional=True):
        if (service := row["service_id"]) in wanted:
            dates, day = days.setdefault(service, set()), read_date(row["date"])
            if row["exception_type"] not in ("1", "2"):
                raise CellError("exception_type ska vara 1 eller 2", "exception_type is not 1 or 2")
            first, last = kept.get(service, (day, day))
            is_added = row["exception_type"] == "1" and first <= day <= last
            (dates.add if is_added else dates.discard)(day)
    for service in sorted(wanted - days.keys()):
        feed.file, feed.line = "calendar.txt", None
        raise CellError(f"Trafikdagarna {service} saknas", f"The service {service} is missing")
    return {service: tuple(sorted(dates)) for service, dates in days.items()}


def _calls(feed: Feed, trips: dict[str, Record], reading: Reading) -> dict[str, Draft]:
    stops = {stop["stop_id"]: stop for stop in feed.rows("stops.txt", "stop_id", "stop_name")}
    reading.names.learn(stop["stop_name"] for stop in stops.values())
    part, count = feed.part("stop_times.txt"), 0
    found: dict[str, dict[int, tuple[int, Call]]] = {}
    places: dict[str, Call] = {}
    columns = ("trip_id", "stop_id", "stop_sequence", "arrival_time", "departure_time")
    for row in (row for row in feed.rows("stop_times.txt", *columns) if row["trip_id"] in trips):
        calls, position = found.setdefault(row["trip_id"], {}), row["stop_sequence"]
        line, key = feed.line or 0, row["stop_id"]
        if key not in stops:
            raise CellError(f"{key[:40]} finns inte i stops.txt", f"{key[:40]} is not in stops.txt")
        if not position.isdecimal() or int(position) in calls:
            raise CellError(
                "stop_sequence ska vara ett tal, och ett nytt för varje stopp på turen",
                "stop_sequence must be a number, and a new one for each stop of the trip",
            )
        if key not in places:
            places[key] = _stop(feed, reading, stops, key)
        call = places[key]
        if call.place != LEFT_OUT:
            arrival, departure = _minute(row["arrival_time"]), _minute(row["departure_time"])
            call, count = replace(call, arrival=arrival, departure=departure), count + 1
        if count > MAX_ROWS:
            reading.names.check()
            raise CellError(f"Fler än {MAX_ROWS} rader", f"More than {MAX_ROWS} rows")
        calls[int(position)] = line, call
    drafts = {key: Draft(part, _number(trips[key]), has_loose_ends=True) for key in found}
    for key, calls in found.items():
        for _, numbered in sorted(calls.items()):
            drafts[key].add_stop(*numbered)
    return drafts


def _stop(feed: Feed, reading: Reading, stops: dict[str, Record], key: str) -> Call:
    stop = stops[key]
    station = stops.get(stop.get("parent_station", ""), stop)
    words = [station["stop_name"], station.get("stop_code"), station["stop_id"]]
    place = reading.names.at(feed.part(feed.file), feed.line or 0, *filter(None, words))
    # A platform's name is for passengers, and need not be that of a track.
    return Call(
        place=place, track=listed_track(reading.layout, place, stop.get("platform_code", ""))
    )


@lru_cache(maxsize=10_000)
def _minute(text: str) -> int | None:
    found = _TIME.fullmatch(text)
    if text and (found is None or int(found[1]) >= 24 * MAX_RUN_DAYS):
        raise CellError(f"”{text[:40]}” är ingen tid", f"“{text[:40]}” is not a time")
    return int(found[1]) * 60 + int(found[2]) if found else None
