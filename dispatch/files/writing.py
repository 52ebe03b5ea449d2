"""Files to download, which read back as they were written."""

import codecs
import csv
import io
from collections.abc import Iterable, Iterator
from datetime import timedelta

import msgspec
import yaml

from dispatch.files.days import write_dates, write_days
from dispatch.files.joining import shifted
from rulebook.layout import Layout
from rulebook.timetable import DAY, Timetable, Train

HEADER = ("Tåg", "Dagar", "Datum", "Signatur", "Ank", "Avg", "Spår")

_STARTS_A_FORMULA = ("=", "+", "-", "@", "\t", "\r", "＝", "＋", "－", "＠")


def inert(cell: object) -> str:
    text = "" if cell is None else str(cell)
    return f"'{text}" if text.lstrip(" \n").startswith(_STARTS_A_FORMULA) else text


def encoded(rows: Iterable[Iterable[object]]) -> bytes:
    """For Swedish Excel: semicolons, and no formulas."""
    output = io.StringIO()
    csv.writer(output, delimiter=";").writerows(map(inert, row) for row in rows)
    return output.getvalue().encode()


def clock(minute: int | None) -> str:
    return "" if minute is None else f"{minute // 60:02}:{minute % 60:02}"


def from_its_first_day(train: Train) -> Train:
    """A table has no way to write a clock time on the day before."""
    if train.calls[0].first >= 0:
        return train
    return Train(
        train=train.train,
        calls=tuple(shifted(call, DAY) for call in train.calls),
        days=tuple(sorted((day - 1) % 7 for day in train.days)),
        dates=tuple(day - timedelta(days=1) for day in train.dates),
    )


def _rows(train: Train) -> Iterator[tuple[str, ...]]:
    days, dates = "" if train.dates else write_days(train.days), write_dates(train.dates)
    for index, call in enumerate(train.calls):
        # A year of dates is long, so it stands on the first row alone.
        when = days, dates if index == 0 or len(train.dates) == 1 else ""
        times = clock(call.arrival), clock(call.departure)
        yield train.train, *when, call.place, *times, call.track or ""


def timetable_file(timetable: Timetable) -> bytes:
    rows = (row for train in timetable.trains for row in _rows(from_its_first_day(train)))
    return codecs.BOM_UTF8 + encoded([HEADER, *rows])


def railway_file(layout: Layout) -> bytes:
    data = msgspec.json.decode(msgspec.json.encode(layout))
    data["places"] = {key: data["places"][key] for key in layout.adjacent}
    return yaml.safe_dump(
        data, allow_unicode=True, sort_keys=False, default_flow_style=None, width=100
    ).encode()
