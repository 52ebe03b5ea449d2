"""GTFS times on the nights when the clocks change."""

from collections.abc import Iterator
from dataclasses import replace as copy_with
from datetime import UTC, date, datetime, time, timedelta
from functools import lru_cache
from zoneinfo import ZoneInfo

from msgspec.structs import replace

from dispatch.files.drafts import Draft
from dispatch.files.reading import Reading
from rulebook.timetable import MAX_RUN_DAYS, Call


@lru_cache(maxsize=10_000)
def _clocks_change_near(zone: ZoneInfo, day: date) -> bool:
    noon = datetime.combine(day, time(12), zone)
    return (noon - timedelta(1)).utcoffset() != (noon + timedelta(MAX_RUN_DAYS)).utcoffset()


def on_the_local_clock(draft: Draft, zone: ZoneInfo | None, reading: Reading) -> Iterator[Draft]:
    """GTFS counts from noon less twelve hours, which is not midnight when the clocks change."""
    odd: dict[date, list[Call]] = {}
    for day in (day for day in draft.dates if zone and _clocks_change_near(zone, day)):
        if zone and (calls := _calls_on(draft, day, zone, reading)) != draft.calls:
            odd[day] = calls
    if usual := tuple(day for day in draft.dates if day not in odd) if odd else draft.dates:
        yield copy_with(draft, dates=usual)
    yield from (copy_with(draft, dates=(day,), calls=calls) for day, calls in odd.items())


def _calls_on(draft: Draft, day: date, zone: ZoneInfo, reading: Reading) -> list[Call]:
    origin = datetime.combine(day, time(12), zone).astimezone(UTC) - timedelta(hours=12)
    midnight, end = datetime.combine(day, time(), zone), draft.calls[-1].last
    ends = (origin, origin + timedelta(minutes=end))
    is_plain = all(moment.astimezone(zone).utcoffset() == midnight.utcoffset() for moment in ends)
    if is_plain and origin == midnight:
        return draft.calls
    calls: list[Call] = []
    latest = None
    for line, call in zip(draft.lines, draft.calls, strict=True):
        minutes: list[int | None] = []
        for given in (call.arrival, call.departure):
            if given is not None:
                moment = origin + timedelta(minutes=given)
                latest = _clock_minute(moment.astimezone(zone), day, latest, draft, line, reading)
            minutes.append(None if given is None else latest)
        calls.append(replace(call, arrival=minutes[0], departure=minutes[1]))
    return calls


def _clock_minute(
    local: datetime, day: date, latest: int | None, draft: Draft, line: int, reading: Reading
) -> int:
    minute = (local.replace(tzinfo=None) - datetime.combine(day, time())) // timedelta(minutes=1)
    if not local.fold:
        return minute
    reading.account.note(
        draft.source,
        line,
        f"Den {local.date()} går klockan tillbaka, och tidtabellen kan inte skilja den andra "
        "timmen från den första. Tiderna blir då upp till en timme för tidiga för tåg",
        f"On {local.date()} the clocks go back, and a timetable cannot tell the second hour from "
        "the first. The times are then up to an hour early for train",
        draft.train,
    )
    return minute if latest is None else max(minute, latest)
