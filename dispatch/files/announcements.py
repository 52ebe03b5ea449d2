"""Trafikverket's open-data TrainAnnouncement, in JSON or XML."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, date, datetime
from typing import Any
from zoneinfo import ZoneInfo

from dispatch.files.cells import CellError
from dispatch.files.days import Dates
from dispatch.files.drafts import Draft, on_the_railway
from dispatch.files.foreign import unknown
from dispatch.files.headings import event_in
from dispatch.files.markup import Node
from dispatch.files.reading import Reading
from dispatch.files.runs import Given, Runs
from dispatch.files.sheets import MAX_ROWS, cell_text
from dispatch.files.source import Source
from dispatch.files.tracks import listed_track
from rulebook.timetable import EVERY_DAY, LONGEST_STEP

SWEDEN = ZoneInfo("Europe/Stockholm")
# The number that dispatchers use comes before the one that passengers see.
NUMBERS = ("OperationalTrainNumber", "TechnicalTrainIdent", "AdvertisedTrainIdent")
TIME = "AdvertisedTimeAtLocation"

Record = tuple[int, dict[str, Any]]


@dataclass(frozen=True, slots=True, order=True)
class _Event:
    time: datetime
    is_departure: bool
    line: int
    track: str | None


def records_in_json(source: Source, text: str) -> list[Record]:
    try:
        document = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise source.error(
            getattr(error, "lineno", None),
            "JSON-filen är trasig här, eller slutar för tidigt",
            "The JSON is broken here, or ends too soon",
        ) from None
    found, waiting = list[dict[str, Any]](), [document]
    while waiting:
        value = waiting.pop()
        if isinstance(value, dict) and not value.keys().isdisjoint((TIME, "ActivityType")):
            found.append(value)
        elif isinstance(value, dict | list):
            waiting += reversed(value.values() if isinstance(value, dict) else value)
    if not found and '"TrainAnnouncement"' not in text:
        raise unknown(source, "JSON")
    lines, line, start = [], 1, 0
    for key in re.finditer(rf'"{TIME}"\s*:', text):
        line, start = line + text.count("\n", start, key.start()), key.start()
        lines.append(line)
    return list(zip(lines if len(lines) == len(found) else [0] * len(found), found, strict=True))


def records_in_xml(root: Node) -> list[Record]:
    def fields(node: Node) -> Iterator[tuple[str, str]]:
        for child in node.children:
            yield child.tag, " ".join([child.text, *(part.text for part in child.children)])

    nodes = (*root.all("RESULT", "TrainAnnouncement"), *root.all("TrainAnnouncement"))
    return [(node.line, dict(fields(node))) for node in nodes]


def read_announcements(source: Source, records: list[Record], reading: Reading) -> list[Draft]:
    if len(records) > MAX_ROWS:
        raise source.error(None, f"Fler än {MAX_ROWS} poster", f"More than {MAX_ROWS} records")
    reading.names.learn(_text(record, "LocationSignature") for _, record in records)
    events: dict[tuple[str, date | None], dict[str, list[_Event]]] = {}
    for line, record in records:
        try:
            _read_record(source, line, record, reading, events)
        except CellError as error:
            raise source.error(line, *error.cause) from None
    reading.names.check()
    runs = Runs(source, reading.layout, reading.account)
    runs.broken = {_needed(record, *NUMBERS) for _, record in records if _is_cancelled(record)}
    for (train, day), places in events.items():
        calls = [call for place, own in places.items() for call in _calls(place, own, reading)]
        for call in _in_order(calls, reading):
            runs.add(train, EVERY_DAY, (day,) if day else (), call)
    drafts, begun = [], set[tuple[str, Dates]]()
    for draft in on_the_railway(runs.drafts, reading.layout, reading.account):
        if draft.train in runs.broken and (draft.train, draft.dates) in begun:
            sv, en = (
                "resten av tåg som är inställt på vägen",
                "the rest of a train cancelled midway",
            )
            reading.account.leave_out(source, draft.lines[0], sv, en, draft.train)
        elif draft.calls[1:]:
            drafts.append(draft)
            begun.add((draft.train, draft.dates))
        else:
            sv, en = "tåg med färre än två platser", "train with fewer than two places"
            reading.account.leave_out(source, draft.lines[0], sv, en, draft.train)
    if records and not drafts:
        raise source.error(
            None,
            "Filen innehåller inga tåg som går mellan två platser. Hämta alla järnvägens platser.",
            "The file holds no trains that run between two places. Fetch all the railway's places.",
        )
    return drafts


def _text(record: dict[str, Any], name: str) -> str:
    value = record.get(name)
    return "" if value is None else cell_text(value).encode(errors="replace").decode()


def _is_cancelled(record: dict[str, Any]) -> bool:
    return any(_text(record, flag).casefold() == "true" for flag in ("Canceled", "Deleted"))


def _needed(record: dict[str, Any], *names: str) -> str:
    if found := next(filter(None, (_text(record, name) for name in names)), None):
        return found
    raise CellError(f"Posten saknar {names[-1]}", f"The record has no {names[-1]}")


def _moment(text: str) -> datetime:
    try:
        moment = datetime.fromisoformat(text)
        return moment.replace(tzinfo=moment.tzinfo or SWEDEN).astimezone(UTC)
    except (ValueError, OverflowError):
        raise CellError(f"”{text[:40]}” är ingen tid", f"“{text[:40]}” is not a time") from None


def _read_record(
    source: Source,
    line: int,
    record: dict[str, Any],
    reading: Reading,
    events: dict[tuple[str, date | None], dict[str, list[_Event]]],
) -> None:
    train, account = _needed(record, *NUMBERS), reading.account
    if _is_cancelled(record):
        account.leave_out(source, line, "inställt eller raderat", "cancelled or deleted", train)
        return
    if re.search(r"(?i)\b(buss|taxi)\b", _text(record, "TypeOfTraffic")):
        account.leave_out(source, line, "buss eller taxi", "bus or taxi", train)
        return
    event = event_in(_needed(record, "ActivityType"))
    if event is None:
        raise CellError(
            "ActivityType ska vara Ankomst eller Avgang", "ActivityType must be Ankomst or Avgang"
        )
    name = _needed(record, "LocationSignature")
    place = reading.names.at(source, line, name)
    track = listed_track(reading.layout, place, _text(record, "TrackAtLocation"))
    start = _text(record, "ScheduledDepartureDateTime")
    day = _moment(start).astimezone(SWEDEN).date() if start else None
    found = _Event(_moment(_needed(record, TIME)), event == "departure", line, track)
    events.setdefault((train, day), {}).setdefault(place, []).append(found)


def _calls(place: str, events: list[_Event], reading: Reading) -> Iterator[tuple[datetime, Given]]:
    """An arrival and the departure after it are one call. Each comes with its first moment."""
    zone = reading.layout.zone if reading.layout else SWEDEN
    # Two downloads may have been put together.
    waiting = sorted({(e.time, e.is_departure): e for e in events}.values(), reverse=True)
    while waiting:
        own = [waiting.pop()]
        if waiting and waiting[-1].is_departure and not own[0].is_departure:
            is_soon = (waiting[-1].time - own[0].time).total_seconds() <= 60 * LONGEST_STEP
            own += [waiting.pop()] if is_soon else []
        times = {e.is_departure: e.time.astimezone(zone).replace(tzinfo=None) for e in own}
        given = Given(own[0].line, place, times.get(False), times.get(True), own[-1].track)
        yield own[0].time, given


def _in_order(calls: list[tuple[datetime, Given]], reading: Reading) -> Iterator[Given]:
    """Of two places that have the same minute, the nearer one comes first."""
    layout, before = reading.layout, ""

    def rank(given: Given) -> tuple[bool, bool, int, int]:
        way = layout.route(before, given.place) if layout else None
        stays = given.departure != given.arrival and given.arrival is not None
        return given.arrival is not None, stays, len(way or ()), given.line

    moments: dict[datetime, list[Given]] = {}
    for moment, given in calls:
        moments.setdefault(moment, []).append(given)
    for moment in sorted(moments):
        same = moments[moment]
        for given in sorted(same, key=rank) if same[1:] else same:
            before = given.place
            yield given
