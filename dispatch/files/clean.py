"""A timetable written as a clean table."""

import csv
import io
from datetime import date, datetime, time, timedelta

from dispatch.files.days import write_days
from dispatch.files.writing import clock
from rulebook.timetable import EVERY_DAY, Timetable


def clean_rows(timetable: Timetable, day: date | None = None) -> list[list[str]]:
    """The table with its header. For one `day`, only that day's trains."""
    trains = [train for train in timetable.trains if day is None or train.runs_on(day)]
    has_dates = any(t.dates and (day is None or t.calls[0].first < 0) for t in trains)
    has_days = day is None and any(train.days != EVERY_DAY for train in trains)
    rows = [["train", *["date"] * has_dates, *["days"] * has_days, "place", "arrival", "departure"]]
    has_tracks = any(call.track for train in trains for call in train.calls)
    rows[0] += ["track"] * has_tracks
    for train in trains:
        for run_day in ([day] if day else train.dates or [None]) if has_dates else [None]:
            days = "" if run_day else write_days(train.days)
            start = [train.train, *[str(run_day or "")] * has_dates, *[days] * has_days]
            rows += [
                [*start, c.place, _written(c.arrival, run_day), _written(c.departure, run_day)]
                + [c.track or ""] * has_tracks
                for c in train.calls
            ]
    return rows


def _written(minute: int | None, day: date | None) -> str:
    if day and minute is not None:
        return f"{datetime.combine(day, time()) + timedelta(minutes=minute):%Y-%m-%d %H:%M}"
    return clock(minute)


def as_csv(rows: list[list[str]]) -> str:
    output = io.StringIO()
    csv.writer(output, lineterminator="\n").writerows(rows)
    return output.getvalue()
