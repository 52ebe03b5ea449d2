"""One train that a system gives as several parts, end to end."""

from collections.abc import Iterator
from dataclasses import replace as copy_with
from datetime import date, timedelta

from msgspec.structs import replace

from dispatch.files.account import Account
from dispatch.files.drafts import Draft
from dispatch.files.runs import note_long_stand
from rulebook.identifiers import normal
from rulebook.timetable import DAY, Call

# Between two parts that belong to different days.
LONGEST_WAIT = 3 * 60
# Weekdays are tried on the middle one of three weeks, so that Sunday has a Monday after it.
_WEEKS = [date(2024, 1, 1) + timedelta(days=n) for n in range(21)]

# The parts by their index, each with its days after the first part's day.
Chain = tuple[tuple[int, int], ...]


def shifted(call: Call, minutes: int) -> Call:
    arrival, departure = (
        None if t is None else t + minutes for t in (call.arrival, call.departure)
    )
    return replace(call, arrival=arrival, departure=departure)


def joined(drafts: list[Draft], account: Account) -> list[Draft]:
    numbered: dict[tuple[str, bool], list[Draft]] = {}
    for draft in drafts:
        numbered.setdefault((normal(draft.train), bool(draft.dates)), []).append(draft)
    whole = [
        d for parts in numbered.values() for d in (_of(parts, account) if parts[1:] else parts)
    ]
    return sorted(whole, key=lambda draft: draft.lines[0])


def _of(parts: list[Draft], account: Account) -> Iterator[Draft]:
    for chain, dates in _chains(parts).items():
        draft = copy_with(parts[chain[0][0]], calls=[], lines=[])
        if draft.dates:
            draft.dates = tuple(dates)
        else:
            draft.days = tuple(day.weekday() for day in dates if day in _WEEKS[7:14])
        for index, days in chain:
            calls, lines = [shifted(c, days * DAY) for c in parts[index].calls], parts[index].lines
            if draft.calls:
                end, start = draft.calls[-1], calls[0]
                note_long_stand(draft, lines[0], start.last - end.first, account)
                draft.calls[-1] = replace(end, departure=start.last, track=start.track or end.track)
                calls, lines = calls[1:], lines[1:]
            draft.calls += calls
            draft.lines += lines
        if draft.days:
            yield draft


def _chains(parts: list[Draft]) -> dict[Chain, list[date]]:
    # Coupled portions are the same run twice.
    alike: dict[tuple[Call, ...], int] = {}
    runs = {
        (
            day.toordinal() * DAY + part.calls[0].last,
            day,
            alike.setdefault(tuple(part.calls), index),
        )
        for index, part in enumerate(parts)
        for day in part.dates or [day for day in _WEEKS if day.weekday() in part.days]
    }
    chains: list[list[tuple[int, date]]] = []
    for start, day, index in sorted(runs):
        if chains:
            before, its_day = chains[-1][-1]
            end = parts[before].calls[-1]
            wait = start - its_day.toordinal() * DAY - end.first
            is_near = day == its_day or wait <= LONGEST_WAIT
            is_again = any(index == each for each, _ in chains[-1])
            if end.place == parts[index].calls[0].place and wait >= 0 and is_near and not is_again:
                chains[-1].append((index, day))
                continue
        chains.append([(index, day)])
    found: dict[Chain, list[date]] = {}
    for chain in chains:
        first = chain[0][1]
        found.setdefault(tuple((n, (day - first).days) for n, day in chain), []).append(first)
    return found
